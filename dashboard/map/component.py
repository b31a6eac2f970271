"""The map component: deck.gl's JSON and packed grids go in, clicks come out.

The browser side is in `static/`. It draws with the deck.gl that pydeck ships, so nothing comes from another host.
"""

import base64
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import streamlit as st

from dashboard.map import backdrop, view
from dashboard.map.layers import Overlay
from dashboard.map_files import map_component, serve_folders
from dashboard.state import own_data
from dashboard.text import language, say, tr
from hazard import Grid, Sites
from hazard.cache import kept
from hazard.geodesy import Array, wrap_lon
from hazard.io import significant
from hazard.messages import Message
from hazard.report import INK, LAND, SEA, SEA_LEVEL, WAVE_HEIGHT, Scale

# A value travels as a code: 500 steps to the decade from 1e-12 up, with 0 for no value. field.js reverses this.
_STEPS_PER_DECADE = 500
_LEAST_LOG = -12
_STEPS_PER_METRE = 25  # a sea level goes in even steps instead, about the middle code
_INFINITE_CODE = 20_000
_NO_VALUE_CODE = 0

_MOST_EVENTS = 6000
_NO_VALUE_KEY_WIDTH_PX = 10


@dataclass(frozen=True)
class Points:
    """Sites drawn as dots, coloured by their values.

    Parameters
    ----------
    sites : Sites
        Where the dots are.
    values : ndarray
        One for each site, in the unit of the map's scale.
    """

    sites: Sites
    values: Array


@dataclass(frozen=True)
class Panel:
    """One map.

    Parameters
    ----------
    overlay : Overlay
        What is drawn over the colours.
    grid : Grid, optional
        The cells to colour.
    frames : sequence of ndarray, optional
        Each has a value for each of the grid's sites. A still map has one frame.
    title : str, optional
        Tells this panel from the others.
    points : Points, optional
        Sites to draw as dots.
    frames_at : callable, optional
        Gives the frames for any other grid. With it, a close view is drawn as finely as the ground is known.
    """

    overlay: Overlay
    grid: Grid | None = None
    frames: Sequence[Array] = ()
    title: str = ""
    points: Points | None = None
    frames_at: Callable[[Grid], Sequence[Array]] | None = None


def _codes(values: Array, kind: str) -> Array:
    if kind == "level":
        return np.clip(np.round(values * _STEPS_PER_METRE) + _INFINITE_CODE / 2, 1, _INFINITE_CODE - 1)
    log_values = np.log10(np.maximum(values, 10.0**_LEAST_LOG))
    steps = np.round((log_values - _LEAST_LOG) * _STEPS_PER_DECADE)
    return np.minimum(steps + 1, _INFINITE_CODE)


@kept
def _pack(grid: Grid, values: Array, kind: str) -> str:
    """Differences of 16-bit codes, deflated: hazard is smooth, so a cell costs about half a byte."""
    codes = np.nan_to_num(_codes(values, kind), nan=_NO_VALUE_CODE).astype(np.int16)
    cell_codes = grid.raster(codes, _NO_VALUE_CODE).ravel()
    differences = np.diff(cell_codes, prepend=np.int16(0))
    little_endian = differences.astype("<i2").tobytes()
    deflated = zlib.compress(little_endian, level=1)
    return base64.b64encode(deflated).decode()


def _points_json(points: Points) -> dict[str, Any]:
    rounded = significant(points.values, 3).tolist()
    return {
        "lon": points.sites.lon.round(7).tolist(),
        "lat": points.sites.lat.round(7).tolist(),
        "name": points.sites.name.tolist(),
        "value": [value if np.isfinite(value) else None for value in rounded],
    }


def _grid_json(grid: Grid, frames: Sequence[Array], kind: str) -> dict[str, Any]:
    return {"bounds": grid.bounds, "shape": grid.shape, "frames": [_pack(grid, values, kind) for values in frames]}


def _close_json(panel: Panel, widget_key: str, kind: str) -> dict[str, Any] | None:
    if panel.grid is None or panel.frames_at is None:
        return None
    close = view.close_grid(widget_key, panel.grid, is_played=len(panel.frames) > 1)
    if close is None:
        return None
    grid, spacing_km = close
    return _grid_json(grid, panel.frames_at(grid), kind) | {"spacingKm": spacing_km}


def _panel_json(panel: Panel, widget_key: str, scale: Scale | None) -> dict[str, Any]:
    points = _points_json(panel.points) if panel.points else None
    found: dict[str, Any] = {
        "title": panel.title,
        "points": points,
        "layers": panel.overlay.layers,
        "grid": None,
        "close": None,
    }
    found["labels"] = panel.overlay.labels
    if scale and panel.grid and len(panel.grid.sites):
        found["grid"] = _grid_json(panel.grid, panel.frames, scale.kind)
        found["close"] = _close_json(panel, widget_key, scale.kind)
    return found


def _ticks(scale: Scale) -> list[str] | None:
    """The numbers between the colours; none where the classes have names."""
    if scale.kind == "probability":
        return [f"{100 * chance:g}%" for chance in scale.breaks]
    if scale.kind in ("count", "number", "level"):
        return [f"{edge:g}".replace("-", "−") for edge in scale.breaks]
    return None


def _legend_json(scale: Scale | None, note: Message | str | None, overlay: Overlay) -> dict[str, Any]:
    keys = [(colour, width_px, say(words)) for colour, width_px, words in overlay.keys]
    if scale is None:
        return {"keys": keys}
    if LAND not in scale.colours and scale not in (WAVE_HEIGHT, SEA_LEVEL):
        keys.insert(0, (LAND, _NO_VALUE_KEY_WIDTH_PX, tr("No value")))
    return {
        "keys": keys,
        "kind": scale.kind,
        "title": say(scale.title),
        "note": say(note or ""),
        "breaks": scale.breaks,
        "ticks": _ticks(scale),
        "labels": [say(label) for label in scale.labels],
        "colours": scale.colours,
    }


