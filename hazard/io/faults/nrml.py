"""OpenQuake's NRML ruptures. Each is made of one or more surfaces, and each surface is read by itself."""

from collections.abc import Callable
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from hazard.geodesy import Array
from hazard.io.documents import expecting
from hazard.io.faults.fitting import distinct, flatten, strip_planes, unflatten
from hazard.io.faults.rupture import Hints, Rupture, note_miss, with_origin
from hazard.io.faults.shapes import corrected
from hazard.io.faults.slips import usable
from hazard.io.faults.surfaces import point_set_planes, ring_planes
from hazard.io.opening import OpenFile
from hazard.messages import InputError, Message, located, require_range
from hazard.source.plane import MAX_DEPTH_KM, Plane, check_plane_count
from hazard.source.slip import checked_rake, uniform_slip

_CORNERS = ("topleft", "topright", "bottomright", "bottomleft")
_EDGES = ("faulttopedge", "intermediateedge", "faultbottomedge")
_STRAIGHT_KM = 1.0
_MOST_CUTS = 60


def _coordinates(texts: list[str]) -> Array:
    return np.array([require_range(Message("A coordinate"), text, -1e6, 1e6) for text in texts])


def _positions(element: Element, columns: int) -> Array:
    text = next(element.iter("poslist")).text or ""
    return _coordinates(text.split()).reshape(-1, columns)


def _lines(surface: Element) -> list[Array]:
    """A surface's points as the file has them, in lines of x, y and z."""
    if surface.tag == "planarsurface":
        corners = [next(surface.iter(corner)).attrib for corner in _CORNERS]
        return [np.array([_coordinates([corner["lon"], corner["lat"], corner["depth"]]) for corner in corners])]
    if surface.tag == "simplefaultgeometry":
        trace = _positions(surface, 2)
        return [np.column_stack([trace, np.zeros(len(trace))])]
    if surface.tag == "complexfaultgeometry":
        return [_positions(edge, 3) for tag in _EDGES for edge in surface.iter(tag)]
    if surface.tag == "kitesurface":
        return [_positions(profile, 3) for profile in surface.iter("profile")]
    return [_positions(surface, 3)]


def _edges_under(trace: Array, surface: Element) -> list[Array]:
    """A simple fault's trace lies at the surface, and the fault descends from it square to its mean strike."""
    dip = require_range(Message("Dip"), surface.findtext(".//dip"), 0.1, 90, "°")
    top_km = require_range(Message("Top depth"), surface.findtext(".//upperseismodepth"), 0, MAX_DEPTH_KM, "km")
    bottom_text = surface.findtext(".//lowerseismodepth")
    bottom_km = require_range(Message("Bottom depth"), bottom_text, top_km + 0.01, MAX_DEPTH_KM, "km")
    centre, flat = flatten(distinct(trace))
    if len(flat) < 2:
        raise ValueError("a trace has two ends")
    end_to_end = flat[-1] - flat[0]
    east, north, _ = end_to_end / np.linalg.norm(end_to_end)
    run_per_km = 1 / np.tan(np.radians(dip))
    per_km_of_depth = np.array([north * run_per_km, -east * run_per_km, 1])
    return [unflatten(centre, flat + depth_km * per_km_of_depth) for depth_km in (top_km, bottom_km)]


def _resampled(line: Array, own_shares: Array, shares: Array) -> Array:
    return np.column_stack([np.interp(shares, own_shares, values) for values in line.T])


