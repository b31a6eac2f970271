"""How far a fault lifts the sea floor, in an elastic half-space (Okada 1985), by the library cutde.

Subfaults of one size, dip and depth lift the floor in one pattern. It is computed once, at nodes that are close
over the subfault's edges and far apart away from them, and interpolated for each subfault.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from hazard.geodesy import Array, to_local_km
from hazard.source.flat_fault import FlatFault
from hazard.source.slip import Slip

POISSON_RATIO = 0.25
_LEAST_TOP_KM = 0.05  # the solution is singular on a trace that breaks the surface
_NODE_GROWTH = 0.12  # the distance between nodes, over that to the nearest edge
_LEAST_NODE_STEP_KM = 0.4
_FARTHEST_KM = 5000.0


@dataclass(frozen=True)
class Rectangle:
    top_km: float
    dip: float
    length_km: float
    width_km: float


def rise_per_slip(rectangle: Rectangle, rake: float, along_km: Array, across_km: Array) -> Array:
    """At points measured from the start of the top edge: along the strike, and level to the right of it."""
    from cutde.halfspace import disp_free  # slow to import

    # In cutde's frame x is along the strike, y to the left of it, and z up.
    dip_rad = np.radians(rectangle.dip)
    top_start = np.array([0, 0, -max(rectangle.top_km, _LEAST_TOP_KM)])
    along = np.array([rectangle.length_km, 0, 0])
    down = rectangle.width_km * np.array([0, -np.cos(dip_rad), -np.sin(dip_rad)])
    triangles = top_start + np.array([[0 * along, down, along + down], [0 * along, along + down, along]])
    strike_dip_and_opening = [np.cos(np.radians(rake)), np.sin(np.radians(rake)), 0]
    slips = np.array([strike_dip_and_opening] * len(triangles))
    points = np.column_stack([along_km, -across_km, np.zeros(len(along_km))])
    return disp_free(points, triangles, slips, POISSON_RATIO)[:, 2]


def _nodes_km(end_km: float, start_depth_km: float, end_depth_km: float) -> Array:
    """Along an axis on which the rectangle has an edge at 0 and one at `end_km`, at these depths."""

    def step_km(at_km: float) -> float:
        to_edge_km = min(np.hypot(at_km, start_depth_km), np.hypot(at_km - end_km, end_depth_km))
        return max(_NODE_GROWTH * to_edge_km, _LEAST_NODE_STEP_KM)

    # They start a little off the edge, since a node in line with an edge can be singular too.
    nodes_km = [0.37 * _LEAST_NODE_STEP_KM]
    while nodes_km[-1] < _FARTHEST_KM:
        nodes_km.append(nodes_km[-1] + step_km(nodes_km[-1]))
    while nodes_km[0] > -_FARTHEST_KM:
        nodes_km.insert(0, nodes_km[0] - step_km(nodes_km[0]))
    return np.array(nodes_km)


class _Pattern:
    """A rectangle's `rise_per_slip`, for any rake."""

    def __init__(self, rectangle: Rectangle, reach_km: float) -> None:
        dip_rad = np.radians(rectangle.dip)
        bottom_km = rectangle.top_km + rectangle.width_km * np.sin(dip_rad)
        along_km = _nodes_km(rectangle.length_km, rectangle.top_km, rectangle.top_km)
        across_km = _nodes_km(rectangle.width_km * np.cos(dip_rad), rectangle.top_km, bottom_km)
        self._axes = [axis[np.abs(axis) < (1 + 2 * _NODE_GROWTH) * reach_km] for axis in (along_km, across_km)]
        self._rectangle = rectangle
        self._at_nodes = cache(self._computed)

    def _computed(self, rake: float) -> Array:
        along_km, across_km = np.meshgrid(*self._axes, indexing="ij")
        rise = rise_per_slip(self._rectangle, rake, along_km.ravel(), across_km.ravel())
        return np.nan_to_num(rise).reshape(along_km.shape)

    def at(self, rake: float, along_km: Array, across_km: Array) -> Array:
        from scipy.ndimage import map_coordinates  # slow to import

        at_nodes = np.sin(np.radians(rake)) * self._at_nodes(90)
        if rake % 180 != 90:
            at_nodes += np.cos(np.radians(rake)) * self._at_nodes(0)
        along_nodes, across_nodes = self._axes
        row = np.interp(along_km, along_nodes, np.arange(len(along_nodes)))
        column = np.interp(across_km, across_nodes, np.arange(len(across_nodes)))
        return map_coordinates(at_nodes, [row, column], order=1, mode="nearest")


def uplift_m(
    slip: Slip, magnitude: float, lon: Array, lat: Array, progress: Callable[[float], object] | None = None
) -> Array:
    """At each point, in an earthquake of this magnitude."""
    fault = FlatFault(slip.planes)
    east_km, north_km = to_local_km(*fault.centre, lon, lat)
    reach_km = np.hypot(east_km, north_km).max() + np.linalg.norm(fault.corners(), axis=-1).max()
    pattern_of = cache(lambda rectangle: _Pattern(rectangle, reach_km))
    subfaults = list(slip.subfaults(magnitude))
    total_m = np.zeros(len(lon))
    for done, subfault in enumerate(subfaults, start=1):
        index = subfault.plane_index
        start = fault.origin[index] + subfault.along_km * fault.along[index] + subfault.down_km * fault.down[index]
        strike_east, strike_north, _ = fault.along[index]
        from_start_east_km = east_km - start[0]
        from_start_north_km = north_km - start[1]
        along_km = from_start_east_km * strike_east + from_start_north_km * strike_north
        across_km = from_start_east_km * strike_north - from_start_north_km * strike_east

        sizes = (start[2], slip.planes[index].dip, subfault.length_km, subfault.width_km)
        rectangle = Rectangle(*(float(f"{size:.3g}") for size in sizes))  # so that like ones share a pattern
        total_m += subfault.slip_m * pattern_of(rectangle).at(subfault.rake, along_km, across_km)
        if progress:
            progress(done / len(subfaults))
    return total_m
