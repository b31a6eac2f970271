"""The fast sum over cells and magnitudes of the chance of exceeding a level.

Depth, amplification and threshold only shift the argument of one function of distance and magnitude.
That function is tabulated against √distance, in which it is nearly even, and the shifted level.
Each site-cell pair then costs one bilinear look-up for eight outputs at a time.
"""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtr

from hazard.geodesy import Array, cartesian_km
from hazard.ground_motion import SIGMA_LOG10, Relation

# Interpolation errs by about (step · z / σ)² / 8: a few tenths of a percent even 4σ into the tail.
_LEVEL_STEP = 0.008
_ROWS_PER_ROOT_KM = 40.0
_TAIL_SIGMAS = 7.0
_PHASES = 257
# One table serves at most this many sites and this span of log level, which bounds its memory.
_GROUP_SITES = 16_384
_GROUP_SPAN = 0.6


@dataclass(frozen=True, eq=False)
class Cells:
    """Point sources, with weights that sum to 1."""

    lon: Array
    lat: Array
    depth_km: Array
    weight: Array


@cache
def _survival() -> Array:
    half = int(_TAIL_SIGMAS * SIGMA_LOG10 / _LEVEL_STEP)
    steps = np.arange(-half, half + 1) + np.linspace(0, 1, _PHASES)[:, None]
    return ndtr(-steps * _LEVEL_STEP / SIGMA_LOG10).astype(np.float32)


def _groups(log_level: Array) -> Iterator[Array]:
    """Site indices in groups of like level, so that each needs only a narrow table."""
    order = np.argsort(log_level, kind="stable")
    ordered, start = log_level[order], 0
    most = min(_GROUP_SITES, max(2048, len(order) // 4))
    while start < len(order):
        end = min(start + most, int(np.searchsorted(ordered, ordered[start] + _GROUP_SPAN, side="right")))
        yield order[start:end]
        start = end


def _aligned_zeros(*shape: int) -> Array:
    """Single-precision zeros that start on a cache line, so that no vector load straddles two."""
    size = int(np.prod(shape))
    spare = np.zeros(size + 16, np.float32)
    start = -spare.ctypes.data % 64 // 4
    return spare[start : start + size].reshape(shape)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def exceedance_sums(
    relation: Relation,
    cells: Cells,
    lon: Array,
    lat: Array,
    log_level: Array,
    magnitudes: Array,
    weights: Array,
    log_offsets: Array | None = None,
    *,
    threads: int | None = None,
) -> Array:
    """out[site, k] = Σ m Σ cells weights[k, m] · cell weight · P(log Y > log_level[site] + log_offsets[k]).

    Y is motion on bedrock. An identity for `weights` keeps the magnitudes apart; rows of expected
    counts give hazard directly; one row repeated with `log_offsets` gives curves.
    """
    from hazard._compiled import LANES, fill_table, sum_cells  # numba is slow to import

    out = np.zeros((len(lon), len(weights)), dtype=np.float32)
    weights = np.ascontiguousarray(weights, dtype=np.float32)
    offsets = np.zeros(len(weights)) if log_offsets is None else np.asarray(log_offsets) / _LEVEL_STEP
    cell_xyz = cartesian_km(cells.lon, cells.lat, cells.depth_km)
    centre = cell_xyz.mean(axis=0)
    radius_km = np.linalg.norm(cell_xyz - centre, axis=1).max()
    shift = -relation.h * cells.depth_km / _LEVEL_STEP
    packed = np.ascontiguousarray(np.vstack([(cell_xyz - centre).T, shift - shift.min(), cells.weight]), np.float32)

    def run(members: Array) -> None:
        xyz = cartesian_km(lon[members], lat[members]) - centre
        reach_km = np.linalg.norm(xyz, axis=1)
        ends_km = max(reach_km.min() - radius_km, 0), reach_km.max() + radius_km
        first_row, last_row = (int(np.sqrt(km) * _ROWS_PER_ROOT_KM) for km in ends_km)
        first_row = max(first_row - 1, 0)
        row_km = (np.arange(first_row, last_row + 3) / _ROWS_PER_ROOT_KM) ** 2
        median = relation.log_median_from_point(magnitudes, row_km[:, None]) / _LEVEL_STEP

        # Columns sit on whole steps of level, so a site's result does not depend on its group.
        level = log_level[members] / _LEVEL_STEP + shift.min()
        first_column = np.floor(level.min())
        columns = int(level.max() - first_column + np.ptp(shift)) + 3
        sites = np.column_stack([xyz, level - first_column]).astype(np.float32)

        table = _aligned_zeros(len(row_km), columns, LANES)
        line, sums = np.empty(columns, np.float32), np.empty((len(members), LANES), np.float32)
        scratch = np.empty(len(shift), np.int32), np.empty((4, len(shift)), np.float32)
        for start in range(0, len(weights), LANES):
            block = slice(start, start + LANES)
            fill_table(table, median, weights[block], first_column + offsets[block], _survival(), line)
            if table[0].any():
                sum_cells(table, np.float32(_ROWS_PER_ROOT_KM), np.float32(first_row), packed, sites, *scratch, sums)
                out[members, block] = sums[:, : len(weights[block])]

    if not np.isfinite(log_level).all() or not np.isfinite(offsets).all():
        raise ValueError("Levels must be positive and finite.")
    pool = ThreadPoolExecutor(threads or usable_cores())
    try:
        list(pool.map(run, _groups(log_level)))
    finally:
        pool.shutdown(cancel_futures=True)
    return out
