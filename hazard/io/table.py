"""Tables as people save them: CSV with any separator and encoding, or Excel, with titles and blanks."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from hazard.geodesy import Array
from hazard.io.source import MB, Source
from hazard.io.workbook import is_workbook, sheets
from hazard.messages import InputError, Message, located, require_range

Aliases = Mapping[str, str]
"""For each column, the headers that it may go by, best first, between spaces, as `header_key` spells them."""
POSITION: Aliases = {
    "lon": "lon longitude long lng 経度 東経 x",
    "lat": "lat latitude 緯度 北緯 y",
}
MAX_ROWS = 10_000_000
_HEADER_WITHIN_ROWS = 60
_HUGE = 1e18
_SEPARATORS = (",", ";", "\t", "|", "，", " ")
_MISSING = {"", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "不明"}
_TOTALS = {"total", "totals", "grand total", "sum", "合計", "総計", "計"}
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+") for mark in ",."}
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?")
_ANGLE = re.compile(
    r"([nsew]|北緯|南緯|東経|西経)?(-?)(\d{1,3}(?:\.\d+)?)[°度]?"
    r"(?:(?<=[°度])(\d\d?(?:\.\d+)?)['′分](?:(\d\d?(?:\.\d+)?)(?:\"|''|′′|秒))?)?([nsew])?"
)


def header_key(text: str) -> str:
    """A header without case, width, spacing or a unit in brackets."""
    plain = re.sub(r"[(\[][^()\[\]]*[)\]]", "", unicodedata.normalize("NFKC", text[:200]).lower())
    return re.sub(r"[\W_]", "", plain)


def clean_number(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).lower().replace("−", "-").replace("’", "'")
    return re.sub(r"[\s\u200b\ufeff]", "", plain).removeprefix("'")


@dataclass
class Table:
    """The columns that were asked for and found, as text, and the file's row number of each entry."""

    columns: dict[str, pa.Array]
    headers: dict[str, str]
    rows: Array

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, column: str) -> bool:
        return column in self.columns

    def place(self, index: int) -> Message:
        return Message("Row {n}", n=int(self.rows[index]))

    def texts(self, column: str) -> Array:
        if column not in self:
            return np.broadcast_to(np.array("", dtype=object), len(self))
        return self.columns[column].to_numpy(zero_copy_only=False)

    def numbers(self, column: str, required: bool = False) -> Array:
        """A column's values; NaN for a blank, or for all if the column is not there."""
        values = self._parse(column) if column in self else np.broadcast_to(np.nan, len(self))
        if required and np.isnan(values).any():
            error = InputError("{column} is blank. Fill it in or delete the row.", column=self.headers[column])
            raise error.at(self.place(int(np.argmax(np.isnan(values)))))
        return values

    def require(self, values: Array, what: Message, low: float, high: float, unit: str = "") -> Array:
        """`values`, or an error naming the first row whose value is out of range. Blanks pass."""
        if (bad := np.flatnonzero((values < low) | (values > high))).size:
            with located(self.place(bad[0])):
                require_range(what, values[bad[0]], low, high, unit)
        return values

    def _decimal_mark(self) -> str | None:
        """The file's decimal mark, going by the numbers that can be read only one way."""
        for column, cells in self.columns.items():
            for text in map(clean_number, cells[:2000].to_pylist() if column != "name" else ()):
                match = re.fullmatch(r"[-+]?\d*([.,])\d+", text)
                if match and (column in POSITION or not _GROUPED[match[1]].fullmatch(text)):
                    return match[1]
        return None

    def _parse(self, column: str) -> Array:
        cells, mark = self.columns[column], self._decimal_mark()
        if mark != ",":
            try:
                blanked = pc.if_else(pc.is_in(cells, pa.array(_MISSING)), None, cells)
                values = pc.cast(blanked, pa.float64()).to_numpy(zero_copy_only=False)
                if not (np.abs(values) > _HUGE).any():
                    return values
            except pa.ArrowInvalid:
                pass
        values = np.empty(len(cells))
        for index, cell in enumerate(cells.to_pylist()):
            try:
                values[index] = _number(cell, mark, column in POSITION, self.headers[column])
            except InputError as error:
                raise error.at(self.place(index)) from None
        return values


def _number(cell: str, decimal_mark: str | None, is_angle: bool, header: str) -> float:
    text = clean_number(cell[:100])
    if text in _MISSING:
        return math.nan
    grouping = "." if decimal_mark == "," else ","
    if not is_angle and _GROUPED[grouping].fullmatch(text.partition(decimal_mark or ".")[0]):
        if decimal_mark is None:
            raise InputError(
                "{column} is {value!r}, where the comma could mark thousands or decimals. Write it without one.",
                column=header,
                value=cell,
            )
        text = text.replace(grouping, "")
    text = text.replace(",", ".")
    if _NUMBER.fullmatch(text) and abs(float(text)) <= _HUGE:
        return float(text)
    if is_angle and (match := _ANGLE.fullmatch(text)):
        before, sign, degrees, minutes, seconds, after = match.groups()
        size = float(degrees) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
        return -size if sign or (before or after) in ("s", "w", "南緯", "西経") else size
    raise InputError("{column} is {value!r}, which is not a number. Correct the cell.", column=header, value=cell[:40])


def match_header(cells: Sequence[str], aliases: Aliases) -> dict[str, int]:
    keys = [header_key(cell) for cell in cells[:500]]
    found = {column: next((keys.index(n) for n in names.split() if n in keys), -1) for column, names in aliases.items()}
    return {column: index for column, index in found.items() if index >= 0}


