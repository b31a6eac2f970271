"""Lists of sites: tables, NIED's station list, point layers and J-SHIS meshes."""

import re
from itertools import islice

import numpy as np

from hazard.geodesy import Array
from hazard.io import jshis
from hazard.io.coordinates import should_swap, to_degrees
from hazard.io.features import Feature, read_features, unzipped
from hazard.io.loaded import Loaded
from hazard.io.source import File, Source, reading
from hazard.io.table import (
    POSITION,
    Table,
    clean_number,
    commonest_separator,
    from_rows,
    header_key,
    match_header,
    read_table,
    split_rows,
)
from hazard.io.workbook import is_workbook
from hazard.messages import InputError, Message
from hazard.sites import COLUMN_RANGES, Sites

MAX_SITES_MB = 500
_COLUMNS = {
    **POSITION,
    "name": "name 名称 名前 地点名 施設名 観測点名 市町村名 sitename stationname site station place city 地点 code id",
    "avs30_m_s": "avs30 vs30 avs avs30ms vs30ms 平均s波速度",
    "observed_pgv_cm_s": "observedpgv observedpgvcms pgvobs obspgv 観測pgv 本震pgv pgvcms pgv 最大速度 mainshockpgv",
    "our_output": "thresholdpgv",
}
_NO_DATA = (0, -999, -9999)
_NIED_CODE = re.compile(r"(?i)[A-Z]{3}[A-Z\d]\d\d")


def _layer_table(features: list[Feature]) -> Table:
    if not features or any(feature.kind != "point" for feature in features):
        raise InputError("The layer must hold points, and nothing else.")
    keys = list(dict.fromkeys(key for feature in features for key in feature.properties))
    header = ["lon", "lat", *keys]
    rows = (
        [
            *map(str, f.points[0, :2]),
            *("" if (v := f.properties.get(key)) is None or v != v else str(v) for key in keys),
        ]
        for f in features
    )
    return from_rows(rows, header, match_header(header, _COLUMNS))


def _nied_table(source: Source) -> Table | None:
    """NIED's list has no header and ragged rows: code, name, latitude, longitude, and more."""
    head = "" if is_workbook(source) else source.head()
    separator = commonest_separator(head)
    for skip, row in enumerate(islice(split_rows(head, separator), 20)):
        if "lat" in match_header(row, POSITION):
            break
        if len(row) >= 7 and _NIED_CODE.fullmatch(clean_number(row[0])):
            rows = islice(split_rows(source.text(), separator), skip, None)
            cells = ([" ".join(cell.strip() for cell in row[:2]), *row[2:4]] for row in rows)
            return from_rows(cells, ["name", "lat", "lon"], {"name": 0, "lat": 1, "lon": 2}, skip + 1)
    return None


def _optional(source: Source, table: Table, column: str) -> Array:
    values = table.numbers(column)
    if (blank := np.isin(values, _NO_DATA)).any():
        source.note(
            Message(
                "{column} is 0 or −999 in {n:,} rows, taken to mean unknown.",
                column=table.headers[column],
                n=blank.sum(),
            )
        )
        values = np.where(blank, np.nan, values)
    if column == "observed_pgv_cm_s" and re.search(r"(?i)[(\[（ _]m/s", table.headers.get(column, "")):
        values = values * 100
    return values


def sites_in(source: Source, axis_order: str | None, crs: str | None, also_required: tuple[str, ...] = ()) -> Sites:
    features = read_features(source, crs)
    if features is not None:
        table, crs = _layer_table(features), None
    else:
        table = _nied_table(source) or read_table(source, _COLUMNS, [*POSITION, *also_required])
    lon, lat = to_degrees(table.numbers("lon", True), table.numbers("lat", True), crs)
    if should_swap(source, lon, lat, axis_order, labelled=header_key(table.headers["lon"]) != "x"):
        lon, lat = lat, lon
    if "our_output" in table:  # whose mainshock_pgv is a prediction
        table.columns.pop("observed_pgv_cm_s", None)
    values = {"lon": lon, "lat": lat} | {c: _optional(source, table, c) for c in ("avs30_m_s", "observed_pgv_cm_s")}
    checked = {column: table.require(values[column], *limits) for column, limits in COLUMN_RANGES.items()}
    return Sites(**checked, name=table.texts("name"))


def read_sites(file: File, *, axis_order: str | None = None, crs: str | None = None) -> Loaded[Sites]:
    """Sites from any of the files that docs/files.md lists, in the file's order.

    `NeedsInput` says when `axis_order` (`as-given` or `swapped`) or `crs` is wanted.
    """
    with reading(file, MAX_SITES_MB) as opened:
        source = unzipped(opened)
        sites = jshis.read_mesh(source).sites() if jshis.is_mesh(source) else sites_in(source, axis_order, crs)
        if observed := int(np.isfinite(sites.observed_pgv_cm_s).sum()):
            source.note(Message("Observed mainshock PGV replaces the predicted one at {n:,} sites.", n=observed))
        return Loaded(sites, tuple(source.notes))
