"""OpenQuake's NRML ruptures: single-plane, multi-plane, simple-fault and complex-fault."""

from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from hazard.fault import MAX_DEPTH_KM, MAX_PLANES, Plane
from hazard.geodesy import Array, from_local_km
from hazard.io.documents import expecting
from hazard.io.faults import shapes
from hazard.io.faults.fitting import distinct, flatten, strip_planes
from hazard.io.faults.rupture import Hints, Rupture, with_origin
from hazard.io.features import Feature
from hazard.io.source import Source
from hazard.messages import InputError, Message, require_range

_KINDS = ("singleplanerupture", "multiplanesrupture", "simplefaultrupture", "complexfaultrupture")
_CORNERS = ("topleft", "topright", "bottomright", "bottomleft")


def _coordinates(texts: list[str]) -> Array:
    return np.array([require_range(Message("A coordinate"), text, -1e6, 1e6) for text in texts])


def _positions(element: Element, columns: int) -> Array:
    return _coordinates((next(element.iter("poslist")).text or "").split()).reshape(-1, columns)


def _simple(source: Source, rupture: Element, hints: Hints) -> list[Plane]:
    """The trace lies at the surface, and the fault descends from it square to its mean strike."""
    trace = _positions(rupture, 2)
    centre, flat = flatten(distinct(shapes.corrected(source, np.column_stack([trace, np.zeros(len(trace))]), hints)))
    dip = require_range(Message("Dip"), rupture.findtext(".//dip"), 0.1, 90, "°")
    top = require_range(Message("Top depth"), rupture.findtext(".//upperseismodepth"), 0, MAX_DEPTH_KM, "km")
    bottom = require_range(
        Message("Bottom depth"), rupture.findtext(".//lowerseismodepth"), top + 0.01, MAX_DEPTH_KM, "km"
    )
    if len(flat) < 2:
        raise ValueError("a trace has two ends")
    east, north, _ = (flat[-1] - flat[0]) / np.linalg.norm(flat[-1] - flat[0])
    edges = [flat + depth * np.array([north, -east, 0]) / np.tan(np.radians(dip)) for depth in (top, bottom)]
    upper, lower = (
        np.column_stack([*from_local_km(*centre, edge[:, 0], edge[:, 1]), np.full(len(edge), depth)])
        for edge, depth in zip(edges, (top, bottom), strict=True)
    )
    return strip_planes(source, upper, lower)


def _complex(source: Source, rupture: Element, hints: Hints) -> list[Plane]:
    """Edges from top to bottom, each cut at the same shares of its length."""
    edges = [
        _positions(e, 3) for tag in ("faulttopedge", "intermediateedge", "faultbottomedge") for e in rupture.iter(tag)
    ]
    centre, flat = flatten(shapes.corrected(source, np.vstack(edges), hints))
    edges = [distinct(edge) for edge in np.split(flat, np.cumsum([len(edge) for edge in edges])[:-1])]
    if not 2 <= len(edges) <= MAX_PLANES // 40 or min(map(len, edges)) < 2:
        raise ValueError("a complex fault has two edges or more, each with two ends")
    shares, even = np.linspace(0, 1, min(max(map(len, edges)), 40)), []
    for edge in edges:
        edge = edge if (edge[-1] - edge[0]) @ (edges[0][-1] - edges[0][0]) > 0 else edge[::-1]
        run = np.append(0, np.cumsum(np.linalg.norm(np.diff(edge, axis=0), axis=1)))
        east, north, depth = (np.interp(shares * run[-1], run, values) for values in edge.T)
        even.append(np.column_stack([*from_local_km(*centre, east, north), depth]))
    return [plane for upper, lower in pairwise(even) for plane in strip_planes(source, upper, lower)]


def _planar(source: Source, rupture: Element, hints: Hints) -> list[Plane]:
    corners = [
        [next(surface.iter(corner)).attrib[name] for corner in _CORNERS for name in ("lon", "lat", "depth")]
        for surface in rupture.iter("planarsurface")
    ]
    return shapes.read(source, [Feature("ring", _coordinates(c).reshape(4, 3)) for c in corners], hints).planes


def read(source: Source, root: Element, hints: Hints) -> Rupture:
    rupture = next((element for element in root if element.tag in _KINDS), None)
    if rupture is None:
        raise InputError("This NRML file holds no single-plane, multi-plane, simple-fault or complex-fault rupture.")
    with expecting("NRML"):
        planes = {"simplefaultrupture": _simple, "complexfaultrupture": _complex}.get(rupture.tag, _planar)(
            source, rupture, hints
        )
        origin = next((element.attrib for element in rupture.iter("hypocenter")), {})
        lon, lat, depth = (origin.get(name) for name in ("lon", "lat", "depth"))
        return with_origin(source, Rupture(planes), lon, lat, depth, rupture.findtext("magnitude"))
