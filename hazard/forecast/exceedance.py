"""The costly half of hazard, as an object that is given a window and a model. `Forecast` does the same and more."""

import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hazard.calc.counts import Counts, joined, weighed
from hazard.calc.sums import Rows
from hazard.forecast.question import Question, counting_of, method_of
from hazard.geodesy import Array
from hazard.messages import InputError
from hazard.methods.second_rupture import WithSecondRupture
from hazard.occurrence.choi import DEFAULT_MODEL
from hazard.occurrence.laws import magnitude_bins
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import DEFAULT_WINDOW, Window, as_window
from hazard.source.plane import Plane
from hazard.source.scenario import Neighbour, Scenario

_INSTANT_DAYS = 1e-12
_ANYWHERE = (Plane(0, 0, 0, 0, 90, 1, 1),)


class SecondRupture(NamedTuple):
    magnitude: float
    week_probability: float | None
    own_chance: Array
    per_magnitude: Array


@dataclass(frozen=True, eq=False)
class Exceedance:
    """For each row (a site and its level), the chance that one aftershock of each magnitude exceeds it.

    It is made by `map_exceedance` or `curve_exceedance`. Keep it, and any window is one small product. Where ``model``
    is left out below, it is the one that was given there.

    Parameters
    ----------
    mainshock_magnitude : float
    level : ndarray
        Each row's, at the surface: cm/s for PGV, cm/s² for PGA.
    mainshock : ndarray
        The mainshock's own motion, likewise.
    per_magnitude : ndarray
        Shape (row, magnitude). A `Calibrated` model's places shift with time, and this is for the first three days.
    second : optional
        The same for the neighbouring segment, if ``second_rupture=True`` was given. Counts then include it.
    """

    mainshock_magnitude: float
    level: Array
    mainshock: Array
    per_magnitude: Array
    second: SecondRupture | None = None

    @property
    def magnitudes(self) -> Array:
        """Those of the columns of `per_magnitude`."""
        return magnitude_bins(self.mainshock_magnitude)

    def weigh(self, aftershocks: Array) -> Array:
        """Counts above the levels, shape (row, k), for k rows of aftershocks per magnitude."""
        return weighed(self.per_magnitude, aftershocks.astype(np.float32))

    def counts(self, window: Window = DEFAULT_WINDOW, model: OccurrenceModel = DEFAULT_MODEL) -> Counts:
        """Expected aftershocks above each row's level in a window."""
        question, sums = question_and_sums(self, model)
        return counting_of(question).counts(sums, as_window(window))

    def predictive_probability(self, window: Window = DEFAULT_WINDOW, model: OccurrenceModel = DEFAULT_MODEL) -> Array:
        """The chance of one or more, averaged over the model's uncertain parameters."""
        question, sums = question_and_sums(self, model)
        return counting_of(question).predictive_probability(sums, as_window(window))

    def counts_until(self, days: ArrayLike, model: OccurrenceModel = DEFAULT_MODEL, row: int = 0) -> Counts:
        """One row's count from the mainshock up to each of these times (days)."""
        question, sums = question_and_sums(self, model)
        windows = [Window(0, max(end, _INSTANT_DAYS)) for end in np.atleast_1d(days)]
        return joined(counting_of(question).counts_in([sums[[row]]] * len(windows), windows))

    def _made_from(self) -> tuple[Question, Array]:
        """One that was put together by hand has its sums already, so its fault may lie anywhere."""
        scenario = Scenario(self.mainshock_magnitude, _ANYWHERE)
        if self.second is None:
            return Question(scenario), self.per_magnitude
        magnitude, week_probability, own_chance, per_magnitude = self.second
        scenario = replace(scenario, neighbour=Neighbour(Scenario(magnitude, _ANYWHERE), week_probability))
        return Question(scenario, second_rupture=True), np.column_stack([self.per_magnitude, own_chance, per_magnitude])


class _Computed(Exceedance):
    """Its fields are read off a method's own sums, if they are asked for."""

    _source: tuple[Question, Rows, Array] | None = None  # None again after `dataclasses.replace`

    def _made_from(self) -> tuple[Question, Array]:
        return super()._made_from() if self._source is None else (self._source[0], self._source[2])

    @cached_property
    def per_magnitude(self) -> Array:
        assert self._source is not None
        question, rows, sums = self._source
        method = method_of(question).without_great() if question.second_rupture else method_of(question)
        return method.per_magnitude(rows, sums[:, : method.column_count])

    @cached_property
    def second(self) -> SecondRupture | None:
        if self._source is None or not self._source[0].second_rupture:
            return None
        question, rows, sums = self._source
        both = WithSecondRupture.round(method_of(question))
        _, own_chance, second_sums = both.split(sums)
        per_magnitude = both.second.per_magnitude(rows, second_sums)
        return SecondRupture(both.second.scenario.magnitude, both.week_probability, own_chance, per_magnitude)

    def weigh(self, aftershocks: Array) -> Array:
        if method_of(self._made_from()[0]).has_outlook:
            warnings.warn("These are the places of the first three days. For another window use counts.", stacklevel=2)
        return super().weigh(aftershocks)


def exceedance_of(question: Question, rows: Rows, mainshock: Array) -> Exceedance:
    exceedance = object.__new__(_Computed)
    vars(exceedance).update(mainshock_magnitude=question.scenario.magnitude, level=rows.level, mainshock=mainshock)
    vars(exceedance).update(_source=(question, rows, counting_of(question).sums(rows)))
    return exceedance


def question_and_sums(exceedance: Exceedance, model: OccurrenceModel) -> tuple[Question, Array]:
    """With another model, if one is given that has the same sums."""
    question, sums = exceedance._made_from()
    if model is DEFAULT_MODEL:
        return question, sums
    other = replace(question, method=model)
    if method_of(other).placing != method_of(question).placing:
        raise InputError("This exceedance has other places than that model. Give it as model= when making one.")
    return other, sums
