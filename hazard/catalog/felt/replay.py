"""What a model would have said before each window, knowing only the aftershocks up to then."""

from dataclasses import dataclass

from hazard.calibrated.model import Calibrated
from hazard.catalog.sequence import Sequence
from hazard.catalog.update import update_model
from hazard.messages import Message
from hazard.occurrence.choi import Occurrence
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import Window, duration_label


@dataclass(frozen=True)
class Replay:
    """A model, updated from a `sequence` if there is one: once at `until_days`, or else before every window."""

    prior: OccurrenceModel
    sequence: Sequence | None = None
    until_days: float | None = None
    min_magnitude: float | None = None

    @property
    def first_days(self) -> float:
        """Before this the model has seen the answer, so it makes no forecast."""
        if self.sequence is None or self.until_days is None:
            return 0.0
        return self.until_days

    def known_days(self, window: Window) -> float:
        """How much of the sequence the forecast for a window may use."""
        return min(window.start_days, self.until_days or window.start_days)

    def model_for(self, window: Window) -> OccurrenceModel:
        return self.model_at(self.known_days(window))

    def model_at(self, known_days: float) -> OccurrenceModel:
        if self.sequence is None or known_days == 0 or not isinstance(self.prior, Occurrence | Calibrated):
            return self.prior
        return update_model(self.sequence.until(known_days), self.prior, min_magnitude=self.min_magnitude)

    def cautions(self) -> list[Message]:
        if isinstance(self.prior, Calibrated) and self.prior.scenario.origin_time is None:
            return [
                Message(
                    "Without the mainshock's origin time, the calibrated model may draw on these very aftershocks, "
                    "which flatters it. Give that time."
                )
            ]
        return []

    def remarks(self) -> list[Message]:
        """On how the model is updated."""
        if self.sequence is None:
            return []
        if self.until_days is None:
            update = Message("Before each window the model is updated with the aftershocks seen until then.")
        else:
            update = Message(
                "The model is updated with the aftershocks of the first {time}, and only later shaking is compared.",
                time=duration_label(self.until_days, digits=3),
            )
        return [update]
