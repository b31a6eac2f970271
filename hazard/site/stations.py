"""The strong-motion stations in Japan whose AVS30 comes from a measured velocity profile."""

import pandas as pd

from hazard._resources import DATA_DIR
from hazard.cache import kept
from hazard.messages import Message
from hazard.site.sites import Sites

STATIONS_NOTE = Message(
    "The stations' AVS30 is from measured profiles (PEER NGA-West2), most of them carried down to 30 m from less. "
    "It says nothing of the ground between them."
)


@kept
def measured_stations() -> Sites:
    table = pd.read_csv(DATA_DIR / "stations.csv")
    return Sites(table.lon, table.lat, table.avs30, table.name)
