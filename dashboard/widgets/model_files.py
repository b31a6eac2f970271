"""Choosing a shipped model or loading one's own, for the pages that work from a model file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.text import tr
from dashboard.widgets import downloads
from dashboard.widgets.uploads import file_loader, forget_outcome
from hazard.io import MAX_MODEL_MB, Loaded


def own_model(kind: str, read: Callable[..., Loaded[Any]], pattern: Path) -> Any:
    """Controls to load a model and to download one to start from. Gives the loaded model, if any."""
    key = f"own-{kind}"

    def keep(model: Any, _file_name: str = "") -> None:
        st.session_state[key] = model
        forget_outcome(kind)

    file_loader(
        kind,
        tr("Load your own model"),
        tr("A TOML file. Download the one shown to start from."),
        MAX_MODEL_MB,
        read,
        keep,
    )
    if st.session_state.get(key):
        st.button(tr("Remove your model"), on_click=keep, args=[None])
    else:
        downloads.button(tr("Download this model"), pattern.name, pattern.read_bytes)
    return st.session_state.get(key)
