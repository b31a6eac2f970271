"""What a reader must be told of the great earthquake that may follow."""

import numpy as np

from hazard.cache import kept
from hazard.geodesy import within
from hazard.messages import Message
from hazard.methods.method import Method
from hazard.occurrence.second_rupture import LEAST_MAGNITUDE, NANKAI_WEEK_RANGE, WORLD_WEEK_PROBABILITY, chance_by
from hazard.occurrence.window import Window
from hazard.source.builtin import translatable
from hazard.source.flat_fault import FlatFault
from hazard.source.plane import Plane
from hazard.source.revision import is_guessed
from hazard.source.scenario import Neighbour, Scenario, neighbour_of

ADVISORIES = Message("JMA's own advisories are the authority on this.")
_LARGER_MAY_FOLLOW = Message("An equal or larger earthquake may follow, as at Kumamoto in 2016; that is left out.")
_NANKAI_TROUGH = (131.0, 30.5, 138.9, 35.3)
_FELT_CHANCE = 0.001
_NOTICED_RATIO = 1.2


def may_have_neighbour(scenario: Scenario) -> bool:
    """Whether the world's record of second ruptures is about earthquakes like this one."""
    return scenario.setting == "interplate" and scenario.magnitude >= LEAST_MAGNITUDE


def _may_be_a_foreshock(scenario: Scenario) -> bool:
    """One that has just happened, or is off the interface, and is not told the world's chance of a second."""
    return not may_have_neighbour(scenario) and (is_guessed(scenario) or scenario.setting != "interplate")


def neighbour_title(neighbour: Neighbour) -> Message:
    other = neighbour.scenario
    name = translatable(other.name) if other.name else Message("The neighbouring segment")
    return Message("{name} (M{magnitude})", name=name, magnitude=round(other.magnitude, 2))


def _percent(chance: float) -> str:
    return f"{100 * chance:.2g}%"


@kept
def _is_along_nankai_trough(planes: tuple[Plane, ...]) -> bool:
    lon, lat = FlatFault(planes).centre
    return bool(within(_NANKAI_TROUGH, np.array(lon), np.array(lat)))


def published_range(scenario: Scenario) -> list[Message]:
    """For a scenario along the Nankai Trough."""
    if scenario.setting != "interplate" or not _is_along_nankai_trough(scenario.planes):
        return []
    low, high = NANKAI_WEEK_RANGE
    return [
        Message(
            "For the Nankai Trough, Fukushima et al. (2023) give {low} to {high} in a week.",
            low=_percent(low),
            high=_percent(high),
        )
    ]


def left_out(method: Method, start_days: float = 0.0) -> list[Message]:
    """The caution for a result that has no second rupture, where one could change a decision."""
    scenario = method.scenario
    if scenario.neighbour is None:
        return [method.larger_included(start_days) or _LARGER_MAY_FOLLOW] if _may_be_a_foreshock(scenario) else []
    week_probability = float(chance_by(7, scenario.neighbour.week_probability))
    return [
        Message(
            "A second great earthquake is left out: {name} may break next, with a chance of {chance} in the first "
            "week.",
            name=neighbour_title(scenario.neighbour),
            chance=_percent(week_probability),
        )
    ]


def included(scenario: Scenario, window: Window) -> Message:
    """What a result with the second rupture says of it."""
    neighbour = neighbour_of(scenario)
    before, after = chance_by([window.start_days, window.end_days], neighbour.week_probability)
    return Message(
        "A second rupture and its aftershocks are included: {name}, with a chance of {chance} in {window}.",
        name=neighbour_title(neighbour),
        chance=_percent(after - before),
        window=window.label,
    )


def second_rupture_remarks(method: Method, start_days: float = 0.0) -> list[Message]:
    """What goes with `left_out` or `included`; or, where no neighbour is named, in their place."""
    scenario = method.scenario
    if scenario.neighbour is not None:
        return [*published_range(scenario), ADVISORIES]
    if _may_be_a_foreshock(scenario):
        return []
    if larger := method.larger_included(start_days):
        return [larger, ADVISORIES]
    if not may_have_neighbour(scenario):
        return [_LARGER_MAY_FOLLOW]
    worldwide = Message(
        "Worldwide, {chance} of great earthquakes were followed nearby by another within a week; that is left out.",
        chance=_percent(WORLD_WEEK_PROBABILITY),
    )
    return [worldwide, ADVISORIES]


def changes_chance(without: float, with_it: float) -> bool:
    """Whether the second rupture makes enough difference at a site for both answers to be given."""
    return with_it >= _FELT_CHANCE and with_it > _NOTICED_RATIO * without


def changes_wait(without_days: float, with_it_days: float) -> bool:
    return with_it_days > _NOTICED_RATIO * without_days
