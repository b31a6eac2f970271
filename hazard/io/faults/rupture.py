"""What passes between the fault readers."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hazard.fault import Plane
from hazard.geodesy import distance_km
from hazard.io.source import Source
from hazard.messages import Message, require_range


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


@dataclass(frozen=True)
class Rupture:
    """What a file says, which may be less than a scenario needs."""

    planes: list[Plane]
    magnitude: float | None = None
    hypocentre_depth_km: float | None = None
    epicentre: tuple[float, float] | None = None
    name: str = ""


def with_origin(source: Source, rupture: Rupture, lon: Any, lat: Any, depth: Any, magnitude: Any) -> Rupture:
    """A rupture with whichever of its file's hypocentre and magnitude are given."""
    if magnitude is not None:
        rupture = replace(rupture, magnitude=require_range(Message("Magnitude"), magnitude, -10, 100))
    if depth is not None:
        depth = abs(require_range(Message("Hypocentre depth"), depth, -1e6, 1e6))
        rupture = replace(rupture, hypocentre_depth_km=round(depth / 1000 if depth > 700 else depth, 2))
    if lon is not None and lat is not None:
        lon, lat = (require_range(Message("The epicentre"), value, -360, 360) for value in (lon, lat))
        corners = np.vstack([plane.corners() for plane in rupture.planes])
        away = [distance_km(*point, corners[:, 0], corners[:, 1]).min() for point in ((lon, lat), (lat, lon))]
        if abs(lat) > 90 or (away[1] < 500 < away[0] and abs(lon) <= 90):
            lon, lat = lat, lon
        if away[0] > 500 and abs(rupture.planes[0].lon) <= 90:
            source.note(
                Message("The epicentre is far from the planes. Check that longitude and latitude are not swapped.")
            )
        rupture = replace(rupture, epicentre=(lon, lat))
    return rupture
