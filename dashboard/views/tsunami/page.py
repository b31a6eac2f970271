"""The fault's wave; and for engineers, aftershock and tsunami loads together, and tsunami hazard."""

import streamlit as st

from dashboard.state import settings
from dashboard.state.link import choice
from dashboard.text import Text, headline, small, tr, worded
from dashboard.views.tsunami import curves, loads, wave
from hazard.report import scenario_title

_PARTS = {"wave": Text("The wave"), "loads": Text("Load combination"), "hazard": Text("Tsunami hazard")}
PART = choice("tsunami", _PARTS, default="loads")


def render() -> None:
    if PART.get() == "wave":
        title = tr("The tsunami of {scenario}", scenario=scenario_title(settings.scenario()))
        render_part = wave.render
    elif PART.get() == "loads":
        title = tr("Aftershock and tsunami on one building")
        render_part = loads.render
    else:
        title = tr("How often the sea rises or falls this far")
        render_part = curves.render
    with st.container(horizontal=True, vertical_alignment="center"):
        headline(title)
        parts = worded(_PARTS)
        st.segmented_control(tr("Tsunami"), **parts, required=True, label_visibility="collapsed", **PART.bind())
    render_part()
    small(tr("A study aid, not a design code."))
