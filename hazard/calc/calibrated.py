"""Hazard by the calibrated model: the sum for each of its parts, and counts whose rate is uncertain."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from hazard.calc import kernel
from hazard.calc.counts import Counts, CountsAndChances, probability
from hazard.calc.second_rupture import chance_of_any, either, steps_in_window
from hazard.calc.sums import direct_sums
from hazard.calibrated import mixing, sizes
from hazard.calibrated.course import Course
from hazard.calibrated.outlook import MAINSHOCK, CellSet
from hazard.geodesy import Array
from hazard.motion.model import GroundMotionModel
from hazard.motion.relation import Relation
from hazard.occurrence.second_rupture import rupture_times
from hazard.occurrence.window import Window
from hazard.source.points import Cells, joined_cells
from hazard.source.scenario import SETTINGS


def _sums_by_set(
    relation: Relation, cell_sets: list[Cells], lon: Array, lat: Array, log_level: Array, bins: Array, weights: Array
) -> Array:
    """Shape (site, set)."""
    table = kernel.tabulate(relation, joined_cells(cell_sets), lon, lat, bins)
    if table is not None:
        return kernel.sums_by_set(table, cell_sets, lon, lat, log_level, weights[None])[..., 0]
    return np.hstack([direct_sums(relation, cells, lon, lat, log_level, bins, weights[None]) for cells in cell_sets])


@dataclass(frozen=True, eq=False)
class PartSums:
    """Called with sites and levels on reference ground, it gives the count above them for one M5.5+ of each part."""

    cell_sets: list[CellSet]
    small_b: float
    measure: str
    ground_motion: GroundMotionModel
    without_great: bool = False

    def __call__(self, lon: Array, lat: Array, log_level: Array) -> Array:
        part_count = max(each.part for each in self.cell_sets) + 1
        out = np.zeros((len(lon), max(part_count, 2)), np.float32)
        by_setting = [[each for each in self.cell_sets if each.setting == setting] for setting in SETTINGS]
        by_setting = [chosen for chosen in by_setting if chosen]

        def sums_for(chosen: list[CellSet]) -> Array:
            setting = chosen[0].setting
            relation = Relation(self.measure, setting, self.ground_motion)
            bins, weights = sizes.shaking_sizes(setting, self.small_b, self.without_great)
            return _sums_by_set(relation, [each.cells for each in chosen], lon, lat, log_level, bins, weights)

        with ThreadPoolExecutor() as pool:  # so that one is summed while another's squares are made
            all_sums = list(pool.map(sums_for, by_setting))
        for chosen, sums in zip(by_setting, all_sums, strict=True):
            for each, column in zip(chosen, sums.T, strict=True):
                out[:, each.part] += column
        return out


def _sigma_factors(log_variance: Array | float) -> tuple[Array, Array]:
    """A sequence one σ quieter and one σ livelier, over the mean. In a very uncertain window both are below it."""
    return mixing.rate_over_mean(-1, log_variance), np.maximum(mixing.rate_over_mean(1, log_variance), 1)


def _numbers_and_chances(mean: Array, log_variance: Array | float) -> tuple[Array, Array]:
    """Each with a row for −σ, the whole, and +σ."""
    quieter, livelier = (mean * factor for factor in _sigma_factors(log_variance))
    risks = np.array([quieter, mixing.risk(mean, log_variance), livelier])
    return np.array([quieter, mean, livelier]), probability(risks)


def uncertain_counts(mean: Array, log_variance: Array | float) -> Counts:
    return CountsAndChances.of(*_numbers_and_chances(mean.astype(float), log_variance), np.zeros(len(mean), bool))


@dataclass(frozen=True, eq=False)
class CalibratedRupture:
    """As `SecondRupture`. `per_number` is each row's count for one M5.5+ among the rupture's own aftershocks."""

    course: Course
    week_probability: float | None
    own_chance: Array
    per_number: Array

    def rows(self, which: Array | slice) -> "CalibratedRupture":
        return CalibratedRupture(self.course, self.week_probability, self.own_chance[which], self.per_number[which])

    def added_to(self, first: Counts, window: Window) -> Counts:
        times = rupture_times(window, self.week_probability)
        numbers = steps_in_window(lambda days: self.course.numbers_by(days)[None], times, window)[0]
        given_time = np.outer(self.per_number, numbers[:, MAINSHOCK])
        counts, chances = _numbers_and_chances(given_time, self.course.log_variance(numbers))

        ruptures = times.chance[times.is_in_window].sum() * self.own_chance
        first_counts = np.array([first.minus_sigma, first.mean, first.plus_sigma])
        first_chances = np.array([first.probability_minus_sigma, first.probability, first.probability_plus_sigma])
        by_second = np.array([chance_of_any(self.own_chance, times, by_aftershock) for by_aftershock in chances])
        total = first_counts + ruptures + counts @ times.chance
        return CountsAndChances.of(total, either(first_chances, by_second), first.negative)
