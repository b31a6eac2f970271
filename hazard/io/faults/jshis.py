"""J-SHIS's files of faults: as rectangles, or as sets of points on a curved surface.

After `#` lines comes `code, number of faults`. Each fault then has a line of its own and a line for each part:

    code, magnitude, number of planes, name
    number, lon, lat (Tokyo datum), lon, lat (JGD2000), top km, length, width, strike, dip

    code, magnitude, depth km, number of points, name
    number, lon, lat (Tokyo datum), lon, lat (JGD2000), depth km

Since 2020 a Nankai file is one pattern of earthquakes. It opens with `code, pattern, number of earthquakes`,
and each earthquake has a number for its code and a region's number for its name.
"""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hazard.io.documents import expecting
from hazard.io.faults.rupture import Hints, Rupture, note_miss, with_origin
from hazard.io.faults.shapes import corrected
from hazard.io.faults.surfaces import point_set_planes
from hazard.io.opening import OpenFile
from hazard.io.questions import NeedsInput
from hazard.io.tables.cells import clean_number, is_number
from hazard.io.tables.rows import commonest_separator, split_rows
from hazard.messages import InputError, Message, located, require_range
from hazard.source.editing import flipped
from hazard.source.plane import Plane

_CELLS_OF_A_PLANE = 10
_CELLS_OF_A_POINT = 6
_FAULTS_LISTED = 20
_MOST_TITLE_ROWS = 10
_CELLS_OF_A_MAGNITUDE = 4
_EARTHQUAKE_CODE = re.compile(r"(?i)[A-Z]{3}_\w+")  # such as PLE_ANNKI


@dataclass(frozen=True)
class _Fault:
    magnitude: str
    depth_km: str | None
    name: str
    parts: list[list[str]]


def _rows(text: str) -> list[list[str]]:
    """Without comments, blank rows, or the empty cells that a spreadsheet adds at the end of a row."""
    without_comments = re.sub(r"(?m)^\"?#.*", "", text)
    found = []
    for row in split_rows(without_comments, commonest_separator(text)):
        cells = [cell.strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            found.append(cells)
    return found


def _opens_a_pattern(row: list[str]) -> bool:
    return len(row) == 3 and bool(_EARTHQUAKE_CODE.fullmatch(row[0])) and not is_number(row[1])


def _lists_alternatives(rows: list[list[str]]) -> bool:
    """TYPE3 and TYPE4 open with a code and two or three counts, and go on with magnitudes and their chances."""
    for (code, *counts), following in pairwise(rows[:_MOST_TITLE_ROWS]):
        are_counts = len(counts) in (2, 3) and all(count.isdigit() for count in counts)
        is_a_magnitude = len(following) == _CELLS_OF_A_MAGNITUDE and all(map(is_number, following))
        if _EARTHQUAKE_CODE.fullmatch(code) and are_counts and is_a_magnitude:
            return True
    return False


def _opening(rows: list[list[str]]) -> int | None:
    """The index of the line that counts the faults, which a title may come before."""
    for index in range(min(len(rows) - 2, _MOST_TITLE_ROWS)):
        opening, fault, part = rows[index : index + 3]
        counts_faults = (len(opening) == 2 or _opens_a_pattern(opening)) and opening[-1].isdigit()
        if counts_faults and len(fault) >= 3 and len(part) in (_CELLS_OF_A_PLANE, _CELLS_OF_A_POINT):
            is_a_header = not is_number(fault[1])
            return None if is_a_header else index
    return None


def is_jshis(head: str) -> bool:
    first_lines = head.split("\n")[:200]
    rows = _rows("\n".join(first_lines))
    return _opening(rows) is not None or _lists_alternatives(rows)


def _number(cell: str) -> float:
    return require_range(Message("The value"), clean_number(cell).replace(",", "."), -1e6, 1e6)


def _faults(text: str) -> dict[str, _Fault]:
    all_rows = _rows(text)
    if _lists_alternatives(all_rows):
        raise InputError(
            "This is J-SHIS's layout TYPE3 or TYPE4, which lists the many planes where an earthquake might occur, "
            "and is not read. Use a TYPE1 or TYPE2 file, or copy one plane into a table with the columns "
            "lon, lat, top_km, strike, dip, length_km and width_km."
        )
    opening, *rest = all_rows[_opening(all_rows) :]
    fault_count = int(opening[-1])
    rows = iter(rest)
    found = {}
    for _ in range(fault_count):
        code, magnitude, *others = next(rows)
        first_part = next(rows)
        depth_km = others.pop(0) if len(first_part) == _CELLS_OF_A_POINT else None
        part_count, *name_cells = others
        parts = [first_part] + [next(rows) for _ in range(int(part_count) - 1)]
        name = ",".join(name_cells)
        if _opens_a_pattern(opening):
            name = f"{opening[0]} {opening[1]} M{abs(_number(magnitude)):g}"
        found[code] = _Fault(magnitude, depth_km, name, parts)
    return found


def _chosen(faults: dict[str, _Fault], code: str | None) -> _Fault:
    if code in faults:
        return faults[code]
    if not code and len(faults) == 1:
        return next(iter(faults.values()))
    listed = [f"{code} {fault.name}".strip() for code, fault in faults.items()]
    if len(listed) > _FAULTS_LISTED:
        listed[_FAULTS_LISTED:] = ["…"]
    raise NeedsInput(
        "The file holds {n} faults ({listed}). Choose one by its code.",
        fields=("fault_code",),
        n=len(faults),
        listed=", ".join(listed),
    )


def _plane(cells: list[str]) -> Plane:
    with located(Message("Plane {n}", n=cells[0])):
        lon, lat, top_km, length_km, width_km, strike, dip = map(_number, cells[3:])
        if 90 < dip < 180:  # it dips to the left of its strike
            return flipped(Plane(lon, lat, top_km, strike, 180 - dip, length_km, width_km))
        return Plane(lon, lat, top_km, strike, dip, length_km, width_km)


def read(opened: OpenFile, hints: Hints) -> Rupture:
    """One of the file's faults, by its JGD2000 position. A negative magnitude is Mw, a positive one JMA's."""
    with expecting("J-SHIS"):
        fault = _chosen(_faults(opened.text()), hints.fault_code)
        magnitude = _number(fault.magnitude)
        if magnitude > 0:
            opened.note(Message("The file's magnitude is JMA's, and has been used as the moment magnitude."))
        if fault.depth_km is None:
            return Rupture([_plane(cells) for cells in fault.parts], abs(magnitude), name=fault.name)

        points = corrected(opened, np.array([list(map(_number, cells[3:])) for cells in fault.parts]), hints)
        planes = point_set_planes(opened, points)
        note_miss(opened, planes, points)
        rupture = Rupture(planes, abs(magnitude), name=fault.name)
        return with_origin(opened, rupture, None, None, _number(fault.depth_km), None)
