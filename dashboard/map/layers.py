"""What is drawn over a map's colours, as pydeck layers."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pydeck as pdk

from dashboard import compute
from dashboard.text import Text
from hazard import Scenario
from hazard.geodesy import Array
from hazard.grid import padded
from hazard.messages import Message
from hazard.places import Bounds
from hazard.report.outlines import fault_lines, outer_rings
from hazard.report.scales import INK, ZONE


@dataclass(frozen=True)
class Overlay:
    """Layers as pydeck's JSON, the bounds to bring into view, and legend entries of colour, weight and words."""

    layers: tuple[dict[str, Any], ...]
    focus: Bounds
    keys: tuple[tuple[str, float, Message], ...] = ()


def paths(name: str, lines: Sequence[Array], colour: str, width_px: float) -> dict[str, Any]:
    layer = pdk.Layer(
        "PathLayer",
        [{"path": np.round(line, 4).tolist()} for line in lines],
        id=name,
        get_path="path",
        get_color=list(bytes.fromhex(colour[1:])),
        get_width=width_px,
        width_units=pdk.types.String("pixels"),
        joint_rounded=True,
    )
    return json.loads(layer.to_json())


@compute.shared(64)
def fault_layers(scenario: Scenario) -> Overlay:
    zone = compute.zone(scenario).outline
    outlines, top_edges = fault_lines(scenario)
    drawn = (
        ("zone", outer_rings(zone), ZONE, 1.8, Text("Aftershock zone")),
        ("fault", outlines, INK, 1.3, Text("Fault")),
        ("top", top_edges, INK, 4.0, Text("Its top edge")),
    )
    return Overlay(
        tuple(paths(*entry[:4]) for entry in drawn),
        padded(zone.bounds, 45),
        tuple(entry[2:] for entry in drawn),
    )
