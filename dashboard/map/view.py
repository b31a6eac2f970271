"""What the visitor is looking at: the close view's own grid, and sending the camera to a place."""

import secrets
from typing import Any

import numpy as np
import streamlit as st

from dashboard.state import own_data, settings
from dashboard.state.owners import Held
from hazard import Grid
from hazard.cache import kept
from hazard.geodesy import Bounds, padded
from hazard.site import Area, finest_spacing_km, grid_over, visible_part

_MOST_CELLS = 70_000
_MOST_CELLS_TO_PLAY = 20_000
# Round a place that is searched for. Without ground, a close view would be of one colour.
_MARGIN_KM = 1.0
_MARGIN_WITHOUT_GROUND_KM = 25.0

_grid_over = kept(grid_over)
_GO_TO: Held[tuple[settings.Point | None, dict[str, Any] | None]] = Held("go_to", lambda: (None, None))


def _view(widget_key: str) -> Bounds | None:
    """The browser sends it only when zoomed in."""
    sent = st.session_state.get(widget_key, {}).get("view")
    try:
        west, south, east, north = map(float, sent)
    except (TypeError, ValueError):
        return None
    return (west, south, east, north) if np.isfinite([west, south, east, north]).all() else None


def close_grid(widget_key: str, whole: Grid, is_played: bool) -> tuple[Grid, float] | None:
    """The part of a map that is in view, as fine as the ground and the wait allow, and its spacing in km."""
    loaded = own_data.ground()
    view = _view(widget_key)
    if loaded is None or view is None:
        return None
    bounds = visible_part(view, whole.bounds)
    if bounds is None:
        return None
    spacing_km = finest_spacing_km(bounds, loaded, _MOST_CELLS_TO_PLAY if is_played else _MOST_CELLS)
    if spacing_km is None:
        return None
    grid = _grid_over(bounds, spacing_km)
    return (grid, spacing_km) if len(grid.sites) else None


def go_to(area: Area) -> None:
    """Each map goes there once, for as long as the chosen site stays what it now is."""
    margin_km = _MARGIN_KM if own_data.ground() else _MARGIN_WITHOUT_GROUND_KM
    order = {"id": secrets.token_hex(4), "bounds": padded(area.main_bounds, margin_km)}
    _GO_TO.set((settings.SITE.get(), order))


def destination(site: tuple[float, float] | None) -> dict[str, Any] | None:
    searched_site, order = _GO_TO.get()
    return order if site == searched_site else None
