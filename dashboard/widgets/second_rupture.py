"""The switch for the great earthquake that may follow."""

from dataclasses import replace

import streamlit as st

from dashboard.state import mainshock, settings
from dashboard.state.binding import bind
from dashboard.text import small, tr, worded
from hazard import Neighbour, Scenario
from hazard.cache import kept
from hazard.occurrence import WORLD_WEEK_PROBABILITY, chance_by
from hazard.planning import may_have_neighbour, neighbour_title, published_range
from hazard.source import builtin_neighbours


def _pick_neighbour(scenario: Scenario) -> None:
    neighbours = kept(builtin_neighbours)(scenario)
    titles = {key: neighbour_title(neighbour) for key, neighbour in neighbours.items()}

    def choose(key: str | None) -> None:
        if key is not None:
            mainshock.amend(replace(settings.whole_scenario(), neighbour=neighbours[key]))

    st.selectbox(
        tr("The neighbouring segment"),
        **worded(titles),
        index=None,
        placeholder=tr("Choose one"),
        **bind("pick-neighbour", None, choose),
    )
    small(tr("Nothing is added until there is one. You can also draw it on Your fault."))


def _chance(scenario: Scenario, neighbour: Neighbour) -> None:
    week_percent = round(100 * float(chance_by(7, neighbour.week_probability)), 2)
    binding = bind("second_percent", week_percent, settings.SECOND_PERCENT.set)
    label = tr("Its chance in the first week (%)")
    st.number_input(label, *settings.SECOND_PERCENT_RANGE, step=5.0, format="%g", **binding)
    small(tr("Worldwide, it has been {chance:.0%}.", chance=WORLD_WEEK_PROBABILITY), *published_range(scenario))


def switch() -> None:
    scenario = settings.scenario()
    with st.container():
        if scenario.neighbour is None and not may_have_neighbour(scenario):
            return
        explained = tr("The next segment may break too. This adds its shaking, and its aftershocks'.")
        st.toggle(tr("Include a second rupture"), help=explained, **settings.SECOND_RUPTURE.bind())
        if not settings.SECOND_RUPTURE.get():
            return
        if scenario.neighbour is None:
            _pick_neighbour(scenario)
        else:
            _chance(scenario, scenario.neighbour)
