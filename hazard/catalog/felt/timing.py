"""When the mainshock was, which reports are its own, and how long after it the observations go on."""

from datetime import datetime

import numpy as np
import pandas as pd

from hazard.catalog.felt.observations import Observations
from hazard.learning.origin import MAINSHOCK_SLACK
from hazard.learning.sequence import end_unless_chance
from hazard.messages import InputError, Message
from hazard.moments import JST
from hazard.source.flat_fault import FlatFault
from hazard.source.scenario import Scenario

_DAY = pd.Timedelta(days=1)
_MINUTE_DAYS = 1 / 1440
# An origin time may be rounded to the minute, and the waves take up to another to arrive.
_CLOCK_SLACK_DAYS = 2 * _MINUTE_DAYS
_JST_DAYS = 9 / 24
_EPICENTRE_WITHIN_KM = 100
_LONGEST_QUIET_IN_JAPAN_DAYS = 10


def find_origin(observations: Observations, scenario: Scenario) -> datetime | None:
    """The time of the largest earthquake at the fault in JMA's files, if it could be the mainshock."""
    if observations.earthquakes.empty:
        return None
    large = observations.earthquakes[observations.earthquakes.magnitude >= scenario.magnitude - MAINSHOCK_SLACK]
    if large.empty:
        return None
    distance_km = FlatFault(scenario.planes).distance_km(large.lon.to_numpy(), large.lat.to_numpy())
    near = large[distance_km <= _EPICENTRE_WITHIN_KM]
    return None if near.empty else near.time[near.magnitude.idxmax()].to_pydatetime()


def days_since(origin_time: datetime | None, moments: pd.Series) -> pd.Series:
    if origin_time is None:
        return pd.Series(np.nan, moments.index)
    return (moments - origin_time) / _DAY


def with_days(reports: pd.DataFrame, origin_time: datetime | None) -> pd.DataFrame:
    """The reports from the mainshock on, each with its `days` and whether it `is_mainshock`."""
    by_clock = reports.time.notna()
    if origin_time is None and by_clock.any():
        raise InputError("The observations do not show when this mainshock was. Give its origin time.")
    days = reports.days.fillna(days_since(origin_time, reports.time))

    # A report that is dated only to the hour, day or month goes in the middle of what is left of that.
    latest_days = days + reports.vague_days
    is_vague = (reports.vague_days > 0) & (latest_days > 0)
    days = days.mask(is_vague, (days.clip(lower=0) + latest_days) / 2)

    about_then = reports[by_clock & (days.abs() <= _CLOCK_SLACK_DAYS)]
    strongest_then = about_then.groupby("station").at_least.idxmax()
    is_mainshock = (days.abs() <= _MINUTE_DAYS) | reports.index.isin(strongest_then)
    return reports.assign(days=days, is_mainshock=is_mainshock)[is_mainshock | (days > 0)]


def time_zone_notes(reports: pd.DataFrame, origin_time: datetime | None) -> list[Message]:
    """If clocks are nine hours out, the mainshock passes for an aftershock."""
    off_days = days_since(origin_time, reports.time).abs()
    on_time = int((off_days <= _CLOCK_SLACK_DAYS).sum())
    nine_hours_off = int(((off_days - _JST_DAYS).abs() <= _CLOCK_SLACK_DAYS).sum())
    if nine_hours_off > on_time:
        return [Message("More stations report nine hours from the origin time than at it. Check the time zones.")]
    return []


def _end_of_years(observations: Observations, origin_time: datetime) -> float:
    """Where JMA's yearly files stop: at the first year that is missing, or sooner if the last is cut short."""
    year = origin_time.astimezone(JST).year
    if year not in observations.years:
        raise InputError("The mainshock was in {year}, and JMA's file for that year is not among these.", year=year)
    while year in observations.years:
        year += 1
    new_year_days = (datetime(year, 1, 1, tzinfo=JST) - origin_time) / _DAY
    days = days_since(origin_time, observations.reports.time)
    last_report_days = float(days[days < new_year_days].max())
    is_whole = new_year_days - last_report_days < _LONGEST_QUIET_IN_JAPAN_DAYS
    return new_year_days if is_whole else last_report_days


def end_days(observations: Observations, days: pd.Series, origin_time: datetime | None, wanted_days: float) -> float:
    """How much of the time that is wanted the observations cover. `days` are those of the reports."""
    if observations.years and origin_time is not None:
        return min(_end_of_years(observations, origin_time), wanted_days)
    # The stations' reports of one earthquake may differ by seconds.
    earthquake_days = days.groupby((days / _MINUTE_DAYS).round()).max()
    return end_unless_chance(earthquake_days.to_numpy(), wanted_days)
