"""Earthquake catalogues: ComCat and plain tables, JMA's records, QuakeML and ZMAP."""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd
import pyarrow as pa

from hazard.catalog import times
from hazard.geodesy import Array, wrap_lon
from hazard.io.coordinates import depths_km, should_swap
from hazard.io.documents import expecting, parse_xml, syntax
from hazard.io.features import unzipped
from hazard.io.loaded import Loaded
from hazard.io.source import File, Source, reading
from hazard.io.table import POSITION, Table, commonest_separator, from_rows, read_table, split_rows
from hazard.io.workbook import is_workbook
from hazard.messages import InputError, Message, located
from hazard.sites import COLUMN_RANGES

MAX_CATALOG_MB = 100
_CLOCK = {
    "year": "year yr 年",
    "month": "month mo 月",
    "day": "day 日",
    "hour": "hour hr 時",
    "minute": "minute min 分",
    "second": "second sec 秒",
}
_COLUMNS = {
    **POSITION,
    **_CLOCK,
    "time": "time origintime datetime timeutc timejst timestamp 発生日時 日時 発震時 地震の発生時刻 発生時刻 時刻",
    "date": "date origindate 地震の発生日 発生日 日付 年月日",
    "depth": "depth depthkm dep 深さ 震源の深さ",
    "magnitude": "mag magnitude mw mj m マグニチュード 規模",
    "id": "id eventid",
    "type": "type eventtype",
}
_ZMAP = ["lon", "lat", "year", "month", "day", "magnitude", "depth", "hour", "minute", "second"]
_JMA_RECORD = re.compile(r"(?m)^[A-Z]\d{10}[\d ]{6}.{4}[-\d ]{5}[\d ].{32}")
_NOT_EARTHQUAKE = r"blast|explosion|not existing|collapse|burst|landslide|sonic|ice|eruption|other event"


def _known(when: pd.Series, place: Callable[[int], Message]) -> pd.Series:
    if when.isna().any():
        raise InputError("The date or time is blank or impossible. Write it as 2011-03-11 05:46:24.").at(
            place(int(when.isna().argmax()))
        )
    return when


def _from_table(source: Source, table: Table, time_zone: str | None) -> pd.DataFrame:
    heading = " ".join(table.headers.get(column, "") for column in ("time", "date", "year")).upper()
    named = "UTC" if re.search("UTC|GMT", heading) else "JST" if re.search("JST|日本時", heading) else None
    zone_name = time_zone or named or ("UTC" if heading.isascii() else "JST")
    zone, assumed = times.parse_zone(zone_name), True
    if "time" in table or "date" in table:
        date, clock = table.texts("date"), table.texts("time")
        whole = len(clock[0]) > 14  # the time column has the date in it too
        when, assumed = times.parse_stamps(
            clock
            if whole
            else np.array([f"{d.removesuffix(' 00:00:00') if t else d} {t}" for d, t in zip(date, clock, strict=True)]),
            zone,
        )
    elif all(column in table for column in list(_CLOCK)[:5]):
        parts = [table.numbers(column, required=True) for column in list(_CLOCK)[:5]]
        when = times.to_utc(times.from_parts(*parts, np.nan_to_num(table.numbers("second"))), zone)  # type: ignore[call-arg]
    else:
        raise InputError("The table has no column for {missing}.", missing="time")
    if assumed and not time_zone and not named:
        source.note(Message("The file names no time zone; its times were taken as {zone}.", zone=zone_name))
    lon, lat = table.numbers("lon", required=True), table.numbers("lat", required=True)
    if should_swap(source, lon, lat, None if (np.abs(lat) > 90).any() else "as-given"):
        lon, lat = lat, lon
    events = {
        "time": _known(when, table.place),
        "lon": table.require(lon, *COLUMN_RANGES["lon"]),
        "lat": table.require(lat, *COLUMN_RANGES["lat"]),
        "depth_km": table.numbers("depth"),
        "magnitude": table.require(table.numbers("magnitude"), Message("Magnitude"), -9999, 10),
        "id": table.texts("id"),
        "type": table.texts("type"),
    }
    return pd.DataFrame(events)


def _jma_number(field: str, decimals: int) -> float:
    """A fixed-point field, in which blank decimals are zeros."""
    whole, fraction = field[: len(field) - decimals].strip(), field[len(field) - decimals :]
    return float(f"{whole or 0}.{fraction.replace(' ', '0')}") if field.strip() else np.nan


def _jma_record(line: str) -> list[float]:
    def angle(degrees: str, minutes: str) -> float:
        return (abs(int(degrees.replace(" ", ""))) + np.nan_to_num(_jma_number(minutes, 2)) / 60) * (
            -1 if "-" in degrees else 1
        )

    code = line[52:54]  # below zero, magnitudes are written -1 … -9, then A0 … A9, B0 …
    magnitude = (
        -(ord(code[0]) - 64) - int(code[1]) / 10 if code[0] in "ABC" else int(code) / 10 if code.strip() else np.nan
    )
    clock = [
        int(line[1:5]),
        *(int(line[i : i + 2].strip() or 0) for i in (5, 7, 9, 11)),
        np.nan_to_num(_jma_number(line[13:17], 2)),
    ]
    located_at = line[21:24].strip() and line[32:36].strip()
    position = [angle(line[32:36], line[36:40]), angle(line[21:24], line[24:28])] if located_at else [np.nan] * 2
    return [*clock, *position, _jma_number(line[44:49], 2), magnitude]


