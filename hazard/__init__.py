"""Aftershock hazard after great subduction earthquakes.

>>> import hazard
>>> kanto = hazard.builtin_scenarios()["kanto-1923"]
>>> table = hazard.hazard_map(kanto, hazard.Sites(139.55, 35.32), "mainshock", hazard.Window(0, 3))
>>> round(float(table["count"][0]), 2)
0.02

The public API is the names in `__all__`, here and in each sub-package. Modules are internal.
"""

from hazard.caveats import cautions
from hazard.events import simulate_aftershocks
from hazard.exceedance import Counts, Exceedance, curve_exceedance, mainshock_motion, map_exceedance
from hazard.fault import Plane, Scenario
from hazard.grid import Grid, land_grid
from hazard.intensity import jma_intensity
from hazard.messages import InputError
from hazard.occurrence import Occurrence
from hazard.places import municipalities
from hazard.renewal import Recurrence
from hazard.results import hazard_curve, hazard_map
from hazard.scenarios import builtin_scenarios
from hazard.sites import Sites
from hazard.usgs import UsgsGeneric
from hazard.waiting import Job, waiting_days
from hazard.window import Window
from hazard.zone import aftershock_zone

__all__ = [
    "Counts",
    "Exceedance",
    "Grid",
    "InputError",
    "Job",
    "Occurrence",
    "Plane",
    "Recurrence",
    "Scenario",
    "Sites",
    "UsgsGeneric",
    "Window",
    "aftershock_zone",
    "builtin_scenarios",
    "cautions",
    "curve_exceedance",
    "hazard_curve",
    "hazard_map",
    "jma_intensity",
    "land_grid",
    "mainshock_motion",
    "map_exceedance",
    "municipalities",
    "simulate_aftershocks",
    "waiting_days",
]
