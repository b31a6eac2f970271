"""What a model would have said before each window, knowing only the aftershocks up to then."""

from dataclasses import dataclass

from hazard.catalog.sequence import Sequence
from hazard.catalog.update import update_model
from hazard.messages import Message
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

    def model_for(self, window: Window) -> OccurrenceModel:
        known_days = min(window.start_days, self.until_days or window.start_days)
        if self.sequence is None or known_days == 0:
            return self.prior
        return update_model(self.sequence.until(known_days), self.prior, min_magnitude=self.min_magnitude)

    def remarks(self) -> list[Message]:
        if self.sequence is None:
            return self.prior.remarks()
        if self.until_days is None:
            update = Message("Before each window the model is updated with the aftershocks seen until then.")
        else:
            update = Message(
                "The model is updated with the aftershocks of the first {time}, and only later shaking is compared.",
                time=duration_label(self.until_days, digits=3),
            )
        return [update, *self.prior.remarks()]