def split_rows(text: str, separator: str) -> Iterator[list[str]]:
    if separator == " ":
        text = re.sub(r"(?m)^[#%] +", "", text).replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=False)
    try:
        yield from reader
    except csv.Error:
        raise InputError("A quotation mark is not closed, or a cell is too long.").at(
            Message("Row {n}", n=reader.line_num)
        ) from None


def commonest_separator(text: str) -> str:
    """For files with no header to go by. Commas may be decimal, so they count only if nothing else is used."""
    lines = max(text.count("\n"), 1)
    return next((separator for separator in ";\t" if text.count(separator) >= lines / 2), ",")


def from_rows(rows: Iterable[Sequence[str]], header: Sequence[str], found: dict[str, int], first_row: int = 1) -> Table:
    """The table in `rows`, leaving out blank rows, comments, totals and repeats of the header."""
    columns: dict[str, list[str]] = {column: [] for column in found}
    numbers, header = [], [cell.strip() for cell in header]
    for number, row in enumerate(rows, first_row):
        cells = [cell.strip() for cell in row]
        if not any(cells) or cells == header or next(filter(None, cells)).lower() in _TOTALS:
            continue
        if cells[0].startswith("#") and not any(_NUMBER.match(clean_number(cell)) for cell in cells[1:]):
            continue
        if any(cells[len(header) :]):
            raise InputError(
                "It has more cells than the header. Put quotation marks round text or numbers with a comma in them."
            ).at(Message("Row {n}", n=number))
        if any(cell.count("\n") > 3 or re.search(r"\n.*\d[,;\t] ?-?\d", cell[:2000]) for cell in cells):
            raise InputError("A quotation mark is not closed, or a cell is too long.").at(Message("Row {n}", n=number))
        numbers.append(number)
        for column, index in found.items():
            columns[column].append(cells[index] if index < len(cells) else "")
        if len(numbers) > MAX_ROWS:
            break
    arrays = {column: pa.array(cells, pa.string()) for column, cells in columns.items()}
    return Table(arrays, {column: header[index] for column, index in found.items()}, np.array(numbers, dtype=int))


def _read_large(source: Source, separator: str, header: list[str], found: dict[str, int], skip: int) -> Table | None:
    """A big, regular file, fast and in little memory. None if it is not regular."""
    names = [str(index) for index in range(len(header))]
    wanted = sorted({names[index] for index in found.values()})
    try:
        read = pyarrow.csv.read_csv(
            pa.BufferReader(source.data),
            pyarrow.csv.ReadOptions(
                use_threads=False,
                skip_rows=skip,
                column_names=names,
                encoding=source.encoding().removesuffix("-sig"),
            ),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(wanted, pa.string()), include_columns=wanted),
        )
    except (pa.ArrowException, ValueError):
        return None
    columns = {column: pc.utf8_trim_whitespace(read[names[index]]) for column, index in found.items()}
    filled = np.logical_or.reduce([pc.not_equal(cells, "").to_numpy() for cells in columns.values()])
    if not filled.all():
        columns = {column: cells.filter(filled) for column, cells in columns.items()}
    return Table(columns, {c: header[i].strip() for c, i in found.items()}, np.flatnonzero(filled) + skip + 1)


def _best_header(rows: Iterable[list[str]], aliases: Aliases) -> tuple[dict[str, int], int, list[str]]:
    """Of the first rows, the one that names most columns: its columns, row number and cells."""
    first = enumerate(islice(rows, _HEADER_WITHIN_ROWS), 1)
    return max(
        ((match_header(row, aliases), n, row) for n, row in first),
        key=lambda h: len(h[0]),
        default=({}, 0, []),
    )


def read_table(source: Source, aliases: Aliases, required: Sequence[str]) -> Table:
    """Find the header among the first rows, in whichever sheet or with whichever separator it shows."""

    def best(tables: Mapping[str, Iterable[list[str]]]) -> tuple[str, dict[str, int], int, list[str]]:
        headers = [(key, *_best_header(rows, aliases)) for key, rows in tables.items()]
        key, found, number, header = max(headers, key=lambda h: (set(required) <= set(h[1]), len(h[1])))
        if missing := [column for column in required if column not in found]:
            raise InputError(
                "The table has no column for {missing}. It needs a header row with: {required}.",
                missing=", ".join(missing),
                required=", ".join(required),
            )
        keys = [header_key(cell) for cell in header]
        if twice := [header[index] for index in found.values() if keys.count(keys[index]) > 1]:
            raise InputError("Two columns are headed {column!r}. Rename or delete one.", column=twice[0])
        return key, found, number, header

    table = None
    if is_workbook(source):
        book = sheets(source)
        name, found, number, header = best(book or {"": []})
        if len(book) > 1:
            source.note(Message("The sheet {name!r} was read.", name=name))
        table = from_rows(book[name][number:], header, found, number + 1)
    else:
        head = source.head()
        separator, found, number, header = best({s: split_rows(head, s) for s in _SEPARATORS})
        if len(source.data) > 4 * MB and separator != " ":
            table = _read_large(source, separator, header, found, number)
        if table is None:
            table = from_rows(islice(split_rows(source.text(), separator), number, None), header, found, number + 1)
    if not 1 <= len(table) <= MAX_ROWS:
        raise InputError("The table must have 1 to {most:,} rows under its header.", most=MAX_ROWS)
    return table
