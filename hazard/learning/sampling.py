"""Drawing from a posterior by adaptive importance sampling. The points are fixed, so the result repeats exactly."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from hazard.geodesy import Array
from hazard.occurrence.draws import normal_points

_POINTS = 768
_MEMBERS = 1024
_WIDENING = 1.3  # the proposal must reach further than the posterior does
_MOST_ROUNDS = 12
_FUSSY_ROUNDS = 6
_FEWEST_EFFECTIVE_POINTS = 40
_AMPLE_EFFECTIVE_POINTS = _POINTS / 3
_TEMPERING_POWERS = 0.6 ** np.arange(40)


def _effective_points(weights: Array) -> float:
    """How many equally weighted points would tell as much."""
    return 1 / (weights @ weights)


def _tempered(log_weights: Array) -> tuple[Array, float]:
    """Weights that sum to 1, and the power that they were raised to.

    While the proposal is far from the posterior, a few points take all the weight and show nothing of its
    shape. A power below 1 evens them out.
    """
    log_weights = log_weights - log_weights.max()
    for power in _TEMPERING_POWERS:
        weights = np.exp(power * log_weights)
        weights /= weights.sum()
        if _effective_points(weights) > _FEWEST_EFFECTIVE_POINTS:
            break
    return weights, power


def _equally_likely(points: Array, weights: Array) -> Array:
    """Points picked in proportion to their weights, and evenly along the first parameter."""
    order = np.argsort(points[:, 0])
    cumulative_weights = np.cumsum(weights[order])
    even_shares = ndtr(normal_points(_MEMBERS, 1)[:, 0])
    picked = np.searchsorted(cumulative_weights, even_shares).clip(max=len(points) - 1)
    return points[order][picked]


def sample_posterior(
    log_posterior: Callable[[Array], Array], first_mean: Array, first_sigma: Array, low: Array, high: Array
) -> Array:
    """Equally likely rows of parameters between `low` and `high`, of which any first part is a fair sample too.

    Points are proposed from a normal distribution, which round by round takes on the posterior's mean and covariance.
    """
    dimensions = len(first_mean)
    standard_points = normal_points(_POINTS, dimensions)
    log_proposal = -0.5 * (standard_points**2).sum(axis=1)
    mean = first_mean
    covariance_root = np.diag(first_sigma)
    for rounds_done in range(_MOST_ROUNDS):
        proposed = mean + _WIDENING * standard_points @ covariance_root.T
        allowed = ((proposed >= low) & (proposed <= high)).all(axis=1)
        points = proposed[allowed]
        weights, power = _tempered(log_posterior(points) - log_proposal[allowed])

        # A posterior that is far from normal never gives ample points, so after a while fewer will do.
        has_enough = _effective_points(weights) > _AMPLE_EFFECTIVE_POINTS or rounds_done >= _FUSSY_ROUNDS
        if power == 1 and has_enough:
            break
        mean = weights @ points
        covariance = np.cov(points.T, aweights=weights)
        covariance_root = np.linalg.cholesky(covariance + 1e-9 * np.eye(dimensions))
    return _equally_likely(points, weights)
