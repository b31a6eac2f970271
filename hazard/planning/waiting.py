"""How long to wait before work can start."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hazard.calc.counts import Counts, estimate, joined
from hazard.calc.exceedance import Exceedance, is_poisson, model_of, rows_of
from hazard.calibrated.model import known_days
from hazard.geodesy import Array
from hazard.messages import Message, require_number
from hazard.occurrence.choi import DEFAULT_MODEL
from hazard.occurrence.model import OccurrenceModel, checked_branches
from hazard.occurrence.window import MAX_DAYS, Window

HORIZON_DAYS = 365.0
_MINUTE_DAYS = 1 / 1440
_STARTS_DAYS = np.append(0.0, np.geomspace(_MINUTE_DAYS, HORIZON_DAYS, 128))

_Risk = Callable[[Array], Array]
"""From each row's own index into the starts to its −ln(1 − chance), which for aftershocks alone is their count."""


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


def _aftershocks(exceedance: Exceedance, job: Job, model: OccurrenceModel, starts_days: ArrayLike) -> Array:
    """Aftershocks during the job, shape (branch, start, bin)."""
    ends_days = np.add(starts_days, job.duration_days)
    before = checked_branches(model, exceedance.mainshock_magnitude, starts_days)
    after = checked_branches(model, exceedance.mainshock_magnitude, ends_days)
    return after - before


def _job_window(job: Job, start_days: float) -> Window:
    start_days = min(start_days, MAX_DAYS - job.duration_days)
    return Window(start_days, start_days + job.duration_days)


def job_counts(
    exceedance: Exceedance, job: Job, starts_days: ArrayLike, model: OccurrenceModel = DEFAULT_MODEL
) -> Counts:
    """The first row's count during the job, for each start."""
    if not is_poisson(exceedance, model):
        first_row = rows_of(exceedance, [0])
        return joined([first_row.counts(_job_window(job, start), model) for start in np.atleast_1d(starts_days)])
    above_level = _aftershocks(exceedance, job, model, starts_days) @ exceedance.per_magnitude[0]
    return Counts.from_branches(above_level.T)


def _poisson_risk(exceedance: Exceedance, job: Job, model: OccurrenceModel, plus_sigma: bool) -> _Risk:
    aftershocks = _aftershocks(exceedance, job, model, _STARTS_DAYS).astype(np.float32)
    if not plus_sigma:
        aftershocks = aftershocks[:1]

    def risk(start: Array) -> Array:
        branches = [np.einsum("rm,rm->r", exceedance.per_magnitude, branch[start]) for branch in aftershocks]
        return Counts.from_branches(np.column_stack(branches)).plus_sigma

    return risk


def _risk_by_windows(exceedance: Exceedance, job: Job, model: OccurrenceModel, plus_sigma: bool) -> _Risk:
    starts_days = known_days(model) + _STARTS_DAYS

    def risk(start: Array) -> Array:
        chance = np.empty(len(start))
        for index in np.unique(start):
            rows = np.flatnonzero(start == index)
            counts = rows_of(exceedance, rows).counts(_job_window(job, starts_days[index]), model)
            chance[rows] = estimate(counts, as_probability=True, plus_sigma=plus_sigma)
        return -np.log1p(-np.minimum(chance, 1 - 1e-12))

    return risk


def waiting_days(
    exceedance: Exceedance, job: Job, model: OccurrenceModel = DEFAULT_MODEL, *, plus_sigma: bool = False
) -> Array:
    """Find the earliest start at which a job's chance of being shaken above the threshold is acceptable.

    Parameters
    ----------
    exceedance : Exceedance
        From `map_exceedance`, for the sites and the threshold. If it has a second rupture, that counts too.
    job : Job
    model : OccurrenceModel, optional
        Its rate must not rise with time. A `Calibrated` one that has seen a catalogue looks from its end onwards.
    plus_sigma : bool, optional
        Judge by a sequence one standard deviation livelier.

    Returns
    -------
    ndarray
        For each site, days after the mainshock. 0 means at once, and infinity not within a year.

    Examples
    --------
    >>> import hazard
    >>> tohoku = hazard.builtin_scenarios()["tohoku-2011"]
    >>> exceedance = hazard.map_exceedance(tohoku, hazard.Sites(141.28, 38.43, 262), "5-lower")
    >>> hazard.waiting_days(exceedance, hazard.Job(duration_days=3, accepted_probability=0.05)).round()
    array([11.])
    """
    model = model_of(exceedance, model)
    make_risk = _poisson_risk if is_poisson(exceedance, model) else _risk_by_windows
    risk = make_risk(exceedance, job, model, plus_sigma)
    allowed = -np.log1p(-job.accepted_probability)

    # Hazard falls with time, so each row's start is bisected for, all rows at once.
    early = np.zeros(len(exceedance.level), dtype=int)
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
    days += known_days(model)
    days[never] = np.inf
    days[at_once] = 0.0
    return days
