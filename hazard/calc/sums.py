"""The costly half of hazard: at each site, the sum over cells and magnitudes of the chance of exceeding a level."""

from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from hazard.calc import kernel, patches
from hazard.geodesy import Array, cartesian_km
from hazard.motion.model import GroundMotionModel
from hazard.motion.relation import Relation, mainshock_seen_from, rupture_distance_km
from hazard.site.sites import Sites
from hazard.source.points import Cells, joined_cells
from hazard.source.scenario import Scenario

_PAIRS_AT_A_TIME = 500_000


@dataclass(frozen=True, eq=False)
class Group:
    """Earthquakes of one setting, in one place.

    A method counts its earthquakes in columns, each with a course in time of its own. This group has those from
    `first_column` on. `shares` has a row for each: how many of each magnitude go with one that is counted there.
    """

    setting: str
    cells: Cells
    magnitudes: Array
    shares: Array
    first_column: int = 0
    is_smooth: bool = True
    """Whether the cells cover an area, and are not scattered points."""

    @property
    def columns(self) -> slice:
        return slice(self.first_column, self.first_column + len(self.shares))


@dataclass(frozen=True, eq=False)
class Rows:
    """Sites, each with a level at the surface, and how they are shaken. Only a grid's may be interpolated."""

    sites: Sites
    level: Array
    measure: str
    ground_motion: GroundMotionModel
    is_grid: bool = False

    def relation(self, setting: str) -> Relation:
        return Relation(self.measure, setting, self.ground_motion)

    @property
    def log_level(self) -> Array:
        """Taken down to the relation's reference ground."""
        return np.log10(self.level) - self.relation("interplate").log_site_term(self.sites)

    def chance_from(self, scenario: Scenario) -> Array:
        """That an earthquake on these planes itself exceeds each level."""
        seen = mainshock_seen_from(scenario, self.sites.lon, self.sites.lat)
        return self.relation(scenario.setting).chance_above(self.log_level, *seen)

    def sums(self, groups: Sequence[Group], column_count: int) -> Array:
        """The count above each level for one earthquake in each column: (row, column)."""
        alike = defaultdict(list)  # these share the kernel's tables
        for group in groups:
            alike[group.setting, group.magnitudes.tobytes(), group.shares.tobytes(), group.is_smooth].append(group)
        out = np.zeros((len(self.level), column_count), np.float32)
        with ThreadPoolExecutor() as pool:  # so that some are summed while the others' squares are made
            for some, sums in zip(alike.values(), pool.map(self._sums_by_group, alike.values()), strict=True):
                for index, group in enumerate(some):
                    out[:, group.columns] += sums[:, index]
        return out

    def _sums_by_group(self, alike: list[Group]) -> Array:
        """By the kernel if the relation suits it, or else directly: (row, group, column)."""
        first = alike[0]
        relation = self.relation(first.setting)
        cell_sets = [group.cells for group in alike]
        where = (self.sites.lon, self.sites.lat, self.log_level)
        table = kernel.tabulate(relation, joined_cells(cell_sets), self.sites.lon, self.sites.lat, first.magnitudes)
        plan = patches.NONE
        if self.is_grid:
            plan = patches.WIDE if first.is_smooth and table is not None else patches.NARROW
        if table is not None:
            return kernel.exceedance_sums(table, cell_sets, where, first.shares, first.is_smooth, plan)

        def at_sites(members: Array) -> Array:
            chosen = [values[members] for values in where]
            return np.hstack([_direct_sums(relation, group, *chosen) for group in alike])

        sums = patches.interpolated(at_sites, len(alike) * len(first.shares), *where, plan)
        return sums.reshape(len(self.level), len(alike), len(first.shares))


def _direct_sums(relation: Relation, group: Group, lon: Array, lat: Array, log_level: Array) -> Array:
    """For any relation at all. A few sites at a time, so that memory stays bounded."""
    from scipy.spatial.distance import cdist  # slow to import

    cells = group.cells
    cell_xyz = cartesian_km(cells.lon, cells.lat, cells.depth_km)
    chunk_sites = max(1, _PAIRS_AT_A_TIME // len(cell_xyz))
    per_magnitude = np.empty((len(lon), len(group.magnitudes)))
    for start in range(0, len(lon), chunk_sites):
        rows = slice(start, start + chunk_sites)
        centre_km = cdist(cartesian_km(lon[rows], lat[rows]), cell_xyz)
        for index, magnitude in enumerate(group.magnitudes):
            distance_km = rupture_distance_km(magnitude, centre_km)
            chance = relation.chance_above(log_level[rows, None], magnitude, distance_km, cells.depth_km)
            per_magnitude[rows, index] = chance @ cells.weight
    return per_magnitude @ group.shares.T
