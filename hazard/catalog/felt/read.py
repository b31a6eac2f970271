"""Reading observed intensities, or the stations that observed them, in any format."""

from hazard.catalog.felt import jma, tables
from hazard.catalog.felt.observations import Observations
from hazard.io.loaded import Loaded
from hazard.io.opening import Columns, File, OpenFile, reading

MAX_OBSERVATIONS_MB = 100


def _observations(opened: OpenFile, time_zone: str | None) -> Observations:
    if not opened.is_workbook:
        if jma.has_reports(opened.head()):
            return jma.from_reports(opened)
        if jma.has_stations(opened.head()):
            return jma.from_stations(opened)
    return tables.from_table(opened, time_zone)


def read_observations(
    file: File, *, time_zone: str | None = None, columns: Columns | None = None
) -> Loaded[Observations]:
    """Read one of JMA's yearly intensity files, its station list, or a table of either kind.

    Parameters
    ----------
    file : path, or (name, bytes)
        It may be zipped. docs/record.md describes the formats.
    time_zone, columns : optional
        As for `hazard.catalog.read_catalog`.

    Returns
    -------
    Loaded
        Its ``value`` can be `joined` with those of other files.
    """
    with reading(file, MAX_OBSERVATIONS_MB, columns) as packed:
        opened = packed.unzipped()
        return Loaded(_observations(opened, time_zone), tuple(opened.notes))
