"""The world's coasts and borders, from the shipped basemap. data/README.md describes its files."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from hazard._resources import DATA_DIR
from hazard.cache import kept
from hazard.geodesy import Array, Bounds, distance_km, wrap_lon

BASEMAP_DIR = DATA_DIR / "basemap"
_STEPS_PER_DEGREE = 1000


@kept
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


@kept
def _sea_tile(index: int, lon_shift: int) -> list[shapely.Polygon]:
    tile = basemap("coast")[index]
    return [decode_polygon(rings, lon_shift) for rings in tile["sea"]]


def sea(bounds: Bounds) -> list[shapely.Polygon]:
    """Polygons that cover the sea in these bounds, and some beyond."""
    found = []
    for index, lon_shift in _tiles(bounds):
        found += _sea_tile(index, lon_shift)
    return found


@kept
def _sea_edges(index: int, lon_shift: int) -> Array:
    """A column for each side of a tile's sea polygons: its northern end's longitude and latitude, and the other's."""
    found = [np.empty((0, 4))]
    for polygon in basemap("coast")[index]["sea"]:
        for number, ring in enumerate(polygon):
            points = _decode(ring, lon_shift)
            sides = np.hstack([points, np.roll(points, -1, axis=0)])
            is_island = number > 0  # whose level sides GDAL does not paint
            found.append(sides[sides[:, 1] != sides[:, 3]] if is_island else sides)
    edges = np.vstack(found).T
    runs_north = edges[1] < edges[3]
    return np.where(runs_north, edges[[2, 3, 0, 1]], edges)


def sea_cells(bounds: Bounds, lon_step: float, lat_step: float) -> Array:
    """Whether the centre of each cell of a lattice, north row first, is at sea.

    Going east along a row, each side of a sea polygon that is crossed turns land to sea or sea to land. GDAL gives the
    same, but takes ten times as long. The arithmetic is in its order, which decides a centre that is right on a coast.
    """
    west, south, east, north = bounds
    rows, columns = round((north - south) / lat_step), round((east - west) / lon_step)
    edges = np.hstack([np.empty((4, 0)), *(_sea_edges(*tile) for tile in _tiles(bounds))])
    # In cells from the north-west corner, for the northern and the southern end of each side
    across = edges[0::2] * (1 / lon_step) - west / lon_step
    down = north / lat_step - edges[1::2] * (1 / lat_step)
    first_row, end_row = np.ceil(down - 0.5).clip(0, rows).astype(int)

    # One entry for each row that each side crosses
    row_count = end_row - first_row
    side = np.repeat(np.arange(len(row_count)), row_count)
    first_entry = np.cumsum(row_count) - row_count
    row = first_row[side] + np.arange(len(side)) - first_entry[side]
    (left, right), (top, bottom) = across[:, side], down[:, side]
    crossing = (row + 0.5 - top) * (right - left) / (bottom - top) + left
    next_column = np.floor(crossing + 0.5).clip(0, columns).astype(int)

    turns = np.zeros((rows, columns + 1), bool)
    np.logical_xor.at(turns, (row, next_column), True)
    at_sea = np.logical_xor.accumulate(turns[:, :-1], axis=1)

    runs_along_a_row = (down == first_row + 0.5).all(axis=0) & (first_row < rows)
    for side_index in np.flatnonzero(runs_along_a_row):
        start, end = np.floor(np.sort(across[:, side_index]) + 0.5).clip(0, columns).astype(int)
        at_sea[first_row[side_index], start:end] = True
    return at_sea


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


def nearest_city(lon: float, lat: float) -> tuple[float, float] | None:
    """The longitude and latitude of the nearest with 100,000 people or more, if one is within 400 km."""
    cities = [(city_lon, city_lat) for _, _, city_lon, city_lat, people in basemap("cities") if people >= 100_000]
    away_km = distance_km(lon, lat, *np.transpose(cities))
    return cities[away_km.argmin()] if away_km.min() < 400 else None
