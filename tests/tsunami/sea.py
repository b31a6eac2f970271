"""Made-up seas, where the answer is known."""

from itertools import islice

import numpy as np

from hazard.site.depths import Depths
from hazard.tsunami.wave.solver import levels_m

KM_PER_DEGREE = 6371 * np.pi / 180
G = 9.81


def sea(depth_m, step=0.05, west=160.0, south=0.0):
    return Depths(west, south, step, step, np.asarray(depth_m, np.float32))


def from_km(depths, lon, lat):
    """Great-circle distances of the cells from a point."""
    lons, lats = np.radians(np.meshgrid(depths.lon - lon, depths.lat))
    lat = np.radians(lat)
    haversine = np.sin((lats - lat) / 2) ** 2 + np.cos(lat) * np.cos(lats) * np.sin(lons / 2) ** 2
    return 2 * 6371 * np.arcsin(np.sqrt(haversine))


def hump_m(depths, lon, lat, radius_km):
    return np.exp(-((from_km(depths, lon, lat) / radius_km) ** 2))


def history_m(depths, start_m, interval_s, count):
    """With the shape (time, row, column)."""
    return np.array([level_m.copy() for level_m in islice(levels_m(depths, start_m, interval_s), count + 1)])
