"""The aftershock map for the current settings: its values, its words and its assumptions."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import streamlit as st

from dashboard.state import compute, models, own_data, settings, shaking
from dashboard.text import Text, tr, warn_together
from hazard import Grid, Scenario, Sites, Window
from hazard.calc.counts import NEGATIVE_COUNTS, estimate
from hazard.messages import Message
from hazard.motion.threshold import Threshold
from hazard.occurrence.model import OccurrenceModel
from hazard.planning.cautions import NO_LAND, range_cautions
from hazard.report import scales, wording
from hazard.report.scales import Field
from hazard.site.stations import STATIONS_NOTE
from hazard.source.scenario import SETTING_NAMES


def aftershock_field(
    scenario: Scenario,
    bare: Sites,
    window: Window,
    threshold: Threshold,
    as_probability: bool,
    model: OccurrenceModel | None = None,
) -> Field:
    """The map of aftershocks above a threshold, by the chosen model unless another is given."""
    cautions = []
    with st.spinner(tr("Computing the map…")):
        if model is None:
            model = models.current(scenario)
            cautions += models.cautions(scenario)
        exceedance = shaking.exceedance(scenario, own_data.grounded(bare), threshold, model)
    counts = compute.counts(exceedance, window, model)
    if counts.negative.any():
        cautions.append(NEGATIVE_COUNTS)

    with_sigma = settings.SIGMA.get()
    values = estimate(counts, as_probability, with_sigma)
    field = wording.count_field(
        scenario,
        threshold,
        window,
        values,
        as_probability,
        with_sigma,
        settings.ground_motion(),
        settings.second_rupture(scenario),
        model,
    )
    if as_probability and settings.predictive():
        probabilities = compute.predictive(exceedance, window, model)
        field = replace(field, values=probabilities, legend_note=Text("Predictive"))
    return replace(field, cautions=(*field.cautions, *cautions))


def _chance_field(chance: float, scenario: Scenario, bare: Sites) -> Field:
    with st.spinner(tr("Computing the map…")):
        pgv_cm_s = shaking.pgv_at_chance(chance, scenario, bare, own_data.grounded(bare))
    field = wording.chance_field(
        scenario,
        chance,
        settings.WINDOW.get(),
        pgv_cm_s,
        settings.SIGMA.get(),
        settings.ground_motion(),
        settings.second_rupture(scenario),
        models.current(scenario),
    )
    return replace(field, cautions=(*field.cautions, *models.cautions(scenario)))


def _mainshock_field(scenario: Scenario, bare: Sites) -> Field:
    pgv_cm_s = shaking.mainshock_pgv(scenario, own_data.grounded(bare))
    cautions = tuple(range_cautions(scenario.magnitude, Window()))
    return Field(pgv_cm_s, scales.INTENSITY, wording.mainshock_sentence(scenario), cautions=cautions)


def ground_field(bare: Sites) -> Field:
    sentence = Text("The ground: the lower its AVS30, the harder it shakes. Grey land has no data.")
    return Field(own_data.with_known_ground(bare).avs30_m_s, scales.AVS30, sentence)


def places_field(scenario: Scenario, bare: Sites, window: Window, model: OccurrenceModel) -> Field:
    """It is drawn as a layer, since most of it is at sea. So the sites have no values."""
    sentence = Text(
        "{scenario}: where earthquakes of M5 or more are expected in {window}.",
        scenario=wording.scenario_title(scenario),
        window=window.label,
    )
    cautions = (*models.cautions(scenario), *range_cautions(scenario.magnitude, window, model))
    return Field(np.full(len(bare), np.nan), scales.PLACES, sentence, Text("Expected number"), cautions, model)


def field(scenario: Scenario, bare: Sites) -> Field:
    """The chosen map, at sites that have not yet been given ground."""
    if settings.MAP.get() == "avs30":
        return ground_field(bare)
    if settings.shows_places():
        return places_field(scenario, bare, settings.WINDOW.get(), models.current(scenario))
    if chance := settings.chance():
        return _chance_field(chance, scenario, bare)
    if settings.MAP.get() == "mainshock":
        return _mainshock_field(scenario, bare)
    return aftershock_field(scenario, bare, settings.WINDOW.get(), settings.threshold(), settings.as_probability())


def _accept_setting(setting: str) -> None:
    settings.set_own_scenario(replace(settings.whole_scenario(), setting=setting))


def setting_button(scenario: Scenario, accept: Callable[[str], None]) -> None:
    """For a fault that is run as interplate but is not on an interface. Nothing changes until it is pressed."""
    seen = compute.likelier_setting(scenario)
    if seen is not None:
        st.button(tr("Treat it as {name}", name=SETTING_NAMES[seen]), on_click=lambda: accept(seen))


def show_cautions(scenario: Scenario, *cautions: Message) -> None:
    """Warn of each of these once, and of what is odd about the scenario itself."""
    with st.container():
        all_cautions = [
            *cautions,
            *compute.mainshock_cautions(scenario, settings.ground_motion(), models.current(scenario)),
        ]
        if not len(shaking.grid(scenario).sites):
            all_cautions.append(NO_LAND)
        warn_together(*dict.fromkeys(all_cautions))
        if scenario == settings.scenario():
            setting_button(scenario, _accept_setting)


def assumptions(scenario: Scenario, grid: Grid | None = None) -> list[Message]:
    """Of the whole map, or of another grid."""
    sites = (grid or shaking.grid(scenario)).sites
    site_notes = [own_data.ground_note(sites)]
    if len(sites):
        site_notes += shaking.distance_cautions(scenario, sites)
    if settings.STATIONS.get():
        site_notes.append(STATIONS_NOTE)
    return wording.assumptions(scenario, models.current(scenario), settings.ground_motion(), site_notes)
