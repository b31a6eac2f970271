"""Fixed draws of uncertain parameters, so that an average over them repeats exactly."""

import numpy as np
from scipy.special import ndtri

from hazard.cache import kept
from hazard.geodesy import Array

_DIGITS = 16


def _primes(count: int) -> list[int]:
    found: list[int] = []
    candidate = 2
    while len(found) < count:
        if all(candidate % prime for prime in found):
            found.append(candidate)
        candidate += 1
    return found


def _mirrored(numbers: Array, base: int) -> Array:
    """Each number's digits in a base, mirrored about the point: 6 is 110 in base 2, and becomes 0.011."""
    fraction = np.zeros(len(numbers))
    for place in range(1, _DIGITS + 1):
        numbers, digit = np.divmod(numbers, base)
        fraction += digit * float(base) ** -place
    return fraction


@kept
def normal_points(count: int, dimensions: int) -> Array:
    """Evenly spread standard normal draws (a Halton sequence), of which any first part is even too."""
    numbers = np.arange(1, count + 1)
    uniform = [_mirrored(numbers, base) for base in _primes(dimensions)]
    return ndtri(np.column_stack(uniform))
