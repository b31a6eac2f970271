"""A site's answers under the assumptions that were not chosen, where they would change a decision."""

from collections.abc import Callable
from dataclasses import dataclass

from hazard.calc.counts import Counts, estimate
from hazard.calc.exceedance import Exceedance
from hazard.calibrated.model import Calibrated, known_days
from hazard.messages import Message
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import Window
from hazard.planning.methods import methods_differ, other_method, waits_differ
from hazard.planning.waiting import Job, waiting_days
from hazard.report import scales, wording
from hazard.source.scenario import Scenario


def _name(model: OccurrenceModel) -> Message:
    return Message("The calibrated method") if isinstance(model, Calibrated) else Message("The thesis's method")


def _fresh_counts(exceedance: Exceedance, window: Window, model: OccurrenceModel) -> Counts:
    return exceedance.counts(window, model)


@dataclass(frozen=True)
class OtherAnswers:
    """`exceedance` gives the site's, for a model and with or without the second rupture. `counts` may have a cache."""

    scenario: Scenario
    model: OccurrenceModel
    second_rupture: bool
    exceedance: Callable[[OccurrenceModel, bool], Exceedance]
    counts: Callable[[Exceedance, Window, OccurrenceModel], Counts] = _fresh_counts

    @property
    def _leaves_one_out(self) -> bool:
        return self.scenario.neighbour is not None and not self.second_rupture

    def chance_with_second_rupture(self, window: Window) -> list[Message]:
        if not self._leaves_one_out:
            return []
        without = self.counts(self.exceedance(self.model, False), window, self.model)
        with_it = self.counts(self.exceedance(self.model, True), window, self.model)
        return wording.other_chance(self.scenario, window, without.probability[0], with_it.probability[0])

    def wait_with_second_rupture(self, job: Job, days: float, plus_sigma: bool) -> list[Message]:
        if not self._leaves_one_out:
            return []
        days_with_it = waiting_days(self.exceedance(self.model, True), job, self.model, plus_sigma=plus_sigma)[0]
        return wording.other_wait(self.scenario, job, days, days_with_it)

    def number_by_other_method(self, window: Window, as_probability: bool = False) -> list[Message]:
        other = other_method(self.scenario, self.model)
        ours = self.counts(self.exceedance(self.model, self.second_rupture), window, self.model)
        theirs = self.counts(self.exceedance(other, self.second_rupture), window, other)
        value = float(estimate(theirs, as_probability)[0])
        if not methods_differ(float(estimate(ours, as_probability)[0]), value):
            return []
        text = scales.percent(value) if as_probability else scales.count_text(value)
        return [Message("{method} gives {value} here.", method=_name(other), value=text)]

    def wait_by_other_method(self, job: Job, days: float, plus_sigma: bool) -> list[Message]:
        other = other_method(self.scenario, self.model)
        exceedance = self.exceedance(other, self.second_rupture)
        other_days = float(waiting_days(exceedance, job, other, plus_sigma=plus_sigma)[0])
        now_days = known_days(self.model)
        if not waits_differ(max(days, now_days), max(other_days, now_days)):
            return []
        start = wording.waiting_label(other_days, self.scenario.origin_time)
        return [Message("{method} gives this earliest start: {start}.", method=_name(other), start=start)]
