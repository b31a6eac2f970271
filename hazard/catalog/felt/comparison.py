"""Forecast beside observed numbers of shakes, for each station and window."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from hazard.calc.counts import Counts
from hazard.catalog.felt.levels import SPANS, forecast_threshold, level_label
from hazard.catalog.felt.selection import Felt
from hazard.geodesy import Array, distance_km
from hazard.messages import InputError, Message, two_digits
from hazard.occurrence.window import Window
from hazard.planning.cautions import NEGATIVE_COUNTS

# A station is taken to be out of order if it records nothing at all while one within this distance records so many
# shakes so far above the weakest in the observations. Stations that near seldom differ by two units.
_NEIGHBOUR_KM = 30.0
_MISSED_SHAKES = 3
_SURELY_FELT_UNITS = 2.0
_LEAST_COUNT = 1e-6  # so that a shake where none was forecast does not make a score infinite
_STATION_COLUMNS = ["station", "name", "lon", "lat"]


@dataclass(frozen=True, eq=False)
class Comparison:
    """`table` has a row for each window and each station that was working in it.

    Of its shakes, `observed` reached the `level` and a further `undecided` may have. `forecast` is the expected number,
    and `probability` the chance of one or more.
    """

    level: float
    table: pd.DataFrame
    notes: tuple[Message, ...]

    def by_station(self) -> pd.DataFrame:
        """Each station's totals, over the windows in which it was working."""
        stations = self.table.groupby(_STATION_COLUMNS)
        return stations[["observed", "undecided", "forecast"]].sum().reset_index()

    def by_window(self) -> pd.DataFrame:
        rows = []
        for (start_days, end_days), stations in self.table.groupby(["start_days", "end_days"]):
            row = {
                "start_days": start_days,
                "end_days": end_days,
                "stations": len(stations),
                "observed": stations.observed.sum(),
                "undecided": stations.undecided.sum(),
                "forecast": stations.forecast.sum(),
                "place_gain": place_gain(stations.observed.to_numpy(), stations.forecast.to_numpy()),
            }
            rows.append(row)
        return pd.DataFrame(rows)

    @property
    def sentence(self) -> Message:
        return Message(
            "Shakes of {level}, added over {stations:,} stations: {observed:,} observed, {forecast} forecast.",
            level=level_label(self.level),
            stations=self.table.station.nunique(),
            observed=int(self.table.observed.sum()),
            forecast=two_digits(self.table.forecast.sum()),
        )


def place_gain(observed: Array, forecast: Array) -> float:
    """The mean, over the shakes, of ln(their station's share of the forecast / an equal share). NaN with no shake."""
    if not observed.any():
        return np.nan
    counts = np.maximum(forecast, _LEAST_COUNT)
    return float(np.average(np.log(counts / counts.mean()), weights=observed))


def covered_windows(windows: Sequence[Window], start_days: float, end_days: float) -> list[Window]:
    """The parts of the windows that lie between two times, in order."""
    ordered = sorted(windows, key=lambda window: window.start_days)
    if any(later.start_days < earlier.end_days for earlier, later in pairwise(ordered)):
        raise InputError("The windows overlap, so some shakes would count twice.")
    parts = [(max(window.start_days, start_days), min(window.end_days, end_days)) for window in ordered]
    covered = [Window(start, end) for start, end in parts if start < end]
    if not covered:
        raise InputError(
            "No window lies between the forecast, made at day {start:.3g}, and the end of the observations, "
            "at day {end:.3g}.",
            start=start_days,
            end=end_days,
        )
    return covered


def _weakest_class_start(felt: Felt) -> float:
    """Where the class of the weakest report begins, which is as low as the observations can be known to go."""
    weakest = felt.shakes.at_least.min()
    return max((start for start, _ in SPANS.values() if 0 < start <= weakest), default=SPANS["1"][0])


def _fell_silent(felt: Felt, window: Window) -> Array:
    surely_felt = felt.shakes.at_least >= _weakest_class_start(felt) + _SURELY_FELT_UNITS
    witnesses = felt.stations[felt.count(window, surely_felt) >= _MISSED_SHAKES]
    has_witness = np.zeros(len(felt.stations), dtype=bool)
    for witness in witnesses.itertuples():
        has_witness |= distance_km(witness.lon, witness.lat, felt.sites.lon, felt.sites.lat) <= _NEIGHBOUR_KM
    return has_witness & (felt.count(window) == 0)


def _notes(felt: Felt, level: float, table: pd.DataFrame, silent_stations: int) -> list[Message]:
    notes = [
        Message(
            "The forecast is for {threshold}, where the observed level begins.",
            threshold=forecast_threshold(level).label,
        ),
        Message("The stations count shakes from any earthquake, and one large aftershock shakes many of them."),
    ]
    if silent_stations:
        notes.append(
            Message(
                "Stations left out of a window, for recording nothing in it while their neighbours shook: {n:,}.",
                n=silent_stations,
            )
        )
    if table.undecided.any():
        notes.append(
            Message(
                "Shakes not counted, as their class (such as the old undivided 5) leaves open whether they reached "
                "the level: {n:,}.",
                n=int(table.undecided.sum()),
            )
        )
    if ((felt.shakes.vague_days > 0) & (felt.shakes.at_least >= level)).any():
        notes.append(Message("Some shakes are dated only to the hour, day or month, and are put in its middle."))
    if level < _weakest_class_start(felt):
        notes.append(Message("No report is as weak as this level. If such were left out, the observed counts are low."))
    return notes


def compare(felt: Felt, level: float, windows: Sequence[Window], forecast: Callable[[Window], Counts]) -> Comparison:
    """Count the shakes from an instrumental intensity up, and set a forecast beside them.

    `forecast` gives a window's counts at `felt.sites`, above `levels.forecast_threshold(level)`.
    """
    reached = felt.shakes.at_least >= level
    may_have_reached = ~reached & (felt.shakes.below > level)
    ever_silent = np.zeros(len(felt.stations), dtype=bool)
    is_negative = False
    parts = []
    for window in windows:
        counts = forecast(window)
        is_negative |= bool(counts.negative.any())
        is_open = (felt.stations.from_days <= window.start_days) & (felt.stations.until_days >= window.end_days)
        is_silent = _fell_silent(felt, window) & is_open.to_numpy()
        ever_silent |= is_silent
        part = felt.stations[_STATION_COLUMNS].assign(
            start_days=window.start_days,
            end_days=window.end_days,
            observed=felt.count(window, reached),
            undecided=felt.count(window, may_have_reached),
            forecast=counts.mean,
            probability=counts.probability,
        )
        parts.append(part[is_open & ~is_silent])
    table = pd.concat(parts, ignore_index=True)
    if table.empty:
        raise InputError("No station is known to have been working throughout any of the windows.")
    notes = [*felt.notes, *_notes(felt, level, table, int(ever_silent.sum()))]
    if is_negative:
        notes.append(NEGATIVE_COUNTS)
    return Comparison(level, table, tuple(notes))
