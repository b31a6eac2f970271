"""The sequences that the calibrated model is fitted to. None touches an earthquake that it is scored on."""

from dataclasses import dataclass
from typing import Any

import _usgs
import numpy as np
import pandas as pd
import shapely

from hazard import Scenario
from hazard.calibrated import world
from hazard.calibrated.depths import SETTING_KEYS
from hazard.calibrated.parameters import FITTED_DAYS, FITTED_MAGNITUDES
from hazard.calibrated.place import Earlier, earlier_earthquakes
from hazard.calibrated.region import Region, near_radius_km, reach_km
from hazard.calibrated.world import DAY
from hazard.geodesy import distance_km, padded
from hazard.site.basemap import sea
from hazard.source.centroid import plane_round_centroid
from hazard.source.scaling import length_for_magnitude_km
from hazard.source.tectonics import infer_setting

_GREAT_MAGNITUDE = 7.75
# Below M7.8, but kept for scoring: Hokkaido Nansei-oki for its shaking, and Noto for JMA's catalogue of it.
_KEPT_BACK = ("1993-07-12", "2024-01-01")
_AFTER_GREAT_DAYS = 365.0
_NEAR_LAND_KM = 75.0


@dataclass(frozen=True, eq=False)
class Case:
    """A mainshock, and the earthquakes within twice its `near_radius_km` until `end_days`."""

    scenario: Scenario
    setting: int
    radius_km: float
    region: Region
    earlier: Earlier
    events: pd.DataFrame
    end_days: float


def _scenario(event: Any, tensor: _usgs.Tensor) -> Scenario:
    setting = infer_setting(tensor.lon, tensor.lat, tensor.depth_km, event.magnitude)
    if setting == "interplate" and not tensor.is_thrust:
        # With no magnitude to loosen it, the depth alone then tells the crust from the slab.
        setting = "intraslab" if tensor.depth_km > 25 else "crustal"
    centroid = (tensor.lon, tensor.lat, tensor.depth_km)
    plane = plane_round_centroid(centroid, tensor.strike, max(tensor.dip, 1), event.magnitude, setting)
    return Scenario(event.magnitude, (plane,), setting=setting, origin_time=event.time.to_pydatetime())


def _is_near_land(lon: float, lat: float) -> bool:
    """The oceans' ridges and transforms have few aftershocks, and no towns."""
    bounds = padded((lon, lat, lon, lat), _NEAR_LAND_KM)
    box = shapely.box(*bounds)
    sea_area = shapely.area(shapely.intersection(shapely.make_valid(sea(bounds)), box)).sum()
    return sea_area < 0.99 * box.area


def _days_to_those_near(event: Any, radius_km: float, others: pd.DataFrame) -> np.ndarray:
    """Near is within the event's own radius, or two rupture lengths of the other."""
    apart_km = distance_km(event.lon, event.lat, others.lon, others.lat)
    is_near = apart_km <= np.maximum(radius_km, 2 * length_for_magnitude_km(others.magnitude))
    return ((others.time[is_near] - event.time) / DAY).to_numpy()


def _case(event: Any, scenario: Scenario, large: pd.DataFrame, scored: pd.DataFrame) -> Case | None:
    radius_km = 2 * near_radius_km(scenario)
    to_larger_days = _days_to_those_near(event, radius_km, large[large.magnitude >= event.magnitude])
    to_scored_days = _days_to_those_near(event, radius_km, scored)
    is_aftershock = ((to_larger_days < 0) & (to_larger_days > -FITTED_DAYS)).any()
    if is_aftershock or ((to_scored_days <= 0) & (to_scored_days > -_AFTER_GREAT_DAYS)).any():
        return None
    end_days = float(to_scored_days[to_scored_days > 0].min(initial=FITTED_DAYS))

    region = Region(scenario.planes, reach_km(scenario))
    after = event.time + pd.Timedelta(seconds=1)
    events = world.events_round(region.centre, radius_km, after, event.time + end_days * DAY)
    events = region.located(events.assign(days=(events.time - event.time) / DAY))
    earlier = earlier_earthquakes(region, event.time)
    return Case(scenario, SETTING_KEYS.index(scenario.setting), radius_km, region, earlier, events, end_days)


def cases() -> list[Case]:
    """Every mainshock of M6.5 to 7.7 since 1990 that has a moment tensor. A sequence stops before any M7.8+."""
    gcmt = _usgs.catalog("gcmt")
    gcmt = gcmt[gcmt.magnitude > FITTED_MAGNITUDES[0] - 0.6]
    everything = world.world_catalog()
    large = everything[everything.magnitude >= FITTED_MAGNITUDES[0]]
    is_kept_back = large.time.dt.strftime("%F").isin(_KEPT_BACK) & (large.magnitude > 7.3)
    is_scored = (large.magnitude >= _GREAT_MAGNITUDE) | is_kept_back
    is_in_time = (large.time >= "1990") & (large.time < everything.time.max() - FITTED_DAYS * DAY)
    found = []
    for event in large[is_in_time & ~is_scored].itertuples():
        tensor = _usgs.tensor_of(event, gcmt)
        if tensor is None:
            continue
        scenario = _scenario(event, tensor)
        if scenario.setting != "crustal" or _is_near_land(tensor.lon, tensor.lat):
            found.append(_case(event, scenario, large, large[is_scored]))
    return [case for case in found if case is not None]
