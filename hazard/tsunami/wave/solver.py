"""Linear long waves on the sphere, with no friction and no rotation.

    ∂level/∂t = −div(flow),   ∂flow/∂t = −g · depth · grad(level)

Levels are at the cells' centres, and flows cross their faces. No water crosses a coast. Round the lattice lies a
perfectly matched layer (Bérenger 1994): the level is split into what came by east-west and by north-south flow, and
each part is damped only towards its own edges, which lets a wave in at any angle and gives next to none back.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hazard.geodesy import KM_PER_DEGREE, Array
from hazard.site.depths import Depths

GRAVITY_M_S2 = 9.81
_COURANT = 0.95
_LAYER_CELLS = 12
_MOST_DAMPING_PER_STEP = 0.8


class Water(NamedTuple):
    """Levels in m, and flows in m³ a step. The flows have a face more than the cells, the outermost being closed."""

    level: Array
    by_east: Array
    by_north: Array
    east_flow: Array
    north_flow: Array


class Factors(NamedTuple):
    """A push is the flow gained in a step for each metre of difference. The last four are from `_damping`."""

    east_push: Array
    north_push: Array
    per_area: Array
    at_columns: Array
    at_east_faces: Array
    at_rows: Array
    at_north_faces: Array


def _sizes_m(depths: Depths, lat: Array) -> tuple[Array, float]:
    """The width of a cell at these latitudes, and its height."""
    metres_per_degree = 1000 * KM_PER_DEGREE
    return metres_per_degree * depths.lon_step * np.cos(np.radians(lat)), metres_per_degree * depths.lat_step


def longest_step_s(depths: Depths) -> float:
    """The longest that is stable."""
    width_m, height_m = _sizes_m(depths, depths.lat)
    deepest_m = np.maximum(depths.depth_m.max(axis=1), 1)
    cells_per_s = np.sqrt(GRAVITY_M_S2 * deepest_m) * np.hypot(1 / width_m, 1 / height_m)
    return float(_COURANT / cells_per_s.max())


def _damping(cell_count: int, at_faces: bool) -> Array:
    """Two rows: the share of a value that a step keeps, and the share of its change that counts."""
    place = np.arange(1.0, cell_count) if at_faces else np.arange(cell_count) + 0.5
    from_edge = np.minimum(place, cell_count - place)
    into_layer = np.maximum(1 - from_edge / _LAYER_CELLS, 0)
    half_rate = _MOST_DAMPING_PER_STEP * into_layer**2 / 2
    return np.array([(1 - half_rate) / (1 + half_rate), 1 / (1 + half_rate)])


def _face_depth_m(one_side_m: Array, other_side_m: Array) -> Array:
    is_open = (one_side_m > 0) & (other_side_m > 0)
    return np.where(is_open, (one_side_m + other_side_m) / 2, 0)


def _factors(depths: Depths, step_s: float) -> Factors:
    depth_m = np.pad(depths.depth_m, _LAYER_CELLS, mode="edge")
    width_m, height_m = _sizes_m(depths, np.pad(depths.lat, _LAYER_CELLS, mode="edge"))
    face_width_m = (width_m[:-1] + width_m[1:]) / 2
    per_depth = GRAVITY_M_S2 * step_s**2
    east_push = per_depth * _face_depth_m(depth_m[:, :-1], depth_m[:, 1:]) * (height_m / width_m)[:, None]
    north_push = per_depth * _face_depth_m(depth_m[:-1], depth_m[1:]) * (face_width_m / height_m)[:, None]
    rows, columns = depth_m.shape
    damping = [_damping(count, at_faces) for count in (columns, rows) for at_faces in (False, True)]
    values = (east_push, north_push, 1 / (width_m * height_m), *damping)
    return Factors(*(np.ascontiguousarray(each, dtype=np.float32) for each in values))


def _still_water(start_m: Array, factors: Factors) -> Water:
    """The flows are those of half a step before the start, so that they pass through 0 at it."""
    level = np.pad(start_m, _LAYER_CELLS, mode="edge").astype(np.float32)
    east_flow = np.pad(factors.east_push * np.diff(level, axis=1) / 2, ((0, 0), (1, 1)))
    north_flow = np.pad(factors.north_push * np.diff(level, axis=0) / 2, ((1, 1), (0, 0)))
    return Water(*(np.ascontiguousarray(each) for each in (level, level / 2, level / 2, east_flow, north_flow)))


def levels_m(depths: Depths, start_m: Array, interval_s: float) -> Iterator[Array]:
    """The level of every cell at the start, and after each interval. Each is overwritten by the next."""
    from hazard.tsunami.wave.compiled import advance  # numba is slow to import

    steps = int(np.ceil(interval_s / longest_step_s(depths)))
    factors = _factors(depths, interval_s / steps)
    water = _still_water(start_m, factors)
    inside = slice(_LAYER_CELLS, -_LAYER_CELLS)
    while True:
        yield water.level[inside, inside]
        advance(water, factors, steps)
