"""Tsunami: a fault's wave, load factors for aftershock and tsunami together, and probabilistic tsunami hazard.

A study aid, not a design code. See docs/tsunami.md.
"""

from hazard.tsunami.building import Building
from hazard.tsunami.curves import tsunami_curves
from hazard.tsunami.factors import load_factors
from hazard.tsunami.loads import Loads, abe_height_m, largest_pga
from hazard.tsunami.read import read_model
from hazard.tsunami.shaking import shaking_given_height
from hazard.tsunami.wave.simulation import simulate_wave

__all__ = [
    "Building",
    "Loads",
    "abe_height_m",
    "largest_pga",
    "load_factors",
    "read_model",
    "shaking_given_height",
    "simulate_wave",
    "tsunami_curves",
]
