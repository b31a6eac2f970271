"""Made-up sequences, drawn from the textbook laws with none of the library's arithmetic."""

from dataclasses import replace

import numpy as np
import pandas as pd

import hazard
from hazard.catalog import Sequence, update_model

TOHOKU = replace(hazard.builtin_scenarios()["tohoku-2011"], origin_time="2011-03-11T05:46:18Z")
TOKACHI = replace(hazard.builtin_scenarios()["tokachi-2003"], origin_time="2003-09-25T19:50:06Z")


def omori_share(days, p=1.0, c=0.01):
    if p == 1:
        return np.log1p(np.divide(days, c))
    return ((np.add(days, c)) ** (1 - p) - c ** (1 - p)) / (1 - p)


def omori_events(random, rate, until_days, least=4.6, b=1.1, lon=144.0, lat=42.0, spread=0.3, depth_km=25.0):
    """`rate` is that of M5.5+ one day after the mainshock."""
    count = random.poisson(rate * omori_share(until_days) * 10 ** (b * (5.5 - least)))
    columns = {
        "days": 0.01 * np.expm1(random.uniform(0, omori_share(until_days), count)),
        "magnitude": np.round(least - 0.05 + random.exponential(1 / (b * np.log(10)), count), 1).clip(max=7.4),
        "lon": random.normal(lon, spread, count),
        "lat": random.normal(lat, spread, count),
        "depth_km": depth_km,
    }
    return pd.DataFrame(columns)


def learned(scenario, events, until_days):
    return update_model(Sequence(scenario.magnitude, events, until_days), hazard.Calibrated(scenario))


def number_of(model, window, least=5.5):
    magnitude = model.scenario.magnitude
    return model.counts(magnitude, window)[hazard.magnitude_bins(magnitude) >= least].sum()
