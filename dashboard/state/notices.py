"""Telling the visitor what was changed for them. It stays on the page until they next change something."""

from dataclasses import dataclass, field

from dashboard.state.owners import Held
from hazard.messages import Message


@dataclass
class _Notices:
    messages: list[Message] = field(default_factory=list)
    shown_with: dict[str, str] | None = None


_NOTICES = Held("notices", _Notices)


def tell(message: Message) -> None:
    if _NOTICES.get().shown_with is not None:
        _NOTICES.reset()
    _NOTICES.get().messages.append(message)


def current(link: dict[str, str]) -> list[Message]:
    notices = _NOTICES.get()
    if notices.shown_with not in (None, link):
        notices.messages.clear()
    notices.shown_with = link
    return notices.messages
