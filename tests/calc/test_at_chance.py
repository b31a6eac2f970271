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
