"""Windows by the clock, for a mainshock whose time is known: the next day, week or month."""

from dataclasses import dataclass, replace
from datetime import datetime

import streamlit as st

from dashboard.state import settings, typed_window
from dashboard.state.link import bind
from dashboard.text import Text, error, tr, worded
from hazard import InputError, Window, window_ahead
from hazard.learning import parse_time
from hazard.moments import JST, in_utc, moment_after

_SPANS = {"day": Text("Next 24 hours"), "week": Text("Next week"), "month": Text("Next month")}


@dataclass(frozen=True)
class _Choice:
    """How the window was arrived at. It is forgotten once the window is set in another way."""

    window: Window
    span: str | None = None
    moment_text: str = ""
    problem: InputError | None = None


def clock_text(moment: datetime) -> str:
    return f"{moment.astimezone(JST):%Y-%m-%d %H:%M}"


def typed_moment(text: str) -> datetime | None:
    """In Japan time, unless it says otherwise."""
    if not text.strip():
        return None
    try:
        return in_utc(parse_time(text, "JST"))
    except InputError:
        problem = Text("The time {value!r} is not understood. Write it as 2011-03-11 14:46.", value=text[:40])
        raise InputError("{n}", n=problem) from None


def _current() -> _Choice:
    choice = st.session_state.get("ahead")
    if choice is None or choice.window != settings.WINDOW.get():
        return _Choice(settings.WINDOW.get())
    return choice


def _choose(origin_time: datetime, span: str | None, moment_text: str) -> None:
    choice = _Choice(settings.WINDOW.get(), span, moment_text)
    try:
        if span is not None:
            choice = replace(choice, window=window_ahead(origin_time, span, typed_moment(moment_text)))
    except InputError as problem:
        choice = replace(choice, problem=problem)
    st.session_state["ahead"] = choice
    settings.WINDOW.set(choice.window)
    typed_window.forget()


def controls(origin_time: datetime) -> None:
    choice = _current()
    st.pills(
        tr("Or by the clock"),
        **worded(_SPANS),
        **bind("span", choice.span, lambda span: _choose(origin_time, span, choice.moment_text)),
    )
    example = clock_text(moment_after(origin_time, 1))
    st.text_input(
        tr("Starting at (Japan time)"),
        placeholder=tr("Now, or as {example}", example=example),
        **bind("moment", choice.moment_text, lambda text: _choose(origin_time, choice.span or "day", text)),
    )
    with st.container():
        if choice.problem:
            error(choice.problem)
