"""Readers and writers. Readers recognise a format by its content and raise `InputError` on bad input.

A file is a path, or a pair of a name and bytes.
"""

from hazard.io.depths import read_depths
from hazard.io.export import write_map
from hazard.io.faults import read_scenario
from hazard.io.ground import read_ground
from hazard.io.ground_store import installed_ground
from hazard.io.loaded import Loaded
from hazard.io.questions import NeedsInput
from hazard.io.saved import write_scenario
from hazard.io.sites import read_sites

__all__ = [
    "Loaded",
    "NeedsInput",
    "installed_ground",
    "read_depths",
    "read_ground",
    "read_scenario",
    "read_sites",
    "write_map",
    "write_scenario",
]
