"""The slip of fault files is kept, saved and scaled."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from hazard import InputError
from hazard.io import read_scenario, saved
from tests.io import made
from tests.io.made import notes, read

VERSION_3 = Path(__file__).parent / "data" / "scenario-v3.json"
TABLE = made.TABLE.replace("width_km", "width_km,slip_m,rake").replace("100,60", "100,60,2.5,110")


def slips(scenario):
    return [(each.slip_m, each.rake) for each in scenario.slip.subfaults(scenario.magnitude)]


@pytest.mark.parametrize("order", [1, -1])
def test_each_subfault_of_a_finite_fault_file_keeps_its_own(order):
    slip_m = read(made.fsp_with_slip(order)).value.slip.parts[0].slip_m
    assert slip_m == ((1, 2, 3, 4), (5, 6, 7, 8), (9, 10, 11, 12))
    assert slips(read(made.fsp_with_slip(order)).value)[5] == (6, 86)


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        TABLE.replace("rake\n", "rake\n-,-,km,-,-,km,km,m,-\n"),
        TABLE.replace("slip_m,rake", "すべり量(cm),すべり角").replace("2.5", "250"),
        TABLE.upper().replace(",", ";").replace("2.5", "2,5"),
        made.geojson("Polygon", [[*made.RING, made.RING[0]]], {"slip": 2.5, "rake": 110}),
    ],
)
def test_slip_in_tables_and_layers(text):
    assert slips(read(text).value) == [(2.5, 110)]


def test_a_rake_alone_gives_uniform_slip():
    scenario = read(made.FAULTS["single"].replace("<hypocenter", "<rake>-90</rake><hypocenter")).value
    assert slips(scenario) == [(pytest.approx(10 ** (1.5 * 7.7 + 9.1) / 5e10 / 6e9, rel=0.01), -90)]


def test_slip_alone_is_taken_as_thrust_with_a_note():
    loaded = read(TABLE.replace(",rake", "").replace(",110", ""))
    assert slips(loaded.value) == [(2.5, 90)]
    assert "no rake" in notes(loaded)


@pytest.mark.parametrize("wrong", ["-3", "9999", "much", "0"])
def test_slip_that_cannot_be_used_does_not_stop_the_load(wrong):
    loaded = read(TABLE.replace("2.5", wrong))
    assert made.is_the_plane(loaded)
    assert loaded.value.slip is None
    assert "slip is left out" in notes(loaded)


def test_slip_follows_the_moment_and_is_dropped_with_its_planes():
    scenario = read(made.fsp_with_slip()).value
    for larger in (replace(scenario, magnitude=7.9), read(made.fsp_with_slip(), magnitude=7.9).value):
        assert slips(larger)[0][0] == pytest.approx(10**0.3)
    assert replace(scenario, planes=[replace(scenario.planes[0], dip=40)]).slip is None


def test_it_is_saved_as_version_3_and_only_then():
    scenario = read(made.fsp_with_slip()).value
    document = saved.to_document(scenario)
    assert document["version"] == 3
    assert read(json.dumps(document)).value == scenario
    assert saved.unpack(saved.pack(scenario)) == scenario
    assert saved.to_document(replace(scenario, slip=None))["version"] == 1


def test_a_file_of_version_3():
    assert slips(read_scenario(VERSION_3).value) == [(1, 90), (2.5, 100), (4, 95)]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [('"version": 3', '"version": 2', "'slip' is not known"), ("[0, 4]", "[4]", "equal length"), ("2.5", "-1", "Slip")],
)
def test_a_damaged_one_is_refused(old, new, words):
    with pytest.raises(InputError, match=words):
        read(VERSION_3.read_text().replace(old, new))


@pytest.mark.parametrize("name", ["tohoku2011_p000hvnu.fsp", "s1946NANKAIbaba.fsp", "s2003TOKACHyagi.fsp"])
def test_real_files_keep_their_slip_where_they_put_it(samples, name):
    path = samples / "faults" / name
    lat, lon, *_, slip_m = np.loadtxt(path, comments="%", usecols=range(6), encoding="latin-1").T
    scenario = read_scenario(path).value
    subfaults = list(scenario.slip.subfaults(scenario.magnitude))
    kept_m = np.array([each.slip_m for each in subfaults])
    assert kept_m.sum() == pytest.approx(slip_m.sum(), rel=0.002)
    places = [
        scenario.planes[each.plane_index].point(each.along_km + each.length_km / 2, each.down_km + each.width_km / 2)
        for each in subfaults
    ]
    centroid = np.average(places, axis=0, weights=kept_m)[:2]
    # Half a subfault apart at most, since SRCMOD's points are on the top edges.
    assert centroid == pytest.approx(np.average([lon, lat], axis=1, weights=slip_m), abs=0.22)