def _from_jma(source: Source) -> pd.DataFrame:
    """96-byte hypocentre records. Everything needed is in the first 54 bytes, before any Japanese."""
    numbers, rows = [], []
    for number, line in enumerate(source.text().split("\n"), 1):
        if line[:1].isalpha():  # in the files of felt earthquakes, other lines are stations' intensities
            with located(Message("Row {n}", n=number)), expecting("JMA"):
                rows.append(_jma_record(line.ljust(54)))
            numbers.append(number)
    *clock, lon, lat, depth_km, magnitude = np.array(rows).T
    when = _known(times.to_utc(times.from_parts(*clock), times.JST), lambda i: Message("Row {n}", n=numbers[i]))
    source.note(Message("JMA's times are Japan time, and have been converted to UTC."))
    return pd.DataFrame(
        {"time": when, "lon": lon, "lat": lat, "depth_km": depth_km, "magnitude": magnitude, "id": "", "type": ""}
    )


def _preferred(event: Element, tag: str) -> Element:
    wanted = event.findtext(f"preferred{tag}id", "").strip()
    return min(event.findall(tag), key=lambda part: part.get("publicID") != wanted, default=Element(tag))


def _from_quakeml(root: Element) -> pd.DataFrame:
    if root.tag != "quakeml":
        raise InputError("This XML is of a kind that cannot be read here (<{tag}>).", tag=root.tag[:40])
    rows = []
    with expecting("QuakeML"):
        for event in root.iter("event"):
            origin, magnitude = _preferred(event, "origin"), _preferred(event, "magnitude")
            lon, lat, depth_m = (
                float(origin.findtext(f"{name}/value") or "nan") for name in ("longitude", "latitude", "depth")
            )
            size = float(magnitude.findtext("mag/value") or "nan")
            if when := origin.findtext("time/value"):
                rows.append(
                    (when, lon, lat, depth_m / 1000, size, event.get("publicID", ""), event.findtext("type", ""))
                )
    if not rows:
        raise InputError("The file holds no earthquake with a time, a position and a magnitude.")
    events = pd.DataFrame(rows, columns=["time", "lon", "lat", "depth_km", "magnitude", "id", "type"])
    when = times.parse_stamps(events.time.to_numpy(object), times.parse_zone("UTC"))[0]
    return events.assign(time=_known(when, lambda i: Message("Event {n}", n=i + 1)))


def _zmap_table(source: Source) -> Table | None:
    """Nine or more columns of numbers and no header. The year may be decimal."""
    text = source.head().lstrip()
    first = text.partition("\n")[0]
    separator = " " if " " in first.strip() and ";" not in first else commonest_separator(text)
    cells = [cell for cell in next(split_rows(first, separator), []) if cell]
    if len(cells) < 9 or not re.fullmatch(r"(?i)([-+\d.,e\s]|nan)+", "".join(cells)):
        return None
    header = _ZMAP[: len(cells)]
    rows = (row[: len(header)] for row in split_rows(source.text(), separator))
    table = from_rows(rows, header, {name: i for i, name in enumerate(header)})
    # A decimal year rounds up to the next in December's last hours.
    year = table.numbers("year", required=True)
    year = np.where((table.numbers("month") == 12) & (year % 1 == 0) & (year % 1 != 0).any(), year - 1, year)
    table.columns["year"] = pa.array(year.astype(str))
    return table if len(table) else None


def _tidy(source: Source, events: pd.DataFrame) -> pd.DataFrame:
    def without(unwanted: pd.Series, why: Callable[[int], Message]) -> pd.DataFrame:
        if unwanted.any():
            source.note(why(int(unwanted.sum())))
        return events[~unwanted]

    events = without(
        events.type.str.contains(_NOT_EARTHQUAKE, case=False),
        lambda n: Message("Left out, as not earthquakes: {n:,}.", n=n),
    )
    complete = events.magnitude.between(-5, 10) & events.lon.between(-180, 360) & events.lat.between(-90, 90)
    events = without(~complete, lambda n: Message("Left out, for want of a magnitude or a position: {n:,}.", n=n))
    same = events.duplicated(["time", "lon", "lat", "magnitude"]) | (
        (events.id != "") & events.assign(day=events.time.dt.round("min")).duplicated(["id", "day"])
    )
    events = without(same, lambda n: Message("Left out, as duplicates: {n:,}.", n=n))
    if events.empty:
        raise InputError("The file holds no earthquake with a time, a position and a magnitude.")
    depth: Array = events.depth_km.to_numpy(copy=True)
    if (known := np.isfinite(depth) & ~np.isin(depth, (-999, -9999))).any():
        depth[known] = depths_km(source, depth[known], most_km=1000)
    tidy = events.assign(lon=wrap_lon(events.lon), depth_km=np.where(known, depth, np.nan))
    return tidy.drop(columns=["id", "type"]).sort_values(["time", "magnitude"], ignore_index=True)


def read_catalog(file: File, *, time_zone: str | None = None) -> Loaded[pd.DataFrame]:
    """Earthquakes as `time` (UTC), `lon`, `lat`, `depth_km` and `magnitude`, oldest first.

    `time_zone` is that of a table's times where they do not carry one: `UTC`, `JST`, `+09:00` or `Asia/Tokyo`.
    """
    with reading(file, MAX_CATALOG_MB) as opened:
        source = unzipped(opened)
        is_text = not is_workbook(source)
        if is_text and syntax(source) == "xml":
            events = _from_quakeml(parse_xml(source))
        elif is_text and _JMA_RECORD.search(source.head()):
            events = _from_jma(source)
        else:
            table = (_zmap_table(source) if is_text else None) or read_table(source, _COLUMNS, [*POSITION, "magnitude"])
            events = _from_table(source, table, time_zone)
        return Loaded(_tidy(source, events), tuple(source.notes))
