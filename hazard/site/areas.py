"""Prefectures and municipalities, as areas to which a map or a briefing can be limited."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from hazard.cache import kept
from hazard.geodesy import Array, Bounds
from hazard.messages import InputError, Message
from hazard.site.grid import Grid, fine_spacings_km, grid_over
from hazard.site.ground import Ground
from hazard.site.municipalities import municipalities_at, municipality_polygons, municipality_table
from hazard.site.sites import Sites

_MOST_NAMES_LISTED = 6
_MOST_NAME_CHARACTERS = 40
_REMOTE_DEGREES = 0.5
_KINDS = {"市": "city", "区": "ward", "町": "town", "村": "village"}


class InBoth(Message):
    """A proper name, which has no translation in the catalogue."""

    def __init__(self, english: str, japanese: str) -> None:
        super().__init__(english)
        self._japanese = japanese

    def text(self, language: str = "en") -> str:
        return self._japanese if language == "ja" else self.template


def _in_english(prefecture: str) -> str:
    return prefecture if prefecture in ("Hokkaido", "Tokyo") else f"{prefecture} Prefecture"


@dataclass(frozen=True)
class Area:
    """`code` is the national one: two digits for a prefecture, and five for a municipality."""

    code: str

    @property
    def is_prefecture(self) -> bool:
        return len(self.code) == 2

    @property
    def rows(self) -> Array:
        """Those of its municipalities in `municipality_table`."""
        return np.flatnonzero(municipality_table().code.str.startswith(self.code))

    @property
    def name(self) -> Message:
        town = municipality_table().iloc[self.rows[0]]
        if self.is_prefecture:
            return InBoth(_in_english(town.prefecture), town.prefecture_ja)
        return InBoth(town["name"], town.name_ja)

    @property
    def polygons(self) -> list[shapely.Polygon]:
        found = []
        for row in self.rows:
            found += municipality_polygons()[row]
        return found

    @property
    def bounds(self) -> Bounds:
        return tuple(shapely.total_bounds(self.polygons).tolist())

    @property
    def main_bounds(self) -> Bounds:
        """Without remote islands, which would shrink a picture of the rest to a speck."""
        polygons = np.array(self.polygons)
        largest = polygons[shapely.area(polygons).argmax()]
        is_main = polygons == largest
        while True:
            box = shapely.box(*shapely.total_bounds(polygons[is_main]))
            is_near = shapely.distance(polygons, box) < _REMOTE_DEGREES
            if is_near.sum() == is_main.sum():
                return box.bounds
            is_main = is_near

    def holds(self, sites: Sites) -> Array:
        return np.isin(municipalities_at(sites.lon, sites.lat), self.rows)


@dataclass(frozen=True, eq=False)
class AreaGrid(Grid):
    area: Area


def area_grid(area: Area, ground: Ground | None = None, spacing_km: float | None = None) -> AreaGrid:
    """The cells of an area. Unless a spacing is given, they are as fine as the ground's, from 250 m to 1 km."""
    if spacing_km is None:
        spacing_km = fine_spacings_km(ground)[0]
    grid = grid_over(area.bounds, spacing_km, area.polygons)
    return AreaGrid(grid.bounds, grid.shape, grid.index, grid.sites, area)


def _key(text: str) -> str:
    """Without case, width, macrons, spaces or punctuation."""
    decomposed = unicodedata.normalize("NFKD", text).casefold()
    without_macrons = decomposed.replace("\u0304", "")
    return re.sub(r"[\s,()'-]", "", without_macrons)


@kept
def _codes_by_name() -> dict[str, set[str]]:
    codes = defaultdict(set)
    for town in municipality_table().itertuples():
        prefecture = town.code[:2]
        for name in (prefecture, town.prefecture, f"{town.prefecture} Prefecture", town.prefecture_ja):
            codes[_key(name)].add(prefecture)
        codes[_key(town.prefecture_ja[:-1])].add(prefecture)

        in_english = (town.name, f"{town.name} {_KINDS[town.name_ja[-1]]}", f"{town.name} {town.prefecture}")
        in_japanese = (town.name_ja, town.name_ja[:-1], town.prefecture_ja + town.name_ja)
        for name in (town.code, *in_english, *in_japanese):
            codes[_key(name)].add(town.code)
    return dict(codes)


def _described(area: Area) -> str:
    if area.is_prefecture:
        return f"{area.code} {area.name}"
    town = municipality_table().iloc[area.rows[0]]
    return f"{area.code} {area.name} ({town.prefecture})"


def find_area(text: str) -> Area:
    """By its code, or its name in English or Japanese."""
    codes = sorted(_codes_by_name().get(_key(text), ()))
    shown = text[:_MOST_NAME_CHARACTERS]
    if not codes:
        raise InputError(
            "{value!r} is no prefecture or municipality. Give a name such as Yokohama, or a code such as 14100.",
            value=shown,
        )
    if len(codes) > 1:
        listed = "; ".join(_described(Area(code)) for code in codes[:_MOST_NAMES_LISTED])
        raise InputError("{value!r} could be several places. Give the code: {known}.", value=shown, known=listed)
    return Area(codes[0])


def municipality_area(row: int) -> Area:
    return Area(municipality_table().code[row])
