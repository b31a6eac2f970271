"""The tab *Felt shaking*: what stations recorded, beside what was forecast."""

from dataclasses import dataclass, replace
from datetime import datetime

import pandas as pd
import streamlit as st

from dashboard.map import Panel, Points, fault_layers, show_map
from dashboard.state import compute, models, own_data, shaking
from dashboard.state import settings as s
from dashboard.state.cache import Cache
from dashboard.state.link import bind, choice, number
from dashboard.state.models import UPDATED_FROM
from dashboard.text import Text, plain, small, tr, warn_together, worded
from dashboard.views.real import felt_charts
from dashboard.widgets import controls, downloads, tables
from dashboard.widgets.uploads import file_loader, forget_outcome
from hazard import InputError, Scenario, Sites, Window, cautions
from hazard.calc.counts import Counts
from hazard.catalog.backtest import WINDOWS
from hazard.catalog.choice import choose_model
from hazard.catalog.felt import levels
from hazard.catalog.felt.comparison import Comparison, compare, covered_windows
from hazard.catalog.felt.observations import Observations
from hazard.catalog.felt.read import MAX_OBSERVATIONS_MB, read_observations
from hazard.catalog.felt.replay import Replay
from hazard.catalog.felt.selection import WITHIN_KM, Felt, select_felt
from hazard.catalog.felt.timing import find_origin
from hazard.catalog.times import parse_time
from hazard.geodesy import enclosing, padded
from hazard.io import Loaded, NeedsInput
from hazard.io.opening import File
from hazard.moments import in_utc
from hazard.report.scales import RAMP, Scale, ranges

_LEVELS = ("3", "4", "5-lower", "5-upper", "6-lower")
LEVEL = choice("felt_level", _LEVELS, default="4")
WITHIN = number("felt_km", WITHIN_KM, 10, 1000)
END_DAYS = number("felt_days", None, 0.01, 365)

_BREAKS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20)
_SHAKES = Scale("count", Text("Number of shakes"), _BREAKS, ranges(_BREAKS), (RAMP[0], *RAMP[2:5], *RAMP[6:]))
_MARGIN_KM = 20
_model_at = compute.shared(Replay.model_at)


@dataclass(frozen=True)
class _Own:
    """The visitor's observations, with a cache of the visit's own so that they are freed when it ends."""

    observations: Observations
    cache: Cache


def _own() -> _Own | None:
    return st.session_state.get("own_observations")


def _use(observations: Observations, _name: str) -> None:
    st.session_state["own_observations"] = _Own(observations, Cache(megabytes=30))


def _remove() -> None:
    st.session_state["own_observations"] = None
    END_DAYS.reset()
    forget_outcome("observations")


def loader(time_zone: str | None) -> None:
    """Each file is added to those already loaded."""

    def read(file: File) -> Loaded[Observations]:
        try:
            loaded = read_observations(file, time_zone=time_zone)
        except NeedsInput as need:
            advice = Text("Head the columns time or days, station or lon and lat, and intensity.")
            raise InputError("{problem} {advice}", problem=need.message, advice=advice) from None
        own = _own()
        return replace(loaded, value=own.observations.joined(loaded.value)) if own else loaded

    formats = tr("JMA's yearly files (i2003.dat) and code_p.dat, or tables like them. Load them one after another.")
    file_loader("observations", tr("Load observed intensities"), formats, MAX_OBSERVATIONS_MB, read, _use)
    if _own():
        st.button(tr("Remove the observations"), on_click=_remove)


def sidebar() -> None:
    labels = {name: levels.level_label(levels.parse_level(name)) for name in _LEVELS}
    st.selectbox(tr("Count shakes of"), **worded(labels), **LEVEL.bind())
    with st.expander(tr("Which stations")):
        st.number_input(
            tr("Greatest distance from the fault (km)"), 10.0, 1000.0, step=50.0, format="%g", **WITHIN.bind()
        )
        st.number_input(
            tr("The observations stop after (days)"),
            min_value=0.01,
            max_value=365.0,
            value=None,
            format="%g",
            placeholder=tr("Estimated"),
            **END_DAYS.bind(),
        )
    controls.model()


def _chosen_sequence(observations: Observations) -> str | None:
    """At first the one that has the mainshock's id. The choice is forgotten with the mainshock."""
    names = observations.sequences
    if len(names) < 2:
        return None
    scenario_id = s.SCENARIO.get()
    choices = st.session_state.setdefault("felt_sequences", {})
    chosen = choices.get(scenario_id, scenario_id)
    if chosen not in names:
        chosen = None
    binding = bind("felt-sequence", chosen, lambda name: choices.update({scenario_id: name}))
    st.selectbox(tr("Sequence in the file"), names, index=None, placeholder="", width=300, **binding)
    return chosen


