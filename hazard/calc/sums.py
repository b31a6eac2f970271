"""The sum over cells and magnitudes of the chance of exceeding a level: by the kernel if it can, or else directly."""

import numpy as np

from hazard.calc import kernel, patches
from hazard.geodesy import Array, cartesian_km
from hazard.motion.relation import Relation, rupture_distance_km
from hazard.source.points import Cells

_PAIRS_AT_A_TIME = 500_000


def exceedance_sums(
    relation: Relation, cells: Cells, lon: Array, lat: Array, log_level: Array, magnitudes: Array, weights: Array
) -> Array:
    """out[site, k] = Σ m Σ cells weights[k, m] · cell weight · P(log Y > log_level[site]).

    Y is motion on the relation's reference ground. An identity for `weights` keeps the magnitudes
    apart; rows of expected counts give hazard directly.
    """
    table = kernel.tabulate(relation, cells, lon, lat, magnitudes)
    if table is None:
        return direct_sums(relation, cells, lon, lat, log_level, magnitudes, weights)
    return kernel.exceedance_sums(table, cells, lon, lat, log_level, weights)


def direct_sums(
    relation: Relation, cells: Cells, lon: Array, lat: Array, log_level: Array, magnitudes: Array, weights: Array
) -> Array:
    """The same for any relation at all. Since it may be rough, only narrow patches are tried."""

    def at_sites(members: Array) -> Array:
        chosen = members.ravel()
        return _each_site(relation, cells, lon[chosen], lat[chosen], log_level[chosen], magnitudes, weights)

    return patches.interpolated(at_sites, len(weights), lon, lat, log_level, patches.NARROW)


def _each_site(
    relation: Relation, cells: Cells, lon: Array, lat: Array, log_level: Array, magnitudes: Array, weights: Array
) -> Array:
    """A few sites at a time, so that memory stays bounded."""
    from scipy.spatial.distance import cdist  # slow to import

    cell_xyz = cartesian_km(cells.lon, cells.lat, cells.depth_km)
    needed = np.flatnonzero(weights.any(axis=0))
    chunk_sites = max(1, _PAIRS_AT_A_TIME // len(cell_xyz))
    out = np.empty((len(lon), len(weights)), dtype=np.float32)
    for start in range(0, len(lon), chunk_sites):
        rows = slice(start, start + chunk_sites)
        centre_km = cdist(cartesian_km(lon[rows], lat[rows]), cell_xyz)
        per_magnitude = np.zeros((len(centre_km), len(magnitudes)))
        for index in needed:
            magnitude = magnitudes[index]
            distance_km = rupture_distance_km(magnitude, centre_km)
            chance = relation.chance_above(log_level[rows, None], magnitude, distance_km, cells.depth_km)
            per_magnitude[:, index] = chance @ cells.weight
        out[rows] = per_magnitude @ weights.T
    return out
