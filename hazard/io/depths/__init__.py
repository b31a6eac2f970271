"""Sea depths, from a grid of any kind that is recognised by its content."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from hazard.geodesy import Array, wrap_lon
from hazard.io.contained import parse_crs, reproject
from hazard.io.coordinates import to_degrees
from hazard.io.depths import ascii_grid, netcdf, xyz
from hazard.io.depths.plausibility import check_values
from hazard.io.depths.raster import UNEVEN_SHARE_OF_CELL, Raster, from_geotiff
from hazard.io.geotiff import is_tiff
from hazard.io.loaded import Loaded
from hazard.io.opening import File, OpenFile, reading
from hazard.messages import InputError, Message
from hazard.site.basemap import is_sea
from hazard.site.depths import Depths

MAX_DEPTHS_MB = 200
_DEEPEST_M = 12_000
_GLANCE_CELLS = 60
_MOST_DISAGREEMENT = 0.25
_BESIDE_DEPTHS = re.compile(r"(?<![a-z])([ts]id|hillshade|shaded|colou?r)(?![a-z])|_relief")
_GRID_SUFFIXES = (".nc", ".grd", ".tif", ".tiff", ".asc")


def _grids_of_depths(names: list[str]) -> list[str]:
    """GEBCO's zip may hold source codes and pictures too, and one grid in several formats."""
    grids = [name for name in names if not _BESIDE_DEPTHS.search(PurePosixPath(name).name.lower())]
    stems = {name.rpartition(".")[0] or name for name in grids}
    if len(stems) == 1:
        return [min(grids, key=lambda name: not name.lower().endswith(_GRID_SUFFIXES))]
    return grids or names


def _raster(opened: OpenFile, axis_order: str | None, crs: str | None) -> Raster:
    if is_tiff(opened.data):
        raster = from_geotiff(opened.data)
        return replace(raster, crs=crs or raster.crs)
    if netcdf.is_netcdf(opened.data):
        return replace(netcdf.read(opened.data), crs=crs)
    if not opened.is_workbook and ascii_grid.is_ascii_grid(opened.head()):
        return replace(ascii_grid.read(opened), crs=crs)
    return xyz.read(opened, axis_order, crs)


def _step(centres: Array) -> float:
    uneven = InputError("The grid's rows and columns must be evenly spaced.")
    if not np.abs(centres).max() < 1e9:
        raise uneven
    step = (centres[-1] - centres[0]) / (len(centres) - 1)
    off_even = np.abs(centres - centres[0] - step * np.arange(len(centres))).max()
    if off_even >= UNEVEN_SHARE_OF_CELL * abs(step):
        raise uneven
    return float(step)


def _as_it_is(raster: Raster) -> Depths:
    """Turned to run east and north. Its positions are still in the file's own system."""
    x_step, y_step = _step(raster.x), _step(raster.y)
    values = raster.values[:: int(np.sign(y_step)), :: int(np.sign(x_step))]
    return Depths(float(raster.x.min()), float(raster.y.min()), abs(x_step), abs(y_step), values)


def _unprojected(projected: Depths, crs: str) -> Depths:
    """On a lattice of degrees with as many cells, each taking the value nearest it."""
    rows, columns = projected.depth_m.shape
    x, y = np.meshgrid(*(np.linspace(axis[0], axis[-1], 9) for axis in (projected.lon, projected.lat)))
    lon, lat = to_degrees(x.ravel(), y.ravel(), crs)
    if not (np.isfinite([lon, lat]).all() and np.ptp(lon) > 0 and np.ptp(lat) > 0):
        raise InputError("The grid does not lie on the globe. Check its coordinate system.")
    lon = wrap_lon(lon, around=lon[0])
    lon_axis, lat_axis = np.linspace(lon.min(), lon.max(), columns), np.linspace(lat.min(), lat.max(), rows)
    x, y = reproject(*np.meshgrid(wrap_lon(lon_axis), lat_axis), 4326, crs)
    row = np.rint((y - projected.south) / projected.lat_step)
    column = np.rint((x - projected.west) / projected.lon_step)
    is_inside = (row >= 0) & (row < rows) & (column >= 0) & (column < columns)
    values = np.full((rows, columns), np.nan, np.float32)
    values[is_inside] = projected.depth_m[row[is_inside].astype(int), column[is_inside].astype(int)]
    return _as_it_is(Raster(lon_axis, lat_axis, values))


