"""Which aftershocks make up a site's hazard."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hazard.calc.sums import Group, Rows
from hazard.geodesy import Array
from hazard.motion.relation import rupture_distance_km
from hazard.site.sites import Sites
from hazard.source.points import Cells, centre_distance_km, joined_cells

_MOST_CELLS = 5000


@dataclass(frozen=True, eq=False)
class Contributions:
    """Shares of a site's count, each summing to 1 (or all 0, where there is no hazard)."""

    magnitudes: Array
    by_magnitude: Array
    by_cell: Array
    cell_distance_km: Array
    cells: Cells

    def magnitude_range(self) -> tuple[float, float]:
        """The magnitudes that give the middle half of the hazard."""
        quartiles = np.searchsorted(np.cumsum(self.by_magnitude), [0.25, 0.75])
        low, high = self.magnitudes[quartiles]
        return float(low), float(high)

    def median_distance_km(self) -> float:
        nearest_first = np.argsort(self.cell_distance_km)
        halfway = np.searchsorted(np.cumsum(self.by_cell[nearest_first]), 0.5)
        return float(self.cell_distance_km[nearest_first[halfway]])


def contributions(groups: Sequence[Group], numbers: Array, row: Rows) -> Contributions:
    """Which magnitudes and which cells exceed one row's level, given each column's number. Negative ones are none."""
    site = row.sites
    bins = max((group.magnitudes for group in groups), key=len)
    by_magnitude = np.zeros(len(bins))
    by_cell = []
    kept = []
    for group in groups:
        cells = _those_that_matter(group.cells, site)
        centre_km = centre_distance_km(cells, site.lon[0], site.lat[0])

        # From here, a row for each magnitude and a column for each cell.
        magnitudes = group.magnitudes[:, None]
        distance_km = rupture_distance_km(magnitudes, centre_km)
        chance = row.relation(group.setting).chance_above(row.log_level[0], magnitudes, distance_km, cells.depth_km)
        counts = np.maximum(numbers[group.columns] @ group.shares, 0)[:, None] * cells.weight * chance
        by_magnitude[: len(group.magnitudes)] += counts.sum(axis=1)
        by_cell.append(counts.sum(axis=0))
        kept.append(cells)

    cells = joined_cells(kept)
    per_count = 1 / by_magnitude.sum() if by_magnitude.sum() > 1e-12 else 0.0
    centre_km = centre_distance_km(cells, site.lon[0], site.lat[0])
    return Contributions(bins, by_magnitude * per_count, np.concatenate(by_cell) * per_count, centre_km, cells)


def _those_that_matter(cells: Cells, site: Sites) -> Cells:
    """Of very many, those with the most weight for their distance."""
    if len(cells.lon) <= _MOST_CELLS:
        return cells
    promise = cells.weight / centre_distance_km(cells, site.lon[0], site.lat[0]) ** 3
    return cells.take(np.argsort(promise)[-_MOST_CELLS:])
