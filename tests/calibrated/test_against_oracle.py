"""From made-up earthquakes to counts and chances at sites, by the library and by the oracle."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hazard
from hazard import Neighbour, Plane, Question, Scenario, Sites, Window
from hazard.cache import kept
from hazard.calc.counts import sigma_band
from hazard.calibrated import world
from hazard.catalog import forecast_table
from hazard.forecast import method_of
from hazard.report import Map
from tests.calibrated.oracle import EAST, NORTH, Oracle, band, second_rupture, total
from tests.oracle import log_median

KM_PER_DEGREE = 6371 * np.pi / 180
ORIGIN = pd.Timestamp("2020-01-01", tz="UTC")
RECORD_DAYS = (ORIGIN - pd.Timestamp("1973-01-01", tz="UTC")).days
SITES_KM = [(12, 3), (-45, 30), (95, -60)]
GAIN = 10 ** (1.83 - 0.66 * np.log10(400))
DIP = 20


def on_globe(events):
    """In the Congo basin. The nudge keeps those on the edge of a cluster's box inside it."""
    return events.assign(lon=20 + (events.east + 0.02) / KM_PER_DEGREE, lat=(events.north + 0.02) / KM_PER_DEGREE)


def made_events(seed, count, east, north, spread_km, depths_km):
    random = np.random.default_rng(seed)
    east_km, north_km = 5 * np.round(random.normal([[east], [north]], spread_km, (2, count)) / 5)
    magnitude = np.round(4.3 + random.exponential(0.55, count), 1).clip(max=6.6)
    columns = {"east": east_km, "north": north_km, "depth_km": random.choice(depths_km, count), "magnitude": magnitude}
    return on_globe(pd.DataFrame(columns)), random


def history(east, north):
    """Earlier earthquakes round a place, a third of them in one month; and some later ones, which must not count."""
    events, random = made_events(1, 120, east, north, 25, [8.0, 18.0, 60.0])
    month = np.where(np.arange(120) < 40, 100, random.integers(0, 640, 120))
    events = events.assign(month=month, time=pd.Timestamp("1973-01-15", tz="UTC") + pd.to_timedelta(30 * month, "D"))
    return events.sort_values("time", ignore_index=True)


@pytest.fixture
def use_history(monkeypatch):
    def use(events):
        kept.clear()
        monkeypatch.setattr(world, "world_catalog", lambda: events)
        return events[events.time < ORIGIN]

    yield use
    kept.clear()


def fault(magnitude, setting, top_km, east=0):
    """It dips south, and the nodes on it are those from 10 km north of its middle to 10 km south."""
    width_km = 25 / np.cos(np.radians(DIP)) - 0.1
    plane = Plane(20 + (east - 32.4) / KM_PER_DEGREE, 12.45 / KM_PER_DEGREE, top_km, 90, DIP, 64.8, width_km)
    return Scenario(magnitude, [plane], setting=setting, origin_time=ORIGIN)


def oracle_for(scenario, earlier, east=0):
    def depth_km(north):
        return scenario.planes[0].top_km + (12.45 - north) * np.tan(np.radians(DIP))

    return Oracle(scenario.magnitude, scenario.setting, depth_km, earlier.assign(east=earlier.east - east), RECORD_DAYS)


def answer(question):
    east, north = np.transpose(SITES_KM) / KM_PER_DEGREE
    return question.at(Sites(20 + east, north))


def bands(counts):
    """(site, counts or chances, σ)."""
    return np.array([sigma_band(counts, as_probability) for as_probability in (False, True)]).transpose(2, 0, 1)


def assert_agree(question, oracle, windows):
    method = method_of(question)
    for start, end in windows:
        forecast = answer(replace(question, window=Window(start, end)))
        means = [oracle.shakes(start, end, *site, 10 / GAIN) for site in SITES_KM]
        expected = [band(mean, oracle.variance(start, end)) for mean in means]
        assert bands(forecast.counts()) == pytest.approx(np.array(expected), rel=0.01)

        near = oracle.number(start, end, oracle.near_km)
        larger = band(near * oracle.or_more(oracle.magnitude), oracle.variance(start, end))[1, 1]
        assert method.chance_of_larger(Window(start, end)) == pytest.approx(larger, rel=0.005)
        in_bins = method.model.counts(oracle.magnitude, Window(start, end))
        assert in_bins.sum() == pytest.approx(near * oracle.or_more(4), rel=0.005)

        per_node = sum(total(heaps) * number(start, end) for heaps, number in oracle.parts) * oracle.or_more(5)
        assert method.outlook.number_map(Window(start, end), 5) == pytest.approx(per_node, rel=0.02, abs=1e-5)
        on_map = Map(forecast, "places").values
        assert on_map[2] == pytest.approx(40 * per_node[(EAST == 95) & (NORTH == -60)][0], rel=0.02)


