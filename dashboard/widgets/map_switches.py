"""Switches for what a map has besides the hazard: the installed ground, the stations, and online tiles."""

import streamlit as st

from dashboard.map import backdrop
from dashboard.state import own_data, settings
from dashboard.state.binding import bind
from dashboard.text import say, tr
from hazard.site import STATIONS_NOTE


def _use_installed(is_on: bool) -> None:
    settings.GROUND.set("installed" if is_on else "none")


def installed_ground() -> None:
    ground, _ = own_data.installed()
    if ground is not None and not own_data.uploaded_ground():
        is_on = settings.GROUND.get() == "installed"
        st.toggle(tr("Use the installed ground"), **bind("installed", is_on, _use_installed))


def measured_stations() -> None:
    explained = say(STATIONS_NOTE) + " " + tr("While they are on, they take the place of your own sites.")
    st.toggle(tr("Stations with measured ground"), help=explained, **settings.STATIONS.bind())


def tiles() -> None:
    if backdrop.tile_address() is None:
        return
    label = tr("Online map under the colours")
    if backdrop.tiles_are_gsis():
        label = tr("GSI's online map under the colours")
    explained = tr("Your browser then fetches the map from another server, which learns what area you look at.")
    st.toggle(label, help=explained, **settings.TILES.bind())
