"""What the visitor adds to every map: their own lines on top, and online tiles below."""

import base64
import json
import os
from typing import Any

import numpy as np

from dashboard import hooks
from dashboard.state import own_data, settings
from dashboard.text import tr
from hazard.cache import kept
from hazard.site import DRAWING_COLOURS, Drawing

_GSI_TILES = "https://cyberjapandata.gsi.go.jp/xyz/pale/{z}/{x}/{y}.png"
_GSI_CREDIT_PAGE = "https://maps.gsi.go.jp/development/ichiran.html"
# GSI asks for these very words beside its tiles of zoom 8 and less.
_GSI_SMALL_SCALE_CREDIT = (
    'Shoreline data is derived from: United States. National Imagery and Mapping Agency. "Vector Map Level 0 (VMAP0)." '
    "Bethesda, MD: Denver, CO: The Agency; USGS Information Services, 1997."
)
_STEPS_PER_DEGREE = 100_000


def tile_address() -> str | None:
    """None if the operator has turned tiles off."""
    address = os.environ.get("YOSHIN_TILE_URL") or _GSI_TILES
    return None if address.lower() == "none" else address


def tiles_are_gsis() -> bool:
    return tile_address() == _GSI_TILES


def tiles_json() -> dict[str, Any] | None:
    if not (settings.TILES.get() and tile_address()):
        return None
    if not tiles_are_gsis():
        return {"address": tile_address(), "credit": os.environ.get("YOSHIN_TILE_CREDIT", "")}
    return {
        "address": _GSI_TILES,
        "credit": tr("GSI Tiles (地理院タイル)"),
        "link": _GSI_CREDIT_PAGE,
        "smallScaleCredit": _GSI_SMALL_SCALE_CREDIT,
    }


@kept
def _packed(drawing: Drawing) -> bytes:
    """For each line its label, whether it encloses an area, and x, y, dx, dy, … as in the basemap."""
    rows = []
    for line, label, encloses in zip(drawing.lines, drawing.labels, drawing.encloses, strict=True):
        steps = np.diff(np.round(line * _STEPS_PER_DEGREE).astype(int), axis=0, prepend=0)
        rows.append([label, encloses, steps.ravel().tolist()])
    return json.dumps(rows, separators=(",", ":")).encode()


def drawings_json(map_key: str) -> list[dict[str, str]]:
    """The browser fetches each once, by an address that holds a hash of its content, and not on every run."""
    found = []
    for drawing, colour in zip(own_data.drawings(), DRAWING_COLOURS, strict=False):
        address = hooks.serve_json(_packed(drawing), f"{map_key}-{colour}")
        address = address or "data:application/json;base64," + base64.b64encode(_packed(drawing)).decode()
        found.append({"name": drawing.name, "colour": colour, "address": address})
    return found
