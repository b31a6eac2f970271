"""The visitor's work, which is their faults and files. Their own computer keeps it; a shared server keeps nothing."""

import os
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime

import streamlit as st

from dashboard.local import is_local
from dashboard.state import files, link, mainshock, notices, own_data, settings, store
from dashboard.state.owners import Held
from dashboard.text import Text
from hazard import InputError


def is_at_own_computer() -> bool:
    return is_local(st.get_option("server.address"), st.context.headers)


def is_kept() -> bool:
    return is_at_own_computer() and os.environ.get("YOSHIN_KEEP_WORK") != "0"


def current() -> store.Work:
    kept_files = (store.KeptFile(file.kind, file.name, file.digest, file.answers) for file in files.every())
    return store.Work(tuple(settings.own_faults().values()), tuple(kept_files))


def left_out_of_link() -> set[str]:
    """The keys of `files.KINDS` that this visit has."""
    kinds = {file.kind for file in files.every()}
    if own_data.ground() and "ground" not in kinds:
        kinds.add("installed")
    if settings.EARLIER_FAULTS.get():
        kinds.add("faults")
    if settings.is_own() and settings.link_drops_slip():
        kinds.add("slip")
    return kinds


@dataclass
class _Keeping:
    """This visit's record, the work that it holds, and its link if it has been written."""

    name: str
    work: store.Work
    link: dict[str, str] | None = None


def _begin_keeping() -> _Keeping:
    """A fault that came in a link is no work of the visitor's until they change it, unless it was kept before."""
    was_kept = any(record.work == current() for record in store.records())
    return _Keeping(secrets.token_hex(8), store.Work((), ()) if was_kept else current())


def _left_by_other_visits() -> list[store.Record]:
    return [record for record in store.records() if record.work != current()] if is_kept() else []


_KEEPING = Held("kept_work", _begin_keeping)
_OFFERED = Held("offered_work", _left_by_other_visits)


def offered() -> store.Record | None:
    """The latest that an earlier visit left."""
    return next(iter(_OFFERED.get()), None)


def stop_offering() -> None:
    _OFFERED.set([])


def discard(record: store.Record) -> None:
    _OFFERED.set([other for other in _OFFERED.get() if other is not record])
    store.discard(record)


def take_faults_and_link(record: store.Record) -> None:
    """The visit's own faults stay too."""
    own = [*record.work.faults, *settings.own_faults().values()]
    link.follow({name: text for name, text in (record.link | link.parameters("lang")).items() if name != "fault"})
    mainshock.set_own_faults(own)
    stop_offering()


def _say_not_kept(problem: InputError) -> None:
    notices.tell(Text("Your work is not being kept for your return. {why}", why=problem.message))


def keep_bytes(digest: str, content: bytes) -> None:
    try:
        if is_kept():
            store.keep_bytes(digest, content)
    except InputError as problem:
        _say_not_kept(problem)


def keep() -> None:
    """After each change. An earlier visit's record of the same work gives way to this one."""
    if not is_kept():
        return
    before = _KEEPING.get()
    now = _Keeping(before.name, current(), link.parameters())
    if now.work == before.work and before.link in (None, now.link):
        return
    _KEEPING.set(now)
    record = store.Record(now.name, now.work, link.parameters(), datetime.now(UTC))
    try:
        store.keep(record)
    except InputError as problem:
        _say_not_kept(problem)
        return
    if now.work != before.work:
        others = [other for other in store.records() if other.name != now.name]
        superseded = [other for other in others if other.work == now.work]
        store.discard(*superseded, *others[store.MOST_RECORDS - 1 :])
        store.drop_unused(before.work.files)
