"""The model file's reference faults."""

from dataclasses import fields
from typing import Any

from hazard.io.modelfile import entries, part
from hazard.io.saved import check_keys
from hazard.messages import Message, located, require_range
from hazard.source.plane import Plane, check_planes
from hazard.source.slip import PlaneSlip, Slip, magnitude_of, rigidity_pa
from hazard.tsunami.reference_fault import ReferenceFault

_PLANE_KEYS = [field.name for field in fields(Plane)]
_MOST_PLANES = 50


def _plane_slip(entry: dict[str, Any]) -> PlaneSlip:
    check_keys(entry, required={*_PLANE_KEYS, "slip_m", "rake"}, optional=set())
    plane = Plane(*(entry[key] for key in _PLANE_KEYS))
    return PlaneSlip.even(plane, entry["slip_m"], entry["rake"])


def _fault(entry: dict[str, Any]) -> ReferenceFault:
    check_keys(entry, required={"name", "planes", "scaling"}, optional={"rigidity_pa"})
    require_range("planes", len(entry["planes"]), 1, _MOST_PLANES)
    parts = []
    for number, plane_entry in enumerate(entry["planes"], start=1):
        with located(Message("Plane {n}", n=number)):
            parts.append(_plane_slip(plane_entry))
    slip = Slip(tuple(parts))
    check_planes(slip.planes)
    rigidity = require_range("rigidity_pa", entry.get("rigidity_pa", rigidity_pa(slip.planes)), 1e9, 2e11)
    return ReferenceFault(Slip(slip.parts, magnitude_of(rigidity * slip.potency_m3)), entry["scaling"])


def read_faults(document: dict[str, Any]) -> dict[str, ReferenceFault]:
    faults = {}
    for name, entry in entries(document, "faults"):
        with part(name):
            faults[name] = _fault(entry)
    return faults
