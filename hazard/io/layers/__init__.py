"""Points, lines and polygons from GeoJSON, KML, GeoPackage and zipped shapefiles."""

from typing import Any

from hazard.io.documents import parse_json, parse_xml, syntax
from hazard.io.layers.features import Feature, Wanted
from hazard.io.layers.geojson import from_geojson
from hazard.io.layers.geopackage import from_geopackage, is_geopackage
from hazard.io.layers.kml import from_kml
from hazard.io.layers.shapefiles import SHP_MARK, from_shapefile
from hazard.io.opening import OpenFile
from hazard.messages import InputError


def is_binary_layer(opened: OpenFile) -> bool:
    if opened.data.startswith(SHP_MARK):
        raise InputError("A shapefile is several files. Zip the .shp, .shx, .dbf and .prj together and load the zip.")
    return is_geopackage(opened) or (opened.is_zip and not opened.is_workbook)


def read_features(opened: OpenFile, crs: Any = None, wanted: Wanted | None = None) -> list[Feature] | None:
    """The features in degrees, or None if the file is not a GIS layer. `crs` overrides the file's own."""
    if is_binary_layer(opened):
        return from_shapefile(opened, crs, wanted) if opened.is_zip else from_geopackage(opened, crs, wanted)
    kind = None if opened.is_workbook else syntax(opened)
    if kind == "json":
        return from_geojson(parse_json(opened), crs)
    if kind == "xml":
        return from_kml(opened, parse_xml(opened))
    return None
