import zlib

import numpy as np
import pyproj
import pytest

from hazard import InputError
from hazard.io import NeedsInput, read_depths
from hazard.site.depths import shipped_depths
from tests.io.made import as_file, notes, zipped
from tests.io.made_depths import DEPTH_M, ESRI, FILES, LAT, LON, classic, geotiff, hdf5

OTHER_WAYS = {
    "upper case, Windows": ESRI.upper().replace("\n", "\r\n"),
    "utf-16": ESRI.encode("utf-16"),
    "decimal commas": ESRI.replace(".", ","),
    "tabs": ESRI.replace(" ", "\t"),
    "centres": ESRI.replace("corner 143", "center 143.25").replace("corner 38", "center 38.25"),
    "zipped": zipped({"sea.asc": ESRI}),
    "north first": classic(-DEPTH_M[::-1], LAT[::-1]),
    "longitude first": classic(-DEPTH_M.T, dimensions=("lon", "lat")),
    "packed": classic((-2 * DEPTH_M + 200).astype("int16"), scale_factor=0.5, add_offset=-100.0),
    "kilometres": classic(-DEPTH_M / 1000, units="km"),
}


def read(content, **options):
    return read_depths(as_file(content), **options)


@pytest.mark.parametrize("name", FILES | OTHER_WAYS)
def test_every_format_gives_the_same_sea(name):
    loaded = read((FILES | OTHER_WAYS)[name])
    assert loaded.value.lon == pytest.approx(LON)
    assert loaded.value.lat == pytest.approx(LAT)
    assert loaded.value.depth_m == pytest.approx(DEPTH_M)
    assert not loaded.notes


def test_depths_counted_downwards():
    loaded = read(classic(DEPTH_M))
    assert loaded.value.depth_m == pytest.approx(DEPTH_M)
    assert "taken as depths" in notes(loaded)


@pytest.mark.parametrize("content", [ESRI.replace("-1000.5", "-9999"), classic(missing_value=-1000.5)])
def test_no_data_is_land(content):
    assert read(content).value.depth_m[0, :2].tolist() == [0, 1100.5]


def test_a_projected_grid():
    x, y = np.meshgrid(700_500 + 1000 * np.arange(60), 4_249_500 - 1000 * np.arange(50))
    lon, lat = pyproj.Transformer.from_crs(32654, 4326, always_xy=True).transform(x, y)
    values, place = -1000 * (lon - 140) - 2000 * (lat - 37), (1000, 0, 700_000, 0, -1000, 4_250_000)
    with pytest.raises(NeedsInput):
        read(geotiff(values, None, place))
    for loaded in (read(geotiff(values, "EPSG:32654", place)), read(geotiff(values, None, place), crs="EPSG:32654")):
        depths = loaded.value
        assert depths.depth_m[depths.cell(143.6, 38.1)] == pytest.approx(3600 + 2200, abs=25)


def swollen_chunk(file):
    grid = file.create_dataset("z", (3, 4), "f4", chunks=(3, 4), compression="gzip")
    grid.id.write_direct_chunk((0, 0), zlib.compress(bytes(10_000_000)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("A letter\nabout the sea\n", "GeoTIFF, a NetCDF file, an ASCII grid"),
        (ESRI[:-9], "promises 12 values, and the file has 11"),
        (ESRI.replace("cellsize 0.5\n", ""), "no cellsize"),
        (ESRI.replace("-1100.5", "deep"), "no number"),
        (ESRI.replace("ncols 4", "ncols 99999999"), "Crop it"),
        (ESRI.replace("143", "100"), "no depths where the map has sea"),
        (classic(lat=np.array([38, 38.1, 39])), "evenly spaced"),
        (classic(lat=np.array([38, 39, np.inf])), "evenly spaced"),
        (classic()[:-20], "damaged"),
        (hdf5(lambda file: None), "needs the variables"),
        (hdf5(lambda file: file.create_dataset("z", (10**5, 10**5), "f4", chunks=True)), "Crop it"),
        (hdf5(swollen_chunk), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "file",
)
def test_what_is_refused(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_the_shipped_depths_agree_with_a_finer_copy_of_their_source(samples):
    fine = read_depths(samples / "tsunami" / "etopo1_139E_147E_34N_41N.asc").value
    shipped = shipped_depths().cropped((139.2, 34.2, 146.8, 40.8))
    there_m = fine.depth_m[fine.cell(*np.meshgrid(shipped.lon, shipped.lat))]
    assert np.median(np.abs(there_m - shipped.depth_m)[there_m > 0]) < 25
