"""Choosing a shipped model or loading one's own, for the pages that work from a model file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.state import files
from dashboard.text import Text, tr
from dashboard.widgets import downloads
from dashboard.widgets.uploads import Loader
from hazard.io import MAX_MODEL_MB, Loaded


def model_loader(kind: str, read: Callable[..., Loaded[Any]]) -> Loader[Any]:
    formats = Text("A TOML file. Download the one shown to start from.")
    return Loader(kind, Text("Load your own model"), formats, MAX_MODEL_MB, read)


def own_model(loader: Loader[Any], pattern: Path) -> Any:
    """Controls to load a model and to download one to start from. Gives what was loaded, if anything."""
    loader.show()
    if files.of(loader.kind):
        st.button(tr("Remove your model"), on_click=loader.remove)
    else:
        downloads.button(tr("Download this model"), pattern.name, pattern.read_bytes)
    return files.latest(loader.kind)
