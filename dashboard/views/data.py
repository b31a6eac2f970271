"""Load your own sites and ground."""

import numpy as np
import streamlit as st

from dashboard.map import Panel, Points, fault_layers, show_map
from dashboard.state import own_data, shaking
from dashboard.state import settings as s
from dashboard.text import Text, headline, plain, small, tr
from dashboard.widgets import aftershock_map, controls, tables
from dashboard.widgets.uploads import file_loader, forget_outcome
from hazard import Scenario
from hazard.io import read_ground, read_sites
from hazard.io.sites import MAX_SITES_MB


def _remove_sites() -> None:
    own_data.set_sites(None)
    forget_outcome("sites")


def _remove_ground() -> None:
    own_data.set_ground(None)
    forget_outcome("ground")
    if s.MAP.get() == "avs30":
        s.MAP.reset()


def _sites() -> None:
    formats = tr(
        "CSV or Excel with name, lon and lat (or 名称, 経度, 緯度), NIED's station list, or a point layer. "
        "Columns for AVS30 and for observed mainshock PGV are used if present."
    )
    file_loader("sites", tr("Sites: schools, hospitals, stations…"), formats, 50, read_sites, own_data.set_sites)
    sites = own_data.sites()
    if sites is not None:
        n_with_avs30 = int(np.isfinite(sites.avs30_m_s).sum())
        plain(tr("{n:,} sites, {known:,} with their own AVS30.", n=len(sites), known=n_with_avs30))
        st.button(tr("Remove the sites"), on_click=_remove_sites)


def _ground(scenario: Scenario) -> None:
    formats = tr("A J-SHIS surface-ground CSV or zip, points with lon, lat and AVS30, or a GeoTIFF of AVS30 in m/s.")
    file_loader("ground", tr("Ground: AVS30"), formats, MAX_SITES_MB, read_ground, own_data.set_ground)
    loaded = own_data.ground()
    if loaded:
        plain(loaded.ground.summary, own_data.ground_note(shaking.grid(scenario).sites))
        st.button(tr("Remove the ground"), on_click=_remove_ground)


def _ground_map(scenario: Scenario) -> None:
    grid = shaking.grid(scenario)
    field = aftershock_map.ground_field(grid.sites)
    sites = own_data.sites()
    points = None
    if sites:
        points = Points(sites, aftershock_map.ground_field(sites).values)
    # With nothing loaded the ground is the same everywhere, so it is not coloured.
    scale = field.scale if sites or own_data.ground() else None
    panel = Panel(fault_layers(scenario, field.model), grid, [field.values], points=points)
    show_map("data", [panel], scale, site=s.SITE.get())
    if own_data.ground():
        small(field.sentence, tr("Each cell takes the value at its centre."))


def render() -> None:
    with st.sidebar:
        controls.mainshock()
    scenario = s.scenario()
    headline(tr("Your own sites and ground. Every aftershock map and curve uses what you load here."))
    left, right = st.container(key="split").columns([60, 40])
    with right:
        _sites()
        _ground(scenario)
        small(Text("These files stay in this visit: a link does not carry them, and a reload drops them."))
    with left:
        _ground_map(scenario)
    tables.own_sites(scenario)
