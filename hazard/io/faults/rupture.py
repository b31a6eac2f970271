"""What passes between the fault readers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hazard.geodesy import Array
from hazard.io.faults.fitting import CLOSE_ENOUGH_KM, distinct
from hazard.io.opening import OpenFile
from hazard.messages import Message, require_range
from hazard.source.flat_fault import FlatFault
from hazard.source.plane import MAX_DEPTH_KM, Plane, check_planes
from hazard.source.slip import Slip

_FAR_KM = 500.0


@dataclass(frozen=True)
class Hints:
    """What the user has said about a file; see `read_scenario`."""

    top_km: float | None
    dip: float | None
    width_km: float | None
    dip_towards: float | None
    fault_code: str | None
    axis_order: str | None
    crs: str | None
    position: str | None


@dataclass(frozen=True)
class Rupture:
    """What a file says, which may be less than a scenario needs."""

    planes: list[Plane]
    magnitude: float | None = None
    hypocentre_depth_km: float | None = None
    epicentre: tuple[float, float] | None = None
    name: str = ""
    slip: Slip | None = None
    source: str = ""


def note_miss(opened: OpenFile, planes: Sequence[Plane], points: Array) -> None:
    """Say by how much the planes miss the file's own points (lon, lat, depth in km), if that matters."""
    check_planes(planes)
    miss_km = FlatFault(planes).distance_km(*distinct(points).T).max(initial=0)
    if miss_km > CLOSE_ENOUGH_KM:
        opened.note(Message("The planes miss the file's points by up to {km:.1f} km.", km=miss_km))


def whole_magnitude(opened: OpenFile, of_parts: Iterable[float]) -> float | None:
    """The earthquake's magnitude from its parts', which are NaN where not given.

    One value throughout is the earthquake's own. Different values are the parts', whose moments add.
    """
    given = [require_range(Message("Magnitude"), value, -10, 100) for value in of_parts if not np.isnan(value)]
    if not given:
        return None
    if len(set(given)) == 1:
        if len(given) > 1:
            opened.note(Message("Every part has M{magnitude:g}, which was taken as the whole's.", magnitude=given[0]))
        return given[0]
    moment = sum(10 ** (1.5 * magnitude) for magnitude in given)
    magnitude = round(float(np.log10(moment)) / 1.5, 2)
    opened.note(Message("The moments of {n:,} parts add up to M{magnitude:g}.", n=len(given), magnitude=magnitude))
    return magnitude


def _epicentre(opened: OpenFile, planes: list[Plane], lon: float, lat: float) -> tuple[float, float]:
    """As given, or swapped if only that puts it near the planes."""
    check_planes(planes)
    as_given_km, swapped_km = FlatFault(planes).distance_km([lon, lat], [lat, lon])
    if as_given_km > _FAR_KM and abs(planes[0].lon) <= 90:
        opened.note(Message("The epicentre is far from the planes. Check that longitude and latitude are not swapped."))
    if abs(lat) > 90 or (swapped_km < _FAR_KM < as_given_km and abs(lon) <= 90):
        return lat, lon
    return lon, lat


def with_origin(opened: OpenFile, rupture: Rupture, lon: Any, lat: Any, depth: Any, magnitude: Any) -> Rupture:
    """A rupture with whichever of its file's hypocentre and magnitude are given."""
    if magnitude is not None:
        rupture = replace(rupture, magnitude=require_range(Message("Magnitude"), magnitude, -10, 100))
    if depth is not None:
        depth = abs(require_range(Message("Hypocentre depth"), depth, -1e6, 1e6))
        depth_km = depth / 1000 if depth > MAX_DEPTH_KM else depth
        rupture = replace(rupture, hypocentre_depth_km=round(depth_km, 2))
    if lon is not None and lat is not None:
        lon = require_range(Message("The epicentre"), lon, -360, 360)
        lat = require_range(Message("The epicentre"), lat, -360, 360)
        rupture = replace(rupture, epicentre=_epicentre(opened, rupture.planes, lon, lat))
    return rupture