def _origin_time(scenario: Scenario, observations: Observations) -> datetime | None:
    if models.ORIGIN_TIME.get():
        return in_utc(parse_time(models.ORIGIN_TIME.get()))
    origin_time = scenario.origin_time or find_origin(observations, scenario)
    if origin_time is None and models.catalog() is not None:
        return models.sequence().origin_time
    return origin_time


def _replay(scenario: Scenario) -> Replay:
    """The chosen model, but made with the origin time that the observations may have told."""
    asked = s.OCCURRENCE.get()
    prior = choose_model(UPDATED_FROM.get(asked, asked), s.generic_model(), scenario=scenario)
    if asked not in UPDATED_FROM or models.cautions():
        return Replay(prior)
    return Replay(prior, models.sequence(wide=s.is_calibrated()), models.KNOWN_DAYS.get(), models.MIN_MAGNITUDE.get())


def _compare(scenario: Scenario, felt: Felt, replay: Replay, windows: list[Window]) -> Comparison:
    level = levels.parse_level(LEVEL.get())
    sites = own_data.grounded(felt.sites)

    def forecast(window: Window) -> Counts:
        model = _model_at(replay, replay.known_days(window))
        exceedance = shaking.exceedance(scenario, sites, levels.forecast_threshold(level), model)
        return exceedance.counts(window, model)

    with st.spinner(tr("Computing the map…")):
        return compare(felt, level, windows, forecast)


def _maps(scenario: Scenario, stations: pd.DataFrame) -> None:
    sites = Sites(stations.lon, stations.lat, name=stations.name)
    overlay = fault_layers(scenario)
    round_stations = padded((sites.lon.min(), sites.lat.min(), sites.lon.max(), sites.lat.max()), _MARGIN_KM)
    overlay = replace(overlay, focus=enclosing(overlay.focus, round_stations))
    panels = [
        Panel(overlay, title=tr("Observed"), points=Points(sites, stations.observed.to_numpy(float))),
        Panel(overlay, title=tr("Forecast"), points=Points(sites, stations.forecast.to_numpy())),
    ]
    show_map("felt", panels, _SHAKES, spare_px=330)


def _one_window(comparison: Comparison) -> Comparison:
    """The comparison for the window that the visitor picks, or for all."""
    by_window = comparison.by_window()
    labels = {-1.0: tr("All")} | dict(zip(by_window.start_days, felt_charts.window_names(by_window), strict=True))
    chosen = st.session_state.get("felt_window")
    if chosen not in labels:
        chosen = -1.0
    binding = bind("felt-window", chosen, lambda start_days: st.session_state.update(felt_window=start_days))
    st.segmented_control(tr("Days after the mainshock"), **worded(labels), required=True, **binding)
    if chosen == -1.0:
        return comparison
    return replace(comparison, table=comparison.table[comparison.table.start_days == chosen])


def _station_table(stations: pd.DataFrame) -> None:
    most_shaken_first = stations.sort_values(["observed", "forecast"], ascending=False)
    columns = {
        tr("Station"): most_shaken_first.name,
        tr("Observed"): most_shaken_first.observed,
        tr("Forecast"): tables.two_digits(most_shaken_first.forecast),
    }
    tables.show(pd.DataFrame(columns), "felt-stations", height=280)


def _show(scenario: Scenario, comparison: Comparison) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        shown = _one_window(comparison)
        plain(shown.sentence)
    stations = shown.by_station()
    _maps(scenario, stations)
    left, right = st.columns([3, 2])
    with left:
        by_window = comparison.by_window()
        felt_charts.by_window(by_window, {tr("Forecast"): by_window.forecast})
    with right:
        _station_table(stations)


def render(scenario: Scenario) -> None:
    own = _own()
    if own is None:
        plain(
            tr(
                "Load the intensities that stations recorded after this mainshock, in the sidebar, to see them beside "
                "the forecast. JMA publishes them as a file for each year, with a list of its stations."
            )
        )
        return
    with st.container():
        sequence = _chosen_sequence(own.observations)
    scenario = replace(scenario, origin_time=_origin_time(scenario, own.observations))
    select = own.cache(select_felt)
    felt = select(own.observations, scenario, sequence=sequence, within_km=WITHIN.get(), end_days=END_DAYS.get())
    replay = _replay(scenario)
    windows = covered_windows(WINDOWS, replay.first_days, felt.end_days)
    comparison = _compare(scenario, felt, replay, windows)

    _show(scenario, comparison)
    whole_time = Window(windows[0].start_days, windows[-1].end_days)
    found = cautions(
        scenario,
        whole_time,
        felt.sites,
        ground_motion=s.ground_motion(),
        second_rupture=s.second_rupture(scenario),
        model=replay.prior,
    )
    with st.container():
        warn_together(*found, *replay.cautions(), *models.cautions())
    small(*comparison.notes, *replay.remarks(), *replay.prior.remarks(), own_data.ground_note(felt.sites))
    stem = downloads.file_stem(scenario.name, "observed", LEVEL.get())
    downloads.csv_button(tr("Table (CSV)"), stem, lambda: comparison.table)
