"""Lists of sites."""

from hazard.io.loaded import Loaded
from hazard.io.source import File, reading
from hazard.io.table import POSITION, read_table
from hazard.sites import COLUMN_RANGES, Sites

MAX_SITES_MB = 600
_COLUMNS = {**POSITION, "name": ("name",), "avs30_m_s": ("avs30", "vs30")}


def read_sites(file: File) -> Loaded[Sites]:
    """Sites from a table with `lon`, `lat` and perhaps `name` and `avs30`."""
    with reading(file, MAX_SITES_MB) as source:
        table = read_table(source, _COLUMNS, list(POSITION))
        values = {c: table.require(table.numbers(c, c in POSITION), *r) for c, r in COLUMN_RANGES.items()}
        return Loaded(Sites(**values, name=table.texts("name")), tuple(source.notes))
