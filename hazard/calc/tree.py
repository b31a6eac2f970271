"""Cells in nested squares, so that a far square can stand in for all its cells.

A square is stood in for by four points with its cells' weight, mean and spread, as in Gauss's rule of integration. The
error then grows only with the fourth power of its size.
"""

from typing import NamedTuple

import numpy as np

from hazard.cache import kept
from hazard.geodesy import Array

STAND_INS = 4
TILE_KM = 12.0
"""The sites in one cube of this side all see the same squares."""
_SMALLEST_KM = 20.0
_KEY_BITS = 11  # of each axis, which is enough for squares of 20 km to cover the Earth
_KM_PER_SHIFT = 250.0  # about the distance that changes shaking as much as one unit of log level
_SIDES_PER_SCATTER = 4.0
_SIGNS = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])


class Forest(NamedTuple):
    """A tree of squares for each set of cells. A point is x, y, z (km), a shift of log level, and a weight."""

    roots: Array
    cells: Array
    stand_ins: Array
    """Shape (square, `STAND_INS`, 5)."""
    boxes: Array
    """For each square, its cells' least x, y and z, their greatest, and its size in km."""
    links: Array
    """For each square, its first cell and the one past its last; and the same of its smaller squares, if any."""


def _keys(cells: Array) -> Array:
    """The bits of the column and of the row, interleaved. Sorted by that, every square's cells are together."""
    column, row = (cells[:, :2] // _SMALLEST_KM + 2 ** (_KEY_BITS - 1)).astype(np.int64).T
    spread_out = sum(((np.arange(2**_KEY_BITS) >> bit) & 1) << (2 * bit) for bit in range(_KEY_BITS))
    return 2 * np.take(spread_out, column) + np.take(spread_out, row)


def _starts(keys: Array) -> Array:
    return np.flatnonzero(np.diff(keys, prepend=-1))


def _stand_ins(weight: Array, sums: Array, products: Array) -> tuple[Array, Array]:
    """The points, and the scatter (km) that they leave out. Two steps of Cholesky's method give their two axes."""
    mean = sums / weight[:, None]
    covariance = products / weight[:, None, None] - mean[:, :, None] * mean[:, None, :]
    square = np.arange(len(weight))
    axes = []
    for _ in range(2):
        variances = np.diagonal(covariance, axis1=1, axis2=2)
        widest = variances.argmax(axis=1)
        axis = covariance[square, widest] / np.sqrt(np.maximum(variances[square, widest], 1e-4))[:, None]
        covariance = covariance - axis[:, :, None] * axis[:, None, :]
        axes.append(axis)
    positions = mean[:, None] + _SIGNS @ np.stack(axes, axis=1)
    positions[..., 3] /= _KM_PER_SHIFT
    shares = np.repeat(weight[:, None, None] / STAND_INS, STAND_INS, axis=1)
    scatter_km = np.sqrt(np.abs(np.trace(covariance, axis1=1, axis2=2)))
    return np.concatenate([positions, shares], axis=2), scatter_km


def _tree(cells: Array, first_cell: int, first_square: int) -> Forest:
    """Built from the smallest squares up. Its cells and squares are numbered on from those given."""
    keys = _keys(cells)
    order = np.argsort(keys, kind="stable")
    cells, keys = cells[order], keys[order]
    position = cells[:, :4] * [1, 1, 1, _KM_PER_SHIFT]
    weighted = position * cells[:, 4:]
    # What is known of each cell, and then of each square: these are added up, and those the least and greatest of.
    totals = [cells[:, 4], weighted, np.einsum("ci,cj->cij", weighted, position)]
    least = greatest = cells[:, :4]
    cell_edges = np.arange(len(cells) + 1) + first_cell
    levels: list[tuple[Array, ...]] = []
    first_smaller = first_square
    while not levels or len(keys) > 1:
        starts = _starts(keys)
        edges = np.append(starts, len(keys))
        totals = [np.add.reduceat(total, starts) for total in totals]
        least, greatest = np.minimum.reduceat(least, starts), np.maximum.reduceat(greatest, starts)
        cell_edges = cell_edges[edges]
        smaller_edges = np.zeros_like(edges)
        if levels:
            smaller_edges = edges + first_smaller
            first_smaller += len(keys)
        links = np.column_stack([cell_edges[:-1], cell_edges[1:], smaller_edges[:-1], smaller_edges[1:]])
        levels.append((least, greatest, links, *totals))
        keys = keys[starts] // 4

    least, greatest, links, *totals = (np.concatenate(column) for column in zip(*levels, strict=True))
    stand_ins = np.zeros((len(links), STAND_INS, 5))
    scatter_km = np.zeros(len(links))
    has_many = links[:, 1] - links[:, 0] > STAND_INS  # no other square is ever stood in for
    stand_ins[has_many], scatter_km[has_many] = _stand_ins(*(total[has_many] for total in totals))
    size_km = np.maximum((greatest - least)[:, :3].max(axis=1), _SIDES_PER_SCATTER * scatter_km)
    # Stand-ins that lie outside their cells' bounds would not be in the table, nor be a good likeness.
    inside = np.clip(stand_ins[..., :4], least[:, None], greatest[:, None])
    size_km += _SIDES_PER_SCATTER * np.abs(inside - stand_ins[..., :4])[..., :3].max(axis=(1, 2))
    stand_ins[..., :4] = inside
    boxes = np.column_stack([least[:, :3], greatest[:, :3], size_km])
    return Forest(np.array([first_square + len(boxes) - 1]), cells, stand_ins, boxes, links)


def _one_square(cells: Array, first_cell: int, first_square: int) -> Forest:
    """A square so large that it is never stood in for."""
    box = np.array([[0, 0, 0, 0, 0, 0, 1e9]])
    links = np.array([[first_cell, first_cell + len(cells), 0, 0]])
    return Forest(np.array([first_square]), cells, np.zeros((1, STAND_INS, 5)), box, links)


@kept
def forest(points: Array, ends: tuple[int, ...], is_divided: bool) -> Forest:
    """From sets of points of positive weight, end to end. The squares divide x and y, the widest axes."""
    make = _tree if is_divided else _one_square
    trees = []
    first_cell = first_square = 0
    for cells in np.split(points, ends[:-1]):
        trees.append(make(cells, first_cell, first_square))
        first_cell += len(cells)
        first_square += len(trees[-1].boxes)
    roots, cells, stand_ins, boxes, links = (np.concatenate(column) for column in zip(*trees, strict=True))
    cells, stand_ins, boxes = (values.astype(np.float32, order="C") for values in (cells, stand_ins, boxes))
    return Forest(roots.astype(np.int32), cells, stand_ins, boxes, links.astype(np.int32))
