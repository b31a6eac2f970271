"""Writing files whole or not at all, and CSV that spreadsheets open safely."""

import codecs
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from hazard.geodesy import Array
from hazard.messages import InputError

_CHUNK_ROWS = 250_000


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A temporary path that takes the place of `path` once the block ends well, and is removed if not."""
    target = Path(path)
    try:
        if target.exists() and not target.is_file() and not target.is_dir():  # a pipe or device
            yield target
            return
        target = target.resolve()
        partial = target.with_name(f".{target.stem}.{secrets.token_hex(4)}.partial{target.suffix}")
        partial.touch()
        try:
            yield partial
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError("It cannot be written ({reason}).", reason=error.strerror or error).at(str(path)) from None


def significant(values: Array, digits: int = 6) -> Array:
    """Rounded to significant digits, so that files do not claim a precision that is not there."""
    values = np.asarray(values, dtype=float)
    usable = np.isfinite(values) & (np.abs(values) > 1e-290)
    power = digits - 1 - np.floor(np.log10(np.abs(np.where(usable, values, 1.0))))
    scale = 10.0 ** np.abs(power)
    return np.where(power >= 0, np.round(values * scale) / scale, np.round(values / scale) * scale)


def _column(name: str, values: pd.Series) -> pa.Array:
    if pd.api.types.is_float_dtype(values):
        numbers = values.to_numpy()
        exact = name in ("lon", "lat") or name.endswith("_years")
        return pa.array(numbers.round(7) if exact else significant(numbers), from_pandas=True)
    if pd.api.types.is_numeric_dtype(values):
        return pa.array(values)
    # A leading apostrophe makes a spreadsheet show the cell instead of running it.
    text = pa.array(values.astype("string").fillna(""), pa.string())
    return pc.replace_substring_regex(text, r"^(\s*[=+\-@＝＋－＠]|[\t\r])", r"'\1")


def write_csv(table: pd.DataFrame, stream: IO[bytes], for_excel: bool = True) -> None:
    """UTF-8. Text beyond ASCII gets the byte-order mark that Excel needs, unless `for_excel` is off."""
    texts = [pa.array(table.columns, pa.string())]
    texts += [_column(name, table[name]) for name in table if not pd.api.types.is_numeric_dtype(table[name])]
    if for_excel and any(pc.all(pc.string_is_ascii(text)).as_py() is False for text in texts):
        stream.write(codecs.BOM_UTF8)
    header = _column("", pd.Series(table.columns)).to_pylist()
    stream.write(pd.DataFrame(columns=header).to_csv(index=False, lineterminator="\n").encode())
    quoted = any(pc.any(pc.match_substring_regex(text, r'[",;\t\r\n]')).as_py() for text in texts[1:])
    options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="needed" if quoted else "none")
    for start in range(0, len(table), _CHUNK_ROWS):
        part, sink = table.iloc[start : start + _CHUNK_ROWS], pa.BufferOutputStream()
        pyarrow.csv.write_csv(pa.table({name: _column(name, part[name]) for name in part}), sink, options)
        stream.write(sink.getvalue())
