"""Which aftershocks make up a site's hazard."""

from dataclasses import dataclass

import numpy as np

from hazard.calc.exceedance import log_reference_level
from hazard.calc.groups import groups_of
from hazard.geodesy import Array
from hazard.motion.choice import DEFAULT_GROUND_MOTION
from hazard.motion.model import GroundMotionModel
from hazard.motion.relation import Relation, rupture_distance_km
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import Window
from hazard.site.sites import Sites
from hazard.source.points import Cells, centre_distance_km, joined_cells
from hazard.source.scenario import Scenario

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


def contributions(
    scenario: Scenario,
    site: Sites,
    pgv_cm_s: float,
    window: Window,
    model: OccurrenceModel,
    ground_motion: GroundMotionModel = DEFAULT_GROUND_MOTION,
) -> Contributions:
    """Which magnitudes and which cells exceed a level at one site. Negative counts are taken as none."""
    groups = groups_of(scenario, model)
    bins = max((group.bins for group in groups), key=len)
    by_magnitude = np.zeros(len(bins))
    by_cell = []
    kept = []
    for group in groups:
        relation = Relation("pgv", group.setting, ground_motion)
        log_level = log_reference_level(relation, site, pgv_cm_s)[0]
        cells = _those_that_matter(group.cells, site)
        centre_km = centre_distance_km(cells, site.lon[0], site.lat[0])
        before, after = group.cumulative(np.array([window.start_days, window.end_days]))

        # From here, a row for each magnitude and a column for each cell.
        distance_km = rupture_distance_km(group.bins[:, None], centre_km)
        chance = relation.chance_above(log_level, group.bins[:, None], distance_km, cells.depth_km)
        counts = np.maximum(after - before, 0)[:, None] * cells.weight * chance
        by_magnitude[: len(group.bins)] += counts.sum(axis=1)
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
