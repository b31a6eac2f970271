"""The sentences that say what a result is and what it rests on."""

from hazard.fault import Scenario
from hazard.intensity import Threshold
from hazard.messages import Message
from hazard.scenarios import translatable
from hazard.window import Window

TIME_MODEL_NAMES = {
    "floored": Message("Floored (default)"),
    "thesis": Message("As in the thesis"),
    "constant-b": Message("Constant b"),
}


def scenario_title(scenario: Scenario) -> Message:
    name = translatable(scenario.name) if scenario.name else Message("Your fault")
    return Message("{name} (M{magnitude})", name=name, magnitude=round(scenario.magnitude, 2))


def map_sentence(scenario: Scenario, threshold: Threshold, window: Window, as_probability: bool) -> Message:
    values = {"scenario": scenario_title(scenario), "threshold": threshold.label, "window": window.label}
    if as_probability:
        return Message("{scenario}: the chance that an aftershock exceeds {threshold} in {window}.", **values)
    return Message("{scenario}: how many aftershocks are expected to exceed {threshold} in {window}.", **values)


def mainshock_sentence(scenario: Scenario) -> Message:
    return Message("{scenario}: how hard the mainshock itself shakes (median).", scenario=scenario_title(scenario))


def default_ground(share: float, avs30_m_s: float) -> Message:
    """How much of a result rests on assumed ground."""
    if share == 1:
        return Message(
            "The ground is taken as uniform (AVS30 {avs30:g} m/s); soft ground shakes harder.",
            avs30=avs30_m_s,
        )
    return Message(
        "{share} of the sites have no ground data and take AVS30 {avs30:g} m/s.",
        share=f"{min(100 * share, 99):.2g}%",
        avs30=avs30_m_s,
    )
