"""Expected numbers of aftershocks above a level, with their uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hazard.geodesy import Array


def probability(count: ArrayLike) -> Array:
    """The chance of at least one, for a Poisson count (5.7)."""
    return -np.expm1(np.negative(count))


def weighed(sums: Array, numbers: Array) -> Array:
    """Counts, shape (row, k), from each row's sums and k rows of the number in each column."""
    return (numbers.astype(np.float32) @ sums.T).T.astype(numbers.dtype)


@dataclass(frozen=True, eq=False)
class Counts:
    """Expected aftershocks above a level, as `Forecast.counts` gives them.

    Parameters
    ----------
    mean : ndarray
        The central estimate.
    sigma_factor : ndarray
        What one standard deviation of the occurrence model multiplies it by.
    negative : ndarray of bool
        Where a negative result was set to 0.
    """

    mean: Array
    sigma_factor: Array
    negative: Array

    @classmethod
    def from_branches(cls, branches: Array) -> "Counts":
        """From the central count (column 0) and those with one parameter moved by σ (the rest).

        The factor is exp √Σ ln²(moved / central). A branch that is not positive has no logarithm
        and is left out; only the thesis's time model gives such.
        """
        central = branches[:, 0]
        log_central = np.log(np.where(central > 0, central, 1))
        sum_of_squares = np.zeros(len(branches))
        for moved in branches.T[1:]:
            usable = (moved > 0) & (central > 0)
            log_ratio = np.log(np.where(usable, moved, 1)) - log_central
            sum_of_squares += np.where(usable, log_ratio**2, 0)
        mean = np.maximum(central, 0).astype(float)
        return cls(mean, np.exp(np.sqrt(sum_of_squares)), central < 0)

    @property
    def plus_sigma(self) -> Array:
        """The count in a sequence one standard deviation livelier."""
        return self.mean * self.sigma_factor

    @property
    def minus_sigma(self) -> Array:
        """The count in a sequence one standard deviation quieter."""
        return self.mean / self.sigma_factor

    @property
    def probability(self) -> Array:
        """The chance of one or more, at the central estimate."""
        return probability(self.mean)

    @property
    def probability_plus_sigma(self) -> Array:
        """The chance of one or more, in a sequence one standard deviation livelier."""
        return probability(self.plus_sigma)

    @property
    def probability_minus_sigma(self) -> Array:
        """The chance of one or more, in a sequence one standard deviation quieter."""
        return probability(self.minus_sigma)


@dataclass(frozen=True, eq=False)
class CountsAndChances(Counts):
    """Counts with their chances, which follow from them only if they are Poisson.

    `numbers` and `chances` each have three rows: −σ, the central estimate, and +σ.
    """

    numbers: Array
    chances: Array

    @classmethod
    def of(cls, numbers: Array, chances: Array, negative: Array) -> "CountsAndChances":
        _, mean, plus_sigma = numbers
        sigma_factor = np.divide(plus_sigma, mean, out=np.ones_like(mean), where=mean > 0)
        return cls(mean, sigma_factor, negative, numbers, chances)

    @property
    def minus_sigma(self) -> Array:
        return self.numbers[0]

    @property
    def probability_minus_sigma(self) -> Array:
        return self.chances[0]

    @property
    def probability(self) -> Array:
        return self.chances[1]

    @property
    def probability_plus_sigma(self) -> Array:
        return self.chances[2]


def joined(parts: Sequence[Counts]) -> Counts:
    """End to end."""
    numbers = np.hstack([sigma_band(part, as_probability=False) for part in parts])
    chances = np.hstack([sigma_band(part, as_probability=True) for part in parts])
    return CountsAndChances.of(numbers, chances, np.concatenate([part.negative for part in parts]))


def estimate(counts: Counts, as_probability: bool = False, plus_sigma: bool = False) -> Array:
    """The one of the four kinds of value that a reader has asked for."""
    if as_probability:
        return counts.probability_plus_sigma if plus_sigma else counts.probability
    return counts.plus_sigma if plus_sigma else counts.mean


def sigma_band(counts: Counts, as_probability: bool) -> tuple[Array, Array, Array]:
    """−σ, the central estimate and +σ."""
    if as_probability:
        return counts.probability_minus_sigma, counts.probability, counts.probability_plus_sigma
    return counts.minus_sigma, counts.mean, counts.plus_sigma