def _cut_alike(lines: list[Array]) -> Array:
    """Lines that run side by side, each cut at the same shares of its length: shape (line, cut, 3).

    Cuts are added, worst place first, until no line's own bends are lost.
    """
    centre, flat = flatten(np.vstack(lines))
    ends = np.cumsum([len(line) for line in lines])
    flat_lines = [distinct(line) for line in np.split(flat, ends[:-1])]
    if len(flat_lines) < 2 or min(map(len, flat_lines)) < 2:
        raise ValueError("a surface has two lines or more, each with two ends")
    check_plane_count(len(flat_lines))

    direction = flat_lines[0][-1] - flat_lines[0][0]
    measured = []
    for line in flat_lines:
        if (line[-1] - line[0]) @ direction <= 0:
            line = line[::-1]
        run_km = np.append(0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1)))
        measured.append((line, run_km / run_km[-1]))

    shares = np.array([0.0, 1.0])
    while len(shares) <= _MOST_CUTS:
        worst_km, worst_share = 0.0, 0.0
        for line, own_shares in measured:
            cut_line = _resampled(line, own_shares, shares)
            miss_km = np.linalg.norm(_resampled(cut_line, shares, own_shares) - line, axis=1)
            if miss_km.max() > worst_km:
                worst_km, worst_share = miss_km.max(), own_shares[miss_km.argmax()]
        if worst_km <= _STRAIGHT_KM:
            break
        shares = np.union1d(shares, [worst_share])
    return np.array([unflatten(centre, _resampled(line, own_shares, shares)) for line, own_shares in measured])


def _between_edges(opened: OpenFile, edges: Array | list[Array]) -> list[Plane]:
    planes = []
    for upper, lower in pairwise(edges):
        planes += strip_planes(opened, upper, lower)
        check_plane_count(len(planes))
    return planes


# For each kind of surface, what makes planes of its lines.
_SURFACES: dict[str, Callable[[OpenFile, list[Array]], list[Plane]]] = {
    "planarsurface": lambda opened, lines: ring_planes(opened, lines[0]),
    "simplefaultgeometry": _between_edges,
    "complexfaultgeometry": lambda opened, edges: _between_edges(opened, _cut_alike(edges)),
    "kitesurface": lambda opened, profiles: _between_edges(opened, _cut_alike(profiles).swapaxes(0, 1)),
    "griddedsurface": lambda opened, lines: point_set_planes(opened, lines[0]),
}


def _planes(opened: OpenFile, surfaces: list[Element], hints: Hints) -> list[Plane]:
    check_plane_count(len(surfaces))
    as_given = [_lines(surface) for surface in surfaces]
    # The order of the axes and the unit of depth are judged once, for the whole file.
    every_line = [line for lines in as_given for line in lines]
    points = corrected(opened, np.vstack(every_line), hints)
    put_right = iter(np.split(points, np.cumsum([len(line) for line in every_line])[:-1]))

    planes = []
    on_the_fault = []
    for number, (surface, given_lines) in enumerate(zip(surfaces, as_given, strict=True), 1):
        lines = [next(put_right) for _ in given_lines]
        with located(Message("Shape {n}", n=number)):
            if surface.tag == "simplefaultgeometry":
                lines = _edges_under(lines[0], surface)
            planes += _SURFACES[surface.tag](opened, lines)
        check_plane_count(len(planes))
        on_the_fault += lines
    note_miss(opened, planes, np.vstack(on_the_fault))
    return planes


def read(opened: OpenFile, root: Element, hints: Hints) -> Rupture:
    ruptures = [element for element in root if element.tag.endswith("rupture")]
    surfaces = [element for element in ruptures[0].iter() if element.tag in _SURFACES] if ruptures else []
    if not surfaces:
        raise InputError("This NRML file holds no single-plane, multi-plane, simple-fault or complex-fault rupture.")
    if len(ruptures) > 1:
        opened.note(Message("The file holds {n} ruptures; the first was read.", n=len(ruptures)))
    with expecting("NRML"):
        planes = _planes(opened, surfaces, hints)
        rake = ruptures[0].findtext("rake")
        slip = None if rake is None else usable(opened, lambda: uniform_slip(planes, checked_rake(rake)))
        rupture = Rupture(planes, slip=slip)
        origin = next((element.attrib for element in ruptures[0].iter("hypocenter")), {})
        magnitude = ruptures[0].findtext("magnitude")
        return with_origin(opened, rupture, origin.get("lon"), origin.get("lat"), origin.get("depth"), magnitude)
