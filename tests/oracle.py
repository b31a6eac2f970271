"""The hazard sum written out plainly from the thesis's equations, sharing no arithmetic with the library."""

import numpy as np
from scipy.stats import norm


def xyz(lon, lat, depth_km=0.0):
    lon, lat, r = np.radians(lon), np.radians(lat), 6371.0 - depth_km
    return np.array([r * np.cos(lat) * np.cos(lon), r * np.cos(lat) * np.sin(lon), r * np.sin(lat)]).T


def log_median(measure, m, x, depth):
    if measure == "pgv":
        return 0.58 * m + 0.0038 * depth - 1.31 - np.log10(x + 0.0028 * 10 ** (0.5 * m)) - 0.002 * x
    return 0.50 * m + 0.0043 * depth + 0.62 - np.log10(x + 0.0055 * 10 ** (0.5 * m)) - 0.003 * x


def direct_sum(cells, lon, lat, bedrock_level, magnitudes, aftershocks, measure="pgv"):
    """Σ magnitudes Σ cells n(m) · weight · P(Y > level) at one site."""
    r = np.linalg.norm(xyz(cells.lon, cells.lat, cells.depth_km) - xyz(lon, lat), axis=1)
    total = 0.0
    for m, n in zip(magnitudes, aftershocks, strict=True):
        x = np.maximum(r - 10 ** (0.5 * m - 1.85) / 2, 3)
        total += n * cells.weight @ norm.sf(np.log10(bedrock_level), log_median(measure, m, x, cells.depth_km), 0.23)
    return total
