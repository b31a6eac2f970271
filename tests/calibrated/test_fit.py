"""The script that fits the model finds known parameters, and never saw what the model is scored on."""

import importlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from hazard.calibrated.parameters import PARAMETERS_PATH, fitted_parameters
from hazard.catalog import backtest
from hazard.catalog.intervals import with_intervals
from hazard.geodesy import distance_km
from tests.calibrated.made import omori_share
from tests.test_docs import TEXT


def test_made_up_sequences_give_back_their_parameters(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "scripts")
    monkeypatch.setattr("_designs.FOLDS", 2)
    script = importlib.import_module("_fit_number")
    random = np.random.default_rng(0)
    rows = []
    for case in range(600):
        magnitude, setting = random.uniform(6.5, 7.7), case % 3
        rate = 10 ** (0.3 + 1.1 * (magnitude - 7) - 0.4 * (setting == 1)) * random.lognormal(-0.125, 0.5)
        for start, end in [(0, 0.1), (0.1, 1), (1, 10), (10, 90)]:
            mean = rate * np.diff(omori_share([start, end], p=1.15, c=0.03))[0]
            rows.append((case, magnitude, setting, start, end, 0.0, random.poisson(mean)))
    table = pd.DataFrame(rows, columns=["case", "magnitude", "setting", "start", "end", "background", "observed"])
    start = replace(fitted_parameters(), crustal_p_shift=0, intraslab_p_shift=0)
    found = script.fit_before_data(table, 600, start, [])
    assert (found.log_rate, found.slope, found.p) == pytest.approx((0.3, 1.1, 1.15), abs=0.07)
    assert (found.crustal_log_shift, found.intraslab_log_shift) == pytest.approx((-0.4, 0), abs=0.07)


def test_no_sequence_that_was_fitted_touches_one_that_is_scored():
    fitted = pd.read_csv(PARAMETERS_PATH.with_name("mainshocks.csv"), parse_dates=["time"])
    assert len(fitted) > 700
    assert fitted.magnitude.between(6.5, 7.75).all()
    scored = [(row.time, row.lon, row.lat) for row in backtest.mainshocks().itertuples()]
    for time, lon, lat in [*scored, ("1993-07-12T13:17:11Z", 139.18, 42.78), ("2024-01-01T07:10:09Z", 137.27, 37.5)]:
        near = fitted[distance_km(lon, lat, fitted.lon, fitted.lat) < 200]
        start_days = (near.time - pd.Timestamp(time)) / pd.Timedelta(days=1)
        assert ((start_days + near.end_days < 0.002) | (start_days > 90)).all(), time


def test_intervals_resample_whole_sequences():
    """Ten sequences alike but for one, whose count is all in one of its windows."""
    scores = pd.DataFrame({"id": np.repeat(range(10), 5), "start_days": [0, 1, 3, 10, 30] * 10})
    scores = scores.assign(min_magnitude=5.5, observed=1, expected=1.0, covered=1, log_score=-1.0, placed=1)
    scores = scores.assign(place_gain=np.where(scores.id == 0, 10.0, 0.0))
    both = pd.concat([scores.assign(model="usgs"), scores.assign(model="ours", log_score=-0.75, expected=2.0)])
    found = with_intervals(both).query("model == 'ours' and windows == 'all'").set_index("score")
    assert list(found.loc["place_gain", ["value", "low", "high"]]) == [1, 0, 3]  # a binomial's 2.5% and 97.5%
    assert (found.value["log_score_over_usgs"], found.value["expected_over_observed"]) == (0.25, 2)


def test_the_docs_give_the_published_scores():
    table = with_intervals(pd.read_csv(backtest.SCORES_PATH)).query("min_magnitude == 5.5")
    shown = table[table.model.str.startswith("calibrated") & table.score.isin(["place_gain", "expected_over_observed"])]
    assert [row for row in shown.itertuples() if f"{row.value:.2f} ({row.low:.2f}–{row.high:.2f})" not in TEXT] == []
