"""The hazard from a neighbouring segment: its own shaking, and its own aftershocks'.

Given the time at which it breaks, its aftershocks are Poisson, as the first mainshock's are. But it breaks
once or never, so chances are worked out for each possible time and then averaged, not taken from a mean count.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from hazard.calc.counts import Counts, CountsAndChances, probability
from hazard.geodesy import Array
from hazard.occurrence.model import OccurrenceModel, checked_branches
from hazard.occurrence.second_rupture import RuptureTimes, rupture_times
from hazard.occurrence.window import Window

_PREDICTIVE_DRAWS = 64


def steps_in_window(cumulative_by: Callable[[Array], Array], times: RuptureTimes, window: Window) -> Array:
    """The rupture's own aftershocks in the window: (branch or draw, time of rupture, bin).

    `cumulative_by` counts them up to times since the rupture, which a model takes in rising order.
    """
    starts_days = np.maximum(window.start_days - times.days, 0)
    ends_days = window.end_days - times.days
    rising_days, places = np.unique([*starts_days, *ends_days], return_inverse=True)
    cumulative = cumulative_by(rising_days)[:, places]
    before, after = np.split(cumulative, 2, axis=1)
    return (after - before).astype(np.float32)


def chance_of_any(own_chance: Array, times: RuptureTimes, by_aftershock: Array) -> Array:
    """That the rupture or any of its aftershocks exceeds, given their chance for each row and time of rupture."""
    chance_inside = np.where(times.is_in_window, times.chance, 0).astype(np.float32)
    by_rupture_alone = own_chance * (chance_inside.sum() - by_aftershock @ chance_inside)
    return by_aftershock @ times.chance.astype(np.float32) + by_rupture_alone


@dataclass(frozen=True, eq=False)
class SecondRupture:
    """For each row of an `Exceedance`, the chance that the neighbour's earthquake exceeds its level, and that
    one of its aftershocks of each magnitude does.
    """

    magnitude: float
    week_probability: float | None
    own_chance: Array
    per_magnitude: Array

    def rows(self, which: Array | slice) -> "SecondRupture":
        return SecondRupture(self.magnitude, self.week_probability, self.own_chance[which], self.per_magnitude[which])

    def added_to(self, first: Counts, window: Window, model: OccurrenceModel) -> Counts:
        """The first mainshock's aftershocks and all this together. ±σ moves both sequences, but not the rupture."""
        times = rupture_times(window, self.week_probability)
        branches_by = partial(checked_branches, model.for_another_mainshock(), self.magnitude)
        per_time = steps_in_window(branches_by, times, window)
        on_average = np.einsum("t,btm->bm", times.chance, per_time).astype(np.float32)
        second = Counts.from_branches(self.per_magnitude @ on_average.T)
        ruptures = times.chance[times.is_in_window].sum() * self.own_chance

        given_time = np.maximum(self.per_magnitude @ per_time[0].T, 0)
        numbers = []
        chances = []
        for sigmas in (-1, 0, 1):
            first_count = first.mean * first.sigma_factor**sigmas
            factor = second.sigma_factor**sigmas
            numbers.append(first_count + ruptures + second.mean * factor)
            by_second = chance_of_any(
                self.own_chance, times, probability(given_time * factor[:, None].astype(np.float32))
            )
            chances.append(either(probability(first_count), by_second))
        return CountsAndChances.of(np.array(numbers), np.array(chances), first.negative | second.negative)

    def predictive_probability(self, window: Window, model: OccurrenceModel) -> Array:
        """The chance that it or its aftershocks exceed, averaged over the model's uncertain parameters."""
        times = rupture_times(window, self.week_probability)
        own_model = model.for_another_mainshock()
        draws = steps_in_window(
            lambda days: own_model.cumulative_draws(self.magnitude, days, _PREDICTIVE_DRAWS), times, window
        )
        total = np.zeros(len(self.own_chance))
        for per_time in draws:
            aftershocks = np.maximum(self.per_magnitude @ per_time.T, 0)
            total += chance_of_any(self.own_chance, times, probability(aftershocks))
        return total / len(draws)


def either(chance: Array, other_chance: Array) -> Array:
    """Of two independent things."""
    return np.clip(chance + (1 - chance) * other_chance, 0, 1)
