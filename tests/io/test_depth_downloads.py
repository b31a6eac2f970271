"""Sea depths as they are handed out: as XYZ, under other names, and beside grids that are not depths."""

import io

import h5py
import numpy as np
import pyproj
import pytest
import rasterio
from scipy.io import netcdf_file

from hazard import InputError
from hazard.io import NeedsInput, read_depths, read_ground
from hazard.io.depths import xyz
from tests.io.made import FAILING, as_file, notes, zipped
from tests.io.made_depths import DEPTH_M, ESRI, LAT, LON, XYZ, classic, geotiff

ROWS = [line.split() for line in XYZ.splitlines()]
CODES = np.resize([11, 40, 17, 70], DEPTH_M.shape)


def read(content, **options):
    return read_depths(as_file(content), **options)


def is_the_sea(depths, rows=3, columns=4):
    assert depths.lon == pytest.approx(LON[:columns])
    assert depths.lat == pytest.approx(LAT[:rows])
    assert depths.depth_m == pytest.approx(DEPTH_M[:rows, :columns])
    return True


@pytest.mark.parametrize("name", ["depths.xyz", "gebco-with-tid.zip", "other-axis-names.nc"])
def test_the_same_sea_as_the_ascii_grid(name):
    north_row_first = np.loadtxt(FAILING / "depths-reference.asc", skiprows=5)
    depths = read_depths(FAILING / name).value
    assert (depths.west, depths.south, depths.lon_step, depths.lat_step) == pytest.approx((139, 34, 0.2, 0.2))
    assert depths.depth_m == pytest.approx(-north_row_first[::-1])


TABLES = {
    "in another order": "\n".join(sorted(XYZ.splitlines(), reverse=True)),
    "twice": XYZ + XYZ,
    "padded": "".join(f"{x:>10}{y:>10}{z:>10} \n" for x, y, z in ROWS),
    "with a comment": "# x y z\n" + XYZ.replace(" ", "\t"),
    "decimal commas": XYZ.replace(" ", ";").replace(".", ","),
    "thousands": "".join(f"{x}\t{y}\t{float(z):,}\n" for x, y, z in ROWS),
    "latitude first": "".join(f"{y} {x} {z}\n" for x, y, z in ROWS),
    "ERDDAP": "latitude,longitude,rose\ndegrees_north,degrees_east,m\n" + "".join(f"{y},{x},{z}\n" for x, y, z in ROWS),
    "Japanese": "種別,緯度,経度,水深(km)\n" + "".join(f"0,{y},{x},{-float(z) / 1000}\n" for x, y, z in ROWS),
}


@pytest.mark.parametrize("name", TABLES)
def test_xyz_as_people_save_it(name):
    assert is_the_sea(read(TABLES[name]).value)


def test_cells_that_xyz_lacks_are_land():
    without_a_column = "".join(f"{x} {y} {z}\n" for x, y, z in ROWS if x != "143.75")
    loaded = read(without_a_column.replace("-1000.5", "-9999"))
    assert loaded.value.depth_m[0].tolist() == [0, 0, 1200.5, 1300.5]
    assert "taken as land: 4." in notes(loaded)


def test_long_xyz_with_rounded_positions():
    column, row = (each.ravel() for each in np.meshgrid(np.arange(300), np.arange(40)))
    lines = [
        f"  {143 + i / 240:.4f}   {38 + j / 240:.4f}\t{-2000 - i - j} \n" for i, j in zip(column, row, strict=True)
    ]
    depths = read("".join(lines)).value
    assert depths.lon_step == pytest.approx(1 / 240, rel=1e-4)
    assert depths.depth_m.ravel().tolist() == (2000 + column + row).tolist()


def test_xyz_across_the_180th_meridian():
    depths = read("".join(f"{lon} {lat} -5000\n" for lon in (179, 180, -179) for lat in (30, 31))).value
    assert depths.lon.tolist() == [179, 180, 181]


def test_projected_xyz():
    east, north = (each.ravel() for each in np.meshgrid(7e5 + 2000 * np.arange(30), 4.2e6 + 2000 * np.arange(25)))
    lon, _ = pyproj.Transformer.from_crs(32654, 4326, always_xy=True).transform(east, north)
    text = "".join(f"{x} {y} {-1000 * (each - 140):.1f}\n" for x, y, each in zip(east, north, lon, strict=True))
    with pytest.raises(NeedsInput) as asked:
        read(text)
    assert asked.value.fields == ("crs",)
    loaded = read(text, crs="EPSG:32654")
    assert loaded.value.depth_m[loaded.value.cell(143.6, 38.1)] == pytest.approx(3600, abs=25)
    assert "first column was taken as east" in notes(loaded)


