"""The fast sum over cells and magnitudes of the chance of exceeding a level.

In most relations, depth, ground and threshold only shift the argument of one function of distance and
magnitude. That function is tabulated in rows of √distance, in which it is nearly even, and columns of the
shifted level. Each site-cell pair then costs one bilinear look-up for all outputs, and far cells are
merged (see `tree`). Neither depends on the other sites. Of a grid's cells, most are interpolated (see `patches`).
"""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import ndtr

from hazard.cache import kept
from hazard.calc import patches
from hazard.calc.tree import TILE_KM, forest
from hazard.geodesy import Array, cartesian_km
from hazard.motion.relation import Relation, rupture_distance_km
from hazard.source.points import Cells

# Interpolation errs by about (step · z / σ)² / 8: a few tenths of a percent even 4σ into the tail.
_LEVEL_STEP = 0.008
_SIGMA_RANGE = (0.15, 2.0)
_ROWS_PER_ROOT_KM = 40.0
_TAIL_SIGMAS = 6.0
_PHASES = 257
# One table serves at most this many sites and this span of log level, which bounds its memory.
_GROUP_SITES = 40_000
_GROUP_SPAN = 0.6
_MOST_DEPTH_TERM = 6.0
_MOST_TABLE_ENTRIES = 12_000_000
_LANES_AT_ONCE = 16  # the processor adds so many outputs in one step
_LEAST_WEIGHT = 1e-20
# How large a square may be stood in for, over how much farther it is than the nearest cell.
COARSENESS = 0.22
# How many distances and depths a relation is tried at, and how closely it must keep to the kernel's form.
_TRIAL_DISTANCES = 24
_TRIAL_DEPTHS = 9
_TRIAL_TOLERANCE = 1e-5

_Fill = Callable[[Array, Array, float, slice], None]
"""Fills a table, given its rows' numbers, its first column's level, and which outputs it is for."""


@dataclass(frozen=True, eq=False)
class Tabulated:
    """A relation in the kernel's form: log median = `log_median`[row, magnitude] + `depth_term`[cell]."""

    log_median: Array
    depth_term: Array
    sigma: float
    cell_xyz: Array


def _rows(least_km: float, most_km: float) -> Array:
    """The numbers of the table rows that span these distances, with some to spare."""
    first = int(np.sqrt(max(least_km, 0)) * _ROWS_PER_ROOT_KM)
    last = int(np.sqrt(most_km) * _ROWS_PER_ROOT_KM)
    return np.arange(max(first - 1, 0), last + 3)


def _lengths(vectors: Array) -> Array:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def _all_rows_km(cell_xyz: Array, lon: Array, lat: Array) -> Array:
    """The distance of every row that these cells and sites can need."""
    centre = cell_xyz.mean(axis=0)
    farthest_cell_km = _lengths(cell_xyz - centre).max()
    farthest_site_km = _lengths(cartesian_km(lon, lat) - centre).max(initial=0)
    rows = _rows(0, 2 * farthest_cell_km + farthest_site_km + 1)  # a stand-in may lie a little beyond the cells
    return (rows / _ROWS_PER_ROOT_KM) ** 2


def _spread_out(values: Array, count: int) -> Array:
    """So many of the values, evenly by position, with the first and the last."""
    return values[np.linspace(0, len(values) - 1, count).astype(int)]


def tabulate(relation: Relation, cells: Cells, lon: Array, lat: Array, magnitudes: Array) -> Tabulated | None:
    """The relation as the kernel needs it for these cells and sites; None if trials show that it has another form."""
    # Stored column by column, since NumPy is many times slower at summing down rows of three.
    cell_xyz = np.asfortranarray(cartesian_km(cells.lon, cells.lat, cells.depth_km))
    distance_km = rupture_distance_km(magnitudes, _all_rows_km(cell_xyz, lon, lat)[:, None])
    shallowest_km = cells.depth_km.min()
    log_median = relation.log_median(magnitudes, distance_km, shallowest_km)

    def depth_term(depth_km: Array) -> Array:
        return relation.log_median(magnitudes[0], distance_km[0, 0], depth_km) - log_median[0, 0]

    # The trials have the shape (depth, distance, magnitude).
    trial_depth_km = _spread_out(np.unique(cells.depth_km), _TRIAL_DEPTHS)[:, None, None]
    trial_distance_km = _spread_out(distance_km, _TRIAL_DISTANCES)
    actual = relation.log_median(magnitudes, trial_distance_km, trial_depth_km)
    in_kernel_form = _spread_out(log_median, _TRIAL_DISTANCES) + depth_term(trial_depth_km)
    sigma = relation.sigma(magnitudes, trial_distance_km, trial_depth_km)
    table = Tabulated(log_median, depth_term(cells.depth_km), float(sigma.mean()), cell_xyz)

    depth_only_adds = np.abs(actual - in_kernel_form).max() <= _TRIAL_TOLERANCE
    table_is_small = np.ptp(table.depth_term) <= _MOST_DEPTH_TERM
    falls_with_distance = np.diff(log_median, axis=0).max() <= _TRIAL_TOLERANCE
    has_one_sigma = np.ptp(sigma) <= _TRIAL_TOLERANCE and _SIGMA_RANGE[0] <= round(table.sigma, 6) <= _SIGMA_RANGE[1]
    return table if depth_only_adds and table_is_small and falls_with_distance and has_one_sigma else None


