"""Excel workbooks as rows of text."""

import io
import warnings
from dataclasses import replace
from itertools import islice

from hazard.io.source import Source
from hazard.messages import InputError

MAX_WORKBOOK_MB = 100
_MAX_COLUMNS = 200
_MAX_SHEET_ROWS = 1_048_576
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(source: Source) -> bool:
    return source.data.startswith(_OLD_EXCEL) or (source.is_zip and b"xl/workbook" in source.data)


def _text(value: object) -> str:
    return "" if value is None else str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def sheets(source: Source) -> dict[str, list[list[str]]]:
    """Every sheet's cells, formulas by their saved values."""
    import openpyxl  # slow to import
    import xlrd

    if source.is_zip:
        replace(source, limit_mb=min(source.limit_mb, MAX_WORKBOOK_MB)).members()  # refuses a zip that expands too far
    try:
        if not source.is_zip:
            old = xlrd.open_workbook(file_contents=source.data, logfile=io.StringIO())
            return {s.name: [list(map(_text, s.row_values(i))) for i in range(s.nrows)] for s in old.sheets()}
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
            found = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs record them wrongly
                rows = islice(sheet.iter_rows(values_only=True), _MAX_SHEET_ROWS)
                found[sheet.title] = [list(map(_text, row[:_MAX_COLUMNS])) for row in rows]
            return found
    except Exception:  # both libraries raise all sorts on a damaged file
        raise InputError("The workbook is damaged or locked. Save it again as .xlsx or CSV.") from None
