from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import hazard
from hazard import Calibrated, InputError, Sites, Window
from hazard.calibrated.model import outlook_of
from hazard.catalog import Sequence, forecast_table, read_catalog, select_aftershocks, update_model
from hazard.catalog.shipped import shipped_catalog
from tests.calibrated.made import TOHOKU, TOKACHI, learned, number_of, omori_events, omori_share

IWAKI = Sites(140.80, 37.05)
LATER = Window(3, 30)


def count_at(site, model, window=LATER):
    return hazard.hazard_map(model.scenario, site, "5-lower", window, model)["count"][0]


def density_at(model, window, lon, lat):
    region = outlook_of(model).region
    point = region.located(pd.DataFrame({"lon": [lon], "lat": [lat], "depth_km": 10.0}))
    return region.at(outlook_of(model).number_map(window, 5.0), point)[0]


@pytest.mark.parametrize("rate", [2, 8, 30])
def test_a_made_up_sequence_s_number_is_recovered(rate):
    random = np.random.default_rng(1)
    forecasts = [number_of(learned(TOKACHI, omori_events(random, rate, 3), 3), LATER) for _ in range(5)]
    truth = rate * (omori_share(30) - omori_share(3))
    assert 1 / 1.5 < np.mean(forecasts) / truth < 1.5


def test_a_made_up_sequence_s_place_is_recovered():
    events = omori_events(np.random.default_rng(2), 4, 3, lon=143.2, lat=41.6, spread=0.08)
    outlook = outlook_of(learned(TOKACHI, events, 3))
    expected = outlook.number_map(LATER, 5.5)
    assert outlook.region.lon.flat[expected.argmax()] == pytest.approx(143.2, abs=0.1)
    assert outlook.region.lat.flat[expected.argmax()] == pytest.approx(41.6, abs=0.1)
    is_close = np.hypot(82 * (outlook.region.lon - 143.2), 111 * (outlook.region.lat - 41.6)) < 40
    assert expected[is_close].sum() > 0.6 * expected.sum()


def test_the_same_aftershocks_matter_more_under_a_town_than_far_offshore():
    events = omori_events(np.random.default_rng(3), 4, 3, spread=0.08, depth_km=8.0).head(150)
    assert len(events) == 150
    under = learned(TOHOKU, events.assign(lon=events.lon - 3.2, lat=events.lat - 4.95), 3)
    offshore = learned(TOHOKU, events.assign(lon=events.lon - 0.5, lat=events.lat - 4.0), 3)
    assert number_of(under, LATER) == pytest.approx(number_of(offshore, LATER), rel=0.05)
    assert count_at(IWAKI, under) > 5 * count_at(IWAKI, offshore)


def test_shallow_aftershocks_shake_a_town_over_them_harder_than_deep_ones():
    events = omori_events(np.random.default_rng(3), 4, 3, lon=140.8, lat=37.05, spread=0.05)
    shallow, deep = (learned(TOHOKU, events.assign(depth_km=km), 3) for km in (8.0, 55.0))
    assert count_at(IWAKI, shallow) > 1.5 * count_at(IWAKI, deep)


def test_a_large_aftershock_starts_its_own_decay_in_its_own_place():
    events = omori_events(np.random.default_rng(4), 2, 10)
    large = pd.DataFrame({"days": [9.95], "magnitude": 7.2, "lon": 145.3, "lat": 42.9, "depth_km": 40.0})
    without, with_it = learned(TOKACHI, events, 10), learned(TOKACHI, pd.concat([events, large]), 10)
    soon, late = Window(10, 11), Window(60, 61)
    assert density_at(with_it, soon, 145.3, 42.9) > 10 * density_at(without, soon, 145.3, 42.9)
    assert density_at(with_it, soon, 144.0, 42.0) < 1.2 * density_at(without, soon, 144.0, 42.0)
    assert number_of(with_it, soon) > 2 * number_of(without, soon)
    assert number_of(with_it, late) < 1.3 * number_of(without, late)


def test_small_earthquakes_and_the_early_gap_do_not_change_the_number():
    """As JMA lists them: thousands from M2.5, b of 0.85, and the small ones of the first hours lost."""
    events = omori_events(np.random.default_rng(5), 4, 3, least=2.5, b=0.85)
    is_heard = events.magnitude >= 8.0 / 2 - 1.25 - np.log10(events.days)
    assert is_heard.sum() > 2000
    whole = number_of(learned(TOKACHI, events[events.magnitude >= 4.6], 3), LATER)
    assert number_of(learned(TOKACHI, events[is_heard], 3), LATER) == pytest.approx(whole, rel=0.15)
    assert 0.8 < whole / (4 * (omori_share(30) - omori_share(3))) < 2