@kept
def _survival(sigma: float) -> Array:
    """The normal tail in steps of level about its middle entry; a row for each shift by part of a step."""
    half = int(_TAIL_SIGMAS * sigma / _LEVEL_STEP)
    phases = np.linspace(0, 1, _PHASES)[:, None]
    steps = np.arange(-half, half + 1) + phases
    return ndtr(-steps * _LEVEL_STEP / sigma).astype(np.float32)


def _groups(log_level: Array) -> Iterator[Array]:
    """Site indices in groups of like level, so that each needs only a narrow table."""
    order = np.argsort(log_level, kind="stable")
    ordered = log_level[order]
    most_sites = min(_GROUP_SITES, max(2048, (len(order) + 1) // 2))  # enough groups to share among threads
    start = 0
    while start < len(order):
        end_of_span = int(np.searchsorted(ordered, ordered[start] + _GROUP_SPAN, side="right"))
        end = min(start + most_sites, end_of_span)
        yield order[start:end]
        start = end


def _aligned_zeros(*shape: int) -> Array:
    """Single-precision zeros that start on a cache line, so that no vector load straddles two."""
    line_bytes, item_bytes = 64, 4
    size = int(np.prod(shape))
    spare = np.zeros(size + line_bytes // item_bytes, np.float32)
    bytes_to_next_line = -spare.ctypes.data % line_bytes
    start = bytes_to_next_line // item_bytes
    return spare[start : start + size].reshape(shape)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Summer:
    """sums[site, set, k] = Σ cells weight · table[distance, site's level + cell's shift, k]."""

    def __init__(
        self,
        cell_sets: Sequence[Cells],
        cell_xyz: Array,
        shift: Array,
        outputs: int,
        fill: _Fill,
        coarseness: float = 0.0,
        plan: patches.Plan = patches.NONE,
    ) -> None:
        self._plan = plan
        self._outputs = outputs
        self._fill = fill
        self._coarseness = np.float32(coarseness)
        self._least_shift = shift.min()
        self._shift_span = np.ptp(shift)
        # Single precision is enough for positions once they are measured from the cells' own centre.
        self._centre = cell_xyz.mean(axis=0)
        cell_xyz = cell_xyz - self._centre
        _, axes = np.linalg.eigh(cell_xyz.T @ cell_xyz)
        self._axes = axes[:, ::-1]  # the widest first
        cell_xyz = np.asfortranarray(cell_xyz @ self._axes)
        self._radius_km = np.linalg.norm(np.abs(cell_xyz).max(axis=0))

        weight = np.concatenate([cells.weight for cells in cell_sets])
        points = np.column_stack([cell_xyz, shift - self._least_shift, np.maximum(weight, _LEAST_WEIGHT)])
        ends = np.cumsum([len(each.lon) for each in cell_sets])
        self._forest = forest(points, tuple(ends), is_divided=coarseness > 0)

    def _look_up(self, table: Array, first_row: int, sites: Array, outputs: int, members: Array) -> Array:
        """For some of the sites, each tree's sums in a row. `sites` has the columns x, y, z and table column."""
        from hazard.calc.compiled import sum_cells  # numba is slow to import

        tile_middles = np.round(sites[members, :3] / TILE_KM) * TILE_KM
        by_tile = np.lexsort(tile_middles.T)
        with_tiles = np.hstack([sites[members], tile_middles])[by_tile]
        scales = np.array([_ROWS_PER_ROOT_KM, first_row, 1 / _LEVEL_STEP], np.float32)
        out = np.empty((len(members), len(self._forest.roots), table.shape[2]), np.float32)
        sum_cells(table, scales, self._forest, self._coarseness, with_tiles, out)
        return out[np.argsort(by_tile), :, :outputs].reshape(len(members), -1)

    def _group_sums(self, lon: Array, lat: Array, log_level: Array) -> Iterator[tuple[slice, Array]]:
        """Some outputs at a time: which they are, and their sums."""
        site_xyz = (cartesian_km(lon, lat) - self._centre) @ self._axes
        reach_km = _lengths(site_xyz)
        rows = _rows(reach_km.min() - self._radius_km, reach_km.max() + self._radius_km)
        # Columns sit on whole steps of level, so a site's sum does not depend on its group.
        column = (log_level + self._least_shift) / _LEVEL_STEP
        first_column = np.floor(column.min())
        column_count = int(column.max() - first_column + self._shift_span / _LEVEL_STEP) + 3
        sites = np.column_stack([site_xyz, column - first_column]).astype(np.float32)

        at_a_time = _LANES_AT_ONCE * max(1, _MOST_TABLE_ENTRIES // (len(rows) * column_count * _LANES_AT_ONCE))
        tree_count = len(self._forest.roots)
        for start in range(0, self._outputs, at_a_time):
            outputs = min(at_a_time, self._outputs - start)
            spare_lanes = 0 if outputs == 1 else -outputs % _LANES_AT_ONCE
            table = _aligned_zeros(len(rows), column_count, outputs + spare_lanes)
            self._fill(table, rows, first_column, slice(start, start + outputs))
            look_up = partial(self._look_up, table, rows[0], sites, outputs)
            sums = patches.interpolated(look_up, tree_count * outputs, lon, lat, log_level, self._plan)
            yield slice(start, start + outputs), sums.reshape(len(lon), tree_count, outputs)

    def sums(self, lon: Array, lat: Array, log_level: Array) -> Array:
        if not np.isfinite(log_level).all():
            raise ValueError("Levels must be positive and finite.")
        out = np.zeros((len(lon), len(self._forest.roots), self._outputs), dtype=np.float32)

        def run(members: Array) -> None:
            for outputs, sums in self._group_sums(lon[members], lat[members], log_level[members]):
                out[members, :, outputs] = sums

        pool = ThreadPoolExecutor(usable_cores())
        try:
            slowest_first = reversed(list(_groups(log_level)))  # high levels are near the fault, where cells are many
            list(pool.map(run, slowest_first))
        finally:
            pool.shutdown(cancel_futures=True)
        return out


def exceedance_sums(
    relation: Tabulated,
    cell_sets: Sequence[Cells],
    where: tuple[Array, Array, Array],
    weights: Array,
    is_smooth: bool,
    plan: patches.Plan = patches.NONE,
    log_offsets: Array | float = 0.0,
) -> Array:
    """out[site, set, k] = Σ m Σ cells weights[k, m] · cell weight · P(log Y > log_level[site] + log_offsets[k]).

    `where` is the sites' lon, lat and log_level. The sets were tabulated end to end. Far cells are merged only if
    their weights are smooth: among scattered points the nearest need not matter most. The long-term map repeats one
    row of weights with `log_offsets`, for a curve at every site.
    """
    from hazard.calc.compiled import fill_table  # numba is slow to import

    weights = np.ascontiguousarray(weights, dtype=np.float32)
    offset_columns = np.zeros(len(weights)) + np.divide(log_offsets, _LEVEL_STEP)
    median_columns = np.ascontiguousarray(relation.log_median / _LEVEL_STEP)
    survival = _survival(round(relation.sigma, 6))

    def fill(table: Array, rows: Array, first_column: float, block: slice) -> None:
        medians = median_columns[rows[0] : rows[-1] + 1]
        scratch = np.empty(table.shape[1], np.float32)
        fill_table(table, medians, weights[block], first_column + offset_columns[block], survival, scratch)

    coarseness = COARSENESS if is_smooth else 0.0
    # A cell that shakes harder for its depth is as one that has a lower level to exceed.
    summer = _Summer(cell_sets, relation.cell_xyz, -relation.depth_term, len(weights), fill, coarseness, plan)
    return summer.sums(*where)


def distance_sums(function: Callable[[Array], Array], cells: Cells, lon: Array, lat: Array) -> Array:
    """out[site, k] = Σ cells weight · function(distance in km)[k], for a function that falls with distance."""
    cell_xyz = cartesian_km(cells.lon, cells.lat, cells.depth_km)
    values = function(_all_rows_km(cell_xyz, lon, lat))
    values[values < 1e-20] = 0  # arithmetic on smaller single-precision numbers is very slow

    def fill(table: Array, rows: Array, first_column: float, block: slice) -> None:
        table[..., : block.stop - block.start] = values[rows, None, block]

    no_shift = np.zeros(len(cells.lon))
    return _Summer([cells], cell_xyz, no_shift, values.shape[1], fill).sums(lon, lat, np.zeros(len(lon)))[:, 0]
