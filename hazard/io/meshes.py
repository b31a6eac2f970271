"""Japan's national mesh (JIS X 0410): its codes, and J-SHIS's surface-ground files, which are on the 250 m one."""

import re
from dataclasses import dataclass, replace

import numpy as np

from hazard.geodesy import Array
from hazard.io.opening import OpenFile
from hazard.io.tables import read_table
from hazard.io.tables.screening import Screening
from hazard.messages import InputError
from hazard.site.ground import MeshGround
from hazard.site.sites import COLUMN_RANGES, Sites

# ARV, the file's own amplification, is relative to Vs 400 m/s and not to our bedrock; only AVS is used.
_JSHIS_COLUMNS = {"code": "code", "jcode": "jcode", "avs": "avs"}
# For a code of so many digits, the side of its cell, in cells of 125 m.
_SIDES = {6: 80, 8: 8, 9: 4, 10: 2, 11: 1}
_MOST_DIGITS = 11
_SIDE_OF_250_M = _SIDES[10]
_COLUMNS_PER_DEGREE, _ROWS_PER_DEGREE = 640, 960


@dataclass(frozen=True, eq=False)
class MeshCells:
    """The south-west corner and the side of cells, counted in cells of 125 m from 0°E and 0°N."""

    column: Array
    row: Array
    side: Array
    """0 where the code is not one."""

    def centres(self) -> tuple[Array, Array]:
        return (self.column + self.side / 2) / _COLUMNS_PER_DEGREE, (self.row + self.side / 2) / _ROWS_PER_DEGREE

    def sides_degrees(self) -> tuple[Array, Array]:
        return self.side / _COLUMNS_PER_DEGREE, self.side / _ROWS_PER_DEGREE


def mesh_cells(codes: Array) -> MeshCells:
    """The cells of codes of 6 (10 km), 8 (1 km), 9 (500 m), 10 (250 m) or 11 (125 m) digits.

    The digits are: latitude × 1.5 (two), longitude − 100 (two); eighths of that cell, north then east;
    tenths of those, likewise; and then quarters, three times, numbered 1–4 from south-west to north-east.
    """
    is_whole = np.isfinite(codes) & (codes > 0) & (codes < 10**_MOST_DIGITS) & (codes == np.floor(codes))
    codes = np.where(is_whole, codes, 0).astype(np.int64)
    side = np.zeros(len(codes), dtype=np.int8)
    for length, cells in _SIDES.items():
        this_long = (side == 0) & (codes >= 10 ** (length - 1)) & (codes < 10**length)
        side[this_long] = cells
        # The code of the cell's south-west 125 m: its missing digits come from …00111.
        scale = 10 ** (_MOST_DIGITS - length)
        codes[this_long] = codes[this_long] * scale + 111 % scale

    def digits(start: int, count: int = 1) -> Array:
        return (codes // 10 ** (_MOST_DIGITS - start - count) % 10**count).astype(np.int32)

    north_eighth, east_eighth = digits(4), digits(5)
    row = 640 * digits(0, 2) + 80 * north_eighth + 8 * digits(6)
    column = 640 * (digits(2, 2) + 100) + 80 * east_eighth + 8 * digits(7)
    is_valid = (north_eighth < 8) & (east_eighth < 8)
    for length in (9, 10, 11):
        quarter = digits(length - 1) - 1
        row += _SIDES[length] * (quarter // 2)
        column += _SIDES[length] * (quarter % 2)
        is_valid &= (quarter >= 0) & (quarter < 4)
    return MeshCells(column, row, np.where(is_valid, side, 0))


def is_japanese_mesh_code(text: str) -> bool:
    """Whether a text can hardly be anything else: a code of 1 km or finer, for a place in Japan's bounds."""
    if not re.fullmatch(r"[3-6]\d[2-5]\d{5,8}(\.0+)?", text):
        return False
    return bool(mesh_cells(np.array([float(text)])).side[0])


def screened_cells(screening: Screening, column: str) -> MeshCells:
    cells = mesh_cells(screening.numbers(column, required=True))
    for index in np.flatnonzero(screening.usable & (cells.side == 0)).tolist():
        code = screening.table.columns[column][index].as_py()
        screening.reject([index], InputError("{value!r} is not a code of the national mesh.", value=code[:20]))
    return cells


@dataclass(frozen=True, eq=False)
class JshisGround:
    """The land cells of a J-SHIS file."""

    cells: MeshCells
    avs30_m_s: Array

    def sites(self) -> Sites:
        return Sites(*self.cells.centres(), self.avs30_m_s)

    def ground(self) -> MeshGround:
        column, row = self.cells.column // _SIDE_OF_250_M, self.cells.row // _SIDE_OF_250_M
        return MeshGround.of_cells(column, row, self.avs30_m_s)


def is_jshis_ground(opened: OpenFile) -> bool:
    head = opened.data[:20_000].replace(b"\0", b"")  # so that UTF-16 matches too
    is_layer = opened.is_zip or head.startswith((b"{", b"<", b"SQLite"))
    return not is_layer and bool(re.search(rb"(?im)^(?=.*\bjcode\b)(?=.*\bcode\b).*\bavs\b", head))


def read_jshis_ground(opened: OpenFile) -> JshisGround:
    table = read_table(replace(opened, columns={}), _JSHIS_COLUMNS, list(_JSHIS_COLUMNS), to_screen=True)
    screening = Screening(table)
    cells = screened_cells(screening, "code")
    screening.reject(np.flatnonzero(cells.side != _SIDE_OF_250_M), InputError("The code is not one of the 250 m mesh."))
    avs30_m_s = screening.numbers("avs")
    is_sea = (screening.numbers("jcode") == 0) | (avs30_m_s == 0)
    avs30_m_s = np.where(is_sea, np.nan, avs30_m_s)
    screening.within(avs30_m_s, *COLUMN_RANGES["avs30_m_s"])
    screening.report(opened)

    land = screening.usable & np.isfinite(avs30_m_s)
    if not land.any():
        raise InputError("The file has no AVS30 values.")
    return JshisGround(MeshCells(cells.column[land], cells.row[land], cells.side[land]), avs30_m_s[land])
