"""Regular grids of sites on land."""

from dataclasses import dataclass

import numpy as np
import shapely

from hazard.cache import kept
from hazard.geodesy import KM_PER_DEGREE, Array, Bounds, enclosing, lon_squeeze, padded, wrap_lon
from hazard.messages import InputError, Message, require_range
from hazard.site.basemap import sea_cells
from hazard.site.ground import Ground
from hazard.site.municipalities import municipality_shapes
from hazard.site.sites import Sites
from hazard.source.builtin import as_scenario
from hazard.source.scenario import Scenario, neighbour_of
from hazard.source.zone import shared_zone

MAX_SITES = 10_000_000
_MAX_LATTICE_CELLS = 200_000_000
_FINE_SPACINGS_KM = (0.25, 0.5, 1.0)
_VIEW_STEP_DEGREES = 1 / 40
_MOST_SITES_BY_SPACING_KM = {2.5: 40_000, 3.0: 60_000, 5.0: MAX_SITES}


@dataclass(frozen=True, eq=False)
class Grid:
    """A longitude-latitude lattice, north row first, and its cells on land. `land_grid` makes one.

    Parameters
    ----------
    bounds : (float, float, float, float)
        West, south, east and north, in degrees.
    shape : (int, int)
        Rows and columns.
    index : ndarray
        The cells on land, counted row by row.
    sites : Sites
        Their centres.
    """

    bounds: Bounds
    shape: tuple[int, int]
    index: Array
    sites: Sites

    def raster(self, values: Array, fill: float = np.nan) -> Array:
        """A value for each site, laid out on the lattice."""
        cells = np.full(self.shape, fill, dtype=values.dtype)
        cells.flat[self.index] = values
        return cells


def affected_region(scenario: Scenario, second_rupture: bool = False) -> Bounds:
    """The aftershock zone and 150 km round it for M7.9, 100 km more for each unit of magnitude."""
    margin_km = np.clip(150 + 100 * (scenario.magnitude - 7.9), 100, 250)
    region = padded(shared_zone(scenario).outline.bounds, float(margin_km))
    if not second_rupture:
        return region
    return enclosing(region, affected_region(neighbour_of(scenario).scenario))


def _steps_deg(spacing_km: float, lat: float) -> tuple[float, float]:
    # At Japan's latitudes the cells are those of the national mesh (JIS X 0410): 45″ × 30″ for 1 km.
    if 30 <= abs(lat) <= 46:
        return spacing_km / 80, spacing_km / 120
    lat_step = spacing_km / KM_PER_DEGREE
    return lat_step / lon_squeeze(lat), lat_step


@dataclass(frozen=True)
class _Lattice:
    west: float
    north: float
    lon_step: float
    lat_step: float
    rows: int
    columns: int

    @property
    def bounds(self) -> Bounds:
        south = self.north - self.rows * self.lat_step
        east = self.west + self.columns * self.lon_step
        return self.west, south, east, self.north


def _lattice_over(bounds: Bounds, spacing_km: float) -> _Lattice:
    """Its lines lie on whole steps from 0°E and 0°N, so that all grids of one spacing agree."""
    west, south, east, north = bounds
    lon_step, lat_step = _steps_deg(spacing_km, (south + north) / 2)
    west = float(np.floor(west / lon_step) * lon_step)
    north = float(np.ceil(north / lat_step) * lat_step)
    rows = int(np.ceil((north - south) / lat_step))
    columns = int(np.ceil((east - west) / lon_step))
    return _Lattice(west, north, lon_step, lat_step, rows, columns)


def _is_land(lattice: _Lattice, land: list[shapely.Polygon] | None) -> Array:
    shape = (lattice.rows, lattice.columns)
    if 0 in shape:
        return np.zeros(shape, bool)
    if land is None:
        return ~sea_cells(lattice.bounds, lattice.lon_step, lattice.lat_step)

    from rasterio import Affine, features  # slow to import

    is_land = np.zeros(shape, np.uint8)
    if land:
        transform = Affine(lattice.lon_step, 0, lattice.west, 0, -lattice.lat_step, lattice.north)
        features.rasterize(land, out=is_land, transform=transform)
    return is_land


