"""What every GIS format is read into."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from hazard.geodesy import Array
from hazard.io.coordinates import to_degrees
from hazard.messages import InputError

MAX_FEATURES = 1_000_000

Wanted = Literal["points", "lines"]
"""Which of a file's several layers a reader can use. Outlines of areas count as lines."""


@dataclass(frozen=True, eq=False)
class Feature:
    """A `point`, `line` or `ring`, as rows of x, y, z (0 if not given); or, with no rows, one that is `unplaced`."""

    kind: str
    points: Array
    properties: dict[str, Any] = field(default_factory=dict)


def unplaced(properties: dict[str, Any]) -> Feature:
    return Feature("unplaced", np.empty((0, 3)), properties)


def xyz(positions: Any) -> Array:
    """Rows of x, y and z, from positions of two numbers or more."""
    padded = [[*position, 0][:3] for position in positions]
    points = np.array(padded, dtype=float).reshape(-1, 3)
    if not (np.abs(points) < 1e9).all():
        raise ValueError("a coordinate is not a number")
    return points


def from_geometry(geometry: Any, properties: dict[str, Any]) -> list[Feature]:
    """A feature for each part of a geometry in GeoJSON's form."""
    return list(_parts(geometry, properties)) or [unplaced(properties)]


def _parts(geometry: Any, properties: dict[str, Any]) -> Iterator[Feature]:
    if not geometry:
        return
    kind = geometry["type"].lower()
    if kind == "geometrycollection":
        for member in geometry["geometries"]:
            yield from _parts(member, properties)
        return

    parts = geometry["coordinates"] if kind.startswith("multi") else [geometry["coordinates"]]
    kind = kind.removeprefix("multi")
    for part in parts:
        if len(part) == 0:
            continue
        if kind == "point":
            if not all(value in (None, "") for value in part[:2]):
                yield Feature("point", xyz([part]), properties)
        elif kind == "linestring":
            yield Feature("line", xyz(part), properties)
        elif kind == "polygon":
            rings = [xyz(ring) for ring in part if len(ring)]
            for index, ring in enumerate(rings):
                # ShakeMap lists further planes where GeoJSON has holes; an inner ring without depths is a hole.
                if index == 0 or np.ptp(ring[:, 2]) > 0:
                    yield Feature("ring", ring, properties)
        else:
            raise ValueError(f"{kind} is not a kind of geometry")


def with_points(features: list[Feature], points: Array) -> list[Feature]:
    """The features with new coordinates, given as one array for them all."""
    ends = np.cumsum([len(feature.points) for feature in features])
    parts = np.split(points, ends[:-1])
    return [replace(feature, points=part) for feature, part in zip(features, parts, strict=True)]


def in_degrees(features: list[Feature], crs: Any) -> list[Feature]:
    if not features:
        return []
    points = np.vstack([feature.points for feature in features])
    points[:, 0], points[:, 1] = to_degrees(points[:, 0], points[:, 1], crs)
    return with_points(features, points)


def check_feature_count(count: int) -> None:
    if count > MAX_FEATURES:
        raise InputError("The layer has more than {most:,} features. Export it as CSV.", most=MAX_FEATURES)


def damaged_layer() -> InputError:
    return InputError("The layer is damaged, or a part of it is missing. Export it again.")


@contextmanager
def expecting_sound_layer() -> Iterator[None]:
    """While reading a binary layer, whose libraries raise all sorts on a damaged file."""
    try:
        yield
    except InputError:
        raise
    except Exception:
        raise damaged_layer() from None
