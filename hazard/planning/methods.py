"""The two methods side by side, and what a reader must be told of the calibrated one."""

import numpy as np

from hazard.calibrated import mixing, world
from hazard.calibrated.model import Calibrated, CalibratedUpdated, course_of, mean_and_variance
from hazard.calibrated.parameters import FITTED_MAGNITUDES, TESTED_MAGNITUDE
from hazard.messages import Message
from hazard.occurrence.choi import DEFAULT_MODEL
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import Window, duration_label
from hazard.source.scenario import Scenario

_NOTABLE_RATIO = 2.0
_NEGLIGIBLE_COUNT = 0.001
_SHORT_RECORD_YEARS = 10


def other_method(scenario: Scenario, model: OccurrenceModel) -> OccurrenceModel:
    return DEFAULT_MODEL if isinstance(model, Calibrated) else Calibrated(scenario)


def methods_differ(count: float, other_count: float) -> bool:
    low, high = sorted((count, other_count))
    return high >= _NEGLIGIBLE_COUNT and high > _NOTABLE_RATIO * low


def waits_differ(days: float, other_days: float) -> bool:
    """Waits of under a day are all alike."""
    low, high = sorted((days, other_days))
    return high >= 1 and high > _NOTABLE_RATIO * low


def known_magnitudes(scenario: Scenario) -> tuple[float, float]:
    """Those that the calibrated model was fitted to or tested on. The tests are all on plate interfaces."""
    low, high = FITTED_MAGNITUDES
    return low, TESTED_MAGNITUDE if scenario.setting == "interplate" else high


def chance_of_larger(model: Calibrated, window: Window) -> float:
    """That an earthquake within its radius is at least as large as the mainshock."""
    risk = mixing.risk(*mean_and_variance(model, window, model.scenario.magnitude))
    return float(-np.expm1(-risk[0]))


def calibrated_cautions(model: Calibrated, window: Window) -> list[Message]:
    found = []
    origin_time = model.scenario.origin_time
    if origin_time is not None and origin_time.year < world.FIRST_DAY.year + _SHORT_RECORD_YEARS:
        found.append(Message("Few or no earthquakes are on record before this date, so the usual ones are left out."))
    if not isinstance(model, CalibratedUpdated):
        if not found and model.scenario.setting == "interplate" and course_of(model).is_quiet:
            found.append(
                Message(
                    "This fault has had few earthquakes, so the model favours its busier parts. Counts beside the "
                    "quiet parts may be too low: look at the thesis's method too."
                )
            )
        return found
    if window.start_days < model.until_days * (1 - 1e-3):
        found.append(
            Message(
                "The model has seen the first {time}, so that part of the window is hindsight, not a forecast.",
                time=duration_label(model.until_days, digits=3),
            )
        )
    if model.largest_seen > model.scenario.magnitude:
        found.append(
            Message(
                "An M{magnitude:g} has followed, larger than the mainshock. Make that one the mainshock.",
                magnitude=model.largest_seen,
            )
        )
    return found
