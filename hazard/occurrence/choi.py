"""The generic model of Japanese subduction aftershocks: Choi (2014), chapter 2."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hazard.geodesy import Array
from hazard.messages import InputError, Message, require_range
from hazard.occurrence.draws import normal_points
from hazard.occurrence.laws import magnitude_bins, magnitude_shares, omori_integral
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import MAX_DAYS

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
LIMITS = np.array([PARAMETER_RANGES[name][1:] for name in SIGMAS]).T
"""A row of the least values of the parameters in `SIGMAS`, and a row of the greatest."""
CONSTANT_B = 0.83
_SPREAD = np.array(list(SIGMAS.values()))
_B_FROZEN_DAYS = 30 / 1440
# The floored model picks the larger rate step by step on these times, 40 to a decade.
_FINE_STEPS_DAYS = np.append(0.0, np.geomspace(_B_FROZEN_DAYS, 2 * MAX_DAYS, 223))
# Many rows of parameters are for averaging over, where a step five times as long makes no difference that shows.
_COARSE_STEPS_DAYS = np.append(0.0, _FINE_STEPS_DAYS[1::5])
_MANY_ROWS = 32


def thesis_b(days: ArrayLike) -> Array:
    """b(T) = 0.068 log T + 0.70 of all aftershocks up to T (2.13), held constant below 30 minutes."""
    return 0.068 * np.log10(np.maximum(days, _B_FROZEN_DAYS)) + 0.70


def _omori_k(mainshock_magnitude: float, log_n_shift: ArrayLike, c_days: float, p: ArrayLike) -> Array:
    """The K of the rate K (t + c)^−p that gives log N90 = 0.88 Mm − 4.51 aftershocks of M4+ in 90 days (2.8, 2.9)."""
    log_n90 = np.add(0.88 * mainshock_magnitude - 4.51, log_n_shift)
    return 10**log_n90 / omori_integral(FITTED_DAYS, c_days, p)


class _Sequences:
    """The sequences of several rows of parameters at once. Counts are cumulative, with shape (row, time, bin)."""

    def __init__(self, parameters: Array, mainshock_magnitude: float, c_days: float) -> None:
        columns = np.clip(parameters, *LIMITS).T[..., None]
        log_n_shift, self._b_shift, self._p, d1 = columns
        self._c_days = c_days
        self._k = _omori_k(mainshock_magnitude, log_n_shift, c_days, self._p)
        self._largest = mainshock_magnitude - d1
        self._bins = magnitude_bins(mainshock_magnitude)
        self._steps_days = _FINE_STEPS_DAYS if len(parameters) < _MANY_ROWS else _COARSE_STEPS_DAYS

    def _with_b(self, b: ArrayLike, days: Array) -> Array:
        total = self._k * omori_integral(days, self._c_days, self._p)
        shares = magnitude_shares(self._bins, b + self._b_shift, self._largest)
        return total[..., None] * shares

    def thesis(self, days: Array) -> Array:
        return self._with_b(thesis_b(days), days)

    def constant_b(self, days: Array) -> Array:
        return self._with_b(CONSTANT_B, days)

    def floored(self, days: Array) -> Array:
        """Over each short step, each magnitude gains as much as in whichever other model it gains more."""
        last_step = np.searchsorted(self._steps_days, days, side="right") - 1
        steps_days = self._steps_days[: last_step.max() + 1]
        thesis = self.thesis(steps_days)
        constant_b = self.constant_b(steps_days)
        gain = np.maximum(np.diff(thesis, axis=1, prepend=0), np.diff(constant_b, axis=1, prepend=0))
        up_to_last_step = np.cumsum(gain, axis=1)[:, last_step]

        thesis_since = self.thesis(days) - thesis[:, last_step]
        constant_b_since = self.constant_b(days) - constant_b[:, last_step]
        return up_to_last_step + np.maximum(thesis_since, constant_b_since)


@dataclass(frozen=True)
class Occurrence(OccurrenceModel):
    """The thesis's generic model of subduction aftershocks. This is the default.

    Parameters
    ----------
    time_model : {"floored", "thesis", "constant-b"}, optional
        ``thesis`` is as published, and can give negative counts in late windows. ``constant-b`` has
        b = 0.83 throughout. ``floored`` takes at every instant the larger rate of those two.
    log_n_shift, b_shift : float, optional
        Added to the logarithm of the number of aftershocks, and to b.
    p, c_days : float, optional
        Of Omori's law: the rate falls as (t + c)^−p.
    d1 : float, optional
        How far the largest aftershock's magnitude is below the mainshock's.

    Examples
    --------
    The aftershocks of M4 or more in the first three days after an M7.9:

    >>> import hazard
    >>> round(hazard.Occurrence("thesis").counts(7.9, hazard.Window(0, 3)).sum())
    151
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
        """The parameters."""
        return asdict(self)

    def remarks(self) -> list[Message]:
        """How it differs from the default."""
        found = []
        if self.time_model != "floored":
            found.append(Message("Time model: {name}.", name=TIME_MODELS[self.time_model]))
        changes = []
        for name in PARAMETER_RANGES:
            value = getattr(self, name)
            if value != getattr(Occurrence, name):
                changes.append(f"{name.replace('_', ' ')} = {value:g}")
        if changes:
            found.append(Message("Changed parameters: {changes}.", changes=", ".join(changes)))
        return found

    def total(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        """The number of M4+ up to each time (days), by equations 2.8 and 2.9."""
        k = _omori_k(mainshock_magnitude, self.log_n_shift, self.c_days, self.p)
        return k * omori_integral(days, self.c_days, self.p)

    def rate_per_day(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        """The slope of `total`."""
        k = _omori_k(mainshock_magnitude, self.log_n_shift, self.c_days, self.p)
        return k * np.add(days, self.c_days) ** -self.p

    @property
    def parameters(self) -> Array:
        """The uncertain parameters: `log_n_shift`, `b_shift`, `p` and `d1`."""
        return np.array([getattr(self, name) for name in SIGMAS])

    def cumulative_for(self, parameters: Array, mainshock_magnitude: float, days: ArrayLike) -> Array:
        """`cumulative` for each row of `parameters`, held within their ranges: (row, time, bin)."""
        days = np.atleast_1d(np.asarray(days, dtype=float))
        sequences = _Sequences(parameters, mainshock_magnitude, self.c_days)
        if self.time_model == "thesis":
            return sequences.thesis(days)
        if self.time_model == "constant-b":
            return sequences.constant_b(days)
        return sequences.floored(days)

    def cumulative(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        return self.cumulative_for(self.parameters[None], mainshock_magnitude, days)[0]

    def cumulative_branches(self, mainshock_magnitude: float, days: ArrayLike) -> Array:
        each_moved = self.parameters + np.diag(_SPREAD)
        return self.cumulative_for(np.vstack([self.parameters, each_moved]), mainshock_magnitude, days)

    def cumulative_draws(self, mainshock_magnitude: float, days: ArrayLike, draws: int) -> Array:
        drawn = self.parameters + normal_points(draws, len(SIGMAS)) * _SPREAD
        return self.cumulative_for(drawn, mainshock_magnitude, days)

    def shifted(self, name: str, sigmas: float = 1.0) -> "Occurrence":
        """This model with one of its uncertain `parameters` moved by so many σ, kept within its range."""
        _, low, high = PARAMETER_RANGES[name]
        moved = getattr(self, name) + sigmas * SIGMAS[name]
        return replace(self, **{name: np.clip(moved, low, high)})


DEFAULT_MODEL = Occurrence()
