"""Edits to the fault, with undo. An edit to a built-in mainshock makes a copy that is the user's own."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from dashboard.state import mainshock
from dashboard.state import settings as s
from dashboard.state.owners import EARTHQUAKE, Held, forget, values
from hazard import InputError, Plane, Scenario, builtin_scenarios
from hazard.geodesy import wrap_lon
from hazard.messages import Message, located
from hazard.source import flipped, from_top_edge, is_guessed, reaching, revised, rounded, suggested_magnitude

NEW_PLANE = Plane(lon=141.0, lat=34.5, top_km=5, strike=290, dip=20, length_km=100, width_km=60)
_UNDO_STEPS = 50


@dataclass(frozen=True)
class _Step:
    """What an undo puts back."""

    blank: bool
    earthquake: dict[str, Any]


@dataclass
class _History:
    """It leads up to the mainshock as the last edit `left` it, and is void once that is changed elsewhere."""

    steps: list[_Step] = field(default_factory=list)
    left: Scenario | None = None


_HISTORY = Held("undo_steps", _History)
_UNDONE = [name for name in EARTHQUAKE if name != "upload-fault"] + ["scenario", "fault", "earlier_faults"]


@dataclass
class Editor:
    """The state of the page *Your fault*, and the edits that change it.

    `blank` is a fault with no planes yet; it is given up on leaving the page.
    While `placing`, a click on the map is an epicentre.
    `turn` counts edits, refused ones too. It is part of the table's key, so each edit empties what was typed there.
    """

    blank: bool = False
    drawing: bool = False
    placing: bool = False
    selected: int = 0
    turn: int = 0
    problem: Message | None = None

    @property
    def planes(self) -> tuple[Plane, ...]:
        return () if self.blank else s.whole_scenario().planes

    @property
    def index(self) -> int:
        """The selected plane, or the last one if that has gone."""
        last = len(self.planes) - 1
        return max(0, min(self.selected, last))

    def _next_turn(self) -> None:
        self.turn += 1
        self.problem = None
        self.drawing = False
        self.placing = False
        forget(["upload-fault"])

    @property
    def history(self) -> list[_Step]:
        if _HISTORY.get().left != s.whole_scenario():
            _HISTORY.set(_History(left=s.whole_scenario()))
        return _HISTORY.get().steps

    @contextmanager
    def _undoable(self) -> Iterator[None]:
        earthquake = {name: value for name, value in values().items() if name in _UNDONE}
        steps = [*self.history, _Step(self.blank, earthquake)]
        self._next_turn()
        self.blank = False
        yield
        _HISTORY.set(_History(steps[-_UNDO_STEPS:], s.whole_scenario()))

    def undo(self) -> None:
        if not self.history:
            return
        *steps, before = self.history
        self._next_turn()
        self.blank = before.blank
        forget(_UNDONE)
        values().update(before.earthquake)
        _HISTORY.set(_History(steps, s.whole_scenario()))

    def start_from(self, key: str) -> None:
        with self._undoable():
            self.selected = 0
            mainshock.choose(key)

    def clear(self) -> None:
        with self._undoable():
            self.blank = True
            self.drawing = True

    def adopt(self, edited: Scenario) -> None:
        with self._undoable():
            mainshock.amend(edited)

    def toggle_placing(self) -> None:
        was_placing = self.placing
        self._next_turn()
        self.placing = not was_placing

    def start_with(self, make: Callable[[], Scenario]) -> None:
        with self._attempt():
            scenario = make()
            with self._undoable():
                mainshock.choose_own(scenario)
            self.selected = 0
            if is_guessed(scenario):
                s.MAP.set("above-level")  # against the mainshock, the towns hit hardest would look the safest

    def amend(self, changed: Callable[[Scenario], Scenario]) -> None:
        """A change that leaves it the same earthquake, so that even a built-in one keeps its name."""
        with self._attempt():
            self.adopt(changed(s.whole_scenario()))

    def move(self, moved: Callable[[Scenario], Scenario]) -> None:
        """A change to the whole fault's place."""
        with self._attempt():
            self.adopt(_no_longer_as_published(moved(s.whole_scenario())))

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        """Round a change: if it is impossible, say why and leave the fault as it was."""
        try:
            yield
        except InputError as error:
            self.turn += 1
            self.problem = error.message

    def _set_planes(self, new_planes: Sequence[Plane]) -> None:
        if not new_planes:
            self.clear()
            return
        planes = tuple(rounded(plane) for plane in new_planes)
        area_km2 = sum(plane.area_km2 for plane in planes)
        if self.blank:
            self.start_with(lambda: Scenario(suggested_magnitude(area_km2), planes))
            return
        old = s.whole_scenario()
        # A magnitude that was only ever the suggested one goes on following the area.
        was_drawn = s.is_own() and not old.name and not is_guessed(old)
        follows_area = was_drawn and old.magnitude == suggested_magnitude(old.area_km2, old.setting)
        magnitude = suggested_magnitude(area_km2, old.setting) if follows_area else old.magnitude
        self.adopt(_no_longer_as_published(replace(old, magnitude=magnitude, planes=planes)))

    def _replace_selected(self, plane: Plane) -> None:
        planes = list(self.planes)
        planes[self.index] = plane
        self._set_planes(planes)

    def change(self, **changes: Any) -> None:
        """Give new values to fields of the scenario."""
        with self._attempt():
            self.adopt(revised(_without_published_name(s.whole_scenario()), **changes))

    def flip(self) -> None:
        with self._attempt():
            self._replace_selected(flipped(self.planes[self.index]))

    def delete(self) -> None:
        kept = [plane for index, plane in enumerate(self.planes) if index != self.index]
        with self._attempt():
            self._set_planes(kept)

    def on_map(self, gesture: dict[str, Any]) -> None:
        """A gesture from the map: `kind`, the plane's `index`, and one or two `points`."""
        points = [(float(wrap_lon(lon)), float(lat)) for lon, lat in gesture.get("points", [])]
        with self._attempt():
            if gesture["kind"] == "add":
                self._add_plane(points[0], points[1])
            elif 0 <= gesture["index"] < len(self.planes):
                self.selected = gesture["index"]
                self._drag_selected(gesture["kind"], points)

    def _add_plane(self, start: s.Point, end: s.Point) -> None:
        """A plane with this top edge, as deep and as steep as the selected one."""
        template = self.planes[self.index] if self.planes else NEW_PLANE
        self.selected = len(self.planes)
        added = from_top_edge(start, end, template.top_km, template.dip)
        self._set_planes([*self.planes, added])

    def _drag_selected(self, handle: str, points: list[s.Point]) -> None:
        """A gesture that is not one of these three only selects the plane."""
        old = self.planes[self.index]
        if handle == "ends":
            self._replace_selected(from_top_edge(points[0], points[1], old.top_km, old.dip, old.width_km))
        elif handle == "move":
            lon, lat = points[0]
            self._replace_selected(replace(old, lon=lon, lat=lat))
        elif handle == "bottom":
            self._replace_selected(reaching(old, points[0]))

    def on_table(self, edits: dict[str, Any]) -> None:
        """What `st.data_editor` says was typed, added and deleted."""
        rows = self._rows_after(edits)
        with self._attempt():
            planes = [_plane_from_row(row, number) for number, row in enumerate(rows, start=1)]
            edited_indices = list(edits["edited_rows"])
            if edits["added_rows"]:
                self.selected = len(planes) - 1
            elif edited_indices:
                self.selected = edited_indices[0]
            self._set_planes(planes)

    def _rows_after(self, edits: dict[str, Any]) -> list[dict[str, Any]]:
        """The table as it now stands. An added row takes from the last plane whatever was not typed in it."""
        rows = []
        for index, plane in enumerate(self.planes):
            if index not in edits["deleted_rows"]:
                typed = edits["edited_rows"].get(index, {})
                rows.append(asdict(plane) | typed)
        template = self.planes[-1] if self.planes else NEW_PLANE
        for typed in edits["added_rows"]:
            rows.append(asdict(template) | typed)
        return rows


def _without_published_name(scenario: Scenario) -> Scenario:
    is_published = any(
        (scenario.name, scenario.source) == (each.name, each.source) for each in builtin_scenarios().values()
    )
    return replace(scenario, name="") if is_published else scenario


def _no_longer_as_published(edited: Scenario) -> Scenario:
    """A guess stays a guess, however it is moved."""
    if is_guessed(edited):
        return edited
    return replace(_without_published_name(edited), source="", approximate=False)


def _plane_from_row(row: dict[str, Any], number: int) -> Plane:
    values: dict[str, Any] = {}
    for name in asdict(NEW_PLANE):
        # An emptied cell comes as None, a word that should not appear in the complaint about it.
        values[name] = "" if row[name] is None else row[name]
    with located(Message("Plane {n}", n=number)):
        return Plane(**values)


EDITOR = Held("editor", Editor)
