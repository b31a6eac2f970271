import numpy as np
import pytest
from scipy.optimize import brentq

import hazard
from hazard import Job, Sites, Window
from hazard.forecast import rank_municipalities
from hazard.report.wording import waiting_label
from hazard.site.grid import affected_region

TOHOKU, KANTO = (hazard.builtin_scenarios()[key] for key in ("tohoku-2011", "kanto-1923"))
ISHINOMAKI, KAMAKURA = Sites(141.28, 38.43, 262), Sites(139.55, 35.32, 443)


@pytest.mark.parametrize("plus_sigma", [False, True])
@pytest.mark.parametrize("job", [Job(3, 0.05), Job(0.25, 0.2), Job(30, 0.3)])
def test_waiting_time_is_where_the_chance_falls_to_the_accepted_one(job, plus_sigma):
    exceedance = hazard.map_exceedance(TOHOKU, ISHINOMAKI, "5-lower")

    def excess(start):
        counts = exceedance.counts(Window(start, start + job.duration_days))
        return 1 - np.exp(-(counts.plus_sigma if plus_sigma else counts.mean)[0]) - job.accepted_probability

    assert hazard.waiting_days(exceedance, job, plus_sigma=plus_sigma)[0] == pytest.approx(
        brentq(excess, 0, 365), rel=0.01
    )


def test_at_once_and_not_within_a_year():
    exceedance = hazard.map_exceedance(TOHOKU, Sites([141.28, 130.4], [38.43, 33.6]), "5-lower")
    days = hazard.waiting_days(exceedance, Job(30, 0.001))
    assert [str(waiting_label(d)) for d in days] == ["Not within a year", "At once"]
    assert [str(waiting_label(d)) for d in (7.81, 12.2, 0.51)] == ["After 7.9 days", "After 13 days", "After 13 hours"]


def test_the_default_job_and_a_ranking():
    assert Job() == Job(3, 0.05)
    towns = hazard.municipalities()
    west, south, east, north = affected_region(KANTO)
    for plus_sigma, column in ((False, "count"), (True, "count_plus_sigma")):
        table = rank_municipalities(hazard.Question(KANTO, "5-lower", plus_sigma=plus_sigma).at(KAMAKURA), "ja")
        inside = (towns.lon >= west) & (towns.lon <= east) & (towns.lat >= south) & (towns.lat <= north)
        assert sorted(table.index) == list(np.flatnonzero(inside))
        assert table[column].is_monotonic_decreasing
        assert list(table["rank"]) == list(range(1, len(table) + 1))
    # 47.8 cm/s on bedrock is 62 on the default ground, and intensity 5.98.
    assert list(table[table.name == "鎌倉市"].iloc[0][["prefecture", "code", "mainshock_intensity"]]) == [
        "神奈川県",
        "14204",
        "6-lower",
    ]
