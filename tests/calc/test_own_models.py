import json
from dataclasses import dataclass
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hazard
from hazard import InputError, Job, Occurrence, Plane, Scenario, Sites, Window
from hazard.calc import sums
from hazard.io import write_map
from hazard.tsunami import largest_pga
from tests.oracle import direct_sum, xyz

KANTO = hazard.builtin_scenarios()["kanto-1923"]

SITES = Sites([139.55, 138.4, 140.9], [35.32, 35.0, 37.0], [443, 180, 900])


@dataclass
class Own(hazard.GroundMotionModel):
    """Of the kernel's form, until one of these is not 0."""

    sigma_per_magnitude: float = 0
    depth_per_magnitude: float = 0
    bounce: float = 0
    scatter: float = 0.3
    max_distance_km = 100

    def log_median(self, measure, earthquakes):
        m, x, depth = earthquakes.magnitude, earthquakes.distance_km, earthquakes.depth_km
        depth_term = 0.1 * np.sqrt(depth) * (1 + self.depth_per_magnitude * m)
        return 0.5 * m - 1.3 * np.log10(x + 10) + depth_term + self.bounce * np.exp(-(((x - 90) / 20) ** 2)) - 0.8

    def sigma(self, measure, earthquakes):
        return self.scatter + self.sigma_per_magnitude * earthquakes.magnitude

    def log_site_term(self, measure, avs30_m_s):
        return -0.5 * np.log10(avs30_m_s / 500)


def plain_sum(model, points, site, level, measure="pgv"):
    """The aftershocks of Kanto's first three days above a level, with the model called once for each magnitude."""
    centre_km = np.linalg.norm(xyz(points.lon, points.lat, points.depth_km) - xyz(site.lon[0], site.lat[0]), axis=1)
    total = 0
    for m, n in zip(np.arange(40, 80) / 10, Occurrence().counts(7.9, Window()), strict=True):
        asked = hazard.Earthquakes(m, np.maximum(centre_km - 10 ** (0.5 * m - 1.85) / 2, 3), points.depth_km)
        median = model.log_median(measure, asked) + model.log_site_term(measure, site.avs30_m_s[0])
        total += n * stats.norm.sf(np.log10(level), median, model.sigma(measure, asked)) @ points.weight
    return total


@pytest.mark.parametrize(
    ("model", "is_fast"),
    [
        (hazard.MorikawaFujiwara(), True),
        (Own(), True),
        (Own(scatter=0.15), True),
        (Own(scatter=0.05), False),
        (Own(sigma_per_magnitude=-0.01), False),
        (Own(depth_per_magnitude=0.05), False),
        (Own(bounce=0.5), False),
    ],
)
def test_any_ground_motion_matches_the_plain_sum(model, is_fast, monkeypatch):
    monkeypatch.setattr(sums, "_PAIRS_AT_A_TIME", 800)  # two sites at a time
    zone = hazard.aftershock_zone(KANTO)
    with mock.patch.object(sums, "_direct_sums", wraps=sums._direct_sums) as direct:
        table = hazard.hazard_map(KANTO, SITES, 8.0, ground_motion=model)
        kept = hazard.map_exceedance(KANTO, SITES, 8.0, ground_motion=model).counts()
        curve = hazard.hazard_curve(KANTO, SITES[1], [20, 90], measure="pga", ground_motion=model)
    assert direct.called != is_fast
    expected = [plain_sum(model, zone, SITES[i], 8) for i in range(3)]
    assert [*table["count"], *kept.mean] == pytest.approx(expected * 2, rel=0.01, abs=1e-7)
    expected = [plain_sum(model, zone, SITES[1], level, "pga") for level in (20, 90)]
    assert list(curve["count"]) == pytest.approx(expected, rel=0.01, abs=1e-7)


def test_a_ground_motion_reaches_the_mainshock_simulations_cautions_and_files(tmp_path):
    model = Own(scatter=1e-9)
    below = Scenario(7, [Plane(139, 35, 16, 0, 90, 50, 10)], 25)
    expected = 10 ** (3.5 - 1.3 * np.log10(26) + 0.5 - 0.8) * 2
    table = hazard.hazard_map(below, Sites(139, 35.2, 125), ground_motion=Own())
    assert table.mainshock_pgv[0] == table.threshold_pgv[0] == pytest.approx(expected, rel=1e-3)

    point = hazard.AftershockPoints([139.55], [35.32], 36)
    events = hazard.simulate_aftershocks(KANTO, Sites(139.55, 35.32, 500), Window(), 1, zone=point, ground_motion=model)
    distance_km = 36 - 10 ** (0.5 * events.magnitude - 1.85) / 2
    assert np.allclose(np.log10(events.pgv), 0.5 * events.magnitude - 1.3 * np.log10(distance_km + 10) - 0.2)

    said = " ".join(map(str, hazard.cautions(KANTO, Window(), SITES, ground_motion=model)))
    assert "follows Own" in said
    assert "more than 100 km from the fault" in said
    write_map(tmp_path / "m.json", table, below)
    assert json.loads((tmp_path / "m.json").read_text())["metadata"]["ground_motion"] == "Own"
    soft, hard = (largest_pga(KANTO, Sites(139.55, 35.32, v), Window(), ground_motion=Own()).mean for v in (125, 500))
    assert soft == pytest.approx(2 * hard, rel=0.01)


