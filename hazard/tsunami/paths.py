"""The paths through one group's part of the logic tree, and the hazard on each (JSCE 2011, chapter 4).

A path is seen either in the long term, as yearly rates, or from today, as chances within the model's span.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import product
from math import prod

import numpy as np
from numpy.polynomial.polynomial import polyval

from hazard.cache import kept
from hazard.geodesy import Array
from hazard.messages import InputError, located
from hazard.occurrence.renewal import Recurrence
from hazard.tsunami.model import Branch, Group, Model, Region, Tsunamis
from hazard.tsunami.scatter import Scatter

_MOST_GROUP_PATHS = 50_000
# In the long term a link has its share of the lowest rate, which is this method's formula.
_LONG_TERM_METHODS = (Branch("wgcep", 1.0),)


@dataclass(frozen=True, eq=False)
class Timing:
    """How often a region breaks, on one branch. In the long term, `occurs` and `expected` are both the yearly rate."""

    occurs: float
    """From today, the chance of at least one event."""
    expected: float
    """From today, the mean number of events."""
    numbers: Array
    """From today, the chances of exactly 0, 1, 2, … events. Empty in the long term."""


@dataclass(frozen=True, eq=False)
class Segment:
    """One region, with a branch chosen at each of its nodes."""

    weight: float
    timing: Timing
    tsunamis: Tsunamis


@dataclass(frozen=True, eq=False)
class Path:
    """One group, with a branch chosen at every node. `joint_occurs` is the rate or chance of its joint event."""

    weight: float
    segments: tuple[Segment, ...]
    joint_occurs: float
    joint_tsunamis: Tsunamis

    def expected_events(self) -> Iterator[tuple[Tsunamis, float]]:
        """The joint event and then each segment's single ones: the earthquakes, and their rate or mean number."""
        yield self.joint_tsunamis, self.joint_occurs
        for segment in self.segments:
            yield segment.tsunamis, segment.timing.expected - self.joint_occurs

    def annual_rate(self, scatter: Scatter) -> Array:
        """For a long-term path: how often each height is exceeded."""
        rates = [rate * scatter.exceeds(tsunamis) for tsunamis, rate in self.expected_events()]
        return reduce(np.add, rates)

    def hazard_from_today(self, scatter: Scatter) -> Array:
        """For a path from today: −ln of the chance that each height is never exceeded in the span.

        Either the segments' first events are one joint event, or they are independent. Later events are single.
        """
        not_joint = 1 - self.joint_occurs
        safe_and_joint = self.joint_occurs * (1 - scatter.exceeds(self.joint_tsunamis))
        safe_and_apart: Array | float = not_joint
        for segment in self.segments:
            numbers = segment.timing.numbers
            breaks = max(segment.timing.occurs, 1e-300)
            one_misses = 1 - scatter.exceeds(segment.tsunamis)
            # Σ P(n events | at least one) · one_misses^(n − 1)
            later_ones_miss = polyval(one_misses, numbers[1:] / breaks)
            breaks_alone_and_misses = (breaks - self.joint_occurs) * one_misses * later_ones_miss

            safe_and_joint = safe_and_joint * later_ones_miss
            safe_and_apart = safe_and_apart * (numbers[0] + breaks_alone_and_misses) / max(not_joint, 1e-300)
        safe = np.clip(safe_and_joint + safe_and_apart, 1e-300, 1)
        only_rounding = safe > 1 - 1e-13
        return np.where(only_rounding, 0, -np.log(safe))


def linked_probability(segments: list[float], share: float, method: str) -> float:
    """The chance that segments with these chances of breaking do so as one (section 4.2).

    `herp` takes the share of the chance that all break. `wgcep` gives the joint event half its
    past share, each single one its own share, and the rest to the joint event, which leaves the least
    number of earthquakes: in all, the share of the least likely segment's chance.
    """
    if method == "herp":
        return float(share * prod(segments))
    return float(share * min(segments))


@kept
def _timing_from_today(recurrence: Recurrence, years: float) -> Timing:
    numbers = recurrence.numbers(years)
    expected = float(numbers @ np.arange(len(numbers)))
    return Timing(occurs=numbers[1:].sum(), expected=expected, numbers=numbers)


def _timings(model: Model, region: Region, from_today: bool) -> Iterator[Branch[Timing]]:
    """A region's branches of mean interval and, if it renews, of α."""
    for mean_years in region.mean_years:
        if not from_today:
            rate = 1 / mean_years.value
            yield Branch(Timing(occurs=rate, expected=rate, numbers=np.empty(0)), mean_years.weight)
        elif region.last_event_year is None:
            yield Branch(_timing_from_today(Recurrence(mean_years.value), model.years), mean_years.weight)
        else:
            elapsed_years = model.start_year - region.last_event_year
            for alpha in region.alpha:
                with located(region.name):
                    recurrence = Recurrence(mean_years.value, "bpt", alpha.value, elapsed_years)
                    timing = _timing_from_today(recurrence, model.years)
                yield Branch(timing, mean_years.weight * alpha.weight)


def _segments(model: Model, region: Region, from_today: bool) -> list[Segment]:
    """Every way to choose among a region's own branches."""
    choices = product(_timings(model, region, from_today), region.tsunamis)
    return [Segment(timing.weight * tsunamis.weight, timing.value, tsunamis.value) for timing, tsunamis in choices]


def group_paths(model: Model, group: Group, from_today: bool) -> list[Path]:
    """Every path through a group's branches."""
    choices_by_region = [_segments(model, region, from_today) for region in group.regions]
    methods = group.methods if from_today else _LONG_TERM_METHODS
    path_count = prod(map(len, choices_by_region)) * len(methods) * len(group.tsunamis)
    if path_count > _MOST_GROUP_PATHS:
        error = InputError("It has more than {most:,} paths of its own. Drop some branches.", most=_MOST_GROUP_PATHS)
        raise error.at(group.regions[0].name)

    paths = []
    for method, joint, segments in product(methods, group.tsunamis, product(*choices_by_region)):
        weight = method.weight * joint.weight * prod(segment.weight for segment in segments)
        each_occurs = [segment.timing.occurs for segment in segments]
        joint_occurs = linked_probability(each_occurs, group.share, method.value)
        paths.append(Path(weight, segments, joint_occurs, joint.value))
    return paths
