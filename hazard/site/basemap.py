"""The world's coasts and borders, from the shipped basemap. data/README.md describes its files."""

import json
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

import numpy as np
import shapely

from hazard._resources import DATA_DIR
from hazard.geodesy import Array, Bounds, wrap_lon

BASEMAP_DIR = DATA_DIR / "basemap"
_STEPS_PER_DEGREE = 1000


@cache
def basemap(name: str) -> Any:
    return json.loads((BASEMAP_DIR / f"{name}.json").read_text(encoding="utf-8"))


def _decode(line: list[int], lon_shift: float) -> Array:
    steps = np.reshape(line, (-1, 2))
    degrees = np.cumsum(steps, axis=0) / _STEPS_PER_DEGREE
    return degrees + np.array([lon_shift, 0])


def decode_polygon(rings: list[list[int]], lon_shift: float = 0.0) -> shapely.Polygon:
    shell, *holes = [_decode(ring, lon_shift) for ring in rings]
    return shapely.Polygon(shell, holes)


def _tiles(bounds: Bounds) -> Iterator[tuple[int, int]]:
    """The index of each coast tile in the bounds, and the degrees to add to its longitudes."""
    west, south, east, north = bounds
    for index, tile in enumerate(basemap("coast")):
        tile_west, tile_south, tile_east, tile_north = tile["box"]
        if tile_south >= north or tile_north <= south:
            continue
        for lon_shift in (-360, 0, 360):
            if tile_west + lon_shift < east and tile_east + lon_shift > west:
                yield index, lon_shift


@lru_cache(maxsize=64)
def _sea_tile(index: int, lon_shift: int) -> list[shapely.Polygon]:
    tile = basemap("coast")[index]
    return [decode_polygon(rings, lon_shift) for rings in tile["sea"]]


def sea(bounds: Bounds) -> list[shapely.Polygon]:
    """Polygons that cover the sea in these bounds, and some beyond."""
    found = []
    for index, lon_shift in _tiles(bounds):
        found += _sea_tile(index, lon_shift)
    return found


@lru_cache(maxsize=64)
def _sea_tile_as_geojson(index: int, lon_shift: int) -> list[Any]:
    tile = basemap("coast")[index]
    polygons = [[_decode(ring, lon_shift).tolist() for ring in rings] for rings in tile["sea"]]
    return [{"type": "Polygon", "coordinates": rings} for rings in polygons]


def sea_as_geojson(bounds: Bounds) -> list[Any]:
    """The same for rasterio, which would otherwise spend most of its time converting them."""
    found = []
    for index, lon_shift in _tiles(bounds):
        found += _sea_tile_as_geojson(index, lon_shift)
    return found


def is_sea(bounds: Bounds, lon: Array, lat: Array) -> Array:
    """For points within these bounds."""
    points = shapely.points(wrap_lon(lon, around=(bounds[0] + bounds[2]) / 2), lat)
    _, in_the_sea = shapely.STRtree(points.ravel()).query(np.array(sea(bounds), dtype=object), "intersects")
    found = np.zeros(points.shape, bool)
    found.flat[in_the_sea] = True
    return found


def coast_points(bounds: Bounds, step_degrees: float) -> Array:
    """Rows of longitude and latitude along the coast, in these bounds and some beyond."""
    found = [np.empty((0, 2))]
    for index, lon_shift in _tiles(bounds):
        rings = shapely.get_rings(np.array(_sea_tile(index, lon_shift), dtype=object))
        points = shapely.get_coordinates(shapely.segmentize(rings, step_degrees))
        corners = np.reshape(basemap("coast")[index]["box"], (2, 1, 2)) + np.array([lon_shift, 0])
        is_on_tiles_edge = (np.abs(points - corners) < 1e-6).any(axis=(0, 2))
        found.append(points[~is_on_tiles_edge])
    return np.concatenate(found)


def borders(bounds: Bounds) -> list[Array]:
    """Prefectural and national borders in and near these bounds, as lines."""
    found = []
    for index, lon_shift in _tiles(bounds):
        tile = basemap("coast")[index]
        found += [_decode(line, lon_shift) for line in tile["borders"]]
    return found
