"""How hazard varies across a municipality, which a ranking takes at one point.

Hazard changes slowly with position and steadily with the ground. So its least and greatest values are found among
a few cells: the softest and the firmest of each block of about 5 km. Beside a concentrated source that can
miss an end of the range by a tenth.
"""

from dataclasses import dataclass

import numpy as np

from hazard.cache import kept
from hazard.geodesy import Array
from hazard.site.areas import area_grid, municipality_area
from hazard.site.ground import Ground
from hazard.site.sites import Sites

_BLOCKS_PER_DEGREE = 20


@dataclass(frozen=True, eq=False)
class TellingCells:
    """Cells with known ground, and for each the row of its municipality."""

    sites: Sites
    row: Array


@kept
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


@kept
def telling_cells(ground: Ground, rows: tuple[int, ...]) -> TellingCells:
    """For these rows of `municipality_table`."""
    parts = [_softest_and_firmest(ground, row) for row in rows]
    lon, lat, avs30_m_s = np.hstack([np.empty((3, 0)), *parts])
    row_of_cell = np.repeat(rows, [part.shape[1] for part in parts])
    return TellingCells(Sites(lon, lat, avs30_m_s), row_of_cell)
