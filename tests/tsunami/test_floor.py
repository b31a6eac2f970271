"""The sea floor's displacement, against Okada (1985)."""

import numpy as np
import pyproj
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hazard import Plane
from hazard.source.slip import PlaneSlip, Slip, uniform_slip
from hazard.tsunami.wave.floor import Rectangle, rise_per_slip, uplift_m

GEOD = pyproj.Geod(a=6371000, f=0)


def okada_rise(x, y, depth, dip, length, width, rake):
    """His equations 25, 26 and 28 for λ = μ, in his frame: from the bottom edge's start, with y to the left."""
    sin, cos = np.sin(np.radians(dip)), np.cos(np.radians(dip))
    p, q = y * cos + depth * sin, y * sin - depth * cos

    def term(xi, eta):
        r, x_q, d = np.sqrt(xi**2 + eta**2 + q**2), np.hypot(xi, q), eta * sin - q * cos
        i4 = (np.log(r + d) - sin * np.log(r + eta)) / (2 * cos)
        i5 = np.arctan((eta * (x_q + q * cos) + x_q * (r + x_q) * sin) / (xi * (r + x_q) * cos)) / cos
        by_strike = d * q / (r * (r + eta)) + q * sin / (r + eta) + i4 * sin
        by_dip = d * q / (r * (r + xi)) + sin * np.arctan(xi * eta / (q * r)) - i5 * sin * cos
        return -(by_strike * np.cos(np.radians(rake)) + by_dip * np.sin(np.radians(rake))) / (2 * np.pi)

    return term(x, p) - term(x, p - width) - term(x - length, p) + term(x - length, p - width)


def okada_uplift_m(plane, rake, lon, lat):
    """Of a metre of slip."""
    azimuth, _, metres = GEOD.inv(np.full(len(lon), plane.lon), np.full(len(lon), plane.lat), lon, lat)
    turn = np.radians(azimuth - plane.strike)
    left_km = plane.width_km * np.cos(np.radians(plane.dip)) - metres / 1000 * np.sin(turn)
    sizes = (plane.bottom_km, plane.dip, plane.length_km, plane.width_km)
    return okada_rise(metres / 1000 * np.cos(turn), left_km, *sizes, rake)


@pytest.mark.parametrize(("rake", "published"), [(0, -2.747e-3), (90, -3.564e-2)])
def test_okadas_table_2(rake, published):
    """Its case 2: x = 2, y = 3, d = 4, δ = 70°, L = 3, W = 2."""
    sin, cos = np.sin(np.radians(70)), np.cos(np.radians(70))
    found = rise_per_slip(Rectangle(4 - 2 * sin, 70, 3, 2), rake, np.array([2]), np.array([2 * cos - 3]))
    assert found == pytest.approx([published], rel=3e-4)
    assert okada_rise(2, 3, 4, 70, 3, 2, rake) == pytest.approx(published, rel=3e-4)


def points_round(plane, count=400):
    lon, lat, _ = plane.point(plane.length_km / 2, plane.width_km / 2)
    return np.random.default_rng(1).normal([lon, lat], 0.5, (count, 2)).T


@settings(max_examples=12)
@given(st.integers(0, 359), st.integers(5, 85), st.integers(-180, 180), st.integers(4, 30), st.sampled_from([143, 180]))
def test_any_plane_lifts_the_floor_as_his_equations_say(strike, dip, rake, top_km, lon):
    plane = Plane(lon, 20, top_km, strike, dip, 100, 50)
    lons, lats = points_round(plane)
    expected_m = 3 * okada_uplift_m(plane, rake, lons, lats)
    found_m = uplift_m(Slip([PlaneSlip.even(plane, 3, rake)], 8), 8, lons, lats)
    assert found_m == pytest.approx(expected_m, abs=0.025 * np.abs(expected_m).max())


def test_each_subfault_slips_in_its_own_place():
    plane = Plane(143, 20, 6, 200, 20, 120, 60)
    slip = Slip([PlaneSlip(plane, [[0, 0, 5], [2, 0, 0]], [[0, 0, 90], [45, 0, 0]])], 8)
    lons, lats = points_round(plane)
    far_top = Plane(*map(float, plane.point(80, 0)), 200, 20, 40, 30)
    near_bottom = Plane(*map(float, plane.point(0, 30)), 200, 20, 40, 30)
    expected_m = 5 * okada_uplift_m(far_top, 90, lons, lats) + 2 * okada_uplift_m(near_bottom, 45, lons, lats)
    assert uplift_m(slip, 8, lons, lats) == pytest.approx(expected_m, abs=0.04)


@pytest.mark.parametrize(("top_km", "rigidity_pa"), [(2, 3.5e10), (15, 5e10), (25, 7e10)])
def test_uniform_slip_has_the_moment_of_the_magnitude(top_km, rigidity_pa):
    (subfault,) = uniform_slip([Plane(143, 38, top_km, 200, 15, 100, 50)]).subfaults(8.0)
    assert subfault.slip_m * 100e3 * 50e3 * rigidity_pa == pytest.approx(1.259e21, rel=1e-3)
    assert subfault.rake == 90


def test_a_shallow_and_a_deep_plane_share_the_middle_rigidity():
    planes = [Plane(143, 38, top_km, 200, 15, 100, 25) for top_km in (2, 25)]
    assert [each.slip_m for each in uniform_slip(planes).subfaults(8.0)] == pytest.approx([5.04, 5.04], abs=0.01)


def test_a_fault_that_breaks_the_surface_has_no_spike_on_its_trace():
    plane = Plane(143, 20, 0, 0, 30, 100, 50)
    lons, lats = np.meshgrid(143 + np.linspace(-0.02, 0.02, 41), np.linspace(19.9, 21, 56))
    found_m = uplift_m(Slip([PlaneSlip.even(plane, 1, 90)], 8), 8, lons.ravel(), lats.ravel())
    assert 0.45 < np.ptp(found_m) < 0.8  # the step across the trace is sin 30°
