"""Finite-source models in the .fsp format of SRCMOD and the USGS. Each segment becomes one plane.

A segment is placed by the latitudes and longitudes of its subfaults. The X and Y columns are
mislabelled in some files, and the header's size and depth need not describe every segment.
"""

import re
import unicodedata
from dataclasses import replace

import numpy as np

from hazard.geodesy import Array, to_local_km, wrap_lon
from hazard.io.documents import expecting
from hazard.io.faults.rupture import Rupture, with_origin
from hazard.io.faults.slips import in_metres, rakes_or_thrust, usable
from hazard.io.opening import OpenFile
from hazard.messages import InputError, Message, located, require_range
from hazard.source.plane import Plane, check_plane_count
from hazard.source.slip import PlaneSlip, Slip

_STRIKE_SLACK_KM = 2.0
_SAME_DEPTH_KM = 0.02
_UNKNOWN_DEPTHS = (999, -99)
_LAT_COLUMN = 0
_LON_COLUMN = 1
_DEPTH_COLUMN = 4


def is_fsp(head: str) -> bool:
    return bool(re.search(r"(?im)^\s*%.*(finite-source rupture model|\bstrk\s*=)", head[:5000]))


def _value(text: str, name: str) -> float | None:
    """The number in the first ``name = number``, if there is one."""
    match = re.search(rf"(?i)\b{name} *=\s*([-+]?\d+(?:[.,]\d*)?)", text)
    if match is None:
        return None
    return float(match[1].replace(",", "."))


def _needed(text: str, name: str) -> float:
    value = _value(text, name)
    if value is None:
        raise InputError("The header has no {name}.", name=name)
    return value


def _damaged() -> InputError:
    return InputError("The list of subfaults is cut short or damaged. Download the file again.")


def _coordinate(cell: str) -> float:
    return require_range(Message("A coordinate"), cell.replace(",", "."), -1e3, 1e3)


def _cells(text: str) -> list[list[str]]:
    """Those of each line that is no comment."""
    lines = [line.split() for line in text.split("\n")]
    return [cells for cells in lines if cells and not cells[0].startswith("%")]


def _subfaults(text: str) -> Array:
    """Rows of lon, lat and depth (km)."""
    rows = _cells(text)
    declared_count = _value(text, "Nsbfs")
    if not rows or declared_count not in (None, len(rows)):
        raise _damaged()
    if any(len(cells) <= _DEPTH_COLUMN for cells in rows):
        raise _damaged()

    points = []
    for cells in rows:
        points.append([_coordinate(cells[column]) for column in (_LON_COLUMN, _LAT_COLUMN, _DEPTH_COLUMN)])
    return np.array(points)


def _unplaced_plane(text: str) -> Plane:
    """A plane of a segment's strike, dip and size, not yet in its place."""
    strike = _value(text, "STRIKE")
    if strike is None:
        strike = _needed(text, "STRK")
    dip = _needed(text, "DIP")
    length_km = _needed(text, "LEN")
    width_km = _needed(text, "WID")
    return Plane(lon=0, lat=0, top_km=0, strike=strike, dip=dip, length_km=length_km, width_km=width_km)


def _placed(plane: Plane, point: Array, along_km: float, down_km: float) -> Plane:
    """The plane, moved so that `point` lies so far along its strike and down its dip."""
    lon, lat, depth_km = point
    cornered_at_point = replace(plane, lon=lon, lat=lat)
    corner_lon, corner_lat, _ = cornered_at_point.point(-along_km, -down_km)
    top_km = max(depth_km - down_km * np.sin(np.radians(plane.dip)), 0)
    return replace(plane, lon=float(wrap_lon(corner_lon)), lat=float(corner_lat), top_km=top_km)


def _along_km(strike: float, lon: Array, lat: Array) -> Array:
    """How far along the strike each point is from the first."""
    east_km, north_km = to_local_km(lon[0], lat[0], lon, lat)
    strike_rad = np.radians(strike)
    return east_km * np.sin(strike_rad) + north_km * np.cos(strike_rad)


def _placed_by_top_row(plane: Plane, top_row: Array, down_km: float) -> Plane:
    """The plane, moved onto its shallowest row of subfaults, whose points lie `down_km` down its dip."""
    lon, lat, _ = top_row.T
    along_km = _along_km(plane.strike, lon, lat)
    first = along_km.argmin()
    last = along_km.argmax()

    if len(top_row) > 1:
        # On a long fault the meridians converge enough that the strike at its end is not the header's.
        row_east_km, row_north_km = to_local_km(lon[first], lat[first], lon[last], lat[last])
        row_strike = float(np.degrees(np.arctan2(row_east_km, row_north_km)))
        turn_rad = np.radians(wrap_lon(row_strike - plane.strike))
        far_end_off_km = abs(turn_rad) * plane.length_km
        if far_end_off_km > _STRIKE_SLACK_KM:
            plane = replace(plane, strike=row_strike)
    subfault_length_km = plane.length_km / len(top_row)
    return _placed(plane, top_row[first], subfault_length_km / 2, down_km)


