"""NetCDF grids, classic and version 4. Both readers are plain Python, and know of no links to other files."""

import io
import re
import warnings
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from hazard.geodesy import Array
from hazard.io.depths.raster import MAX_CELLS, Raster, check_shape
from hazard.messages import InputError

_CLASSIC = (b"CDF\1", b"CDF\2")
_CDF_5 = b"CDF\5"
_HDF5 = b"\x89HDF\r\n\x1a\n"
_X_NAMES = ("lon", "longitude", "x")
_Y_NAMES = ("lat", "latitude", "y")
_MARKING_ATTRIBUTES = ("units", "standard_name", "axis")
_X_MARKS = re.compile(r"degrees?[_ ]?e(ast)?|longitude|projection_x_coordinate|x")
_Y_MARKS = re.compile(r"degrees?[_ ]?n(orth)?|latitude|projection_y_coordinate|y")
_VALUE_NAMES = ("z", "elevation", "depth", "band1", "topo", "altitude", "bathymetry")
_METRES = {
    **dict.fromkeys(("m", "meter", "meters", "metre", "metres"), 1.0),
    **dict.fromkeys(("km", "kilometer", "kilometers", "kilometre", "kilometres"), 1000.0),
    **dict.fromkeys(("ft", "foot", "feet"), 0.3048),
}
_DEFLATE, _SHUFFLE, _CHECKSUM = 1, 2, 3  # HDF5's numbers for its filters
_CHECKSUM_BYTES = 4
_MOST_VARIABLES = 200


@dataclass(frozen=True)
class _Variable:
    data: Any
    attributes: dict[str, Any]
    dimensions: tuple[str, ...]

    def attribute(self, name: str, default: Any) -> Any:
        value = np.ravel(self.attributes.get(name, default))[0]
        return value.decode(errors="replace") if isinstance(value, bytes) else value

    def word(self, name: str) -> str:
        """An attribute that is text, in lower case; empty if there is none."""
        return str(self.attribute(name, "")).strip().lower() if np.size(self.attributes.get(name, "")) else ""

    def values(self) -> Array:
        if self.data.dtype.kind not in "iuf" or np.prod(self.data.shape, dtype=float) > MAX_CELLS:
            raise ValueError("not numbers, or too many")
        if getattr(self.data, "chunks", None):
            _check_chunks(self.data)
        return np.asarray(self.data[:])


def is_netcdf(data: bytes) -> bool:
    return data.startswith((*_CLASSIC, _CDF_5, _HDF5))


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
    return {name: _Variable(each.data, each._attributes, each.dimensions) for name, each in variables.items()}


def _hdf5_dimensions(attributes: dict[str, Any]) -> tuple[str, ...]:
    """NetCDF 4 numbers them, in one attribute for a grid and another for an axis. Plain HDF5 does not."""
    numbers = attributes.get("_Netcdf4Coordinates", attributes.get("_Netcdf4Dimid", []))
    return tuple(str(number) for number in np.ravel(numbers))


def _hdf5_variables(data: bytes) -> dict[str, _Variable]:
    import pyfive  # slow to import

    file = pyfive.File(io.BytesIO(data))
    members = {name: file[name] for name in list(file)[:_MOST_VARIABLES]}
    datasets = {name: each for name, each in members.items() if isinstance(each, pyfive.Dataset)}
    return {name: _Variable(each, each.attrs, _hdf5_dimensions(each.attrs)) for name, each in datasets.items()}


def _axis(variables: dict[str, _Variable], names: tuple[str, ...], marks: re.Pattern[str]) -> _Variable | None:
    """By its name, or else by the attributes with which the CF conventions mark it."""
    axes = {name.lower(): each for name, each in variables.items() if len(each.data.shape) == 1}
    named = [axes[name] for name in names if name in axes]
    marked = [each for each in axes.values() if any(marks.fullmatch(each.word(key)) for key in _MARKING_ATTRIBUTES)]
    return next(iter(named + marked), None)


def _grid(variables: dict[str, _Variable]) -> _Variable | None:
    """By its name, or else the only one, or the only one that is a length. It may have a single time or level."""
    grids = {}
    for name, each in variables.items():
        shape = each.data.shape
        if len(shape) >= 2 and set(shape[:-2]) <= {1}:
            grids[name.lower()] = each
    named = [grids[name] for name in _VALUE_NAMES if name in grids]
    lengths = [each for each in grids.values() if each.word("units") in _METRES]
    candidates = named[:1] or lengths or list(grids.values())
    return candidates[0] if len(candidates) == 1 else None


def _raster(variables: dict[str, _Variable]) -> Raster:
    x, y, grid = _axis(variables, _X_NAMES, _X_MARKS), _axis(variables, _Y_NAMES, _Y_MARKS), _grid(variables)
    if x is None or y is None or grid is None:
        raise InputError("The NetCDF file needs the variables lon and lat, and a grid named z, elevation or depth.")
    check_shape(*grid.data.shape[-2:])
    stored = grid.values().reshape(grid.data.shape[-2:])
    values = stored.astype(np.float32)
    for name in ("_FillValue", "missing_value"):
        values[stored == grid.attribute(name, np.nan)] = np.nan
    values = values * np.float32(grid.attribute("scale_factor", 1)) + np.float32(grid.attribute("add_offset", 0))
    values *= _METRES.get(grid.word("units"), 1)

    shape = (y.data.shape[0], x.data.shape[0])
    has_x_first = bool(grid.dimensions) and grid.dimensions[-2:] == x.dimensions + y.dimensions
    if values.shape != shape or has_x_first:
        values = values.T
    if values.shape != shape:
        raise ValueError("the grid does not fit its axes")
    return Raster(x.values().astype(float), y.values().astype(float), values)


def read(data: bytes) -> Raster:
    if data.startswith(_CDF_5):
        raise InputError(
            "This NetCDF file is in the CDF-5 format, which is not read. "
            "Convert it with nccopy -k nc4, or export it as a GeoTIFF."
        )
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            return _raster(_classic_variables(data) if data.startswith(_CLASSIC) else _hdf5_variables(data))
    except InputError:
        raise
    except Exception:  # both readers raise all sorts on a damaged file
        raise InputError(
            "The NetCDF file is damaged or of an unusual kind. Export it again, or as a GeoTIFF."
        ) from None
