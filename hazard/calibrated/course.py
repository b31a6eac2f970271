"""An outlook's course in time, without its maps. It is all that a change of window needs, and costs nothing to keep."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hazard.calibrated import number
from hazard.calibrated.parameters import fitted_parameters
from hazard.geodesy import Array
from hazard.occurrence.window import Window


@dataclass(frozen=True, eq=False)
class Course:
    """The weights are those of each part within `near_km`, and within twice that. The rest is as in `Outlook`."""

    number_of_each_by: tuple[Callable[[Array], Array], ...]
    near_km: float
    near_weights: Array
    fitted_weights: Array
    small_b: float
    is_quiet: bool
    evidence: float

    def numbers_by(self, days: ArrayLike) -> Array:
        """Shape (time, part)."""
        days = np.atleast_1d(days).astype(float)
        return np.column_stack([number_by(days) for number_by in self.number_of_each_by])

    def numbers_in(self, window: Window) -> Array:
        before, after = self.numbers_by([window.start_days, window.end_days])
        return after - before

    def log_variance(self, numbers: Array) -> Array:
        """Of the natural log of the rate, in a window for which the parts have these numbers (the last axis)."""
        return number.log_variance(numbers @ self.fitted_weights, self.evidence, fitted_parameters())
