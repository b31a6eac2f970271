"""Observed shaking. The expected counts are read off the made-up files by eye."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hazard
from hazard import InputError, Window
from hazard.calc.counts import Counts
from hazard.catalog.backtest import WINDOWS
from hazard.catalog.felt.comparison import compare, covered_windows, place_gain
from hazard.catalog.felt.levels import parse_level
from hazard.catalog.felt.observations import Observations
from hazard.catalog.felt.read import read_observations
from hazard.catalog.felt.replay import as_known_before
from hazard.catalog.felt.selection import select_felt
from hazard.catalog.felt.timing import find_origin
from hazard.forecast import method_of
from tests.io.made import FELT, zipped

KANTO = hazard.builtin_scenarios()["kanto-1923"]
NOON = replace(KANTO, origin_time="2030-11-01T12:00+09:00")


def read(*files, **options):
    observations = Observations()
    for file in files:
        data = file.encode() if isinstance(file, str) else file
        observations = observations.joined(read_observations(("made", data), **options).value)
    return observations


def compared(observations, level="4", scenario=NOON, **options):
    felt = select_felt(observations, scenario, **options)
    one_each = Counts.from_branches(np.ones((len(felt.stations), 1)))
    return compare(felt, parse_level(level), covered_windows(WINDOWS, 0, felt.end_days), lambda window: one_each)


def by_station(comparison, column="observed"):
    return comparison.table.groupby("station")[column].agg(list).to_dict()


def says(comparison, words):
    return any(words in str(note) for note in comparison.notes)


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig", "utf-16"])
def test_jmas_files(encoding):
    year = FELT["year"].replace("\n", "\r\n").encode(encoding)
    observations = read(zipped({"i2030.dat": year}), FELT["stations"].encode(encoding))
    assert find_origin(observations, KANTO).isoformat() == "2030-11-01T03:00:20+00:00"
    comparison = compared(observations)
    # Neither the foreshock nor the mainshock counts, but the aftershock at 90 seconds does. One row is three shocks.
    # The second station closes in the fourth window, the fourth never shows that it works, and the last is far away.
    assert by_station(comparison) == {"1000001": [2, 0, 0, 1, 0], "1000002": [1, 0, 3], "1000003": [0] * 5}
    assert by_station(comparison, "undecided")["1000003"] == [1, 0, 0, 0, 0]
    assert comparison.table.end_days.max() == 60.5  # New Year in Japan
    harbour = comparison.by_station().iloc[1]
    assert (harbour["name"], harbour.lon, harbour.lat, harbour.forecast) == ("作り物市港（旧）＊", 139.25, 35.25, 3)


def test_the_old_5_reaches_5_lower_and_may_reach_5_upper():
    observations = read(FELT["year"], FELT["stations"])
    assert by_station(compared(observations, "5弱"))["1000002"][0] == 1
    upper = compared(observations, "5-upper")
    assert upper.table[["observed", "undecided"]][:2].to_numpy().tolist() == [[1, 0], [0, 1]]
    assert says(upper, "undivided")
    assert by_station(compared(observations, "I3.7"))["1000001"][0] == 1  # 3.6 was measured


def test_years_join_and_a_file_given_twice_counts_once():
    next_year = FELT["year"].replace("A203011", "A203101").replace("A2030", "A2031")
    once = compared(read(FELT["year"], next_year, FELT["stations"]))
    assert by_station(once)["1000001"] == [2, 0, 0, 1, 4]
    assert once.table.end_days.max() == 90
    assert compared(read(FELT["year"], next_year, FELT["year"], FELT["stations"])).table.equals(once.table)


def test_a_table_and_the_users_own_list():
    alone = compared(read(FELT["table"]), end_days=30)
    assert by_station(alone) == {"HARBOUR": [1, 0, 3, 0], "本町": [1, 0, 0, 0]}
    listed = compared(read(FELT["table"], FELT["list"]), end_days=30)
    assert by_station(listed) == by_station(alone) | {"HILL": [0] * 4}
    by_name_or_place = "station,name,lon,lat\n1,harbour,139.3,35.3\n2,Town hall,139.5,35.5\n"
    assert by_station(compared(read(FELT["table"], by_name_or_place), end_days=30)) == {
        "1": [1, 0, 3, 0],
        "2": [1, 0, 0, 0],
    }
    assert says(compared(read(FELT["table"], "station,lon,lat\nHarbour,139.25,35.25\n")), "lacks them: 1")


def test_japan_time():
    no_zone = FELT["table"].replace("+09:00", "")
    right = compared(read(FELT["table"])).table
    assert compared(read(no_zone, time_zone="JST")).table.equals(right)
    assert compared(read(no_zone.replace("time,", "日時,"))).table.equals(right)
    assert says(compared(read(no_zone)), "Check the time zones")


@pytest.mark.parametrize(
    ("cells", "spans"),
    [
        ("5-lower|Lower 5|震度５弱|5-|5 weak|A", [[4.5, 5.0]] * 6),
        ("5|6.0|6+|7", [[4.5, 5.5], [5.5, 6.5], [6.0, 6.5], [6.5, np.inf]]),
        ("5|4.4|I3.5", [[5.0, 5.0], [4.4, 4.4], [3.5, 3.5]]),
    ],
)
def test_ways_to_write_an_intensity(cells, spans):
    table = "days,station,intensity\n" + "".join(f"1,a,{cell}\n" for cell in cells.split("|"))
    assert read(table).reports[["at_least", "below"]].to_numpy().tolist() == spans


def test_a_station_that_is_silent_while_its_neighbour_shakes_is_no_zero():
    stations = "station,lon,lat\nshaken,139.5,35.5\nnear,139.6,35.5\nfar,140.5,35.5\n"
    reports = "days,station,intensity,count\n0.5,near,2,1\n0.5,shaken,4,3\n2,shaken,4,3\n5,shaken,4,2\n"
    comparison = compared(read(reports, stations), end_days=10)
    assert by_station(comparison, "start_days") == {"SHAKEN": [0, 1, 3], "NEAR": [0, 3], "FAR": [0, 1, 3]}
    assert says(comparison, "recording nothing")


def test_nor_is_one_that_the_mainshock_knocked_out():
    stations = "station,lon,lat,mainshock_intensity\nburnt,139.5,35.5,6\nsound,140.5,35.5,6\nquiet,138.5,35.5,5\n"
    reports = "days,station,intensity\n0.5,sound,2\n2,burnt,2\n"
    comparison = compared(read(reports, stations), end_days=10)
    assert by_station(comparison, "start_days") == {"BURNT": [3], "SOUND": [0, 1, 3], "QUIET": [0, 1, 3]}
    only_strong_shakes = compared(read(reports.replace(",2\n", ",4\n"), stations), end_days=10)
    assert len(only_strong_shakes.table) == 9


def test_a_table_that_stops_early_is_not_taken_for_quiet():
    reports = "days,lon,lat,intensity\n" + "".join(f"{tenths / 10},139.5,35.5,4\n" for tenths in range(1, 21))
    assert compared(read(reports)).by_window().end_days.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("files", "scenario", "words"),
    [
        ([FELT["year"]], NOON, "code_p.dat"),
        ([FELT["stations"]], NOON, "no intensities"),
        ([FELT["table"]], KANTO, "origin time"),
        ([FELT["year"], FELT["stations"]], replace(KANTO, origin_time="2030-11-01T12:00Z"), "No station reported"),
        ([FELT["year"], FELT["stations"]], replace(KANTO, origin_time="2029-11-01T12:00Z"), "was in 2029"),
        (["days,lon,lat,intensity\n1,130,30,4\n"], KANTO, "within 200 km"),
        (["days,lon,lat,intensity\n1,139,35,VIII\n"], KANTO, "Row 2: 'VIII' is not a JMA intensity"),
        (["days,lon,lat,pga\n1,139,35,4\n"], KANTO, "no column for intensity"),
        (["days,name,lon,lat,intensity\n1,a,139,35,4\n2,a,140,35,4\n"], KANTO, "more than one position"),
        (["sequence,days,lon,lat,intensity\na,1,139,35,4\nb,2,140,35,4\n"], KANTO, "observations: a, b"),
    ],
)
def test_refusals(files, scenario, words):
    with pytest.raises(InputError, match=words):
        compared(read(*files), scenario=scenario)


def test_place_gain():
    # Three shakes where the forecast has 1.5 times an equal share, and one where it has half.
    assert place_gain(np.array([3, 1]), np.array([6.0, 2.0])) == pytest.approx((3 * np.log(1.5) + np.log(0.5)) / 4)


def test_an_updated_model_does_not_see_its_window():
    def expected(days):
        times = pd.Timestamp("2030", tz="UTC") + pd.to_timedelta([0, *days, 90], unit="D")
        catalog = pd.DataFrame({"time": times, "lon": 139.5, "lat": 35.2, "depth_km": 20.0, "magnitude": 6.0})
        catalog.loc[0, "magnitude"] = 7.9
        forecast = hazard.Question("kanto-1923", catalog=catalog).at((139.55, 35.32))
        return method_of(as_known_before(forecast, Window(1, 3)).question).model.counts(7.9, Window(1, 3)).sum()

    assert expected([0.5]) == expected([0.5, 1.1, 1.2, 2.0]) < expected([0.5, 0.6, 0.7, 0.8])


def test_the_command_forecasts_from_where_the_class_begins(yoshin):
    Path("felt.csv").write_text(FELT["table"], encoding="utf-8")
    Path("list.csv").write_text(FELT["list"], encoding="utf-8")
    verify = "verify kanto-1923 --observed felt.csv --stations list.csv --origin-time 2030-11-01T12:00+09:00"
    run = yoshin(f"{verify} --threshold 5-lower --window 0 3d --by both --ground-motion morikawa-fujiwara")
    mapped = yoshin("map kanto-1923 --sites list.csv --threshold I4.5 --ground-motion morikawa-fujiwara").table
    both = run.table.merge(mapped, on="name")
    assert both.observed.tolist() == [1, 0, 1]
    assert both.forecast.tolist() == pytest.approx(both["count"].tolist(), rel=1e-3)
    assert "M6 is outside the range" in yoshin(f"{verify} --magnitude 6").err
    assert yoshin(f"{verify} --threshold mainshock").refused("Use a class")
    assert "overlap" in yoshin(f"{verify} --window 0 3 --window 2 5").err


def test_the_command_compares_only_what_comes_after_the_update(yoshin):
    Path("felt.csv").write_text("days,lon,lat,intensity\n1.5,144,43,4\n2.5,144,43,4\n80,144,43,4\n")
    table = yoshin("verify tokachi-2003 --observed felt.csv --catalog tokachi-2003 --until 2d --window 0 3").table
    assert table[["start_days", "observed"]].to_numpy().tolist() == [[2, 1]]


def test_the_calibrated_model_is_verified_as_it_is_mapped(yoshin):
    Path("felt.csv").write_text("days,lon,lat,intensity\n1.5,144,43,4\n")
    options = "tokachi-2003 --occurrence calibrated --window 1 3"
    verified = yoshin(f"verify {options} --observed felt.csv --catalog tokachi-2003 --by both").table
    mapped = yoshin(f"map {options} --sites felt.csv --threshold I3.5 --catalog tokachi-2003 --until 1").table
    assert verified.forecast[0] == pytest.approx(mapped["count"][0], rel=1e-3)
    assert verified.probability[0] == pytest.approx(mapped.probability[0], rel=1e-3)
    assert (
        "flatters" in yoshin(f"verify {options.replace('tokachi-2003', 'kuril')} --observed felt.csv --within 999").err
    )


@pytest.mark.parametrize(("name", "fault"), [("kanto-1923", "s1923KANTOJkoba"), ("tokachi-1968", "s1968TOKACHnaga")])
def test_jmas_real_files_agree_with_a_table_made_from_them_separately(samples, name, fault):
    scenario = hazard.io.read_scenario(samples / "faults" / f"{fault}.fsp").value
    observations = read(*((samples / "shaking" / file).read_bytes() for file in (f"i{name[-4:]}.dat", "code_p.dat")))
    table = compared(observations, "3", replace(scenario, origin_time=find_origin(observations, scenario))).table
    tidied = pd.read_csv(samples / "shaking/observed.csv", dtype={"station": str}).query("sequence == @name")
    listed = table[table.station.isin(tidied.station)]
    assert listed.observed.sum() > 100
    for row in listed.itertuples():
        own = tidied[(tidied.station == row.station) & tidied.days.between(row.start_days, row.end_days)]
        assert row.observed == own["count"][own.intensity_at_least >= 2.5].sum()
