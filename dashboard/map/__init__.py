"""The one map that every page uses."""

from dashboard.map.component import Panel, Points, show_map
from dashboard.map.layers import Overlay, fault_layers

__all__ = ["Overlay", "Panel", "Points", "fault_layers", "show_map"]
