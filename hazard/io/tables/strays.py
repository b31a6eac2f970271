"""Rows of a list that lie far from the rest, as a slip in typing a position puts them."""

import numpy as np

from hazard.geodesy import KM_PER_DEGREE, Array, distance_km, mean_position, wrap_lon
from hazard.io.opening import OpenFile
from hazard.io.tables.screening import Screening
from hazard.messages import Message

_FEWEST_ROWS = 3
_ROWS_TO_JUDGE_BY = 10_000
_ROWS_NAMED = 5
_NEVER_FAR_KM = 1000
_BEYOND_A_COUNTRY_KM = 3000


def _middle(lon: Array, lat: Array) -> tuple[float, float]:
    """The median position, which a few strays do not move."""
    mean_lon, _ = mean_position(lon, lat)
    middle_lon = np.median(wrap_lon(lon, around=mean_lon))
    return float(middle_lon), float(np.median(lat))


def _far_km(distances_km: Array) -> float:
    """Ten times the reach of nine rows in ten. Where more are astray, it is enough to be beyond the country."""
    reach_km = np.quantile(distances_km, 0.9, method="lower")
    surely_far_km = max(_BEYOND_A_COUNTRY_KM, 5 * np.median(distances_km))
    return float(np.clip(10 * reach_km, _NEVER_FAR_KM, surely_far_km))


def note_strays(opened: OpenFile, screening: Screening, lon: Array, lat: Array) -> None:
    """They are kept, since a list may well have a remote island in it."""
    usable = np.flatnonzero(screening.usable)
    if len(usable) < _FEWEST_ROWS:
        return
    sample = usable[:: len(usable) // _ROWS_TO_JUDGE_BY + 1]
    middle_lon, middle_lat = _middle(lon[sample], lat[sample])
    far_km = _far_km(distance_km(middle_lon, middle_lat, lon[sample], lat[sample]))

    # The way along a meridian and a parallel is never the shorter, and is quickly found for millions of rows.
    at_most_km = KM_PER_DEGREE * (np.abs(lon - middle_lon) + np.abs(lat - middle_lat))
    doubtful = np.flatnonzero(screening.usable & (at_most_km > far_km))
    distances_km = distance_km(middle_lon, middle_lat, lon[doubtful], lat[doubtful])
    is_far = distances_km > far_km
    strays = doubtful[is_far]

    for index, km in zip(strays[:_ROWS_NAMED].tolist(), distances_km[is_far], strict=False):
        opened.note(
            Message(
                "{place} is {km:,.0f} km from the rest, at longitude {lon:g}, latitude {lat:g}. Check its position.",
                place=screening.table.named_place(index),
                km=round(km, -1),
                lon=lon[index],
                lat=lat[index],
            )
        )
    if len(strays) > _ROWS_NAMED:
        opened.note(Message("In all, {n:,} rows are far from the rest.", n=len(strays)))
