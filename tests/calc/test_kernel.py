"""The fast sum on a few cells, where the plain one is quick."""

from dataclasses import dataclass
from unittest import mock

import numpy as np
import pytest

import hazard
from hazard import Sites
from hazard.calc import compiled, kernel, patches
from hazard.calc.sums import Group, Rows
from hazard.motion.relation import Relation
from hazard.source.points import Cells
from tests.oracle import direct_sum, xyz

MAGNITUDES = np.array([5.0, 6.2, 7.5])
SCATTERED = Cells(*np.random.default_rng(0).uniform([139, 35, 3, 0.1], [141, 36, 90, 1], (12, 4)).T)
PAIR = Cells(np.array([139.0, 141.0]), np.array([35.0, 35.0]), np.array([0.0, 0.0]), np.array([0.3, 0.7]))
ONE = SCATTERED.take([0])
LON, LAT = np.array([139.0, 140.0, 140.3, 142.5, 137.0]), np.array([35.0, 35.0, 35.6, 35.0, 33.0])


@pytest.fixture(autouse=True)
def every_look_up_is_in_the_table(monkeypatch):
    """The compiled loops do not check, and would read whatever lay beyond."""
    unchecked, unchecked_fill = compiled.sum_cells, compiled.fill_table

    def checked_fill(table, median, *others):
        assert len(median) >= len(table)
        unchecked_fill(table, median, *others)

    def checked(table, scales, trees, coarseness, sites, out):
        distance_km = np.linalg.norm(trees.cells[:, :3] - sites[:, None, :3], axis=2)
        rows = np.sqrt(distance_km) * scales[0] - scales[1]
        columns = sites[:, 3:4] + trees.cells[:, 3] * scales[2]
        assert 0 <= rows.min() <= rows.max() < table.shape[0] - 1
        assert 0 <= columns.min() <= columns.max() < table.shape[1] - 1
        assert np.abs(sites[:, 4:7] - sites[:, :3]).max() <= 6  # each site is in its tile of 12 km
        unchecked(table, scales, trees, coarseness, sites, out)

    monkeypatch.setattr(compiled, "sum_cells", checked)
    monkeypatch.setattr(compiled, "fill_table", checked_fill)


def fast_sums(cells, lon, lat, log_level, weights, is_smooth=False, **options):
    table = kernel.tabulate(Relation(), cells, lon, lat, MAGNITUDES)
    return kernel.exceedance_sums(table, [cells], (lon, lat, log_level), weights, is_smooth, **options)[:, 0]


def plain_sums(cells, lon, lat, log_level, weights):
    sites = list(zip(lon, lat, 10**log_level, strict=True))
    return np.array([[direct_sum(cells, *site, MAGNITUDES, numbers) for numbers in weights] for site in sites])


@pytest.mark.parametrize("cells", [SCATTERED, PAIR, ONE], ids=["scattered", "at the surface", "one"])
@pytest.mark.parametrize("rows", [slice(None), [0], [4]], ids=["together", "near", "far"])
def test_sums_match_the_plain_ones_far_into_the_tail(cells, rows):
    where = LON[rows], LAT[rows], np.array([1.9, 0.8, 1.3, 0.75, -0.4])[rows]
    expected = plain_sums(cells, *where, np.eye(3))
    assert fast_sums(cells, *where, np.eye(3)) == pytest.approx(expected, rel=0.004, abs=1e-8)


@pytest.mark.parametrize("most_entries", [1, 10**9], ids=["sixteen at a time", "at once"])
def test_each_output_may_have_weights_and_a_level_of_its_own(monkeypatch, most_entries):
    monkeypatch.setattr(kernel, "_MOST_TABLE_ENTRIES", most_entries)
    weights, offsets = np.random.default_rng(1).uniform(size=(17, 3)), np.linspace(-0.5, 0.5, 17)
    found = fast_sums(SCATTERED, LON[1:3], LAT[1:3], np.ones(2), weights, log_offsets=offsets)
    for output in (0, 15, 16):
        expected = plain_sums(SCATTERED, LON[1:3], LAT[1:3], 1 + offsets[[output] * 2], weights[[output]])
        assert found[:, [output]] == pytest.approx(expected, rel=0.002)


def test_every_site_is_summed_however_they_are_grouped(monkeypatch):
    monkeypatch.setattr(kernel, "_GROUP_SITES", 2)
    where = LON, LAT, np.array([0.3, 0.5, 0.1, 0.2, 0.0])
    expected = plain_sums(SCATTERED, *where, np.ones((1, 3)))
    assert fast_sums(SCATTERED, *where, np.ones((1, 3))) == pytest.approx(expected, rel=0.002)


def dense_cells():
    lon, lat = (each.ravel() for each in np.meshgrid(np.linspace(138.5, 142.5, 50), np.linspace(34.5, 36, 25)))
    return Cells(lon, lat, 5 + 20 * (lat - 34.5), np.full(1250, 1 / 1250))


def test_far_cells_are_merged_only_if_smooth_and_then_within_a_tenth_of_a_percent(monkeypatch):
    cells, where = dense_cells(), (LON, LAT, np.array([1.5, 1.5, 1.5, 1.5, 0]))
    each, merged = (fast_sums(cells, *where, np.ones((1, 3)), is_smooth) for is_smooth in (False, True))
    assert each == pytest.approx(plain_sums(cells, *where, np.ones((1, 3))), rel=0.001)
    assert 0 < np.abs(merged / each - 1).max() < 0.001
    monkeypatch.setattr(kernel, "COARSENESS", 0.0)
    assert np.array_equal(each, fast_sums(cells, *where, np.ones((1, 3)), is_smooth=True))


