"""XYZ: a table with a row for each cell of a grid, in any order."""

import re
from dataclasses import replace

import numpy as np

from hazard.geodesy import Array
from hazard.io.coordinates import east_and_north
from hazard.io.depths.raster import UNEVEN_SHARE_OF_CELL, Raster, check_shape
from hazard.io.opening import OpenFile
from hazard.io.questions import Assumption
from hazard.io.tables import FoundTable
from hazard.io.tables.headers import POSITION, Header, find_columns, match_header
from hazard.io.tables.rows import MAX_ROWS
from hazard.io.tables.table import Table
from hazard.messages import InputError, Message

_COLUMNS = {**POSITION, "depth": "z depth depthm elevation elevationm altitude topo bathymetry 水深 標高 深さ"}
_NO_DATA = (-9999, 9999)
_DECIMALS = 6  # positions that differ by less are the same
_LEAST_FILLED_SHARE = 0.1


def _not_depths() -> InputError:
    return InputError(
        "Depths are read from a GeoTIFF, a NetCDF file, an ASCII grid that starts with ncols, or an XYZ table "
        "whose columns are longitude, latitude and depth."
    )


def _scattered() -> InputError:
    return InputError(
        "The points do not fill an evenly spaced grid. Interpolate them on to one, as with GMT or QGIS, and load that."
    )


def _column_numbers(header: Header) -> dict[str, int]:
    """From 1. What the header does not name is taken in the order x, y, z, if there are no other columns."""
    found = match_header(header.cells, _COLUMNS)
    unnamed = [key for key in _COLUMNS if key not in found]
    numeric = {position for row in header.first_entries for position, cell in enumerate(row) if re.search(r"\d", cell)}
    spare = sorted(numeric - set(found.values()))
    if unnamed and (len(spare) != len(unnamed) or spare[-1] >= len(header.cells)):
        raise _not_depths()
    found |= dict(zip(unnamed, spare, strict=False))
    return {key: position + 1 for key, position in found.items()}


def _table(opened: OpenFile) -> Table:
    if opened.data.count(b"\n") > MAX_ROWS:
        raise InputError("The grid has more than {most:,} cells. Crop it.", most=MAX_ROWS)
    found = FoundTable(opened, _COLUMNS, list(_COLUMNS))
    table = found.read(find_columns(found.header, _COLUMNS, [], _column_numbers(found.header)))
    if table.broken:
        first = min(table.broken)
        raise table.broken[first].at(table.place(first))
    return table


def _in_one_piece(lon: Array) -> Array:
    """A grid across the 180th meridian is narrower when counted from 0 to 360."""
    eastwards = lon % 360
    return eastwards if np.ptp(lon) > 180 and np.ptp(eastwards) < 180 else lon


def _places(positions: Array) -> Array:
    """Each position's place along an evenly spaced axis, from 0. Whole rows or columns may be absent."""
    distinct = np.unique(positions.round(_DECIMALS))
    gaps = np.diff(distinct)
    if not len(gaps):
        return np.zeros(len(positions))
    single_gaps = gaps[gaps < 1.5 * gaps.min()]
    if len(single_gaps) < len(gaps) / 2:  # a stray point would pass for a finer grid, nearly all land
        raise _scattered()
    step_count = np.rint(gaps / single_gaps.mean()).sum()
    step = np.ptp(distinct) / step_count
    places = (positions - distinct[0]) / step
    if np.abs(places - np.rint(places)).max() > UNEVEN_SHARE_OF_CELL:
        raise _scattered()
    return np.rint(places)


def _gridded(table: Table, x: Array, y: Array, values_m: Array) -> Raster:
    column, row = _places(x), _places(y)
    rows, columns = int(row.max()) + 1, int(column.max()) + 1
    if len(values_m) < _LEAST_FILLED_SHARE * rows * columns:
        raise _scattered()
    check_shape(rows, columns)

    cell = row.astype(int), column.astype(int)
    grid = np.full((rows, columns), np.nan, np.float32)
    grid[cell] = values_m
    was_replaced = (grid[cell] != values_m) & ~np.isnan(values_m)
    if was_replaced.any():
        problem = InputError("Another row has the same position and a different depth.")
        raise problem.at(table.place(int(was_replaced.argmax())))
    return Raster(np.linspace(x.min(), x.max(), columns), np.linspace(y.min(), y.max(), rows), grid)


def read(opened: OpenFile, axis_order: str | None, crs: str | None) -> Raster:
    table = _table(opened)
    first = table.numbers("lon", required=True)
    second = table.numbers("lat", required=True)
    values_m = table.numbers("depth", unit="m").astype(np.float32)
    values_m[np.isin(values_m, _NO_DATA)] = np.nan

    x, y, crs = east_and_north(opened, table, first, second, axis_order, crs)
    are_degrees = np.abs(x).max() <= 360 and np.abs(y).max() <= 90
    has_header = table.preview is not None and any(table.preview.headers)
    if are_degrees:
        x = _in_one_piece(x)
    elif crs and not has_header and axis_order is None:
        opened.note(Assumption("The first column was taken as east, and the second as north.", fields=("axis_order",)))

    raster = _gridded(table, x, y, values_m)
    if empty := int(np.isnan(raster.values).sum()):
        opened.note(Message("Cells with no row or no value, which are taken as land: {n:,}.", n=empty))
    return replace(raster, crs=crs)
