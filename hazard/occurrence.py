"""How many aftershocks of each magnitude occur, and when: Choi (2014), chapter 2."""

from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hazard.geodesy import Array
from hazard.messages import InputError, Message, require_range
from hazard.window import MAX_DAYS, Window

MIN_MAGNITUDE = 4.0
MAGNITUDE_STEP = 0.1
TIME_MODELS = {
    "floored": Message("Floored (default)"),
    "thesis": Message("As in the thesis"),
    "constant-b": Message("Constant b"),
}
FITTED_MAGNITUDES = (6.7, 9.0)
FITTED_DAYS = 90.0
SIGMAS = {"log_n_shift": 0.36, "b_shift": -0.12, "p": -0.17, "d1": -0.5}
"""One standard deviation of each parameter, signed as in the mean + σ of the thesis's figures."""
PARAMETER_RANGES = {
    "log_n_shift": (Message("The shift of log N"), -2.0, 2.0),
    "b_shift": (Message("The shift of b"), -0.4, 0.8),
    "p": (Message("Omori's p"), 0.3, 2.5),
    "c_days": (Message("Omori's c (days)"), 0.0001, 5.0),
    "d1": (Message("The magnitude gap D1"), 0.0, 3.0),
}
CONSTANT_B = 0.83
_B_FROZEN_DAYS = 30 / 1440
# The floored model picks the larger rate step by step on these times, 40 to a decade.
_STEPS_DAYS = np.concatenate([[0.0], np.geomspace(_B_FROZEN_DAYS, 2 * MAX_DAYS, 223)])


def magnitude_bins(mainshock_magnitude: float) -> Array:
    """Centres of the aftershock magnitude bins: 4.0, 4.1, … up to the mainshock's."""
    steps = int(np.ceil((mainshock_magnitude - MIN_MAGNITUDE) / MAGNITUDE_STEP - 1e-6))
    return np.round(MIN_MAGNITUDE + MAGNITUDE_STEP * np.arange(steps + 1), 1)


def omori_integral(days: ArrayLike, c_days: ArrayLike, p: ArrayLike) -> Array:
    """∫₀ᵀ (t + c)^−p dt, smooth through p = 1."""
    q, log_ratio = np.subtract(1.0, p), np.log1p(np.divide(days, c_days))
    q = np.where(np.abs(q) < 1e-12, 1e-12, q)
    return np.power(c_days, q) * np.expm1(q * log_ratio) / q


def thesis_b(days: ArrayLike) -> Array:
    """b(T) = 0.068 log T + 0.70 of all aftershocks up to T (2.13), held constant below 30 minutes."""
    return 0.068 * np.log10(np.maximum(days, _B_FROZEN_DAYS)) + 0.70


def magnitude_shares(bins: Array, b: ArrayLike, largest: ArrayLike) -> Array:
    """Gutenberg-Richter shares of the bins up to `largest` (2.4); the last axis sums to 1.

    A largest magnitude between two bins fills the upper one in part, so hazard does not jump with it.
    """
    top = np.maximum(largest, bins[0])[..., None]
    filled = np.clip(np.round((top - bins) / MAGNITUDE_STEP, 6) + 1, 0, 1)
    shares = filled * 10 ** (-np.asarray(b)[..., None] * (bins - bins[0]))
    return shares / shares.sum(axis=-1, keepdims=True)


def at_least(counts: Array) -> Array:
    """From counts in each magnitude bin (the last axis) to counts of that magnitude or more."""
    return np.cumsum(counts[..., ::-1], axis=-1)[..., ::-1]