def test_too_long_an_xyz_is_refused_unread(monkeypatch):
    monkeypatch.setattr(xyz, "MAX_ROWS", 11)
    with pytest.raises(InputError, match="more than 11 cells"):
        read(XYZ)


def cf_classic():
    """A square grid with longitude first, one time, and a second grid that is no length."""
    stream = io.BytesIO()
    with netcdf_file(stream, "w") as file:
        file.createDimension("t", 1)
        for name, axis, attribute, word in (("a", LON[:3], "standard_name", "longitude"), ("b", LAT, "axis", "Y")):
            file.createDimension(name, 3)
            variable = file.createVariable(name, "d", [name])
            variable[:] = axis
            setattr(variable, attribute, word)
        file.createVariable("source", "d", ["b", "a"])[:] = CODES[:, :3]
        grid = file.createVariable("bed", "d", ["t", "a", "b"])
        grid[0] = -DEPTH_M[:, :3].T
        grid.units = "meters"
        file.flush()
        return stream.getvalue()


def cf_version_4():
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        file["a"], file["b"], file["bed"] = LON[:3], LAT, -DEPTH_M[:, :3].T
        file["a"].attrs.update(units="degrees_east", _Netcdf4Dimid=0)
        file["b"].attrs.update(units="degrees_north", _Netcdf4Dimid=1)
        file["bed"].attrs["_Netcdf4Coordinates"] = [0, 1]
    return stream.getvalue()


@pytest.mark.parametrize("make", [cf_classic, cf_version_4])
def test_netcdf_is_understood_by_its_attributes(make):
    assert is_the_sea(read(make()).value, columns=3)


def test_only_the_depths_in_a_zip_are_expanded(monkeypatch):
    monkeypatch.setattr("hazard.io.depths.MAX_DEPTHS_MB", 1)
    beside = {"g_tid.nc": bytes(2_000_000), "g_relief.tif": b"a", "g.prj": b"a", "terms.pdf": b"a", "g.hdr": b"a"}
    loaded = read(zipped(beside | {"g.asc": ESRI, "g.nc": classic()}))
    assert is_the_sea(loaded.value)
    assert "'g.asc' was read" in notes(loaded)


def paletted():
    with rasterio.MemoryFile() as memory:
        with memory.open("GTiff", 4, 3, 1, "EPSG:4326", rasterio.Affine(0.5, 0, 143, 0, -0.5, 39.5), "uint8") as image:
            image.write(np.full((3, 4), 100, "uint8"), 1)
            image.write_colormap(1, {100: (0, 0, 255)})
        return memory.read()


REFUSED = {
    "source codes": ((FAILING / "gebco-tid.asc").read_bytes(), "codes for the source"),
    "source codes in NetCDF": (classic(CODES.astype("int8")), "codes for the source"),
    "source codes alone in a zip": (zipped({"g_tid.tif": geotiff(CODES)}), "codes for the source"),
    "colours": ((FAILING / "colour-relief.tif").read_bytes(), "is a picture"),
    "a palette": (paletted(), "is a picture"),
    "shading": (geotiff(DEPTH_M // 10), "shades or codes"),
    "CDF-5": (b"CDF\5" + bytes(100), "CDF-5 format.*nccopy"),
    "two seas": (zipped({"north.asc": ESRI, "south.asc": ESRI}), "holds 2 data files"),
    "scattered": (XYZ + "143.41 38.37 -900\n", "do not fill an evenly spaced grid"),
    "a ship's track": ("".join(f"{143 + n / 100} {38 + n / 100} -900\n" for n in range(50)), "do not fill"),
    "two depths": (XYZ + "143.25 38.25 -7\n", "Row 1: Another row has the same position"),
    "four columns": (XYZ.replace("\n", " 1\n"), "longitude, latitude and depth"),
    "a word": (XYZ.replace("-1100.5", "deep"), "Row 2: depth is 'deep'"),
    "one row": ("lon,lat,depth\n143,38,1000\n", "two rows and two columns"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_not_a_grid_of_depths(name):
    content, words = REFUSED[name]
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_picture_is_no_ground_either():
    with pytest.raises(InputError, match="is a picture"):
        read_ground(as_file(paletted()))


@pytest.mark.parametrize("values", [-DEPTH_M / 1000, np.full((3, 4), -40)], ids=["kilometres", "flat"])
def test_a_sea_far_shallower_than_the_real_one_is_read_with_a_note(values):
    assert "Check that they are depths in metres" in notes(read(geotiff(values)))
