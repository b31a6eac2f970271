"""Planes from polygons and traces, with depths or with the user's word for them."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from hazard.geodesy import Array
from hazard.io.coordinates import depths_km, should_swap
from hazard.io.faults.fitting import (
    CLOSE_ENOUGH_KM,
    distinct,
    flatten,
    on_one_line,
    position,
    same_area_box,
    unflatten,
)
from hazard.io.faults.rupture import Hints, Rupture, note_miss, whole_magnitude
from hazard.io.faults.slips import SLIP_COLUMNS, even_slips, usable
from hazard.io.faults.surfaces import outline_planes, ring_planes
from hazard.io.faults.tables import COLUMNS, DEEPEST_TOP_KM
from hazard.io.layers.features import Feature, with_points
from hazard.io.opening import OpenFile
from hazard.io.questions import Assumption, NeedsInput
from hazard.io.tables.cells import MISSING, split_unit, unit_factor
from hazard.io.tables.headers import match_header
from hazard.messages import InputError, Message, located, require_range
from hazard.site.sites import COLUMN_RANGES
from hazard.source.editing import from_top_edge
from hazard.source.plane import Plane, check_plane_count
from hazard.source.scaling import width_for_length_km
from hazard.source.slip import Slip

MAX_POINTS = 50_000
_ATTRIBUTES = {name: COLUMNS[name] for name in ("dip", "width_km", "strike", "magnitude")}
_ATTRIBUTES["top_km"] = f"{COLUMNS['top_km']} {COLUMNS['depth_km']}"


def corrected(opened: OpenFile, points: Array, hints: Hints) -> Array:
    """Rows of lon, lat and depth (km), from a file's x, y and z."""
    if len(points) > MAX_POINTS:
        raise InputError("The fault has more than {most:,} points. Simplify it.", most=MAX_POINTS)
    lon, lat, depth = points.T
    if should_swap(opened, lon, lat, hints.axis_order):
        lon, lat = lat, lon
    for name, values in (("lon", lon), ("lat", lat)):
        what, *limits = COLUMN_RANGES[name]
        for extreme in (values.min(), values.max()):
            require_range(what, extreme, *limits)  # type: ignore[arg-type]
    return np.column_stack([lon, lat, depths_km(opened, depth)])


def _attributes(feature: Feature, wanted: dict[str, str] = _ATTRIBUTES, length_unit: str = "km") -> dict[str, float]:
    headers = list(feature.properties)
    found = {}
    for name, index in match_header(headers, wanted).items():
        text, unit = split_unit(str(feature.properties[headers[index]]))
        if text not in MISSING:
            value = require_range(headers[index], text.replace(",", "."), -1e6, 1e6)
            found[name] = value * (unit_factor(unit, length_unit) or 1)
    return found


def _azimuth_vector(azimuth: float) -> Array:
    return np.array([math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))])


def _to_the_right(direction: Array) -> Array:
    return np.stack([direction[..., 1], -direction[..., 0]], axis=-1)


def _trace_planes(
    points: Array, top_km: float, dip: float, width_km: float | None, towards: float | None
) -> list[Plane]:
    centre, flat = flatten(points)
    line = shapely.LineString(flat[:, :2])
    knots = shapely.get_coordinates(line.simplify(min(0.01 * line.length, CLOSE_ENOUGH_KM)))
    if towards is not None and _to_the_right(knots[-1] - knots[0]) @ _azimuth_vector(towards) < 0:
        knots = knots[::-1]
    if width_km is None:
        width_km = width_for_length_km(max(line.length, 0.01))
    ends = [position(centre, knot) for knot in knots]
    return [from_top_edge(start, end, top_km, dip, width_km) for start, end in pairwise(ends)]


def _strike_vector(outline: shapely.Geometry, first_side_middle: Array, towards: float | None) -> Array:
    """Along the top of the outline's box: the side facing away from `towards`, or else the first long side."""
    box = shapely.get_coordinates(shapely.orient_polygons(outline.oriented_envelope, exterior_cw=True))
    sides = np.diff(box, axis=0)
    length_km = np.linalg.norm(sides, axis=1)
    directions = sides / length_km[:, None]
    if towards is not None:
        return directions[np.argmax(_to_the_right(directions) @ _azimuth_vector(towards))]
    from_first_side_km = np.linalg.norm(box[:4] + sides / 2 - first_side_middle, axis=1)
    is_long = length_km > 0.9 * length_km.max()
    return directions[np.argmin(np.where(is_long, from_first_side_km, np.inf))]


def _footprint_planes(opened: OpenFile, points: Array, top_km: float, dip: float, towards: float | None) -> list[Plane]:
    """The part of one dipping plane that lies under an outline."""
    centre, flat = flatten(points)
    ground = flat[:, :2]
    if len(ground) > 4:
        outline = shapely.make_valid(shapely.Polygon(ground))
    else:
        outline = shapely.MultiPoint(ground).convex_hull  # so few corners may come in any order
    if outline.area < 1e-4:
        raise on_one_line()
    strike = _strike_vector(outline, ground[:2].mean(axis=0), towards)
    axes = np.array([strike, _to_the_right(strike)])
    turned = shapely.transform(outline, lambda east_north: east_north @ axes.T)
    box = same_area_box(turned)

    miss_km = shapely.hausdorff_distance(shapely.Polygon(box), turned)
    if miss_km <= max(CLOSE_ENOUGH_KM, 0.03 * math.sqrt(outline.area)):
        width_km = (box[3, 1] - box[0, 1]) / math.cos(math.radians(dip))
        start, end = box[:2] @ axes
        return [from_top_edge(position(centre, start), position(centre, end), top_km, dip, width_km)]

    ring = ground if len(ground) > 4 else shapely.get_coordinates(outline)[:-1]
    across_km = ring @ axes[1]
    depth_km = top_km + (across_km - across_km.min()) * math.tan(math.radians(dip))
    opened.note(Message("The outline was laid on one flat, dipping plane. If the fault bends, give its depths."))
    return outline_planes(opened, unflatten(centre, np.column_stack([ring, depth_km])))


