"""The thesis's method: aftershocks spread evenly over a zone round the fault, or on the user's own points."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from hazard.calc.sums import Group
from hazard.learning.sequence import Sequence
from hazard.learning.update import updated_thesis
from hazard.messages import Message
from hazard.methods.method import Method
from hazard.occurrence.choi import DEFAULT_MODEL, Occurrence
from hazard.occurrence.laws import magnitude_bins
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.usgs import UsgsGeneric
from hazard.source.scenario import Scenario
from hazard.source.zone import Zone, shared_zone


class ThesisMethod(Method):
    title = Message("The thesis's method")
    label = Message("Thesis: spread evenly")
    summary: ClassVar[tuple[Message, ...]] = (
        Message(
            "Aftershocks are spread evenly over the aftershock zone, and their number and size follow 23 Japanese "
            "subduction earthquakes."
        ),
    )
    rival = "calibrated"
    learns = True

    @classmethod
    def usual_model(cls, scenario: Scenario) -> OccurrenceModel:
        return DEFAULT_MODEL

    def groups(self) -> list[Group]:
        points = shared_zone(self.scenario) if self.zone is None else self.zone
        bins = magnitude_bins(self.scenario.magnitude)
        return [Group(self.scenario.setting, points, bins, np.eye(len(bins)), is_smooth=isinstance(points, Zone))]

    @property
    def placing(self) -> Method:
        return ThesisMethod(self.scenario, DEFAULT_MODEL, self.zone)

    @staticmethod
    def updated(model: Any, known: Sequence, min_magnitude: float | None) -> OccurrenceModel:
        if isinstance(model, Occurrence):
            return updated_thesis(model, known, min_magnitude)
        return Method.updated(model, known, min_magnitude)

    def as_published(self) -> OccurrenceModel | None:
        if isinstance(self.model, Occurrence) and self.model.time_model == "floored":
            return replace(self.model, time_model="thesis")
        return None


class UsgsMethod(ThesisMethod):
    """The USGS's numbers, in the thesis's zone."""

    title = Message("The USGS's method")
    label = Message("USGS: the world's numbers")
    summary = ()
    model_class = (UsgsGeneric,)
    learns = False

    @classmethod
    def usual_model(cls, scenario: Scenario) -> OccurrenceModel:
        return UsgsGeneric()
