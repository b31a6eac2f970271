"""Fault files of every kind, recognised by content."""

import re
from dataclasses import replace
from pathlib import PurePath

from hazard.fault import Scenario, check_planes
from hazard.io import features, saved
from hazard.io.documents import parse_json, parse_xml, syntax
from hazard.io.faults import fsp, nrml, shakemap, shapes, tables
from hazard.io.faults.rupture import Hints, Rupture
from hazard.io.loaded import Loaded
from hazard.io.source import File, Source, reading
from hazard.io.workbook import is_workbook
from hazard.messages import Message
from hazard.planes import rounded
from hazard.scaling import suggested_magnitude

MAX_FAULT_MB = 20


def _read(source: Source, hints: Hints) -> Rupture | Scenario:
    if features.is_binary_layer(source):
        return shapes.read(source, features.read_features(source, hints.crs) or [], hints)
    if is_workbook(source):
        return tables.read_planes(source, hints)
    if syntax(source) == "json":
        document = parse_json(source)
        return saved.from_document(document) if "format" in document else shakemap.read_geojson(source, document, hints)
    if syntax(source) == "xml":
        root = parse_xml(source)
        return (
            nrml.read(source, root, hints)
            if root.tag == "nrml"
            else shapes.read(source, features.from_kml(root), hints)
        )
    head = source.head()
    if re.search(r"(?im)^\s*%.*(finite-source rupture model|\bstrk\s*=)", head[:5000]):
        return fsp.read(source)
    if tables.is_jshis(head):
        return tables.read_jshis(source, hints)
    return shakemap.read_text(source, hints) if shakemap.is_text(head) else tables.read_planes(source, hints)


def read_scenario(
    file: File,
    *,
    magnitude: float | None = None,
    top_km: float | None = None,
    dip: float | None = None,
    width_km: float | None = None,
    dip_towards: float | None = None,
    fault_code: str | None = None,
    axis_order: str | None = None,
    crs: str | None = None,
) -> Loaded[Scenario]:
    """A mainshock from a saved scenario or any fault file that docs/files.md lists.

    `magnitude` replaces the file's; with neither, it is estimated from the area. The other arguments
    supply what a file leaves open, and `NeedsInput` says when one is wanted. `dip_towards` is an
    azimuth, and `axis_order` is `as-given` or `swapped`.
    """
    with reading(file, MAX_FAULT_MB) as opened:
        source = features.unzipped(opened)
        found = _read(source, Hints(top_km, dip, width_km, dip_towards, fault_code, axis_order, crs))
        if isinstance(found, Scenario):
            return Loaded(found if magnitude is None else replace(found, magnitude=magnitude), tuple(source.notes))
        check_planes(found.planes)
        planes = tuple(map(rounded, found.planes))
        magnitude = found.magnitude if magnitude is None else magnitude
        if magnitude is None:
            magnitude = suggested_magnitude(sum(plane.area_km2 for plane in planes))
            source.note(
                Message("The file has no magnitude; M{magnitude} is estimated from the area.", magnitude=magnitude)
            )
        name = (found.name or PurePath(source.name).stem)[: saved.MAX_NAME]
        scenario = Scenario(magnitude, planes, found.hypocentre_depth_km, name, epicentre=found.epicentre)
        return Loaded(scenario, tuple(source.notes))
