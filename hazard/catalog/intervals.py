"""The back-test's main scores, with 95% intervals from resampling whole sequences."""

import numpy as np
import pandas as pd

from hazard.catalog.backtest import place_by_sequence
from hazard.geodesy import Array

_RESAMPLES = 2000
_FIRST_DAYS = {"all": 0, "after day 1": 1}


def _by_sequence(scores: pd.DataFrame, usgs: pd.DataFrame) -> dict[str, tuple[pd.Series, pd.Series]]:
    """Each score is a ratio of two sums over the sequences."""
    sums = scores.groupby("id")[["observed", "expected", "covered", "log_score"]].sum()
    forecasts = scores.groupby("id").size()
    gain = place_by_sequence(scores, [])
    return {
        "expected_over_observed": (sums.expected, sums.observed),
        "coverage": (sums.covered, forecasts),
        "log_score": (sums.log_score, forecasts),
        "log_score_over_usgs": (sums.log_score - usgs.groupby("id").log_score.sum(), forecasts),
        "place_gain": (gain.fillna(0), gain.notna()),
    }


def _ratio_and_interval(above: Array, below: Array) -> tuple[float, float, float]:
    drawn = np.random.default_rng(0).integers(len(above), size=(_RESAMPLES, len(above)))
    low, high = np.percentile(above[drawn].sum(axis=1) / below[drawn].sum(axis=1), [2.5, 97.5])
    return above.sum() / below.sum(), low, high


def with_intervals(scores: pd.DataFrame) -> pd.DataFrame:
    """From `backtest.run`'s table, a row for each magnitude, span of windows, model and score."""
    rows = []
    for min_magnitude, of_magnitude in scores.groupby("min_magnitude"):
        for windows, first_days in _FIRST_DAYS.items():
            chosen = of_magnitude[of_magnitude.start_days >= first_days]
            for model, of_model in chosen.groupby("model", sort=False):
                for name, (above, below) in _by_sequence(of_model, chosen[chosen.model == "usgs"]).items():
                    value, low, high = _ratio_and_interval(above.to_numpy(float), below.to_numpy(float))
                    rows.append((min_magnitude, windows, model, name, value, low, high))
    return pd.DataFrame(rows, columns=["min_magnitude", "windows", "model", "score", "value", "low", "high"])
