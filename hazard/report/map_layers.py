"""The layers of a map for a file: the values, the basemap, the fault and the scale bar."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from hazard.geodesy import KM_PER_DEGREE, Array, Bounds, wrap_lon
from hazard.report.lettering import fonts
from hazard.report.outlines import LineSet
from hazard.report.scales import INK, SEA, Field
from hazard.site.basemap import basemap, borders, sea
from hazard.site.grid import Grid
from hazard.site.sites import Sites

_NO_VALUE = 0  # the class that is left clear; those of the scale count from 1
_MOST_CELLS_ACROSS = 2000
_MOST_CITIES = 24
_LEAST_POPULATION = 100_000
_POINTS_PER_PIXEL = 0.7


def _draw_grid(axes: Axes, grid: Grid, classes: Array, palette: Array, middle_lon: float) -> None:
    stride = max(grid.shape) // _MOST_CELLS_ACROSS + 1
    cells = grid.raster(classes, _NO_VALUE)[::stride, ::stride]
    # Empty cells take a neighbour's colour, which runs the colours out to the coast. The sea is drawn over them.
    cells = np.pad(cells, 1)
    for shift, axis in ((1, 0), (-1, 0), (1, 1), (-1, 1)):
        neighbours = np.roll(cells, shift, axis)
        cells = np.where(cells == _NO_VALUE, neighbours, cells)

    west, south, east, north = grid.bounds
    rows, columns = grid.shape
    cell_width_deg = stride * (east - west) / columns
    cell_height_deg = stride * (north - south) / rows
    left = float(wrap_lon(west, middle_lon)) - cell_width_deg
    right = left + cell_width_deg * cells.shape[1]
    top = north + cell_height_deg
    bottom = top - cell_height_deg * cells.shape[0]
    axes.imshow(palette[cells], extent=(left, right, bottom, top), interpolation="nearest", aspect="auto")


def draw_values(axes: Axes, field: Field, where: Grid | Sites, middle_lon: float) -> None:
    """In the colours of their scale: a grid as cells, and other sites as dots."""
    colours = to_rgba_array(["none", *field.scale.colours])
    palette = (255 * colours).round().astype(np.uint8)
    classes = np.digitize(field.values, field.scale.breaks) + 1
    classes = np.where(np.isnan(field.values), _NO_VALUE, classes).astype(np.uint8)
    if isinstance(where, Sites):
        lon = wrap_lon(where.lon, middle_lon)
        axes.scatter(lon, where.lat, s=22, c=palette[classes] / 255, edgecolors=INK, linewidths=0.3, zorder=3)
    elif len(where.sites) > 0:
        _draw_grid(axes, where, classes, palette, middle_lon)


def _draw_sea(axes: Axes, bounds: Bounds) -> None:
    water = sea(bounds)
    # matplotlib takes a ring for an island if it runs the other way round.
    rings = shapely.get_rings(shapely.orient_polygons(water))
    if len(rings) == 0:
        return
    ring_paths = [Path(shapely.get_coordinates(ring), closed=True) for ring in rings]
    axes.add_artist(PathPatch(Path.make_compound_path(*ring_paths), facecolor=SEA, edgecolor=SEA, linewidth=0.4))

    shores = shapely.get_parts(shapely.union_all(water).boundary)
    shore_lines = [shapely.get_coordinates(shore) for shore in shores]
    axes.add_collection(LineCollection(shore_lines, colors="#506270", linewidths=0.4))


def _draw_cities(axes: Axes, bounds: Bounds, language: str) -> None:
    """The largest cities whose names have room. The basemap lists the largest first."""
    west, south, east, north = bounds
    halo = [withStroke(linewidth=2, foreground="white")]
    labelled: list[tuple[float, float]] = []
    for english, japanese, lon, lat, population in basemap("cities"):
        if population < _LEAST_POPULATION or len(labelled) == _MOST_CITIES:
            break
        lon = float(wrap_lon(lon, (west + east) / 2))
        # As shares of the frame's width and height.
        x = (lon - west) / (east - west)
        y = (lat - south) / (north - south)
        clear_of_edges = 0.02 < x < 0.88 and 0.08 < y < 0.97
        if not clear_of_edges:
            continue
        if any(abs(x - other_x) <= 0.14 and abs(y - other_y) <= 0.04 for other_x, other_y in labelled):
            continue
        labelled.append((x, y))
        name = japanese if language == "ja" else english
        axes.plot(lon, lat, "o", color=INK, markersize=2, zorder=5)
        axes.text(lon, lat, f" {name}", size=8, va="center", color=INK, family=fonts(), path_effects=halo, zorder=6)


def draw_basemap(axes: Axes, bounds: Bounds, language: str) -> None:
    _draw_sea(axes, bounds)
    axes.add_collection(LineCollection(borders(bounds), colors="#3c3c4680", linewidths=0.4))
    _draw_cities(axes, bounds, language)


def draw_fault(axes: Axes, line_sets: list[LineSet], language: str) -> list[Line2D]:
    """Draw the fault and its aftershock zone, and return their entries for the legend."""
    legend_entries = []
    for line_set in line_sets:
        width_points = _POINTS_PER_PIXEL * line_set.width_pixels
        axes.add_collection(LineCollection(line_set.lines, colors=line_set.colour, linewidths=width_points, zorder=4))
        entry = Line2D([], [], color=line_set.colour, linewidth=width_points, label=line_set.label.text(language))
        legend_entries.append(entry)
    return legend_entries


def _round_length_below(limit_km: float) -> float:
    """The longest of 0.1, 0.2, 0.5, 1, 2, 5, … 5,000 km that is under the limit."""
    lengths_km = []
    for power in range(-1, 4):
        lengths_km += [digit * 10**power for digit in (1, 2, 5)]
    return max(length_km for length_km in lengths_km if length_km < limit_km)


def draw_scale_bar(axes: Axes, bounds: Bounds, aspect: float) -> None:
    """`aspect` is the frame's width over its height."""
    _, south, _, north = bounds
    frame_width_km = (north - south) * KM_PER_DEGREE * aspect
    bar_km = _round_length_below(frame_width_km / 5)
    left = 0.02
    right = left + bar_km / frame_width_km
    axes.plot([left, right], [0.025, 0.025], color=INK, marker="|", transform=axes.transAxes, zorder=7)
    axes.text(0.028, 0.035, f"{bar_km:g} km", size=8, transform=axes.transAxes, zorder=7)
