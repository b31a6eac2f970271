"""What a reader gives back."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from hazard.messages import Message

T = TypeVar("T")


@dataclass(frozen=True)
class Loaded(Generic[T]):
    """A file's content, and notes on what was corrected or assumed in reading it; `str()` gives their text."""

    value: T
    notes: tuple[Message, ...] = ()
