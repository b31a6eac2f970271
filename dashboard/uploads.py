"""Loading a file: asking what it leaves open, and changing nothing unless it reads."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from dashboard.controls import worded
from dashboard.text import Text, error, literal, small, tr
from hazard import InputError
from hazard.io import Loaded, NeedsInput

T = TypeVar("T")
_COMPASS = {
    None: Text("To the right of the line"),
    0: Text("North"),
    45: Text("North-east"),
    90: Text("East"),
    135: Text("South-east"),
    180: Text("South"),
    225: Text("South-west"),
    270: Text("West"),
    315: Text("North-west"),
}
_QUESTIONS: dict[str, Callable[[], Any]] = {
    "top_km": lambda: st.number_input(tr("Depth of the top edge (km)"), 0.0, 300.0, 5.0, 1.0, "%g"),
    "dip": lambda: st.number_input(tr("Dip (degrees)"), 1.0, 90.0, 20.0, 1.0, "%g"),
    "dip_towards": lambda: st.selectbox(tr("It dips towards"), **worded(_COMPASS)),
    "fault_code": lambda: st.text_input(tr("The fault's code")).strip(),
    "crs": lambda: st.text_input(tr("Coordinate system"), placeholder="EPSG:6677").strip() or None,
    "axis_order": lambda: st.radio(
        tr("Longitude and latitude"), **worded({"as-given": Text("Are right as given"), "swapped": Text("Are swapped")})
    ),
}


def file_loader(
    kind: str,
    label: str,
    formats: str,
    limit_mb: int,
    read: Callable[..., Loaded[T]],
    accept: Callable[[T, str], object],
) -> None:
    """An upload box. `accept` is handed what `read` made of the file, and the file's name."""
    state = st.session_state.setdefault(f"upload-{kind}", {"turn": 0})

    def attempt(file: tuple[str, bytes], answers: dict[str, Any]) -> None:
        outcome: dict[str, Any]
        try:
            with st.spinner(tr("Reading the file…")):
                loaded = read(file, **answers)
            accept(loaded.value, file[0])
            outcome = {"notes": (Text("{name} is loaded.", name=file[0]), *loaded.notes)}
        except NeedsInput as need:
            outcome = {"question": need.message, "fields": need.fields, "file": file, "answers": answers}
        except InputError as problem:
            outcome = {"error": problem.message}
        # A new box for each turn empties the old one, and lets the server forget the upload.
        st.session_state[f"upload-{kind}"] = outcome | {"turn": state["turn"] + 1}
        st.rerun()

    upload = st.file_uploader(label, key=f"file-{kind}-{state['turn']}", help=formats, max_upload_size=limit_mb)
    with st.container():
        if upload is not None:
            attempt((upload.name, upload.getvalue()), {})
        elif "error" in state:
            error(state["error"])
            small(tr("Nothing was changed."))
        elif "question" in state:
            with st.form(f"ask-{kind}-{state['turn']}"):
                small(state["question"])
                answers = {name: _QUESTIONS[name]() for name in state["fields"]}
                answered = st.form_submit_button(tr("Load"), type="primary")
            if answered:
                attempt(state["file"], state["answers"] | answers)
        elif "notes" in state:
            st.info("  \n".join(literal(note) for note in state["notes"]))


def forget_outcome(kind: str) -> None:
    """Take down the last load's message, once it no longer describes what is shown."""
    state = st.session_state.get(f"upload-{kind}", {"turn": 0})
    st.session_state[f"upload-{kind}"] = {"turn": state["turn"]}
