"""A region's reference fault, and its earthquake of any magnitude by a scaling rule of JSCE (2011, section 5.1)."""

from dataclasses import dataclass, replace

import numpy as np

from hazard.geodesy import from_local_km
from hazard.messages import InputError, one_of
from hazard.source.flat_fault import FlatFault
from hazard.source.plane import Plane
from hazard.source.scenario import Scenario
from hazard.source.slip import PlaneSlip, Slip, moment_n_m

SCALINGS = ("proportional", "width-limited", "fixed-area")
_LENGTH_OVER_WIDTH_AT_LIMIT = 2


@dataclass(frozen=True)
class ReferenceFault:
    """`slip` has the magnitude of its own moment, and one subfault to a plane."""

    slip: Slip
    scaling: str

    def __post_init__(self) -> None:
        one_of(self.scaling, SCALINGS)
        first, *others = self.slip.planes
        is_long = first.length_km >= _LENGTH_OVER_WIDTH_AT_LIMIT * first.width_km
        if self.scaling == "width-limited" and (others or not is_long):
            raise InputError("A width-limited fault is one plane, at least twice as long as it is wide.")

    def _stretches(self, moment_ratio: float) -> tuple[float, float]:
        """Of the length, with which the slip goes, and of the width."""
        if self.scaling == "proportional":
            return np.cbrt(moment_ratio), np.cbrt(moment_ratio)
        plane = self.slip.planes[0]
        at_limit = _LENGTH_OVER_WIDTH_AT_LIMIT * plane.width_km / plane.length_km
        if np.sqrt(moment_ratio) >= at_limit:
            return np.sqrt(moment_ratio), 1.0
        shrinking = np.cbrt(moment_ratio / at_limit**2)
        return at_limit * shrinking, shrinking

    def _stretched(self, of_length: float, of_width: float) -> list[Plane]:
        """About the middle of the top edges, which keeps the fault's place on the trench and its top depth."""
        fault = FlatFault(self.slip.planes)
        middles = fault.origin + fault.along * fault.length_km[:, None] / 2
        anchor = np.average(middles, axis=0, weights=fault.length_km)
        anchor[2] = middles[:, 2].min()
        planes = []
        for plane, corner in zip(self.slip.planes, anchor + of_length * (fault.origin - anchor), strict=True):
            lon, lat = from_local_km(*fault.centre, corner[0], corner[1])
            sizes = {"length_km": of_length * plane.length_km, "width_km": of_width * plane.width_km}
            planes.append(replace(plane, lon=float(lon), lat=float(lat), top_km=corner[2], **sizes))
        return planes

    def at(self, magnitude: float) -> Scenario:
        if self.scaling == "fixed-area":
            return Scenario(magnitude, self.slip.planes, slip=self.slip)
        assert self.slip.magnitude is not None
        of_length, of_width = self._stretches(moment_n_m(magnitude) / moment_n_m(self.slip.magnitude))
        planes = self._stretched(of_length, of_width)
        parts = [
            PlaneSlip.even(plane, of_length * part.slip_m[0][0], part.rake[0][0])
            for plane, part in zip(planes, self.slip.parts, strict=True)
        ]
        return Scenario(magnitude, tuple(planes), slip=Slip(tuple(parts), magnitude))
