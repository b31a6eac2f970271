from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hazard
from hazard import Occurrence, Plane, Sites, Window
from hazard.geodesy import to_local_km
from hazard.motion.si_midorikawa import amplification
from hazard.occurrence.laws import magnitude_bins
from hazard.site.grid import grid_over
from tests.oracle import direct_sum
from tests.strategies import around, models, scenarios

KANTO = hazard.builtin_scenarios()["kanto-1923"]


def cut(plane, along, down):
    """The plane as subfaults, each with the strike that it has where it lies."""
    length, width = plane.length_km / along, plane.width_km / down
    pieces = []
    for i, j in np.ndindex(along, down):
        lon, lat, top = plane.point([i * length, (i + 1) * length], [j * width] * 2)
        strike = np.degrees(np.arctan2(*to_local_km(lon[0], lat[0], lon[1], lat[1])))
        pieces.append(Plane((lon[0] + 180) % 360 - 180, lat[0], top[0], strike, plane.dip, length, width))
    return pieces


@given(scenarios, st.sampled_from(["pgv", "pga"]))
def test_counts_fall_with_the_level(scenario, measure):
    curve = hazard.hazard_curve(scenario, around(scenario, 1), measure=measure)
    assert (np.diff(curve["count"]) <= 1e-6 * curve["count"][0]).all()
    assert (curve.count_minus_sigma <= curve["count"]).all()
    assert (curve["count"] <= curve.count_plus_sigma).all()


@given(
    scenarios,
    st.sampled_from(["mainshock", "4", "5-lower", "6-upper"]),
    st.sampled_from([40, 250, 1500]),
    models,
)
def test_maps_match_the_direct_sum(scenario, threshold, reach_km, model):
    sites, zone, window = around(scenario, 5, reach_km), hazard.aftershock_zone(scenario), Window(0, 90)
    table = hazard.hazard_map(scenario, sites, threshold, window, model)
    n, bins = model.counts(scenario.magnitude, window), magnitude_bins(scenario.magnitude)
    level = table.threshold_pgv / amplification(sites.avs30_m_s)
    exact = [direct_sum(zone, *site, bins, n) for site in zip(sites.lon, sites.lat, level, strict=True)]
    assert table["count"].to_numpy() == pytest.approx(exact, rel=0.01, abs=1e-6)
    kept = hazard.map_exceedance(scenario, sites, threshold).counts(window, model)
    assert kept.mean == pytest.approx(exact, rel=0.01, abs=1e-6)


@given(scenarios, st.sampled_from([10, 150]))
def test_pga_curves_match_the_direct_sum(scenario, reach_km):
    site, levels, zone = (
        around(scenario, 1, reach_km),
        [10, 100, 700, 2000, 4000],
        hazard.aftershock_zone(scenario),
    )
    n, bins = Occurrence().counts(scenario.magnitude, Window()), magnitude_bins(scenario.magnitude)
    exact = [direct_sum(zone, site.lon[0], site.lat[0], y, bins, n, "pga") for y in levels]
    found = hazard.hazard_curve(scenario, site, levels, measure="pga")["count"].to_numpy()
    assert found == pytest.approx(exact, rel=0.01, abs=1e-6)


@given(scenarios, st.sampled_from([(2, 1), (1, 2), (3, 3), (20, 10)]), st.sampled_from(["mainshock", "5-lower"]))
def test_cutting_a_plane_changes_nothing(scenario, pieces, threshold):
    sites = around(scenario)
    whole = hazard.hazard_map(scenario, sites, threshold)
    parts = hazard.hazard_map(replace(scenario, planes=cut(scenario.planes[0], *pieces)), sites, threshold)
    assert parts["count"].to_numpy() == pytest.approx(whole["count"].to_numpy(), rel=0.03, abs=3e-6)
    assert parts.mainshock_pgv.to_numpy() == pytest.approx(whole.mainshock_pgv.to_numpy(), rel=0.01)


def test_ground_cancels_against_the_mainshock():
    table = hazard.hazard_map(KANTO, Sites([139.55] * 2, [35.32] * 2, [150, 900]))
    assert table["count"][0] == pytest.approx(table["count"][1], rel=1e-5)
    assert table.mainshock_pgv[0] / table.mainshock_pgv[1] == pytest.approx(6**0.66)


def test_results_do_not_depend_on_pieces(monkeypatch):
    sites = around(KANTO, 50)
    together = hazard.hazard_map(KANTO, sites, predictive=True, chance=0.1).iloc[:, 1:].to_numpy()
    monkeypatch.setattr("hazard.forecast.forecast._PIECE_SITES", 17)
    shares = []
    in_pieces = hazard.hazard_map(KANTO, sites, predictive=True, chance=0.1, progress=shares.append)
    assert in_pieces.iloc[:, 1:].to_numpy() == pytest.approx(together, rel=1e-4)
    assert shares == pytest.approx([0.34, 0.68, 1])


