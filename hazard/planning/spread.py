"""How hazard varies across a municipality, which a ranking takes at one point.

Hazard changes slowly with position and steadily with the ground. So its least and greatest values are found among
a few cells: the softest and the firmest of each block of about 5 km.
"""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from hazard.geodesy import Array
from hazard.site.areas import area_grid, municipality_area
from hazard.site.ground import Ground
from hazard.site.sites import Sites

_BLOCKS_PER_DEGREE = 20
_KEPT: WeakKeyDictionary[Ground, dict[int, Array]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class TellingCells:
    """Cells with known ground, and for each the row of its municipality."""

    sites: Sites
    row: Array


def _softest_and_firmest(ground: Ground, row: int) -> Array:
    """Rows of longitude, latitude and AVS30."""
    cells = area_grid(municipality_area(row), ground).sites
    avs30_m_s = ground.avs30_at(cells.lon, cells.lat)
    known = np.array([cells.lon, cells.lat, avs30_m_s])[:, np.isfinite(avs30_m_s)]
    lon, lat, avs30_m_s = known
    block = np.floor(lon * _BLOCKS_PER_DEGREE) * 10_000 + np.floor(lat * _BLOCKS_PER_DEGREE)

    by_block_then_ground = np.lexsort((avs30_m_s, block))
    _, softest, cell_count = np.unique(block[by_block_then_ground], return_index=True, return_counts=True)
    firmest = softest + cell_count - 1
    return known[:, by_block_then_ground[np.union1d(softest, firmest)]]


def telling_cells(ground: Ground, rows: tuple[int, ...]) -> TellingCells:
    """For these rows of `municipality_table`. Each is worked out once, and kept for as long as the ground is."""
    kept = _KEPT.setdefault(ground, {})
    for row in rows:
        if row not in kept:
            kept[row] = _softest_and_firmest(ground, row)
    parts = [kept[row] for row in rows]
    lon, lat, avs30_m_s = np.hstack([np.empty((3, 0)), *parts])
    row_of_cell = np.repeat(rows, [part.shape[1] for part in parts])
    return TellingCells(Sites(lon, lat, avs30_m_s), row_of_cell)


def with_ranges(ranking: pd.DataFrame, cells: TellingCells, counts: Array, plus_sigma: bool) -> pd.DataFrame:
    """A ranking with `count_least` and `count_most`, which are empty where the ground is not known.

    `counts` are the cells', and like the ranges are mean + σ if `plus_sigma`.
    """
    by_row = pd.Series(counts).groupby(cells.row)
    at_office = ranking["count_plus_sigma" if plus_sigma else "count"]
    least = np.minimum(by_row.min().reindex(ranking.index), at_office)
    most = np.maximum(by_row.max().reindex(ranking.index), at_office)
    return ranking.assign(count_least=least, count_most=most)
