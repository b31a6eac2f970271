"""The model's parameters, which scripts/fit_calibrated.py fits. Rates are of M5.5 or more, a day."""

import json
from dataclasses import dataclass

from hazard._resources import DATA_DIR
from hazard.cache import kept

PARAMETERS_PATH = DATA_DIR / "calibrated" / "parameters.json"
FITTED_MAGNITUDES = (6.5, 7.7)
TESTED_MAGNITUDE = 9.1
FITTED_DAYS = 90.0


@dataclass(frozen=True)
class Parameters:
    # How many. An earthquake of magnitude M is followed at the rate 10^(log_rate + slope (M − 7)) (t + c)^−p.
    log_rate: float
    crustal_log_shift: float
    intraslab_log_shift: float
    slope: float
    p: float
    crustal_p_shift: float
    intraslab_p_shift: float
    log_c_days: float
    background_factor: float
    """The background rate over that of the earlier earthquakes, with each cluster counted once."""

    # How large
    b: float
    small_b: float
    """Of M4.6 to 5.5, before a catalogue has shown its own."""
    small_b_events: float
    """How many events that belief is worth."""

    # What the aftershocks seen so far change
    trigger_share: float
    """The rate one day after an M7 aftershock, over that one day after an M7 mainshock."""
    trigger_p_shift: float
    trigger_slope_shift: float
    liveliness_events: float
    """How many aftershocks the belief that this sequence is an ordinary one is worth."""
    liveliness_power: float

    # How sure: variances of the natural logarithm of the rate
    unknown_variance: float
    """Of how lively the sequence is. It falls as aftershocks are counted."""
    burst_variance: float
    sparse_variance: float
    """What is added where few are expected, and one burst counts for much."""
    sparse_count: float
    """The mean count at which that is halved."""

    # Where. The density falls with distance d as (1 + d / scale)^−power.
    falloff_scale: float
    """Over the root of the fault's area."""
    falloff_least_km: float
    falloff_power: float
    earlier_width_km: float
    earlier_floor: float
    """Clusters in 1,000 km² that every place is credited with."""
    earlier_power: float
    earlier_share: float
    """The rest are spread as if nothing were known of the past, and are like the mainshock near its fault."""
    seen_width_km: float
    seen_share: float
    seen_events: float
    """So many aftershocks earn half of `seen_share`."""


@kept
def fitted_parameters() -> Parameters:
    return Parameters(**json.loads(PARAMETERS_PATH.read_text(encoding="utf-8")))
