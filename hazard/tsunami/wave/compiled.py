"""The inner loop of `solver`, compiled by numba."""

import numpy as np

from hazard.calc.compiling import compiled_loop
from hazard.geodesy import Array
from hazard.tsunami.wave.solver import Factors, Water

_NEXT_TO_NOTHING = np.float32(1e-15)


@compiled_loop
def _flushed(value: float) -> float:
    """Arithmetic on the vanishing numbers ahead of a wave is very slow on some processors."""
    return value if abs(value) > _NEXT_TO_NOTHING else np.float32(0)  # type: ignore[return-value]


@compiled_loop
def _speed_up_eastwards(flow: Array, level: Array, push: Array, keep: Array, gain: Array) -> None:
    for face in range(len(flow)):
        slope = level[face + 1] - level[face]
        flow[face] = _flushed(keep[face] * flow[face] - gain[face] * push[face] * slope)


@compiled_loop
def _speed_up_northwards(flow: Array, south: Array, north: Array, push: Array, keep: float, gain: float) -> None:
    for column in range(len(flow)):
        slope = north[column] - south[column]
        flow[column] = _flushed(keep * flow[column] - gain * push[column] * slope)


@compiled_loop
def _fill_from_sides(part: Array, flow: Array, per_area: float, keep: Array, gain: Array) -> None:
    for column in range(len(part)):
        outflow = flow[column + 1] - flow[column]
        part[column] = _flushed(keep[column] * part[column] - gain[column] * per_area * outflow)


@compiled_loop
def _fill_from_ends(part: Array, south: Array, north: Array, per_area: float, keep: float, gain: float) -> None:
    for column in range(len(part)):
        outflow = north[column] - south[column]
        part[column] = _flushed(keep * part[column] - gain * per_area * outflow)


@compiled_loop
def _add(level: Array, one_part: Array, other_part: Array) -> None:
    for column in range(len(level)):
        level[column] = one_part[column] + other_part[column]


@compiled_loop
def advance(water: Water, factors: Factors, steps: int) -> None:
    """Leapfrog: the flows follow the slope of the level, and then the level follows the flows.

    A row needs only the row to its north to have had the step before. So all the steps go north together, each one row
    behind the last, and find their rows still in the processor's cache.
    """
    level, by_east, by_north, east_flow, north_flow = water
    east_push, north_push, per_area, at_columns, at_east_faces, at_rows, at_north_faces = factors
    row_count = len(level)
    for leading_row in range(row_count + steps):
        for row in range(min(leading_row, row_count - 1), max(leading_row - steps, -1), -1):
            _speed_up_eastwards(east_flow[row, 1:-1], level[row], east_push[row], at_east_faces[0], at_east_faces[1])
            if row + 1 < row_count:
                keep, gain = at_north_faces[0, row], at_north_faces[1, row]
                _speed_up_northwards(north_flow[row + 1], level[row], level[row + 1], north_push[row], keep, gain)
            _fill_from_sides(by_east[row], east_flow[row], per_area[row], at_columns[0], at_columns[1])
            keep, gain = at_rows[0, row], at_rows[1, row]
            _fill_from_ends(by_north[row], north_flow[row], north_flow[row + 1], per_area[row], keep, gain)
            _add(level[row], by_east[row], by_north[row])
