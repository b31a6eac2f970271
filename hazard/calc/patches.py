"""Hazard at the many close cells of a grid, interpolated from a few of them wherever a check shows that to be safe.

The logarithm of a sum over cells is smooth in position and level. Sites are sorted into patches, and the sum is
computed at a few sites of each, its nodes. They are taken one at a time, each where the earlier ones say least. Every
node adds one term to the interpolation, as in Newton's form of a polynomial, so its value is foretold before it is
used. A patch is trusted only if the last nodes were foretold well. Otherwise smaller patches are tried, and at last
the sum itself.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from hazard.geodesy import Array

Sums = Callable[[Array], Array]
"""From the indices of some sites to an array of shape (site, k)."""


@dataclass(frozen=True)
class Plan:
    """The sides of the patches to try, in order, and by what share of its value a checked node may be missed."""

    sides_km: tuple[float, ...]
    tolerance: float


WIDE = Plan((64, 32, 16, 8), 0.003)
NARROW = Plan((16, 8), 0.001)
"""For scattered points, one of which could hide between the nodes of a wider patch."""
NONE = Plan((), 0.0)

_NODES = 40
_CHECKED_NODES = 8
_LEAST_SITES = 2 * _NODES
_KM_PER_UNIT = np.array([[90.0], [111.0], [160.0]])  # of longitude, latitude and log level, roughly
# A value is judged as if it were at least this share of its site's greatest, and at least this large.
_LEAST_SHARE = 4e-4
_LEAST_JUDGED = 1e-7
_BEFORE_LOGARITHM = np.float32(1e-10)  # is added, so that 0 has one
_KEY_BASE = 2**20


def _patches(position_km: Array, members: Array, side_km: float) -> list[Array]:
    """Those of the members that share a box with enough others, box by box."""
    east, north = np.floor(position_km[:2, members] / side_km).astype(np.int64)
    keys = north * _KEY_BASE + east
    order = np.argsort(keys, kind="stable")
    ordered = members[order]
    _, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    is_full = counts >= _LEAST_SITES
    return [ordered[start : start + count] for start, count in zip(starts[is_full], counts[is_full], strict=True)]


def _fitted(terms_at_nodes: Array, at_nodes: Array, tolerance: float) -> tuple[Array, Array]:
    """Each patch's coefficients, and whether it is trusted. The shapes are (patch, node, term) and (patch, node, k)."""
    with np.errstate(invalid="ignore"):  # a negative sum has no logarithm, and is not trusted
        logarithms = np.log(at_nodes + _BEFORE_LOGARITHM, dtype=float)
    coefficients = np.linalg.inv(terms_at_nodes) @ logarithms

    # A term is 1 at its own node, so its coefficient is what the earlier terms missed there.
    misses = np.abs(coefficients[:, -_CHECKED_NODES:])
    checked = at_nodes[:, -_CHECKED_NODES:] + _BEFORE_LOGARITHM
    judged_as = checked + _LEAST_SHARE * checked.max(axis=2, keepdims=True) + _LEAST_JUDGED
    errors = checked * np.expm1(np.minimum(misses, 50))
    is_trusted = (errors <= tolerance * judged_as).all(axis=(1, 2))
    return coefficients.astype(np.float32), is_trusted


def _trusted_patches(
    sums: Sums, position_km: Array, patches: list[Array], tolerance: float
) -> Iterator[tuple[Array, Array]]:
    """The sites of each patch that passes its check, and their values."""
    from hazard.calc.compiled_patches import newton_terms  # numba is slow to import

    all_terms, all_nodes, terms_at_nodes = [], [], []
    for patch in patches:
        terms = np.zeros((_NODES, len(patch)))
        nodes = np.zeros(_NODES, np.int64)
        newton_terms(position_km.take(patch, axis=1), terms, nodes)
        all_terms.append(terms.T.astype(np.float32))
        all_nodes.append(patch[nodes])
        terms_at_nodes.append(terms.T[nodes])

    at_nodes = sums(np.concatenate(all_nodes)).reshape(len(patches), _NODES, -1)
    coefficients, is_trusted = _fitted(np.array(terms_at_nodes), at_nodes, tolerance)
    for index in np.flatnonzero(is_trusted):
        values = np.exp(all_terms[index] @ coefficients[index]) - _BEFORE_LOGARITHM
        values[values < _BEFORE_LOGARITHM / 100] = 0
        yield patches[index], values


def interpolated(sums: Sums, outputs: int, lon: Array, lat: Array, log_level: Array, plan: Plan) -> Array:
    """What `sums` would give for all these sites, shape (site, outputs)."""
    position_km = np.array([lon, lat, log_level]) * _KM_PER_UNIT
    found = np.empty((len(lon), outputs), np.float32)
    is_left = np.ones(len(lon), bool)
    for side_km in plan.sides_km:
        patches = _patches(position_km, np.flatnonzero(is_left), side_km)
        if not patches:
            break
        for patch, values in _trusted_patches(sums, position_km, patches, plan.tolerance):
            found[patch] = values
            is_left[patch] = False
    if is_left.any():
        found[is_left] = sums(np.flatnonzero(is_left))
    return found
