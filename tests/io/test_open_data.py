"""Sites, layers and faults as Japan's open data has them."""

import json
import zipfile

import geopandas
import numpy as np
import pytest
import shapely

from hazard import InputError
from hazard.io import NeedsInput, read_drawing, read_ground, read_scenario, read_sites
from tests.io.made import FAILING, SITES, as_file, miss_km, notes, read, zipped

NANKAI = (FAILING / "jshis-nankai.csv").read_text()
# By JIS X 0410, cell 53394611 has its south-west corner at 139°45′45″E 35°40′30″N and is 45″ by 30″.
CELL = shapely.box(139.7625, 35.675, 139.775, 35.68333)
LINE = shapely.LineString([(139.5, 35.3), (139.6, 35.4)])
POINT = shapely.Point(139.5, 35.3)


def layer(*features):
    entries = [{"geometry": shapely.geometry.mapping(shape), "properties": values} for shape, values in features]
    return as_file(json.dumps({"type": "FeatureCollection", "features": entries}))


def frame(name, shape):
    return geopandas.GeoDataFrame({"name": [name]}, geometry=[shape], crs=4326)


def shapefiles(folder, **shapes):
    for name, shape in shapes.items():
        frame(name, shape).to_file(folder / f"{name}.shp")
    return as_file(zipped({path.name: path.read_bytes() for path in sorted(folder.iterdir())}))


@pytest.mark.parametrize("name", ["ksj-railways.zip", "ksj-line-names.geojson"])
def test_railways_have_their_line_names(name):
    assert read_drawing(FAILING / name).value.labels == ["架空線", "見本線"]


def test_only_the_layer_that_is_read_counts_towards_the_limit(monkeypatch):
    monkeypatch.setattr("hazard.io.drawings.MAX_DRAWING_MB", 1)
    with zipfile.ZipFile(FAILING / "ksj-railways.zip") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    large = bytes(2_000_000)
    loaded = read_drawing(as_file(zipped(members | {"UTF-8/N02-99.xml": large})))
    assert notes(loaded) == "The file has several layers; 'N02-99_RailroadSection' was read."
    with pytest.raises(InputError, match="expands to more than 1 MB"):
        read_drawing(as_file(zipped(members | {"UTF-8/N02-99_RailroadSection.dbf": large})))


def test_each_reader_takes_its_own_layer_of_a_zip(tmp_path):
    file = shapefiles(tmp_path, joints=POINT, ramps=LINE, roads=shapely.segmentize(LINE, 0.01))
    assert read_drawing(file).value.labels == ["roads"]
    assert list(read_sites(file).value.name) == ["joints"]
    with pytest.raises(InputError, match="3 layers, such as joints, ramps, roads"):
        read_scenario(file)
    with pytest.raises(InputError, match="4 layers"):
        read_sites(shapefiles(tmp_path, tolls=POINT))


def test_each_reader_takes_its_own_layer_of_a_geopackage(tmp_path):
    for name, shape in (("joints", POINT), ("roads", LINE)):
        frame(name, shape).to_file(tmp_path / "a.gpkg", layer=name)
    assert read_drawing(tmp_path / "a.gpkg").value.labels == ["roads"]
    assert list(read_sites(tmp_path / "a.gpkg").value.name) == ["joints"]


def test_a_table_zipped_in_two_encodings_by_windows():
    content = zipped({"ab_sjis.csv": SITES.encode("cp932"), "ab_utf8.csv": SITES, "KS-META-P20.xml": "<a/>"})
    loaded = read_sites(as_file(content.replace(b"ab_", "港_".encode("cp932"))))
    assert notes(loaded) == "The zip holds several files; '港_utf8.csv' was read."


@pytest.mark.parametrize(
    ("first", "second", "labels"),
    [
        ({"N02_003": "架空線", "N02_005": "架空"}, {"N02_003": "見本線"}, ["架空", "見本線"]),
        ({"N03_001": "例県", "N03_004": "例市", "N03_005": None}, {"N03_001": "例県"}, ["例市", "例県"]),
        ({"a": "08542", "b": "町立", "c": "西小"}, {"a": "08543", "b": "町立", "c": "東小"}, ["西小", "東小"]),
        ({"a": 1, "b": ["x"]}, {"a": 2, "b": ["y"]}, ["", ""]),
    ],
)
def test_labels_of_numbered_attributes(first, second, labels):
    assert read_drawing(layer((LINE, first), (LINE, second))).value.labels == labels


@pytest.mark.parametrize(
    ("name", "names", "column"),
    [
        ("empty-name-column.csv", ["架空診療所", "見本医院", "例示病院"], "名 称"),
        ("code-for-name.csv", ["架空池", "見本池", "例示池"], "pondName"),
    ],
)
def test_a_better_column_of_names_is_taken(name, names, column):
    loaded = read_sites(FAILING / name)
    assert list(loaded.value.name) == names
    assert f"from the column '{column}'" in notes(loaded)


@pytest.mark.parametrize(
    ("header", "rows", "last_name", "is_noted"),
    [
        ("市町村名,学校名", ["例市,西小", "例市,東小"], "東小", True),
        ("id,地区名,学校名", ["1,北,西小", "2,北,東小", "3,南,南小"], "南小", True),
        ("code,pondName", ["1,36°池", "2,東池", "3,南池"], "南池", True),
        ("id,remark", ["1,old", "2,new"], "2", True),
        ("station,network_name", ["HKD110,K-NET", "IWTH25,KiK-net"], "IWTH25", False),
        ("name,owner_name", [f",owner {n}" for n in "abcdef"] + ["Harbour,g"], "Harbour", False),
        ("mark", ["*", ""], "", False),
    ],
)
def test_which_column_is_the_names(header, rows, last_name, is_noted):
    loaded = read_sites(as_file(f"lon,lat,{header}\n" + "".join(f"139,35,{row}\n" for row in rows)))
    assert (loaded.value.name[-1], bool(loaded.notes)) == (last_name, is_noted)