def _segment(text: str, header: str, down_share: float) -> list[Plane]:
    """A segment's planes. Each subfault's point lies `down_share` of the way down the subfault."""
    points = _subfaults(text)
    plane = _unplaced_plane(text)
    depths_km = points[:, 2]
    top_row = points[depths_km < depths_km.min() + _SAME_DEPTH_KM]
    row_count, left_over = divmod(len(points), len(top_row))
    subfault_length_km = _value(text, "Dx") or _value(header, "Dx") or 0
    subfault_width_km = _value(text, "Dz") or _value(header, "Dz") or 0

    top_row_falls_short = len(top_row) == 1 and 0 < 1.5 * subfault_length_km < plane.length_km
    if left_over or top_row_falls_short:
        # The subfaults do not fill the rectangle, so each is a plane of its own.
        check_plane_count(len(points))
        subfault = replace(plane, length_km=subfault_length_km, width_km=subfault_width_km)
        return [_placed(subfault, point, subfault_length_km / 2, down_share * subfault_width_km) for point in points]
    row_width_km = plane.width_km / row_count
    return [_placed_by_top_row(plane, top_row, down_share * row_width_km)]


def _column(text: str, header: str, name: str) -> Array:
    """A segment's values under a heading; NaN if there is no such heading."""
    rows = _cells(text)
    heading = re.search(r"(?im)^\s*%\s*(LAT\s+LON\s.*)", text) or re.search(r"(?im)^\s*%\s*(LAT\s+LON\s.*)", header)
    names = heading[1].upper().split() if heading else []
    if name not in names:
        return np.full(len(rows), np.nan)
    column = names.index(name)
    if any(len(cells) <= column for cells in rows):
        raise _damaged()
    return np.array([require_range(name, cells[column].replace(",", "."), -1e3, 1e3) for cells in rows])


def _in_rows(plane: Plane, points: Array) -> Array:
    """The numbers of a rectangle's subfaults, in rows from the top down and along the strike."""
    lon, lat, depth_km = points.T
    column_count = np.count_nonzero(depth_km < depth_km.min() + _SAME_DEPTH_KM)
    rows = np.argsort(depth_km, kind="stable").reshape(-1, column_count)
    along_km = _along_km(plane.strike, lon, lat)
    return np.take_along_axis(rows, np.argsort(along_km[rows], axis=1), axis=1)


def _slip(opened: OpenFile, header: str, segments: list[str], planes_of_each: list[list[Plane]]) -> Slip | None:
    parts = []
    for text, planes in zip(segments, planes_of_each, strict=True):
        slip_m = _column(text, header, "SLIP").round(2)
        if np.isnan(slip_m).all():
            return None
        rake = _column(text, header, "RAKE")
        whole_rake = _value(header, "RAKE")
        if whole_rake is not None and abs(whole_rake) <= 360:
            rake = np.nan_to_num(rake, nan=whole_rake)
        rake = rakes_or_thrust(opened, rake).round()
        if len(planes) == len(slip_m):
            parts += list(map(PlaneSlip.even, planes, slip_m, rake))
        else:
            order = _in_rows(planes[0], _subfaults(text))
            parts.append(PlaneSlip(planes[0], slip_m[order].tolist(), rake[order].tolist()))
    return in_metres(parts)


def _event_name(header: str) -> str:
    match = re.search(r"(?i)%[ \t]*Event *:([^\[\n]*)", header)
    if match is None:
        return ""
    return " ".join(match[1].split())


def read(opened: OpenFile) -> Rupture:
    text = unicodedata.normalize("NFKC", opened.text())
    header, *segments = re.split(r"(?i)%[ \t]*SEGMENT *#", text)
    if segments:
        declared_count = _value(header, "Nsg") or 0
        if declared_count > len(segments):
            raise _damaged()
        segments = [f"%{segment}" for segment in segments]  # the split took the mark off its first comment
    else:
        segments = [header]

    # SRCMOD gives the middle of each subfault's top edge, and says so. The USGS gives its centre.
    gives_top_edges = re.search(r"(?i)given for top.cent", header)
    down_share = 0.0 if gives_top_edges else 0.5
    planes_of_each = []
    with expecting("FSP"):
        for number, segment in enumerate(segments, start=1):
            with located(Message("Segment {n}", n=number)):
                planes_of_each.append(_segment(segment, header, down_share))

    planes = [plane for of_one in planes_of_each for plane in of_one]
    slip = usable(opened, lambda: _slip(opened, header, segments, planes_of_each))
    rupture = Rupture(planes, name=_event_name(header), slip=slip)
    depth_km = _value(header, "DEP")
    if depth_km in _UNKNOWN_DEPTHS:
        depth_km = None
    return with_origin(opened, rupture, _value(header, "LON"), _value(header, "LAT"), depth_km, _value(header, "Mw"))
