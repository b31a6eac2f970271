"""Which cautions and notes go with a question. Every page, command, file and briefing takes them from here."""

from hazard.forecast.question import Question, method_of, sequence_of
from hazard.messages import Message, as_message
from hazard.planning.cautions import (
    NOT_A_FORECAST,
    geometry_cautions,
    mainshock_cautions,
    motion_remarks,
    range_cautions,
)
from hazard.planning.second_rupture import included, left_out, second_rupture_remarks
from hazard.source.builtin import translatable


def leading_cautions(question: Question) -> list[Message]:
    """Those that could change a decision anywhere, which stand above a map."""
    method = method_of(question)
    of_catalog = () if question.catalog is None else sequence_of(question).notes
    of_rupture = [] if question.second_rupture else left_out(method, question.window.start_days)
    found = [*question.setbacks, *of_catalog, *of_rupture]
    return found + range_cautions(method, question.window) + mainshock_cautions(method, question.ground_motion)


def further_cautions(question: Question, measure: str = "pgv") -> list[Message]:
    return geometry_cautions(question.scenario) + motion_remarks(question.scenario, question.ground_motion, measure)


def fault_cautions(question: Question) -> list[Message]:
    """For where a mainshock is shown by itself."""
    return mainshock_cautions(method_of(question), question.ground_motion) + geometry_cautions(question.scenario)


def waiting_cautions(question: Question) -> list[Message]:
    """What waiting times need besides."""
    if method_of(question).model.settings().get("time_model") != "thesis":
        return []
    caution = Message(
        "The thesis's time model runs out of large aftershocks after about a week, so these waits are too short."
    )
    return [caution]


def rupture_notes(question: Question) -> list[Message]:
    """That the second rupture is included, if it is."""
    return [included(question.scenario, question.window)] if question.second_rupture else []


def method_notes(question: Question) -> list[Message]:
    """What the method says of itself, and of a larger earthquake."""
    method = method_of(question)
    return [*map(as_message, method.model.remarks()), *second_rupture_remarks(method, question.window.start_days)]


def assumptions(question: Question) -> list[Message]:
    scenario = question.scenario
    found = []
    if scenario.source:
        found.append(Message("Fault: {source}.", source=translatable(scenario.source)))
    if scenario.magnitude_cap:
        found.append(Message("The mainshock's shaking is capped at M{cap:g}.", cap=scenario.magnitude_cap))
    return [*found, *method_notes(question), NOT_A_FORECAST]
