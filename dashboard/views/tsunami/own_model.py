"""The visitor's tsunami model. It is kept as its file, and read again whenever a table that it names changes."""

from dataclasses import dataclass
from pathlib import Path

import streamlit as st

from dashboard.state import files
from dashboard.text import Text, listed, small, tr
from dashboard.widgets.model_files import model_loader, own_model
from dashboard.widgets.uploads import Loader
from hazard import InputError
from hazard.cache import kept
from hazard.io import MAX_MODEL_MB, Loaded, NeedsInput
from hazard.tsunami import Model, read_unsimulated


@dataclass(frozen=True, eq=False)
class _Source:
    name: str
    content: bytes


@kept
def _read(model: _Source, *tables: _Source) -> Loaded[Model]:
    """Of two tables with one name, the later counts."""
    try:
        return read_unsimulated((model.name, model.content), {table.name: table.content for table in tables})
    except NeedsInput as need:  # a table's columns cannot be chosen
        raise InputError("{n}", n=need.message) from None


def _tables() -> list[_Source]:
    return [file.value for file in files.of("tables")]


def _read_model(file: tuple[str, bytes]) -> Loaded[_Source]:
    model = _Source(*file)
    return Loaded(model, _read(model, *_tables()).notes)


def _read_table(file: tuple[str, bytes]) -> Loaded[_Source]:
    """One that would spoil the model is refused."""
    table, model = _Source(*file), files.latest("tsunami")
    return Loaded(table, _read(model, *_tables(), table).notes if model else ())


_MODEL = model_loader("tsunami", _read_model)
_TABLES = Loader(
    "tables",
    Text("Heights and tide, before the model"),
    Text("Load them one after another. A changed table takes the place of the one with its name."),
    MAX_MODEL_MB,
    _read_table,
    replaces=lambda name, earlier: name == earlier.name,
)


def choose(pattern: Path) -> Model | None:
    with st.expander(tr("Tables that your model names")):
        _TABLES.show()
        if _tables():
            small(listed(table.name for table in _tables()))
            st.button(tr("Remove the tables"), on_click=_TABLES.remove, disabled=bool(files.of("tsunami")))
    model = own_model(_MODEL, pattern)
    return _read(model, *_tables()).value if model else None
