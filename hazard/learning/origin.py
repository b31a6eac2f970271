"""Finding the mainshock in a catalogue, and telling when the catalogue is of another earthquake."""

from datetime import datetime

import numpy as np
import pandas as pd
import shapely

from hazard.geodesy import Array, distance_km, wrap_lon
from hazard.learning.times import parse_time
from hazard.messages import InputError, Message
from hazard.source.flat_fault import FlatFault
from hazard.source.scenario import Scenario
from hazard.source.whole_fault import fault_length_km
from hazard.source.zone import shared_zone

# How far below the scenario's magnitude a catalogue's event may be the mainshock, and surely is.
MAINSHOCK_SLACK = 0.6
_SURE_MAINSHOCK_SLACK = 0.3
_BESIDE_FAULT_KM = 30.0  # a steep fault's zone is so narrow from above that its own epicentre may miss it
_SAME_MOMENT = pd.Timedelta(minutes=2)
_FIRST_DAY = pd.Timedelta(days=1)
_LEAST_FAR_KM = 100.0
_LEAST_MAINSHOCK = 6.0
_CLUSTER_KM = 150.0
_LEAST_IN_A_CLUSTER = 10
_MOST_SHARE_NEAR_FAULT = 0.05


def in_zone(events: pd.DataFrame, scenario: Scenario) -> Array:
    outline = shared_zone(scenario).outline
    return shapely.contains_xy(outline, wrap_lon(events.lon, outline.centroid.x), events.lat)


def _away_km(events: pd.DataFrame, scenario: Scenario) -> Array:
    """From the fault. One of unknown depth is taken at the surface."""
    depth_km = events.depth_km.fillna(0).to_numpy()
    return FlatFault(scenario.planes).distance_km(events.lon.to_numpy(), events.lat.to_numpy(), depth_km)


def _largest(events: pd.DataFrame) -> pd.Series:
    return events.iloc[events.magnitude.argmax()]


def _could_be_mainshock(catalog: pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    """Those large enough in the zone, or else beside the fault."""
    large = catalog[catalog.magnitude >= scenario.magnitude - MAINSHOCK_SLACK]
    is_in_zone = in_zone(large, scenario)
    if is_in_zone.any() or large.empty:
        return large[is_in_zone]
    return large[_away_km(large, scenario) <= _BESIDE_FAULT_KM]


def _found(catalog: pd.DataFrame, scenario: Scenario) -> tuple[pd.Timestamp, list[Message]]:
    candidates = _could_be_mainshock(catalog, scenario)
    if candidates.empty:
        raise InputError(
            "The catalogue does not hold the M{magnitude:g} mainshock. If it is of this earthquake's aftershocks, "
            "give the mainshock's origin time.",
            magnitude=scenario.magnitude,
        )
    taken = _largest(candidates)
    is_as_likely = candidates.magnitude >= min(taken.magnitude, scenario.magnitude) - _SURE_MAINSHOCK_SLACK
    rivals = candidates[is_as_likely & ((candidates.time - taken.time).abs() > _FIRST_DAY)]
    if rivals.empty:
        return taken.time, []
    note = Message(
        "The mainshock is taken as the earthquake of {taken:%Y-%m-%d}, but that of {other:%Y-%m-%d} would fit too. "
        "For another, give its origin time.",
        taken=taken.time,
        other=_largest(rivals).time,
    )
    return taken.time, [note]


def _refuse_if_elsewhere(catalog: pd.DataFrame, scenario: Scenario, origin: pd.Timestamp) -> None:
    """For a catalogue that lacks the mainshock: if nearly all of its first day is far away, and is a sequence."""
    since = catalog.time - origin
    first_day = catalog[(since > -_SAME_MOMENT) & (since <= _FIRST_DAY)]
    if first_day.empty:
        return
    away_km = _away_km(first_day, scenario)
    is_far = (away_km > max(_LEAST_FAR_KM, fault_length_km(scenario.planes) / 3)) & ~in_zone(first_day, scenario)
    if 1 - is_far.mean() > _MOST_SHARE_NEAR_FAULT:
        return
    far = first_day[is_far]
    largest = _largest(far)
    is_its_mainshock = abs(largest.time - origin) < _SAME_MOMENT and largest.magnitude >= _LEAST_MAINSHOCK
    is_beside_it = distance_km(largest.lon, largest.lat, far.lon.to_numpy(), far.lat.to_numpy()) < _CLUSTER_KM
    if is_its_mainshock or is_beside_it.sum() >= max(_LEAST_IN_A_CLUSTER, len(far) / 2):
        raise InputError(
            "The catalogue is of another earthquake: what follows {origin:%Y-%m-%d %H:%M} UTC in it lies {km:.0f} km "
            "from this fault. Choose the mainshock that it belongs to.",
            origin=origin,
            km=np.round(np.median(away_km), -1),
        )


def _checked(catalog: pd.DataFrame, scenario: Scenario, origin: pd.Timestamp) -> list[Message]:
    """What must be said of an origin time that was given."""
    candidates = _could_be_mainshock(catalog, scenario)
    if ((candidates.time - origin).abs() < _SAME_MOMENT).any():
        return []
    _refuse_if_elsewhere(catalog, scenario, origin)

    sure = candidates[candidates.magnitude >= scenario.magnitude - _SURE_MAINSHOCK_SLACK]
    hours_off = abs(_largest(sure).time - origin) / pd.Timedelta(hours=1) if len(sure) else np.inf
    if 0.05 < hours_off < 24:
        note = Message(
            "The catalogue's largest event is {hours:.1f} hours from the origin time given. Check the time zones.",
            hours=hours_off,
        )
        return [note]
    is_at_origin = (catalog.time - origin).abs() < _SAME_MOMENT
    at_origin = catalog[is_at_origin & (catalog.magnitude >= _LEAST_MAINSHOCK)]
    if at_origin.empty or _largest(at_origin).magnitude >= scenario.magnitude - MAINSHOCK_SLACK:
        return []
    note = Message(
        "At the origin time the catalogue has an M{found:g}, not an M{magnitude:g}. It may be of another earthquake.",
        found=_largest(at_origin).magnitude,
        magnitude=scenario.magnitude,
    )
    return [note]


def mainshock_in(
    catalog: pd.DataFrame, scenario: Scenario, origin_time: str | datetime | None
) -> tuple[pd.Timestamp, list[Message]]:
    """Its time, which is the same for every method, and what must be said of that."""
    origin_time = origin_time or scenario.origin_time
    if origin_time is None:
        return _found(catalog, scenario)
    origin = parse_time(str(origin_time))
    return origin, _checked(catalog, scenario, origin)
