"""Settings: values that last across pages and travel in the link.

A visit starts by following the address, as do Back and Forward. Widgets show and change settings through `bind`. Before
each page is drawn, `write_link` puts them back in the address.
"""

import json
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import streamlit as st

from dashboard.state import owners
from dashboard.state.binding import bind
from dashboard.state.owners import Held
from hazard.messages import InputError, require_range

T = TypeVar("T")
_MOST_CHARACTERS_OF_A_NAME = 20  # a link is anyone's text, so a warning repeats only so much of it
_LINKS_REMEMBERED = 50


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
        owners.require_owner(self.name)
        self.known[self.name] = self

    def get(self) -> T:
        return owners.values().get(self.name, self.default)

    def set(self, value: T) -> None:
        owners.values()[self.name] = value

    def reset(self) -> None:
        owners.values().pop(self.name, None)

    def bind(self) -> dict[str, Any]:
        """Arguments that tie a widget to this setting."""
        return bind(self.name, self.get(), self.set)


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


# Reading and writing the link
# ----------------------------

_EARLIER_LINKS: Held[dict[str, dict[str, Any]]] = Held("earlier_links", dict)
"""The settings behind each of the visit's last links, since a link may hold only part of a fault."""


def follow(link: Mapping[str, str]) -> list[str]:
    """Take all the settings from a link, and give the names of those that cannot be used."""
    owners.forget(Setting.known)
    unusable = []
    for name, text in link.items():
        try:
            setting = Setting.known[name]
            setting.set(setting.parse(text))
        except (KeyError, ValueError, InputError):
            unusable.append(name[:_MOST_CHARACTERS_OF_A_NAME])
    return unusable


def follow_address() -> list[str]:
    """The same, for the browser's address."""
    link = st.query_params.to_dict()
    earlier = _EARLIER_LINKS.get().get(json.dumps(link))
    if earlier is None:
        return follow(link)
    owners.forget(Setting.known)
    owners.values().update(earlier)
    return []


def parameters(*names: str) -> dict[str, str]:
    """Of these settings, or else of all, those that are not at their defaults."""
    found = {}
    for name, setting in Setting.known.items():
        value = setting.get()
        if value == setting.default or (names and name not in names):
            continue
        text = setting.format(value)
        if text:  # a value that is too long for a link has none
            found[name] = text
    return found


def write_link() -> None:
    found = parameters()
    if found != st.query_params.to_dict():
        st.query_params.from_dict(found)
    earlier = _EARLIER_LINKS.get()
    earlier[json.dumps(found)] = {name: value for name, value in owners.values().items() if name in Setting.known}
    if len(earlier) > _LINKS_REMEMBERED:
        del earlier[next(iter(earlier))]
