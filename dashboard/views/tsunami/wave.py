"""The tsunami page's simulated wave: heights along the coast, and the wave in motion."""

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.map import Overlay, Panel, Points, show_map
from dashboard.map.layers import paths
from dashboard.state import settings as s
from dashboard.state.link import choice, number
from dashboard.text import Text, error, figure, headline, language, plain, small, tr, warn_together, worded
from dashboard.views.tsunami import runs
from dashboard.widgets import charts, controls, downloads, site_panel, tables
from hazard import Grid, InputError, Scenario, Sites
from hazard.cache import kept
from hazard.messages import two_digits
from hazard.report import INK, SEA_LEVEL, WAVE_HEIGHT, ZONE, outer_rings, scenario_title
from hazard.site import coast_within, shore_points
from hazard.source import FlatFault
from hazard.tsunami import Run, Wave, arrival_lines, fault_bounds, waveform_table

_VIEWS = {"heights": Text("Heights at the shore"), "play": Text("Play the wave")}
VIEW = choice("wave", _VIEWS)
_HOURS_RANGE = (1.0, 12.0)
HOURS = number("wave_hours", 3.0, *_HOURS_RANGE)
_RAKE_RANGE = (-180.0, 180.0)
RAKE = number("rake", None, *_RAKE_RANGE)
_DOT_SPACING_KM = 12
_FOCUS_MARGIN_KM = 170
_SECONDS_PER_DAY = 86_400


def rake_box() -> None:
    explained = tr("90 is pure thrust, and 0 or 180 sideways. With a value here, the slip is taken as uniform.")
    st.number_input(
        tr("Rake (°)"), *_RAKE_RANGE, None, 10.0, "%g", help=explained, placeholder=tr("Auto"), **RAKE.bind()
    )


@kept
def _dots(run: Run) -> Points:
    along_coast = coast_within(run.basin.depths.bounds).thinned(_DOT_SPACING_KM)
    height_m = run.at(along_coast).table.height_m.to_numpy()
    lowest_first = np.argsort(height_m)  # so that no high one is hidden
    shown = lowest_first[height_m[lowest_first] >= WAVE_HEIGHT.breaks[0] / 2]
    return Points(along_coast[shown], height_m[shown])


@kept
def _fault_overlay(scenario: Scenario) -> Overlay:
    outline = paths("fault", outer_rings(FlatFault(scenario.planes).outline()), INK, 1.3)
    return Overlay((outline,), fault_bounds(scenario, _FOCUS_MARGIN_KM), ((INK, 1.3, Text("Fault")),))


@kept
def _with_contours(scenario: Scenario, run: Run) -> Overlay:
    fault = _fault_overlay(scenario)
    lines = []
    labels = []
    for minutes, of_one_time in arrival_lines(run.records.pictures).items():
        lines += of_one_time
        labels += [(str(minutes), line[::8].round(2).tolist()) for line in of_one_time]
    key = (ZONE, 1.0, Text("Arrival (minutes)"))
    layers = (paths("arrival", lines, ZONE, 1.0), *fault.layers)
    return Overlay(layers, fault.focus, (key, *fault.keys), tuple(labels))


@kept
def _sea(run: Run) -> tuple[Grid, list[np.ndarray]]:
    """The pictures as a grid with its north row first, and a frame for each."""
    pictures = run.records.pictures
    is_wet = pictures.depths.depth_m[::-1] > 0
    lon, lat = np.meshgrid(pictures.depths.lon, pictures.depths.lat[::-1])
    grid = Grid(pictures.depths.bounds, is_wet.shape, np.flatnonzero(is_wet), Sites(lon[is_wet], lat[is_wet]))
    return grid, [frame[::-1][is_wet].astype(np.float32) for frame in pictures.frames_m]


def _map(scenario: Scenario, run: Run, site: Sites) -> None:
    marked = (float(site.lon[0]), float(site.lat[0]))
    if VIEW.get() == "heights":
        panel = Panel(_with_contours(scenario, run), points=_dots(run))
        show_map("wave", [panel], WAVE_HEIGHT, site=marked, on_site=s.choose_site, spare_px=235)
        return
    last_days = run.records.pictures.last_s / _SECONDS_PER_DAY
    player = {"days": [0, last_days], "label": tr("After {n}", n="{}")}
    panel = Panel(_fault_overlay(scenario), *_sea(run))
    show_map("wave", [panel], SEA_LEVEL, site=marked, on_site=s.choose_site, player=player, spare_px=235)


