"""A tsunami hazard model: source regions and their weighted branches, after JSCE (2011)."""

from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")
DIRECTIONS = ("rise", "drawdown")
LINK_METHODS = ("herp", "wgcep")


@dataclass(frozen=True)
class Branch(Generic[T]):
    value: T
    weight: float


@dataclass(frozen=True)
class Tsunami:
    """One earthquake of a region: its share of the region's events, and its medians at the site. NaN is not given."""

    share: float
    rise_m: float
    drawdown_m: float
    pga_cm_s2: float


Tsunamis = tuple[Tsunami, ...]


@dataclass(frozen=True)
class Region:
    """With no `last_event_year` it is a Poisson source, from today as well."""

    name: str
    tsunamis: tuple[Branch[Tsunamis], ...]
    mean_years: tuple[Branch[float], ...]
    alpha: tuple[Branch[float], ...]
    last_event_year: float | None


@dataclass(frozen=True)
class Group:
    """One region, or several segments that break together in a `share` of their events."""

    regions: tuple[Region, ...]
    share: float = 0.0
    methods: tuple[Branch[str], ...] = (Branch("wgcep", 1.0),)
    tsunamis: tuple[Branch[Tsunamis], ...] = (Branch((), 1.0),)


@dataclass(frozen=True)
class Model:
    """`kappa` and `truncation` (in σ) are shared by all regions. `screening` names those whose heights are Abe's."""

    name: str
    groups: tuple[Group, ...]
    kappa: tuple[Branch[float], ...]
    truncation: tuple[Branch[float], ...]
    tide_m: tuple[Branch[float], ...]
    start_year: float
    years: float
    pga_sigma_ln: float
    screening: tuple[str, ...]

    def has(self, field: str) -> bool:
        """Whether every earthquake has this median."""
        parts: list[Region | Group] = [*self.groups, *(region for group in self.groups for region in group.regions)]
        return all(getattr(t, field) >= 0 for part in parts for branch in part.tsunamis for t in branch.value)
