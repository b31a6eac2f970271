"""Spans of time after the mainshock."""

import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from hazard.messages import InputError, Message, require_range

MAX_DAYS = 3650.0
PER_DAY = {"min": 1440.0, "h": 24.0, "d": 1.0}
_JAPANESE_UNITS = {"分": "min", "時間": "h", "日": "d"}


def parse_days(text: str | float) -> float:
    """Days, from `30min`, `6h`, `3d` or a bare number of days."""
    if not isinstance(text, str):
        return text
    plain = unicodedata.normalize("NFKC", text).strip().lower()
    for japanese, unit in _JAPANESE_UNITS.items():
        plain = plain.replace(japanese, unit)
    match = re.fullmatch(r"(?P<number>[-+\d.e]+)\s*(?P<unit>min|h|d|)", plain)
    if match:
        with suppress(ValueError):
            return float(match["number"]) / PER_DAY[match["unit"] or "d"]
    raise InputError("The time {value!r} is not understood. Write it as 30min, 6h or 3d.", value=text[:40])


def natural_unit(days: float) -> tuple[float, str]:
    """A time as a number and the unit that people would say it in."""
    hours = days * 24
    if days >= 1 or days == 0:
        unit = "d"
    elif days >= 1 / 12 or math.isclose(hours, round(hours)):
        unit = "h"
    else:
        unit = "min"
    return days * PER_DAY[unit], unit


def days_text(days: float) -> str:
    """The inverse of `parse_days`."""
    return "{:.10g}{}".format(*natural_unit(days))


def duration_label(days: float, digits: int = 4) -> Message:
    number, unit = natural_unit(days)
    rounded = float(f"{number:.{digits}g}")
    n = f"{rounded:g}"  # formatted twice, so that 365 to two digits is 360 and not 3.6e+02
    if n == "1":
        return {"min": Message("1 minute"), "h": Message("1 hour"), "d": Message("1 day")}[unit]
    return {
        "min": Message("{n} minutes", n=n),
        "h": Message("{n} hours", n=n),
        "d": Message("{n} days", n=n),
    }[unit]


def first_span_label(days: float, digits: int = 4) -> Message:
    span = duration_label(days, digits)
    of_one_unit = {
        "1 minute": Message("the first minute"),
        "1 hour": Message("the first hour"),
        "1 day": Message("the first day"),
    }
    return of_one_unit.get(span.template, Message("the first {span}", span=span))


def years_label(years: float) -> Message:
    return Message("1 year") if years == 1 else Message("{years:g} years", years=years)


@dataclass(frozen=True)
class Window:
    """A span of time after the mainshock.

    Parameters
    ----------
    start_days, end_days : float, optional
        Up to ten years.

    Examples
    --------
    >>> from hazard import Window
    >>> Window.parse("6h", "3d")
    Window(start_days=0.25, end_days=3.0)
    """

    start_days: float = 0.0
    end_days: float = 3.0

    def __post_init__(self) -> None:
        start = require_range(Message("The window's start (days)"), self.start_days, 0, MAX_DAYS)
        end = require_range(Message("The window's end (days)"), self.end_days, 0, MAX_DAYS)
        if end <= start:
            raise InputError(
                "The window ends at {end}, which is not after its start at {start}. Put the earlier time first.",
                start=duration_label(start),
                end=duration_label(end),
            )
        object.__setattr__(self, "start_days", start)
        object.__setattr__(self, "end_days", end)

    @classmethod
    def parse(cls, start: str | float, end: str | float) -> "Window":
        """From times such as `30min`, `6h` and `3d`."""
        return cls(parse_days(start), parse_days(end))

    @property
    def title(self) -> Message:
        """`label` for where it stands alone."""
        if self.start_days == 0:
            return Message("Within {span}", span=duration_label(self.end_days))
        return Message("{start} to {end}", start=duration_label(self.start_days), end=duration_label(self.end_days))

    @property
    def label(self) -> Message:
        """The window in words, to follow "in"."""
        if self.start_days == 0:
            return first_span_label(self.end_days)
        if self.start_days >= 1:
            return Message("days {start:.4g}–{end:.4g}", start=self.start_days, end=self.end_days)
        return Message(
            "the time from {start} to {end}",
            start=duration_label(self.start_days, digits=3),
            end=duration_label(self.end_days, digits=3),
        )


DEFAULT_WINDOW = Window()


def as_window(given: Any) -> Window:
    """A window, or the one between a pair of times."""
    if isinstance(given, Window):
        return given
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != 2:
        raise InputError("The window is {value!r}. Give its start and end in days, as (0, 3).", value=str(given)[:40])
    return Window.parse(*given)
