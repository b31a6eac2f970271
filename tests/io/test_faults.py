import json
import re
from itertools import permutations
from pathlib import Path

import geopandas
import pandas as pd
import pytest
import shapely
from hypothesis import given

import hazard
from hazard import InputError, Plane, Scenario
from hazard.io import NeedsInput, read_scenario, saved, write_scenario
from tests.io import made
from tests.io.made import RING, corners, geojson, is_the_plane, notes, read
from tests.strategies import scenarios


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932"])
@pytest.mark.parametrize("kind", made.FAULTS)
def test_every_format_in_every_encoding(kind, encoding):
    loaded = read(made.FAULTS[kind].replace("\n", "\r\n").encode(encoding))
    assert is_the_plane(loaded)
    if kind in made.WITH_ORIGIN:
        found = loaded.value
        assert (found.magnitude, found.hypocentre_depth_km, found.epicentre) == (7.7, 21, (140.6, 34.7))


def test_magnitude_is_given_read_or_estimated():
    assert read(made.fsp(True), magnitude=8).value.magnitude == 8
    assert read(made.JSHIS).value.magnitude == 7.7
    estimated = read(made.TABLE)
    assert estimated.value.magnitude == 7.5  # (log 6000 + 3.292) / 0.949 = 7.4501
    assert "estimated from the area" in notes(estimated)


def test_excel_and_kmz(tmp_path):
    pd.read_csv(pd.io.common.StringIO(made.TABLE)).to_excel(tmp_path / "f.xlsx", startrow=2, startcol=1, index=False)
    assert is_the_plane(read_scenario(tmp_path / "f.xlsx"))
    assert is_the_plane(read(made.zipped({"doc.kml": made.KML})))


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
@pytest.mark.parametrize("crs", [4326, 6677, 32654])
def test_gis_layers_in_any_crs(tmp_path, suffix, crs):
    layer = geopandas.GeoDataFrame(geometry=[shapely.Polygon(RING)], crs=4326).to_crs(crs)
    layer.to_file(tmp_path / f"f.{suffix}")
    files = {f"folder/{path.name.upper()}": path.read_bytes() for path in tmp_path.iterdir()}
    assert is_the_plane(read(made.zipped(files) if suffix == "shp" else files.popitem()[1]))


@pytest.mark.parametrize("order", list(permutations(range(4))))
def test_corners_in_any_order_and_unclosed(order):
    assert is_the_plane(read(geojson("Polygon", [[RING[i] for i in order]])))


@pytest.mark.parametrize("start", range(6))
def test_a_ring_of_several_planes_may_start_anywhere(start):
    ring = [made.point(*at) for at in ((0, 0), (40, 0), (100, 0), (100, 60), (40, 60), (0, 60))]
    found = read(geojson("Polygon", [ring[start:] + ring[:start]])).value.planes
    assert sorted(p.length_km for p in found) == pytest.approx([40, 60], abs=0.1)


def test_corners_off_the_plane_and_skewed():
    bent = read(geojson("Polygon", [[*RING[:3], [*RING[3][:2], RING[3][2] + 3]]]))
    assert bent.value.planes[0].dip == pytest.approx(31.2, abs=0.3)
    skewed = read(geojson("Polygon", [[*RING[:2], made.point(140, 60), made.point(40, 60)]]))
    assert "cut into rectangles" in notes(skewed)
    assert skewed.value.area_km2 == pytest.approx(6000, rel=0.01)


def test_swapped_axes_are_corrected_or_asked_about():
    loaded = read(geojson("Polygon", [[[y, x, z] for x, y, z in RING]]))
    assert is_the_plane(loaded)
    assert "wrong way round" in notes(loaded)
    chile = geojson("Polygon", [[[y, x, z] for x, y, z in corners(lon=-73, lat=-35)]])
    with pytest.raises(NeedsInput, match="either way round"):
        read(chile)
    assert is_the_plane(read(chile, axis_order="swapped"), lon=-73, lat=-35)


@pytest.mark.parametrize("wrap", [lambda x: x, lambda x: x % 360])
@pytest.mark.parametrize("lon", [-179.7, -73.0])
def test_longitudes_to_360_and_across_the_180th_meridian(lon, wrap):
    assert is_the_plane(read(geojson("Polygon", [[[wrap(x), y, z] for x, y, z in corners(lon=lon)]])), lon=lon)


@pytest.mark.parametrize(("scale", "words"), [(1000, "metres"), (-1, "negative"), (-1000, "metres")])
def test_depths_in_metres_or_negative(scale, words):
    loaded = read(geojson("Polygon", [[[x, y, scale * z] for x, y, z in RING]]))
    assert is_the_plane(loaded)
    assert words in notes(loaded)


def test_a_vertical_plane():
    assert is_the_plane(read(geojson("Polygon", [corners(dip=90)])), dip=90)


@pytest.mark.parametrize("flat", [[p[:2] for p in RING], [[*p[:2], 0] for p in RING]])
def test_an_outline_without_depths_asks_for_them(flat):
    with pytest.raises(NeedsInput) as asked:
        read(geojson("Polygon", [flat]))
    assert asked.value.fields == ("top_km", "dip", "dip_towards")
    assert is_the_plane(read(geojson("Polygon", [flat]), top_km=5, dip=30))
    assert is_the_plane(read(geojson("Polygon", [flat[::-1]]), top_km=5, dip=30, dip_towards=270))
    assert is_the_plane(read(geojson("Polygon", [flat], {"Top": 5, "DIP": "30", "strike": 200})))


def test_a_trace():
    trace = [made.point(along, 0)[:2] for along in (100, 50, 0)]
    assert is_the_plane(read(geojson("LineString", trace), top_km=5, dip=30, width_km=60, dip_towards=290))


