"""The fast sum over cells and magnitudes of the chance of exceeding a level.

In most relations, depth, ground and threshold only shift the argument of one function of distance and
magnitude. That function is tabulated in rows of √distance, in which it is nearly even, and columns of the
shifted level. Each site-cell pair then costs one bilinear look-up for eight outputs at a time, and far
cells are merged (see `tree`). Among many sites, most are interpolated (see `patches`).
"""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from scipy.special import ndtr

from hazard.calc import patches
from hazard.calc.tree import forest
from hazard.geodesy import Array, cartesian_km
from hazard.motion.relation import Relation, rupture_distance_km
from hazard.source.points import Cells
from hazard.source.zone import Zone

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
_MOST_PAIRS_ONE_BY_ONE = 6_000_000
_LEAST_WEIGHT = 1e-20
_TILE_KM = 12.0
# How large a square may be stood in for, over how much farther it is than the nearest cell.
EVEN_COARSENESS = 1.2
SMOOTH_COARSENESS = 0.7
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


@lru_cache(maxsize=16)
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


def _tiles(site_xyz: Array) -> Array:
    """For each site, the middle of its tile and half its side. The sites of one tile all see the same squares.

    The nodes of a patch come as a row, and make one tile, since a change of squares would be a step in their sums.
    """
    if site_xyz.ndim == 2:
        middles = np.round(site_xyz / _TILE_KM) * _TILE_KM
        return np.column_stack([middles, np.full(len(middles), _TILE_KM / 2, np.float32)])
    least, greatest = site_xyz.min(axis=1), site_xyz.max(axis=1)
    half_side_km = np.maximum((greatest - least).max(axis=1), _TILE_KM) / 2
    tiles = np.column_stack([(least + greatest) / 2, half_side_km])
    return np.repeat(tiles, site_xyz.shape[1], axis=0)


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
        self._forest = forest(np.split(points, ends[:-1]), is_divided=coarseness > 0)

    def _look_up(self, tables: Array, first_row: int, sites: Array, outputs: int, members: Array) -> Array:
        """For some of the sites, each tree's sums in a row. `sites` has the columns x, y, z and table column."""
        from hazard.calc.compiled import sum_cells  # numba is slow to import

        tiles = _tiles(sites[members, :3])
        by_tile = np.lexsort(tiles.T)
        with_tiles = np.hstack([sites[members.ravel()], tiles])[by_tile]
        scales = np.array([_ROWS_PER_ROOT_KM, first_row, 1 / _LEVEL_STEP], np.float32)
        table_count, _, _, lanes = tables.shape
        out = np.zeros((members.size, len(self._forest.roots), table_count, lanes), np.float32)
        sum_cells(tables, scales, self._forest, self._coarseness, with_tiles, out)

        spare_lanes = table_count * lanes - outputs
        by_output = np.delete(out.reshape(*out.shape[:2], -1), np.arange(lanes - spare_lanes, lanes), axis=2)
        return by_output.reshape(members.size, -1)[np.argsort(by_tile)]

    def _group_sums(self, lon: Array, lat: Array, log_level: Array) -> Iterator[tuple[slice, Array]]:
        """Some outputs at a time: which they are, and their sums."""
        from hazard.calc.compiled import LANES  # numba is slow to import

        site_xyz = (cartesian_km(lon, lat) - self._centre) @ self._axes
        reach_km = _lengths(site_xyz)
        rows = _rows(reach_km.min() - self._radius_km, reach_km.max() + self._radius_km)
        # Columns sit on whole steps of level, so a site's sum does not depend on its group.
        column = (log_level + self._least_shift) / _LEVEL_STEP
        first_column = np.floor(column.min())
        column_count = int(column.max() - first_column + self._shift_span / _LEVEL_STEP) + 3
        sites = np.column_stack([site_xyz, column - first_column]).astype(np.float32)

        lanes = 1 if self._outputs == 1 else LANES
        at_a_time = lanes * max(1, _MOST_TABLE_ENTRIES // (len(rows) * column_count * lanes))
        tree_count = len(self._forest.roots)
        # Spare lanes go with the first outputs: the smallest magnitudes, whose table can most often be passed over.
        spare_lanes = -self._outputs % lanes
        for start in range(-spare_lanes, self._outputs, at_a_time):
            end = min(start + at_a_time, self._outputs)
            firsts = range(start, end, lanes)
            tables = _aligned_zeros(len(firsts), len(rows), column_count, lanes)
            for table, first in zip(tables, firsts, strict=True):
                self._fill(table, rows, first_column, slice(max(first, 0), first + lanes))
            outputs = end - max(start, 0)
            look_up = partial(self._look_up, tables, rows[0], sites, outputs)
            sums = patches.interpolated(look_up, tree_count * outputs, lon, lat, log_level, self._plan)
            yield slice(end - outputs, end), sums.reshape(len(lon), tree_count, outputs)

    def sums(self, lon: Array, lat: Array, log_level: Array, threads: int | None) -> Array:
        if not np.isfinite(log_level).all():
            raise ValueError("Levels must be positive and finite.")
        out = np.zeros((len(lon), len(self._forest.roots), self._outputs), dtype=np.float32)

        def run(members: Array) -> None:
            for outputs, sums in self._group_sums(lon[members], lat[members], log_level[members]):
                out[members, :, outputs] = sums

        pool = ThreadPoolExecutor(threads or usable_cores())
        try:
            slowest_first = reversed(list(_groups(log_level)))  # high levels are near the fault, where cells are many
            list(pool.map(run, slowest_first))
        finally:
            pool.shutdown(cancel_futures=True)
        return out


def _coarseness(allowed: float, cell_count: int, site_count: int) -> float:
    """A small job is done cell by cell, which is no slower than making the squares."""
    return allowed if cell_count * site_count > _MOST_PAIRS_ONE_BY_ONE else 0.0


def _plan(cells: Cells, weights: Array, log_offsets: Array | None) -> patches.Plan:
    if log_offsets is not None:
        return patches.NONE  # a patch is judged by its greatest outputs, whereas every level of a curve matters
    if not isinstance(cells, Zone):
        return patches.NARROW
    keeps_magnitudes_apart = np.count_nonzero(weights) == len(weights)
    return patches.WIDE if keeps_magnitudes_apart else patches.WIDE_AND_STRICT


def _filler(relation: Tabulated, weights: Array, log_offsets: Array | None) -> _Fill:
    from hazard.calc.compiled import fill_table  # numba is slow to import

    weights = np.ascontiguousarray(weights, dtype=np.float32)
    offset_columns = np.zeros(len(weights)) if log_offsets is None else np.divide(log_offsets, _LEVEL_STEP)
    median_columns = np.ascontiguousarray(relation.log_median / _LEVEL_STEP)
    survival = _survival(round(relation.sigma, 6))

    def fill(table: Array, rows: Array, first_column: float, block: slice) -> None:
        medians = median_columns[rows[0] : rows[-1] + 1]
        scratch = np.empty(table.shape[1], np.float32)
        fill_table(table, medians, weights[block], first_column + offset_columns[block], survival, scratch)

    return fill


def exceedance_sums(
    relation: Tabulated,
    cells: Cells,
    lon: Array,
    lat: Array,
    log_level: Array,
    weights: Array,
    log_offsets: Array | None = None,
    *,
    threads: int | None = None,
) -> Array:
    """out[site, k] = Σ m Σ cells weights[k, m] · cell weight · P(log Y > log_level[site] + log_offsets[k]).

    One row of weights repeated, with `log_offsets`, gives a curve at every site.
    """
    fill = _filler(relation, weights, log_offsets)
    # Among a user's own points the nearest need not matter most, so no square is stood in for.
    coarseness = _coarseness(EVEN_COARSENESS, len(cells.lon), len(lon)) if isinstance(cells, Zone) else 0.0
    plan = _plan(cells, weights, log_offsets)
    # A cell that shakes harder for its depth is as one that has a lower level to exceed.
    summer = _Summer([cells], relation.cell_xyz, -relation.depth_term, len(weights), fill, coarseness, plan)
    return summer.sums(lon, lat, log_level, threads)[:, 0]


def sums_by_set(
    relation: Tabulated,
    cell_sets: Sequence[Cells],
    lon: Array,
    lat: Array,
    log_level: Array,
    weights: Array,
) -> Array:
    """`exceedance_sums` for several smooth sets of cells, tabulated end to end: (site, set, k).

    Each row of `weights` should mix all magnitudes, which makes hazard fall gently enough for larger squares.
    """
    fill = _filler(relation, weights, None)
    coarseness = _coarseness(SMOOTH_COARSENESS, len(relation.depth_term), len(lon))
    summer = _Summer(cell_sets, relation.cell_xyz, -relation.depth_term, len(weights), fill, coarseness, patches.WIDE)
    return summer.sums(lon, lat, log_level, None)


def distance_sums(function: Callable[[Array], Array], cells: Cells, lon: Array, lat: Array) -> Array:
    """out[site, k] = Σ cells weight · function(distance in km)[k], for a function that falls with distance."""
    cell_xyz = cartesian_km(cells.lon, cells.lat, cells.depth_km)
    values = function(_all_rows_km(cell_xyz, lon, lat))
    values[values < 1e-20] = 0  # arithmetic on smaller single-precision numbers is very slow

    def fill(table: Array, rows: Array, first_column: float, block: slice) -> None:
        table[..., : block.stop - block.start] = values[rows, None, block]

    no_shift = np.zeros(len(cells.lon))
    return _Summer([cells], cell_xyz, no_shift, values.shape[1], fill).sums(lon, lat, np.zeros(len(lon)), None)[:, 0]