class OccurrenceModel(ABC):
    """Anything that gives expected aftershocks by magnitude and time."""

    @abstractmethod
    def cumulative(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        """Expected aftershocks up to each time in each of `magnitude_bins`, shape (time, bin)."""

    @abstractmethod
    def cumulative_branches(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        """`cumulative`, then the same with each uncertain parameter moved by one σ: (branch, time, bin)."""

    @abstractmethod
    def settings(self) -> dict[str, Any]:
        """What an exported file records of the model."""

    @abstractmethod
    def remarks(self) -> list[Message]:
        """What a reader should know of the model, if it is not the default."""

    def counts(self, mainshock_magnitude: float, window: Window) -> Array:
        """Expected aftershocks in the window in each of `magnitude_bins`."""
        start, end = self.cumulative(mainshock_magnitude, [window.start_days, window.end_days])
        return end - start

    def branches(self, mainshock_magnitude: float, window: Window) -> Array:
        """`counts` in row 0, and below it a row for each parameter moved by one σ."""
        ends = self.cumulative_branches(mainshock_magnitude, [window.start_days, window.end_days])
        return ends[:, 1] - ends[:, 0]


@dataclass(frozen=True)
class Occurrence(OccurrenceModel):
    """The thesis's generic model of subduction aftershocks.

    `time_model` is `thesis` (as published; late windows can come out negative), `constant-b`
    (b = 0.83) or `floored` (at every instant the larger rate of those two). `log_n_shift` and
    `b_shift` are added to log N and to b. The largest aftershock is `d1` below the mainshock.
    """

    time_model: str = "floored"
    log_n_shift: float = 0.0
    b_shift: float = 0.0
    p: float = 1.05
    c_days: float = 0.1
    d1: float = 1.0

    def __post_init__(self) -> None:
        if self.time_model not in TIME_MODELS:
            raise InputError(
                "The time model {value!r} is not known. Use one of: {known}.",
                value=self.time_model,
                known=", ".join(TIME_MODELS),
            )
        for name, (what, low, high) in PARAMETER_RANGES.items():
            object.__setattr__(self, name, require_range(what, getattr(self, name), low, high))

    def settings(self) -> dict[str, Any]:
        return asdict(self)

    def remarks(self) -> list[Message]:
        found = [Message("Time model: {name}.", name=TIME_MODELS[self.time_model])] * (self.time_model != "floored")
        if changed := [
            f"{k} = {v:g}" for k, v in asdict(self).items() if k != "time_model" and v != getattr(Occurrence, k)
        ]:
            found.append(Message("Changed parameters: {changes}.", changes=", ".join(changed).replace("_", " ")))
        return found

    def total(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        """N(T) of M4+, from log N90 = 0.88 Mm − 4.51 (2.8) and Omori's law (2.9)."""
        n90 = 10 ** (0.88 * mainshock_magnitude - 4.51 + self.log_n_shift)
        return n90 * omori_integral(days, self.c_days, self.p) / omori_integral(FITTED_DAYS, self.c_days, self.p)

    def rate_per_day(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        """The slope of `total`."""
        scale = self.total(mainshock_magnitude, 1.0) / omori_integral(1.0, self.c_days, self.p)
        return scale * np.add(days, self.c_days) ** -self.p

    def cumulative(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        days = np.atleast_1d(np.asarray(days, dtype=float))
        bins, largest = magnitude_bins(mainshock_magnitude), mainshock_magnitude - self.d1

        def both(at_days: Array) -> Array:
            b = np.array([thesis_b(at_days), np.full_like(at_days, CONSTANT_B)]) + self.b_shift
            return self.total(mainshock_magnitude, at_days)[:, None] * magnitude_shares(bins, b, largest)

        if self.time_model != "floored":
            return both(days)[0 if self.time_model == "thesis" else 1]
        step = np.searchsorted(_STEPS_DAYS, days, side="right") - 1
        at_steps = both(_STEPS_DAYS[: step.max() + 1])
        floored = np.cumsum(np.diff(at_steps, axis=1, prepend=0).max(axis=0), axis=0)
        return floored[step] + (both(days) - at_steps[:, step]).max(axis=0)

    def shifted(self, name: str, sigmas: float = 1.0) -> "Occurrence":
        """This model with one parameter of `SIGMAS` moved, kept within its range."""
        _, low, high = PARAMETER_RANGES[name]
        return replace(self, **{name: np.clip(getattr(self, name) + sigmas * SIGMAS[name], low, high)})

    def cumulative_branches(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        models = [self, *(self.shifted(name) for name in SIGMAS)]
        return np.array([model.cumulative(mainshock_magnitude, days) for model in models])
