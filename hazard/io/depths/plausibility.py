"""Grids that are handed out beside sea depths, or in other units, and would pass for depths in metres."""

import numpy as np

from hazard.geodesy import Array, within
from hazard.io.opening import OpenFile
from hazard.messages import InputError, Message
from hazard.site.depths import shipped_depths

# GEBCO's type identifiers: land, then measured, estimated and unknown sources.
_SOURCE_CODES = (0, *range(10, 18), *range(40, 49), *range(70, 73))
_BRIGHTEST = 255
_OPEN_SEA_M = 1000  # where it is deeper than this, any two surveys roughly agree
_FEWEST_PLACES = 20
_USUAL_RATIOS = (0.1, 2.5)


def _ratio_to_shipped(lon: Array, lat: Array, values: Array) -> float:
    """The values over the shipped depths in the open sea; 1 if they have too little of it in common."""
    shipped = shipped_depths()
    shipped_m = shipped.depth_m[shipped.cell(lon, lat)]
    is_shared = within(shipped.bounds, lon, lat) & (shipped_m > _OPEN_SEA_M) & (np.abs(values) > 0)
    if is_shared.sum() < _FEWEST_PLACES:
        return 1.0
    return float(np.median(np.abs(values[is_shared]) / shipped_m[is_shared]))


def check_values(opened: OpenFile, lon: Array, lat: Array, values: Array) -> None:
    """Judge a grid by its values, as the file has them, at some places where the map has sea."""
    distinct = np.unique(values[np.abs(values) > 0])
    is_flat = len(distinct) == 1  # such a sea is made on purpose, for a trial
    if not is_flat and np.isin(distinct, _SOURCE_CODES).all():
        raise InputError(
            "The grid holds GEBCO's codes for the source of each cell (TID), not depths. "
            "Use the grid without tid in its name."
        )

    ratio = _ratio_to_shipped(lon, lat, values)
    least, most = _USUAL_RATIOS
    if least <= ratio <= most:
        return
    if not is_flat and np.isin(distinct, np.arange(_BRIGHTEST + 1)).all():
        raise InputError(
            "The grid has only whole numbers up to 255 where the sea is kilometres deep. "
            "They are shades or codes, not depths."
        )
    opened.note(
        Message(
            "In the open sea, the values are {ratio:.2g} times ETOPO1's. Check that they are depths in metres.",
            ratio=ratio,
        )
    )
