"""The shaking that has a given chance, against a root search on the hazard curve."""

import numpy as np
import pytest
from scipy.optimize import brentq

import hazard
from hazard import InputError, Sites, Window
from hazard.calc import at_chance

SCENARIOS = hazard.builtin_scenarios()
KANTO = SCENARIOS["kanto-1923"]


@pytest.mark.parametrize(
    ("key", "chance", "options"),
    [
        ("kanto-1923", 0.1, {}),
        ("kanto-1923", 0.9, {"window": Window(3, 30)}),
        ("kanto-1923", 0.002, {"ground_motion": hazard.MorikawaFujiwara()}),
        ("kanto-1923", 0.1, {"model": hazard.Calibrated(KANTO)}),
        ("tokai-tonankai", 0.05, {"second_rupture": True}),
    ],
)
def test_it_is_where_the_hazard_curve_has_that_chance(key, chance, options):
    sites = Sites([139.55, 135.5], [35.32, 34.7], [180, 700])
    table = hazard.hazard_map(SCENARIOS[key], sites, chance=chance, **options)
    for row in range(2):

        def excess(log_level, site=sites[row]):
            return hazard.hazard_curve(SCENARIOS[key], site, [10**log_level], **options).probability[0] - chance

        if excess(-1.4) < 0:
            assert table.pgv_at_chance[row] == 0
        else:
            assert table.pgv_at_chance[row] == pytest.approx(10 ** brentq(excess, -1.4, 3, xtol=1e-3), rel=0.015)
    assert table.intensity_at_chance[0] == pytest.approx(hazard.jma_intensity(table.pgv_at_chance[0]))


def test_dense_sites_by_the_lattice_agree_with_each_by_itself(yoshin):
    table = yoshin("map kanto-1923 --area 横浜市 --grid 0.25 --chance 0.1").table
    assert len(table) > at_chance.MOST_NODES
    some = table.sample(100, random_state=1)
    alone = hazard.hazard_map(KANTO, Sites(some.lon, some.lat), chance=0.1)
    assert some.pgv_at_chance.to_numpy() == pytest.approx(alone.pgv_at_chance, rel=0.003)


def test_a_lattice_reproduces_a_plane():
    sites = hazard.land_grid(KANTO).sites
    nodes = at_chance.nodes_for(sites, is_grid=True)
    assert len(nodes.sites) < len(sites) / 2
    plane = 2 * nodes.sites.lon - 3 * nodes.sites.lat
    assert (plane[nodes.index] * nodes.weight).sum(axis=1) == pytest.approx(2 * sites.lon - 3 * sites.lat, abs=1e-9)


def test_no_shaking_that_likely_no_sites_and_no_chance():
    late = hazard.hazard_map(KANTO, Sites(139.55, 35.32), window=Window(300, 300.01), chance=0.5)
    assert late[["pgv_at_chance", "intensity_at_chance"]].to_numpy().tolist() == [[0, 0]]
    assert hazard.hazard_map(KANTO, Sites([], []), chance=0.1).empty
    for chance in (10, 0, np.nan):
        with pytest.raises(InputError, match="The chance is"):
            hazard.hazard_map(KANTO, Sites(139.55, 35.32), chance=chance)


@pytest.mark.parametrize("chance", [0.001, 0.1, 0.99])
def test_a_power_law_is_read_back_exactly_and_within_the_levels(chance):
    """The risk is −ln(1 − chance) at each of these levels, and falls as the level squared."""
    levels_cm_s = np.array([0.01, 0.052, 0.3, 17, 950, 2000])
    risk = -np.log(1 - chance) * (levels_cm_s[:, None] / np.geomspace(0.05, 1000, 18)) ** 2
    found = 10 ** at_chance.log_level_at(chance, -np.expm1(-risk).ravel())
    assert found == pytest.approx(levels_cm_s.clip(0.05, 1000), rel=0.01)


@pytest.mark.parametrize(("inside", "outside"), [(0.001, 0.0009), (0.99, 0.995)])
def test_a_chance_is_from_a_thousandth_to_99_percent(inside, outside):
    assert hazard.Question(KANTO, chance=inside).chance == inside
    with pytest.raises(InputError, match="The chance is"):
        hazard.Question(KANTO, chance=outside)


def test_a_level_is_taken_to_each_site_s_ground_and_the_lowest_means_none():
    sites = Sites([139, 140, 141], [35, 35, 35], [200, 200, 800])
    nodes = at_chance.nodes_for(sites, is_grid=False)
    found = at_chance.at_surface(np.log10([0.05, 0.051, 30]), nodes, sites, hazard.SiMidorikawa())
    assert found == pytest.approx([0, 0.051 * 2**0.66, 30 / 2**0.66])


def test_the_intensity_follows_the_pgv_down_to_0():
    found = at_chance.intensity_at_chance(np.array([0, 0.1, 0.2, 1]))
    assert found == pytest.approx([0, 0, 2.165 + 2.262 * np.log10(0.2), 2.165])


def test_every_node_has_the_whole_ladder_once(monkeypatch):
    nodes = at_chance.nodes_for(Sites([1, 2, 3, 4, 5], [0] * 5), is_grid=False)
    monkeypatch.setattr(at_chance, "MOST_NODES", 2)
    ladders = at_chance.ladders(nodes, hazard.SiMidorikawa(), is_grid=False)
    assert np.hstack([rows.sites.lon for rows in ladders]).tolist() == np.repeat([1, 2, 3, 4, 5], 18).tolist()
    assert np.hstack([rows.level for rows in ladders]) == pytest.approx(np.tile(np.geomspace(0.05, 1000, 18), 5))


def scattered(count, side_km, lon=139.0, lat=35.0):
    east, north = np.random.default_rng(0).uniform(0, side_km / 111.2, (2, count))
    return Sites(lon + east, lat + north)


@pytest.mark.parametrize(
    ("count", "side_km", "is_grid", "finest_km", "widest_km"),
    [
        (4000, 20, False, 0.5, 0.7),
        (20_000, 80, False, 1.3, 1.8),
        (20_000, 200, False, 2, 2.5),
        (20_000, 200, True, 3.4, 4.5),
        (80_000, 200, True, 2, 2.5),
    ],
)
def test_a_lattice_is_as_fine_as_3500_nodes_allow_and_wide_only_on_a_screen(
    count, side_km, is_grid, finest_km, widest_km
):
    sites = scattered(count, side_km)
    nodes = at_chance.nodes_for(sites, is_grid)
    assert finest_km < 111.2 * np.ptp(nodes.sites.lat[nodes.index[0]]) < widest_km
    assert nodes.weight.min() >= 0
    for name in ("lon", "lat"):
        between = (getattr(nodes.sites, name)[nodes.index] * nodes.weight).sum(axis=1)
        assert np.allclose(between, getattr(sites, name), rtol=0, atol=1e-9)


@pytest.mark.parametrize(("count", "side_km"), [(3000, 20), (4000, 1000)], ids=["few", "far apart"])
def test_some_sites_are_their_own_nodes(count, side_km):
    sites = scattered(count, side_km)
    nodes = at_chance.nodes_for(sites, is_grid=False)
    assert np.array_equal((nodes.sites.lon[nodes.index] * nodes.weight).sum(axis=1), sites.lon)
    assert len(nodes.sites) == count


@pytest.mark.parametrize("lat", [-90, 89.82])
def test_a_lattice_stops_at_the_poles(lat):
    nodes = at_chance.nodes_for(scattered(4000, 20, lat=lat), is_grid=False)
    assert np.abs(nodes.sites.lat).max() == 90
