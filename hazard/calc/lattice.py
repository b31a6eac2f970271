"""Hazard at very many close sites, interpolated from a lattice wherever a check shows that to be safe.

The logarithm of a count is smooth in position and level. Longitude, latitude and log level are cut into
boxes, about 3 km by 3 km by 0.1. The count is computed at their corners, and interpolated between. Each
box is checked against the sum at its centre; sites in or beside boxes that fail, which are those over
shallow cells, get the sum itself.
"""

from collections.abc import Callable
from itertools import product

import numpy as np

from hazard.geodesy import Array

Sums = Callable[[Array, Array, Array], Array]
"""From longitudes, latitudes and log levels to an array of shape (site, k)."""

_BOX = np.array([[1 / 32], [1 / 40], [0.1]])  # degrees of longitude and of latitude, and log level
_TOLERANCE = 0.002
_NEGLIGIBLE = 1e-7
_CORNERS = ((0, 0), (1, 0), (0, 1), (1, 1))
_RUNGS = (-1, 0, 1, 2)  # the four levels that a cubic goes through

# A point of the lattice is three whole numbers. Written as the three digits of one number, its key, points
# can be sorted and matched quickly, and a step to a neighbour is an addition.
_BASE = 65_536
_HALF = _BASE // 2  # makes every digit positive


def _key_step(east: Array | int, north: Array | int, up: Array | int) -> Array:
    return np.asarray((east * _BASE + north) * _BASE + up)


def _keys(points: Array) -> Array:
    """Of points given as three rows."""
    return _key_step(*(points + _HALF))


def _points(keys: Array) -> Array:
    rest, up = np.divmod(keys, _BASE)
    east, north = np.divmod(rest, _BASE)
    return np.array([east, north, up]) - _HALF


_TO_NODES = np.array([[_key_step(east, north, rung) for rung in _RUNGS] for east, north in _CORNERS])
_TO_NEIGHBOURS = np.array([_key_step(*step) for step in product((-1, 0, 1), repeat=3)])


def _between(log_at_nodes: Array, within_box: Array) -> Array:
    """Bilinear in position and cubic in level. The nodes have the shape (site, corner, rung, k)."""
    east, north, up = within_box
    west, south = 1 - east, 1 - north
    corner_weights = np.array([west * south, east * south, west * north, east * north], np.float32)
    # Lagrange's polynomials through the rungs
    lowest = -up * (up - 1) * (up - 2) / 6
    lower = (up + 1) * (up - 1) * (up - 2) / 2
    upper = -(up + 1) * up * (up - 2) / 2
    highest = (up + 1) * up * (up - 1) / 6
    rung_weights = np.array([lowest, lower, upper, highest], np.float32)

    weights = np.einsum("cs,rs->scr", corner_weights, rung_weights)
    return np.exp(np.einsum("scr,scrk->sk", weights, log_at_nodes))


def _trusted(boxes: Array, at_own_nodes: Array, guess: Array, at_centres: Array) -> Array:
    """Whether each box may be interpolated in, given the guess and the truth at its centre."""
    each_box = (1, 2, 3)
    is_close = (np.abs(guess - at_centres) <= _TOLERANCE * at_centres).all(axis=1)
    has_logarithms = (at_own_nodes > 0).all(axis=each_box)
    is_negligible = ((at_own_nodes >= 0) & (at_own_nodes < _NEGLIGIBLE)).all(axis=each_box)
    passes = (is_close & has_logarithms) | is_negligible
    # One check can pass by luck where the surface is rough, so a failure counts against the neighbours too.
    doubtful = boxes[~passes, None] + _TO_NEIGHBOURS
    return ~np.isin(boxes, doubtful)


def interpolated(sums: Sums, lon: Array, lat: Array, log_level: Array) -> Array:
    """What `sums` would give, by way of the lattice if that saves more than half the work."""
    in_boxes = np.array([lon, lat, log_level]) / _BOX
    box_corner = np.floor(in_boxes).astype(np.int64)
    boxes, box_of_site = np.unique(_keys(box_corner), return_inverse=True)
    if len(boxes) > len(lon) / 4:
        return sums(lon, lat, log_level)
    node_keys = boxes[:, None, None] + _TO_NODES
    nodes, nodes_of_box = np.unique(node_keys, return_inverse=True)
    nodes_of_box = nodes_of_box.reshape(node_keys.shape)
    if len(nodes) + len(boxes) > len(lon) / 2:
        return sums(lon, lat, log_level)

    centres = _points(boxes) + 0.5
    computed = sums(*(np.hstack([_points(nodes), centres]) * _BOX))
    at_nodes, at_centres = np.split(computed, [len(nodes)])
    log_at_nodes = np.log(np.maximum(at_nodes, 1e-30))
    guess = _between(log_at_nodes[nodes_of_box], np.full(centres.shape, 0.5))
    is_trusted = _trusted(boxes, at_nodes[nodes_of_box], guess, at_centres)

    found = _between(log_at_nodes[nodes_of_box[box_of_site]], in_boxes - box_corner)
    found[found < 1e-20] = 0
    untrusted = np.flatnonzero(~is_trusted[box_of_site])
    if untrusted.size:
        found[untrusted] = sums(lon[untrusted], lat[untrusted], log_level[untrusted])
    return found
