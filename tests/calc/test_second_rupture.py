from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

import hazard
from hazard import InputError, Job, Neighbour, Occurrence, Plane, Scenario, Sites, UsgsGeneric, Window
from hazard.forecast import counts_in
from hazard.occurrence.second_rupture import chance_by
from hazard.planning import job_window
from tests.oracle import log_median, xyz

# Two made-up segments end to end. The site is over the second, 20 km above its top edge.
NORTH = Scenario(8.2, [Plane(100, 2, 20, 0, 30, 150, 80)], 25, "North")
SITE = Sites(100, 2.5, 600)
GAIN = 10 ** (1.83 - 0.66 * np.log10(600))


def pair(week_probability=None):
    return Scenario(8.0, [Plane(100, 0.7, 20, 0, 30, 140, 80)], 25, neighbour=Neighbour(NORTH, week_probability))


def test_the_timing_is_the_likeliest_for_the_worlds_record():
    days, followed = np.array([1, 7, 30, 365, 1095]), [5, 7, 9, 15, 18]

    def broken_by(k, p):
        return 1 - np.exp(-k * ((days + 0.001) ** (1 - p) - 0.001 ** (1 - p)) / (1 - p))

    def misfit(x):
        return -np.diff([0, *followed, 89]) @ np.log(np.diff([0, *broken_by(*x), 1]))

    best = optimize.minimize(misfit, [0.01, 0.8], method="Nelder-Mead", options={"xatol": 1e-8}).x
    assert chance_by(days) == pytest.approx(broken_by(*best), rel=2e-3)
    assert 89 * chance_by(days) == pytest.approx(followed, abs=0.6)
    assert chance_by([0, 7], 0.77) == pytest.approx([0, 0.77])


def simulated_shakes(scenario, level, window, week_probability, runs=300_000):
    """In each of many futures, how many earthquakes exceed a level at the site. Constant b, drawn event by event."""
    random = np.random.default_rng(4)

    def omori(t):
        return (0.1**-0.05 - (t + 0.1) ** -0.05) / 0.05

    def aftershocks(of, start, end):
        zone, bins = hazard.aftershock_zone(of), np.arange(40, round(10 * of.magnitude) - 9) / 10
        shares = 10 ** (-0.83 * bins) / (10 ** (-0.83 * bins)).sum()
        large = bins >= 5.5  # smaller ones cannot reach the level
        mean = 10 ** (0.88 * of.magnitude - 4.51) * (omori(end) - omori(start)) / omori(90) * shares[large].sum()
        run = np.repeat(np.arange(runs), random.poisson(mean, runs))
        m = random.choice(bins[large], len(run), p=shares[large] / shares[large].sum())
        cell = random.choice(len(zone.lon), len(run), p=zone.weight)
        centre_km = np.linalg.norm(xyz(zone.lon, zone.lat, zone.depth_km) - xyz(100, 2.5), axis=1)[cell]
        x = np.maximum(centre_km - 10 ** (0.5 * m - 1.85) / 2, 3)
        pgv = GAIN * 10 ** random.normal(log_median("pgv", m, x, zone.depth_km[cell]), 0.23)
        return np.bincount(run[pgv > level], minlength=runs)

    # The time of the rupture, by inverting its distribution
    week = 7.001**0.165 - 0.001**0.165
    breaks = (random.exponential(1, runs) / -np.log(1 - week_probability) * week + 0.001**0.165) ** (1 / 0.165) - 0.001
    own = GAIN * 10 ** random.normal(log_median("pgv", 8.2, 20, 25), 0.23, runs) > level
    shakes = aftershocks(scenario, *window) + (own & (breaks > window[0]) & (breaks <= window[1]))
    return shakes + aftershocks(NORTH, *(np.maximum(end - breaks, 0) for end in window))


@pytest.mark.parametrize(
    ("level", "window", "week_probability"),
    [(20, (0, 7), 0.0804), (20, (0, 7), 0.77), (20, (3, 30), 0.5), (45, (0.5, 1.5), 0.5)],
)
def test_against_a_direct_simulation(level, window, week_probability):
    scenario, model = pair(week_probability), Occurrence("constant-b")
    shakes = simulated_shakes(scenario, level, window, week_probability)
    on_map = hazard.hazard_map(scenario, SITE, float(level), Window(*window), model, second_rupture=True)
    on_curve = hazard.hazard_curve(scenario, SITE, level, Window(*window), model, second_rupture=True)
    for table in (on_map, on_curve):
        assert table["count"][0] == pytest.approx(shakes.mean(), rel=0.02)
        assert table.probability[0] == pytest.approx((shakes > 0).mean(), rel=0.02)


def test_it_happens_at_most_once():
    # So weak a level is exceeded for certain by the rupture, and many times over by its aftershocks.
    far = replace(pair(0.3), planes=[Plane(100, -9, 20, 0, 30, 140, 80)])
    (row,) = hazard.hazard_curve(far, SITE, 2, Window(0, 7), second_rupture=True).itertuples()
    assert row.count > 3
    assert row.probability == pytest.approx(0.3, rel=0.01)


