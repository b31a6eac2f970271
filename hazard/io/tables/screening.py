"""Lists of sites or events, in which one unusable row is left out and reported instead of spoiling the rest."""

import numpy as np

from hazard.geodesy import Array
from hazard.io.opening import OpenFile
from hazard.io.tables.table import Table
from hazard.messages import InputError, Message, require_range

_ROWS_NAMED = 5


class Screening:
    """Reads a table's numbers, remembering which entries cannot be used and why the first few cannot."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.usable = np.ones(len(table), dtype=bool)
        self._wrong = 0
        self._reasons: dict[int, InputError] = {}
        for index, problem in table.broken.items():
            self.reject([index], problem)

    def reject(self, indices: Array | list[int], problem: InputError, is_blank: bool = False) -> None:
        """Leave entries out. Blank ones are ordinary in a list, however many; wrong ones are not."""
        fresh = np.asarray(indices, dtype=int)[self.usable[indices]]
        self.usable[fresh] = False
        if not is_blank:
            self._wrong += len(fresh)
        for index in fresh[:_ROWS_NAMED].tolist():
            self._reasons[index] = problem

    def numbers(self, column: str, required: bool = False, unit: str | None = None) -> Array:
        values, problems = self.table.parse(column, unit)
        for index, problem in problems.items():
            self.reject([index], problem)
        if required:
            self.reject(np.flatnonzero(np.isnan(values)), self.table.blank(column), is_blank=True)
        return values

    def reject_null_positions(self, lon: Array, lat: Array) -> None:
        """Geocoders and spreadsheets write 0, 0 for a place that they could not find."""
        is_null = (lon == 0) & (lat == 0)
        self.reject(np.flatnonzero(is_null), InputError("Its position is 0, 0, which stands for none."), is_blank=True)

    def within(self, values: Array, what: Message, low: float, high: float, unit: str = "") -> None:
        outside = np.flatnonzero(self.usable & ((values < low) | (values > high)))
        for count, index in enumerate(outside[:_ROWS_NAMED], 1):
            try:
                require_range(what, values[index], low, high, unit)
            except InputError as problem:
                self.reject([index] if count < _ROWS_NAMED else outside, problem)

    def report(self, opened: OpenFile) -> None:
        """Note the entries left out. If most are wrong, the file was not understood, and is refused."""
        named = sorted(self._reasons)[:_ROWS_NAMED]
        if not self.usable.any() or self._wrong > len(self.table) / 2:
            raise self._reasons[named[0]].at(self.table.place(named[0]))
        for index in named:
            place = self.table.named_place(index)
            opened.note(Message("{place} is left out. {problem}", place=place, problem=self._reasons[index].message))
        left_out = int((~self.usable).sum())
        if left_out > len(named):
            opened.note(Message("In all, {n:,} of {total:,} rows are left out.", n=left_out, total=len(self.table)))
