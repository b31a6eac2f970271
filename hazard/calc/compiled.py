"""The inner loops of `kernel`, compiled by numba. They release the GIL and share no state."""

import numpy as np

from hazard.calc.compiling import compiled_loop
from hazard.calc.tree import STAND_INS, TILE_KM, Forest
from hazard.geodesy import Array

_MOST_WAITING = 64


@compiled_loop
def _gather(table: Array, row_stride: int, offsets: Array, weights: Array, totals: Array) -> None:
    """totals = Σ over cells and their four corners in a flattened table of weights[corner, cell] · table[corner]."""
    lanes = np.uint64(len(totals))  # unsigned, so that no negative index is looked for
    totals[:] = 0
    for cell in range(len(offsets)):
        near = np.uint64(offsets[cell])
        far = near + np.uint64(row_stride)
        near_low, near_high, far_low, far_high = weights[0, cell], weights[1, cell], weights[2, cell], weights[3, cell]
        for lane in range(lanes):
            on_near_row = near_low * table[near + lane] + near_high * table[near + lanes + lane]
            on_far_row = far_low * table[far + lane] + far_high * table[far + lanes + lane]
            totals[lane] += on_near_row + on_far_row


@compiled_loop
def _gather_one(table: Array, row_stride: int, offsets: Array, weights: Array) -> float:
    """The same for a flattened table of one output, which is small enough to stay in the processor's cache."""
    total = np.float32(0)
    for cell in range(len(offsets)):
        near = np.uint32(offsets[cell])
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
    x, y, z = tile[0], tile[1], tile[2]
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
        farther_km = _gap_km(boxes, square, x, y, z) - nearest_km - TILE_KM / 2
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
def _place_in_table(points: Array, site: Array, scales: Array, table: Array, offsets: Array, corners: Array) -> None:
    """Fill `offsets` and `corners` with each point's place in the table."""
    rows_per_root_km, first_row, columns_per_shift = scales[0], scales[1], scales[2]
    x, y, z, shift, weight = points[0], points[1], points[2], points[3], points[4]
    near_low, near_high, far_low, far_high = corners[0], corners[1], corners[2], corners[3]
    site_x, site_y, site_z, level = site[0], site[1], site[2], site[3]
    row_length, lanes = np.int32(table.shape[1]), np.int32(table.shape[2])
    for point in range(len(offsets)):
        dx = x[point] - site_x
        dy = y[point] - site_y
        dz = z[point] - site_z
        distance_km = np.sqrt(dx * dx + dy * dy + dz * dz)
        row = np.sqrt(distance_km) * rows_per_root_km - first_row
        column = level + shift[point] * columns_per_shift
        whole_row = np.int32(row)
        whole_column = np.int32(column)
        offsets[point] = (whole_row * row_length + whole_column) * lanes

        # The point's weight is shared between two rows, and each share between two columns.
        far = weight[point] * (row - np.float32(whole_row))
        near = weight[point] - far
        high = column - np.float32(whole_column)
        near_low[point] = near - near * high
        near_high[point] = near * high
        far_low[point] = far - far * high
        far_high[point] = far * high


@compiled_loop
def sum_cells(table: Array, scales: Array, forest: Forest, coarseness: float, sites: Array, out: Array) -> None:
    """out[site, tree, lane] = Σ cells weight · table, interpolated in distance (rows) and level (columns).

    `sites` has the columns x, y, z, table column, and the x, y and z of the middle of its tile. Sites of one
    tile should come together. `scales` is rows per root km, the first row's number, and columns per unit of shift.
    The caller sees to it that every pair is in the table.
    """
    _, columns, lanes = table.shape
    flattened = table.ravel()
    totals = np.empty(lanes, np.float32)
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
            _place_in_table(points, sites[site], scales, table, offsets, corners)
            if lanes == 1:
                out[site, tree, 0] = _gather_one(flattened, columns, offsets, corners)
            else:
                _gather(flattened, columns * lanes, offsets, corners, totals)
                out[site, tree] = totals
