"""J-SHIS surface-ground files: AVS30 on the 250 m national mesh."""

import re
from dataclasses import dataclass

import numpy as np

from hazard.geodesy import Array
from hazard.ground import MESH_PER_DEGREE
from hazard.io.source import Source
from hazard.io.table import read_table
from hazard.messages import InputError
from hazard.sites import COLUMN_RANGES, Sites

# ARV, the file's own amplification, is relative to Vs 400 m/s and not to our bedrock; only AVS is used.
_COLUMNS = {"code": "code", "jcode": "jcode", "avs": "avs"}


@dataclass(frozen=True, eq=False)
class Mesh:
    """Land cells by column and row from 0°E and 0°N."""

    column: Array
    row: Array
    avs30_m_s: Array

    def sites(self) -> Sites:
        return Sites((self.column + 0.5) / MESH_PER_DEGREE[0], (self.row + 0.5) / MESH_PER_DEGREE[1], self.avs30_m_s)


def is_mesh(source: Source) -> bool:
    head = source.data[:20_000].replace(b"\0", b"")
    return not source.is_zip and bool(re.search(rb"(?im)^(?=.*\bjcode\b)(?=.*\bcode\b).*\bavs\b", head))


def _cells(code: Array) -> tuple[Array, Array, Array]:
    """Column, row and validity of ten-digit JIS X 0410 codes."""

    def digits(position: int, count: int = 1) -> Array:
        return (code // 10 ** (10 - position - count) % 10**count).astype(np.int32)

    half, quarter = digits(8) - 1, digits(9) - 1
    row = digits(0, 2) * 320 + digits(4) * 40 + digits(6) * 4 + half // 2 * 2 + quarter // 2
    column = (digits(2, 2) + 100) * 320 + digits(5) * 40 + digits(7) * 4 + half % 2 * 2 + quarter % 2
    valid = (code >= 10**9) & (code < 10**10) & (digits(4) < 8) & (digits(5) < 8) & ((half | quarter) >> 2 == 0)
    return column, row, valid


def read_mesh(source: Source) -> Mesh:
    table = read_table(source, _COLUMNS, list(_COLUMNS))
    column, row, valid = _cells(table.numbers("code", True).clip(0, 1e11).astype(np.int64))
    if not valid.all():
        bad = int(np.argmin(valid))
        error = InputError(
            "{value!r} is not a ten-digit code of the 250 m mesh.", value=str(table.columns["code"][bad])[:20]
        )
        raise error.at(table.place(bad))
    avs30 = table.numbers("avs")
    avs30 = np.where((table.numbers("jcode") == 0) | (avs30 == 0), np.nan, avs30)
    land = np.isfinite(table.require(avs30, *COLUMN_RANGES["avs30_m_s"]))
    if not land.any():
        raise InputError("The file has no AVS30 values.")
    return Mesh(column[land], row[land], avs30[land])