class OnlyPgv(Own):
    measures = ("pgv",)


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (Own(scatter=0), "Own: sigma must be greater than 0"),
        (Own(bounce=np.nan), "Own: log_median must give a finite number"),
        (OnlyPgv(), "OnlyPgv does not give PGA"),
        (hazard.MorikawaFujiwara, "must be a GroundMotionModel"),
    ],
)
def test_a_faulty_ground_motion_is_named(model, words):
    with pytest.raises(InputError, match=words):
        hazard.hazard_curve(KANTO, SITES[0], measure="pga", ground_motion=model)


@dataclass
class Steady(hazard.OccurrenceModel):
    """So many M6.0 a day, and nothing else. As a plain dataclass, it cannot be hashed."""

    per_day: float

    def cumulative(self, mainshock_magnitude, days):
        return np.outer(self.per_day * days, hazard.magnitude_bins(mainshock_magnitude) == 6.0)


class Uncertain(Steady):
    def cumulative_branches(self, mainshock_magnitude, days):
        central = self.cumulative(mainshock_magnitude, days)
        return np.array([central, central * 10**0.3, central * 10**-0.4])


def test_an_own_occurrence_model_is_never_stale():
    one = direct_sum(hazard.aftershock_zone(KANTO), 139.55, 35.32, 15 / 10 ** (1.83 - 0.66 * np.log10(443)), [6], [1])
    model, exceedance = Steady(2), hazard.map_exceedance(KANTO, SITES[0], 15.0)
    for model.per_day in (2, 5):
        table = hazard.hazard_map(KANTO, SITES[0], 15.0, Window(1, 4), model, predictive=True)
        curve = hazard.hazard_curve(KANTO, SITES[0], 15, Window(1, 4), model)
        found = [
            table["count"][0],
            table.count_plus_sigma[0],
            curve["count"][0],
            *exceedance.counts(Window(), model).mean,
        ]
        assert found == pytest.approx([3 * model.per_day * one] * 4, rel=0.01)
        assert table.predictive_probability[0] == pytest.approx(table.probability[0], rel=1e-4)
    assert set(hazard.simulate_aftershocks(KANTO, SITES[0], Window(), 1, model).magnitude) == {6}
    assert hazard.simulate_aftershocks(KANTO, SITES[0], Window(), 1, Steady(0)).empty
    assert hazard.waiting_days(exceedance, Job(), model) == np.inf


def test_a_changed_subclass_of_the_thesis_model_is_not_stale_either():
    class Scaled(Occurrence):
        factor = 1

        def cumulative_for(self, *arguments):
            return self.factor * super().cumulative_for(*arguments)

    before = Scaled().branches(8, Window())
    Scaled.factor = 2
    assert Scaled().branches(8, Window()) == pytest.approx(2 * before)


def test_branches_give_the_range_and_the_draws():
    counts = hazard.map_exceedance(KANTO, SITES[0], 15.0).counts(Window(), Uncertain(2))
    assert counts.sigma_factor == pytest.approx(10**0.5, rel=1e-5)
    drawn = np.log10(Uncertain(2).draws(7.9, Window(1, 6), 1024).sum(axis=1))
    assert (drawn.mean(), drawn.std()) == pytest.approx((1, 0.5), abs=0.01)


def test_a_faulty_occurrence_model_is_named():
    class Flat(hazard.OccurrenceModel):
        def cumulative(self, mainshock_magnitude, days):
            return 10 * days

    with pytest.raises(InputError, match="Flat must give a finite count for each of 2 times and 40 magnitudes"):
        hazard.hazard_map(KANTO, SITES, model=Flat())
    with pytest.raises(InputError, match="Steady must give a finite count"):
        hazard.hazard_map(KANTO, SITES, model=Steady(np.nan))


def test_aftershocks_at_ones_own_points():
    frame = pd.DataFrame({"lon": [139.5, 138.0, 141.0], "lat": [35.4, 35.0, 37.0], "depth_km": [0, 15, 200]})
    frame["weight"] = [10, 30, 60]
    shares = frame.assign(weight=[0.1, 0.3, 0.6])
    expected = [plain_sum(hazard.SiMidorikawa(), shares, SITES[i], 10) for i in range(3)]
    for zone in (frame, hazard.AftershockPoints(*frame.to_numpy().T)):
        assert list(hazard.hazard_map(KANTO, SITES, 10.0, zone=zone)["count"]) == pytest.approx(expected, rel=0.01)
        assert hazard.hazard_curve(KANTO, SITES[0], 10, zone=zone)["count"][0] == pytest.approx(expected[0], rel=0.01)
    with pytest.raises(InputError, match="must have lon, lat and depth_km"):
        hazard.hazard_map(KANTO, SITES, zone=frame[["lon", "lat"]])


def test_a_model_that_is_faulty_only_in_part_is_named_too():
    with pytest.raises(InputError, match="sigma must be greater than 0"):
        hazard.hazard_curve(hazard.builtin_scenarios()["kanto-1923"], Sites(139.5, 35.3), ground_motion=Own(-0.05))

    class Holed(hazard.OccurrenceModel):
        def cumulative(self, magnitude, days):
            counts = Occurrence().cumulative(magnitude, days).copy()
            counts[:, -1] = np.nan
            return counts

    with pytest.raises(InputError, match="Holed"):
        Holed().counts(8, Window())
