"""Long waves, against what can be worked out by hand."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import j0

from tests.tsunami.sea import KM_PER_DEGREE, G, from_km, history_m, hump_m, sea


def spread_hump_m(at_km, time_s, radius_km, depth_m):
    """The exact level round a Gaussian hump on a flat sea, as a sum of Bessel waves."""
    k = np.linspace(0, 8 / radius_km, 2000)
    speed_km_s = np.sqrt(G * depth_m) / 1000
    spectrum = radius_km**2 / 2 * np.exp(-((k * radius_km) ** 2) / 4)
    return np.trapezoid(spectrum * k * np.cos(speed_km_s * k * time_s) * j0(np.outer(at_km, k)), k)


def error_of_spreading(step, lat=0):
    count = round(8 / step) + 1
    depths = sea(np.full((count, 2 * count), 4000), step, south=lat - 4)
    level_m = history_m(depths, hump_m(depths, 168, lat, 60), 1200, 1)[1]
    at_km = np.arange(0, 1500, 2.0)
    exact_m = np.interp(from_km(depths, 168, lat), at_km, spread_hump_m(at_km, 1200, 60, 4000))
    return np.abs(level_m - exact_m).max() / exact_m.max()


@pytest.mark.parametrize("lat", [0, 45, -55])
def test_a_hump_spreads_as_the_exact_solution_at_any_latitude(lat):
    assert error_of_spreading(0.05, lat) < 0.02


def test_halving_the_cells_quarters_the_error():
    coarse, middle, fine = (error_of_spreading(step) for step in (0.2, 0.1, 0.05))
    assert coarse / middle == pytest.approx(4, rel=0.2)
    assert middle / fine == pytest.approx(4, rel=0.2)


def along_a_channel(depth_m, start_km, radius_km, interval_s, count):
    """Levels of shape (time, cell) in a channel on the equator, whose cells are 1 km long."""
    depths = sea(np.outer([0, 1, 0], depth_m), 1 / KM_PER_DEGREE)
    ridge_m = 2 * np.exp(-(((np.arange(len(depth_m)) - start_km) / radius_km) ** 2))
    return history_m(depths, np.outer([0, 1, 0], ridge_m), interval_s, count)[:, 1]


@pytest.mark.parametrize("depth_m", [50, 1000, 8000])
def test_a_wave_travels_at_the_root_of_g_times_depth(depth_m):
    time_s = 400_000 / np.sqrt(G * depth_m)
    level_m = along_a_channel(np.full(700, depth_m), 150, 20, time_s, 1)[1]
    assert level_m.argmax() == 550
    assert level_m.max() == pytest.approx(1, abs=0.005)


def test_a_wave_shoals_by_greens_law():
    """The law is exact where depth goes as distance to the power 4/3."""
    depth_m = 4000 * ((1800 - np.arange(1700)) / 1600) ** (4 / 3)
    level_m = along_a_channel(depth_m, 200, 50, 20, 650)
    assert level_m[:, 1600].max() == pytest.approx(2, rel=0.01)  # at a sixteenth of the depth


def test_a_wall_doubles_the_wave_and_lets_none_through():
    depth_m = np.full(500, 1000)
    depth_m[400] = 0
    level_m = along_a_channel(depth_m, 150, 20, 10, 350)
    assert level_m[:, 399].max() == pytest.approx(2, abs=0.02)
    assert np.abs(level_m[:, 401:]).max() < 1e-6


@settings(max_examples=8)
@given(st.integers(0, 999), st.floats(-70, 60))
def test_a_closed_sea_keeps_its_volume_and_stays_calm(seed, south):
    depth_m = np.random.default_rng(seed).uniform(-1500, 9000, (40, 50)).clip(0)
    depths = sea(np.pad(depth_m, 1), 0.2, south=south)
    start_m = hump_m(depths, 164, south + 3, 100) * (depths.depth_m > 0)
    level_m = history_m(depths, start_m, 3600, 6)
    volume = (level_m * np.cos(np.radians(depths.lat))[:, None]).sum(axis=(1, 2))
    assert volume == pytest.approx(volume[0], rel=1e-4)
    assert np.abs(level_m[-1] - start_m).max() > 0.3
    assert np.abs(level_m).max() < 1.5


def test_the_edges_give_next_to_nothing_back():
    """A small sea behaves as the middle of a large one does, also for a wave that grazes its edge."""
    large, small = sea(np.full((300, 300), 4000), south=-7.5), sea(np.full((60, 60), 4000), west=166, south=-1.5)
    in_large, in_small = (history_m(each, hump_m(each, 167, -0.7, 25), 60, 50) for each in (large, small))
    assert np.abs(in_small - in_large[:, 120:180, 120:180]).max() < 0.002
