"""What a reader must be told beside a result."""

from hazard.fault import FlatFault, Scenario
from hazard.geodesy import distance_km
from hazard.messages import Message
from hazard.occurrence import FITTED_DAYS, FITTED_MAGNITUDES
from hazard.scaling import MISMATCH, magnitude_for_area
from hazard.sites import Sites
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
    found = [Message("The fault's geometry is approximate.")] if scenario.approximate else []
    return found + _size_cautions(scenario)


def _size_cautions(scenario: Scenario) -> list[Message]:
    usual = magnitude_for_area(scenario.area_km2)
    if abs(usual - scenario.magnitude) <= MISMATCH:
        return []
    return [
        Message(
            "Magnitude and area disagree: a fault of {area:,.0f} km² usually gives about M{usual:.1f}, not "
            "M{magnitude:g}.",
            area=scenario.area_km2,
            usual=usual,
            magnitude=scenario.magnitude,
        )
    ]


def distance_cautions(scenario: Scenario, sites: Sites) -> list[Message]:
    if not len(sites):
        return [Message("There is no land within reach of this fault, so the map is empty.")]
    if distance_km(*FlatFault(scenario.planes).centre, sites.lon, sites.lat).min() > 1500:
        return [Message("Every site is more than 1,500 km from the fault. Check that they belong together.")]
    return []


def cautions(scenario: Scenario, window: Window) -> list[Message]:
    """Extrapolations and approximations that bear on this scenario and window; `str()` gives the text."""
    return range_cautions(scenario.magnitude, window) + geometry_cautions(scenario)
