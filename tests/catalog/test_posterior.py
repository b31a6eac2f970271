"""The update and the forecast, against brute force and textbook distributions."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hazard import Occurrence, UsgsGeneric
from hazard.catalog import Sequence, backtest, forecast_table, update_model
from hazard.catalog.forecast import Number
from hazard.learning.sampling import sample_posterior


def sequence_of(days, magnitudes, end_days=10):
    return Sequence(8.0, pd.DataFrame({"days": days, "magnitude": magnitudes}), end_days)


def test_the_sampler_finds_a_narrow_correlated_normal_far_from_where_it_starts():
    target = stats.multivariate_normal([3, -2], [[0.01, 0.012], [0.012, 0.04]])
    wide = np.full(2, 100)
    members = sample_posterior(lambda points: target.logpdf(points) - 5000, np.zeros(2), np.ones(2), -wide, wide)
    assert members.mean(axis=0) == pytest.approx(target.mean, abs=0.01)
    assert np.cov(members.T) == pytest.approx(target.cov, rel=0.1)


def test_the_posterior_is_that_of_weighing_draws_from_the_prior():
    """In continuous time, from Choi's equations 2.4, 2.8 and 2.9 and the completeness of Page et al. (2016)."""
    days = np.geomspace(0.2, 9, 40)
    magnitudes = np.array([5.0, 5.0, 5.1, 5.2, 5.3, 5.4, 5.7, 6.3] * 5)
    draws = np.random.default_rng(1).normal([0, 0, 1.05, 1.0], [0.36, 0.12, 0.17, 0.5], (60_000, 4))
    draws = draws[(draws[:, 3] > 0) & (draws[:, 3] < 8 - 6.3)]
    log_n_shift, b_shift, p, d1 = draws.T[..., None]

    def omori(start_days, end_days):
        return ((end_days + 0.1) ** (1 - p) - (start_days + 0.1) ** (1 - p)) / (1 - p)

    bins = np.arange(40, 81) / 10
    shares = 10 ** (-(0.83 + b_shift) * bins) * np.clip((8 - d1 - bins) * 10 + 1, 0, 1)
    shares /= shares.sum(axis=1, keepdims=True)
    k = 10 ** (0.88 * 8 - 4.51 + log_n_shift) / omori(0, 90)
    rates = k * (days + 0.1) ** -p * shares[:, np.searchsorted(bins, magnitudes)]
    complete_from_days = 10 ** (8 / 2 - 0.25 - bins)
    expected = (k * omori(complete_from_days, 10) * shares)[:, bins >= 5].sum(axis=1)
    weights = np.exp(np.log(rates).sum(axis=1) - expected)

    model = update_model(sequence_of(days, magnitudes), Occurrence("constant-b"), min_magnitude=5.0)
    mean = np.average(draws, axis=0, weights=weights)
    sigma = np.sqrt(np.diag(np.cov(draws.T, aweights=weights)))
    assert (model.members.mean(axis=0) - mean) / sigma == pytest.approx(np.zeros(4), abs=0.25)
    assert model.members.std(axis=0) == pytest.approx(sigma, rel=0.1)

    settings = model.settings()
    assert (settings["time_model"], settings["until_days"], settings["events"]) == ("constant-b", 10, 40)
    assert settings["p"] == pytest.approx(mean[2], abs=0.03)


@pytest.mark.parametrize(
    ("magnitudes", "min_magnitude", "used"),
    [
        ([4.5, 4.6, 5.0], None, 2),  # too few to tell, so the world's 4.6
        ([4.5] * 49, None, 0),
        ([4.5] * 50, None, 50),
        ([4.5123] * 40 + [4.5678] * 20, None, 20),  # unrounded: the bin of 4.5 is half empty
        ([4.94, 4.96, 4.97], 5.0, 2),
        ([3.9, 4.0, 4.1], 3.0, 2),
        ([5.0, 8.0, 8.3], 5.0, 3),  # one larger than the mainshock counts in the top bin
    ],
)
def test_which_magnitudes_an_update_uses(magnitudes, min_magnitude, used):
    sequence = sequence_of(np.linspace(2, 9, len(magnitudes)), magnitudes)
    assert update_model(sequence, Occurrence("constant-b"), min_magnitude=min_magnitude).events_used == used


def test_a_short_list_is_taken_to_be_cut_off_at_its_least_magnitude():
    sequence = sequence_of([2, 3, 4], [5.5, 6.0, 6.5])
    assert np.array_equal(update_model(sequence).members, update_model(sequence, min_magnitude=5.5).members)


def test_early_events_count_only_above_the_completeness_of_their_time():
    # After an M8, Page et al. give M5.75 at 0.01 days. Nothing counts in the first minute.
    sequence = sequence_of([0.9 / 1440, 1.1 / 1440, 0.01, 0.01], [7.0, 7.0, 5.7, 6.1])
    assert update_model(sequence, min_magnitude=4.6).events_used == 2


@pytest.mark.parametrize(("largest", "widest_d1"), [(7.54, 0.5), (8.2, 0.05)])
def test_d1_is_no_wider_than_has_been_seen(largest, widest_d1):
    d1 = update_model(sequence_of([1.0], [largest])).members[:, 3]
    assert d1.min() >= 0
    assert 0.95 * widest_d1 < d1.max() <= widest_d1


@pytest.mark.parametrize("mean", [0, 0.01, 0.7, 6, 40, 3000])
def test_a_count_with_one_mean_is_poisson(mean):
    number = Number(np.array([mean]))
    assert number.range_95() == tuple(stats.poisson.ppf([0.025, 0.975], mean))
    assert number.exactly(3) == pytest.approx(stats.poisson.pmf(3, mean))


def test_the_periods_of_a_forecast_and_what_was_observed_in_them():
    observed = sequence_of([0.5, 1.5, 5, 20], [7.0, 5.0, 6.0, 7.0], end_days=31)
    table = forecast_table(8, 1, UsgsGeneric(), observed=observed)
    assert list(table.end_days.unique()) == [2, 8, 31, 366]
    assert list(table.observed[:9]) == [1, 0, 0, 2, 1, 0, 3, 2, 1]
    assert table.observed[9:].isna().all()


def test_the_back_test_has_the_windows_of_the_published_scores():
    published = pd.read_csv(backtest.SCORES_PATH)
    windows = {(window.start_days, window.end_days) for window in backtest.WINDOWS}
    assert windows == set(zip(published.start_days, published.end_days, strict=True))
