"""Where the calibrated model expects aftershocks, as areas to draw."""

from typing import NamedTuple

import numpy as np
import shapely

from hazard.calibrated.model import Calibrated, outlook_of
from hazard.geodesy import Array, from_local_km
from hazard.messages import Message
from hazard.occurrence.window import Window
from hazard.report.scales import PLACES

_UNIT_KM2 = 1000.0
_CORE_SHARE = 0.8
CORE = Message("80% of aftershocks")


class Band(NamedTuple):
    """Where the values are of one class. The polygons are in degrees."""

    polygons: list[shapely.Polygon]
    colour: str


def _between(model: Calibrated, values: Array, low: float, high: float) -> list[shapely.Polygon]:
    import contourpy  # it comes with matplotlib

    region = outlook_of(model).region
    generator = contourpy.contour_generator(region.east_km, region.north_km, values, fill_type="OuterOffset")
    polygons = []
    for points_km, offsets in zip(*generator.filled(low, high), strict=True):
        degrees = np.column_stack(from_local_km(*region.centre, *np.transpose(points_km)))
        shell, *holes = np.split(degrees, offsets[1:-1])
        polygons.append(shapely.Polygon(shell, holes))
    return polygons


def density_bands(model: Calibrated, window: Window) -> list[Band]:
    """The classes of `PLACES` but the lowest. Its values are the M5+ expected in 1,000 km²."""
    outlook = outlook_of(model)
    density = outlook.number_map(window, 5.0) * _UNIT_KM2 / outlook.region.step_km**2
    log_density = np.log(np.maximum(density, 1e-30))
    edges = np.log([*PLACES.breaks, 1e30])
    bands = []
    for low, high, colour in zip(edges[:-1], edges[1:], PLACES.colours[1:], strict=True):
        bands.append(Band(_between(model, log_density, low, high), colour))
    return bands


def core_rings(model: Calibrated) -> list[Array]:
    """Round the least area that holds `_CORE_SHARE` of the mainshock's own sequence."""
    shares = outlook_of(model).parts[0].total
    densest_first = np.sort(shares, axis=None)[::-1]
    held = np.cumsum(densest_first) / shares.sum()
    level = densest_first[np.searchsorted(held, _CORE_SHARE)]
    rings = shapely.get_rings(_between(model, shares, level, np.inf))
    return [shapely.get_coordinates(ring) for ring in rings]