@pytest.mark.parametrize(
    ("key", "threshold", "method"),
    [
        ("hoei-1707", "6-upper", "thesis"),
        ("tohoku-2011", "mainshock", "thesis"),
        ("kanto-1923", "6-lower", "calibrated"),
    ],
)
def test_a_sites_count_does_not_depend_on_its_company(key, threshold, method):
    question = hazard.Question(key, threshold, method=method)
    random = np.random.default_rng(5)
    for sites in (hazard.municipalities(), hazard.land_grid(key, 4).sites):
        together = question.at(sites).counts().mean
        some = random.permutation(np.flatnonzero(together > 1e-12))[:200]
        assert question.at(sites[some]).counts().mean == pytest.approx(together[some], rel=2e-4)
        for row in (*some[:2], together.argmax()):
            assert question.at(sites[int(row)]).counts().mean[0] == pytest.approx(together[row], rel=2e-4)


def test_the_far_side_of_the_globe_and_no_sites():
    table = hazard.hazard_map(KANTO, Sites([-40.3, 0, 0], [-35.2, 90, -90]), "5-lower")
    assert (table["count"] == 0).all()
    assert np.isfinite(hazard.hazard_map(KANTO, Sites(-40.3, -35.2)).count_plus_sigma).all()
    assert hazard.hazard_map(KANTO, Sites([], [])).empty


@pytest.mark.parametrize("threshold", ["mainshock", "4", "6-upper"])
@pytest.mark.parametrize(("lon", "lat"), [(138.4, 34.8), (139.6, 35.6), (137.5, 36.5)], ids=["shallow", "deep", "far"])
def test_a_fine_grid_on_mixed_ground_stays_within_the_bound(lon, lat, threshold):
    random = np.random.default_rng(3)
    grid = grid_over((lon, lat, lon + 0.3, lat + 0.3), 0.25)
    grid = replace(grid, sites=grid.sites.with_ground(random.uniform(150, 700, len(grid.sites))))
    forecast = hazard.Question(KANTO, threshold).at(grid)
    interpolated, each = forecast.counts(), forecast.at(grid.sites).counts()
    assert interpolated.mean == pytest.approx(each.mean, rel=0.005, abs=5e-7)
    assert interpolated.plus_sigma == pytest.approx(each.plus_sigma, rel=0.01, abs=1e-5)
    if lon > 139:  # over shallow cells no patch passes its check
        assert not np.array_equal(interpolated.mean, each.mean)


def test_one_shallow_point_does_not_hide_among_dense_sites():
    """Deep points make a smooth surface, on which a shallow one with a thousandth of the weight is a narrow peak."""
    points = hazard.AftershockPoints([139.2, 139.9, 139.53], [35.2, 35.8, 35.47], [60, 60, 1], [1, 1, 0.002])
    table = hazard.hazard_map(KANTO, grid_over((139.3, 35.35, 139.62, 35.7), 0.25), 60.0, zone=points)
    bins, aftershocks = magnitude_bins(7.9), Occurrence().counts(7.9, Window())
    rows = table.iloc[np.r_[0 : len(table) : 400, table["count"].nlargest(10).index]]
    level = 60 / amplification(400)
    expected = [direct_sum(points, row.lon, row.lat, level, bins, aftershocks) for row in rows.itertuples()]
    assert max(expected) > 1.5 * min(expected)
    assert rows["count"].to_numpy() == pytest.approx(expected, rel=0.01)


def test_threads_do_not_disturb_each_other():
    cases = [replace(KANTO, magnitude=7 + i / 5) for i in range(8)]
    sites = around(KANTO, 3000)
    alone = [hazard.map_exceedance(case, sites).per_magnitude for case in cases]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda case: hazard.map_exceedance(case, sites).per_magnitude, cases))
    assert all(np.array_equal(a, b) for a, b in zip(alone, together, strict=True))


def test_merging_far_cells_keeps_within_a_tenth_of_a_percent_at_the_strongest_level(monkeypatch):
    """Of all the built-in mainshocks and levels, this is where larger squares first err by more."""
    hoei = hazard.builtin_scenarios()["hoei-1707"]
    sites = hazard.land_grid(hoei, 2.5).sites
    merged = hazard.map_exceedance(hoei, sites, "6-upper").counts(hazard.Window(0, 30)).mean
    monkeypatch.setattr("hazard.calc.kernel.COARSENESS", 0.0)
    each_cell = hazard.map_exceedance(hoei, sites, "6-upper").counts(hazard.Window(0, 30)).mean
    shaken = each_cell > 1e-4
    assert 0 < np.abs(merged[shaken] / each_cell[shaken] - 1).max() < 0.001
