"""Tables of planes, in CSV or Excel."""

from dataclasses import fields

import numpy as np

from hazard.geodesy import Array
from hazard.io.coordinates import depths_km, table_positions
from hazard.io.faults.rupture import Hints, Rupture, whole_magnitude
from hazard.io.faults.slips import SLIP_COLUMNS, even_slips, usable
from hazard.io.opening import OpenFile
from hazard.io.questions import Assumption, NeedsInput
from hazard.io.tables import read_table
from hazard.io.tables.headers import POSITION
from hazard.io.tables.table import Table
from hazard.messages import InputError, Message, located, one_of
from hazard.source.editing import through_point
from hazard.source.plane import Plane, check_plane_count
from hazard.source.slip import Slip

COLUMNS = {
    **POSITION,
    "top_km": "topkm top topm topdepth topdepthkm topdepthm ztor ztop htop upperdepth 上端深さ 上縁深さ",
    "depth_km": "depth depthkm depthm 深さ",
    "strike": "strike strikedeg strk 走向",
    "dip": "dip dipdeg 傾斜 傾斜角",
    "length_km": "lengthkm length lengthm len 長さ 断層長さ",
    "width_km": "widthkm width widthm wid 幅 断層幅",
    "magnitude": "magnitude mw mag マグニチュード",
}
POSITIONS = {"corner": (0.0, 0.0), "top-centre": (0.5, 0.0), "centre": (0.5, 0.5), "bottom-centre": (0.5, 1.0)}
"""The points of a plane that a table may give, as shares of its length along the strike and its width down the dip."""
DEEPEST_TOP_KM = 300.0  # no subduction fault starts deeper, so larger numbers are metres
_LONGEST_KM = 2000.0
_MOST_ABOVE_GROUND_KM = 1.0


def _size_km(opened: OpenFile, table: Table, column: str) -> Array:
    values = table.numbers(column, required=True, unit="km")
    unit = table.stated_unit(column)
    must_be_metres = unit is None and values.min() > _LONGEST_KM
    if must_be_metres or unit == "m":
        opened.note(Message("Lengths were in metres, and have been converted to km."))
    return values / 1000 if must_be_metres else values


def _depth_km(opened: OpenFile, table: Table, column: str) -> Array:
    values = table.numbers(column, required=True, unit="km")
    if table.stated_unit(column) == "m":
        opened.note(Message("Depths were in metres, and have been converted to km."))
    return depths_km(opened, values, DEEPEST_TOP_KM)


def _position(opened: OpenFile, table: Table, hints: Hints) -> str:
    if hints.position is not None:
        return one_of(hints.position, POSITIONS)
    is_our_own = all(table.headers.get(field.name, "").lower() == field.name for field in fields(Plane))
    if not is_our_own:
        opened.note(
            Assumption(
                "Each row's position and depth were taken as those of the start of the top edge. "
                "Other tables give a centre.",
                fields=("position",),
            )
        )
    return "corner"


def _require_depth_and_dip(table: Table, hints: Hints) -> None:
    wanted = []
    if "top_km" not in table and "depth_km" not in table and hints.top_km is None:
        wanted.append("top_km")
    if "dip" not in table and hints.dip is None:
        wanted.append("dip")
    if wanted:
        raise NeedsInput(
            "The table has no column for {missing}.",
            fields=(*wanted, "columns"),
            preview=table.preview,
            missing=", ".join(wanted),
        )


def read_planes(opened: OpenFile, hints: Hints) -> Rupture:
    table = read_table(opened, COLUMNS | SLIP_COLUMNS, ["lon", "lat", "strike", "length_km", "width_km"])
    check_plane_count(len(table))
    first, second = table.numbers("lon", required=True), table.numbers("lat", required=True)
    lon, lat = table_positions(opened, table, first, second, hints.axis_order, hints.crs)
    _require_depth_and_dip(table, hints)

    # A depth that is headed as the top's is that, wherever the position is. A plain one is the position's own.
    is_top = "depth_km" not in table or ("top_km" in table and "depth_km" not in opened.columns)
    depth_column = "top_km" if is_top else "depth_km"
    depth_km = _depth_km(opened, table, depth_column) if depth_column in table else np.full(len(table), hints.top_km)
    dip = table.numbers("dip", required=True, unit="°") if "dip" in table else np.full(len(table), hints.dip)
    strike = table.numbers("strike", required=True, unit="°")
    length_km = _size_km(opened, table, "length_km")
    width_km = _size_km(opened, table, "width_km")
    along_share, down_share = POSITIONS[_position(opened, table, hints)]

    planes = []
    for row in range(len(table)):
        with located(table.place(row)):
            plane = Plane(lon[row], lat[row], depth_km[row], strike[row], dip[row], length_km[row], width_km[row])
            if along_share:
                top_km = plane.top_km if is_top else plane.top_km - down_share * (plane.bottom_km - plane.top_km)
                if top_km < -_MOST_ABOVE_GROUND_KM:
                    raise InputError(
                        "The plane would rise {km:.1f} km above the ground. Check what its position and depth are of.",
                        km=-top_km,
                    )
                plane = through_point(plane, along_share * plane.length_km, down_share * plane.width_km, top_km)
        planes.append(plane)

    def read_slip() -> Slip | None:
        return even_slips(opened, planes, table.numbers("slip_m", unit="m"), table.numbers("rake", unit="°"))

    return Rupture(planes, whole_magnitude(opened, table.numbers("magnitude")), slip=usable(opened, read_slip))
