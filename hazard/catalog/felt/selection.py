"""One mainshock's stations and the shakes that they recorded, picked out of the observations."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np
import pandas as pd

from hazard.catalog.felt import timing
from hazard.catalog.felt.levels import SPANS
from hazard.catalog.felt.observations import Observations, station_key
from hazard.geodesy import Array
from hazard.messages import InputError, Message, require_range
from hazard.occurrence.window import MAX_DAYS, Window
from hazard.site.sites import Sites
from hazard.source.flat_fault import FlatFault
from hazard.source.scenario import Scenario

WITHIN_KM = 200.0
_NAMES_LISTED = 12


@dataclass(frozen=True, eq=False)
class Felt:
    """What the stations near one mainshock recorded after it, from any earthquake.

    Parameters
    ----------
    stations : pandas.DataFrame
        ``station``, ``name``, ``lon``, ``lat`` and ``avs30``. Each is taken to work ``from_days`` ``until_days``.
    shakes : pandas.DataFrame
        The reports, as in `Observations`, with ``days``, and the ``row`` of their station in `stations`.
    end_days : float
        When the observations stop.
    notes : tuple of messages
    """

    stations: pd.DataFrame
    shakes: pd.DataFrame
    end_days: float
    notes: tuple[Message, ...] = ()

    @cached_property
    def sites(self) -> Sites:
        return Sites(self.stations.lon, self.stations.lat, self.stations.avs30, self.stations.name)

    def count(self, window: Window, which: pd.Series | bool = True) -> Array:
        """For each station, the shocks in a window: all, or those of the `shakes` that `which` picks."""
        in_window = (self.shakes.days > window.start_days) & (self.shakes.days <= window.end_days)
        picked = self.shakes[in_window & which]
        return np.bincount(picked.row, picked.shocks, len(self.stations)).astype(int)


def _of_sequence(observations: Observations, sequence: str | None) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The reports and the stations that belong to the sequence, or to none in particular."""
    named = observations.sequences
    if not named:
        return observations.reports, observations.stations
    chosen = sequence.lower() if sequence else named[0]
    if chosen not in named or (not sequence and len(named) > 1):
        listed = ", ".join(name[:40] for name in named[:_NAMES_LISTED])
        raise InputError("Choose one of the sequences in the observations: {names}.", names=listed)
    reports, stations = observations.reports, observations.stations
    return reports[reports.sequence.isin(["", chosen])], stations[stations.sequence.isin(["", chosen])]


def _codes_by(stations: pd.DataFrame, keys: pd.Series) -> pd.Series:
    """Each key's station, for the keys that only one has."""
    return stations.station.set_axis(keys)[~keys.duplicated(keep=False).to_numpy()]