def test_a_jshis_file_saved_from_a_spreadsheet():
    assert is_the_plane(read("sep=,\nA title,,,\n" + made.JSHIS))


def test_a_jshis_file_of_several_faults_asks_which():
    two = made.JSHIS.replace("PLATE,1", "PLATE,2") + "F2,7.0,1,another\n1,135,35,135,35,2,30,15,0,100\n"
    with pytest.raises(NeedsInput, match="F1 作り物の断層, F2 another"):
        read(two)
    assert is_the_plane(read(two, fault_code="F1"))
    (overturned,) = read(two, fault_code="F2").value.planes
    assert (overturned.strike, overturned.dip) == (180, 80)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (geojson("Point", RING[0]), "only a point"),
        ('{"type": "FeatureCollection", "features": []}', "empty collection"),
        (geojson("Polygon", [RING])[:-9], "broken or cut short"),
        (geojson("Polygon", [["a"]]), "not as the format has it"),
        (made.fsp(True).rsplit("\n", 3)[0], "cut short"),
        (made.nrml("griddedRupture", ""), "holds no single-plane"),
        (made.TABLE.replace(",30,", ",,"), "Row 2: dip is blank"),
        (made.TABLE.replace("strike", "bearing"), "no column for strike"),
        (made.TABLE + "141,35,5,200,30,100,60\n" * 5000, "1 to 5,000 planes"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><nrml>&b;</nrml>', "defines entities"),
        (made.zipped({"f.csv": bytes(21_000_000)}), "expands to more than 20 MB"),
        (b" " * 20_000_001, "limit of 20 MB"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff", "not a text file"),
        (b"\x00\x00\x27\x0a" + bytes(96), "Zip the .shp"),
        (b"", "empty"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_file_and_the_cause(content, words):
    with pytest.raises(InputError, match=r"upload\.dat: .*" + re.escape(words)):
        read(content)


@given(scenarios)
def test_a_scenario_survives_its_file_and_its_link(scenario):
    assert read(saved.scenario_text(scenario)).value == scenario
    assert saved.unpack(saved.pack(scenario)) == scenario


def test_version_1_opens_whole(tmp_path):
    path = Path(__file__).parent / "data" / "scenario-v1.json"
    plane = Plane(141, 34.5, 5, 290, 20, 100, 60)
    expected = Scenario(8.1, (plane,), 18, "房総沖 what-if", "Made up for the tests", True, (140.5, 34.9), 8.0)
    assert read_scenario(path).value == expected
    write_scenario(tmp_path / "again.json", expected)
    assert read_scenario(tmp_path / "again.json").value == expected
    document = json.loads(path.read_text(encoding="utf-8"))
    for change, words in (({"version": 99}, "Update Yoshin"), ({"magnitud": 8}, "'magnitud' is not known")):
        with pytest.raises(InputError, match=words):
            read(json.dumps(document | change))
    with pytest.raises(InputError, match="link is damaged"):
        saved.unpack(saved.pack(expected)[:-6])


# Magnitude, area (km²), shallowest and deepest (km), from each file's own header, or from the
# cross products of its corners' diagonals in Earth-centred coordinates.
@pytest.mark.parametrize(
    ("name", "magnitude", "area", "depths"),
    [
        ("Barkaetal02_fault.txt", None, 2382, (0, 20)),
        ("northridge_fault.txt", None, 403, (6, 20)),
        ("gorkha2015_Stevens.xml", 7.8, 17_465, (7, 18)),
        ("illapel2015_USGS.xml", 8.3, 20_127, (0.1, 30)),
        ("kobe1995_rupture.json", 6.9, 1183, (0, 20)),
        ("maule2010_FFM.geojson", 8.85, 104_012, (4.7, 56)),
        ("maule2010_USGS.xml", 8.8, 81_699, (2.86, 52.3)),
        ("s1923KANTOJkoba.fsp", 8.08, 130 * 70, (2, 31.6)),
        ("s1993HOKKAImend.fsp", 7.6, 200 * 70, (2, 40)),
        ("s2003TOKACHyagi.fsp", 8.16, 130 * 170, (5, 63.1)),
        ("s2014IQUIQU01WEIx.fsp", 8.1, 285 * 160, (0.69, 50.1)),
        ("tohoku2011_JMA.xml", 9.0, 75_230, (13.56, 34.44)),
        ("tohoku2011_p000hvnu.fsp", 9.04, 625 * (83 + 83 + 49.8), (2.1, 54.6)),
        ("tohoku2011_rupture.json", 9.1, 77_323, (10, 50)),
        ("tokachi2003_p000c8kv.fsp", 8.24, 272 * 227.5, (1.72, 68.2)),
    ],
)
def test_real_files(samples, name, magnitude, area, depths):
    found = read_scenario(samples / "faults" / name).value
    assert magnitude in (None, found.magnitude)
    assert found.area_km2 == pytest.approx(area, rel=0.02)
    assert (min(p.top_km for p in found.planes), max(p.bottom_km for p in found.planes)) == pytest.approx(
        depths, abs=0.3
    )
    zone = hazard.aftershock_zone(found)
    assert zone.area_km2 == pytest.approx(max(10 ** (0.778 * found.magnitude - 1.6), found.area_km2), rel=0.05)


def test_1923_matches_the_built_in(samples):
    loaded = read_scenario(samples / "faults" / "s1923KANTOJkoba.fsp", magnitude=7.9).value
    ours, built_in = (
        hazard.hazard_map(s, hazard.municipalities()) for s in (loaded, hazard.builtin_scenarios()["kanto-1923"])
    )
    assert ours["count"].to_numpy() == pytest.approx(built_in["count"].to_numpy(), rel=0.03)
