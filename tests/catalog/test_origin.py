"""Which earthquake a catalogue is of."""

from datetime import timedelta

import pandas as pd
import pytest

import hazard
from hazard import InputError, Question, Window
from hazard.catalog import read_catalog, select_aftershocks
from hazard.forecast.cautions import assumptions, leading_cautions
from tests.dashboard.test_second_thing import NOTO, NOTO_TIME, catalog_of


def read(content):
    return read_catalog(("events.csv", content)).value


def together(*contents):
    return pd.concat(map(read, contents), ignore_index=True).sort_values("time", ignore_index=True)


@pytest.mark.parametrize("first_row", [0, 1], ids=["with its mainshock", "aftershocks alone"])
def test_a_catalogue_serves_its_own_earthquake_and_no_other(first_row):
    catalog = read(NOTO).iloc[first_row:]
    own = select_aftershocks(catalog, "noto-2024", NOTO_TIME, until_days=5, wide=True)
    assert (len(own.events), own.notes) == (60, ())
    with pytest.raises(InputError, match="of another earthquake"):
        select_aftershocks(catalog, "tohoku-2011", NOTO_TIME, wide=True)


def test_the_command_line_refuses_it_too(yoshin, tmp_path):
    (tmp_path / "noto.csv").write_bytes(NOTO)
    command = "curve tohoku-2011 --site 140.9 37.05 --method calibrated --catalog noto.csv"
    assert yoshin(command, "--origin-time", NOTO_TIME.isoformat()).refused("of another earthquake")


def test_a_lively_sequence_elsewhere_does_not_hide_this_ones():
    kobe = catalog_of(135.05, 34.6, NOTO_TIME + timedelta(hours=1), 6.9)
    catalog = together(NOTO, kobe)
    catalog = catalog[catalog.magnitude < 6.9]
    assert len(select_aftershocks(catalog, "kobe-1995", NOTO_TIME + timedelta(hours=1), wide=True).events) >= 59


def test_a_smaller_earthquake_on_the_same_fault_is_cautioned_wherever_the_forecast_goes():
    catalog = read(catalog_of(142.5, 38.2, NOTO_TIME, 7.1))
    scenario = hazard.scenario_from_epicentre(142.9, 38.1, 9.0, origin_time=NOTO_TIME)
    cautions = leading_cautions(Question(scenario, method="calibrated", catalog=catalog))
    assert "has an M7.1, not an M9. It may be of another earthquake." in " ".join(map(str, cautions))


def test_every_method_takes_the_same_mainshock():
    """The larger earthquake is outside the zone, but inside the circle in which the calibrated method counts."""
    early = NOTO_TIME - timedelta(days=9000)
    catalog = together(catalog_of(143.0, 40.7, early, 7.9), catalog_of(144.9, 42.3, NOTO_TIME, 8.0))
    assert [select_aftershocks(catalog, "sanriku-1968", wide=wide).origin_time for wide in (False, True)] == [early] * 2


def test_so_they_do_in_jmas_list(samples):
    catalog = read_catalog(samples / "catalogs/jmamag_isc_1966_2015_M45.csv").value
    assert f"{select_aftershocks(catalog, 'sanriku-1968', wide=True).origin_time:%Y-%m-%d}" == "1968-05-16"


def test_another_that_would_fit_is_named():
    catalog = together(
        catalog_of(143.0, 40.7, NOTO_TIME - timedelta(days=365), 8.1), catalog_of(143, 40.7, NOTO_TIME, 8.2)
    )
    note = str(select_aftershocks(catalog, "sanriku-1968").notes[0])
    assert "taken as the earthquake of 2024-01-01, but that of 2023-01-01 would fit too" in note


def test_the_cap_on_small_earthquakes_is_stated(samples):
    catalog = read_catalog(samples / "catalogs/jma_noto2024.csv").value
    words = " ".join(map(str, assumptions(Question("noto-2024", method="calibrated", catalog=catalog, until_days=3))))
    assert "the largest 300 of the " in words


def test_the_chance_of_a_larger_one_is_for_the_week_from_the_windows_start():
    words = " ".join(map(str, leading_cautions(Question("noto-2024", window=Window(90, 97), method="calibrated"))))
    assert "in days 90–97; that is included" in words
