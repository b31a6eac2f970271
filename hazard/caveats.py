"""What a reader must be told beside a result."""

from hazard.fault import Scenario
from hazard.messages import Message
from hazard.occurrence import FITTED_DAYS, FITTED_MAGNITUDES
from hazard.window import Window

NEGATIVE_COUNTS = Message(
    "The thesis's time model gives negative counts for this window; they are shown as 0. "
    "The floored model does not have this flaw."
)
NOT_A_FORECAST = Message("This is a planning scenario, not an official forecast.")


def range_cautions(magnitude: float, window: Window) -> list[Message]:
    """Where a magnitude or window leaves the data that the model was fitted to."""
    low, high = FITTED_MAGNITUDES
    found = []
    if not low <= magnitude <= high:
        found.append(
            Message(
                "M{magnitude:g} is outside the range the model was fitted to (M{low:.1f}–{high:.1f}): "
                "these results are an extrapolation.",
                magnitude=magnitude,
                low=low,
                high=high,
            )
        )
    if window.end_days > FITTED_DAYS:
        found.append(
            Message(
                "The window goes beyond the {days:g} days the model was fitted to: the later part is an extrapolation.",
                days=FITTED_DAYS,
            )
        )
    return found


def geometry_cautions(scenario: Scenario) -> list[Message]:
    return [Message("The fault's geometry is approximate.")] if scenario.approximate else []


def cautions(scenario: Scenario, window: Window) -> list[Message]:
    """Extrapolations and approximations that bear on this scenario and window; `str()` gives the text."""
    return range_cautions(scenario.magnitude, window) + geometry_cautions(scenario)
