"""The sea that a fault's wave is followed over: depths cut to size, and checked against the fault."""

from dataclasses import dataclass, replace

import numpy as np

from hazard.geodesy import Array, Bounds, cartesian_km, padded, within
from hazard.messages import InputError, Message
from hazard.site.depths import Depths
from hazard.source.flat_fault import FlatFault
from hazard.source.scenario import Scenario
from hazard.tsunami.wave.solver import longest_step_s

LEAST_DEPTH_M = 10.0
_REACH_KM = 3000.0
_MOST_LATITUDE = 75.0
_HALVED_FROM_KM = 7.0
_MOST_CELLS = 2_000_000
_MOST_CELL_STEPS = 1e10
_LEAST_CELLS_A_SIDE = 8
_POINTS_A_SIDE = 7
_SOME = 0.05


@dataclass(frozen=True, eq=False)
class Basin:
    """Land has the depth 0 here. Cells that are not `is_reached` are land, or water with no way to the fault."""

    depths: Depths
    is_reached: Array
    notes: tuple[Message, ...]
    cautions: tuple[Message, ...]

    def xyz_km(self, cells: Array) -> Array:
        """Of cells that are counted row by row."""
        row, column = np.divmod(cells, self.depths.depth_m.shape[1])
        return cartesian_km(self.depths.lon[column], self.depths.lat[row])


def fault_bounds(scenario: Scenario, margin_km: float) -> Bounds:
    return padded(FlatFault(scenario.planes).outline().bounds, margin_km)


def _points_over_fault(scenario: Scenario) -> tuple[Array, Array, Array]:
    """Longitudes, latitudes, and their shares of the fault's area."""
    shares_of_side = (np.arange(_POINTS_A_SIDE) + 0.5) / _POINTS_A_SIDE
    along, down = (shares.ravel() for shares in np.meshgrid(shares_of_side, shares_of_side))
    points = [plane.point(along * plane.length_km, down * plane.width_km) for plane in scenario.planes]
    lon, lat, _ = np.concatenate(points, axis=1)
    area_km2 = np.repeat([plane.area_km2 for plane in scenario.planes], len(along))
    return lon, lat, area_km2 / area_km2.sum()


def _affordable(depths: Depths, duration_s: float) -> tuple[Depths, list[Message]]:
    """Coarse depths are interpolated, so that a wave spans more cells. Those that would take minutes are coarsened."""
    if depths.spacing_km >= _HALVED_FROM_KM and 4 * depths.depth_m.size <= _MOST_CELLS:
        return depths.halved(), []
    cell_count = depths.depth_m.size
    cell_steps = cell_count * duration_s / longest_step_s(depths)
    times = int(np.ceil(max(np.sqrt(cell_count / _MOST_CELLS), np.cbrt(cell_steps / _MOST_CELL_STEPS))))
    if times == 1:
        return depths, []
    _require_cells(depths, times)
    coarser = depths.coarsened(times)
    note = Message(
        "The depths were coarsened to {km:.2g} km, to keep the time down. Crop them to keep them fine.",
        km=coarser.spacing_km,
    )
    return coarser, [note]


def _require_cells(depths: Depths, times: int = 1) -> None:
    if min(depths.depth_m.shape) < _LEAST_CELLS_A_SIDE * times:
        raise InputError("The depths have too few cells round the fault. Load finer or wider ones.")


def basin_for(scenario: Scenario, depths: Depths, duration_s: float) -> Basin:
    from scipy.ndimage import label  # slow to import

    lon, lat, share = _points_over_fault(scenario)
    is_inside = within(depths.bounds, lon, lat) & (np.abs(lat) < _MOST_LATITUDE)
    share_outside = share[~is_inside].sum()
    if share_outside > 0.5:
        raise InputError(
            "The fault lies outside the sea depths. {depths} Load depths that cover it.", depths=depths.summary
        )
    cautions = []
    if share_outside > _SOME:
        cautions.append(
            Message("{share:.0%} of the fault lies outside the depths, so its wave is too low.", share=share_outside)
        )

    west, south, east, north = fault_bounds(scenario, _REACH_KM)
    near = depths.cropped((west, max(south, -_MOST_LATITUDE), east, min(north, _MOST_LATITUDE)))
    _require_cells(near)
    sized, notes = _affordable(near, duration_s)
    is_wet = sized.depth_m > 0
    body_of_water, _ = label(is_wet)
    over_fault = body_of_water[sized.cell(lon[is_inside], lat[is_inside])]
    if share[is_inside][over_fault > 0].sum() < _SOME:
        raise InputError("This fault lies under land, so it makes no tsunami that can be simulated here.")
    depth_m = np.where(is_wet, np.maximum(sized.depth_m, LEAST_DEPTH_M), 0).astype(np.float32)
    is_reached = np.isin(body_of_water, over_fault[over_fault > 0])
    return Basin(replace(sized, depth_m=depth_m), is_reached, tuple(notes), tuple(cautions))