def _is_closed(feature: Feature) -> bool:
    returns_to_start = (feature.points[0] == feature.points[-1]).all()
    return len(distinct(feature.points)) > 2 and (feature.kind == "ring" or returns_to_start)


def _has_own_depths(feature: Feature) -> bool:
    return _is_closed(feature) and np.ptp(feature.points[:, 2]) > 0


def _settled(opened: OpenFile, feature: Feature, hints: Hints) -> Hints:
    """The user's word on a flat shape's depth, dip and width, or else that of its attributes."""
    given = _attributes(feature)
    depth_km = feature.points[:, 2]
    if hints.top_km is None and ("top_km" in given or depth_km.any()):
        top = given.get("top_km", depth_km.mean())
        hints = replace(hints, top_km=float(depths_km(opened, np.array([top]), DEEPEST_TOP_KM)[0]))
    if hints.dip is None:
        hints = replace(hints, dip=given.get("dip"))
    if hints.dip_towards is None and "strike" in given:
        hints = replace(hints, dip_towards=given["strike"] + 90)
    if hints.width_km is None:
        hints = replace(hints, width_km=given.get("width_km"))
    return hints


def _flat_shape_planes(opened: OpenFile, feature: Feature, hints: Hints) -> list[Plane]:
    points = distinct(feature.points)
    if len(points) < 2:
        raise on_one_line()
    hints = _settled(opened, feature, hints)
    if hints.top_km is None or hints.dip is None:
        wanted = [name for name in ("top_km", "dip") if getattr(hints, name) is None]
        raise NeedsInput(
            "The file gives the fault's outline or trace, but not its depth and dip.", fields=(*wanted, "dip_towards")
        )
    towards = hints.dip_towards
    if towards is None:
        opened.note(
            Assumption("The file does not say which way the fault dips. Check the dip direction.", ("dip_towards",))
        )
    else:
        towards = require_range(Message("The dip direction"), towards, -360, 450, "°")
    if _is_closed(feature):
        dip = require_range(Message("Dip"), hints.dip, 0.1, 89, "°")
        return _footprint_planes(opened, points, hints.top_km, dip, towards)
    if hints.width_km is None:
        opened.note(Message("A trace has no width; the usual one for its length has been taken."))
    return _trace_planes(points, hints.top_km, hints.dip, hints.width_km, towards)


def _fault_shapes(opened: OpenFile, features: list[Feature]) -> list[Feature]:
    rings = [feature for feature in features if feature.kind == "ring"]
    lines = [feature for feature in features if feature.kind == "line"]
    if rings and lines:
        opened.note(Message("The file has both polygons and lines; the polygons were read."))
    if rings or lines:
        return rings or lines
    if any(feature.kind == "point" for feature in features):
        raise InputError(
            "The file holds only a point, not a fault plane. Load a finite-fault model, draw the plane, or start from "
            "an epicentre and a magnitude."
        )
    raise InputError("The file is an empty collection: it holds no fault plane.")


def _slip(opened: OpenFile, planes: list[Plane], shape_of_plane: list[Feature]) -> Slip | None:
    given = [_attributes(shape, SLIP_COLUMNS, "m") for shape in shape_of_plane]
    slip_m = np.array([each.get("slip_m", np.nan) for each in given])
    rake = np.array([each.get("rake", np.nan) for each in given])
    return even_slips(opened, planes, slip_m, rake)


def read(opened: OpenFile, features: list[Feature], hints: Hints) -> Rupture:
    shapes = _fault_shapes(opened, features)
    check_plane_count(len(shapes))
    shapes = with_points(shapes, corrected(opened, np.vstack([shape.points for shape in shapes]), hints))
    planes = []
    shape_of_plane: list[Feature] = []
    given_points = []
    for number, shape in enumerate(shapes, 1):
        with located(Message("Shape {n}", n=number)):
            if _has_own_depths(shape):
                planes += ring_planes(opened, shape.points)
                given_points.append(shape.points)
            else:
                planes += _flat_shape_planes(opened, shape, hints)
        check_plane_count(len(planes))
        shape_of_plane += [shape] * (len(planes) - len(shape_of_plane))
    if given_points:
        note_miss(opened, planes, np.vstack(given_points))
    # The parts of one many-part feature share its attributes, so its magnitude counts once.
    features_with_parts = {id(shape.properties): shape for shape in shapes}.values()
    magnitudes = [_attributes(shape).get("magnitude", np.nan) for shape in features_with_parts]
    slip = usable(opened, lambda: _slip(opened, planes, shape_of_plane))
    return Rupture(planes, whole_magnitude(opened, magnitudes), slip=slip)
