"""Small sequences whose answers follow from a published formula or from counting."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from hazard import InputError
from hazard.catalog import Sequence, fit_sequence
from hazard.learning.estimators import (
    b_value,
    completeness_magnitude,
    early_completeness,
    magnitude_step,
    omori_parameters,
)


def omori_days(count, c=0.05, p=1.2, end_days=90):
    """Times at even shares of Omori's law, and so with no scatter."""
    shares = (np.arange(count) + 0.5) / count
    q = 1 - p
    return (c**q + shares * ((end_days + c) ** q - c**q)) ** (1 / q) - c


def sequence_of(magnitudes, days=None):
    days = omori_days(len(magnitudes)) if days is None else days
    return Sequence(8.0, pd.DataFrame({"days": days, "magnitude": magnitudes}), 90)


@pytest.mark.parametrize(
    ("magnitudes", "step"),
    [([4.1, 5.0], 0.1), ([4.13, 5.07], 0.01), ([4.131, 5.0772], 0), ([4.1] * 9 + [4.13], 0.1)],
)
def test_the_rounding_of_magnitudes(magnitudes, step):
    assert magnitude_step(magnitudes) == step


@pytest.mark.parametrize(
    ("counts_from_4", "expected"),
    [
        ([100, 80, 60], 4.0),
        ([81, 100, 60], 4.0),  # within 2σ = 20 of the fullest bin, so cut off
        ([79, 100, 60], 4.3),
        ([90, 90, 90, 100], 4.0),
        ([90, 90, 90, 90, 100], 4.6),
    ],
)
def test_completeness_is_the_commonest_magnitude_plus_two_tenths_or_the_cut_off(counts_from_4, expected):
    magnitudes = np.repeat(4 + np.arange(len(counts_from_4)) / 10, counts_from_4)
    assert completeness_magnitude(magnitudes) == expected


def test_b_is_akis_with_a_chi_squared_interval():
    magnitudes = np.array([5.1, 5.9] * 10)
    aki = np.log10(np.e) / 0.5
    low, high = aki * stats.chi2.ppf([0.025, 0.975], 40) / 40
    assert b_value(magnitudes, 5.0, step=0) == pytest.approx((aki, low, high))


@pytest.mark.parametrize(("rise", "settled_days"), [(0.139, 0), (0.144, 50)])
def test_an_early_run_is_incomplete_if_its_mean_is_two_sigma_high(rise, settled_days):
    # Later magnitudes lie 0.5 above the bin's edge at 3.95, so 2σ of the mean of 50 is 1 / √50 = 0.141.
    magnitudes = np.repeat([4.45 + rise, 4.45, 4.45, 4.45], 50)
    table, complete_after_days = early_completeness(np.arange(1.0, 201), magnitudes, 4.0, step=0.1)
    assert complete_after_days == settled_days
    assert list(table.days) == [25.5, 75.5, 125.5, 175.5]
    assert list(table.magnitude) == pytest.approx([4 + rise if settled_days else 4, 4, 4, 4])


def test_completeness_can_take_half_of_the_events_to_settle():
    magnitudes = np.repeat([5.4, 4.9, 4.4, 4.4], 50)
    table, complete_after_days = early_completeness(np.arange(1.0, 201), magnitudes, 4.0, step=0.1)
    assert complete_after_days == 100
    assert list(table.magnitude) == pytest.approx([5, 4.5, 4, 4])


def test_omori_intervals_are_ogatas_by_quadrature():
    c, p = 0.05, 1.2
    k = 400 / integrate.quad(lambda t: (t + c) ** -p, 0, 90)[0]

    def information_rate(t):
        slopes = np.array([1, -p * c / (t + c), -np.log(t + c)])
        return k * (t + c) ** -p * np.outer(slopes, slopes)

    information = integrate.quad_vec(information_rate, 0, 90)[0]
    log_k_sigma, log_c_sigma, p_sigma = np.sqrt(np.diag(np.linalg.inv(information)))
    ends = np.array([0, -1.96, 1.96])
    found_k, found_c, found_p = omori_parameters(omori_days(400), 90)
    assert found_k == pytest.approx(k * np.exp(ends * log_k_sigma), rel=0.002)
    assert found_c == pytest.approx(c * np.exp(ends * log_c_sigma), rel=0.002)
    assert found_p == pytest.approx(p + ends * p_sigma, rel=0.002)


