"""Rectangular planes for outlines in three dimensions, whatever the order of their corners."""

import math

import numpy as np
import shapely

from hazard.fault import Plane
from hazard.geodesy import Array, from_local_km, mean_position, to_local_km
from hazard.io.source import Source
from hazard.messages import InputError, Message
from hazard.planes import Point, from_top_edge

_MOST_CUTS = 6


def distinct(points: Array) -> Array:
    """The rows without repeats, such as the one that closes a ring, in their order."""
    return points[np.sort(np.unique(points.round(7), axis=0, return_index=True)[1])]


def flatten(points: Array) -> tuple[Point, Array]:
    """A centre, and rows of lon, lat, depth as km east, north and down from it."""
    centre = mean_position(points[:, 0], points[:, 1])
    return centre, np.column_stack([*to_local_km(*centre, points[:, 0], points[:, 1]), points[:, 2]])


def unflatten(centre: Point, flat: Array) -> Point:
    lon, lat = from_local_km(*centre, flat[0], flat[1])
    return float(lon), float(lat)


def _own_axes(flat: Array) -> Array:
    """The points' best plane as two axes and a normal."""
    _, spread, axes = np.linalg.svd(flat - flat.mean(axis=0), full_matrices=False)
    if len(flat) < 3 or spread[1] < 1e-3:
        raise InputError("The corners of a plane lie on one line. Check their positions and depths.")
    return axes


def _top_first(quad: Array) -> Array:
    """Four corners in order round the outline, the top edge first and running as it did in the file."""
    x, y = _own_axes(quad)[:2] @ (quad - quad.mean(axis=0)).T
    order = np.argsort(np.arctan2(y, x))
    order = np.roll(order, -int(np.argmin(quad[order, 2] + quad[np.roll(order, -1), 2])))
    return quad[order if order[0] < order[1] else order[[1, 0, 3, 2]]]


def _rectangle(quad: Array) -> tuple[Array, float]:
    """The rectangle with a level top that best stands for an ordered quadrilateral, and its worst miss (km)."""
    along = (quad[1] - quad[0] + quad[2] - quad[3]) / 2 * [1, 1, 0]
    down = (quad[3] - quad[0] + quad[2] - quad[1]) / 2
    down -= along * (down @ along) / max(along @ along, 1e-12)
    corners = quad.mean(axis=0) + np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) @ [along, down] / 2
    return corners, float(np.linalg.norm(corners - quad, axis=1).max())


def _plane(centre: Point, corners: Array) -> Plane:
    along, down = corners[1] - corners[0], corners[3] - corners[0]
    run_km = (down[0] * along[1] - down[1] * along[0]) / max(np.linalg.norm(along), 1e-12)
    start, end = corners[:2] if run_km > -1e-3 else corners[1::-1]
    dip = math.degrees(math.atan2(down[2], abs(run_km)))
    return from_top_edge(unflatten(centre, start), unflatten(centre, end), max(start[2], 0), dip, math.hypot(*down))


def _between(quad: Array, along: float, down: float) -> Array:
    return np.array([(1 - along) * (1 - down), along * (1 - down), along * down, (1 - along) * down]) @ quad


def quad_planes(source: Source, points: Array, ordered: bool = False) -> list[Plane]:
    """One plane for four corners; several if they are too skewed or twisted for one."""
    centre, quad = flatten(points)
    quad = quad if ordered else _top_first(quad)
    corners, miss_km = _rectangle(quad)
    whole = _plane(centre, corners)
    cuts = min(math.ceil(miss_km / max(3.0, 0.03 * math.sqrt(whole.area_km2))), _MOST_CUTS)
    if cuts <= 1:
        if miss_km > 1:
            source.note(Message("Corners that were not quite those of a rectangle have been squared up."))
        return [whole]
    source.note(Message("A skewed or twisted plane has been cut into rectangles that follow it."))
    steps = ((0, 0), (1, 0), (1, 1), (0, 1))
    pieces = [
        np.array([_between(quad, (i + di) / cuts, (j + dj) / cuts) for di, dj in steps])
        for i, j in np.ndindex(cuts, cuts)
    ]
    return [_plane(centre, _rectangle(piece)[0]) for piece in pieces]


def strip_planes(source: Source, top: Array, bottom: Array) -> list[Plane]:
    """Planes between two edges with as many points each."""
    quads = [np.array([top[i], top[i + 1], bottom[i + 1], bottom[i]]) for i in range(len(top) - 1)]
    return [plane for quad in quads for plane in quad_planes(source, quad, ordered=True)]


def _edges(points: Array) -> tuple[Array, Array] | None:
    """A ring as a top edge and a bottom edge of as many points, if it is such, wherever it starts."""
    half, depth = len(points) // 2, points[:, 2]
    if len(points) % 2:
        return None
    sums = np.convolve(np.tile(depth, 2), np.ones(half), "valid")[: len(points)]
    ring = np.roll(points, -int(sums.argmin()), axis=0)
    top, bottom = ring[:half], ring[: half - 1 : -1]
    level = max(np.ptp(top[:, 2]), np.ptp(bottom[:, 2])) < 0.5 * (bottom[:, 2] - top[:, 2]).min()
    return (top, bottom) if level else None


def ring_planes(source: Source, points: Array) -> list[Plane]:
    """Planes for an outline whose rows are lon, lat and depth (km)."""
    points = distinct(points)
    if len(points) == 4:
        return quad_planes(source, points)
    if len(points) > 4 and (edges := _edges(points)):
        return strip_planes(source, *edges)
    centre, flat = flatten(points)
    normal = _own_axes(flat)[2]
    along = np.cross(normal, [0, 0, 1]) + np.array([1e-12, 0, 0])
    along /= np.linalg.norm(along)
    down = np.cross(normal, along)
    axes = np.array([along, down * np.sign(down[2])])
    outline = shapely.make_valid(shapely.Polygon((flat - flat.mean(axis=0)) @ axes.T))
    source.note(Message("An irregular outline has been replaced by a rectangle of the same area."))
    return [_plane(centre, flat.mean(axis=0) + same_area_box(outline) @ axes)]


def same_area_box(outline: shapely.Geometry) -> Array:
    """Corners of the outline's bounding box, shrunk about its centroid to its area; low y first."""
    if outline.area < 1e-4:
        raise InputError("The corners of a plane lie on one line. Check their positions and depths.")
    x0, y0, x1, y1 = outline.bounds
    half = np.array([x1 - x0, y1 - y0]) / 2 * math.sqrt(outline.area / ((x1 - x0) * (y1 - y0)))
    return np.array(outline.centroid.coords[0]) + half * [[-1, -1], [1, -1], [1, 1], [-1, 1]]
