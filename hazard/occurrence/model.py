"""What an occurrence model must provide."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hazard.geodesy import Array
from hazard.messages import InputError, Message
from hazard.occurrence.draws import normal_points
from hazard.occurrence.laws import magnitude_bins
from hazard.occurrence.window import Window, as_window


class OccurrenceModel(ABC):
    """The base of models of how many aftershocks occur. Subclass it, and pass an instance as ``model``.

    A subclass needs only `cumulative`. To give its results a ±σ range, add `cumulative_branches`.
    It may be any kind of class, and may be changed between calls: nothing of it is kept.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> import numpy as np
    >>> import hazard
    >>> @dataclass
    ... class Logarithmic(hazard.OccurrenceModel):
    ...     k: float
    ...
    ...     def cumulative(self, mainshock_magnitude, days):
    ...         shares = 10 ** -hazard.magnitude_bins(mainshock_magnitude)
    ...         total = self.k * np.log1p(np.divide(days, 0.1))
    ...         return np.outer(total, shares / shares.sum())
    >>> round(Logarithmic(k=50).counts(8.0, hazard.Window(0, 3)).sum())
    172
    """

    @abstractmethod
    def cumulative(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        """The expected aftershocks from the mainshock up to each time, in each of `magnitude_bins`: (time, bin).

        The times never fall.
        """

    def cumulative_branches(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        """`cumulative`, and after it the same with each independent uncertainty moved by σ: (branch, time, bin)."""
        return np.asarray(self.cumulative(mainshock_magnitude, days))[None]

    def cumulative_draws(self, mainshock_magnitude: float, days: ArrayLike, draws: int) -> Array:
        """`cumulative` for equally likely values of whatever is uncertain: (draw, time, bin).

        Unless a subclass knows better, each branch is taken to scale the counts between successive
        times lognormally.
        """
        branches = checked_branches(self, mainshock_magnitude, days)
        central, *moved = np.diff(branches, axis=1, prepend=0)
        log_factor = np.zeros((draws, *central.shape))
        for index, branch in enumerate(moved):
            usable = (central > 0) & (branch > 0)
            ratio = np.divide(branch, central, out=np.ones_like(central), where=usable)
            sigmas = normal_points(draws, len(moved))[:, index]
            log_factor += sigmas[:, None, None] * np.log(ratio)
        return np.cumsum(central * np.exp(log_factor), axis=1)

    def settings(self) -> dict[str, Any]:
        """What an exported file records of the model."""
        return {"occurrence": type(self).__name__}

    def remarks(self) -> list[Message]:
        """What a reader of results should know of the model. Plain strings will do too."""
        return [Message("Aftershock numbers follow {name}.", name=type(self).__name__)]

    def for_another_mainshock(self) -> "OccurrenceModel":
        """The model for a second rupture's aftershocks: this one, unless it is fitted to one sequence."""
        return self

    def counts(self, mainshock_magnitude: float, window: Window) -> Array:
        """The expected aftershocks in a window, in each of `magnitude_bins`."""
        before, after = checked_cumulative(self, mainshock_magnitude, _ends(window))
        return after - before

    def branches(self, mainshock_magnitude: float, window: Window) -> Array:
        """`counts` for each branch: (branch, bin)."""
        cumulative = checked_branches(self, mainshock_magnitude, _ends(window))
        return cumulative[:, 1] - cumulative[:, 0]

    def draws(self, mainshock_magnitude: float, window: Window, draws: int) -> Array:
        """`counts` for each draw: (draw, bin)."""
        cumulative = checked_draws(self, mainshock_magnitude, _ends(window), draws)
        return cumulative[:, 1] - cumulative[:, 0]


def _ends(window: Window) -> Array:
    window = as_window(window)
    return np.array([window.start_days, window.end_days])


def _checked(
    model: OccurrenceModel, counts: ArrayLike, mainshock_magnitude: float, days: Array, dimensions: int
) -> Array:
    counts = np.asarray(counts, dtype=float)
    shape = (len(days), len(magnitude_bins(mainshock_magnitude)))
    if counts.ndim != dimensions or counts.shape[-2:] != shape or not np.isfinite(counts).all():
        raise InputError(
            "{name} must give a finite count for each of {times} times and {bins} magnitudes; it gave shape {shape}.",
            name=type(model).__name__,
            times=shape[0],
            bins=shape[1],
            shape=counts.shape,
        )
    return counts


def checked_cumulative(model: OccurrenceModel, mainshock_magnitude: float, days: ArrayLike) -> Array:
    days = np.atleast_1d(days).astype(float)
    return _checked(model, model.cumulative(mainshock_magnitude, days), mainshock_magnitude, days, dimensions=2)


def checked_branches(model: OccurrenceModel, mainshock_magnitude: float, days: ArrayLike) -> Array:
    days = np.atleast_1d(days).astype(float)
    branches = model.cumulative_branches(mainshock_magnitude, days)
    return _checked(model, branches, mainshock_magnitude, days, dimensions=3)


def checked_draws(model: OccurrenceModel, mainshock_magnitude: float, days: Array, draws: int) -> Array:
    drawn = model.cumulative_draws(mainshock_magnitude, days, draws)
    return _checked(model, drawn, mainshock_magnitude, days, dimensions=3)