def _matched(reports: pd.DataFrame, stations: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each station once, and the reports with its code where they gave its name or position instead.

    If the user has a list of their own, no other station is kept.
    """
    stations = stations.sort_values("is_vouched_for", ascending=False, kind="stable").drop_duplicates("station")
    positions = stations.lon.round(3).astype(str) + " " + stations.lat.round(3).astype(str)
    is_listed = stations.is_vouched_for | (not stations.is_vouched_for.any())
    listed = stations[is_listed]

    by_code = reports.station.where(reports.station.isin(listed.station))
    by_name = reports.station.map(_codes_by(listed, listed.name.map(station_key)))
    by_position = reports.station.map(positions.set_axis(stations.station).map(_codes_by(listed, positions[is_listed])))
    codes = by_code.fillna(by_name).fillna(by_position).fillna(reports.station)
    return reports.assign(station=codes), listed


def _with_working_days(
    stations: pd.DataFrame, reports: pd.DataFrame, origin_time: datetime | None
) -> tuple[pd.DataFrame, Message]:
    """The stations that are known to have worked, with when; and how that is known."""
    days_by_station = reports.days.mask(reports.is_mainshock, 0).groupby(reports.station)
    first_days = stations.station.map(days_by_station.min())
    last_days = stations.station.map(days_by_station.max())
    closed_days = timing.days_since(origin_time, stations.closed).fillna(np.inf)
    until_days = np.fmax(closed_days, last_days)

    if stations.is_vouched_for.any():
        from_days = pd.Series(0.0, stations.index)
        how = Message("The stations in your list are taken to have been working.")
    elif reports.is_mainshock.any():
        from_days = first_days
        how = Message("A station counts if it reported the mainshock, or an earthquake between that and the window.")
    else:
        from_days = pd.Series(0.0, stations.index).where(first_days.notna())
        how = Message(
            "Only stations that reported something count. If others were working and felt nothing, the forecast "
            "will look too low: add a list of the stations."
        )
    return stations.assign(from_days=from_days, until_days=until_days).dropna(subset="from_days"), how


def _knocked_out_until_days(stations: pd.DataFrame, reports: pd.DataFrame) -> pd.Series:
    """For a station that had intensity 6 and then nothing for a day, when it next reports. NaN for any other.

    That says nothing if the observations leave out the first day's weak shakes.
    """
    later = reports[~reports.is_mainshock]
    has_weak_shakes = (later.at_least[later.days <= 1] < SPANS["3"][0]).any()
    reported = reports[reports.is_mainshock].groupby("station").at_least.max()
    mainshock_at_least = np.fmax(stations.mainshock_at_least, stations.station.map(reported))
    next_days = stations.station.map(later.groupby("station").days.min()).fillna(np.inf)
    return next_days.where((mainshock_at_least >= SPANS["6"][0]) & (next_days > 1) & has_weak_shakes)


def _unlisted_notes(reports: pd.DataFrame, stations: pd.DataFrame) -> list[Message]:
    unlisted = reports.station[~reports.station.isin(stations.station)].unique()
    if not len(unlisted):
        return []
    note = Message(
        "Stations left out, as the list lacks them: {n:,}, such as {name!r}.", n=len(unlisted), name=unlisted[0][:40]
    )
    return [note]


def select_felt(
    observations: Observations,
    scenario: Scenario,
    *,
    sequence: str | None = None,
    within_km: float = WITHIN_KM,
    wanted_days: float = 90.0,
    end_days: float | None = None,
) -> Felt:
    """Pick out the stations near a fault that were working, and their shakes after the mainshock.

    Parameters
    ----------
    observations : Observations
    scenario : Scenario
        With its `origin_time`, unless the reports are in days since it. `timing.find_origin` may tell it.
    sequence : str, optional
        Which, if the observations name several.
    within_km : float, optional
        Stations farther from the fault are left out.
    wanted_days : float, optional
        The end of the last window. If the observations plainly stop sooner, so does the result.
    end_days : float, optional
        When the observations stop, if that is known.
    """
    within_km = require_range(Message("The distance from the fault"), within_km, 1, 2000, "km")
    if observations.reports.empty:
        raise InputError("There are stations, but no intensities. Add a file of observed intensities.")
    if observations.stations.empty:
        raise InputError("The stations have no positions. Add JMA's code_p.dat, or a table of station, lon and lat.")
    all_reports, stations = _matched(*_of_sequence(observations, sequence))
    reports = timing.with_days(all_reports, scenario.origin_time)
    notes = timing.time_zone_notes(all_reports, scenario.origin_time) + _unlisted_notes(reports, stations)
    if end_days is None:
        end_days = timing.end_days(observations, reports.days, scenario.origin_time, wanted_days)
        if end_days < wanted_days:
            notes.append(Message("The observations seem to end {days:.3g} days after the mainshock.", days=end_days))
    else:
        end_days = require_range(Message("The end of the observations (days)"), end_days, 0.001, MAX_DAYS)
    if reports.empty or (observations.years and not reports.is_mainshock.any()):
        raise InputError("No station reported the mainshock. Check its origin time, and that time's zone.")

    stations, how = _with_working_days(stations, reports, scenario.origin_time)
    if len(stations):
        distance_km = FlatFault(scenario.planes).distance_km(stations.lon.to_numpy(), stations.lat.to_numpy())
        stations = stations[distance_km <= within_km]
    back_days = _knocked_out_until_days(stations, reports)
    stations = stations.assign(from_days=np.fmax(stations.from_days, back_days))
    if back_days.notna().any():
        note = Message(
            "Stations left out until they report again, for a day's silence after intensity 6 or more: {n:,}.",
            n=int(back_days.notna().sum()),
        )
        notes.append(note)
    stations = stations[stations.from_days < end_days].sort_values("station", ignore_index=True)
    if stations.empty:
        raise InputError(
            "No working station lies within {km:g} km of the fault. Check that the observations are of this mainshock.",
            km=within_km,
        )
    row = pd.Index(stations.station).get_indexer(reports.station)
    shakes = reports.assign(row=row)[(row >= 0) & ~reports.is_mainshock]
    return Felt(stations, shakes, end_days, (*notes, how))
