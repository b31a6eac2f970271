"""A fault from a centroid moment tensor."""

import math

from hazard.source.editing import through_point
from hazard.source.plane import Plane
from hazard.source.scaling import length_for_magnitude_km, width_for_magnitude_km


def plane_round_centroid(
    centroid: tuple[float, float, float], strike: float, dip: float, magnitude: float, setting: str
) -> Plane:
    """Of the size that the scaling laws give, and lowered if it would stand out of the ground."""
    lon, lat, depth_km = centroid
    length_km = length_for_magnitude_km(magnitude, setting)
    width_km = width_for_magnitude_km(magnitude, setting)
    half_height_km = width_km * math.sin(math.radians(dip)) / 2
    top_km = max(depth_km - half_height_km, 0.0)
    at_centroid = Plane(lon, lat, top_km, strike, dip, length_km, width_km)
    return through_point(at_centroid, length_km / 2, width_km / 2, top_km)
