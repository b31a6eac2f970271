"""The occurrence model in use, and the real sequence that may update it."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from dashboard.state import compute, settings
from dashboard.state.link import Setting, number
from dashboard.text import Text
from hazard import InputError, Scenario
from hazard.catalog import Sequence, select_aftershocks
from hazard.catalog.choice import choose_model
from hazard.catalog.sequence import SHIPPED, shipped_catalog
from hazard.messages import Message
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import MAX_DAYS

KNOWN_DAYS = number("known_days", 1.0, 0.001, 365)
MAX_DEPTH_KM = number("max_depth", 100.0, 10, 700)
MIN_MAGNITUDE = number("min_magnitude", None, 0, 8)
ORIGIN_TIME = Setting("origin_time", "", lambda text: text[:40])
UPDATED_FROM = {"updated": "generic", "calibrated-updated": "calibrated"}


@dataclass(frozen=True, eq=False)
class Catalog:
    """Compared by identity, so that it can be a key of the cache."""

    name: Message | str
    events: pd.DataFrame


@compute.shared
def _shipped(scenario_id: str) -> Catalog:
    return Catalog(Text("the USGS catalogue"), shipped_catalog(scenario_id))


@compute.shared
def _select(source: Catalog, scenario: Scenario, origin_time: str, max_depth_km: float, wide: bool) -> Sequence:
    return select_aftershocks(
        source.events, scenario, origin_time or None, until_days=MAX_DAYS, max_depth_km=max_depth_km, wide=wide
    )


_choose_model = compute.shared(choose_model)


def catalog() -> Catalog | None:
    """The user's own, or else the one shipped for this mainshock."""
    own_catalog = st.session_state.get("own_catalog")
    if own_catalog:
        return own_catalog
    scenario_id = settings.SCENARIO.get()
    if scenario_id in SHIPPED:
        return _shipped(scenario_id)
    return None


def sequence(wide: bool = False) -> Sequence:
    """The chosen mainshock's aftershocks in that catalogue; if `wide`, as the calibrated model counts them."""
    source = catalog()
    if source is None:
        raise InputError("{n}", n=Text("No catalogue is loaded for this mainshock."))
    return _select(source, settings.scenario(), ORIGIN_TIME.get(), MAX_DEPTH_KM.get(), wide)


def updated(occurrence: str) -> OccurrenceModel:
    """The generic or the calibrated model, with what the catalogue held at the chosen moment."""
    aftershocks = sequence(wide=occurrence == "calibrated")
    evidence = (aftershocks, KNOWN_DAYS.get(), MIN_MAGNITUDE.get())
    return _choose_model(occurrence, settings.generic_model(), *evidence, scenario=settings.scenario())


def _choose(scenario: Scenario | None) -> tuple[OccurrenceModel, list[Message]]:
    """The model, and the cautions to give if it is not the one asked for."""
    asked = settings.OCCURRENCE.get()
    occurrence = UPDATED_FROM.get(asked, asked)
    prior = choose_model(occurrence, settings.generic_model(), scenario=scenario or settings.scenario())
    if asked not in UPDATED_FROM:
        return prior, []
    if scenario not in (None, settings.scenario()):
        return prior, [Text("Only the first mainshock's model is updated.")]
    try:
        return updated(occurrence), []
    except InputError as problem:
        return prior, [Text("The model is not updated. {why}", why=problem.message)]


def current(scenario: Scenario | None = None) -> OccurrenceModel:
    """The model for the chosen mainshock, or for another that it is compared with."""
    model, _ = _choose(scenario)
    return model


def cautions(scenario: Scenario | None = None) -> list[Message]:
    """Why the model is not the one asked for."""
    _, reasons = _choose(scenario)
    return reasons
