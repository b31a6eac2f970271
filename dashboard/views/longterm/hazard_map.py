"""The long-term hazard map, and the chosen site beside it."""

from pathlib import Path

import numpy as np
import streamlit as st

from dashboard.map import Overlay, Panel, show_map
from dashboard.map.layers import paths
from dashboard.state import own_data
from dashboard.state import settings as s
from dashboard.text import Text, headline, language, small, tr, worded
from dashboard.views.longterm import question, site
from dashboard.views.longterm.question import AFTERSHOCKS, BEDROCK, LEVEL, PERCENT, QUANTITY, YEARS
from dashboard.widgets import charts, downloads, site_panel
from hazard import Grid, Plane
from hazard.cache import kept
from hazard.io import write_picture, write_table
from hazard.longterm import KINDS, QUANTITIES, SI_NOTE, Fault, Model, column_name, longterm_field, provenance
from hazard.messages import Message, joined_text
from hazard.report import INK
from hazard.site import Grounding, grid_over

_SPACING_KM = 2.5
_MOST_SITES = 15_000
_ACTIVE_FAULT_PX = 1.8
_PLATE_BOUNDARY_PX = 1.5


@kept
def _grid(model: Model) -> Grid:
    """Cells are widened where there is so much land that the map would be slow."""
    grid = grid_over(model.region, _SPACING_KM)
    if len(grid.sites) <= _MOST_SITES:
        return grid
    widening = np.sqrt(len(grid.sites) / _MOST_SITES)
    return grid_over(model.region, _SPACING_KM * widening)


def _planes(model: Model, kind: str) -> list[Plane]:
    planes: list[Plane] = []
    for source in model.sources:
        if source.kind == kind and isinstance(source.shape, Fault):
            planes.extend(source.shape.scenario.planes)
    return planes


@kept
def _overlay(model: Model) -> Overlay:
    """Active faults are drawn by their top edges, and plate boundaries by their whole outlines."""
    top_edge = [0, 1]
    closed_outline = [0, 1, 2, 3, 0]
    traces = [plane.corners()[top_edge, :2] for plane in _planes(model, "active-fault")]
    outlines = [plane.corners()[closed_outline, :2] for plane in _planes(model, "plate-boundary")]
    layers = (
        paths("active", traces, INK, _ACTIVE_FAULT_PX),
        paths("plates", outlines, charts.BLUE, _PLATE_BOUNDARY_PX),
    )
    legend = (
        (INK, _ACTIVE_FAULT_PX, KINDS["active-fault"]),
        (charts.BLUE, _PLATE_BOUNDARY_PX, KINDS["plate-boundary"]),
    )
    return Overlay(layers, model.region, legend)


def controls() -> None:
    st.selectbox(tr("Map of"), **worded(QUANTITIES), **QUANTITY.bind())
    st.number_input(tr("Chance of being exceeded (%)"), 0.1, 99.0, step=1.0, format="%g", **PERCENT.bind())
    st.toggle(tr("Count aftershocks too"), **AFTERSHOCKS.bind())
    st.toggle(tr("On bedrock"), **BEDROCK.bind())


def render(model: Model, where: s.Point, model_notes: list[Message]) -> None:
    years = YEARS.get()
    probability = question.probability()
    threshold = question.threshold()
    with st.container():
        with st.spinner(tr("Computing the map…"), show_time=True):
            grid = _grid(model)
            table = question.answers(model, grid.sites, own_data.grounded(grid.sites))
        field = longterm_field(
            table, QUANTITY.get(), BEDROCK.get(), AFTERSHOCKS.get(), model.start_year, years, probability, threshold
        )
        headline(field.sentence)

    notes = list(model_notes)
    if QUANTITY.get() == "si":
        notes.append(SI_NOTE)
    if not BEDROCK.get():
        grounding = own_data.grounding()
        notes += filter(None, [own_data.ground_problem(), grounding.note(kept(Grounding.known)(grounding, grid.sites))])

    left, right = st.container(key="split").columns([60, 40])
    with left:
        panels = [Panel(_overlay(model), grid, [field.values])]
        show_map("longterm", panels, field.scale, field.legend_note, site=where, on_site=s.choose_site, spare_px=215)
        small(*notes)
    with right:
        site_panel.search(where)
        chosen_site = site_panel.sites(where)
        site.summary(model, chosen_site)
        site.curves_by_source(model, chosen_site)
    with st.sidebar.expander(tr("Download")):
        column = column_name(QUANTITY.get(), BEDROCK.get(), AFTERSHOCKS.get())
        stem = downloads.file_stem(model.name, f"{years:g}y", f"{PERCENT.get():g}pc", LEVEL.get(), column)
        about = [
            field.sentence,
            Text("The map shows the column {name}.", name=column),
            *notes,
            *own_data.grounding().terms,
        ]
        origin = provenance(model.name, model.start_year, years, probability, threshold)
        origin["description"] = joined_text(about)
        drawn = {"language": language(), "metadata": origin, "drawings": tuple(own_data.drawings())}

        def write(path: Path) -> None:
            if path.suffix == ".png":
                write_picture(path, field, grid, None, notes, **drawn)
            else:
                write_table(path, table, origin, grid, column)

        downloads.map_buttons(stem, grid, lambda: table, about, write)
