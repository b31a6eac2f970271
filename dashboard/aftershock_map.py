"""The aftershock map for the current settings: its values, its words and its assumptions."""

from dataclasses import dataclass

import streamlit as st

from dashboard import compute
from dashboard import settings as s
from dashboard.text import Text, small, tr, warn
from hazard import Counts, Scenario, Sites, Window
from hazard.caveats import NEGATIVE_COUNTS, NOT_A_FORECAST, geometry_cautions, range_cautions
from hazard.exceedance import probability
from hazard.geodesy import Array
from hazard.messages import Message
from hazard.report import scales, wording
from hazard.scenarios import translatable


@dataclass(frozen=True)
class Field:
    """A value for each site, and how to read it."""

    values: Array
    scale: scales.Scale
    sentence: Message
    legend_note: Message | str = ""
    cautions: tuple[Message, ...] = ()


def grid_sites(scenario: Scenario) -> Sites:
    return compute.grounded(compute.grid(scenario).sites, s.AVS30.get())


def counts(scenario: Scenario, sites: Sites, window: Window) -> Counts:
    with st.spinner(tr("Computing the map…")):
        exceedance = compute.exceedance(scenario, sites, s.threshold())
    return exceedance.counts(window, s.model())


def aftershock_field(scenario: Scenario, sites: Sites, window: Window) -> Field:
    found = counts(scenario, sites, window)
    values = found.plus_sigma if s.SIGMA.get() else found.mean
    return Field(
        probability(values) if s.as_probability() else values,
        scales.PROBABILITY if s.as_probability() else scales.COUNT,
        wording.map_sentence(scenario, s.threshold(), window, s.as_probability()),
        Text("Mean + σ") if s.SIGMA.get() else Text("Mean"),
        (*range_cautions(scenario.magnitude, window), *([NEGATIVE_COUNTS] if found.negative.any() else [])),
    )


def field(scenario: Scenario, sites: Sites) -> Field:
    if s.MAP.get() == "mainshock":
        cautions = tuple(range_cautions(scenario.magnitude, s.WINDOW.get()))
        return Field(
            compute.mainshock_pgv(scenario, sites),
            scales.INTENSITY,
            wording.mainshock_sentence(scenario),
            "",
            cautions,
        )
    return aftershock_field(scenario, sites, s.WINDOW.get())


def show_cautions(*cautions: Message) -> None:
    with st.container():
        warn(*dict.fromkeys(cautions))


def assumptions(scenario: Scenario) -> list[Message]:
    found: list[Message] = [wording.default_ground(1.0, s.AVS30.get())]
    if scenario.source:
        found.append(Text("Fault: {source}.", source=translatable(scenario.source)))
    found += geometry_cautions(scenario)
    if scenario.magnitude_cap:
        found.append(Text("The mainshock's shaking is capped at M{cap:g}.", cap=scenario.magnitude_cap))
    if s.TIME_MODEL.get() != s.TIME_MODEL.default:
        found.append(Text("Time model: {name}.", name=wording.TIME_MODEL_NAMES[s.TIME_MODEL.get()]))
    if any(setting.get() != setting.default for setting in s.PARAMETERS.values()):
        found.append(Text("The model's parameters have been changed from their defaults."))
    return [*found, NOT_A_FORECAST]


def show_assumptions(scenario: Scenario) -> None:
    small(*assumptions(scenario))
