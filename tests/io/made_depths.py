"""One small sea off Tohoku, in every format of depths."""

import io

import h5py
import numpy as np
import rasterio
from scipy.io import netcdf_file

LON, LAT = 143.25 + 0.5 * np.arange(4), 38.25 + 0.5 * np.arange(3)
DEPTH_M = 1000.5 + 100 * np.arange(12.0).reshape(3, 4)  # the south row first
ROWS = "".join(" ".join(map(str, -row)) + "\n" for row in DEPTH_M[::-1])
ESRI = "ncols 4\nnrows 3\nxllcorner 143\nyllcorner 38\ncellsize 0.5\nNODATA_value -9999\n" + ROWS
GEOCLAW = "4 ncols\n3 nrows\n143.25 xlower\n38.25 ylower\n0.5 cellsize\n-9999 nodata_value\n" + ROWS
XYZ = "".join(f"{lon} {lat} {-DEPTH_M[j, i]}\n" for j, lat in enumerate(LAT) for i, lon in enumerate(LON))


def geotiff(values=-DEPTH_M[::-1], crs="EPSG:4326", place=(0.5, 0, 143, 0, -0.5, 39.5)):
    with rasterio.MemoryFile() as memory:
        rows, columns = values.shape
        with memory.open("GTiff", columns, rows, 1, crs, rasterio.Affine(*place), "float32") as image:
            image.write(values.astype("float32"), 1)
        return memory.read()


def classic(values=-DEPTH_M, lat=LAT, dimensions=("lat", "lon"), **attributes):
    stream = io.BytesIO()
    with netcdf_file(stream, "w") as file:
        for name, axis in (("lon", LON), ("lat", lat)):
            file.createDimension(name, len(axis))
            file.createVariable(name, "d", [name])[:] = axis
        grid = file.createVariable("z", values.dtype.char, dimensions)
        grid[:] = values
        for name, value in attributes.items():
            setattr(grid, name, value)
        file.flush()
        return stream.getvalue()


def hdf5(add_grid=None):
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        file["lon"], file["lat"] = LON, LAT
        if add_grid:
            add_grid(file)
        else:
            file.create_dataset("elevation", data=-DEPTH_M, chunks=(2, 2), compression="gzip", shuffle=True)
    return stream.getvalue()


FILES = {
    "esri": ESRI.encode(),
    "geoclaw": GEOCLAW.encode(),
    "xyz": XYZ.encode(),
    "geotiff": geotiff(),
    "classic": classic(),
    "hdf5": hdf5(),
}
