"""The inner loops of `kernel`, compiled by numba. They release the GIL and share no state."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from hazard.calc.tree import STAND_INS, Forest
from hazard.geodesy import Array

LANES = 8
_MOST_WAITING = 64


def compiled_loop(function: Callable[..., Any]) -> Callable[..., Any]:
    """Numba caches beside the source, or else in the user's cache folder, or else not at all."""
    options: dict[str, Any] = {"nogil": True, "fastmath": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:
        return numba.njit(**options)(function)


@intrinsic
def _gather(typing: Any, table: Any, row_stride: Any, offsets: Any, weights: Any, out: Any) -> Any:
    """out[:8] = Σ over cells and their four table corners of weights[corner, cell] · table[corner][:8].

    Spelt out in vector instructions, because the compiler leaves so short an inner loop scalar.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def array(position: int) -> Any:
            return context.make_array(signature.args[position])(context, builder, args[position])

        table, row_stride, offsets, weights, out = array(0), args[1], array(2), array(3), array(4)
        integer = row_stride.type
        vector = ir.VectorType(ir.FloatType(), LANES)
        cell_count = offsets.nitems
        weights_row = builder.extract_value(weights.shape, 1)

        def load_number(data: Any, index: Any) -> Any:
            return builder.load(builder.gep(data, [index]))

        def load_vector(data: Any, index: Any) -> Any:
            address = builder.bitcast(builder.gep(data, [index]), vector.as_pointer())
            return builder.load(address, align=4)

        def in_every_lane(number: Any) -> Any:
            in_first_lane = builder.insert_element(vector(None), number, ir.IntType(32)(0))
            all_from_first = ir.Constant(ir.VectorType(ir.IntType(32), LANES), [0] * LANES)
            return builder.shuffle_vector(in_first_lane, in_first_lane, all_from_first)

        # The corners, in the order of `weights`. Each has its own running total, so that none waits for another.
        next_column = integer(LANES)
        corner_steps = [integer(0), next_column, row_stride, builder.add(row_stride, next_column)]
        totals = [cgutils.alloca_once_value(builder, vector(None)) for _ in corner_steps]
        with cgutils.for_range(builder, cell_count) as loop:
            start = builder.sext(load_number(offsets.data, loop.index), integer)
            for corner, (step, total) in enumerate(zip(corner_steps, totals, strict=True)):
                values = load_vector(table.data, builder.add(start, step))
                weight_index = builder.add(builder.mul(weights_row, integer(corner)), loop.index)
                weight = in_every_lane(load_number(weights.data, weight_index))
                term = builder.fmul(values, weight, flags=["fast"])
                builder.store(builder.fadd(builder.load(total), term, flags=["fast"]), total)

        near_row = builder.fadd(builder.load(totals[0]), builder.load(totals[1]))
        far_row = builder.fadd(builder.load(totals[2]), builder.load(totals[3]))
        builder.store(builder.fadd(near_row, far_row), builder.bitcast(out.data, vector.as_pointer()), align=4)
        return context.get_dummy_value()

    return numba.void(table, row_stride, offsets, weights, out), generate


@compiled_loop
def _gather_one(table: Array, row_stride: int, offsets: Array, weights: Array) -> float:
    """The same for a flattened table of one output, which is small enough to stay in the processor's cache."""
    total = np.float32(0)
    for cell in range(len(offsets)):
        near = np.uint32(offsets[cell])  # unsigned, so that no negative index is looked for
        far = np.uint32(near + row_stride)
        total += weights[0, cell] * table[near] + weights[1, cell] * table[np.uint32(near + 1)]
        total += weights[2, cell] * table[far] + weights[3, cell] * table[np.uint32(far + 1)]
    return total  # type: ignore[return-value]


@compiled_loop
def fill_table(table: Array, median: Array, weights: Array, first: Array, survival: Array, line: Array) -> None:
    """table[row, column, lane] = Σ magnitudes weights[lane] · P(exceeding level first[lane] + column).

    `median` (row, magnitude) and the levels are in column steps. `survival[phase]` is the normal
    tail in the same steps, centred on its middle entry and shifted by a fraction of a step. `table` must be 0.
    """
    rows, columns, _ = table.shape
    phases, span = survival.shape
    for row in range(rows):
        for lane in range(len(weights)):
            for column in range(columns):
                line[column] = 0
            reached = 0
            for m in range(median.shape[1]):
                weight = weights[lane, m]
                if weight == 0:
                    continue
                # Where the table's first column falls in the tail, in whole steps and a fraction.
                position = first[lane] - median[row, m] + span // 2
                start = int(np.floor(position))
                phase = int((position - start) * (phases - 1) + 0.5)
                # Columns before the tail are exceeded for certain, and those after it never.
                low = min(max(-start, 0), columns)
                high = min(max(span - start, 0), columns)
                reached = max(reached, high)
                for column in range(low):
                    line[column] += weight
                tail = survival[phase, max(start, 0) :]
                part = line[low:high]
                for column in range(high - low):
                    part[column] += weight * tail[column]
            for column in range(reached):
                table[row, column, lane] = line[column]


@compiled_loop
def _gap_km(boxes: Array, square: int, x: float, y: float, z: float) -> float:
    """From a place to the nearest point of a square's box."""
    none = np.float32(0)
    dx = max(boxes[square, 0] - x, x - boxes[square, 3], none)
    dy = max(boxes[square, 1] - y, y - boxes[square, 4], none)
    dz = max(boxes[square, 2] - z, z - boxes[square, 5], none)
    return np.sqrt(dx * dx + dy * dy + dz * dz)


@compiled_loop
def _choose_points(forest: Forest, root: int, tile: Array, coarseness: float, waiting: Array, points: Array) -> int:
    """Fill the columns of `points` with one tree's cells and stand-ins, as a tile needs them, and say how many.

    Hazard comes mostly from the nearest cells. So a square is stood in for if its size is at most `coarseness`
    times how much farther it is than they are.
    """
    boxes, links, cells, stand_ins = forest.boxes, forest.links, forest.cells, forest.stand_ins
    x, y, z, half_side_km = tile[0], tile[1], tile[2], tile[3]
    square = root
    nearest_km = _gap_km(boxes, root, x, y, z)
    while links[square, 2] < links[square, 3]:
        first, end = links[square, 2], links[square, 3]
        nearest_km = np.float32(1e9)
        for smaller in range(first, end):
            gap_km = _gap_km(boxes, smaller, x, y, z)
            if gap_km < nearest_km:
                nearest_km = gap_km
                square = smaller

    count = 0
    waiting[0] = root
    waiting_count = 1
    while waiting_count:
        waiting_count -= 1
        square = waiting[waiting_count]
        first_cell, end_cell = links[square, 0], links[square, 1]
        has_few = end_cell - first_cell <= STAND_INS
        farther_km = _gap_km(boxes, square, x, y, z) - nearest_km - half_side_km
        if not has_few and boxes[square, 6] < coarseness * farther_km:
            for point in range(STAND_INS):
                for quantity in range(5):
                    points[quantity, count + point] = stand_ins[square, point, quantity]
            count += STAND_INS
        elif has_few or links[square, 2] == links[square, 3]:
            for cell in range(first_cell, end_cell):
                for quantity in range(5):
                    points[quantity, count] = cells[cell, quantity]
                count += 1
        else:
            for smaller in range(links[square, 2], links[square, 3]):
                waiting[waiting_count] = smaller
                waiting_count += 1
    return count


@compiled_loop
def _place_in_table(points: Array, site: Array, scales: Array, table: Array, offsets: Array, corners: Array) -> int:
    """Fill `offsets` and `corners` with each point's place in the table, and give the nearest row."""
    rows_per_root_km, first_row, columns_per_shift = scales[0], scales[1], scales[2]
    x, y, z, shift, weight = points[0], points[1], points[2], points[3], points[4]
    near_low, near_high, far_low, far_high = corners[0], corners[1], corners[2], corners[3]
    site_x, site_y, site_z, level = site[0], site[1], site[2], site[3]
    row_length, lanes = np.int32(table.shape[1]), np.int32(table.shape[2])
    nearest = np.int32(1_000_000)
    for point in range(len(offsets)):
        dx = x[point] - site_x
        dy = y[point] - site_y
        dz = z[point] - site_z
        distance_km = np.sqrt(dx * dx + dy * dy + dz * dz)
        row = np.sqrt(distance_km) * rows_per_root_km - first_row
        column = level + shift[point] * columns_per_shift
        whole_row = np.int32(row)
        whole_column = np.int32(column)
        nearest = np.int32(min(nearest, whole_row))
        offsets[point] = (whole_row * row_length + whole_column) * lanes

        # The point's weight is shared between two rows, and each share between two columns.
        far = weight[point] * (row - np.float32(whole_row))
        near = weight[point] - far
        high = column - np.float32(whole_column)
        near_low[point] = near - near * high
        near_high[point] = near * high
        far_low[point] = far - far * high
        far_high[point] = far * high
    return int(nearest)


@compiled_loop
def sum_cells(tables: Array, scales: Array, forest: Forest, coarseness: float, sites: Array, out: Array) -> None:
    """out[site, tree, table] = Σ cells weight · table, interpolated in distance (rows) and level (columns).

    `sites` has the columns x, y, z, table column, and of its tile the middle's x, y and z and half the side. Sites of
    one tile should come together. `scales` is rows per root km, the first row's number, and columns per unit of shift.
    The caller sees to it that every pair is in the tables, and that `out` is 0.
    """
    _, _, columns, lanes = tables.shape
    first_table = tables[0]
    flattened = first_table.ravel()
    most = len(forest.cells)
    waiting = np.empty(_MOST_WAITING, np.int32)
    points = np.empty((5, most), np.float32)
    all_offsets = np.empty(most, np.int32)
    corners = np.empty((4, most), np.float32)
    tiles = sites[:, 4:]
    for tree in range(len(forest.roots)):
        count = 0
        for site in range(len(sites)):
            is_new_tile = site == 0
            for axis in range(3):
                is_new_tile |= tiles[site, axis] != tiles[site - 1, axis]
            if is_new_tile:
                count = _choose_points(forest, forest.roots[tree], tiles[site], coarseness, waiting, points)
            offsets = all_offsets[:count]
            nearest = _place_in_table(points, sites[site], scales, first_table, offsets, corners)
            if lanes == 1:
                out[site, tree, 0, 0] = _gather_one(flattened, columns, offsets, corners)
                continue
            for table in range(len(tables)):
                # A table falls with row and column: if it is 0 at the least of both, so is the sum.
                is_reached = False
                for lane in range(LANES):
                    is_reached |= tables[table, nearest, int(sites[site, 3]), lane] != 0
                if is_reached:
                    _gather(tables[table], columns * LANES, offsets, corners, out[site, tree, table])  # type: ignore[call-arg]
