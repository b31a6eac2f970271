"""The first page: the aftershock map, and the chosen site beside it."""

import streamlit as st

from dashboard.loading import IS_WARM
from dashboard.map import Panel, Points, fault_layers, show_map
from dashboard.map.layers import places_layers, with_shares
from dashboard.state import own_data, shaking, turns
from dashboard.state import settings as s
from dashboard.text import Text, headline, small
from dashboard.widgets import aftershock_map, controls, downloads, site_panel, tables

_GROUND_CANCELS = Text(
    "Soft ground strengthens the mainshock and its aftershocks alike, so it hardly shows here. "
    "Choose another map to see it."
)


def render() -> None:
    with st.sidebar:
        controls.hazard_mainshock()
        controls.window()
        controls.map_kind()
        controls.show_as()
        controls.model()
    scenario = s.scenario()
    own_sites = own_data.sites()
    where = site_panel.point(scenario)
    sources = site_panel.sources(scenario, where)
    with st.container():
        grid = shaking.grid(scenario)
        field = aftershock_map.field(scenario, grid.sites)
        points = None
        if own_sites:
            points = Points(own_sites, aftershock_map.field(scenario, own_sites).values)
        headline(field.sentence)
        if own_data.ground() and s.MAP.get() == "above-mainshock":
            small(_GROUND_CANCELS)
        aftershock_map.show_cautions(scenario, *field.cautions)
    left, right = st.container(key="split").columns([64, 36])
    with left:
        overlay = fault_layers(scenario, field.model)
        if s.shows_places():
            overlay = places_layers(scenario, field.model, s.WINDOW.get())
        if sources:
            overlay = with_shares(overlay, sources.cells, sources.by_cell)
        frames_at = None if s.shows_places() else lambda sites: [aftershock_map.field(scenario, sites).values]
        panel = Panel(overlay, grid, [field.values], points=points, frames_at=frames_at)
        show_map("hazard", [panel], field.scale, field.legend_note, site=where, on_site=s.choose_site)
        small(*aftershock_map.assumptions(scenario))
    IS_WARM.wait()  # which leaves the browser free to draw the server's first map
    with right:
        line_for_other_method = site_panel.panel(scenario, where, sources)
    tables.own_sites(scenario)
    with st.sidebar:
        downloads.hazard_downloads(scenario, field, where)
    turns.PAGES.give_way()
    with line_for_other_method:
        site_panel.other_method(scenario, where)