def test_it_is_off_unless_asked_for_and_nothing_at_no_chance():
    alone = hazard.hazard_map(replace(pair(), neighbour=None), SITE, "5-lower", predictive=True)
    assert hazard.hazard_map(pair(), SITE, "5-lower", predictive=True).equals(alone)
    never = hazard.hazard_map(pair(0), SITE, "5-lower", predictive=True, second_rupture=True)
    assert never.iloc[0, 1:].tolist() == pytest.approx(alone.iloc[0, 1:].tolist(), rel=1e-5)


def test_sigma_makes_both_sequences_livelier_but_not_the_rupture():
    exceedance = hazard.map_exceedance(pair(0.5), SITE, "5-lower", second_rupture=True)

    class Scaled(hazard.OccurrenceModel):
        def __init__(self, *factors):
            self.factors = np.array(factors)

        def cumulative(self, magnitude, days):
            return self.cumulative_branches(magnitude, days)[0]

        def cumulative_branches(self, magnitude, days):
            return self.factors[:, None, None] * Occurrence().cumulative(magnitude, days)

    counts, low, high = (exceedance.counts(Window(1, 9), Scaled(*factors)) for factors in ((1, 3), (1 / 3,), (3,)))
    assert [*counts.minus_sigma, *counts.plus_sigma] == pytest.approx([*low.mean, *high.mean], rel=1e-4)
    assert counts.probability_minus_sigma == pytest.approx(low.probability, rel=1e-4)
    assert counts.probability_plus_sigma == pytest.approx(high.probability, rel=1e-4)

    # The predictive chance, by quadrature over each sequence's own lognormal factor
    z, weight = np.polynomial.hermite_e.hermegauss(15)
    first = hazard.map_exceedance(pair(), SITE, "5-lower")
    none_first = np.array([1 - first.counts(Window(1, 9), Scaled(3**x)).probability[0] for x in z])
    none_at_all = np.array([1 - exceedance.counts(Window(1, 9), Scaled(3**x)).probability[0] for x in z])
    none_second = none_at_all / none_first
    expected = 1 - np.average(none_first, weights=weight) * np.average(none_second, weights=weight)
    assert exceedance.predictive_probability(Window(1, 9), Scaled(1, 3)) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("plus_sigma", [False, True])
def test_waiting_times_and_counts_over_time(plus_sigma):
    sites = Sites([100, 100.5, 108], [2.5, 3.2, 2])
    exceedance, job = hazard.map_exceedance(pair(0.3), sites, "5-lower", second_rupture=True), Job(3, 0.02)
    days = hazard.waiting_days(exceedance, job, plus_sigma=plus_sigma)
    assert days[2] == 0
    for row in (0, 1):
        counts = exceedance.counts(Window(days[row], days[row] + 3))
        assert (counts.probability_plus_sigma if plus_sigma else counts.probability)[row] == pytest.approx(
            0.02, rel=0.01
        )
    site = hazard.Question(pair(0.3), "5-lower", second_rupture=True).at(sites[0])
    assert counts_in(site, [job_window(job, 1), job_window(job, 4)]).probability[1] == pytest.approx(
        exceedance.counts(Window(4, 7)).probability[0]
    )
    whole = exceedance.counts(Window(0, 9), UsgsGeneric()).mean[1]
    assert exceedance.counts_until([0, 9], UsgsGeneric(), row=1).mean == pytest.approx([0, whole], abs=1e-6)
    parts = sum(exceedance.counts(Window(*ends), UsgsGeneric()).mean[1] for ends in ((0, 2), (2, 9)))
    assert parts == pytest.approx(whole, rel=0.005)


def test_a_cap_holds_for_the_neighbour_and_the_grid_covers_it():
    capped = hazard.map_exceedance(replace(pair(), magnitude_cap=7.5), SITE, 30.0, second_rupture=True)
    z = (log_median("pgv", 7.5, 20, 25) - np.log10(30 / GAIN)) / 0.23
    assert capped.second.own_chance == pytest.approx(stats.norm.cdf(z), rel=0.01)
    scenario = hazard.builtin_scenarios()["tokai-tonankai"]
    scenario = replace(scenario, neighbour=Neighbour(Scenario(8.5, [Plane(135.5, 32.5, 5, 250, 10, 300, 120)])))
    assert (
        hazard.land_grid(scenario, 20).sites.lon.min()
        > 132.5
        > 131
        > hazard.land_grid(scenario, 20, second_rupture=True).sites.lon.min()
    )


def test_bad_neighbours():
    with pytest.raises(InputError, match="names no neighbouring segment"):
        hazard.hazard_map(NORTH, SITE, second_rupture=True)
    with pytest.raises(InputError, match="chance in a week is 8"):
        Neighbour(NORTH, 8)
    with pytest.raises(InputError, match="too far to be one"):
        replace(hazard.builtin_scenarios()["kanto-1923"], neighbour=Neighbour(NORTH))
