"""Loading ground for the visit, and installing it on the visitor's own computer."""

import streamlit as st

from dashboard.local import is_local
from dashboard.state import own_data, settings
from dashboard.text import Text, error, literal, plain, small, tr
from dashboard.views.data import examples
from dashboard.widgets import map_switches
from dashboard.widgets.uploads import file_loader, forget_outcome
from hazard import Forecast, InputError
from hazard.forecast import ground_note
from hazard.io import JSHIS_STEPS, MAX_SITES_MB, install_ground, read_ground, remove_ground
from hazard.site import Ground

_JSHIS_PAGE = "https://www.j-shis.bosai.go.jp/map/JSHIS2/download.html"


def _may_install() -> bool:
    return is_local(st.get_option("server.address"), st.context.headers)


def _drop_upload() -> None:
    own_data.set_ground(None)
    forget_outcome("ground")
    if settings.MAP.get() == "avs30" and not own_data.ground():
        settings.MAP.reset()


def _steps() -> None:
    last = Text("Load the zip here. To keep it, the server's operator runs: yoshin ground install FILE")
    if _may_install():
        last = Text("Load the zip here, and press Install.")
    small(tr("Real ground for all Japan is free:"))
    for number, step in enumerate([*JSHIS_STEPS, last], start=1):
        small(f"{number}. ", step)
    st.link_button(tr("Open J-SHIS's download page"), _JSHIS_PAGE, type="tertiary", icon=":material/open_in_new:")


def _uploaded(ground: Ground, file_name: str, forecast: Forecast) -> None:
    plain(ground.summary, ground_note(forecast))
    earlier, _ = own_data.installed()
    explained = tr("Keep it on this computer, for every later visit and command.")
    if earlier is not None:
        explained = literal(Text("It takes the place of the installed ground, {name}.", name=earlier.installed_from))
    with st.container(horizontal=True, gap="xsmall"):
        is_pressed = _may_install() and st.button(tr("Install"), type="primary", help=explained)
        st.button(tr("Remove the ground"), on_click=_drop_upload)
    if is_pressed:
        with st.spinner(tr("Installing…")):
            install_ground(ground, file_name)
        settings.GROUND.reset()
        _drop_upload()
        st.rerun()


def _removal() -> None:
    if not _may_install():
        return
    with st.popover(tr("Uninstall")):
        small(tr("Every page and command goes back to uniform ground."))
        if st.button(tr("Yes, uninstall it")):
            remove_ground()
            _drop_upload()
            st.rerun()


def _state(forecast: Forecast) -> None:
    loaded = own_data.uploaded_ground()
    installed, problem = own_data.installed()
    if loaded:
        _uploaded(*loaded, forecast)
    elif installed:
        plain(Text("Installed from {name}:", name=installed.installed_from), installed.summary)
        with st.container(horizontal=True, vertical_alignment="center"):
            map_switches.installed_ground()
            _removal()
    elif problem:
        error(problem)
        _removal()
    else:
        _steps()


def section(forecast: Forecast) -> None:
    formats = tr("A J-SHIS surface-ground CSV or zip, points with lon, lat and AVS30, or a GeoTIFF of AVS30 in m/s.")
    file_loader("ground", tr("Ground: AVS30"), formats, MAX_SITES_MB, read_ground, own_data.set_ground)
    try:
        _state(forecast)
    except InputError as problem:
        error(problem)
        small(tr("Nothing was changed."))
    examples.buttons("ground", tr("Example: measured stations"))
