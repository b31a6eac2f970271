"""From the last depth that the solver can be trusted at to the shore, by Green's law: height grows as depth^(−1/4)."""

from dataclasses import dataclass

import numpy as np

from hazard.geodesy import Array, cartesian_km, within
from hazard.site.basemap import is_sea
from hazard.site.coast import coast_within
from hazard.site.sites import Sites
from hazard.tsunami.wave.basin import Basin

SOUND_DEPTH_M = 50.0
SHORE_DEPTH_M = 1.0
MOST_INLAND_KM = 5.0
_MOST_OFFSHORE_KM = 1.0
_MOST_TO_WATER_KM = 15.0
_MOST_TO_SOUND_DEPTH_KM = 15.0
_NEIGHBOURS = np.array([[0, 0], [0, 1], [0, -1], [1, 0], [-1, 0]])
AT_SEA, ON_SHORE, INLAND, OUTSIDE, CUT_OFF = range(5)


@dataclass(frozen=True, eq=False)
class Placed:
    """For each site, its `kind`; and if that is `AT_SEA` or `ON_SHORE`, the cell whose wave it takes."""

    kind: Array
    cell: Array
    gain: Array


def _towards_sound_depth(basin: Basin, cells: Array) -> Array:
    """From each cell, step to the deepest neighbour until the depth is sound. A shallow bay keeps its own wave."""
    depth_m = np.pad(basin.depths.depth_m, 1)
    row, column = np.divmod(cells, basin.depths.depth_m.shape[1])
    for _ in range(max(round(_MOST_TO_SOUND_DEPTH_KM / basin.depths.spacing_km), 1)):
        round_about_m = depth_m[1 + row[:, None] + _NEIGHBOURS[:, 0], 1 + column[:, None] + _NEIGHBOURS[:, 1]]
        is_sound = round_about_m[:, 0] >= SOUND_DEPTH_M
        step = _NEIGHBOURS[np.where(is_sound, 0, round_about_m.argmax(axis=1))]
        row, column = row + step[:, 0], column + step[:, 1]
    return row * basin.depths.depth_m.shape[1] + column


class Shore:
    """The cells of water that touch land, each with the cell of sound depth that stands for it."""

    def __init__(self, basin: Basin) -> None:
        from scipy.ndimage import binary_dilation  # slow to import
        from scipy.spatial import KDTree

        self._basin = basin
        is_wet = basin.depths.depth_m > 0
        beside_land = np.flatnonzero(is_wet & binary_dilation(~is_wet))
        self._tree = KDTree(basin.xyz_km(beside_land))
        self._sound_cells = _towards_sound_depth(basin, beside_land)

    def cells_of_the_coast(self) -> Array:
        """Those that nearly any site on the shore takes its wave from."""
        depths = self._basin.depths
        coast = coast_within(depths.bounds)
        own_cell = np.unique(np.ravel_multi_index(depths.cell(coast.lon, coast.lat), depths.depth_m.shape))
        wet_cell = own_cell[depths.depth_m.flat[own_cell] > 0]
        return np.union1d(self._sound_cells, _towards_sound_depth(self._basin, wet_cell))

    def _sound_cells_for(self, sites: Sites, own_cell: Array, is_wet: Array) -> Array:
        """−1 where there is no water near. A site off an island that the depths lack starts from its own cell."""
        most_km = max(_MOST_TO_WATER_KM, 2 * self._basin.depths.spacing_km)
        _, nearest = self._tree.query(cartesian_km(sites.lon, sites.lat), distance_upper_bound=most_km)
        cell = np.append(self._sound_cells, -1)[nearest]
        cell[is_wet] = _towards_sound_depth(self._basin, own_cell[is_wet])
        return cell

    def place(self, sites: Sites) -> Placed:
        depths = self._basin.depths
        own_cell = np.ravel_multi_index(depths.cell(sites.lon, sites.lat), depths.depth_m.shape)
        is_wet = depths.depth_m.flat[own_cell] > 0
        coast = coast_within(depths.bounds)
        is_at_sea = is_sea(depths.bounds, sites.lon, sites.lat)
        to_coast_km = coast.distance_km(sites.lon, sites.lat, MOST_INLAND_KM)

        kind = np.full(len(sites), ON_SHORE)
        kind[is_at_sea & is_wet & (to_coast_km > _MOST_OFFSHORE_KM)] = AT_SEA
        cell = np.where(kind == AT_SEA, own_cell, self._sound_cells_for(sites, own_cell, is_wet))
        kind[(cell < 0) | ~self._basin.is_reached.flat[cell]] = CUT_OFF
        kind[~is_at_sea & (to_coast_km > MOST_INLAND_KM)] = INLAND
        kind[~within(depths.bounds, sites.lon, sites.lat)] = OUTSIDE

        depth_m = np.maximum(depths.depth_m.flat[cell], SHORE_DEPTH_M)
        gain = np.where(kind == ON_SHORE, (depth_m / SHORE_DEPTH_M) ** 0.25, 1)
        return Placed(kind, cell, gain)


def shore_level_m(offshore_m: Array, gain: Array) -> Array:
    """Above the land as the earthquake left it, as a tide gauge reads. Levels have the shape (time, site).

    The level at the start is no wave that has come in: the fault lifted the land and the water alike. What has not
    yet drained away of it is spared Green's law.
    """
    uplift_m = offshore_m[0]
    between_it_and_none_m = offshore_m.clip(np.minimum(uplift_m, 0), np.maximum(uplift_m, 0))
    undrained_m = np.sign(uplift_m) * np.minimum.accumulate(np.abs(between_it_and_none_m))
    return gain * (offshore_m - undrained_m) + undrained_m - uplift_m
