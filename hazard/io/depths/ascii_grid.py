"""Esri's ASCII grid, and GeoClaw's, whose header has each value before its name."""

import re
import unicodedata

import numpy as np

from hazard.io.depths.raster import Raster, check_shape
from hazard.io.opening import OpenFile
from hazard.messages import InputError, require_range

_HEADER_CHARACTERS = 2000
_NAME = re.compile(r"ncols|nrows|[xy]ll(corner|center|centre)?|[xy]lower|cellsize|d[xy]|nodata(_value)?")


def is_ascii_grid(head: str) -> bool:
    return "ncols" in unicodedata.normalize("NFKC", head[:_HEADER_CHARACTERS]).lower()


def _words(text: str) -> list[str]:
    """A comma is a decimal mark, unless nothing else parts the numbers or they have points too."""
    has_other_separator = re.search(r"\d[ \t;]+-?\d", text)
    is_decimal_mark = has_other_separator and "." not in text
    return text.replace(",", "." if is_decimal_mark else " ").replace(";", " ").split()


def _header(text: str) -> tuple[dict[str, float], int]:
    """Its values by name, and where the text after it starts."""
    header = {}
    end = 0
    for line in re.finditer(r"[^\n]*\n", text[:_HEADER_CHARACTERS]):
        words = re.split(r"[\s=;]+|(?<=[a-z]),", line[0].lower().strip())
        names = [word for word in words if _NAME.fullmatch(word)]
        if names:
            number = next((word for word in words if word and word not in names), "").strip(",").replace(",", ".")
            is_nan = number == "nan" and names[0].startswith("nodata")
            header[names[0]] = np.nan if is_nan else require_range(names[0], number, -1e39, 1e39)
            end = line.end()
    return header, end


def _needed(header: dict[str, float], *names: str) -> float:
    for name in names:
        if name in header:
            return header[name]
    raise InputError("The header has no {name}.", name=names[0])


def _centres(header: dict[str, float], axis: str, count: int) -> np.ndarray:
    step = _needed(header, "cellsize", f"d{axis}")
    first = _needed(header, f"{axis}llcorner", f"{axis}llcenter", f"{axis}llcentre", f"{axis}ll", f"{axis}lower")
    if f"{axis}llcorner" in header:
        first += step / 2
    return first + step * np.arange(count)


def _numbers(body: str) -> np.ndarray:
    rows = [np.zeros(0, np.float32)]
    for line in body.split("\n"):
        try:
            with np.errstate(over="ignore"):
                rows.append(np.array(_words(line), dtype=np.float32))
        except ValueError:
            raise InputError(
                "A row of the grid holds something that is no number: {value!r}.", value=line[:40]
            ) from None
    return np.concatenate(rows)


def read(opened: OpenFile) -> Raster:
    text = unicodedata.normalize("NFKC", opened.text()).replace("−", "-")
    header, end = _header(text)
    rows, columns = int(_needed(header, "nrows")), int(_needed(header, "ncols"))
    check_shape(rows, columns)
    values = _numbers(text[end:])
    if len(values) != rows * columns:
        raise InputError(
            "The header promises {wanted:,} values, and the file has {n:,}.", wanted=rows * columns, n=len(values)
        )
    with np.errstate(over="ignore"):
        values[values == np.float32(header.get("nodata_value", header.get("nodata", np.nan)))] = np.nan
    south_row_first = values.reshape(rows, columns)[::-1]
    return Raster(_centres(header, "x", columns), _centres(header, "y", rows), south_row_first)
