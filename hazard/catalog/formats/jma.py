"""JMA's own formats: its 96-byte hypocentre records, and its daily list (震源リスト) as pasted from a browser."""

import re
import unicodedata

import numpy as np
import pandas as pd

from hazard.io.opening import OpenFile
from hazard.io.tables.screening import Screening
from hazard.io.tables.table import Table
from hazard.learning import times
from hazard.messages import InputError, Message
from hazard.moments import JST

_RECORD = re.compile(r"(?m)^[A-Z]\d{10}[\d ]{6}.{4}[-\d ]{5}[\d ].{32}")
_STATION = re.compile(r"\d{7}")
SEPARATE_EARTHQUAKES = "BD"
"""The kinds of record for a swarm, and for earthquakes far apart whose shaking could not be told apart."""
_WEB_PAGE_MENU_BYTES = 200_000
_KIND_COLUMN = 60  # the 61st
_KINDS = {"3": "anthropogenic event", "4": "volcanic eruption"}
_LIST_LINE = re.compile(
    r"""(?P<year>\d{4})\ +(?P<month>\d\d?)\ +(?P<day>\d\d?)\ +(?P<hour>\d\d?):(?P<minute>\d\d)\ +(?P<second>\S+)
    \ +(?P<lat>\d+°\ *[\d.]+['′][NS])\ +(?P<lon>\d+°\ *[\d.]+['′][EW])\ +(?P<depth>\S+)\ +(?P<magnitude>\S+)""",
    re.VERBOSE,
)


def has_records(head: str) -> bool:
    return bool(_RECORD.search(head))


def _fixed_point(field: str) -> float:
    """A field whose last two digits are decimals, in which blanks are zeros. NaN if it is all blank."""
    if not field.strip():
        return np.nan
    whole = field[:-2].strip() or "0"
    hundredths = field[-2:].replace(" ", "0")
    return float(f"{whole}.{hundredths}")


def _angle(degrees: str, minutes: str) -> float:
    if not degrees.strip():
        return np.nan
    size = abs(int(degrees.replace(" ", ""))) + np.nan_to_num(_fixed_point(minutes)) / 60
    return -size if "-" in degrees else size


def _magnitude(code: str) -> float:
    """In tenths. Below zero they are written -1 … -9, then A0 … A9 for −1.0 … −1.9, B0 …"""
    if not code.strip():
        return np.nan
    if code[0] in "ABC":
        return -("ABC".index(code[0]) + 1) - int(code[1]) / 10
    return int(code) / 10


def hypocentre_values(line: str) -> list[float]:
    """Year, month, day, hour, minute, second, lon, lat, depth (km) and magnitude."""
    year = int(line[1:5])
    month_to_minute = [int(line[start : start + 2].strip() or 0) for start in (5, 7, 9, 11)]
    second = np.nan_to_num(_fixed_point(line[13:17]))
    lon = _angle(line[32:36], line[36:40])
    lat = _angle(line[21:24], line[24:28])
    return [year, *month_to_minute, second, lon, lat, _fixed_point(line[44:49]), _magnitude(line[52:54])]


def _adopted_records(opened: OpenFile) -> dict[int, str]:
    """The hypocentre records by their row numbers. Everything needed comes before any Japanese.

    In an intensity file each earthquake's record is followed by its stations'. Where several records
    stand together there, they are solutions for one earthquake and the first is the adopted one, unless their kind
    says that they are separate.
    """
    lines = opened.text().split("\n")
    is_intensity_file = any(_STATION.match(line) for line in lines)
    found = {}
    other_solutions = 0
    follows_a_record = False
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        is_record = line[0].isalpha()
        if is_record and is_intensity_file and follows_a_record and line[0] not in SEPARATE_EARTHQUAKES:
            other_solutions += 1
        elif is_record:
            found[number] = line.ljust(96)
        follows_a_record = is_record and line[1:5].isdigit()
    if other_solutions:
        opened.note(Message("Left out, as other solutions for one earthquake: {n:,}.", n=other_solutions))
    return found


def from_records(opened: OpenFile) -> pd.DataFrame:
    records = _adopted_records(opened)
    screening = Screening(Table.of({}, list(records)))
    values = np.full((len(records), 10), np.nan)
    for index, line in enumerate(records.values()):
        try:
            values[index] = hypocentre_values(line)
        except ValueError:
            screening.reject([index], InputError("It is not a hypocentre record."))
    year, month, day, hour, minute, second, lon, lat, depth_km, magnitude = values.T
    when = times.to_utc(times.from_parts(year, month, day, hour, minute, second), JST)
    screening.reject(np.flatnonzero(when.isna()), times.impossible_time())
    screening.report(opened)
    opened.note(Message("JMA's times are Japan time, and have been converted to UTC."))

    kinds = [_KINDS.get(line[_KIND_COLUMN], "") for line in records.values()]
    events = {"time": when, "lon": lon, "lat": lat, "depth_km": depth_km, "magnitude": magnitude}
    return pd.DataFrame(events).assign(id="", type=kinds)[screening.usable]


def _narrow_lines(text: str) -> list[str]:
    return [" ".join(line.split()) for line in unicodedata.normalize("NFKC", text).split("\n")]


def daily_list(opened: OpenFile, is_web_page: bool = False) -> Table | None:
    """The list's columns are apart by spaces, but so are the degrees and minutes within a column."""
    opening = _narrow_lines(opened.text(_WEB_PAGE_MENU_BYTES)) if is_web_page else _narrow_lines(opened.head())[:100]
    if not any(_LIST_LINE.match(line) for line in opening):
        return None
    columns: dict[str, list[str]] = {key: [] for key in _LIST_LINE.groupindex}
    numbers: list[int] = []
    broken = {}
    for number, line in enumerate(_narrow_lines(opened.text()), 1):
        if not re.match(r"\d{4} \d", line):
            continue
        match = _LIST_LINE.match(line)
        if not match:
            broken[len(numbers)] = InputError("It is not a hypocentre record.")
        numbers.append(number)
        for key, cells in columns.items():
            cells.append(match[key] if match else "")
    table = Table.of(columns, numbers)
    table.broken = broken
    table.headers["year"] = "year (JST)"
    return table
