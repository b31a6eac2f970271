"""The tsunami page's hazard curves."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.state import files, settings
from dashboard.state.binding import bind
from dashboard.state.link import choice, flag, number
from dashboard.text import Text, error, figure, plain, small, tr, warn, warn_together, worded
from dashboard.views.tsunami import own_model, runs
from dashboard.widgets import charts, downloads, site_panel
from hazard import InputError, Scenario, Sites
from hazard.cache import kept
from hazard.messages import two_digits
from hazard.occurrence import years_label
from hazard.report import percent
from hazard.tsunami import (
    DURATION_MIN,
    EXAMPLES,
    Model,
    Wave,
    read_unsimulated,
    screening_notes,
    shaking_given_height,
    simulation_cautions,
    simulations,
    tsunami_curves,
    with_medians,
)


@dataclass(frozen=True)
class _Example:
    name: Text
    note: Text


_EXAMPLES = {
    "northern-sanriku": _Example(
        Text("Northern Sanriku"),
        Text("Heights and branches are from JSCE (2011); the weights are Yoshin's own."),
    ),
    "sanriku-shaking": _Example(
        Text("Northern Sanriku, with shaking"),
        Text("One path of the tree, from table 6.1-8 of JSCE (2011)."),
    ),
    "nankai": _Example(
        Text("Nankai Trough, for any coast"),
        Text("Faults and intervals are from JSCE (2011); their positions and most weights are Yoshin's own."),
    ),
    "screening": _Example(
        Text("Linked segments, illustrative"),
        Text("Its magnitudes, distances, tide and weights describe no real site."),
    ),
}
_DIRECTIONS = {"rise": Text("Rise"), "drawdown": Text("Drawdown")}
EXAMPLE = choice("tsunami_model", _EXAMPLES)
DIRECTION = choice("direction", _DIRECTIONS)
START = number("tsunami_start", None, 1900, 2500)
YEARS = number("tsunami_years", None, 1, 1000)
HEIGHT_M = number("height", 5.0, 0.5, 30)
AT_CHOSEN_SITE = flag("tsunami_at_site")
_curves = kept(tsunami_curves)
_CHART_PX = 400
_LEAST_RATE = 1e-6  # a year; the foot of the chart of rates


@kept
def _example_model(key: str) -> Model:
    return read_unsimulated(EXAMPLES[key]).value


def _choose_model() -> tuple[Model, list[Text]]:
    """The visitor's own model if one is loaded, or else an example with its note."""
    names = {key: example.name for key, example in _EXAMPLES.items()}
    st.selectbox(tr("Example"), **worded(names), disabled=bool(files.of("tsunami")), **EXAMPLE.bind())
    key = EXAMPLE.get()
    loaded_model = own_model.choose(EXAMPLES[key])
    if loaded_model:
        return loaded_model, []
    return _example_model(key), [_EXAMPLES[key].note]


def _choose_period(model: Model) -> Model:
    """The model over the period in the two boxes, which start from the model's own."""
    start_year = START.get() or float(np.clip(round(model.start_year, 1), 1900, 2500))
    years = YEARS.get() or float(np.clip(model.years, 1, 1000))
    start_binding = bind("tsunami_start", start_year, START.set)
    years_binding = bind("tsunami_years", years, YEARS.set)
    left, right = st.columns(2, gap="xsmall")
    left.number_input(tr("From year"), 1900.0, 2500.0, step=1.0, format="%g", **start_binding)
    right.number_input(tr("For (years)"), 1.0, 1000.0, step=10.0, format="%g", **years_binding)
    return replace(model, start_year=start_year, years=years)


def _choose_direction(model: Model) -> str:
    if not model.has("drawdown_m"):
        return "rise"
    options = worded(_DIRECTIONS)
    st.segmented_control(tr("Direction"), **options, required=True, label_visibility="collapsed", **DIRECTION.bind())
    return DIRECTION.get()


def _chance_at_height(model: Model, direction: str) -> None:
    at_height = _curves(model, HEIGHT_M.get())
    annual_rate, chance = at_height.loc[at_height.direction == direction, "mean"]
    meaning = tr(
        "mean chance of passing {height:g} m in {years} from {start:g}.",
        height=HEIGHT_M.get(),
        years=years_label(model.years),
        start=model.start_year,
    )
    return_period = ""
    if annual_rate > 1e-8:
        return_period = tr("In the long term it comes once in {n} years.", n=two_digits(1 / annual_rate))
    figure(percent(chance), f"{meaning} {return_period}")


def _height_axis(rates: pd.DataFrame, direction: str) -> charts.Spec:
    """An axis that goes as far as any band can be seen, and past the chosen height."""
    title = tr("Rise (m)") if direction == "rise" else tr("Drawdown (m)")
    visible_heights_m = rates.height_m[rates.p95 > _LEAST_RATE].to_numpy()
    highest_m = np.max(visible_heights_m, initial=HEIGHT_M.get())
    return charts.axis(title, (0, highest_m + 1))


