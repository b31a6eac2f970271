"""Readers and writers. Readers recognise a format by its content and raise `InputError` on bad input."""

from hazard.io.faults import read_scenario
from hazard.io.loaded import Loaded
from hazard.io.sites import read_sites

__all__ = ["Loaded", "read_scenario", "read_sites"]