def test_a_function_of_distance_is_summed_over_every_cell_until_it_is_negligible():
    cells = dense_cells()
    distance_km = np.linalg.norm(xyz(cells.lon, cells.lat, cells.depth_km) - xyz(LON, LAT)[:, None], axis=2)
    scales_km = np.array([5, 30])
    found = kernel.distance_sums(lambda km: np.exp(-((km[:, None] / scales_km) ** 2)), cells, LON, LAT)
    expected = cells.weight @ np.exp(-((distance_km[..., None] / scales_km) ** 2))
    assert found[:, 0] == pytest.approx(expected[:, 0], rel=0.02, abs=1e-12)
    assert found[:, 1] == pytest.approx(expected[:, 1], rel=0.0002, abs=1e-12)


def test_one_level_that_is_no_number_is_refused():
    with pytest.raises(ValueError, match="positive and finite"):
        fast_sums(ONE, LON[:2], LAT[:2], np.array([1, np.nan]), np.eye(3))


@pytest.mark.parametrize("outputs", [1, 2, 18])
def test_any_falling_function_of_distance_can_be_summed(monkeypatch, outputs):
    monkeypatch.setattr(kernel, "_MOST_TABLE_ENTRIES", 1)

    def function(distance_km):
        return np.exp(-distance_km[..., None] / np.linspace(40, 200, outputs))

    cell_xyz = xyz(SCATTERED.lon, SCATTERED.lat, SCATTERED.depth_km)
    expected = SCATTERED.weight @ function(np.linalg.norm(cell_xyz - xyz(LON, LAT)[:, None], axis=2))
    assert kernel.distance_sums(function, SCATTERED, LON, LAT) == pytest.approx(expected, rel=1e-3)


@dataclass
class Bent(hazard.GroundMotionModel):
    """Of the kernel's form, but for what is added to its median or σ."""

    to_median: object = None
    to_sigma: object = None

    def log_median(self, measure, earthquakes):
        usual = 0.5 * earthquakes.magnitude - np.log10(earthquakes.distance_km + 10) + 0.004 * earthquakes.depth_km
        return usual + (self.to_median(earthquakes) if self.to_median else 0)

    def sigma(self, measure, earthquakes):
        return 0.3 + (self.to_sigma(earthquakes) if self.to_sigma else 0)

    def log_site_term(self, measure, avs30_m_s):
        return 0


@pytest.mark.parametrize(
    ("model", "suits"),
    [
        (Bent(), True),
        (Bent(to_median=lambda each: -0.01 * each.depth_km), True),
        (Bent(to_sigma=lambda each: -0.15), True),
        (Bent(to_sigma=lambda each: -0.16), False),
        (Bent(to_sigma=lambda each: 0.01 * (each.depth_km == SCATTERED.depth_km.min())), False),
        (Bent(to_sigma=lambda each: 0.01 * (each.depth_km == SCATTERED.depth_km.max())), False),
        (Bent(to_sigma=lambda each: 0.01 * (each.distance_km > 400)), False),
        (Bent(to_median=lambda each: 0.1 * (each.depth_km > 60) * (each.distance_km > 100)), False),
        (Bent(to_median=lambda each: 0.1 * (each.magnitude > 7) * (each.distance_km > 100)), False),
    ],
)
def test_only_a_relation_of_the_kernel_s_form_is_tabulated(model, suits):
    assert (kernel.tabulate(Relation(model=model), SCATTERED, LON, LAT, MAGNITUDES) is not None) == suits


@pytest.mark.parametrize("is_tabulated", [True, False])
@pytest.mark.parametrize("is_grid", [True, False])
def test_groups_add_to_their_own_columns(monkeypatch, is_tabulated, is_grid):
    if not is_tabulated:
        monkeypatch.setattr(kernel, "tabulate", lambda *_: None)
    shares = np.array([[1, 0.1, 0.01], [0, 2, 1]])
    groups = [Group("interplate", SCATTERED, MAGNITUDES, shares), Group("interplate", PAIR, MAGNITUDES, shares, 1)]
    rows = Rows(Sites(LON, LAT, 300), np.full(5, 4.0), "pgv", hazard.SiMidorikawa(), is_grid)

    on_bedrock = np.full(5, np.log10(4) - 1.83 + 0.66 * np.log10(300))
    expected = np.zeros((5, 3))
    expected[:, :2] += plain_sums(SCATTERED, LON, LAT, on_bedrock, shares)
    expected[:, 1:] += plain_sums(PAIR, LON, LAT, on_bedrock, shares)
    assert rows.sums(groups, 3) == pytest.approx(expected, rel=0.004, abs=1e-8)


@pytest.mark.parametrize(("is_grid", "is_smooth", "widest_km"), [(True, True, 64), (True, False, 16), (False, True, 0)])
def test_only_a_grid_is_interpolated_and_narrowly_among_scattered_points(is_grid, is_smooth, widest_km):
    rows = Rows(Sites(LON, LAT), np.full(5, 4.0), "pgv", hazard.SiMidorikawa(), is_grid)
    with mock.patch.object(patches, "interpolated", wraps=patches.interpolated) as interpolated:
        rows.sums([Group("interplate", PAIR, MAGNITUDES, np.eye(3), is_smooth=is_smooth)], 3)
    assert max(interpolated.call_args.args[-1].sides_km, default=0) == widest_km
