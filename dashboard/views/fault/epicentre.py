"""Starting from an epicentre, and what can be done with a fault whose place is a guess."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from dashboard.state import settings as s
from dashboard.state.link import bind
from dashboard.text import Text, plain, say, small, tr, worded
from dashboard.views.fault.editor import Editor
from dashboard.widgets.ahead import clock_text, typed_moment
from hazard import Scenario, scenario_from_epicentre
from hazard.source import (
    MAGNITUDE_RANGE,
    MAX_DEPTH_KM,
    fault_length_km,
    is_as_placed,
    is_guessed,
    lay_on_plate,
    mean_strike,
    placed_afresh,
    slid,
    turned,
)

_SETTINGS = {
    "interplate": Text("Interplate: on the plate interface"),
    "crustal": Text("Crustal: in the upper plate"),
    "intraslab": Text("Intraslab: in the sinking plate"),
}
_SLIDES = (
    Text("Slide north"),
    Text("Slide north-east"),
    Text("Slide east"),
    Text("Slide south-east"),
    Text("Slide south"),
    Text("Slide south-west"),
    Text("Slide west"),
    Text("Slide north-west"),
)
_SLIDE_SHARE = 0.25  # of the fault's length, so that two steps bring its end to the epicentre
_TURN_DEGREES = 15


@dataclass
class _Draft:
    """What stands in the boxes while an epicentre is being placed."""

    magnitude: float = 8.0
    depth_km: float | None = None
    lon: float | None = None
    lat: float | None = None
    time_text: str = ""


def _draft() -> _Draft:
    return st.session_state.setdefault("epicentre_draft", _Draft())


def _box(name: str) -> dict[str, Any]:
    draft = _draft()
    return bind(f"epicentre-{name}", getattr(draft, name), lambda value: setattr(draft, name, value))


def place(edit: Editor, point: s.Point) -> None:
    draft = _draft()
    lon, lat = point

    def guess() -> Scenario:
        origin_time = typed_moment(draft.time_text)
        return scenario_from_epicentre(lon, lat, round(draft.magnitude, 2), draft.depth_km, origin_time=origin_time)

    edit.start_with(guess)


def form(edit: Editor) -> None:
    draft = _draft()
    plain(tr("Give the magnitude, and then click the epicentre on the map."))
    left, right = st.columns(2, gap="xsmall")
    left.number_input(tr("Magnitude"), *MAGNITUDE_RANGE, step=0.1, format="%g", **_box("magnitude"))
    right.number_input(
        tr("Hypocentre depth (km)"), 0.0, MAX_DEPTH_KM, None, 10.0, "%g", placeholder=tr("Unknown"), **_box("depth_km")
    )
    st.text_input(
        tr("Origin time (Japan time)"),
        placeholder=tr("Unknown, or as {example}", example="2011-03-11 14:46"),
        **_box("time_text"),
    )

    small(tr("Or type its position."))
    left, middle, right = st.columns(3, gap="xsmall", vertical_alignment="bottom")
    left.number_input(tr("Longitude"), -180.0, 360.0, None, 0.1, "%g", placeholder="142.9", **_box("lon"))
    middle.number_input(tr("Latitude"), -90.0, 90.0, None, 0.1, "%g", placeholder="38.1", **_box("lat"))

    def place_typed() -> None:
        if draft.lon is None or draft.lat is None:
            edit.problem = Text("Give both the longitude and the latitude.")
        else:
            place(edit, (draft.lon, draft.lat))

    right.button(tr("Place the fault"), on_click=place_typed, type="primary", width="stretch")


def setting_and_time(edit: Editor, scenario: Scenario) -> None:
    left, right = st.columns(2, gap="xsmall")
    binding = bind("setting", scenario.setting, lambda setting: edit.change(setting=setting))
    explained = tr("It chooses the ground-motion terms and the usual size of the fault.")
    left.selectbox(tr("Setting"), **worded(_SETTINGS), help=explained, **binding)

    def set_time(text: str) -> None:
        edit.amend(lambda old: replace(old, origin_time=typed_moment(text)))

    time_text = clock_text(scenario.origin_time) if scenario.origin_time else ""
    placeholder = tr("Unknown, or as {example}", example="2011-03-11 14:46")
    right.text_input(tr("Origin time (Japan time)"), placeholder=placeholder, **bind("origin", time_text, set_time))


def _slide_button(edit: Editor, scenario: Scenario, direction: int) -> None:
    """`direction` is 1 along the strike, and −1 against it."""
    azimuth = mean_strike(scenario.planes) + (0 if direction > 0 else 180)
    label = _SLIDES[round(azimuth / 45) % len(_SLIDES)]
    step_km = direction * _SLIDE_SHARE * fault_length_km(scenario.planes)
    st.button(say(label), on_click=lambda: edit.move(lambda old: slid(old, step_km)), key=f"slide-{direction}")


def moves(edit: Editor, scenario: Scenario) -> None:
    """Buttons that move the whole fault."""
    with st.container(horizontal=True, gap="xsmall"):
        _slide_button(edit, scenario, -1)
        _slide_button(edit, scenario, 1)
        st.button(tr("Turn left"), on_click=lambda: edit.move(lambda old: turned(old, -_TURN_DEGREES)))
        st.button(tr("Turn right"), on_click=lambda: edit.move(lambda old: turned(old, _TURN_DEGREES)))
        if not is_guessed(scenario):
            st.button(tr("Lay it on the plate"), on_click=lambda: edit.move(lay_on_plate))
        elif not is_as_placed(scenario):
            st.button(tr("Place it again"), on_click=lambda: edit.move(placed_afresh))
