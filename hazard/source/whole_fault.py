"""A fault of several planes as one body: its middle, strike and length, and turning it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hazard.geodesy import EARTH_RADIUS_KM, Array, azimuth, cartesian_km, to_local_km
from hazard.source.editing import Point, rounded
from hazard.source.interface import strike_gap
from hazard.source.plane import Plane


def _strike_at_centre(plane: Plane) -> float:
    """Meridians converge, so it is not quite that at the corner."""
    lon, lat, _ = plane.point([plane.length_km / 2, plane.length_km], plane.width_km / 2)
    return float(azimuth(lon[0], lat[0], lon[1], lat[1]))


def mean_strike(planes: Sequence[Plane]) -> float:
    """Weighted by area. A plane that runs against the largest counts as running with it."""
    areas_km2 = np.array([plane.area_km2 for plane in planes])
    strikes = np.array([_strike_at_centre(plane) for plane in planes])
    is_opposed = strike_gap(strikes, strikes[areas_km2.argmax()]) > 90
    strikes_rad = np.radians(np.where(is_opposed, strikes + 180, strikes))
    return math.degrees(math.atan2(areas_km2 @ np.sin(strikes_rad), areas_km2 @ np.cos(strikes_rad))) % 360


def plane_centres(planes: Sequence[Plane]) -> Array:
    """Rows of lon, lat, depth (km)."""
    return np.array([plane.point(plane.length_km / 2, plane.width_km / 2) for plane in planes])


def _lon_lat(xyz: Array) -> Point:
    x, y, z = xyz
    return math.degrees(math.atan2(y, x)), math.degrees(math.atan2(z, math.hypot(x, y)))


def middle_of(planes: Sequence[Plane]) -> Point:
    """Of the area."""
    lon, lat, _ = plane_centres(planes).T
    return _lon_lat(np.array([plane.area_km2 for plane in planes]) @ cartesian_km(lon, lat))


def rotated(planes: Sequence[Plane], pole: Point, anticlockwise_rad: float) -> tuple[Plane, ...]:
    """Turned as one body about the vertical through `pole`."""
    from scipy.spatial.transform import Rotation  # slow to import

    rotation = Rotation.from_rotvec(cartesian_km(*pole) / EARTH_RADIUS_KM * anticlockwise_rad)
    moved = []
    for plane in planes:
        top_lon, top_lat, _ = plane.point([0, plane.length_km], 0)
        start_xyz, end_xyz = rotation.apply(cartesian_km(top_lon, top_lat))
        lon, lat = _lon_lat(start_xyz)
        strike = float(azimuth(lon, lat, *_lon_lat(end_xyz)))
        moved.append(rounded(replace(plane, lon=lon, lat=lat, strike=strike)))
    return tuple(moved)


def fault_length_km(planes: Sequence[Plane]) -> float:
    """The planes' lengths added up, those that lie side by side counting once."""
    lon, lat, _ = plane_centres(planes).T
    east_km, north_km = to_local_km(*middle_of(planes), lon, lat)
    strike_rad = math.radians(mean_strike(planes))
    centres_km = east_km * math.sin(strike_rad) + north_km * math.cos(strike_rad)
    lengths_km = np.array([plane.length_km for plane in planes])
    off_strike_rad = np.radians([plane.strike for plane in planes]) - strike_rad
    shadows_km = lengths_km * np.abs(np.cos(off_strike_rad))

    covered_km = 0.0
    reached_km = -math.inf
    for start_km, end_km in sorted(zip(centres_km - shadows_km / 2, centres_km + shadows_km / 2, strict=True)):
        covered_km += max(end_km - max(start_km, reached_km), 0)
        reached_km = max(reached_km, end_km)
    return float(lengths_km.sum() * covered_km / shadows_km.sum())