def _editing_json(editing: dict[str, Any] | None) -> dict[str, Any] | None:
    """With each plane as the longitudes and latitudes of its corners."""
    if editing is None:
        return None
    outlines = []
    for plane in editing["planes"]:
        corners_lon_lat = plane.corners()[:, :2]
        outlines.append(corners_lon_lat.round(5).tolist())
    return editing | {"planes": outlines}


def _player_json(player: dict[str, Any] | None) -> dict[str, Any] | None:
    """With the largest of its events, in their own order, as a list for each column."""
    if player is None or "events" not in player:
        return player
    largest = player["events"].nlargest(_MOST_EVENTS, "magnitude").sort_index()
    columns = largest[["days", "magnitude", "lon", "lat", "strong"]].round(4)
    return player | {"events": columns.to_dict("list")}


def _common_focus(panels: Sequence[Panel]) -> list[float]:
    """The bounds that hold every panel's focus."""
    west, south, east, north = np.transpose([panel.overlay.focus for panel in panels]).tolist()
    return [min(west), min(south), max(east), max(north)]


def _words() -> dict[str, str]:
    """What the browser side may have to say. It puts a number in place of {}."""
    return {
        "map": tr("Map"),
        "zoomIn": tr("Zoom in"),
        "zoomOut": tr("Zoom out"),
        "play": tr("Play"),
        "pause": tr("Pause"),
        "time": tr("Time since the mainshock"),
        "minutes": tr("{n} minutes", n="{}"),
        "hours": tr("{n} hours", n="{}"),
        "days": tr("{n} days", n="{}"),
        "fit": tr("Show the whole zone"),
        "cells": tr("Cells of {size}", size="{}"),
        "uniform": tr("No ground is loaded. See Your data."),
        "noTiles": tr("The online map cannot be reached."),
        "credit": tr("Basemap: JMA's data as edited by Yoshin, Natural Earth, GeoNames, CODH"),
        "failed": tr("The map could not be drawn. Reload the page, or try a newer browser."),
        "noWebGl": tr("Dragging the map and showing sites need WebGL, which is off in this browser."),
    }


def _mount(
    widget_key: str,
    data: dict[str, Any],
    on_site: Callable[[tuple[float, float]], object] | None,
    on_edit: Callable[[dict[str, Any]], object] | None,
) -> None:
    """Put the map on the page, and pass on what the browser sends back."""

    def clicked() -> None:
        point = st.session_state.get(widget_key, {}).get("site")
        if on_site and point:
            lon = round(float(wrap_lon(point[0])), 7)
            lat = float(np.clip(point[1], -90, 90))
            on_site((lon, lat))

    def edited() -> None:
        edit = st.session_state.get(widget_key, {}).get("edit")
        if on_edit and edit:
            on_edit(edit)

    component = map_component()
    component(key=widget_key, data=data, on_site_change=clicked, on_edit_change=edited, on_view_change=lambda: None)


def show_map(
    key: str,
    panels: Sequence[Panel],
    scale: Scale | None = None,
    legend_note: Message | str | None = None,
    *,
    site: tuple[float, float] | None = None,
    on_site: Callable[[tuple[float, float]], object] | None = None,
    editing: dict[str, Any] | None = None,
    on_edit: Callable[[dict[str, Any]], object] | None = None,
    player: dict[str, Any] | None = None,
    spare_px: int = 160,
) -> None:
    """Draw maps with one camera and one legend.

    Parameters
    ----------
    key : str
        Tells this map from the dashboard's others.
    panels : sequence of Panel
        One to four. The legend has the first one's keys.
    scale : Scale, optional
        The colours. Without it, no grid is drawn.
    legend_note : Message or str, optional
        A few more words for the legend.
    site : tuple of float, optional
        Longitude and latitude of a point to mark, in degrees.
    on_site : callable, optional
        Is handed the longitude and latitude of a click.
    editing : dict, optional
        The `planes` to edit, the one `selected`, whether the user is `drawing`, and a `hint`.
    on_edit : callable, optional
        Is handed each edit that the user makes.
    player : dict, optional
        The first and last `days` of the frames, a `label` with {} for the time, and perhaps a table of `events`.
        Time runs on a logarithmic scale, unless it starts at 0.
    spare_px : int, optional
        How much of the screen's height to leave for the rest of the page, in pixels.
    """
    widget_key = f"map-{key}"
    with st.container(key=f"work-{key}"):  # a spinner in here floats, so that the map does not jump
        panels_json = [_panel_json(panel, widget_key, scale) for panel in panels]
    data = {
        "key": key,
        "folders": serve_folders(),
        "language": language(),
        "height": f"clamp(440px, 100vh - {spare_px}px, 72vw)",
        "colours": {"sea": SEA, "land": LAND, "ink": INK},
        "panels": panels_json,
        "hasGround": own_data.ground() is not None,
        "zoomable": scale is not None and panels[0].frames_at is not None,
        "goTo": None if scale in (SEA_LEVEL, WAVE_HEIGHT) else view.destination(site),  # a wave is too coarse for it
        "drawings": backdrop.drawings_json(widget_key),
        "tiles": None if scale == SEA_LEVEL else backdrop.tiles_json(),
        "focus": _common_focus(panels),
        "legend": _legend_json(scale, legend_note, panels[0].overlay),
        "site": site,
        "editing": _editing_json(editing),
        "player": _player_json(player),
        "clickable": on_site is not None,
        "words": _words(),
    }
    _mount(widget_key, data, on_site, on_edit)
