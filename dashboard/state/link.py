"""Settings: values that last across pages and travel in the link.

A visit starts with `read_link`, which fills the settings from the address. Widgets show and change them
through `bind`. Each run of the page ends with `write_link`, which puts them back in the address.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.common import user_key_from_element_id

from dashboard.text import Text, language, warn
from hazard.messages import InputError, require_range

T = TypeVar("T")
# A link is anyone's text, so a warning repeats only so much of it.
_MOST_NAMES_SHOWN = 8
_MOST_CHARACTERS_OF_A_NAME = 20


# Settings
# --------


@dataclass(frozen=True)
class Setting(Generic[T]):
    """`name` is the link parameter, so it is promised to users. `parse` raises `ValueError` on bad text.

    One `Setting` serves all visitors: the value itself is kept in each one's visit.
    """

    name: str
    default: T
    parse: Callable[[str], T]
    format: Callable[[Any], str] = str
    known: ClassVar[dict[str, "Setting[Any]"]] = {}

    def __post_init__(self) -> None:
        self.known[self.name] = self

    def get(self) -> T:
        return _visit_values().get(self.name, self.default)

    def set(self, value: T) -> None:
        _visit_values()[self.name] = value

    def reset(self) -> None:
        _visit_values().pop(self.name, None)

    def bind(self) -> dict[str, Any]:
        """Arguments that tie a widget to this setting."""
        return bind(self.name, self.get(), self.set)


def _visit_values() -> dict[str, Any]:
    return st.session_state.setdefault("settings", {})


def choice(name: str, words: Collection[str], default: str | None = None) -> Setting[str]:
    """One of some words; the first unless another default is given."""
    if default is None:
        default = next(iter(words))

    def parse(text: str) -> str:
        if text not in words:
            raise ValueError(text)
        return text

    return Setting(name, default, parse)


def number(name: str, default: Any, low: float, high: float) -> Setting[Any]:
    """A number from `low` to `high`. The default may be None."""

    def parse(text: str) -> float:
        return require_range(name, text, low, high)

    return Setting(name, default, parse, format=lambda value: f"{value:.10g}")


def flag(name: str, default: bool = False) -> Setting[bool]:
    """On or off, written 1 or 0."""

    def parse(text: str) -> bool:
        if text not in ("0", "1"):
            raise ValueError(text)
        return text == "1"

    return Setting(name, default, parse, format=lambda is_on: "1" if is_on else "0")


# Binding widgets to values
# -------------------------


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


def _widgets_in_browser() -> set[str | None]:
    """The keys of the widgets whose values the browser sent when it asked for this run."""
    context = get_script_run_ctx()
    if context is None:
        return set()
    states = context.session_state.get_widget_states()
    return {user_key_from_element_id(state.id) for state in states}


@contextmanager
def showing(page: str) -> Iterator[None]:
    """Goes round a page's run, and tells `bind` which widgets already have their values.

    On a new page, or after a run that was cut short, the browser's widgets may not hold what Streamlit thinks
    they do, so all are sent again. So is one that the browser has yet to draw, or it would start at its lowest
    value. The others must not be: that would overwrite what the user is typing.
    """
    last_page_finished = st.session_state.pop("last_shown", None)
    if last_page_finished == page:
        st.session_state["in_browser"] = _widgets_in_browser()
    else:
        st.session_state["in_browser"] = set()
    yield
    st.session_state["last_shown"] = page  # not reached if the run is cut short


# Reading and writing the link
# ----------------------------


def read_link() -> None:
    """On a visit's first run, take the settings from its link. What cannot be used keeps its default."""
    if "settings" in st.session_state:
        return
    st.session_state["settings"] = {}
    unusable = []
    for name, text in st.query_params.items():
        try:
            setting = Setting.known[name]
            setting.set(setting.parse(text))
        except (KeyError, ValueError, InputError):
            unusable.append(name[:_MOST_CHARACTERS_OF_A_NAME])
    st.session_state["link_problems"] = unusable


def show_link_problems(*more: str) -> None:
    """Warn, once, of the parameters that `read_link` could not use, and of any `more`."""
    unusable = st.session_state.pop("link_problems", []) + list(more)
    distinct = list(dict.fromkeys(unusable))
    # The container is there even when empty, so that what follows keeps its place when the warning goes.
    with st.container():
        if distinct:
            names = ", ".join(distinct[:_MOST_NAMES_SHOWN])
            warn(Text("Part of this link could not be used ({names}), so defaults are shown for it.", names=names))


def parameters() -> dict[str, str]:
    """Every setting that is not at its default."""
    found = {}
    for name, setting in Setting.known.items():
        value = setting.get()
        if value == setting.default:
            continue
        text = setting.format(value)
        if text:  # a value that is too long for a link has none
            found[name] = text
    return found


def write_link() -> None:
    found = parameters()
    if found != st.query_params.to_dict():
        st.query_params.from_dict(found)
