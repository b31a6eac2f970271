"""The inner loop of `patches`, compiled by numba."""

import numpy as np

from hazard.calc.compiling import compiled_loop
from hazard.geodesy import Array

_WIDTHS_PER_PATCH = 4.0  # a bell so much wider than the patch makes the terms all but polynomials
_ROUNDING = 1e-13


@compiled_loop
def _centre_and_scale(position: Array) -> None:
    widest = 1e-9
    for axis in position:
        low, high = axis.min(), axis.max()
        widest = max(widest, high - low)
        for site in range(len(axis)):
            axis[site] -= (low + high) / 2
    for axis in position:
        for site in range(len(axis)):
            axis[site] /= _WIDTHS_PER_PATCH * widest


@compiled_loop
def _bell(position: Array, x: float, y: float, z: float, out: Array) -> None:
    """1 / (1 + distance²) from a place to each site."""
    for site in range(len(out)):
        dx = position[0, site] - x
        dy = position[1, site] - y
        dz = position[2, site] - z
        out[site] = 1 / (1 + dx * dx + dy * dy + dz * dz)


@compiled_loop
def newton_terms(position: Array, terms: Array, nodes: Array) -> None:
    """Choose `nodes` among some sites, and fill `terms`[node, site]: 1 at its own node and 0 at all earlier ones.

    A term is a bell round its node, less what the earlier terms explain of it. That is Cholesky's method with
    pivoting (Pazouki & Schaback 2011). `position` has three rows, and is changed. `terms` must be 0.
    """
    _centre_and_scale(position)
    site_count = position.shape[1]
    unexplained = np.empty(site_count)
    scales = np.zeros(len(nodes))

    # The first term is 1 everywhere, so that a constant is met exactly. Its node is the site nearest the middle.
    first_bell = np.empty(site_count)
    _bell(position, 0.0, 0.0, 0.0, first_bell)
    first = np.argmax(first_bell)
    nodes[0] = first
    _bell(position, position[0, first], position[1, first], position[2, first], first_bell)
    for site in range(site_count):
        terms[0, site] = 1
        unexplained[site] = 2 - 2 * first_bell[site]
    unexplained[first] = -1

    for count in range(1, len(nodes)):
        node = np.argmax(unexplained)
        nodes[count] = node
        term = terms[count]
        if unexplained[node] > _ROUNDING:
            _bell(position, position[0, node], position[1, node], position[2, node], term)
            for site in range(site_count):
                term[site] += 1 - first_bell[site] - first_bell[node]
            for earlier in range(1, count):
                overlap = terms[earlier, node] * scales[earlier]
                for site in range(site_count):
                    term[site] -= overlap * terms[earlier, site]
            scales[count] = term[node]
            per_scale = 1 / scales[count]
            for site in range(site_count):
                term[site] *= per_scale
                unexplained[site] -= term[site] ** 2 * scales[count]
        term[node] = 1  # where all is explained, as among sites on one spot, the term serves its node alone
        unexplained[node] = -1
