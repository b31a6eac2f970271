"""Picking or drawing the segment that may break next."""

from dataclasses import replace

import streamlit as st

from dashboard.state import settings as s
from dashboard.state.binding import bind
from dashboard.text import Text, small, tr, worded
from dashboard.views.fault.editor import Editor
from hazard import Neighbour, Question, Scenario, builtin_scenarios
from hazard.cache import kept
from hazard.forecast import method_of
from hazard.messages import Message
from hazard.planning import neighbour_title, second_rupture_remarks
from hazard.source import MAGNITUDE_RANGE, builtin_neighbours, split_off


def _options(scenario: Scenario) -> tuple[dict[str, Message], str]:
    """The choices by their keys, and the key of the present one."""
    options: dict[str, Message] = {"": Text("None")}
    chosen = ""
    for key, neighbour in kept(builtin_neighbours)(scenario).items():
        options[key] = neighbour_title(neighbour)
        if scenario.neighbour is not None and neighbour.scenario == scenario.neighbour.scenario:
            chosen = key
    if scenario.neighbour is not None and not chosen:
        chosen = s.OWN
        options[s.OWN] = neighbour_title(scenario.neighbour)
    return options, chosen


def _own_magnitude(edit: Editor, neighbour: Neighbour) -> None:
    def change(magnitude: float) -> None:
        changed = replace(neighbour, scenario=replace(neighbour.scenario, magnitude=round(magnitude, 2)))
        edit.amend(lambda old: replace(old, neighbour=changed))

    binding = bind("neighbour-magnitude", neighbour.scenario.magnitude, change)
    st.number_input(tr("Its magnitude"), *MAGNITUDE_RANGE, step=0.1, format="%g", **binding)


def fold(edit: Editor, scenario: Scenario) -> None:
    def choose(key: str) -> None:
        if key != s.OWN:
            neighbour = Neighbour(builtin_scenarios()[key]) if key else None
            edit.amend(lambda old: replace(old, neighbour=neighbour))

    options, chosen = _options(scenario)
    with st.expander(tr("The great earthquake that may follow"), key="neighbour-fold"):
        widget_name = f"neighbour-{hash(tuple(options.values()))}"
        st.selectbox(tr("The neighbouring segment"), **worded(options), **bind(widget_name, chosen, choose))
        if chosen == s.OWN and scenario.neighbour is not None:
            _own_magnitude(edit, scenario.neighbour)
        small(tr("To draw one, add a plane, and then press this."))
        st.button(
            tr("Make plane {n} the neighbour", n=edit.index + 1),
            on_click=lambda: edit.amend(lambda old: split_off(old, edit.index)),
            disabled=len(scenario.planes) < 2,
        )
        small(*second_rupture_remarks(method_of(Question(scenario))))
