"""The visitor's own sites, ground and lines, which stay in the visit; and what may stand in for them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st

from dashboard.state import compute, settings
from dashboard.state.cache import Cache
from dashboard.text import Text
from hazard import InputError, Sites
from hazard.geodesy import Bounds, within
from hazard.io import installed_ground
from hazard.messages import Message
from hazard.planning.spread import TellingCells, telling_cells
from hazard.report.wording import together
from hazard.site.drawing import Drawing
from hazard.site.ground import Ground, Grounding
from hazard.site.stations import stations

MAX_SITES = 50_000
_SAME_POINT_DEGREES = 1e-6
_telling_cells = compute.shared(telling_cells)


@dataclass(frozen=True)
class OwnGround:
    """The ground in use, and what is worked out from it, with a cache in front."""

    ground: Ground
    fill: Callable[[Sites], Sites]
    telling_cells: Callable[[tuple[int, ...]], TellingCells]
    file_name: str = ""


def uploaded_sites() -> Sites | None:
    return st.session_state.get("own_sites")


@compute.shared
def _stations_within(bounds: Bounds) -> Sites:
    return stations()[within(bounds, stations().lon, stations().lat)]


def sites() -> Sites | None:
    """The stations on the map if they are switched on, or else the visitor's own."""
    if not settings.STATIONS.get():
        return uploaded_sites()
    scenario = settings.scenario()
    return _stations_within(compute.grid(scenario, settings.second_rupture(scenario)).bounds) or None


def installed() -> tuple[Ground | None, Message | None]:
    """The installed ground, whether or not it is in use, or why it cannot be opened."""
    try:
        return installed_ground(), None
    except InputError as problem:
        return None, problem.message


def uploaded_ground() -> OwnGround | None:
    return st.session_state.get("own_ground")


def ground() -> OwnGround | None:
    """The visit's own, or else the installed one unless that is switched off."""
    if uploaded_ground() or settings.GROUND.get() == "none":
        return uploaded_ground()
    shared_ground, _ = installed()
    if shared_ground is None:
        return None
    return OwnGround(shared_ground, partial(compute.filled, shared_ground), partial(_telling_cells, shared_ground))


def drawings() -> list[Drawing]:
    return st.session_state.setdefault("own_drawings", [])


def set_sites(found: Sites | None, name: str = "") -> None:
    if found is not None and len(found) > MAX_SITES:
        problem = Text(
            "The dashboard shows up to {most:,} sites, and this has {n:,}. The command line takes more.",
            most=MAX_SITES,
            n=len(found),
        )
        raise InputError("{place}: {problem}", place=name, problem=problem)
    st.session_state["own_sites"] = found
    if found is not None:
        settings.STATIONS.reset()


def set_ground(found: Ground | None, name: str = "") -> None:
    if found is None:
        st.session_state["own_ground"] = None
        return
    # The cache is the visit's own, so that a large file is freed when the visit ends.
    visit_cache = Cache(megabytes=20)
    st.session_state["own_ground"] = OwnGround(
        found, visit_cache(found.fill), visit_cache(partial(telling_cells, found)), name
    )


def grounding() -> Grounding:
    loaded = ground()
    known_ground = loaded.ground if loaded else None
    return Grounding(known_ground, settings.AVS30.get())


def with_known_ground(bare: Sites) -> Sites:
    """The sites with the loaded ground, and NaN where that has none."""
    loaded = ground()
    return loaded.fill(bare) if loaded else bare


def grounded(bare: Sites) -> Sites:
    """The sites with the loaded ground, and the default AVS30 where that has none."""
    return compute.grounded(with_known_ground(bare), settings.AVS30.get())


def ground_note(bare: Sites) -> Message:
    note = grounding().note(with_known_ground(bare))
    _, problem = installed()
    if problem is None or uploaded_ground() or settings.GROUND.get() == "none":
        return note
    return together(problem, note)


def site_at(point: settings.Point) -> Sites | None:
    """The loaded site at exactly this point."""
    loaded = sites()
    if loaded is None:
        return None
    lon, lat = point
    same_lon = np.abs(loaded.lon - lon) < _SAME_POINT_DEGREES
    same_lat = np.abs(loaded.lat - lat) < _SAME_POINT_DEGREES
    rows = np.flatnonzero(same_lon & same_lat)
    if rows.size == 0:
        return None
    return loaded[rows[:1]]
