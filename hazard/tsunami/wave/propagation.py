"""One run of the solver, and what is kept of it: records at some cells, and pictures of the sea round the fault."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

import numpy as np

from hazard.geodesy import Array, within
from hazard.site.depths import Depths
from hazard.source.scenario import Scenario
from hazard.source.slip import Slip
from hazard.tsunami.wave.basin import Basin, fault_bounds
from hazard.tsunami.wave.floor import uplift_m
from hazard.tsunami.wave.solver import levels_m

INTERVAL_S = 30.0
ARRIVAL_LEVEL_M = 0.1
_UPLIFT_MARGIN_KM = 400.0
_TAPER_KM = 150.0
_MOST_UPLIFT_POINTS = 60_000
_PICTURE_MARGIN_KM = 550.0
_MOST_PICTURE_CELLS = 45_000
_MOST_FRAMES = 61
_SHARE_FOR_UPLIFT = 0.2

Progress = Callable[[float], object]


@dataclass(frozen=True, eq=False)
class Pictures:
    """On a coarser lattice: the level at even times from the start to `last_s`, and when it was first up.

    The levels are NaN on land, and the arrival wherever there was none.
    """

    depths: Depths
    frames_m: Array
    last_s: float
    arrival_s: Array


@dataclass(frozen=True, eq=False)
class Records:
    """`level_m` has the shape (time, cell), for the `cells` in rising order."""

    time_s: Array
    cells: Array
    level_m: Array
    pictures: Pictures

    def of(self, cells: Array) -> Array:
        assert np.isin(cells, self.cells).all(), "a cell was not recorded"
        return self.level_m[:, np.searchsorted(self.cells, cells)]


def _window(depths: Depths, scenario: Scenario, margin_km: float, most_cells: int) -> tuple[slice, slice]:
    """The rows and columns round the fault, taking only every so many if they are too many."""
    west, south, east, north = fault_bounds(scenario, margin_km)
    rows = np.flatnonzero((depths.lat >= south) & (depths.lat <= north))
    columns = np.flatnonzero(within((west, -90, east, 90), depths.lon, np.zeros(len(depths.lon))))
    stride = int(np.ceil(np.sqrt(len(rows) * len(columns) / most_cells)))
    return slice(rows[0], rows[-1] + 1, stride), slice(columns[0], columns[-1] + 1, stride)


def start_level_m(depths: Depths, scenario: Scenario, slip: Slip, progress: Progress) -> Array:
    """The water is lifted at once, as far as the floor under it. Far off, the little that is left is faded out."""
    from scipy.interpolate import make_interp_spline  # slow to import

    rows, columns = _window(depths, scenario, _UPLIFT_MARGIN_KM, _MOST_UPLIFT_POINTS)
    lon, lat = np.meshgrid(depths.lon[columns], depths.lat[rows])
    computed_m = uplift_m(slip, scenario.magnitude, lon.ravel(), lat.ravel(), progress).reshape(lon.shape)
    at_each_row_m = make_interp_spline(lat[:, 0], computed_m, k=1)(depths.lat.clip(lat.min(), lat.max()))
    level_m = make_interp_spline(lon[0], at_each_row_m, k=1, axis=1)(depths.lon.clip(lon.min(), lon.max()))

    far = fault_bounds(scenario, _UPLIFT_MARGIN_KM)
    near = fault_bounds(scenario, _UPLIFT_MARGIN_KM - _TAPER_KM)
    by_column = np.interp(depths.lon, [far[0], near[0], near[2], far[2]], [0, 1, 1, 0])
    by_row = np.interp(depths.lat, [far[1], near[1], near[3], far[3]], [0, 1, 1, 0])
    return level_m * np.outer(by_row, by_column)


def propagate(
    basin: Basin, scenario: Scenario, slip: Slip, duration_s: float, cells: Array, progress: Progress
) -> Records:
    depths = basin.depths
    start_m = start_level_m(depths, scenario, slip, lambda share: progress(_SHARE_FOR_UPLIFT * share))
    time_s = INTERVAL_S * np.arange(np.ceil(duration_s / INTERVAL_S - 1e-6) + 1)
    cells = np.unique(cells)
    row_and_column = np.divmod(cells, depths.depth_m.shape[1])
    recorded_m = np.empty((len(time_s), len(cells)), np.float32)

    shown = _window(depths, scenario, _PICTURE_MARGIN_KM, _MOST_PICTURE_CELLS)
    is_wet = depths.depth_m[shown] > 0
    arrival_s = np.full(is_wet.shape, np.nan)
    frames_m = []
    intervals_per_frame = int(np.ceil((len(time_s) - 1) / (_MOST_FRAMES - 1)))
    for index, level_m in enumerate(islice(levels_m(depths, start_m, INTERVAL_S), len(time_s))):
        recorded_m[index] = level_m[row_and_column]
        is_up = level_m[shown] >= ARRIVAL_LEVEL_M
        arrival_s[is_up & np.isnan(arrival_s)] = time_s[index]
        if index % intervals_per_frame == 0:
            frames_m.append(np.where(is_wet, level_m[shown], np.nan).astype(np.float16))
            progress(_SHARE_FOR_UPLIFT + (1 - _SHARE_FOR_UPLIFT) * index / (len(time_s) - 1))

    rows, columns = shown
    steps = (columns.step * depths.lon_step, rows.step * depths.lat_step)
    lattice = Depths(depths.lon[columns.start], depths.lat[rows.start], *steps, depths.depth_m[shown])
    last_s = (len(frames_m) - 1) * intervals_per_frame * INTERVAL_S
    return Records(time_s, cells, recorded_m, Pictures(lattice, np.array(frames_m), last_s, arrival_s))
