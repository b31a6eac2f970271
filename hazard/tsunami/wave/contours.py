"""Lines of equal arrival time."""

import numpy as np

from hazard.geodesy import Array
from hazard.tsunami.wave.propagation import Pictures

_MINUTES = (10, 20, 30, 45, 60, 90, 120, 180)
_LEAST_POINTS = 25
_SMOOTHING_CELLS = 5


def arrival_lines(pictures: Pictures) -> dict[int, list[Array]]:
    """By minutes, lines of longitude and latitude. Short ones are ripples in the shadow of the main wave."""
    from contourpy import contour_generator  # slow to import
    from scipy.ndimage import distance_transform_edt, median_filter

    is_unknown = np.isnan(pictures.arrival_s) | (pictures.depths.depth_m <= 0)
    if is_unknown.all() or min(is_unknown.shape) < 2:
        return {}
    nearest_known = distance_transform_edt(is_unknown, return_distances=False, return_indices=True)
    smooth_min = median_filter(pictures.arrival_s[tuple(nearest_known)] / 60, _SMOOTHING_CELLS)
    contours = contour_generator(pictures.depths.lon, pictures.depths.lat, np.ma.array(smooth_min, mask=is_unknown))
    found = {}
    for minutes in _MINUTES:
        # Arrivals are in half minutes, and a line through equal values would be ragged.
        lines = [np.asarray(line) for line in contours.lines(minutes + 0.25) if len(line) >= _LEAST_POINTS]
        if lines:
            found[minutes] = lines
    return found
