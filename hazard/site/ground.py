"""AVS30 over an area, to be looked up at any site."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from hazard.geodesy import Array, cartesian_km
from hazard.messages import Message, require_number
from hazard.site.sites import AVS30_RANGE_M_S, DEFAULT_AVS30_M_S, Sites, is_at, with_avs30

MESH_PER_DEGREE = (320, 480)
"""Cells of the 250 m national mesh (JIS X 0410) to a degree of longitude and of latitude."""
JSHIS = "J-SHIS, NIED (www.j-shis.bosai.go.jp)"
_KEYS_PER_ROW = 2**20  # more than the mesh has columns
_REACH_KM = (1.0, 10.0)
_POINTS_FOR_SPACING = 5000


class Ground(ABC):
    """A source of AVS30, as `hazard.io.read_ground` gives."""

    summary: Message
    spacing_km: float
    """The size of its cells, or the usual distance between its points."""
    installed_from: str = ""
    """The name of the file that it was installed from, if it is the installed ground."""
    credit: Message | None = None
    terms: Message | None = None
    """What must be said of a file that holds its values."""

    @abstractmethod
    def avs30_at(self, lon: Array, lat: Array) -> Array:
        """AVS30 in m/s; NaN where it is not known."""

    def fill(self, sites: Sites) -> Sites:
        """The sites, with this ground wherever they have no AVS30 of their own and it has one."""
        return sites.with_ground(self.avs30_at(sites.lon, sites.lat))


@dataclass(frozen=True)
class Grounding:
    """Where a site's AVS30 comes from: its own, or else the `ground`'s, or else the default.

    `typed` is a longitude, a latitude and the AVS30 that the user gave there. It counts for any site on that spot.
    """

    ground: Ground | None = None
    default_m_s: float = DEFAULT_AVS30_M_S
    typed: tuple[float, float, float] | None = None

    def known(self, sites: Sites) -> Sites:
        """The sites with what is known of their ground, and NaN elsewhere."""
        if self.typed is not None:
            lon, lat, typed_m_s = self.typed
            sites = with_avs30(sites, np.where(is_at(sites, lon, lat), typed_m_s, sites.avs30_m_s))
        return sites if self.ground is None else self.ground.fill(sites)

    def bearing_on(self, sites: Sites) -> "Grounding":
        """Without what was typed, if none of the sites is there, so that typing redoes no map."""
        if self.typed is None or is_at(sites, *self.typed[:2]).any():
            return self
        return replace(self, typed=None)

    def fill(self, sites: Sites) -> Sites:
        return self.known(sites).with_ground(self.default_m_s)

    def note(self, known: Sites) -> Message:
        """How much of a result rests on the default, given what the method `known` gave."""
        share = float(np.isnan(known.avs30_m_s).mean()) if len(known) else 1.0
        if self.ground is None or self.ground.credit is None or share == 1:
            return self._use_note(share)
        return Message("{first} {second}", first=self._use_note(share), second=self.ground.credit)

    @property
    def terms(self) -> list[Message]:
        """For a table with a column of AVS30."""
        return [self.ground.terms] if self.ground and self.ground.terms else []

    def _use_note(self, share: float) -> Message:
        if self.ground is None or not self.ground.installed_from:
            return self._fallback_note(share)
        if share == 1:
            nowhere = Message("The installed ground ({name}) does not reach here.", name=self.ground.installed_from)
            return Message("{first} {second}", first=nowhere, second=self._fallback_note(share))
        used = in_use(self.ground)
        return used if share == 0 else Message("{first} {second}", first=used, second=self._fallback_note(share))

    def _fallback_note(self, share: float) -> Message:
        if share == 0:
            return Message("Every site has its own AVS30.")
        if share == 1:
            return uniform_ground(self.default_m_s)
        percent = min(100 * share, 99)  # so that rounding does not make it all
        return Message(
            "{share} of the map has no ground data and falls back to AVS30 {avs30:g} m/s.",
            share=f"{percent:.2g}%",
            avs30=self.default_m_s,
        )


def as_grounding(given: Grounding | Ground | float | None) -> Grounding:
    if isinstance(given, Grounding):
        return given
    if isinstance(given, Ground | None):
        return Grounding(given)
    return Grounding(None, require_number(Message("AVS30"), given, *AVS30_RANGE_M_S, "m/s"))


def in_use(installed: Ground) -> Message:
    return Message("The installed ground ({name}) is used.", name=installed.installed_from)


def uniform_ground(avs30_m_s: float) -> Message:
    return Message("The ground is taken as uniform (AVS30 {avs30:g} m/s); soft ground shakes harder.", avs30=avs30_m_s)


def avs30_range(avs30_m_s: Array) -> Message:
    return Message("AVS30 {low:.0f}–{high:.0f} m/s", low=avs30_m_s.min(), high=avs30_m_s.max())


def _mesh_keys(column: Array, row: Array) -> Array:
    return row.astype(np.int64) * _KEYS_PER_ROW + column.astype(np.int64)


class MeshGround(Ground):
    """Cells of the 250 m mesh, kept as runs of neighbours from west to east. `of_cells` makes one.

    A run has the key of its first cell, and the place of that cell's value among all the values.
    """

    spacing_km = 0.25
    credit = Message("The mesh's AVS30 is taken to be that of {source}.", source=JSHIS)
    terms = Message("J-SHIS does not allow its data to be passed on, so take the AVS30 out before you share this file.")

    def __init__(self, run_keys: Array, run_places: Array, avs30_m_s: Array) -> None:
        self.run_keys = run_keys
        self.run_places = run_places
        self.avs30_m_s = avs30_m_s
        self._run_lengths = np.diff(run_places, append=len(avs30_m_s))
        self.summary = Message("{n:,} cells of 250 m, {range}.", n=len(avs30_m_s), range=avs30_range(avs30_m_s))

    @classmethod
    def of_cells(cls, column: Array, row: Array, avs30_m_s: Array) -> "MeshGround":
        """By column and row counted from 0°E and 0°N. A cell that is given twice keeps its first value."""
        keys, first = np.unique(_mesh_keys(column, row), return_index=True)
        starts_a_run = np.diff(keys, prepend=keys[0] - 2) > 1
        run_places = np.flatnonzero(starts_a_run)
        return cls(keys[run_places], run_places, avs30_m_s[first].astype(np.float32))

    def avs30_at(self, lon: Array, lat: Array) -> Array:
        # The nudge sends a point on a cell's edge, as the centres of coarser grids are, to its north-east.
        nudge = 1e-3
        column = np.floor(np.multiply(lon, MESH_PER_DEGREE[0]) + nudge)
        row = np.floor(np.multiply(lat, MESH_PER_DEGREE[1]) + nudge)
        keys = _mesh_keys(column, row)
        run = np.searchsorted(self.run_keys, keys, side="right") - 1
        along_run = keys - self.run_keys[run]
        is_there = (run >= 0) & (along_run < self._run_lengths[run])
        place = np.where(is_there, self.run_places[run] + along_run, 0)
        return np.where(is_there, self.avs30_m_s[place], np.nan)


class PointGround(Ground):
    """Scattered points. Each serves as far as twice their usual spacing, but 1 km at least and 10 km at most."""

    def __init__(self, lon: Array, lat: Array, avs30_m_s: Array) -> None:
        from scipy.spatial import KDTree  # slow to import

        self.points = np.array([lon, lat, avs30_m_s])
        # Several values at one point count as their geometric mean.
        _, first, point_of = np.unique(lon + 1j * lat, return_index=True, return_inverse=True)
        mean_log = np.bincount(point_of, np.log(avs30_m_s)) / np.bincount(point_of)
        # The tree answers "none is near" with an index one past the last.
        self._avs30_m_s = np.append(np.exp(mean_log), np.nan)
        self._tree = KDTree(cartesian_km(lon[first], lat[first]))

        some_points = self._tree.data[:: len(first) // _POINTS_FOR_SPACING + 1]
        to_self_and_next_km, _ = self._tree.query(some_points, k=2)
        self.spacing_km = float(np.median(to_self_and_next_km[:, 1]))
        self._reach_km = float(np.clip(2 * self.spacing_km, *_REACH_KM))
        self.summary = Message(
            "{n:,} points, {range}. Each site takes the nearest within {km:.2g} km.",
            n=len(first),
            range=avs30_range(avs30_m_s),
            km=self._reach_km,
        )

    def avs30_at(self, lon: Array, lat: Array) -> Array:
        _, nearest = self._tree.query(cartesian_km(lon, lat), distance_upper_bound=self._reach_km)
        return self._avs30_m_s[nearest]
