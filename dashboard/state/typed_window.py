"""The time window as it is being typed. Only a possible one becomes the setting."""

from dataclasses import dataclass

from dashboard.state import settings
from dashboard.state.owners import Held
from hazard import InputError, Window
from hazard.occurrence import PER_DAY, natural_unit


@dataclass
class TypedWindow:
    """What stands in the three boxes. It may be an impossible window, halfway through an edit."""

    start: float
    end: float
    unit: str
    last_possible: Window
    problem: InputError | None = None


_TYPED: Held[TypedWindow | None] = Held("typed_window", lambda: None)


def current() -> TypedWindow:
    """What was typed, unless the window has since been set in some other way."""
    window = settings.WINDOW.get()
    typed = _TYPED.get()
    if typed is None or typed.last_possible != window:
        end, unit = natural_unit(window.end_days)
        start = window.start_days * PER_DAY[unit]
        typed = TypedWindow(start, end, unit, last_possible=window)
        _TYPED.set(typed)
    return typed


def _apply(typed: TypedWindow) -> None:
    units_per_day = PER_DAY[typed.unit]
    try:
        window = Window(typed.start / units_per_day, typed.end / units_per_day)
    except InputError as problem:
        typed.problem = problem
        return
    typed.problem = None
    typed.last_possible = window
    settings.choose_window(window)


def set_start(start: float) -> None:
    typed = current()
    typed.start = start
    _apply(typed)


def set_end(end: float) -> None:
    typed = current()
    typed.end = end
    _apply(typed)


def set_unit(unit: str) -> None:
    typed = current()
    typed.unit = unit
    _apply(typed)


def forget() -> None:
    _TYPED.reset()
