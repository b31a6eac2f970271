"""How many aftershocks occur, how large and when: the interface, and a module for each model."""

from hazard.occurrence.choi import FITTED_DAYS, FITTED_MAGNITUDES, SIGMAS, TIME_MODELS, thesis_b
from hazard.occurrence.clock import window_dates
from hazard.occurrence.laws import at_least
from hazard.occurrence.second_rupture import WORLD_WEEK_PROBABILITY, chance_by
from hazard.occurrence.usgs import completeness
from hazard.occurrence.window import (
    PER_DAY,
    days_text,
    duration_label,
    first_span_label,
    natural_unit,
    parse_days,
    years_label,
)
