"""The aftershock zone: the fault grown to the area of Choi (2014) equation 2.7, cut into cells.

Cells come from one lattice laid over all the planes, not from each plane in turn. That counts
overlapping ground once and makes the cells independent of how the fault was cut into planes.
"""

from dataclasses import dataclass, field

import numpy as np
import shapely

from hazard.cache import kept
from hazard.geodesy import Array, from_local_km
from hazard.source.builtin import as_scenario
from hazard.source.flat_fault import FlatFault
from hazard.source.plane import MAX_DEPTH_KM
from hazard.source.points import AftershockPoints
from hazard.source.scenario import Scenario

CELL_KM = 10.0
MIN_DEPTH_KM = 3.0
# Steeper planes cover next to no ground, so their overlaps are judged face on instead of from above.
_STEEP_RAD = np.radians(72.5)
_SAME_FACE_COS = np.cos(np.radians(40))
_SAME_FACE_KM = 15.0
_DOWNWARDS = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Zone(AftershockPoints):
    """The centres of the zone's cells, weighted by their shares of its area."""

    area_km2: float = 0.0
    margin_km: float = 0.0
    outline: shapely.Geometry = field(default_factory=shapely.Polygon)
    """The zone seen from above, in degrees; longitudes run on past ±180°."""


def zone_area_km2(magnitude: float) -> float:
    """log A = 0.778 Mm − 1.60 (equation 2.7)."""
    return float(10 ** (0.778 * magnitude - 1.60))


def cut(shape: shapely.Geometry, step_x: float, step_y: float) -> Array:
    """The pieces that an even lattice of about these steps cuts a shape into."""
    x0, y0, x1, y1 = shape.bounds
    columns = max(1, round((x1 - x0) / step_x))
    rows = max(1, round((y1 - y0) / step_y))
    x = np.linspace(x0, x1, columns + 1)
    y = np.linspace(y0, y1, rows + 1)[:, None]
    boxes = shapely.box(x[:-1], y[:-1], x[1:], y[1:]).ravel()

    shapely.prepare(shape)
    boxes = boxes[shapely.intersects(shape, boxes)]
    on_the_edge = ~shapely.contains(shape, boxes)
    boxes[on_the_edge] = shapely.intersection(boxes[on_the_edge], shape)
    return boxes[shapely.area(boxes) > 0]


def _mean_strike(along: Array, area_km2: Array) -> Array:
    """A level unit vector. Angles are doubled before they are averaged, so that opposite strikes do not cancel."""
    direction = along[:, 0] + 1j * along[:, 1]
    angle_rad = np.angle(area_km2 @ direction**2) / 2
    return np.array([np.cos(angle_rad), np.sin(angle_rad), 0.0])


class _Sheet:
    """Planes that may overlap, seen along one line of sight: from above, or face on if steep."""

    def __init__(self, fault: FlatFault, members: Array, sight: Array) -> None:
        self.fault = fault
        self.members = members
        self.sight = sight
        area_km2 = fault.area_km2[members]

        # The two axes of the picture, the first as near the strike as can be.
        first = _mean_strike(fault.along[members], area_km2)
        first -= (first @ sight) * sight
        first /= np.linalg.norm(first)
        self.axes = np.array([first, np.cross(sight, first)])

        # A tilted plane is larger than it looks, by this factor.
        self.stretch = 1 / np.abs(fault.normal[members] @ sight)
        seen_area_km2 = (area_km2 / self.stretch).sum()
        self.mean_stretch = float(area_km2.sum() / seen_area_km2)

    def outlines(self, margin_km: float) -> Array:
        corners = self.fault.corners(margin_km)[self.members]
        return shapely.polygons(corners @ self.axes.T)

    def area_km2(self, margin_km: float) -> float:
        seen = shapely.union_all(self.outlines(margin_km))
        return float(seen.area * self.mean_stretch)

    def cells(self, margin_km: float) -> tuple[Array, Array]:
        """Cell centres in the fault's frame, and their areas (km²)."""
        grown = self.outlines(margin_km)
        pieces = cut(shapely.union_all(grown), CELL_KM, CELL_KM / self.mean_stretch)
        centres = shapely.centroid(pieces)
        owner = self._owners(centres, grown)

        # Follow the line of sight from each centre in the picture to where it meets its plane.
        in_picture = shapely.get_coordinates(centres) @ self.axes
        normal = self.fault.normal[self.members[owner]]
        origin = self.fault.origin[self.members[owner]]
        off_plane_km = ((origin - in_picture) * normal).sum(axis=1)
        reach_km = off_plane_km / (normal @ self.sight)
        points = in_picture + reach_km[:, None] * self.sight
        return points, shapely.area(pieces) * self.stretch[owner]

    def _owners(self, centres: Array, grown: Array) -> Array:
        """Of the grown planes that cover each centre, the one whose ungrown outline is nearest."""
        ungrown = self.outlines(0.0)
        cell, plane = shapely.STRtree(grown).query(centres, "dwithin", distance=CELL_KM)
        is_uncovered = ~shapely.intersects(centres[cell], grown[plane])
        to_outline_km = shapely.distance(centres[cell], ungrown[plane])
        to_middle_km = shapely.distance(centres[cell], shapely.centroid(ungrown)[plane])

        # The pairs are sorted by cell, and within a cell best first; the last key counts most.
        order = np.lexsort((to_middle_km, to_outline_km, is_uncovered, cell))
        _, first_of_each_cell = np.unique(cell[order], return_index=True)
        return plane[order][first_of_each_cell]


