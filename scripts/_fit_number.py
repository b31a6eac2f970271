"""Fitting how many and how large. Each forecast is scored by the chance that it gave to the M5.5+ that came."""

from dataclasses import fields, replace
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd
from _designs import Design, best_design
from _training import Case
from scipy.optimize import minimize_scalar
from scipy.special import gammaln, softmax

from hazard.calibrated import mixing, number
from hazard.calibrated.parameters import FITTED_MAGNITUDES, Parameters
from hazard.calibrated.world import DAY
from hazard.occurrence.usgs import WORLD_COMPLETENESS

EDGES_DAYS = (0, 1 / 24, 0.25, 1, 3, 10, 30, 90)
_LEAST_MAGNITUDE = number.REFERENCE_MAGNITUDE - 0.05
_QUIET_DAYS = (-365, -10)
_SIGMAS = np.linspace(-4, 6, 41)


def background_factor(cases: list[Case]) -> float:
    """The M5.5+ of the year before each mainshock, less its foreshocks, over the rate of clusters."""
    observed = 0
    expected = 0.0
    for case in cases:
        events = case.earlier.events
        days = (events.time - case.scenario.origin_time) / DAY
        is_counted = days.between(*_QUIET_DAYS) & (events.radius_km <= case.radius_km)
        observed += (events.magnitude[is_counted] >= _LEAST_MAGNITUDE).sum()
        expected += case.earlier.per_day(case.radius_km) * np.ptp(_QUIET_DAYS)
    return observed / expected


def b_value(cases: list[Case]) -> float:
    """By maximum likelihood, allowing for the sequences' stopping short of any M7.8."""
    magnitudes = np.concatenate([case.events.magnitude for case in cases])
    excess = magnitudes[magnitudes >= _LEAST_MAGNITUDE] - _LEAST_MAGNITUDE
    span = FITTED_MAGNITUDES[1] + 0.05 - _LEAST_MAGNITUDE

    def misfit(beta: float) -> float:
        return beta * excess.mean() - np.log(beta) + np.log1p(-np.exp(-beta * span))

    return minimize_scalar(misfit, bounds=(1, 5)).x / np.log(10)


def small_b(cases: list[Case]) -> float:
    """From the ratio of M4.6+ to M5.5+, once the first day's rush is over."""
    magnitudes = np.concatenate([case.events.magnitude[case.events.days > 1] for case in cases])
    ratio = len(magnitudes) / (magnitudes >= _LEAST_MAGNITUDE).sum()
    return np.log10(ratio) / (number.REFERENCE_MAGNITUDE - WORLD_COMPLETENESS)


def windows(cases: list[Case], background_factor: float) -> pd.DataFrame:
    """A row for each sequence and each window that it was watched through."""
    rows = []
    for index, case in enumerate(cases):
        days = case.events.days[case.events.magnitude >= _LEAST_MAGNITUDE]
        background_per_day = background_factor * case.earlier.per_day(case.radius_km)
        for start, end in pairwise(EDGES_DAYS):
            if end <= case.end_days:
                observed = days.between(start, end, "right").sum()
                rows.append((index, case.scenario.magnitude, case.setting, start, end, background_per_day, observed))
    columns = ["case", "magnitude", "setting", "start", "end", "background_per_day", "observed"]
    return pd.DataFrame(rows, columns=columns).assign(background=lambda t: t.background_per_day * (t.end - t.start))


def _of_mainshock(table: pd.DataFrame, fitted: Parameters) -> np.ndarray:
    days = np.array([table.start, table.end])
    before, after = number.aftershocks_by(days, table.magnitude.to_numpy(), table.setting.to_numpy(), fitted)
    return after - before


def _log_chance_of(count: np.ndarray, mean: np.ndarray, log_variance: np.ndarray) -> np.ndarray:
    """Poisson about a lognormal rate."""
    rates = mean[:, None] * mixing.rate_over_mean(_SIGMAS, log_variance[:, None])
    log_poisson = count[:, None] * np.log(rates) - rates - gammaln(count + 1)[:, None]
    return np.log(np.exp(log_poisson) @ softmax(-(_SIGMAS**2) / 2) + 1e-300)


