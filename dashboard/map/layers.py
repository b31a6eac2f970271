"""What is drawn over a map's colours, as pydeck layers."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pydeck as pdk

from dashboard import compute
from hazard import Scenario
from hazard.geodesy import Array
from hazard.grid import padded
from hazard.messages import Message
from hazard.places import Bounds
from hazard.report.outlines import fault_drawing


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
    zone = compute.zone(scenario)
    drawn = fault_drawing(scenario, zone)
    layers = tuple(paths(f"fault{i}", *entry[:3]) for i, entry in enumerate(drawn))
    return Overlay(layers, padded(zone.outline.bounds, 45), tuple(entry[1:] for entry in drawn))
