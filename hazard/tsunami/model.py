"""A tsunami hazard model: source regions and their weighted branches, after JSCE (2011)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from hazard.source.scenario import Scenario

T = TypeVar("T")
DIRECTIONS = ("rise", "drawdown")
LINK_METHODS = ("herp", "wgcep")


@dataclass(frozen=True)
class Branch(Generic[T]):
    """One of the alternatives at a node of the logic tree, whose weights add up to 1."""

    value: T
    weight: float


@dataclass(frozen=True)
class Tsunami:
    """One earthquake of a region: its share of the region's events, and its medians at the site. NaN is not given.

    One with a `source` gets its medians by simulation, once the site is known.
    """

    share: float
    rise_m: float
    drawdown_m: float
    pga_cm_s2: float
    source: Scenario | None = None


Tsunamis = tuple[Tsunami, ...]
"""The earthquakes that one event of a source may turn out to be."""


@dataclass(frozen=True)
class Region:
    """One source of tsunamis. With no `last_event_year` it is a Poisson source, from today as well."""

    name: str
    tsunamis: tuple[Branch[Tsunamis], ...]
    mean_years: tuple[Branch[float], ...]
    alpha: tuple[Branch[float], ...]
    last_event_year: float | None


@dataclass(frozen=True)
class Group:
    """One region, or several segments that break together in a `share` of their events.

    `tsunamis` are those of the joint event, and `methods` the ways to work out its chance.
    """

    regions: tuple[Region, ...]
    share: float = 0.0
    methods: tuple[Branch[str], ...] = (Branch("wgcep", 1.0),)
    tsunamis: tuple[Branch[Tsunamis], ...] = (Branch((), 1.0),)


@dataclass(frozen=True)
class Model:
    """Independent groups of regions, as seen from one site.

    `kappa`, the heights' geometric standard deviation, and `truncation` (in σ) are shared by all regions.
    `screening` names the sources whose heights are Abe's. `site` is where reference faults are simulated for.
    """

    name: str
    groups: tuple[Group, ...]
    kappa: tuple[Branch[float], ...]
    truncation: tuple[Branch[float], ...]
    tide_m: tuple[Branch[float], ...]
    start_year: float
    years: float
    pga_sigma_ln: float
    screening: tuple[str, ...]
    site: tuple[float, float] | None = None

    @property
    def sources(self) -> list[Scenario]:
        """The earthquakes that are to be simulated, each once."""
        return list(dict.fromkeys(tsunami.source for tsunami in self._earthquakes() if tsunami.source))

    def has(self, field: str) -> bool:
        """Whether every earthquake has this median."""
        return all(getattr(tsunami, field) >= 0 for tsunami in self._earthquakes())  # NaN fails the comparison

    def _earthquakes(self) -> Iterator[Tsunami]:
        for group in self.groups:
            for branch in group.tsunamis:
                yield from branch.value
            for region in group.regions:
                for branch in region.tsunamis:
                    yield from branch.value