def _by_sequence(table: pd.DataFrame, mean: np.ndarray, variance: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    case = table.case.to_numpy()
    rows = chosen[case]
    scores = _log_chance_of(table.observed.to_numpy()[rows], mean[rows], variance[rows])
    return np.bincount(case[rows], scores, len(chosen))[chosen]


def first_means(table: pd.DataFrame, fitted: Parameters) -> np.ndarray:
    return _of_mainshock(table, fitted) + table.background.to_numpy() + 1e-6


def fit_before_data(table: pd.DataFrame, count: int, start: Parameters, report: list[dict]) -> Parameters:
    """The mean is fitted by a negative binomial's likelihood, since that makes it the true mean whatever the tail."""
    case = table.case.to_numpy()
    observed = table.observed.to_numpy()

    def scores(fitted: Parameters, chosen: np.ndarray) -> np.ndarray:
        mean = first_means(table, fitted)
        shape = 1 / fitted.burst_variance
        choices = gammaln(observed + shape) - gammaln(shape) - gammaln(observed + 1)
        log_chance = choices - shape * np.log1p(mean / shape) + observed * np.log(mean / (mean + shape))
        return np.bincount(case, log_chance, count)[chosen]

    shared = ("log_rate", "p", "log_c_days", "burst_variance")
    rates = ("crustal_log_shift", "intraslab_log_shift")
    decays = ("crustal_p_shift", "intraslab_p_shift")
    designs = [
        Design("one law for all settings", (*shared, "slope")),
        Design("a rate for each setting", (*shared, "slope", *rates)),
        Design("a rate for each setting; slope 1", (*shared, *rates), {"slope": 1.0}),
        Design("a rate and a decay for each setting", (*shared, "slope", *rates, *decays)),
        Design("a rate and a decay for each setting; slope 1", (*shared, *rates, *decays), {"slope": 1.0}),
    ]
    return best_design("number, before any data", designs, start, scores, count, report)


class Forecasts:
    """Each window, as forecast at its own start and at the start of the one before, and from the mainshock."""

    def __init__(self, cases: list[Case], table: pd.DataFrame, fitted: Parameters) -> None:
        before = dict(zip(EDGES_DAYS[1:], EDGES_DAYS, strict=False))
        issues = [
            table.assign(issued=0.0),
            table.assign(issued=table.start),
            table.assign(issued=table.start.map(before)),
        ]
        self.table = pd.concat(issues).dropna().drop_duplicates(["case", "start", "issued"], ignore_index=True)
        self.of_mainshock = _of_mainshock(self.table, fitted)
        self.of_aftershocks = np.zeros(len(self.table))
        self.tally_of_row = np.zeros(len(self.table), dtype=int)
        tallies = []
        for (index, issued), rows in self.table.groupby(["case", "issued"]):
            case = cases[index]
            known = case.events[case.events.days <= issued]
            mainshock = (case.scenario.magnitude, case.setting)
            background_per_day = rows.background_per_day.iloc[0]
            until_days = max(issued, 1e-9)
            tallies.append(number.tally(known, until_days, WORLD_COMPLETENESS, mainshock, background_per_day, fitted))
            self.tally_of_row[rows.index] = len(tallies) - 1
            triggers = (known.days.to_numpy(), known.magnitude.to_numpy(), case.setting, fitted)
            by_start = number.following_each(rows.start.to_numpy(), *triggers)
            by_end = number.following_each(rows.end.to_numpy(), *triggers)
            self.of_aftershocks[rows.index] = (by_end - by_start).sum(axis=1)
        stacked = [np.array([getattr(tally, field.name) for tally in tallies]) for field in fields(number.Tally)]
        self.tally = number.Tally(*stacked)

    def means(self, fitted: Parameters) -> np.ndarray:
        liveliness = number.liveliness(self.tally, fitted)[self.tally_of_row]
        aftershocks = liveliness * (self.of_mainshock + fitted.trigger_share * self.of_aftershocks)
        return aftershocks + self.table.background.to_numpy() + 1e-6

    def variances(self, means: np.ndarray, fitted: Parameters) -> np.ndarray:
        return number.log_variance(means, self.tally.seen.sum(axis=1)[self.tally_of_row], fitted)


def fit_updating(cases: list[Case], table: pd.DataFrame, start: Parameters, report: list[dict]) -> Parameters:
    @cache
    def forecasts_for(p_shift: float, slope_shift: float) -> Forecasts:
        return Forecasts(cases, table, replace(start, trigger_p_shift=p_shift, trigger_slope_shift=slope_shift))

    def scores(fitted: Parameters, chosen: np.ndarray) -> np.ndarray:
        forecasts = forecasts_for(fitted.trigger_p_shift, fitted.trigger_slope_shift)
        means = forecasts.means(fitted)
        return _by_sequence(forecasts.table, means, forecasts.variances(means, fitted), chosen)

    spread = ("unknown_variance", "burst_variance", "sparse_variance", "sparse_count")
    lively = (*spread, "liveliness_events", "liveliness_power")
    both = (*lively, "trigger_share")
    designs = [
        Design("no updating", spread, {"trigger_share": 0, "liveliness_power": 0}),
        Design("liveliness alone", lively, {"trigger_share": 0}),
        Design("each aftershock's own decay alone", (*spread, "trigger_share"), {"liveliness_power": 0}),
        Design("both", both),
    ]
    for p_shift, slope_shift in ((0.15, 0), (0.3, 0), (0.15, -0.2), (0.3, -0.2)):
        name = f"both; own decay has p {p_shift:+g} and slope {slope_shift:+g}"
        designs.append(Design(name, both, {"trigger_p_shift": p_shift, "trigger_slope_shift": slope_shift}))
    return best_design("number, updated", designs, start, scores, len(cases), report)
