"""Any model's aftershocks, as groups that each have one setting, one place and one course in time."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from hazard.calibrated.model import Calibrated, outlook_for
from hazard.calibrated.outlook import Part
from hazard.calibrated.sizes import shaking_sizes
from hazard.geodesy import Array
from hazard.occurrence.laws import magnitude_bins
from hazard.occurrence.model import OccurrenceModel, checked_cumulative
from hazard.source.points import AftershockPoints, Cells
from hazard.source.scenario import Scenario
from hazard.source.zone import points_for


@dataclass(frozen=True, eq=False)
class Group:
    """`cumulative` gives the number up to each time, shape (time, bin), which each cell's weight multiplies."""

    setting: str
    cells: Cells
    bins: Array
    cumulative: Callable[[Array], Array]


def _cumulative(part: Part, in_bins: Array, days: Array) -> Array:
    return np.outer(part.number_by(days), in_bins)


def groups_of(scenario: Scenario, model: OccurrenceModel, zone: AftershockPoints | None = None) -> list[Group]:
    if not isinstance(model, Calibrated):
        cumulative = partial(checked_cumulative, model, scenario.magnitude)
        return [Group(scenario.setting, points_for(scenario, zone), magnitude_bins(scenario.magnitude), cumulative)]
    outlook = outlook_for(scenario, model, zone)
    groups = []
    for each in outlook.cell_sets:
        bins, in_bins = shaking_sizes(each.setting, outlook.small_b)
        groups.append(Group(each.setting, each.cells, bins, partial(_cumulative, outlook.parts[each.part], in_bins)))
    return groups