@pytest.mark.parametrize(
    ("setting", "magnitude", "top_km", "busy_at"),
    [("crustal", 7.2, 2, (0, 0)), ("intraslab", 6.8, 45, (60, 40)), ("interplate", 7.5, 10, (-50, -30))],
)
def test_before_any_aftershock(use_history, setting, magnitude, top_km, busy_at):
    earlier = use_history(history(*busy_at))
    scenario = fault(magnitude, setting, top_km)
    question = Question(scenario, "10cm/s", method="calibrated")
    assert_agree(question, oracle_for(scenario, earlier), [(0, 1), (30, 31), (3, 300)])


@pytest.mark.parametrize(("setting", "until_days", "complete_from"), [("crustal", 20, 4.3), ("intraslab", 0.8, 5.0)])
def test_after_learning(use_history, setting, until_days, complete_from):
    earlier = use_history(history(30, 20))
    scenario = fault(7.2, setting, 5)
    events, random = made_events(2, 90, -15, 10, 30, [6.0, 15.0, 50.0])
    events = events.assign(days=np.round(10 ** random.uniform(-2.5, 1.45, 90) * 86_400) / 86_400)
    events.loc[0, ["days", "magnitude"]] = 0.99 * until_days, 6.5
    catalog = events.assign(time=ORIGIN + pd.to_timedelta(events.days, "D")).drop(columns="days")
    question = Question(
        scenario, "10cm/s", method="calibrated", catalog=catalog, until_days=until_days, min_magnitude=complete_from
    )
    oracle = oracle_for(scenario, earlier).learn(events, until_days, complete_from)
    assert_agree(question, oracle, [(until_days, until_days + 1), (40, 90)])

    week = forecast_table(7.2, until_days, method_of(question).model).query("period == 'week'")
    ends = until_days, until_days + 7
    for magnitude, chance in zip(week.min_magnitude, week.probability, strict=True):
        mean = oracle.number(*ends, oracle.near_km) * oracle.or_more(magnitude)
        assert chance == pytest.approx(band(mean, oracle.variance(*ends))[1, 1], rel=0.02)


@pytest.mark.parametrize("window", [(0, 7), (2, 30)], ids=["from the start", "perhaps before it"])
def test_with_a_second_rupture(use_history, window):
    earlier = use_history(history(80, -40))
    first, other = fault(7.4, "interplate", 10), fault(7.5, "interplate", 10, east=100)
    scenario = replace(first, neighbour=Neighbour(other, 0.4))
    found = bands(answer(Question(scenario, "10cm/s", window, "calibrated", second_rupture=True)).counts())

    own, neighbours = oracle_for(first, earlier), oracle_for(other, earlier, east=100)
    for index, (east, north) in enumerate(SITES_KM):
        along, down = np.meshgrid(np.linspace(67.6, 132.4, 200), np.linspace(0, 24.9, 100))
        to_plane_km = np.hypot(np.hypot(along - east, 12.45 - down - north), 10 + down * np.tan(np.radians(DIP))).min()
        own_chance = stats.norm.sf(np.log10(10 / GAIN), log_median("pgv", 7.5, to_plane_km, other.depth_km), 0.23)
        counts, chances = band(own.shakes(*window, east, north, 10 / GAIN, with_great=False), own.variance(*window))
        more_counts, more_chances = second_rupture(neighbours, own_chance, 0.4, *window, east - 100, north, 10 / GAIN)
        expected = [counts + more_counts, 1 - (1 - chances) * (1 - more_chances)]
        assert found[index] == pytest.approx(np.array(expected), rel=0.01)


def test_an_exceedance_s_fields_give_its_own_counts():
    for key in ("kumamoto-2016", "tohoku-2011"):  # a mainshock below the limit of shaking, and one above it
        model = hazard.Calibrated(key)
        exceedance = hazard.map_exceedance(key, Sites([130.8, 141.3], [32.8, 38.4]), "4", model=model)
        assert exceedance.per_magnitude.shape == (2, len(exceedance.magnitudes))
        with pytest.warns(UserWarning, match="first three days"):
            weighed = exceedance.weigh(model.counts(exceedance.mainshock_magnitude, Window())[None])[:, 0]
        assert weighed == pytest.approx(exceedance.counts().mean, rel=1e-3, abs=1e-9)
        assert (np.diff(exceedance.per_magnitude) > -1e-4).all()
    tokai = hazard.map_exceedance("tokai-tonankai", (133.53, 33.56), "4", model="calibrated", second_rupture=True)
    assert (tokai.second.magnitude, tokai.second.own_chance[0]) == pytest.approx((8.6, 1), abs=0.01)
    assert tokai.per_magnitude[0, tokai.magnitudes >= 7.8].max() < 1e-6 < tokai.second.per_magnitude[0, -1]