def _in_degrees(raster: Raster) -> Depths:
    grid = _as_it_is(raster)
    if raster.crs is None:
        to_degrees(raster.x, np.resize(raster.y, len(raster.x)), None)  # asks for the system if they are not degrees
    elif not parse_crs(raster.crs).is_geographic:
        grid = _unprojected(grid, raster.crs)
    if np.abs(grid.lat).max() > 90.01 or np.abs(grid.lon).max() > 540 or np.ptp(grid.lon) > 360.01:
        raise InputError("The grid does not lie on the globe. Check its coordinate system.")
    return grid


def _positive_at_sea(opened: OpenFile, grid: Depths) -> Depths:
    """Some files count down from sea level, and most up. The map's own sea tells which."""
    values = np.where(np.abs(grid.depth_m) <= _DEEPEST_M, grid.depth_m, np.nan)
    rows, columns = (np.linspace(0, count - 1, _GLANCE_CELLS).astype(int) for count in values.shape)
    lon, lat = np.meshgrid(grid.lon[columns], grid.lat[rows])
    is_at_sea = is_sea(grid.bounds, lon, lat)
    at_sea = values[np.ix_(rows, columns)][is_at_sea]
    share_below, share_above = (np.count_nonzero(side) / max(len(at_sea), 1) for side in (at_sea < 0, at_sea > 0))
    if max(share_below, share_above) == 0:
        raise InputError("The grid has no depths where the map has sea. Check its position.")
    check_values(opened, lon[is_at_sea], lat[is_at_sea], at_sea)
    if share_above > share_below:
        opened.note(Message("The values are positive at sea, so they were taken as depths, not heights."))
    else:
        values = -values
    missing = 1 - max(share_below, share_above)
    if missing > _MOST_DISAGREEMENT:
        opened.note(Message("{share:.0%} of the map's sea has no depth here, and is taken as land.", share=missing))
    depth_m = np.nan_to_num(values).astype(np.float32, copy=False)
    return Depths(grid.west, grid.south, grid.lon_step, grid.lat_step, depth_m)


def read_depths(file: File, *, crs: str | None = None, axis_order: str | None = None) -> Loaded[Depths]:
    """Read sea depths for `hazard.tsunami.simulate_wave`, from a GeoTIFF, NetCDF, an ASCII grid or an XYZ table.

    Parameters
    ----------
    file : path, or (name, bytes)
        In metres, whether counted up or down from sea level. A cell with no data is land.
    crs : str, optional
        The coordinate system, as in ``"EPSG:6677"``, if the file does not name one and is not in degrees.
    axis_order : {"as-given", "swapped"}, optional
        Of an XYZ table's two coordinates, where that is in doubt.

    Returns
    -------
    Loaded
        The depths as ``value``, and ``notes`` on what was assumed.

    Examples
    --------
    >>> from hazard.io import read_depths
    >>> text = b"ncols 2\\nnrows 2\\nxllcorner 143\\nyllcorner 38\\ncellsize 0.5\\n-1500 -3000\\n-1600 -3200"
    >>> print(read_depths(("sea.asc", text)).value.summary)
    Depths every 56 km, at longitudes 143.0 to 144.0, latitudes 38.0 to 39.0.
    """
    with reading(file, MAX_DEPTHS_MB) as packed:
        opened = packed.unzipped(_grids_of_depths)
        raster = _raster(opened, axis_order, crs)
        depths = _positive_at_sea(opened, _in_degrees(raster))
        return Loaded(depths, tuple(opened.notes))
