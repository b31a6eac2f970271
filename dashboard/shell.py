"""What every page has: style, navigation and the link."""

from pathlib import Path

import streamlit as st

from dashboard import state
from dashboard.text import tr
from dashboard.views import hazard_map

_HERE = Path(__file__).parent
_STYLE = f"<style>{(_HERE / 'style.css').read_text(encoding='utf-8')}</style>"
_ICON = (_HERE / "icon.svg").read_text(encoding="utf-8")
_LOGO = (_HERE / "logo.svg").read_text(encoding="utf-8")


def run() -> None:
    state.read_link()
    st.set_page_config(
        page_title=tr("Yoshin: aftershock hazard"), page_icon=_ICON, layout="wide", initial_sidebar_state=300
    )
    st.html(_STYLE)
    st.logo(_LOGO, icon_image=_ICON, size="large")
    page = st.navigation([st.Page(hazard_map.render, title=tr("Map"), url_path="map", default=True)], position="top")
    state.show_link_problems()
    page.run()
    state.write_link()
