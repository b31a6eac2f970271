"""What every page has: style, navigation and the link."""

from pathlib import Path

import streamlit as st

from dashboard import settings, state
from dashboard.text import tr
from dashboard.views import data, fault, hazard_map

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
    pages = {
        path: st.Page(view.render, title=title, url_path=path, default=path == "map")
        for path, view, title in (
            ("map", hazard_map, tr("Map")),
            ("fault", fault, tr("Your fault")),
            ("data", data, tr("Your data")),
        )
    }
    st.session_state["pages"] = pages
    page = st.navigation(list(pages.values()), position="top")
    state.show_link_problems(*(["fault"] if settings.missing_fault() else []))
    page.run()
    state.write_link()
