"""Fitting where. Each forecast is scored by the log of the density that it gave to each M5+ that came."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from _designs import Design, best_design
from _training import Case

from hazard.calibrated import number, place, seen
from hazard.calibrated.parameters import Parameters

_LEAST_MAGNITUDE = 4.95
_LEAST_EVENTS = 3
_MOST_WEIGHT = 10  # one lively sequence counts as no more events than this
_ISSUES_DAYS = (0.25, 1, 3, 10, 30)
_LEAST_DENSITY = 1e-7


def targets(case: Case) -> pd.DataFrame:
    return case.events[case.events.magnitude >= _LEAST_MAGNITUDE]


def with_enough_events(cases: list[Case]) -> list[Case]:
    return [case for case in cases if len(targets(case)) >= _LEAST_EVENTS]


def _mainshock_rate(case: Case, days: np.ndarray, fitted: Parameters) -> np.ndarray:
    before, after = number.aftershocks_by([days, 1.01 * days], case.scenario.magnitude, case.setting, fitted)
    return (after - before) / (0.01 * days)


def _scale_km(case: Case, fitted: Parameters) -> float:
    return place.falloff_km(case.scenario.magnitude, case.scenario.setting, fitted)


def _mean_log(density: np.ndarray) -> float:
    """Weighted by the number of events, up to a limit."""
    if len(density) == 0:
        return 0.0
    return np.log(density + _LEAST_DENSITY).mean() * min(len(density), _MOST_WEIGHT)


class _Disc:
    """One sequence's nodes and events, with all that the parameters being fitted do not change."""

    def __init__(self, case: Case, width_km: float, fitted: Parameters) -> None:
        region = case.region
        self.case = case
        reach = region.radius_km <= case.radius_km + 2 * region.step_km
        self.is_counted = region.radius_km[reach] <= case.radius_km
        self.fault_km = region.fault_km[reach]
        self.earlier = case.earlier.density(region, width_km).total[reach]

        nodes, self._shares = region.corners(case.events.east_km.to_numpy(), case.events.north_km.to_numpy())
        self._nodes = (np.cumsum(reach) - 1)[nodes]
        self.is_target = case.events.magnitude.to_numpy() >= _LEAST_MAGNITUDE
        self.mainshock_rate = _mainshock_rate(case, case.events.days.to_numpy(), fitted)
        self.background_rate = fitted.background_factor * case.earlier.per_day(case.radius_km)
        background = self.earlier / max(self.earlier[self.is_counted].sum(), 1e-9)
        self.background = self.background_rate * self._at_events(background)

    def _at_events(self, values: np.ndarray) -> np.ndarray:
        return (values[self._nodes] * self._shares).sum(axis=0)

    def first_shares(self, fitted: Parameters) -> np.ndarray:
        shares = place.first_shares(self.fault_km, self.earlier, self.is_counted, _scale_km(self.case, fitted), fitted)
        return self._at_events(shares)

    def score(self, fitted: Parameters) -> float:
        rate = self.mainshock_rate * self.first_shares(fitted) + self.background
        return _mean_log((rate / (self.mainshock_rate + self.background_rate))[self.is_target])


def fit_before_data(cases: list[Case], start: Parameters, report: list[dict]) -> Parameters:
    @cache
    def discs(width_km: float) -> list[_Disc]:
        return [_Disc(case, width_km, start) for case in cases]

    def scores(fitted: Parameters, chosen: np.ndarray) -> np.ndarray:
        every = discs(fitted.earlier_width_km)
        return np.array([every[index].score(fitted) for index in np.flatnonzero(chosen)])

    falloff = ("falloff_scale", "falloff_least_km", "falloff_power")
    weighted = (*falloff, "earlier_floor", "earlier_power")
    designs = [Design("falling off from the fault alone", falloff, {"earlier_share": 0})]
    for km in (10, 20, 30):
        designs.append(Design(f"times earlier earthquakes within {km} km", weighted, {"earlier_width_km": km}))
    return best_design("place, before any data", designs, start, scores, len(cases), report)


@dataclass(frozen=True)
class _Later:
    """For each of a sequence's later events, rates at its place and in all, as last forecast before it."""

    first: np.ndarray
    where_seen: np.ndarray
    seen_count: np.ndarray
    mainshock_rate: np.ndarray
    other_here: np.ndarray
    other_rate: np.ndarray

    def score(self, fitted: Parameters) -> float:
        moved = seen.share_of_seen(self.seen_count, fitted)
        of_mainshock = self.mainshock_rate * ((1 - moved) * self.first + moved * self.where_seen)
        return _mean_log((of_mainshock + self.other_here) / (self.mainshock_rate + self.other_rate))


def _later(disc: _Disc, width_km: float, fitted: Parameters) -> _Later:
    case, events = disc.case, disc.case.events
    first = disc.first_shares(fitted)
    weight = seen.chance_of_aftershock(disc.mainshock_rate * first, disc.background)
    days = events.days.to_numpy()
    columns = np.zeros((4, len(events)))
    for issued, until in zip(_ISSUES_DAYS, (*_ISSUES_DAYS[1:], np.inf), strict=True):
        is_known = days <= issued
        is_next = disc.is_target & ~is_known & (days <= until)
        if is_known.any() and is_next.any():
            known, coming = events[is_known], events[is_next]
            count = weight[is_known].sum()
            where_seen = case.region.smoothed(known, weight[is_known] / count, width_km).total
            then_days = np.median(days[is_next]) * np.array([1, 1.01])
            following = number.following_each(
                then_days, days[is_known], known.magnitude.to_numpy(), case.setting, fitted
            )
            before, after = fitted.trigger_share * following
            rates = (after - before) / np.ptp(then_days)
            triggered = seen.round_each(case.region, known, rates, width_km).total
            columns[0, is_next] = case.region.at(where_seen, coming)
            columns[1, is_next] = count
            columns[2, is_next] = case.region.at(triggered, coming)
            columns[3, is_next] = rates.sum()
    where_seen, count, triggered, triggered_rate = columns
    whole = [first, where_seen, count, disc.mainshock_rate, triggered + disc.background]
    is_scored = disc.is_target & (days > _ISSUES_DAYS[0])
    return _Later(*np.array([*whole, triggered_rate + disc.background_rate])[:, is_scored])


def fit_updating(cases: list[Case], start: Parameters, report: list[dict]) -> Parameters:
    discs = [_Disc(case, start.earlier_width_km, start) for case in cases]

    @cache
    def later(width_km: float) -> list[_Later]:
        return [_later(disc, width_km, start) for disc in discs]

    def scores(fitted: Parameters, chosen: np.ndarray) -> np.ndarray:
        every = later(fitted.seen_width_km)
        return np.array([every[index].score(fitted) for index in np.flatnonzero(chosen)])

    designs = [Design("the mainshock's own sequence stays put", ("seen_events",), {"seen_share": 0})]
    for km in (7, 10, 15):
        name = f"it moves to within {km} km of those seen"
        designs.append(Design(name, ("seen_share", "seen_events"), {"seen_width_km": km}))
    return best_design("place, updated", designs, start, scores, len(cases), report)
