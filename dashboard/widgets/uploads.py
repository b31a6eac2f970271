"""Loading a file: asking what it leaves open, and changing nothing unless it reads."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard.state.upload_room import ROOM, TURNED_AWAY, Claim, kept_bytes
from dashboard.text import Text, error, literal, small, tr
from dashboard.widgets import questions
from hazard import InputError
from hazard.io import Assumption, Loaded, NeedsInput, Preview
from hazard.messages import Message

T = TypeVar("T")
_NO_ROOM = Text("The server has no room for this file just now. Try a smaller one, or try again later.")
# Reading takes several times a file's size, so one file is read at a time.
_ONE_FILE = threading.Lock()


@dataclass(frozen=True)
class _File:
    """An upload that is kept for as long as there may be something to ask about it."""

    name: str
    data: bytes
    claim: Claim


@dataclass
class _Outcome:
    """Of the last attempt to load a file. `turn` numbers the attempts."""

    turn: int = 0
    problem: Message | None = None
    notes: tuple[Message, ...] = ()
    question: Message | None = None
    fields: tuple[str, ...] = ()
    preview: Preview | None = None
    file: _File | None = None
    answers: dict[str, Any] = field(default_factory=dict)
    is_new: bool = True


@dataclass(frozen=True)
class _Loader(Generic[T]):
    kind: str
    read: Callable[..., Loaded[T]]
    accept: Callable[[T, str], object]

    @property
    def outcome(self) -> _Outcome:
        return st.session_state.setdefault(f"upload-{self.kind}", _Outcome())

    def finish(self, outcome: _Outcome) -> None:
        outcome.turn = self.outcome.turn + 1  # a new turn has a new, empty upload box
        st.session_state[f"upload-{self.kind}"] = outcome
        st.rerun()

    def attempt(self, file: _File, answers: dict[str, Any]) -> None:
        try:
            outcome = self._load(file, answers)
        except NeedsInput as need:
            outcome = _Outcome(question=questions.question(need, file.name), fields=need.fields, preview=need.preview)
        except InputError as problem:
            outcome = _Outcome(problem=problem.message)
            if answers:  # they may be what was wrong, so they can be given again
                outcome.fields = self.outcome.fields
                outcome.preview = self.outcome.preview
                answers = self.outcome.answers
        if outcome.fields:
            outcome.file = file
            outcome.answers = answers
        else:
            file.claim.release()
        self.finish(outcome)

    def _load(self, file: _File, answers: dict[str, Any]) -> _Outcome:
        with st.spinner(tr("Reading the file…")), _ONE_FILE:
            loaded = self.read((file.name, file.data), **answers)
            claim = ROOM.claim(kept_bytes(loaded.value))
        if claim is None:
            return _Outcome(problem=_NO_ROOM)
        self.accept(loaded.value, file.name)
        _give_back_room(self.kind)
        st.session_state[f"kept-{self.kind}"] = claim

        assumptions = [note for note in loaded.notes if isinstance(note, Assumption)]
        fields: list[str] = []
        for assumption in assumptions:
            fields += [name for name in assumption.fields if name != "setting"]  # the page has a box for that
        distinct_fields = tuple(dict.fromkeys(fields))
        preview = next((assumption.preview for assumption in assumptions if assumption.preview), None)
        notes = (Text("{name} is loaded.", name=file.name), *loaded.notes)
        return _Outcome(notes=notes, fields=distinct_fields, preview=preview)

    def take(self, upload: UploadedFile) -> None:
        """Move an upload out of Streamlit's keeping, and read it."""
        context: Any = get_script_run_ctx()
        context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)
        was_turned_away = upload.getvalue() == TURNED_AWAY
        claim = None if was_turned_away else ROOM.claim(upload.size)
        if claim:
            self.attempt(_File(upload.name, upload.getvalue(), claim), {})
        else:
            self.finish(_Outcome(problem=_NO_ROOM))

    def _form(self) -> None:
        outcome = self.outcome
        answers = dict(outcome.answers)
        with st.form(f"ask-{self.kind}-{outcome.turn}", border=outcome.preview is None):
            if outcome.question:
                small(outcome.question)
            if outcome.preview:
                answers["columns"] = answers.get("columns", {}) | questions.ask_columns(outcome.preview)
            answers |= questions.ask(outcome.fields, outcome.answers)
            answered = st.form_submit_button(tr("Load again") if outcome.notes else tr("Load"), type="primary")
        if answered and outcome.file:
            self.attempt(outcome.file, answers)

    def _ask(self) -> None:
        """A table needs more width than the page has beside its map, so it opens over the page."""
        outcome = self.outcome
        if outcome.preview is None:
            self._form()
            return
        if outcome.question:
            small(outcome.question)
        pressed = st.button(tr("Choose the columns"), key=f"columns-{self.kind}")
        if pressed or (outcome.question and outcome.is_new):
            outcome.is_new = False
            in_dialog = st.dialog(tr("Which column is which?"), width="large")
            show_form = in_dialog(self._form)
            show_form()

    def show_outcome(self) -> None:
        outcome = self.outcome
        if outcome.problem:
            error(outcome.problem)
            small(tr("Nothing was changed."))
        if outcome.notes:
            st.info("  \n".join(literal(note) for note in outcome.notes))
        if outcome.fields:
            self._ask()


def file_loader(
    kind: str,
    label: str,
    formats: str,
    limit_mb: int,
    read: Callable[..., Loaded[T]],
    accept: Callable[[T, str], object],
) -> None:
    """An upload box. `accept` is handed what `read` made of the file, and the file's name."""
    loader = _Loader(kind, read, accept)
    key = f"file-{kind}-{loader.outcome.turn}"
    upload = st.file_uploader(label, key=key, help=formats, max_upload_size=limit_mb)
    with st.container():
        if isinstance(upload, UploadedFile):
            loader.take(upload)
        loader.show_outcome()


def forget_outcome(kind: str) -> None:
    """Once what was loaded is gone: take down its message, and give back its room."""
    turn = st.session_state.get(f"upload-{kind}", _Outcome()).turn
    st.session_state[f"upload-{kind}"] = _Outcome(turn)
    _give_back_room(kind)


def _give_back_room(kind: str) -> None:
    claim = st.session_state.pop(f"kept-{kind}", None)
    if claim:
        claim.release()