def test_a_catalogue_that_is_cut_off_higher_is_not_taken_for_a_quiet_one():
    events = omori_events(np.random.default_rng(6), 12, 3)
    whole, cut = (number_of(learned(TOKACHI, events[events.magnitude >= m], 3), LATER) for m in (4.6, 5.3))
    assert cut == pytest.approx(whole, rel=0.35)


def test_silence_lowers_the_number():
    nothing = omori_events(np.random.default_rng(0), 0, 10)
    later = Window(10, 30)
    assert number_of(learned(TOKACHI, nothing, 10), later) < number_of(Calibrated(TOKACHI), later) / 2


def test_replaying_tohoku_shows_the_iwaki_cluster_before_11_april():
    """The M6.6 of 11 April was at 140.67°E 36.95°N. Koriyama, inland, had no such cluster."""
    scenario = hazard.builtin_scenarios()["tohoku-2011"]
    sequence = select_aftershocks(shipped_catalog("tohoku-2011").events, scenario)
    model = update_model(sequence.until(30), Calibrated(scenario))
    week = Window(30, 37)
    assert model.scenario.origin_time.year == 2011  # so the earlier earthquakes do not hold the answer
    assert density_at(model, week, 140.67, 36.95) > 5 * density_at(Calibrated(model.scenario), week, 140.67, 36.95)
    assert density_at(model, week, 140.67, 36.95) > 10 * density_at(model, week, 140.38, 37.40)


def test_events_round_the_zone_are_learned_from_and_a_steep_fault_can_be_updated():
    steep = hazard.scenario_from_epicentre(135.0, 34.6, 7.0, 10, setting="crustal", origin_time="2030-01-01T00:00Z")
    events = omori_events(np.random.default_rng(7), 1, 2, lon=135.25, lat=34.6, spread=0.02, depth_km=9.0)
    catalog = events.assign(time=pd.Timestamp(steep.origin_time) + pd.to_timedelta(events.pop("days"), unit="D"))
    with pytest.raises(InputError, match="None of the catalogue's"):
        select_aftershocks(catalog, steep)
    wide = select_aftershocks(catalog, steep, wide=True, until_days=2)
    assert len(wide.events) >= len(events) - 1  # one may be taken for the mainshock
    only_outside = replace(wide, events=wide.events[:0], outside=wide.events)
    assert update_model(only_outside, Calibrated(steep)).events_used == len(wide.events)
    assert update_model(only_outside.until(0.1), Calibrated(steep)).events_used == (wide.events.days <= 0.1).sum()


def test_noto_s_numbers_are_inside_the_ranges(samples):
    noto = hazard.builtin_scenarios()["noto-2024"]
    sequence = select_aftershocks(read_catalog(samples / "catalogs/jma_noto2024.csv").value, noto, wide=True)
    table = forecast_table(noto.magnitude, 1, update_model(sequence.until(1), Calibrated(noto)), observed=sequence)
    seen = table.dropna()
    assert len(seen) == 9
    assert seen.observed.between(seen.count_low, seen.count_high).all()
    assert seen.count_high.max() < 10 * seen.observed.max()


def test_a_sequence_with_no_places_or_of_another_mainshock_is_refused():
    with pytest.raises(InputError, match="needs each aftershock's lon and lat"):
        learned(TOKACHI, pd.DataFrame({"days": [0.5], "magnitude": [5.0]}), 1)
    with pytest.raises(InputError, match="made for another mainshock"):
        update_model(Sequence(7, omori_events(np.random.default_rng(0), 1, 1), 1), Calibrated(TOKACHI))


def test_work_cannot_start_in_the_past_and_hindsight_is_said_to_be():
    events = omori_events(np.random.default_rng(8), 8, 10, lon=143.3, lat=42.3, spread=0.1)
    model = learned(TOKACHI, pd.concat([events, events.tail(1).assign(days=9.9, magnitude=8.2)]), 10)
    exceedance = hazard.map_exceedance(TOKACHI, Sites([143.3, 135.0], [42.3, 35.0]), "5-lower", model=model)
    near, far = hazard.waiting_days(exceedance, hazard.Job(3, 0.2))
    assert (near > 10, far) == (True, 0)
    assert exceedance.counts(Window(near, near + 3)).probability[0] == pytest.approx(0.2, abs=0.005)
    said = " ".join(map(str, hazard.cautions(TOKACHI, Window(0, 30), model=model)))
    assert "hindsight" in said
    assert "An M8.2 has followed" in said
    assert "hindsight" not in " ".join(map(str, hazard.cautions(TOKACHI, Window(10, 30), model=model)))
