import json

import geopandas
import numpy as np
import pytest
import shapely

from hazard import InputError
from hazard.io import NeedsInput
from hazard.io.drawings import read_drawing

ROAD = [[139.5, 35.4], [139.6, 35.45], [139.7, 35.4]]


def geojson(kind, coordinates):
    return "mine.geojson", json.dumps({"type": kind, "coordinates": coordinates}).encode()


@pytest.mark.parametrize(("name", "crs"), [("a.geojson", 4326), ("a.gpkg", 6677), ("a.shp.zip", 6677), ("a.kml", 4326)])
def test_a_road_is_the_same_in_every_format(tmp_path, name, crs):
    layer = geopandas.GeoDataFrame({"name": ["国道1号"]}, geometry=[shapely.LineString(ROAD)], crs=4326)
    layer.to_crs(crs).to_file(tmp_path / name, driver={"zip": "ESRI Shapefile", "kml": "KML"}.get(name[-3:]))
    drawing = read_drawing(tmp_path / name).value
    assert (drawing.labels, drawing.encloses) == (["国道1号"], [False])
    assert drawing.lines[0] == pytest.approx(np.array(ROAD), abs=1e-6)


def test_an_area_is_closed_and_swapped_axes_are_put_right():
    loaded = read_drawing(geojson("Polygon", [[point[::-1] for point in ROAD]]))
    assert loaded.value.lines[0].tolist() == [*ROAD, ROAD[0]]
    assert "swapped" in str(loaded.notes[0])


@pytest.mark.parametrize(
    ("file", "kind", "words"),
    [
        (geojson("Point", ROAD[0]), InputError, "loaded as sites"),
        (("a.csv", b"lon,lat\n139,35"), InputError, "GeoJSON, KML"),
        (geojson("LineString", [[139, 35], [500, 35]]), InputError, "Longitude is 500"),
        (geojson("LineString", [[-20000, -60000], [-21000, -61000]]), NeedsInput, "not degrees"),
    ],
)
def test_what_cannot_be_drawn_says_why(file, kind, words):
    with pytest.raises(kind, match=words):
        read_drawing(file)
