"""Where the aftershocks seen so far say that the next will be."""

import numpy as np
import pandas as pd

from hazard.calibrated.parameters import Parameters
from hazard.calibrated.region import Layers, Region
from hazard.geodesy import Array
from hazard.occurrence.usgs import WORLD_COMPLETENESS
from hazard.source.scaling import length_for_magnitude_km

_ENOUGH_FOR_PLACE = 300


def telling_of_place(events: pd.DataFrame) -> pd.DataFrame:
    """All of M4.6 or more, and the largest of the rest if those are few.

    Networks on land hear far smaller earthquakes under them than out at sea, so small ones would pull the map ashore.
    """
    large_count = int((events.magnitude >= WORLD_COMPLETENESS).sum())
    return events.nlargest(max(large_count, _ENOUGH_FOR_PLACE), "magnitude")


def chance_of_aftershock(aftershock_rate: Array, background_rate: Array) -> Array:
    """That an event would not have come anyway, given the two rates at its time and place."""
    return aftershock_rate / (aftershock_rate + background_rate + 1e-30)


def share_of_seen(count: Array | float, fitted: Parameters) -> Array | float:
    """How much of the mainshock's own sequence moves to where so many aftershocks have been."""
    return fitted.seen_share * count / (count + fitted.seen_events)


def round_each(region: Region, events: pd.DataFrame, weight: Array, width_km: float) -> Layers:
    """The events' own aftershocks, spread over half the length of each rupture, or else over the least width."""
    half_length_km = length_for_magnitude_km(events.magnitude.to_numpy()) / 2
    doublings = np.round(np.log2(np.hypot(width_km, half_length_km) / width_km))
    maps = []
    for count in np.unique(doublings):
        chosen = doublings == count
        maps.append(region.smoothed(events[chosen], weight[chosen], width_km * 2**count))
    return sum(maps[1:], start=maps[0])
