"""The layers of a map for a file: the values, the basemap, the fault and the scale bar."""

from collections.abc import Sequence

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
from hazard.messages import Message
from hazard.report.lettering import fonts
from hazard.report.outlines import LineSet
from hazard.report.scales import INK, SEA, Field
from hazard.site.areas import Area, AreaGrid
from hazard.site.basemap import basemap, borders, sea
from hazard.site.drawing import DRAWING_COLOURS, Drawing
from hazard.site.grid import Grid
from hazard.site.municipalities import municipality_shapes
from hazard.site.sites import Sites

_NO_VALUE = 0  # the class that is left clear; those of the scale count from 1
_MOST_CELLS_ACROSS = 2000
_MOST_CITIES = 24
_LEAST_POPULATION = 100_000
_POINTS_PER_PIXEL = 0.7
_CLOSE_VIEW_DEGREES = 1.2  # in a frame no taller than this, small towns are named too
_MOST_TOWNS = 45


def _cased(width_points: float, opacity: float = 0.8) -> list[withStroke]:
    """A white edge, by which a dark line shows on the darkest colour."""
    return [withStroke(linewidth=width_points + 1.2, foreground="white", alpha=opacity)]


def _path_of(polygons: Sequence[shapely.Polygon]) -> Path:
    # matplotlib takes a ring for an island if it runs the other way round.
    rings = shapely.get_rings(shapely.orient_polygons(polygons))
    return Path.make_compound_path(*[Path(shapely.get_coordinates(ring), closed=True) for ring in rings])


def _draw_grid(axes: Axes, grid: Grid, classes: Array, palette: Array, middle_lon: float) -> None:
    stride = 1 if isinstance(grid, AreaGrid) else max(grid.shape) // _MOST_CELLS_ACROSS + 1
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
    image = axes.imshow(palette[cells], extent=(left, right, bottom, top), interpolation="nearest", aspect="auto")
    if isinstance(grid, AreaGrid):
        image.set_clip_path(_path_of(grid.area.polygons), axes.transData)


def draw_values(axes: Axes, field: Field, where: Grid | Sites, middle_lon: float) -> None:
    """In the colours of their scale: a grid as cells, and other sites as dots."""
    if field.bands is not None:
        for polygons, colour in field.bands:
            if polygons:  # above the sea, and below the coast
                axes.add_artist(PathPatch(_path_of(polygons), facecolor=colour, linewidth=0, alpha=0.8, zorder=1.5))
        return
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
    if not water:
        return
    axes.add_artist(PathPatch(_path_of(water), facecolor=SEA, edgecolor=SEA, linewidth=0.4))

    shores = shapely.get_parts(shapely.union_all(water).boundary)
    shore_lines = [shapely.get_coordinates(shore) for shore in shores]
    axes.add_collection(LineCollection(shore_lines, colors="#506270", linewidths=0.4))


def _draw_cities(axes: Axes, bounds: Bounds, language: str) -> None:
    """The largest cities whose names have room. The basemap lists the largest first."""
    west, south, east, north = bounds
    is_close = north - south <= _CLOSE_VIEW_DEGREES
    least_population, most_names = (0, _MOST_TOWNS) if is_close else (_LEAST_POPULATION, _MOST_CITIES)
    halo = [withStroke(linewidth=2, foreground="white")]
    labelled: list[tuple[float, float]] = []
    for english, japanese, lon, lat, population in basemap("cities"):
        if population < least_population or len(labelled) == most_names:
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
    axes.add_collection(LineCollection(borders(bounds), colors="#3c3c46", linewidths=0.4, path_effects=_cased(0, 0.5)))
    _draw_cities(axes, bounds, language)


def _ring_lines(polygons: Sequence[shapely.Polygon]) -> list[Array]:
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons)]


def draw_municipalities(axes: Axes, bounds: Bounds, area: Area) -> None:
    """Their borders, and more boldly those of an area that is one."""
    tree, _ = municipality_shapes()
    in_view = _ring_lines(tree.geometries[tree.query(shapely.box(*bounds))])
    axes.add_collection(LineCollection(in_view, colors="#5a5a64", linewidths=0.35, path_effects=_cased(0, 0.4)))
    if not area.is_prefecture:
        axes.add_collection(LineCollection(_ring_lines(area.polygons), colors=INK, linewidths=1, zorder=3))


def draw_own(axes: Axes, drawings: Sequence[Drawing], sites: Sites | None, language: str) -> list[Line2D]:
    """Draw the user's lines and sites, and return their entries for the legend."""
    legend_entries = []
    for drawing, colour in zip(drawings, DRAWING_COLOURS, strict=False):
        axes.add_collection(
            LineCollection(drawing.lines, colors=colour, linewidths=1, path_effects=_cased(1), zorder=4)
        )
        label = drawing.name.replace("$", r"\$")  # or matplotlib would set it as mathematics
        legend_entries.append(Line2D([], [], color=colour, linewidth=1, label=f" {label}"))
    if sites:
        label = Message("Your sites").text(language)
        legend_entries += axes.plot(
            sites.lon, sites.lat, "^", ms=5, mfc="white", mec=INK, mew=0.7, zorder=5, label=label
        )
    return legend_entries


def number_sites(axes: Axes, sites: Sites) -> None:
    """From 1, as a table lists them."""
    for number, position in enumerate(zip(sites.lon, sites.lat, strict=True), start=1):
        axes.annotate(
            str(number),
            position,
            (-3, 3),
            textcoords="offset points",
            ha="right",
            size=8,
            weight="bold",
            color=INK,
            path_effects=_cased(1, 1),
            zorder=7,
        )


def in_view(line_sets: list[LineSet], bounds: Bounds) -> list[LineSet]:
    """So that the legend lists nothing that cannot be seen."""
    frame = shapely.box(*bounds)
    return [line_set for line_set in line_sets if shapely.MultiLineString(line_set.lines).intersects(frame)]


def draw_fault(axes: Axes, line_sets: list[LineSet], language: str) -> list[Line2D]:
    """Draw the fault and its aftershock zone, and return their entries for the legend."""
    legend_entries = []
    for line_set in line_sets:
        width_points = _POINTS_PER_PIXEL * line_set.width_pixels
        axes.add_collection(
            LineCollection(
                line_set.lines,
                colors=line_set.colour,
                linewidths=width_points,
                path_effects=_cased(width_points),
                zorder=4,
            )
        )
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
