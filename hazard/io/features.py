"""Points, lines and polygons from GeoJSON, KML, KMZ, GeoPackage and zipped shapefiles."""

import tempfile
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from hazard.geodesy import Array
from hazard.io.coordinates import to_degrees
from hazard.io.documents import expecting, parse_json, parse_xml, syntax
from hazard.io.source import Source
from hazard.io.workbook import is_workbook
from hazard.messages import InputError, Message

MAX_FEATURES = 1_000_000
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_GEOPACKAGE = b"SQLite format 3\0"


@dataclass(frozen=True, eq=False)
class Feature:
    """A `point`, `line` or `ring`, as rows of x, y, z (0 if not given)."""

    kind: str
    points: Array
    properties: dict[str, Any] = field(default_factory=dict)


def unzipped(source: Source) -> Source:
    """The one data file in a zip. Workbooks and shapefiles, which are several files, stay as they are."""
    if not source.is_zip or is_workbook(source):
        return source
    members = source.members()
    if any(name.lower().endswith(".shp") for name in members):
        return source
    aside = (".pdf", ".png", ".jpg", ".html", ".md", ".ds_store", ".aux.xml", ".tfw", ".ovr")
    data = [n for n in members if members[n] and not n.lower().endswith(aside) and "readme" not in n.lower()]
    if len(data) != 1:
        raise InputError("The zip holds {n} data files. It must hold one, or one shapefile.", n=len(data))
    return replace(source, data=members[data[0]])


def is_binary_layer(source: Source) -> bool:
    if source.data.startswith(b"\x00\x00\x27\x0a"):
        raise InputError("A shapefile is several files. Zip the .shp, .shx, .dbf and .prj together and load the zip.")
    return source.data.startswith(_GEOPACKAGE) or (source.is_zip and not is_workbook(source))


def read_features(source: Source, crs: Any = None) -> list[Feature] | None:
    """The features in degrees, or None if the file is not a GIS layer. `crs` overrides the file's own."""
    if is_binary_layer(source):
        return _from_gdal(source, crs)
    kind = None if is_workbook(source) else syntax(source)
    if kind == "json":
        return from_geojson(parse_json(source), crs)
    return from_kml(parse_xml(source)) if kind == "xml" else None


def _xyz(positions: Any) -> Array:
    points = np.array([[*position, 0][:3] for position in positions], dtype=float).reshape(-1, 3)
    if not (np.abs(points) < 1e9).all():
        raise ValueError("a coordinate is not a number")
    return points


def _geometry(geometry: Any, properties: dict[str, Any]) -> Iterator[Feature]:
    if not geometry:
        return
    kind = geometry["type"].lower()
    if kind == "geometrycollection":
        for part in geometry["geometries"]:
            yield from _geometry(part, properties)
        return
    for part in filter(len, geometry["coordinates"] if kind.startswith("multi") else [geometry["coordinates"]]):
        if kind.endswith("polygon"):
            # ShakeMap lists further planes where GeoJSON has holes; a ring without depths is a hole.
            rings = [_xyz(ring) for ring in part if len(ring)]
            yield from (Feature("ring", r, properties) for i, r in enumerate(rings) if i == 0 or np.ptp(r[:, 2]))
        elif kind.endswith("point"):
            yield Feature("point", _xyz([part]), properties)
        else:
            yield Feature({"linestring": "line"}[kind.removeprefix("multi")], _xyz(part), properties)


def _in_degrees(features: list[Feature], crs: Any) -> list[Feature]:
    if not features:
        return []
    points = np.vstack([feature.points for feature in features])
    points[:, 0], points[:, 1] = to_degrees(points[:, 0], points[:, 1], crs)
    return with_points(features, points)


def with_points(features: list[Feature], points: Array) -> list[Feature]:
    """The features with new coordinates, given as one array for them all."""
    ends = np.cumsum([len(feature.points) for feature in features])
    return [replace(f, points=part) for f, part in zip(features, np.split(points, ends[:-1]), strict=True)]


def from_geojson(document: Any, crs: Any = None) -> list[Feature]:
    with expecting("GeoJSON"):
        kind = document["type"].lower()
        entries = document["features"] if kind == "featurecollection" else [document]
        features = [
            feature
            for entry in entries
            for feature in _geometry(entry.get("geometry", entry), dict(entry.get("properties") or {}))
        ]
        return _in_degrees(features, crs or (document.get("crs") or {}).get("properties", {}).get("name"))


def from_kml(root: Element) -> list[Feature]:
    if root.tag != "kml":
        raise InputError("This XML is of a kind that cannot be read here (<{tag}>).", tag=root.tag[:40])
    paths = {"point": ".//point", "line": ".//linestring", "ring": ".//outerboundaryis/linearring"}
    features = []
    with expecting("KML"):
        for mark in root.iter("placemark"):
            properties = {"name": mark.findtext("name", "")}
            properties |= {data.get("name", ""): data.findtext("value", "") for data in mark.iter("data")}
            properties |= {data.get("name", ""): data.text or "" for data in mark.iter("simpledata")}
            for kind, path in paths.items():
                for element in mark.iterfind(f"{path}/coordinates"):
                    if triples := ",".join(part.strip() for part in (element.text or "").split(",")).split():
                        features.append(Feature(kind, _xyz(triple.split(",") for triple in triples), properties))
    return features


def _dbf_text(dbf: bytes) -> bytes:
    """The field names and records of a dBase table, without its binary parts."""
    header_size = int.from_bytes(dbf[8:10], "little")
    names = [dbf[start : start + 11] for start in range(32, header_size - 1, 32)]
    return b" ".join([*names, dbf[header_size:]]).replace(b"\0", b" ")


def _from_gdal(source: Source, crs: Any) -> list[Feature]:
    """GDAL sees only files that we name and whose kind we have checked, so none can point it elsewhere."""
    import pyogrio  # slow to import

    files = {"layer.gpkg": source.data}
    if source.is_zip:
        members = {PurePosixPath(name.lower()): data for name, data in source.members().items()}
        shapes = [path for path in members if path.suffix == ".shp"]
        if len(shapes) != 1 or not members[shapes[0]].startswith(b"\x00\x00\x27\x0a"):
            raise InputError("The zip holds {n} data files. It must hold one, or one shapefile.", n=len(members))
        files = {f"layer{s}": members[p] for s in _SHAPEFILE_PARTS if (p := shapes[0].with_suffix(s)) in members}
    options = {}
    if "layer.dbf" in files and "layer.cpg" not in files:
        options["encoding"] = replace(source, data=_dbf_text(files["layer.dbf"])).encoding()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        path = Path(folder, next(iter(files)))
        try:
            layers = [name for name, geometry in pyogrio.list_layers(path) if geometry]
            frame = pyogrio.read_dataframe(
                path, layer=layers[0], max_features=MAX_FEATURES + 1, on_invalid="fix", **options
            )
            features = [
                feature
                for geometry, row in zip(
                    frame.geometry, frame.drop(columns="geometry").to_dict("index").values(), strict=True
                )
                if geometry is not None
                for feature in _geometry(shapely.geometry.mapping(geometry), row)
            ]
        except Exception:  # GDAL raises all sorts on a damaged file
            raise InputError("The layer is damaged, or a part of it is missing. Export it again.") from None
    if len(frame) > MAX_FEATURES:
        raise InputError("The layer has more than {most:,} features. Export it as CSV.", most=MAX_FEATURES)
    if len(layers) > 1:
        source.note(Message("The file has several layers; {name!r} was read.", name=layers[0]))
    return _in_degrees(features, crs or frame.crs)