def _sheets(fault: FlatFault) -> list[_Sheet]:
    """One sheet of all the gentle planes, and one for each strand of steep ones."""
    steep = fault.dip_rad > _STEEP_RAD
    sheets = []
    if not steep.all():
        sheets.append(_Sheet(fault, np.flatnonzero(~steep), _DOWNWARDS))

    middle = fault.corners().mean(axis=1)
    while steep.any():
        lead = np.argmax(np.where(steep, fault.area_km2, 0))
        offset = middle - middle[lead]
        off_plane_km = np.abs(offset @ fault.normal[lead])
        along_km = np.abs(offset @ fault.along[lead])
        # A bending fault drifts off its lead plane with distance; a parallel strand starts off it.
        is_near = off_plane_km < _SAME_FACE_KM + 0.3 * along_km
        faces_alike = np.abs(fault.normal @ fault.normal[lead]) > _SAME_FACE_COS
        strand = steep & is_near & faces_alike
        sheets.append(_Sheet(fault, np.flatnonzero(strand), fault.normal[lead]))
        steep &= ~strand
    return sheets


def _margin_km(sheets: list[_Sheet], target_km2: float) -> float:
    """The margin that gives the sheets this area, by secant steps on its nearly linear square root."""

    def excess_km(margin_km: float) -> float:
        area_km2 = sum(sheet.area_km2(margin_km) for sheet in sheets)
        return float(np.sqrt(area_km2) - np.sqrt(target_km2))

    last_margin_km = 0.0
    last_excess_km = excess_km(0.0)
    if last_excess_km >= 0:
        return 0.0
    margin_km = -last_excess_km / 2  # exact for a square
    for _ in range(30):
        now_km = excess_km(margin_km)
        if abs(now_km) < 1e-6 or now_km == last_excess_km:
            break
        slope = (now_km - last_excess_km) / (margin_km - last_margin_km)
        last_margin_km, last_excess_km = margin_km, now_km
        margin_km = max(0.0, margin_km - now_km / slope)
    return margin_km


def _within_own_depths(fault: FlatFault, margin_km: float, depth_km: Array) -> Array:
    """The grown zone's depths, squeezed evenly into the fault's.

    A plate interface goes on above and below a rupture. The brittle crust and the slab do not.
    """
    grown_km = fault.corners(margin_km)[:, :, 2]
    own_km = fault.corners()[:, :, 2]
    return np.interp(depth_km, [grown_km.min(), grown_km.max()], [own_km.min(), own_km.max()])


def aftershock_zone(scenario: Scenario) -> Zone:
    """Spread a mainshock's aftershocks evenly over its fault and a margin round it, as the thesis does.

    Every plane grows by one margin, never shrinking, until the whole has the area of equation 2.7.
    A crustal or intraslab mainshock's zone is then squeezed into the fault's own range of depths.

    Parameters
    ----------
    scenario : Scenario

    Returns
    -------
    AftershockPoints
        The centres of cells of about 10 km. It also has ``area_km2``, ``margin_km``, and an
        ``outline`` in degrees as a shapely geometry.

    Examples
    --------
    >>> import hazard
    >>> zone = hazard.aftershock_zone(hazard.builtin_scenarios()["kanto-1923"])
    >>> round(zone.area_km2, -2)
    35200.0
    """
    scenario = as_scenario(scenario)
    fault = FlatFault(scenario.planes)
    sheets = _sheets(fault)
    margin_km = _margin_km(sheets, zone_area_km2(scenario.magnitude))
    of_each_sheet = [sheet.cells(margin_km) for sheet in sheets]
    points = np.concatenate([points for points, _ in of_each_sheet])
    area_km2 = np.concatenate([area_km2 for _, area_km2 in of_each_sheet])

    lon, lat = from_local_km(*fault.centre, points[:, 0], points[:, 1])
    depth_km = points[:, 2]
    if scenario.setting != "interplate":
        depth_km = _within_own_depths(fault, margin_km, depth_km)
    depth_km = np.clip(depth_km, MIN_DEPTH_KM, MAX_DEPTH_KM)
    return Zone(lon, lat, depth_km, area_km2, float(area_km2.sum()), margin_km, fault.outline(margin_km))


shared_zone = kept(aftershock_zone)
"""What this gives is never changed, nor handed to a user."""
