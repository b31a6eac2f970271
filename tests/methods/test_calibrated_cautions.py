"""Where each of the calibrated method's own cautions begins."""

from dataclasses import replace

import pytest

import hazard
from hazard import Calibrated, Window
from hazard.calibrated.model import CalibratedUpdated
from hazard.methods.calibrated import CalibratedMethod
from hazard.planning import range_cautions

KOBE = hazard.builtin_scenarios()["kobe-1995"]


def having_seen(scenario=KOBE, until_days=1.2345, largest=5.0):
    return CalibratedMethod(scenario, CalibratedUpdated(scenario, None, until_days, 40, largest))


@pytest.mark.parametrize(
    ("time", "is_said"),
    [(None, False), ("1923-09-01T03:00Z", True), ("1982-12-31T00:00Z", True), ("1983-01-02T00:00Z", False)],
)
def test_a_record_of_under_ten_years_is_warned_of_with_or_without_a_catalogue(time, is_said):
    scenario = replace(KOBE, origin_time=time)
    for method in (CalibratedMethod(scenario, Calibrated(scenario)), having_seen(scenario)):
        assert ("Few or no earthquakes are on record" in str(method.cautions(Window(5, 9)))) == is_said


def test_a_window_that_starts_before_the_catalogue_s_end_is_hindsight():
    assert "seen the first 1.23 days" in str(having_seen().cautions(Window(1.2, 9)))
    assert having_seen(until_days=10).cautions(Window(9.98, 20)) != []
    assert having_seen(until_days=10).cautions(Window(9.995, 20)) == []
    assert "40 earthquakes seen within 1.23 days" in str(having_seen().model.remarks())


def test_an_aftershock_larger_than_the_mainshock_is_pointed_out():
    assert having_seen(largest=6.9).cautions(Window(5, 9)) == []
    assert "An M7 has followed" in str(having_seen(largest=7.0).cautions(Window(5, 9)))


def test_a_model_knows_up_to_its_catalogue_s_end():
    assert (CalibratedMethod(KOBE, Calibrated(KOBE)).known_days, having_seen(until_days=4).known_days) == (0, 4)


@pytest.mark.parametrize(
    ("setting", "inside", "outside"), [("crustal", 6.5, 6.4), ("intraslab", 7.7, 7.8), ("interplate", 9.1, 9.2)]
)
def test_magnitudes_beyond_those_fitted_or_tested_are_an_extrapolation(setting, inside, outside):
    def said(magnitude):
        return str(range_cautions(having_seen(replace(KOBE, magnitude=magnitude, setting=setting)), Window(5, 9)))

    assert "extrapolation" not in said(inside)
    assert "extrapolation" in said(outside)