def test_the_users_word_on_names_stands():
    assert read_sites(FAILING / "code-for-name.csv", columns={"name": "code"}).value.name[0] == "142040001"


def test_a_layer_with_blank_names():
    assert list(read_sites(layer((POINT, {"name": "", "施設": "西小"}))).value.name) == ["西小"]


def test_a_row_far_from_the_rest_is_named_and_kept():
    loaded = read_sites(FAILING / "latitude-twice.csv")
    assert len(loaded.value) == 4
    # Two points at 35.3°N, 104.2° of longitude apart: 2 × 6371 × asin(cos 35.3° × sin 52.1°) = 8,916 km.
    assert [str(note).partition(", at")[0] for note in loaded.notes] == ["Row 3 (見本商店) is 8,920 km from the rest"]


@pytest.mark.parametrize(
    ("positions", "words"),
    [
        ([(139.5, 35.3)] * 9 + [(35.3, 35.3)] * 6, "In all, 6 rows are far"),
        ([(139.5, 35.3)] * 20 + [(139.5, 25.3)], "Row 22 is 1,110 km"),
        ([(139.7, 35.7)] * 6 + [(141.3, 43.1), (130.4, 33.6), (127.7, 26.2), (154.0, 24.3)], None),
        ([(179.9, -17), (-179.9, -17), (179.8, -17), (-179.8, -17)], None),
        ([(139.7, 35.7), (-70.7, -33.4), (-122.4, 37.8), (174.8, -41.3), (29.0, 41.0)], None),
    ],
    ids=["many", "a wrong digit", "all Japan", "Fiji", "the world"],
)
def test_what_is_far(positions, words):
    loaded = read_sites(as_file("lon,lat\n" + "".join(f"{lon},{lat}\n" for lon, lat in positions)))
    assert words in notes(loaded) if words else not loaded.notes


def test_cells_of_125_m():
    # Cell 52397483 has its south-west corner at 139°32′15″E 35°19′00″N. An eighth of its sides is 5.625″ by 3.75″.
    loaded = read_sites(FAILING / "estat-125m.txt")
    assert 3600 * (loaded.value.lon - 139) - 1935 == pytest.approx([2.8125, 8.4375, 2.8125])
    assert 3600 * (loaded.value.lat - 35) - 1140 == pytest.approx([1.875, 1.875, 5.625])
    assert "left out" not in notes(loaded)
    assert "'52397483115' is not a code" in notes(read_sites(as_file("mesh\n52397483114\n52397483115\n")))


def test_mesh_polygons_are_sites_at_their_centres():
    sites = read_sites(FAILING / "mesh-polygons.geojson").value
    centres = shapely.centroid(shapely.from_geojson((FAILING / "mesh-polygons.geojson").read_text()).geoms)
    assert list(sites.name) == ["533900054", "533900064"]
    assert np.c_[sites.lon, sites.lat] == pytest.approx(shapely.get_coordinates(centres), abs=1e-5)


def test_a_cell_in_pieces_is_one_site_and_can_be_ground():
    pieces = shapely.difference(CELL, shapely.box(139.765, 35, 139.77, 36))
    file = layer((pieces, {"CODE": 53394611, "JCODE": 8, "AVS": 210}))
    assert read_sites(file).value.lon == pytest.approx([139.76875])
    assert read_ground(file).value.avs30_at([139.769], [35.679]) == pytest.approx([210])


@pytest.mark.parametrize("attributes", [{"name": "a ward"}, {"KEY_CODE": "34202011111"}, {"mesh": "none"}])
def test_other_areas_are_not_sites(attributes):
    with pytest.raises(InputError, match="must hold points, or cells"):
        read_sites(layer((CELL, attributes)))


def test_a_nankai_pattern():
    scenario = read(NANKAI).value
    assert (scenario.magnitude, scenario.hypocentre_depth_km, scenario.name) == (9.1, 20, "PLE_ANNKI AN177 M9.1")
    points = np.loadtxt(NANKAI.splitlines()[6:], delimiter=",", usecols=(3, 4, 5))
    assert miss_km(scenario.planes, points) < 7  # 1% of its size


def test_a_pattern_of_two_earthquakes_asks_which():
    second = "2,-8.2,15,4,7\n1,0,0,138,34,5\n2,0,0,139,34,5\n3,0,0,138,35,25\n4,0,0,139,35,25\n"
    two = NANKAI.replace("AN177,   1", "AN030,   2") + second
    with pytest.raises(NeedsInput, match=r"1 PLE_ANNKI AN030 M9\.1, 2 PLE_ANNKI AN030 M8\.2"):
        read(two)
    assert read(two, fault_code="2").value.magnitude == 8.2


@pytest.mark.parametrize("opening", ["LND_BXXXX,   1,   1,   1", "PSE_CXXXX,   1,   1"])
def test_jshis_layouts_of_alternative_planes_are_named(opening):
    text = (FAILING / "jshis-type3.csv").read_text().replace("LND_BXXXX,   1,   1,   1", opening)
    with pytest.raises(InputError, match=r"TYPE3 or TYPE4.*copy one plane"):
        read(text)
