"""Putting right the coordinates that files get wrong: axis order, projection, and the unit and sign of depth."""

from typing import Any

import numpy as np

from hazard.geodesy import Array
from hazard.io.contained import parse_crs, reproject
from hazard.io.opening import OpenFile
from hazard.io.questions import Assumption, NeedsInput
from hazard.io.tables.cells import header_key
from hazard.io.tables.table import Table
from hazard.messages import InputError, Message
from hazard.source.plane import MAX_DEPTH_KM

AXIS_ORDERS = ("as-given", "swapped")
_INHABITED_LATITUDES = (-60, 67)
_HIGHEST_MOUNTAIN_KM = 9


def _is_swapped(axis_order: str | None) -> bool:
    if axis_order is not None and axis_order not in AXIS_ORDERS:
        raise InputError("The axis order is {value!r}; use as-given or swapped.", value=axis_order)
    return axis_order == "swapped"


def _most(condition: Array) -> bool:
    return bool(condition.mean() > 0.5)


def should_swap(opened: OpenFile, lon: Array, lat: Array, axis_order: str | None, labelled: bool = True) -> bool:
    """Whether what stands as longitude is latitude. Where either could be, and it is in doubt, asks.

    It is in doubt when the format does not say which is which, or the stated order gives a polar position.
    """
    if axis_order is not None or not len(lon):
        return _is_swapped(axis_order)
    if _most(np.abs(lat) > 90) and _most(np.abs(lon) <= 90):
        opened.note(Message("Longitude and latitude were the wrong way round, and have been swapped."))
        return True
    either_way = (np.abs(lon) <= 90).all() and (np.abs(lat) <= 90).all()
    south, north = _INHABITED_LATITUDES
    if either_way and (not labelled or _most((lat < south) | (lat > north))):
        raise NeedsInput(
            "Longitude and latitude could be either way round: as given, the first point is at "
            "longitude {lon:g}, latitude {lat:g}.",
            fields=("axis_order",),
            lon=lon[0],
            lat=lat[0],
        )
    return False


def _look_projected(x: Array, y: Array) -> bool:
    return bool(len(x)) and _most(np.maximum(np.abs(x), np.abs(y)) > 1000)


def to_degrees(east: Array, north: Array, crs: Any) -> tuple[Array, Array]:
    """WGS 84 longitude and latitude. With no `crs`, the coordinates must be those already."""
    if crs is None:
        if _look_projected(east, north):
            raise NeedsInput(
                "The coordinates are not degrees, and the file does not name their system.", fields=("crs",)
            )
        return east, north
    return reproject(east, north, crs, 4326)


def _x_is_north(crs: Any) -> bool:
    """Surveyors in Japan, and in some other countries, call the northward axis X."""
    axes = parse_crs(crs).to_json_dict().get("coordinate_system", {}).get("axis", [])
    return any(axis["abbreviation"].upper() == "X" and axis["direction"] == "north" for axis in axes)


def east_and_north(
    opened: OpenFile, table: Table, first: Array, second: Array, axis_order: str | None, crs: Any
) -> tuple[Array, Array, Any]:
    """The numbers in a table's `lon` and `lat` columns, which may be its X and Y, in that order; and their system."""
    called_x = header_key(table.headers["lon"]) in ("x", "x座標") and "lon" not in opened.columns
    if crs is None or not parse_crs(crs).is_projected:
        to_degrees(first, second, None)  # asks for the system unless they are degrees
        swap = should_swap(opened, first, second, axis_order, labelled=not called_x)
        lon, lat = (second, first) if swap else (first, second)
        return lon, lat, crs

    if len(first) and (np.maximum(np.abs(first), np.abs(second)) <= 180).all():
        opened.note(Message("The coordinates are degrees, so the coordinate system given was not used."))
        return east_and_north(opened, table, first, second, axis_order, None)

    first_is_north = called_x and _x_is_north(crs)
    if first_is_north and axis_order is None:
        opened.note(
            Assumption(
                "X was taken as north and Y as east, as this coordinate system defines them.", fields=("axis_order",)
            )
        )
    if _is_swapped(axis_order):
        first_is_north = not first_is_north
    east, north = (second, first) if first_is_north else (first, second)
    return east, north, crs


def table_positions(
    opened: OpenFile, table: Table, first: Array, second: Array, axis_order: str | None, crs: Any
) -> tuple[Array, Array]:
    """Longitude and latitude, from the numbers in a table's `lon` and `lat` columns."""
    east, north, crs = east_and_north(opened, table, first, second, axis_order, crs)
    return to_degrees(east, north, crs)


def depths_km(opened: OpenFile, depth: Array, most_km: float = MAX_DEPTH_KM) -> Array:
    """Depths in km, positive downwards. Beyond `most_km`, they are taken to be metres."""
    if np.abs(depth).max() > most_km:
        opened.note(Message("Depths were in metres, and have been converted to km."))
        depth = depth / 1000
    if -depth.min() > max(depth.max(), 0):
        opened.note(Message("Depths were negative downwards, and have been made positive."))
        depth = -depth
    if depth.min() < -_HIGHEST_MOUNTAIN_KM:
        raise InputError("Some depths are positive and some negative. Give them all in km, positive downwards.")
    if depth.min() < -0.05:
        opened.note(Message("Points above sea level have been put at depth 0."))
    return np.maximum(depth, 0)
