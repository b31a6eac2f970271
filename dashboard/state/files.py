"""The files that the visitor has loaded. A link cannot carry them, so it names their kinds."""

from dataclasses import dataclass
from typing import Any

from dashboard.state.link import Setting
from dashboard.state.owners import Held
from dashboard.text import Text

KINDS = {
    "sites": Text("sites"),
    "ground": Text("ground"),
    "installed": Text("installed ground"),
    "lines": Text("lines and areas"),
    "catalog": Text("a catalogue"),
    "observations": Text("observed intensities"),
    "depths": Text("sea depths"),
    "tables": Text("a tsunami model's tables"),
    "tsunami": Text("a tsunami model"),
    "longterm": Text("a source model"),
    "slip": Text("the fault's slip"),
    "faults": Text("other faults"),
}
"""All that a link may leave behind. The keys are promised to users."""


@dataclass(frozen=True, eq=False)
class OwnFile:
    """`value` is what was read, given `answers`. `claim` holds its share of the server's memory."""

    kind: str
    name: str
    digest: str
    answers: dict[str, Any]
    value: Any
    claim: object


def _parse_kinds(text: str) -> frozenset[str]:
    kinds = frozenset(text.split("~"))
    if not kinds <= set(KINDS):
        raise ValueError(text)
    return kinds


_FILES: Held[list[OwnFile]] = Held("own_files", list)
_IN_LINK: Setting[frozenset[str]] = Setting("files", frozenset(), _parse_kinds, lambda kinds: "~".join(sorted(kinds)))
_MISSING = Held("missing_files", _IN_LINK.get)


def every() -> list[OwnFile]:
    """In the order in which they were loaded."""
    return _FILES.get()


def of(kind: str) -> list[OwnFile]:
    return [file for file in every() if file.kind == kind]


def latest(kind: str) -> Any:
    """What was read from the last file of a kind, if there is one."""
    return of(kind)[-1].value if of(kind) else None


def add(file: OwnFile) -> None:
    _FILES.set([*every(), file])


def remove(*unwanted: OwnFile) -> None:
    _FILES.set([file for file in every() if file not in unwanted])


def missing() -> list[str]:
    """The kinds that the visit's link was made with, and that have not been loaded since."""
    return [kind for kind in KINDS if kind in _MISSING.get()]


def do_without() -> None:
    _MISSING.set(frozenset())


def name_in_link(present: set[str]) -> None:
    """The missing ones stay in it too, for whoever it is passed on to."""
    _MISSING.set(_MISSING.get() - present)
    _IN_LINK.set(_MISSING.get() | present)
