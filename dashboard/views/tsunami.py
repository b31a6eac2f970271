"""For engineers: aftershock and tsunami loads together, and tsunami hazard."""

import streamlit as st

from dashboard import controls, tsunami_hazard, tsunami_loads
from dashboard.state import choice
from dashboard.text import Text, headline, small, tr

_PARTS = {"loads": Text("Load combination"), "hazard": Text("Tsunami hazard")}
PART = choice("tsunami", _PARTS)


def render() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        headline(
            tr("Aftershock and tsunami on one building")
            if PART.get() == "loads"
            else tr("How often the sea rises or falls this far")
        )
        st.segmented_control(
            tr("Tsunami"), **controls.worded(_PARTS), required=True, label_visibility="collapsed", **PART.bind()
        )
    (tsunami_loads if PART.get() == "loads" else tsunami_hazard).render()
    small(tr("A study aid, not a design code."))
