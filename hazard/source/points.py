"""Where earthquakes occur, as weighted points."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hazard.geodesy import Array, cartesian_km
from hazard.messages import InputError, Message, located, require_range
from hazard.source.plane import MAX_DEPTH_KM

_RANGES = {
    "lon": (Message("Longitude"), -360.0, 360.0, "°"),
    "lat": (Message("Latitude"), -90.0, 90.0, "°"),
    "depth_km": (Message("Depth"), 0.0, MAX_DEPTH_KM, "km"),
    "weight": (Message("A weight"), 0.0, 1e100, ""),
}


@dataclass(frozen=True, eq=False)
class Cells:
    """Points in the Earth, as arrays of one length, unchecked."""

    lon: Array
    lat: Array
    depth_km: Array
    weight: Array

    def take(self, index: Array) -> "Cells":
        """Some of the points, with their weights as they are."""
        return Cells(self.lon[index], self.lat[index], self.depth_km[index], self.weight[index])


def joined_cells(cell_sets: Sequence[Cells]) -> Cells:
    """End to end."""
    columns = [np.concatenate([getattr(cells, name) for cells in cell_sets]) for name in _RANGES]
    return Cells(*columns)


def centre_distance_km(cells: Cells, lon: float, lat: float) -> Array:
    """The straight line from a place on the surface to each cell."""
    line_km = cartesian_km(cells.lon, cells.lat, cells.depth_km) - cartesian_km(lon, lat)
    return np.linalg.norm(line_km, axis=-1)


@dataclass(frozen=True, eq=False)
class AftershockPoints(Cells):
    """Where aftershocks occur, in place of the even zone round the fault. Pass it as ``zone``.

    Each aftershock is centred on one of the points. How many there are stays with the occurrence model.

    Parameters
    ----------
    lon, lat : array_like
        In degrees.
    depth_km : array_like
        Positive downwards. One value serves for all.
    weight : array_like, optional
        Each point's share of the aftershocks, in any unit: they are scaled to add up to 1. Equal by default.

    Examples
    --------
    >>> from hazard import AftershockPoints
    >>> AftershockPoints(lon=[140.7, 141.5], lat=[37.0, 38.0], depth_km=10, weight=[3, 1]).weight
    array([0.75, 0.25])
    """

    weight: Any = 1.0

    def __post_init__(self) -> None:
        count = np.size(self.lon)
        for name in _RANGES:
            object.__setattr__(self, name, _checked_column(name, getattr(self, name), count))
        total = self.weight.sum()
        if total == 0:
            raise InputError("No point has any weight. Give at least one point a weight above 0.")
        object.__setattr__(self, "weight", self.weight / total)


def _checked_column(name: str, given: Any, count: int) -> Array:
    what, low, high, unit = _RANGES[name]
    try:
        values = np.asarray(given, dtype=float).ravel()
    except (TypeError, ValueError):
        raise InputError("{what} must be numbers.", what=what) from None
    may_be_one = name in ("depth_km", "weight")
    if len(values) != count and not (may_be_one and len(values) == 1):
        raise InputError("The points' columns differ in length. Give one value for each of the {n} points.", n=count)
    is_bad = ~((values >= low) & (values <= high))  # so that NaN is bad too
    if is_bad.any():
        first = int(is_bad.argmax())
        with located(Message("Point {n}", n=first + 1)):
            require_range(what, values[first], low, high, unit)
    return np.broadcast_to(values, count).copy()


def checked_points(given: Any) -> AftershockPoints:
    """From anything that has `lon`, `lat`, `depth_km` and perhaps `weight`, such as a catalogue's DataFrame."""
    if isinstance(given, AftershockPoints):
        return given
    if not all(hasattr(given, name) for name in ("lon", "lat", "depth_km")):
        raise InputError("The zone must have lon, lat and depth_km. Make one with AftershockPoints.")
    return AftershockPoints(given.lon, given.lat, given.depth_km, getattr(given, "weight", 1.0))
