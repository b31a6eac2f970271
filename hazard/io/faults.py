"""Fault files."""

from pathlib import Path

from hazard.fault import Plane, Scenario
from hazard.io.loaded import Loaded
from hazard.io.source import File, reading
from hazard.io.table import POSITION, header_key, read_table
from hazard.messages import InputError, located

MAX_FAULT_MB = 20
_COLUMNS = {**POSITION, **{c: (header_key(c),) for c in ("top_km", "strike", "dip", "length_km", "width_km")}}


def read_scenario(file: File, *, magnitude: float | None = None) -> Loaded[Scenario]:
    """A mainshock from a table of planes."""
    with reading(file, MAX_FAULT_MB) as source:
        table = read_table(source, _COLUMNS, list(_COLUMNS))
        planes = []
        for index, row in enumerate(zip(*(table.numbers(c, True) for c in _COLUMNS), strict=True)):
            with located(table.place(index)):
                planes.append(Plane(*row))
        if magnitude is None:
            raise InputError("The file has no magnitude. Give one with --magnitude.")
        return Loaded(Scenario(magnitude, tuple(planes), name=Path(source.name).stem), tuple(source.notes))
