"""Positions on a spherical Earth, in degrees and kilometres."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
EARTH_RADIUS_KM = 6371.0
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180


def wrap_lon(lon: ArrayLike, around: float = 0.0) -> Array:
    """Longitudes moved by whole turns to within 180° of `around`."""
    lon = np.asarray(lon, dtype=float)
    turns = np.round((lon - around) / 360)
    return lon - 360 * turns if turns.any() else lon


def cartesian_km(lon: ArrayLike, lat: ArrayLike, depth_km: ArrayLike = 0.0) -> Array:
    """Earth-centred coordinates, shape (..., 3)."""
    lam, phi = np.radians(lon), np.radians(lat)
    radius = EARTH_RADIUS_KM - np.asarray(depth_km, dtype=float)
    across = radius * np.cos(phi)
    return np.stack(np.broadcast_arrays(across * np.cos(lam), across * np.sin(lam), radius * np.sin(phi)), -1)


def mean_position(lon: ArrayLike, lat: ArrayLike) -> tuple[float, float]:
    """The centre of some points, right across the 180th meridian too."""
    x, y, z = cartesian_km(lon, lat).reshape(-1, 3).mean(axis=0)
    return float(np.degrees(np.arctan2(y, x))), float(np.degrees(np.arctan2(z, np.hypot(x, y))))


def to_local_km(lon0: ArrayLike, lat0: ArrayLike, lon: ArrayLike, lat: ArrayLike) -> tuple[Array, Array]:
    """East and north of (lon0, lat0), in the azimuthal equidistant projection about it."""
    phi0, phi, dlam = np.radians(lat0), np.radians(lat), np.radians(np.subtract(lon, lon0))
    east = np.cos(phi) * np.sin(dlam)
    north = np.cos(phi0) * np.sin(phi) - np.sin(phi0) * np.cos(phi) * np.cos(dlam)
    up = np.sin(phi0) * np.sin(phi) + np.cos(phi0) * np.cos(phi) * np.cos(dlam)
    distance_km = EARTH_RADIUS_KM * np.arctan2(np.hypot(east, north), up)
    azimuth = np.arctan2(east, north)
    return distance_km * np.sin(azimuth), distance_km * np.cos(azimuth)


def from_local_km(lon0: ArrayLike, lat0: ArrayLike, east_km: ArrayLike, north_km: ArrayLike) -> tuple[Array, Array]:
    """The inverse of `to_local_km`. Longitudes run on past ±180°, so that outlines stay whole."""
    phi0 = np.radians(lat0)
    angle, azimuth = np.hypot(east_km, north_km) / EARTH_RADIUS_KM, np.arctan2(east_km, north_km)
    north, east = np.sin(angle) * np.cos(azimuth), np.sin(angle) * np.sin(azimuth)
    z = np.sin(phi0) * np.cos(angle) + np.cos(phi0) * north
    x = np.cos(phi0) * np.cos(angle) - np.sin(phi0) * north
    return np.add(lon0, np.degrees(np.arctan2(east, x))), np.degrees(np.arctan2(z, np.hypot(x, east)))


def distance_km(lon0: ArrayLike, lat0: ArrayLike, lon: ArrayLike, lat: ArrayLike) -> Array:
    """Great-circle distance."""
    return np.hypot(*to_local_km(lon0, lat0, lon, lat))