def _fractile_chart(table: pd.DataFrame, x_axis: charts.Spec, y_axis: charts.Spec) -> None:
    height_m = table.height_m
    curves = table[["mean", "p05", "p16", "p50", "p84", "p95"]].clip(lower=1e-12)  # a logarithmic axis has no zero
    layers = [
        charts.band(height_m, curves.p05, curves.p95),
        charts.band(height_m, curves.p16, curves.p84),
        charts.lines(height_m, {tr("Mean"): curves["mean"], tr("Median"): curves.p50}),
        *charts.marker(HEIGHT_M.get(), ""),
    ]
    charts.show(layers, x_axis, y_axis, _CHART_PX)


def _shaking_chart(model: Model) -> None:
    try:
        shaking = shaking_given_height(model, HEIGHT_M.get())
    except InputError as problem:
        plain(problem.message)
        return
    x_axis = charts.axis(tr("Mainshock PGA (cm/s²)"), (5, 2000), log=True)
    y_title = tr("Chance of exceeding it, given {height:g} m", height=HEIGHT_M.get())
    y_axis = charts.axis(y_title, (0, 1), format="~p")
    charts.show([charts.line(shaking.pga, shaking.probability)], x_axis, y_axis, _CHART_PX)


def _charts(model: Model, all_curves: pd.DataFrame, direction: str) -> None:
    curves = all_curves[all_curves.direction == direction]
    rates = curves[curves.quantity == "annual_rate"]
    chances = curves[curves.quantity == "probability"]
    height_axis = _height_axis(rates, direction)
    shows_shaking = model.has("pga_cm_s2") and direction == "rise"

    columns = st.container(key="split").columns(3 if shows_shaking else 2)
    with columns[0]:
        rate_axis = charts.axis(tr("Times a year, long term"), (_LEAST_RATE, 0.1), log=True)
        _fractile_chart(rates, height_axis, rate_axis)
    with columns[1]:
        title = tr("Chance in {years} from {start:g}", years=years_label(model.years), start=model.start_year)
        chance_axis = charts.axis(title, (1e-4, 1), log=True, format="~p")
        _fractile_chart(chances, height_axis, chance_axis)
    if shows_shaking:
        with columns[2]:
            _shaking_chart(model)


def _results(model: Model, model_notes: list[Text]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.slider(tr("Height (m)"), 0.5, 30.0, step=0.5, format="%g", **HEIGHT_M.bind())
        direction = _choose_direction(model)
    all_curves = _curves(model)
    _chance_at_height(model, direction)
    with st.container():
        warn(*screening_notes(model))
        warn_together(*simulation_cautions(model))
    _charts(model, all_curves, direction)

    notes = [tr("Bands: the 5–95% and 16–84% fractiles of the logic tree.")]
    if (all_curves.tree == "sampled").any():
        notes.append(tr("The tree is large, so its fractiles are sampled."))
    small(*notes, *model_notes)
    about = [
        Text("Tsunami hazard curves: {name}.", name=model.name),
        *model_notes,
        *screening_notes(model),
        *simulation_cautions(model),
    ]
    downloads.csv_button(tr("Table (CSV)"), downloads.file_stem(model.name, "tsunami"), lambda: all_curves, about)


def _simulated(model: Model, where: settings.Point) -> Model:
    site = runs.site(where, site_panel.name(where))
    needed = simulations(model)
    slot = st.container()

    def wave_at(source: Scenario, _site: Sites) -> Wave:
        label = tr("Simulating earthquake {n} of {total}…", n=needed.index(source) + 1, total=len(needed))
        with slot, runs.progress_bar(label):
            return runs.wave_at(source, site, DURATION_MIN)

    return with_medians(model, (float(site.lon[0]), float(site.lat[0])), wave_at)


def _choose_site(model: Model) -> settings.Point | None:
    """A loaded model is for its own site, until the visitor asks for another."""
    if files.of("tsunami") and model.site:
        st.toggle(tr("At another site than the model's"), **AT_CHOSEN_SITE.bind())
        if not AT_CHOSEN_SITE.get():
            return model.site
    where = settings.SITE.get() or model.site
    site_panel.search(where, tr("Site"))
    return where


def render() -> None:
    with st.sidebar:
        model, notes = _choose_model()
        model = _choose_period(model)
        if model.sources:
            where = _choose_site(model)
            runs.depths_loader()
    with st.container():
        if not model.sources and (chosen := settings.SITE.get()):
            plain(
                Text(
                    "This model holds the heights at one site of its own, not at {place}.",
                    place=site_panel.name(chosen),
                )
            )
    try:
        if not model.sources:
            _results(model, notes)
        elif where:
            _results(_simulated(model, where), [Text("At {place}.", place=site_panel.name(where)), *notes])
        else:
            plain(tr("Choose a site in the sidebar, or click one on the page Map."))
    except InputError as problem:
        error(problem)
