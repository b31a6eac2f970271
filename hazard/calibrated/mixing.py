"""Counts that are Poisson about a rate which is itself lognormal. Every rate is given by its mean."""

import numpy as np
from numpy.typing import ArrayLike

from hazard.cache import kept
from hazard.geodesy import Array

_SIGMAS = np.linspace(-6, 8, 141)
_WEIGHTS = np.exp(-(_SIGMAS**2) / 2) / np.exp(-(_SIGMAS**2) / 2).sum()
_LOG_MEANS = np.linspace(-18, 14, 321)
_VARIANCES = np.linspace(0, 6, 61)
_NEGLIGIBLE_EXPONENT = 100.0  # np.exp is slow where its result is too small to hold


def rate_over_mean(sigmas: ArrayLike, log_variance: ArrayLike) -> Array:
    """In a sequence so many σ livelier than the median one."""
    return np.exp(np.multiply(sigmas, np.sqrt(log_variance)) - np.divide(log_variance, 2))


@kept
def _log_risk_over_mean() -> Array:
    """ln(−ln(chance of none) / mean), for each of `_VARIANCES` and `_LOG_MEANS`. It is smooth, and 0 for Poisson."""
    means = np.exp(_LOG_MEANS)
    rates = means[:, None] * rate_over_mean(_SIGMAS, _VARIANCES[:, None, None])
    chance = -np.expm1(-rates) @ _WEIGHTS
    # Each form keeps its digits at one end.
    if_rare = -np.log1p(-np.minimum(chance, 0.5))
    # As SciPy's logsumexp, but several times faster. The least rate is taken out, or the sum could round to 0.
    least_rate = rates[..., 0]
    further_rates = np.minimum(rates - least_rate[..., None], _NEGLIGIBLE_EXPONENT)
    if_common = least_rate - np.log(np.exp(-further_rates) @ _WEIGHTS)
    return np.log(np.where(chance < 0.5, if_rare, if_common) / means)


def risk(mean: ArrayLike, log_variance: ArrayLike) -> Array:
    """−ln(1 − the chance of one or more). If the rate were certain, this would be the mean."""
    from scipy.ndimage import map_coordinates  # slow to import

    mean, log_variance = np.broadcast_arrays(np.atleast_1d(mean), np.asarray(log_variance))
    log_mean = np.log(np.maximum(mean, 1e-30))
    row = log_variance / _VARIANCES[1]
    column = (log_mean - _LOG_MEANS[0]) / (_LOG_MEANS[1] - _LOG_MEANS[0])
    return mean * np.exp(map_coordinates(_log_risk_over_mean(), [row, column], order=1, mode="nearest"))
