"""Tying a widget to a value that is kept elsewhere."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from dashboard import hooks
from dashboard.text import language


def bind(name: str, value: Any, changed: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments that make a widget show `value` and hand what the user enters to `changed`."""
    key = f"{name}-{language()}"  # a new widget for each language, or its shown option keeps the old words
    if _must_send(key, value):
        st.session_state[key] = value

    def on_change() -> None:
        if key in st.session_state:
            changed(st.session_state[key])

    return {"key": key, "on_change": on_change}


def _must_send(widget_key: str, value: Any) -> bool:
    """Whether the browser's widget may hold something other than `value`."""
    if widget_key not in st.session_state.get("in_browser", ()):
        return True
    if widget_key not in st.session_state:
        return True
    return st.session_state[widget_key] != value


@contextmanager
def showing(page: str) -> Iterator[None]:
    """Goes round a page's run, and tells `bind` which widgets already have their values.

    On a new page, or after a run that was cut short, the browser's widgets may not hold what Streamlit thinks
    they do, so all are sent again. So is one that the browser has yet to draw, or it would start at its lowest
    value. The others must not be: that would overwrite what the user is typing.
    """
    last_page_finished = st.session_state.pop("last_shown", None)
    if last_page_finished == page:
        st.session_state["in_browser"] = hooks.widgets_in_browser()
    else:
        st.session_state["in_browser"] = set()
    yield
    st.session_state["last_shown"] = page  # not reached if the run is cut short
