"""The tab *Forecast*: what would have been said at some moment of a real sequence."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.map import Panel, fault_layers, show_map
from dashboard.map.layers import places_layers
from dashboard.state import compute, models, own_data, shaking
from dashboard.state import settings as s
from dashboard.state.link import bind, choice
from dashboard.text import Text, plain, say, small, tr, warn, worded
from dashboard.widgets import aftershock_map, downloads, tables
from hazard import Calibrated, Scenario, Window
from hazard.catalog import Sequence, forecast_table
from hazard.catalog.forecast import where_counted
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import duration_label
from hazard.planning.cautions import NOT_A_FORECAST, range_cautions
from hazard.planning.second_rupture import second_rupture_remarks
from hazard.report.scales import percent

_PERIODS = (Text("Next day"), Text("Next week"), Text("Next month"), Text("Next year"))
_MAPS = {"shaking": Text("Chance of shaking"), "places": Text("Where they are expected")}
MAP = choice("forecast_map", _MAPS)
_MOMENTS_DAYS = (1 / 24, 3 / 24, 0.25, 0.5, 1.0, 2.0, 3.0, 7.0, 14.0, 30.0, 90.0)
_forecast_table = compute.shared(forecast_table)


def _period_table(title: str, cells: pd.Series, min_magnitudes: pd.Series) -> None:
    """The cells laid out with a row for each period and a column for each magnitude."""
    columns = {title: [say(period) for period in _PERIODS]}
    for magnitude in min_magnitudes.unique():
        columns[f"M{magnitude:g}+"] = list(cells[min_magnitudes == magnitude])
    tables.show(pd.DataFrame(columns), f"forecast-{title}")


def _observed_text(count: float) -> str:
    return "" if np.isnan(count) else tr(" (was {n:.0f})", n=count)


def _tables(scenario: Scenario, start_days: float, model: OccurrenceModel, sequence: Sequence | None) -> None:
    table = _forecast_table(scenario.magnitude, start_days, model, observed=sequence)
    ranges = table.count_low.astype(str) + "–" + table.count_high.astype(str)
    if sequence:
        ranges += [_observed_text(count) for count in table.observed]
    _period_table(tr("Chance of one or more"), table.probability.map(percent), table.min_magnitude)
    _period_table(tr("Number, 95% range"), ranges, table.min_magnitude)
    small(where_counted(model), tr("They allow for uncertainty. Past 90 days is an extrapolation."))
    stem = downloads.file_stem(scenario.name, "forecast", f"{start_days:.3g}d")
    downloads.csv_button(tr("Table (CSV)"), stem, lambda: table)


def moments_days(sequence: Sequence) -> list[float]:
    """The usual moments that the catalogue reaches, and its own end."""
    reached_days = {days for days in _MOMENTS_DAYS if days < sequence.end_days}
    reached_days.add(float(np.clip(sequence.end_days, 0.001, 90.0)))
    return sorted(reached_days)


def _nearest(choices_days: list[float], wanted_days: float) -> float:
    """Nearest by ratio, since the moments are spread logarithmically."""
    return min(choices_days, key=lambda days: abs(np.log(days / wanted_days)))


def _use_on_other_pages(window: Window) -> None:
    s.OCCURRENCE.set("calibrated-updated")
    s.WINDOW.set(window)
    s.MAP.set("above-level")
    s.SHOW.set("probability")


def _next_week_map(scenario: Scenario, now_days: float, model: OccurrenceModel) -> None:
    window = Window(now_days, now_days + 7)
    grid = shaking.grid(scenario)
    st.segmented_control(tr("Map of"), **worded(_MAPS), required=True, label_visibility="collapsed", **MAP.bind())
    if MAP.get() == "places":
        field = aftershock_map.places_field(scenario, grid.sites, window, model)
        panel = Panel(places_layers(scenario, model, window))
    else:
        field_at = partial(
            aftershock_map.aftershock_field,
            scenario,
            window=window,
            threshold=s.LEVEL.get(),
            as_probability=True,
            model=model,
        )
        field = field_at(grid.sites)
        panel = Panel(
            fault_layers(scenario, model), grid, [field.values], frames_at=lambda sites: [field_at(sites).values]
        )
    small(field.sentence)
    show_map("forecast", [panel], field.scale, field.legend_note, spare_px=330)
    small(*model.remarks(), own_data.ground_note(grid.sites), *second_rupture_remarks(scenario, model), NOT_A_FORECAST)
    label = tr("Use this forecast on the other pages")
    if st.button(label, on_click=_use_on_other_pages, args=[window], type="primary"):
        st.switch_page(st.session_state["pages"]["map"])


def render(scenario: Scenario, sequence: Sequence) -> None:
    choices_days = moments_days(sequence)
    now_days = _nearest(choices_days, models.KNOWN_DAYS.get())
    models.KNOWN_DAYS.set(now_days)
    left, right = st.container(key="split").columns([48, 52])
    with left:
        if len(choices_days) > 1:
            labels = worded({days: duration_label(days, 3) for days in choices_days})
            binding = bind("known", now_days, models.KNOWN_DAYS.set)
            st.select_slider(tr("What would we have said after…"), **labels, **binding)
        model = models.updated("calibrated")
        warn(*range_cautions(scenario.magnitude, Window(now_days, now_days + 1e-3), model))
        _tables(scenario, now_days, model, sequence)
    with right:
        _next_week_map(scenario, now_days, model)


def render_without_catalog(scenario: Scenario) -> None:
    model = Calibrated(scenario)
    plain(tr("With no catalogue, this is the forecast from the moment of the mainshock."), *model.remarks())
    warn(*range_cautions(scenario.magnitude, Window(), model))
    with st.container(width=560):
        _tables(scenario, 0.0, model, None)
        small(*second_rupture_remarks(scenario, model), NOT_A_FORECAST)
