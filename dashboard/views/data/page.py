"""Load your own sites, ground and lines."""

import numpy as np
import streamlit as st

from dashboard.map import show_map
from dashboard.state import asked, own_data
from dashboard.state import settings as s
from dashboard.text import Text, headline, literal, plain, small, tr
from dashboard.views.data import examples, ground
from dashboard.widgets import aftershock_map, controls, map_switches, tables
from dashboard.widgets.uploads import file_loader, forget_outcome
from hazard import Forecast, InputError
from hazard.io import MAX_DRAWING_MB, read_drawing, read_sites
from hazard.report import Map
from hazard.site import DRAWING_COLOURS, Drawing


def _remove_sites() -> None:
    own_data.set_sites(None)
    forget_outcome("sites")


def _sites() -> None:
    formats = tr(
        "CSV or Excel with name, lon and lat (or 名称, 経度, 緯度), NIED's station list, or a point layer. "
        "Columns for AVS30 and for observed mainshock PGV are used if present."
    )
    file_loader("sites", tr("Sites: schools, hospitals, stations…"), formats, 50, read_sites, own_data.set_sites)
    sites = own_data.uploaded_sites()
    if sites is not None:
        n_with_avs30 = int(np.isfinite(sites.avs30_m_s).sum())
        plain(tr("{n:,} sites, {known:,} with their own AVS30.", n=len(sites), known=n_with_avs30))
        st.button(tr("Remove the sites"), on_click=_remove_sites)
    examples.buttons("sites", tr("Example: Kanagawa's town halls"))


def _add_drawing(drawing: Drawing, _file_name: str) -> None:
    """A file takes the place of an earlier one of its name."""
    others = [other for other in own_data.drawings() if other.name != drawing.name]
    if len(others) == len(DRAWING_COLOURS):
        raise InputError("A map takes up to {n} layers.", n=len(DRAWING_COLOURS))
    own_data.drawings()[:] = [*others, drawing]


def _remove_drawing(drawing: Drawing) -> None:
    own_data.drawings()[:] = [other for other in own_data.drawings() if other is not drawing]
    forget_outcome("lines")


def _lines() -> None:
    formats = tr("GeoJSON, KML, GeoPackage or a zipped shapefile. They are drawn on every map, and change no result.")
    label = tr("Lines and areas: roads, railways, districts…")
    file_loader("lines", label, formats, MAX_DRAWING_MB, read_drawing, _add_drawing)
    with st.container(horizontal=True, gap="xsmall"):
        for number, drawing in enumerate(own_data.drawings()):
            label = literal(Text("Remove {name}", name=drawing.name))
            st.button(label, key=f"remove-drawing-{number}", on_click=_remove_drawing, args=[drawing])
    examples.buttons("lines", tr("Example: Kanagawa's municipalities"))


def _ground_map(forecast: Forecast) -> None:
    shown = Map(forecast, "avs30")
    # With nothing loaded the ground is the same everywhere, so it is not coloured.
    scale = shown.scale if own_data.sites() or own_data.ground() else None
    show_map("data", [aftershock_map.panel(shown, with_own_sites=True)], scale, site=s.SITE.get())
    if own_data.ground():
        small(shown.sentence, tr("Each cell takes the value at its centre."))


def render() -> None:
    with st.sidebar:
        controls.mainshock()
        map_switches.measured_stations()
        map_switches.tiles()
    forecast = asked.answer(asked.question())
    headline(tr("Your own sites and ground. Every aftershock map and curve uses what you load here."))
    left, right = st.container(key="split").columns([60, 40])
    with right:
        _sites()
        ground.section(forecast)
        _lines()
        small(
            Text(
                "Unless installed, these files stay in this visit: a link does not carry them, and a reload drops them."
            )
        )
    with left:
        _ground_map(forecast)
    tables.own_sites(forecast)