def grid_over(bounds: Bounds, spacing_km: float, land: list[shapely.Polygon] | None = None) -> Grid:
    """The cells in `bounds` whose centres are on land: the basemap's, or the polygons given."""
    spacing_km = require_range(Message("The grid spacing"), spacing_km, 0.05, 200, "km")
    too_fine = InputError(
        "A {km:g} km grid here has more than {most:,} cells. Choose a wider spacing.", km=spacing_km, most=MAX_SITES
    )
    lattice = _lattice_over(bounds, spacing_km)
    if lattice.rows * lattice.columns > _MAX_LATTICE_CELLS:
        raise too_fine
    is_land = _is_land(lattice, land)
    if np.count_nonzero(is_land) > MAX_SITES:
        raise too_fine

    row, column = np.nonzero(is_land)
    lon = wrap_lon(lattice.west + (column + 0.5) * lattice.lon_step).round(7)
    lat = (lattice.north - (row + 0.5) * lattice.lat_step).round(7)
    if len(row):  # trim the open sea
        top, left = int(row.min()), int(column.min())
        row -= top
        column -= left
        west = lattice.west + left * lattice.lon_step
        north = lattice.north - top * lattice.lat_step
        lattice = _Lattice(west, north, lattice.lon_step, lattice.lat_step, int(row.max()) + 1, int(column.max()) + 1)
    index = row * lattice.columns + column
    return Grid(lattice.bounds, (lattice.rows, lattice.columns), index, Sites(lon, lat))


def land_grid(scenario: Scenario, spacing_km: float = 2.5, *, second_rupture: bool = False) -> Grid:
    """Lay sites on land over the region that a scenario's aftershocks affect.

    Parameters
    ----------
    scenario : Scenario
    spacing_km : float, optional
        At latitudes 30–46° the cells follow Japan's national mesh, whose "1 km" is 45″ × 30″.
    second_rupture : bool, optional
        Cover the region of the scenario's `Neighbour` too.

    Returns
    -------
    Grid
        Give it to `Question.at` or `hazard_map`, and a column of the result to its ``raster``.
    """
    return grid_over(affected_region(as_scenario(scenario), second_rupture), spacing_km)


@kept
def map_grid(scenario: Scenario, second_rupture: bool) -> Grid:
    """That of the dashboard and the briefing: 2.5 km cells, or wider ones where so many would make the map slow."""
    for spacing_km, most_sites in _MOST_SITES_BY_SPACING_KM.items():
        grid = land_grid(scenario, spacing_km, second_rupture=second_rupture)
        if len(grid.sites) <= most_sites:
            break
    return grid


def japan_grid(spacing_km: float) -> Grid:
    """Sites over all of Japan's municipalities."""
    tree, _ = municipality_shapes()
    polygons = list(tree.geometries)
    return grid_over(tuple(shapely.total_bounds(polygons)), spacing_km, polygons)


def fine_spacings_km(ground: Ground | None) -> list[float]:
    """Those of the national mesh's spacings that are no finer than a ground needs, the finest first."""
    if ground is None:
        return [_FINE_SPACINGS_KM[-1]]
    # A spacing is of use if the ground is clearly finer than the next, which is twice as wide.
    useful = [spacing_km for spacing_km in _FINE_SPACINGS_KM if 1.5 * spacing_km > ground.spacing_km]
    return useful or [_FINE_SPACINGS_KM[-1]]


def visible_part(view: Bounds, region: Bounds) -> Bounds | None:
    """The part of a region that is in a view, rounded outwards so that like views give the same. None if none is."""
    west, south, east, north = view
    turned_west = float(wrap_lon(west, around=region[0]))
    corners = np.array([turned_west, south, turned_west + east - west, north]) / _VIEW_STEP_DEGREES
    west, south = np.maximum(np.floor(corners[:2]) * _VIEW_STEP_DEGREES, region[:2]).tolist()
    east, north = np.minimum(np.ceil(corners[2:]) * _VIEW_STEP_DEGREES, region[2:]).tolist()
    return (west, south, east, north) if west < east and south < north else None


def finest_spacing_km(bounds: Bounds, ground: Ground, most_cells: int) -> float | None:
    """The finest that is of use for this ground and gives no more than so many cells. None if even 1 km gives more."""
    for spacing_km in fine_spacings_km(ground):
        lattice = _lattice_over(bounds, spacing_km)
        if lattice.rows * lattice.columns <= most_cells:
            return spacing_km
    return None