def test_the_fitted_curves_and_b_through_time():
    fit = fit_sequence(sequence_of([5.0, 5.1, 5.5, 6.4] * 10), 5.0)
    # With a mean 0.5 above the least, each step of 0.1 leaves 5/6 as many (Tinti and Mulargia 1987).
    assert fit.at_least([5.0, 6.0]) == pytest.approx([40, 40 * (5 / 6) ** 10])
    assert fit.b.value == pytest.approx(10 * np.log10(6 / 5))
    assert fit.total([0, 90]) == pytest.approx([0, 40])
    assert list(fit.b_by_time.days.iloc[[0, -1]]) == list(omori_days(40)[[19, 39]])
    assert list(fit.b_by_time.b.iloc[[0, -1]]) == pytest.approx([fit.b.value] * 2)


@pytest.mark.parametrize(
    ("magnitudes", "asked", "least", "count"),
    [
        ([5.0, 5.1, 5.5, 6.4], 4.0, 5.0, 80),
        ([5.0, 5.1, 5.5, 6.4], 5.03, 5.1, 60),
        ([5.01, 5.13, 5.57, 6.42], 5.125, 5.13, 60),
        ([5.0123, 5.1357, 5.5791, 6.4246], 5.125, 5.125, 60),
    ],
)
def test_b_is_measured_from_the_least_magnitude_that_the_catalogue_lists(magnitudes, asked, least, count):
    fit = fit_sequence(sequence_of(magnitudes * 20), asked)
    assert (fit.min_magnitude, fit.n) == (least, count)


def test_twenty_events_of_more_than_one_magnitude_are_enough():
    assert fit_sequence(sequence_of([5.0, 6.0] * 10)).n == 20
    with pytest.raises(InputError, match="Only 19"):
        fit_sequence(sequence_of([5.0] * 10 + [6.0] * 9))
    with pytest.raises(InputError, match="same magnitude"):
        fit_sequence(sequence_of([5.0] * 20))


def test_a_doubtful_fit_says_so_and_a_good_one_does_not():
    magnitudes = [5.0, 5.0, 5.1, 5.6] * 100
    assert fit_sequence(sequence_of(magnitudes), 5.0).notes == ()
    (too_low,) = fit_sequence(sequence_of(magnitudes), 4.9).notes
    assert "complete only from M5.0" in str(too_low)
    (slow,) = fit_sequence(sequence_of(magnitudes, omori_days(400, p=0.3))).notes
    assert "no clear decay" in str(slow)

    # Twenty events with a long c leave p uncertain by more than 1.
    few = fit_sequence(sequence_of(magnitudes[:20], omori_days(20, c=0.3)))
    assert 1 < few.p.high - few.p.low < 2
    assert "no clear decay" in str(few.notes[0])


@pytest.mark.parametrize("early_days", [[1e-3], [1e-4, 2e-4, 3e-4]])
def test_of_two_peaks_in_the_likelihood_the_higher_is_found(early_days):
    days = np.concatenate([early_days, np.geomspace(2, 40, 20)])

    def log_likelihood(c, p):
        k = len(days) * (1 - p) / ((90 + c) ** (1 - p) - c ** (1 - p))
        return np.log(k * (days + c) ** -p).sum(axis=-1)

    c_grid, p_grid = np.meshgrid(np.geomspace(1e-5, 30, 60), np.linspace(0.1, 3.5, 60))
    best_on_grid = log_likelihood(c_grid[..., None], p_grid[..., None]).max()
    _, c, p = omori_parameters(days, 90)
    assert log_likelihood(c.value, p.value) > best_on_grid - 0.01
