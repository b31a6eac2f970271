"""The long-term page's random history."""

import pandas as pd
import streamlit as st

from dashboard.state import files
from dashboard.state import settings as s
from dashboard.state.link import choice
from dashboard.text import Text, headline, plain, small, tr, worded
from dashboard.views.longterm import question
from dashboard.widgets import charts, downloads, site_panel
from hazard import InputError
from hazard.cache import kept
from hazard.learning import Catalog
from hazard.longterm import EUREKA, Model, SequenceModel, fit_sequence_model, simulate_histories, simulate_sequences
from hazard.messages import Message
from hazard.occurrence import years_label

_MAINSHOCKS = {
    "model": Text("The source model"),
    "eureka": Text("Eureka, California"),
    "catalog": Text("Fitted to your catalogue"),
}
_AFTERSHOCKS = {"sunasaka": Text("Sunasaka & Kiremidjian"), "thesis": Text("The thesis's (Choi 2014)")}
MAINSHOCKS = choice("mainshocks", _MAINSHOCKS)
AFTERSHOCKS = choice("sequence_model", _AFTERSHOCKS)
_MOST_DOTS = 1500


@kept
def _fitted(catalog: Catalog) -> SequenceModel:
    return fit_sequence_model(catalog.events)


def controls() -> None:
    st.radio(tr("Mainshocks"), **worded(_MAINSHOCKS), **MAINSHOCKS.bind())
    if MAINSHOCKS.get() != "model":
        st.radio(tr("Aftershock numbers"), **worded(_AFTERSHOCKS), **AFTERSHOCKS.bind())


def _sequence_model() -> tuple[SequenceModel, Message]:
    """The chosen rates of mainshocks and aftershocks, and a note on where they come from."""
    if MAINSHOCKS.get() == "eureka":
        return EUREKA, Text("Eureka's rates, placed at random within 120 km of the site.")
    catalog = files.latest("catalog")
    if not catalog:
        raise InputError("{n}", n=Text("First load a catalogue of many years on the page Real aftershocks."))
    fitted = _fitted(catalog)
    note = Text("{rate:.2g} mainshocks a year, at the places of the catalogue's own.", rate=fitted.rate_per_year)
    return fitted, note


def _count_strong(events: pd.DataFrame) -> None:
    threshold = question.threshold()
    strong = events[events.pgv > threshold.pgv_cm_s]
    plain(
        tr(
            "Of {n:,} earthquakes, these exceed {threshold} here: mainshocks {mainshocks}, aftershocks {aftershocks}.",
            n=len(events),
            threshold=threshold.label,
            mainshocks=int((strong.kind == "mainshock").sum()),
            aftershocks=int((strong.kind == "aftershock").sum()),
        )
    )


def _timeline(events: pd.DataFrame, column: str, years: float, y_axis: charts.Spec) -> None:
    """The largest values of one column against time."""
    rank = events[column].rank(method="max", ascending=False)
    shown = events[rank <= _MOST_DOTS].sort_values("kind", ascending=False)
    names = {"mainshock": tr("Mainshock"), "aftershock": tr("Aftershock")}
    series = shown.kind.map(names).to_numpy(str)

    data = charts.rows(x=shown.time_years, y=shown[column], series=series)
    colour = charts.by_series(list(names.values()), (charts.BLUE, charts.ACCENT))
    dots = charts.layer("circle", data, {"size": 32, "opacity": 0.75}, color=colour)
    x_axis = charts.axis(tr("Years from now"), (0, years))
    charts.show([dots], x_axis, y_axis, 235)


def render(model: Model, where: s.Point, model_notes: list[Message]) -> None:
    site = site_panel.sites(where)
    years = question.YEARS.get()
    seed = s.SEED.get()
    if MAINSHOCKS.get() == "model":
        events = simulate_histories(model, site, years, seed)
        notes = model_notes
    else:
        sequence_model, note = _sequence_model()
        events = simulate_sequences(sequence_model, years, seed, site, thesis=AFTERSHOCKS.get() == "thesis")
        notes = [note]

    title = tr("One possible history of {years} at {place}", years=years_label(years), place=site_panel.name(where))
    headline(title)
    _count_strong(events)
    _timeline(events, "pgv", years, charts.axis(tr("PGV at the surface (cm/s)"), (0.5, 300), log=True))
    _timeline(events, "magnitude", years, charts.axis(tr("Magnitude"), (4, 9)))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(tr("Roll again"), on_click=s.SEED.set, args=[seed + 1], type="primary")
        downloads.csv_button(
            tr("Table (CSV)"), f"history_{MAINSHOCKS.get()}_{seed}", lambda: events, [f"{title}:", *notes]
        )
        small(tr("Each chart shows at most the largest {n:,}; the table has them all.", n=_MOST_DOTS), *notes)
