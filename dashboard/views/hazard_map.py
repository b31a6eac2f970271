"""The first page: the aftershock map, and the chosen site beside it."""

import streamlit as st

from dashboard import aftershock_map, compute, controls, site_panel
from dashboard import settings as s
from dashboard.map import Panel, fault_layers, show_map
from dashboard.text import headline


def render() -> None:
    with st.sidebar:
        controls.mainshock()
        controls.window()
        controls.map_kind()
        controls.show_as()
        controls.model()
    scenario = s.scenario()
    where = site_panel.point(scenario)
    heading = st.container()
    field = aftershock_map.field(scenario, aftershock_map.grid_sites(scenario))
    with heading:
        headline(field.sentence)
        aftershock_map.show_cautions(*field.cautions)
    left, right = st.container(key="split").columns([64, 36])
    with left:
        panel = Panel(fault_layers(scenario), compute.grid(scenario), [field.values])
        show_map("hazard", [panel], field.scale, field.legend_note, site=where, on_site=s.choose_site)
        aftershock_map.show_assumptions(scenario)
    with right:
        site_panel.panel(scenario, where)
