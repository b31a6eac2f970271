"""How far, and which way, each part of a fault slips."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from hazard.messages import InputError, Message, require_range
from hazard.source.plane import Plane

THRUST_RAKE = 90.0
MAX_SUBFAULTS = 10_000
_MOST_SLIP_M = 200.0
_MOST_RIGID_FROM_KM = 20.0
_RIGIDITY_PA = {"shallow": 3.5e10, "between": 5e10, "deep": 7e10}

Rows = tuple[tuple[float, ...], ...]
"""A value for each subfault of a plane: the rows from the top down, and each row along the strike."""


class Subfault(NamedTuple):
    """A rectangle of a plane, so far along the plane's strike and down its dip."""

    plane_index: int
    along_km: float
    down_km: float
    length_km: float
    width_km: float
    slip_m: float
    rake: float


def _rows(what: Message, given: Any, low: float, high: float, unit: str) -> Rows:
    rows = tuple(tuple(require_range(what, value, low, high, unit) for value in row) for row in given)
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise InputError("A plane's slip and rake must be rows of equal length.")
    return rows


@dataclass(frozen=True)
class PlaneSlip:
    """One plane, cut evenly into subfaults. A rake is in degrees: 0 left-lateral, 90 thrust."""

    plane: Plane
    slip_m: Rows
    rake: Rows

    def __post_init__(self) -> None:
        object.__setattr__(self, "slip_m", _rows(Message("Slip"), self.slip_m, 0, _MOST_SLIP_M, "m"))
        object.__setattr__(self, "rake", _rows(Message("Rake"), self.rake, -360, 360, "°"))
        if np.shape(self.slip_m) != np.shape(self.rake):
            raise InputError("A plane's slip and rake must be rows of equal length.")

    @classmethod
    def even(cls, plane: Plane, slip_m: float, rake: float) -> "PlaneSlip":
        return cls(plane, ((slip_m,),), ((rake,),))


@dataclass(frozen=True)
class Slip:
    """That of an earthquake of `magnitude`. With no magnitude, the slips are only in proportion to each other."""

    parts: tuple[PlaneSlip, ...]
    magnitude: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "parts", tuple(self.parts))
        if self.magnitude is not None:
            object.__setattr__(self, "magnitude", require_range(Message("Magnitude"), self.magnitude, 5, 10))
        if sum(np.size(part.slip_m) for part in self.parts) > MAX_SUBFAULTS:
            raise InputError("The fault has more than {most:,} subfaults.", most=MAX_SUBFAULTS)
        if not self.potency_m3 > 0:
            raise InputError("The slip is 0 everywhere.")

    @property
    def planes(self) -> tuple[Plane, ...]:
        return tuple(part.plane for part in self.parts)

    @property
    def potency_m3(self) -> float:
        """Area times slip: the moment over the rigidity."""
        return float(sum(1e6 * part.plane.area_km2 * np.mean(part.slip_m) for part in self.parts))

    def on(self, planes: Sequence[Plane]) -> "Slip":
        """The same slip on other planes, one for each of its own."""
        parts = [replace(part, plane=plane) for part, plane in zip(self.parts, planes, strict=True)]
        return replace(self, parts=tuple(parts))

    def factor_for(self, magnitude: float) -> float:
        """What the slips are multiplied by in an earthquake of this magnitude."""
        if self.magnitude is None:
            return moment_n_m(magnitude) / (rigidity_pa(self.planes) * self.potency_m3)
        return moment_n_m(magnitude) / moment_n_m(self.magnitude)

    def subfaults(self, magnitude: float) -> Iterator[Subfault]:
        """Those that slip, in an earthquake of this magnitude."""
        factor = self.factor_for(magnitude)
        for index, part in enumerate(self.parts):
            row_count, column_count = np.shape(part.slip_m)
            length_km = part.plane.length_km / column_count
            width_km = part.plane.width_km / row_count
            for row, column in np.argwhere(part.slip_m).tolist():
                slip_m = factor * part.slip_m[row][column]
                rake = part.rake[row][column]
                yield Subfault(index, column * length_km, row * width_km, length_km, width_km, slip_m, rake)


def checked_rake(rake: Any) -> float:
    return require_range(Message("Rake"), rake, -360, 360, "°")


def uniform_slip(planes: Sequence[Plane], rake: float = THRUST_RAKE) -> Slip:
    return Slip(tuple(PlaneSlip.even(plane, 1.0, rake) for plane in planes))


def moment_n_m(magnitude: float) -> float:
    return float(10 ** (1.5 * magnitude + 9.1))


def magnitude_of(moment_n_m: float) -> float:
    return float((np.log10(moment_n_m) - 9.1) / 1.5)


def rigidity_pa(planes: Sequence[Plane]) -> float:
    """As most of the reference faults of JSCE (2011, tables 5.1-3 and 5.2-4) have it, by their depths."""
    if max(plane.bottom_km for plane in planes) <= _MOST_RIGID_FROM_KM:
        return _RIGIDITY_PA["shallow"]
    if min(plane.top_km for plane in planes) >= _MOST_RIGID_FROM_KM:
        return _RIGIDITY_PA["deep"]
    return _RIGIDITY_PA["between"]
