"""Simulation and disaggregation, on places and numbers simple enough to work by hand."""

import numpy as np
import pytest

import hazard
from hazard import Sites, Window
from hazard.calc import disaggregation
from hazard.calc.disaggregation import Contributions, contributions
from hazard.calc.simulation import draw_aftershocks, simulate_group
from hazard.calc.sums import Group, Rows
from hazard.source.points import Cells
from tests.oracle import direct_sum, log_median

SITE = Sites(140, 35, 300)
GAIN = 10 ** (1.83 - 0.66 * np.log10(300))


def under_the_site(depth_km, weight):
    return Cells(np.full(len(weight), 140.0), np.full(len(weight), 35.0), np.array(depth_km), np.array(weight))


def at_level(cm_s):
    return Rows(SITE, np.array([cm_s]), "pgv", hazard.SiMidorikawa())


class Steady(hazard.OccurrenceModel):
    """Each day, 0.3 of M4.0 and 0.1 of M4.2. That of M4.1 is negative."""

    def cumulative(self, mainshock_magnitude, days):
        return np.outer(days, np.pad([0.3, -0.2, 0.1], (0, len(hazard.magnitude_bins(mainshock_magnitude)) - 3)))


@pytest.mark.parametrize(("start", "end"), [(0, 0.02), (0.01, 0.03), (2, 30)])
def test_steady_aftershocks_are_drawn_evenly_through_the_window(start, end):
    sequences = round(20_000 / (end - start))
    which, days, magnitude = draw_aftershocks(Steady(), 7, Window(start, end), sequences, np.random.default_rng(0))
    assert len(days) == pytest.approx(8000, rel=0.04)
    assert which.mean() == pytest.approx(sequences / 2, rel=0.03)
    assert np.quantile((days - start) / (end - start), [0, 1]) == pytest.approx([0, 1], abs=0.001)
    assert np.mean((days - start) / (end - start)) == pytest.approx(0.5, abs=0.01)
    assert len(set(days)) == len(days)
    assert [np.isclose(magnitude, m).mean() for m in (4, 4.1, 4.2)] == pytest.approx([0.75, 0, 0.25], abs=0.015)


def test_a_group_s_earthquakes_have_its_number_places_and_shaking():
    group = Group("interplate", under_the_site([20.0, 50.0], [3.0, 1.0]), np.array([6.0]), np.array([[0.5]]), 1)

    def numbers_by(days):
        return np.array([np.outer(days, [7, 1000]), np.outer(days, [7, 9000])])

    events = simulate_group(group, numbers_by, SITE, Window(1, 4), hazard.SiMidorikawa(), np.random.default_rng(0))
    assert len(events) == pytest.approx(3 * 1000 * 0.5 * 4, rel=0.04)
    assert (events.depth_km == 20).mean() == pytest.approx(0.75, abs=0.02)
    misses = np.log10(events.pgv / GAIN) - log_median("pgv", 6, events.depth_km - 10**1.15 / 2, events.depth_km)
    assert (misses.mean(), misses.std()) == pytest.approx((0, 0.23), abs=0.01)


def test_shares_add_over_groups_and_a_negative_number_is_none():
    cells, bins = under_the_site([20.0, 50.0], [0.2, 0.8]), np.array([5.0, 6.0, 7.0])
    groups = [
        Group("interplate", cells.take([0]), bins[:2], np.eye(2)),
        Group("interplate", cells.take([1]), bins, np.array([[1, 0.5, 0.1]]), first_column=2),
    ]
    found = contributions(groups, np.array([0.6, -1, 2]), at_level(5))

    numbers = [[0.6, 0, 0], [2, 1, 0.2]]
    each = np.zeros((2, 3))
    for cell, size in np.ndindex(2, 3):
        each[cell, size] = direct_sum(cells.take([cell]), 140, 35, 5 / GAIN, [bins[size]], [numbers[cell][size]])
    assert found.by_cell == pytest.approx(each.sum(axis=1) / each.sum())
    assert found.by_magnitude == pytest.approx(each.sum(axis=0) / each.sum())
    assert found.cell_distance_km == pytest.approx([20, 50])

    none = contributions(groups, np.ones(3), at_level(1e4))
    assert [*none.by_cell, *none.by_magnitude] == [0] * 5


def test_the_middle_half_of_the_magnitudes_and_the_median_distance():
    hundredths = np.full(101, 1 / 101)
    found = Contributions(np.arange(101), hundredths, hundredths, np.arange(101)[::-1], None)
    assert (found.magnitude_range(), found.median_distance_km()) == ((25, 75), 50)


def test_of_very_many_cells_the_heavy_and_the_near_are_kept(monkeypatch):
    monkeypatch.setattr(disaggregation, "_MOST_CELLS", 2)
    cells = under_the_site([10.0, 12.0, 30.0, 100.0, 200.0], [1, 1e-4, 100, 50, 1])
    found = contributions([Group("interplate", cells, np.array([6.0]), np.eye(1))], np.ones(1), at_level(10))
    assert sorted(found.cells.depth_km) == [10, 30]
