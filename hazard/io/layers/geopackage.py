"""GeoPackage (OGC 12-128): an SQLite file whose geometries are well-known binary (WKB) behind a short header."""

from typing import Any

import shapely

from hazard.io.contained import Database, open_sqlite, straightened
from hazard.io.layers.features import (
    Feature,
    Wanted,
    check_feature_count,
    expecting_sound_layer,
    from_geometry,
    in_degrees,
)
from hazard.io.opening import OpenFile
from hazard.messages import InputError, Message

_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_LAST_PLAIN_TYPE = 7  # WKB's types above this one have arcs
_MOST_TEXT = 500


def is_geopackage(opened: OpenFile) -> bool:
    return opened.data.startswith(b"SQLite format 3\0")


def _wkb(blob: bytes | None) -> bytes | None:
    """What follows eight bytes of header and the envelope, whose kind is in bits 1–3 of the flags."""
    if blob is None:
        return None
    flags = blob[3]
    envelope_kind = (flags >> 1) & 0b111
    return blob[8 + _ENVELOPE_BYTES[envelope_kind] :]


def _has_arcs(wkb: bytes) -> bool:
    geometry_type = int.from_bytes(wkb[1:5], "little" if wkb[0] else "big")
    return (geometry_type & 0xFFFF) % 1000 > _LAST_PLAIN_TYPE  # thousands mark a Z or an M


def _geometries(wkbs: list[Any]) -> list[Any]:
    """In GeoJSON's form, or None."""
    curved = [index for index, wkb in enumerate(wkbs) if wkb and _has_arcs(wkb)]
    if curved:
        for index, straight in zip(curved, straightened([wkbs[index] for index in curved]), strict=True):
            wkbs[index] = straight
    shapes = shapely.from_wkb(wkbs, on_invalid="fix")
    return [None if shape is None or shape.is_empty else shapely.geometry.mapping(shape) for shape in shapes]


def _crs(database: Database, srs_id: int) -> str | None:
    for system in database.rows("gpkg_spatial_ref_sys"):
        if system["srs_id"] != srs_id:
            continue
        if system["organization"].upper() == "EPSG":
            return f"EPSG:{system['organization_coordsys_id']}"
        definition = str(system["definition"])
        return None if definition == "undefined" or definition.startswith("LOCAL_CS") else definition
    return None


def _holds(layer: dict[str, Any]) -> Wanted:
    return "points" if "POINT" in layer["geometry_type_name"].upper() else "lines"


def _first_layer(opened: OpenFile, database: Database, wanted: Wanted | None) -> dict[str, Any]:
    """The first of the kind wanted, or else the first of all."""
    layers = list(database.rows("gpkg_geometry_columns"))
    stored = [layer for layer in layers if database.has(layer["table_name"])]
    if layers and not stored:
        raise InputError("The layer is a view or a virtual table, and such are not run. Export it as a plain layer.")
    fitting = [layer for layer in stored if _holds(layer) == wanted]
    is_of_any_kind = stored[0]["geometry_type_name"].upper() == "GEOMETRY"
    chosen = stored[0] if is_of_any_kind or not fitting else fitting[0]
    if len(layers) > 1:
        opened.note(Message("The file has several layers; {name!r} was read.", name=chosen["table_name"]))
    return chosen


def from_geopackage(opened: OpenFile, crs: Any, wanted: Wanted | None) -> list[Feature]:
    with expecting_sound_layer(), open_sqlite(opened.data) as database:
        layer = _first_layer(opened, database, wanted)
        wkbs: list[bytes | None] = []
        attributes = []
        for row in database.rows(layer["table_name"]):
            geometry_key = next(key for key in row if key.lower() == layer["column_name"].lower())
            wkbs.append(_wkb(row.pop(geometry_key)))
            attributes.append(_plain_attributes(row))
            check_feature_count(len(wkbs))
        features: list[Feature] = []
        for geometry, properties in zip(_geometries(wkbs), attributes, strict=True):
            features += from_geometry(geometry, properties)
        own_crs = _crs(database, layer["srs_id"])
    return in_degrees(features, crs or own_crs)


def _plain_attributes(row: dict[str, Any]) -> dict[str, Any]:
    """Numbers and short texts. A column's default stands in every row, so it could outgrow the file."""
    found = {}
    for key, value in row.items():
        if value is not None and not isinstance(value, bytes):
            found[key] = value[:_MOST_TEXT] if isinstance(value, str) else value
    return found
