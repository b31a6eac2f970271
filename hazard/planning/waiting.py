"""How long to wait before work can start."""

from dataclasses import dataclass

import numpy as np

from hazard.calc.counts import estimate
from hazard.geodesy import Array
from hazard.messages import Message, require_number
from hazard.methods.method import Counting
from hazard.occurrence.window import MAX_DAYS, Window

HORIZON_DAYS = 365.0
_MINUTE_DAYS = 1 / 1440
_STARTS_DAYS = np.append(0.0, np.geomspace(_MINUTE_DAYS, HORIZON_DAYS, 128))


@dataclass(frozen=True)
class Job:
    """Work that must not be shaken too hard while it lasts.

    Parameters
    ----------
    duration_days : float, optional
    accepted_probability : float, optional
        The chance, as a fraction, of shaking above the threshold that is accepted for the whole job.
    """

    duration_days: float = 3.0
    accepted_probability: float = 0.05

    def __post_init__(self) -> None:
        require_number(Message("The job's length (days)"), self.duration_days, _MINUTE_DAYS, HORIZON_DAYS)
        require_number(Message("The accepted probability"), self.accepted_probability, 1e-4, 0.99)


def job_window(job: Job, start_days: float) -> Window:
    start_days = min(start_days, MAX_DAYS - job.duration_days)
    return Window(start_days, start_days + job.duration_days)


def earliest_start_days(counting: Counting, sums: Array, job: Job, known_days: float, plus_sigma: bool) -> Array:
    """For each row: 0 means at once, and infinity not within a year. No start is looked for before `known_days`."""

    def risk(start: Array) -> Array:
        """From each row's own index into the starts to its −ln(1 − chance), which for Poisson counts is the count."""
        indices = np.unique(start)
        rows_of_each = [np.flatnonzero(start == index) for index in indices]
        windows = [job_window(job, known_days + _STARTS_DAYS[index]) for index in indices]
        all_counts = counting.counts_in([sums[rows] for rows in rows_of_each], windows)
        chance = np.empty(len(start))
        for rows, counts in zip(rows_of_each, all_counts, strict=True):
            chance[rows] = estimate(counts, as_probability=True, plus_sigma=plus_sigma)
        return -np.log1p(-np.minimum(chance, 1 - 1e-12))

    if not len(sums):
        return np.empty(0)
    allowed = -np.log1p(-job.accepted_probability)

    # Hazard falls with time, so each row's start is bisected for, all rows at once.
    early = np.zeros(len(sums), dtype=int)
    late = np.full_like(early, len(_STARTS_DAYS) - 1)
    at_once = risk(early) <= allowed
    never = risk(late) > allowed
    while (late - early > 1).any():
        middle = (early + late) // 2
        too_soon = risk(middle) > allowed
        early = np.where(too_soon, middle, early)
        late = np.where(too_soon, late, middle)

    # Between the last start that is too soon and the next, the risk is taken to fall in a straight line.
    early_risk = risk(early)
    fall = early_risk - risk(late)
    share = np.divide(early_risk - allowed, fall, out=np.zeros_like(fall), where=fall > 0)
    days = _STARTS_DAYS[early] + share * (_STARTS_DAYS[late] - _STARTS_DAYS[early])
    days += known_days
    days[never] = np.inf
    days[at_once] = 0.0
    return days