def _waveform(wave: Wave, stem: str, about: downloads.Words) -> None:
    row = wave.table.iloc[0]
    if np.isnan(row.height_m):
        plain(wave.notes[-1])
        return
    if np.isnan(row.arrival_min):
        figure(tr("Under 0.1 m"), tr("in the first {minutes:g} minutes", minutes=wave.time_min[-1]))
    else:
        figure(f"{two_digits(row.height_m)} m", tr("at the highest, after {minutes:.0f} minutes", minutes=row.peak_min))
        small(
            Text(
                "The water starts to rise at minute {minutes:.0f}, and falls as low as {drawdown} m.",
                minutes=np.floor(row.arrival_min),
                drawdown=two_digits(-row.drawdown_m).replace("-", "−"),
            )
        )
    x_axis = charts.axis(tr("Minutes after the earthquake"), (0, wave.time_min[-1]))
    line = charts.line(wave.time_min, wave.level_m[:, 0].astype(float), charts.BLUE, strokeWidth=2)
    charts.show([line], x_axis, charts.axis(tr("Sea level (m)")), 260)
    downloads.csv_button(tr("Waveform (CSV)"), f"{stem}_waveform", lambda: waveform_table(wave), about)


def _table(towns: pd.DataFrame, stem: str, about: downloads.Words) -> None:
    ranked = towns.dropna(subset="height_m").sort_values("height_m", ascending=False, kind="stable")
    if ranked.empty:
        return
    headline(tr("Coastal municipalities, each at the shore nearest its office"))
    shown = {
        tr("Municipality"): ranked.name,
        tr("Starts to rise (min)"): np.floor(ranked.arrival_min),
        tr("Highest at (min)"): ranked.peak_min.round(),
        tr("Height (m)"): tables.two_digits(ranked.height_m).round(2),
        tr("Drawdown (m)"): tables.two_digits(ranked.drawdown_m).round(2),
    }

    def choose(row: int) -> None:
        site_panel.choose_municipality(int(shore_points().index[ranked.index[row]]))

    tables.show(pd.DataFrame(shown), f"coast-{hash(tuple(ranked.index))}", choose, 330)
    downloads.csv_button(tr("Table (CSV)"), stem, lambda: towns, about)


def _highest(towns: pd.DataFrame, dots: Points, scenario: Scenario) -> s.Point:
    """Where to look until the visitor has chosen."""
    if towns.height_m.notna().any():
        highest = towns.loc[towns.height_m.idxmax()]
        return float(highest.lon), float(highest.lat)
    if len(dots.sites):
        return float(dots.sites.lon[-1]), float(dots.sites.lat[-1])
    return FlatFault(scenario.planes).centre


def _results(scenario: Scenario) -> None:
    duration_min = 60 * HOURS.get()
    with st.container(), runs.progress_bar(tr("Simulating the wave…")):
        run = runs.run(scenario, duration_min, RAKE.get())
        towns = runs.wave_at(scenario, runs.municipalities(language()), duration_min, RAKE.get())
        where = s.SITE.get() or _highest(towns.table, _dots(run), scenario)
        site = runs.site(where, site_panel.name(where))
        at_site = runs.wave_at(scenario, site, duration_min, RAKE.get())
    stem = downloads.file_stem(scenario.name, "wave")
    title = Text("{scenario}: its simulated tsunami.", scenario=scenario_title(scenario))
    about = [title, *run.cautions, *run.notes]
    with st.container():
        warn_together(*run.cautions)
    left, right = st.container(key="split").columns([62, 38])
    with left:
        _map(scenario, run, site)
    with right:
        site_panel.search(where)
        with st.container():
            if s.SITE.get() is None:
                small(tr("No place is chosen, so this is the one with the highest wave."))
        _waveform(at_site, stem, [f"{site.name[0]}:", *about])
    small(
        *towns.cautions[len(run.cautions) :],
        *run.notes,
        Text("On the shore, levels are above the land as it then lies."),
    )
    _table(towns.table, stem, about)


def render() -> None:
    with st.sidebar:
        controls.mainshock()
        st.radio(tr("Map of"), **worded(_VIEWS), **VIEW.bind())
        st.number_input(tr("Hours to simulate"), *_HOURS_RANGE, step=1.0, format="%g", **HOURS.bind())
        rake_box()
        runs.depths_loader()
    try:
        _results(s.scenario())
    except InputError as problem:
        error(problem)
