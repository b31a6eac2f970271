"""NetCDF grids, classic and version 4. Both readers are plain Python, and know of no links to other files."""

import io
import warnings
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from hazard.geodesy import Array
from hazard.io.depths.raster import MAX_CELLS, Raster, check_shape
from hazard.messages import InputError

_CLASSIC = (b"CDF\1", b"CDF\2")
_HDF5 = b"\x89HDF\r\n\x1a\n"
_X_NAMES = ("lon", "longitude", "x")
_Y_NAMES = ("lat", "latitude", "y")
_VALUE_NAMES = ("z", "elevation", "depth", "band1", "topo", "altitude", "bathymetry")
_METRES = {"km": 1000, "ft": 0.3048, "feet": 0.3048}
_DEFLATE, _SHUFFLE, _CHECKSUM = 1, 2, 3  # HDF5's numbers for its filters
_CHECKSUM_BYTES = 4
_MOST_VARIABLES = 200


@dataclass(frozen=True)
class _Variable:
    data: Any
    attributes: dict[str, Any]
    first_dimension: str = ""

    def attribute(self, name: str, default: Any) -> Any:
        value = np.ravel(self.attributes.get(name, default))[0]
        return value.decode(errors="replace") if isinstance(value, bytes) else value

    def values(self) -> Array:
        if self.data.dtype.kind not in "iuf" or np.prod(self.data.shape, dtype=float) > MAX_CELLS:
            raise ValueError("not numbers, or too many")
        if getattr(self.data, "chunks", None):
            _check_chunks(self.data)
        return np.asarray(self.data[:])


def is_netcdf(data: bytes) -> bool:
    return data.startswith((*_CLASSIC, _HDF5))


def _check_chunks(dataset: Any) -> None:
    """No chunk may unpack to more than it says it holds."""
    filters = [each["filter_id"] for each in dataset.id.filter_pipeline or []]
    unpacked_first = [each for each in filters if each != _CHECKSUM][-1:]
    is_usual = set(filters) <= {_DEFLATE, _SHUFFLE, _CHECKSUM} and len(set(filters)) == len(filters)
    chunk_cells = np.prod(dataset.chunks, dtype=float)
    if not is_usual or chunk_cells * dataset.id.get_num_chunks() > 4 * MAX_CELLS:
        raise ValueError("packed in an unusual way")
    if _DEFLATE not in filters:
        return
    if unpacked_first != [_DEFLATE]:
        raise ValueError("packed in an unusual order")
    most_bytes = int(chunk_cells) * dataset.dtype.itemsize + _CHECKSUM_BYTES
    for number in range(dataset.id.get_num_chunks()):
        skipped_filters, packed = dataset.id.read_direct_chunk(dataset.id.get_chunk_info(number).chunk_offset)
        is_deflated = not skipped_filters & (1 << filters.index(_DEFLATE))
        if is_deflated and len(zlib.decompressobj().decompress(packed, most_bytes + 1)) > most_bytes:
            raise ValueError("a chunk is larger than it says")


def _classic_variables(data: bytes) -> dict[str, _Variable]:
    from scipy.io import netcdf_file  # slow to import

    variables = netcdf_file(io.BytesIO(data), mmap=False).variables
    return {
        name: _Variable(each.data, each._attributes, "".join(each.dimensions[:1])) for name, each in variables.items()
    }


def _hdf5_variables(data: bytes) -> dict[str, _Variable]:
    import pyfive  # slow to import

    file = pyfive.File(io.BytesIO(data))
    members = {name: file[name] for name in list(file)[:_MOST_VARIABLES]}
    return {name: _Variable(each, each.attrs) for name, each in members.items() if isinstance(each, pyfive.Dataset)}


def _named(variables: dict[str, _Variable], names: tuple[str, ...], dimensions: int) -> _Variable | None:
    fitting = {name.lower(): each for name, each in variables.items() if len(each.data.shape) == dimensions}
    if dimensions == 2 and len(fitting) == 1:
        return next(iter(fitting.values()))
    return next((fitting[name] for name in names if name in fitting), None)


def _raster(variables: dict[str, _Variable]) -> Raster:
    x, y, grid = _named(variables, _X_NAMES, 1), _named(variables, _Y_NAMES, 1), _named(variables, _VALUE_NAMES, 2)
    if x is None or y is None or grid is None:
        raise InputError("The NetCDF file needs the variables lon and lat, and a grid named z, elevation or depth.")
    check_shape(*grid.data.shape)
    stored = grid.values()
    values = stored.astype(np.float32)
    for name in ("_FillValue", "missing_value"):
        values[stored == grid.attribute(name, np.nan)] = np.nan
    values = values * np.float32(grid.attribute("scale_factor", 1)) + np.float32(grid.attribute("add_offset", 0))
    values *= _METRES.get(str(grid.attribute("units", "m")).lower(), 1)

    shape = (y.data.shape[0], x.data.shape[0])
    if values.shape != shape or grid.first_dimension.lower() in _X_NAMES:
        values = values.T
    if values.shape != shape:
        raise ValueError("the grid does not fit its axes")
    return Raster(x.values().astype(float), y.values().astype(float), values)


def read(data: bytes) -> Raster:
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            return _raster(_classic_variables(data) if data.startswith(_CLASSIC) else _hdf5_variables(data))
    except InputError:
        raise
    except Exception:  # both readers raise all sorts on a damaged file
        raise InputError(
            "The NetCDF file is damaged or of an unusual kind. Export it again, or as a GeoTIFF."
        ) from None
