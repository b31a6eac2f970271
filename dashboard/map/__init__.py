"""The one map that every page uses."""

from dashboard.map.component import Panel, show_map
from dashboard.map.layers import fault_layers

__all__ = ["Panel", "fault_layers", "show_map"]
