"""Zipped shapefiles, read in memory by pyshp."""

import codecs
import io
import re
import warnings
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import shapefile
import shapely

from hazard.geodesy import Array
from hazard.io.encodings import decodes
from hazard.io.layers.features import (
    Feature,
    Wanted,
    check_feature_count,
    damaged_layer,
    expecting_sound_layer,
    in_degrees,
    unplaced,
    xyz,
)
from hazard.io.opening import OpenFile, in_one_encoding
from hazard.messages import InputError, Message

SHP_MARK = b"\x00\x00\x27\x0a"
_HEADER_BYTES = 100
_SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_LAYERS_LISTED = 5
_KINDS = {"POINT": "point", "MULTIPOINT": "point", "POLYLINE": "line", "POLYGON": "ring", "MULTIPATCH": "ring"}


def _holds(header: bytes) -> Wanted:
    """By the type of shape in a .shp's header."""
    shape_type = int.from_bytes(header[32:36], "little")
    return "points" if "POINT" in shapefile.SHAPETYPE_LOOKUP.get(shape_type, "") else "lines"


def _chosen_layer(opened: OpenFile, sizes: dict[str, int], wanted: Wanted | None) -> str:
    """The name of a .shp: the only one of the kind wanted or, as lines change no result, the largest of those."""
    layers = in_one_encoding([name for name in sizes if name.lower().endswith(".shp")])
    if not layers:
        raise InputError("The zip holds {n} data files. It must hold one, or one shapefile.", n=len(sizes))
    if len(layers) == 1:
        return layers[0]
    headers = opened.members(layers, _HEADER_BYTES)
    fitting = [name for name in layers if _holds(headers[name]) == wanted]
    if not fitting or (wanted == "points" and len(fitting) > 1):
        listed = ", ".join(PurePosixPath(name).stem[:40] for name in layers[:_LAYERS_LISTED])
        raise InputError("The zip holds {n} layers, such as {names}. Zip only the one.", n=len(layers), names=listed)
    chosen = max(fitting, key=lambda name: sizes[name])
    opened.note(Message("The file has several layers; {name!r} was read.", name=PurePosixPath(chosen).stem[:100]))
    return chosen


def _parts(opened: OpenFile, wanted: Wanted | None) -> dict[str, bytes]:
    """The files of one shapefile in a zip, by their suffixes."""
    sizes = opened.member_sizes()
    stem = _chosen_layer(opened, sizes, wanted).lower().removesuffix(".shp")
    suffixes = {stem + suffix: suffix for suffix in _SUFFIXES}
    names = [name for name in sizes if name.lower() in suffixes]
    parts = {suffixes[name.lower()]: data for name, data in opened.members(names).items()}
    if not parts[".shp"].startswith(SHP_MARK):
        raise damaged_layer()
    return parts


def _dbf_text(dbf: bytes) -> bytes:
    """The field names and records of a dBase table, without its binary parts."""
    header_bytes = int.from_bytes(dbf[8:10], "little")
    names = [dbf[start : start + 11] for start in range(32, header_bytes - 1, 32)]
    return b" ".join([*names, dbf[header_bytes:]]).replace(b"\0", b" ")


def _declared_encoding(cpg: bytes) -> str | None:
    """Python's name for what a .cpg says: `UTF-8`, `SJIS`, `65001`, `ANSI 1252`, `88591`, … None if it says nothing."""
    word = cpg[:40].decode("ascii", "ignore").strip().lower()
    word = re.sub(r"^(ansi|oem|cp)? ?(?=\d+$)", "cp", word)
    word = word.replace("cp8859", "iso8859-")
    word = {"cp65001": "utf-8", "windows-31j": "cp932"}.get(word, word)
    try:
        b"a".decode(word, "ignore")  # refuses what is no text encoding
        name = codecs.lookup(word).name
    except (LookupError, ValueError):
        return None
    if name in ("oem", "mbcs"):  # "whichever this computer uses"
        return None
    # What Windows calls Shift-JIS has more characters than the standard: 髙, ① and others.
    return "cp932" if name == "shift_jis" else name


def _encoding(opened: OpenFile, parts: dict[str, bytes]) -> str:
    text = _dbf_text(parts.get(".dbf", b""))
    declared = _declared_encoding(parts.get(".cpg", b""))
    if declared and decodes(text, declared):
        return declared
    return replace(opened, data=text).encoding()


def _is_hole(ring: Array, outer_rings: list[Array]) -> bool:
    """A level ring inside another. The direction of travel, which should tell, is often wrong."""
    if np.ptp(ring[:, 2]) > 0 or len(ring) < 4 or not shapely.LinearRing(ring).is_ccw:
        return False
    return any(len(outer) >= 4 and shapely.contains_xy(shapely.Polygon(outer), *ring[0, :2]) for outer in outer_rings)


def _features(shape: Any, properties: dict[str, Any]) -> list[Feature]:
    if not len(shape.points):
        return [unplaced(properties)]
    kind = _KINDS[shape.shapeTypeName.rstrip("ZM")]
    heights = getattr(shape, "z", None) or [0] * len(shape.points)
    points = xyz([(*point[:2], z) for point, z in zip(shape.points, heights, strict=True)])
    starts = range(len(points)) if kind == "point" else shape.parts
    kept: list[Array] = []
    for part in np.split(points, list(starts)[1:]):
        if len(part) and not (kind == "ring" and _is_hole(part, kept[-10:])):
            kept.append(part)
    return [Feature(kind, part, properties) for part in kept]


def from_shapefile(opened: OpenFile, crs: Any, wanted: Wanted | None) -> list[Feature]:
    parts = _parts(opened, wanted)
    features: list[Feature] = []
    with expecting_sound_layer(), warnings.catch_warnings(action="ignore"):
        streams: Any = {name: io.BytesIO(parts[f".{name}"]) for name in ("shp", "shx", "dbf") if f".{name}" in parts}
        reader: Any = shapefile.Reader(**streams, encoding=_encoding(opened, parts), encodingErrors="replace")
        for index, shape in enumerate(reader.iterShapes()):
            record: Any = reader.record(index) if "dbf" in streams else []
            if record is not None:  # None marks one that was deleted
                features += _features(shape, record.as_dict() if record else {})
            check_feature_count(len(features))
    own_crs = parts.get(".prj", b"").decode("utf-8-sig", "replace").strip() or None
    return in_degrees(features, crs or own_crs)
