"""Words on the page: translation, and showing any text as text."""

import html
import re
from pathlib import Path
from typing import Any

import streamlit as st

from hazard.messages import InputError, Message


class Text(Message):
    """A message of the dashboard's own, translated from `dashboard/locale`."""

    locale_dir = Path(__file__).parent / "locale"


def language() -> str:
    return st.session_state.get("language", "en")


def say(message: Message | InputError | str) -> str:
    """A message in the user's language."""
    if isinstance(message, InputError):
        message = message.message
    return message if isinstance(message, str) else message.text(language())


def tr(template: str, /, **values: Any) -> str:
    return say(Text(template, **values))


def literal(message: Message | InputError | str) -> str:
    """For Streamlit's Markdown: the text with nothing in it taken as markup, a link or an emoji code."""
    text = re.sub(r"(:(?=\S)|@|(?<=www))", "\\1\u2060", " ".join(say(message).split()))
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def _paragraph(style: str, messages: tuple[Message | str, ...]) -> None:
    joined = ("" if language() == "ja" else " ").join(map(say, messages))
    st.html(f'<p class="{style}" lang="{language()}">{html.escape(joined)}</p>')


def headline(*messages: Message | str) -> None:
    _paragraph("headline", messages)


def plain(*messages: Message | str) -> None:
    _paragraph("plain", messages)


def small(*messages: Message | str) -> None:
    _paragraph("small", messages)


def figure(number: str, meaning: Message | str) -> None:
    """A large number and what it is."""
    st.html(f'<p class="plain figure"><b>{html.escape(number)}</b> {html.escape(say(meaning))}</p>')


def error(message: Message | InputError | str) -> None:
    st.error(literal(message))


def warn(*messages: Message | str) -> None:
    for message in messages:
        st.warning(literal(message))
