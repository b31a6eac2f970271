"""What stands above every page: what was changed for the visitor, what their link lacks, and their kept work."""

import streamlit as st

from dashboard.state import files, link, notices, store, work
from dashboard.state.calendar import clock_text
from dashboard.text import Text, listed, plain, tr, warn, warn_together
from dashboard.widgets.uploads import Loader
from hazard import InputError
from hazard.messages import Message, one_of
from hazard.report import scenario_title


def _restore(record: store.Record) -> None:
    work.take_faults_and_link(record)
    # A tsunami model is read with its tables.
    for file in sorted(record.work.files, key=lambda file: file.kind != "tables"):
        try:
            Loader.known[one_of(file.kind, Loader.known)].restore(file, store.bytes_of(file))
        except InputError as problem:
            notices.tell(Text("{name} could not be restored. {why}", name=file.name, why=problem.message))


def _offer(record: store.Record) -> None:
    names: list[Message | str] = [*map(scenario_title, record.work.faults), *(file.name for file in record.work.files)]
    with st.container(horizontal=True, vertical_alignment="center", border=True, key="offer"):
        plain(
            Text(
                "Your work of {time} (Japan time) was kept: {names}.", time=clock_text(record.time), names=listed(names)
            )
        )
        st.button(tr("Restore it"), on_click=_restore, args=[record], type="primary")
        st.button(tr("Not now"), on_click=work.stop_offering)
        st.button(tr("Discard it"), on_click=work.discard, args=[record])


def _missing(kinds: list[str]) -> None:
    sentence = Text(
        "This link was made with files that it cannot carry: {names}. Without them, results may differ.",
        names=listed(files.KINDS[kind] for kind in kinds),
    )
    if kinds == ["faults"]:
        sentence = Text("A link carries one fault. The others that were in the list are not in it now.")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="missing"):
        warn(sentence)
        st.button(tr("Go on without them"), on_click=files.do_without)


def show() -> None:
    # The container is there even when empty, so that what follows keeps its place when a notice goes.
    with st.container():
        warn_together(*notices.current(link.parameters()))
        if files.missing():
            _missing(files.missing())
        if record := work.offered():
            _offer(record)
