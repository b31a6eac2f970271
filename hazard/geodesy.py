"""Positions on a spherical Earth, in degrees and kilometres."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Bounds = tuple[float, float, float, float]
"""West, south, east, north in degrees. East exceeds west, past 180° if need be."""
EARTH_RADIUS_KM = 6371.0
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180


def wrap_lon(lon: ArrayLike, around: float = 0.0) -> Array:
    """Longitudes moved by whole turns to within 180° of `around`."""
    lon = np.asarray(lon, dtype=float)
    turns = np.round((lon - around) / 360)
    return lon - 360 * turns if turns.any() else lon


def cartesian_km(lon: ArrayLike, lat: ArrayLike, depth_km: ArrayLike = 0.0) -> Array:
    """Earth-centred coordinates, shape (..., 3)."""
    lon_rad = np.radians(lon)
    lat_rad = np.radians(lat)
    radius_km = EARTH_RADIUS_KM - np.asarray(depth_km, dtype=float)
    from_axis_km = radius_km * np.cos(lat_rad)
    x = from_axis_km * np.cos(lon_rad)
    y = from_axis_km * np.sin(lon_rad)
    z = radius_km * np.sin(lat_rad)
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1)


def mean_position(lon: ArrayLike, lat: ArrayLike) -> tuple[float, float]:
    """The centre of some points, right across the 180th meridian too."""
    x, y, z = cartesian_km(lon, lat).reshape(-1, 3).mean(axis=0)
    mean_lon = np.degrees(np.arctan2(y, x))
    mean_lat = np.degrees(np.arctan2(z, np.hypot(x, y)))
    return float(mean_lon), float(mean_lat)


def _sine_and_cosine(degrees: ArrayLike) -> tuple[Array, Array]:
    radians = np.radians(degrees)
    return np.sin(radians), np.cos(radians)


def to_local_km(lon0: ArrayLike, lat0: ArrayLike, lon: ArrayLike, lat: ArrayLike) -> tuple[Array, Array]:
    """East and north of (lon0, lat0), in the azimuthal equidistant projection about it."""
    sin_lat0, cos_lat0 = _sine_and_cosine(lat0)
    sin_lat, cos_lat = _sine_and_cosine(lat)
    sin_lon_gap, cos_lon_gap = _sine_and_cosine(np.subtract(lon, lon0))

    # The point as a unit vector, in the directions that are east, north and up at the origin.
    outwards = cos_lat * cos_lon_gap
    east = cos_lat * sin_lon_gap
    north = cos_lat0 * sin_lat - sin_lat0 * outwards
    up = sin_lat0 * sin_lat + cos_lat0 * outwards

    level = np.maximum(np.sqrt(east**2 + north**2), 1e-150)
    arc_km = EARTH_RADIUS_KM * np.arctan2(level, up)
    return arc_km * east / level, arc_km * north / level


def from_local_km(lon0: ArrayLike, lat0: ArrayLike, east_km: ArrayLike, north_km: ArrayLike) -> tuple[Array, Array]:
    """The inverse of `to_local_km`. Longitudes run on past ±180°, so that outlines stay whole."""
    lat0_rad = np.radians(lat0)
    arc_rad = np.hypot(east_km, north_km) / EARTH_RADIUS_KM
    azimuth_rad = np.arctan2(east_km, north_km)
    east = np.sin(arc_rad) * np.sin(azimuth_rad)
    north = np.sin(arc_rad) * np.cos(azimuth_rad)
    up = np.cos(arc_rad)

    polewards = np.sin(lat0_rad) * up + np.cos(lat0_rad) * north
    outwards = np.cos(lat0_rad) * up - np.sin(lat0_rad) * north
    lon = np.add(lon0, np.degrees(np.arctan2(east, outwards)))
    lat = np.degrees(np.arctan2(polewards, np.hypot(outwards, east)))
    return lon, lat


def distance_km(lon0: ArrayLike, lat0: ArrayLike, lon: ArrayLike, lat: ArrayLike) -> Array:
    """Great-circle distance."""
    return np.hypot(*to_local_km(lon0, lat0, lon, lat))


def azimuth(lon0: ArrayLike, lat0: ArrayLike, lon: ArrayLike, lat: ArrayLike) -> Array:
    """The direction in which to set out, in degrees clockwise from north, −180 to 180."""
    return np.degrees(np.arctan2(*to_local_km(lon0, lat0, lon, lat)))


def lon_squeeze(lat: float) -> float:
    """A degree of longitude over a degree of latitude, held off 0 near the poles."""
    return max(float(np.cos(np.radians(lat))), 0.1)


def padded(bounds: Bounds, km: float) -> Bounds:
    """Wider on every side. Maps stop at 85°, as Mercator's does."""
    west, south, east, north = bounds
    lat_pad = km / KM_PER_DEGREE
    lon_pad = lat_pad / lon_squeeze((south + north) / 2)
    south = float(np.clip(south - lat_pad, -85, 84))
    north = float(np.clip(north + lat_pad, -84, 85))
    return west - lon_pad, south, east + lon_pad, north


def enclosing(bounds: Bounds, other: Bounds) -> Bounds:
    """The least bounds that hold both, by the short way round."""
    west, south, east, north = bounds
    other_west = float(wrap_lon(other[0], around=west))
    other_east = other_west + other[2] - other[0]
    return min(west, other_west), min(south, other[1]), max(east, other_east), max(north, other[3])


def within(bounds: Bounds, lon: Array, lat: Array) -> Array:
    west, south, east, north = bounds
    lon = wrap_lon(lon, around=(west + east) / 2)
    return (lon >= west) & (lon <= east) & (lat >= south) & (lat <= north)
