"""Tsunami: load factors for aftershock and tsunami together, and probabilistic tsunami hazard.

A study aid, not a design code. See docs/tsunami.md.
"""

from hazard.tsunami.curves import shaking_given_height, tsunami_curves
from hazard.tsunami.loads import Building, Loads, abe_height_m, largest_pga, load_factors
from hazard.tsunami.read import read_model

__all__ = [
    "Building",
    "Loads",
    "abe_height_m",
    "largest_pga",
    "load_factors",
    "read_model",
    "shaking_given_height",
    "tsunami_curves",
]
