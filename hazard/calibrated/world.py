"""The world's earthquakes, as the USGS lists them: M4.6 or more, down to 100 km, since 1973."""

from datetime import datetime

import pandas as pd

from hazard._resources import DATA_DIR
from hazard.cache import kept
from hazard.geodesy import KM_PER_DEGREE, distance_km

WORLD_PATH = DATA_DIR / "catalogs" / "world.parquet"
FIRST_DAY = pd.Timestamp("1973-01-01", tz="UTC")
DEEPEST_KM = 100.0
DAY = pd.Timedelta(days=1)
STEPS_PER_UNIT = {"lon": 1000, "lat": 1000, "depth_km": 10, "magnitude": 100}
"""The file holds whole numbers, which pack far smaller. Its times are seconds since `FIRST_DAY`."""


@kept
def world_catalog() -> pd.DataFrame:
    """``time``, ``lon``, ``lat``, ``depth_km`` and ``magnitude``, oldest first. Shared."""
    packed = pd.read_parquet(WORLD_PATH)
    columns = {"time": FIRST_DAY + pd.to_timedelta(packed.seconds, unit="s")}
    for name, steps in STEPS_PER_UNIT.items():
        columns[name] = packed[name] / steps
    return pd.DataFrame(columns)


def events_round(centre: tuple[float, float], radius_km: float, start: datetime, end: datetime) -> pd.DataFrame:
    """Those from `start` up to, but not at, `end`."""
    world = world_catalog()
    is_in_time = (world.time >= start) & (world.time < end)
    is_in_band = (world.lat - centre[1]).abs() * KM_PER_DEGREE <= radius_km  # quick, and rules out most
    events = world[is_in_time & is_in_band]
    return events[distance_km(*centre, events.lon.to_numpy(), events.lat.to_numpy()) <= radius_km]
