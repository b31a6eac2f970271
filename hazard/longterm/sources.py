"""The sources of a long-term model: when they break, and how one of their earthquakes shakes a site."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from hazard.calc.kernel import distance_sums, exceedance_sums, tabulate
from hazard.geodesy import KM_PER_DEGREE, Array, Bounds, padded, within
from hazard.messages import Message, located
from hazard.motion.relation import Relation, mainshock_seen_from, rupture_distance_km
from hazard.motion.si_midorikawa import SiMidorikawa
from hazard.occurrence.choi import DEFAULT_MODEL, FITTED_DAYS
from hazard.occurrence.laws import MAGNITUDE_STEP, magnitude_bins
from hazard.occurrence.renewal import MAX_YEARS, Recurrence
from hazard.occurrence.window import Window
from hazard.site.sites import Sites
from hazard.source.points import Cells
from hazard.source.scenario import Scenario
from hazard.source.zone import CELL_KM, Zone, aftershock_zone, cut

KINDS = {
    "area": Message("Area sources"),
    "active-fault": Message("Active faults"),
    "plate-boundary": Message("Plate-boundary faults"),
    "active-period": Message("Kanto's active period"),
}
AFTERSHOCK_WINDOW = Window(0, FITTED_DAYS)
# Declustering takes out only the aftershocks of M6+, so those of smaller events are still in an area's rate.
LEAST_WITH_AFTERSHOCKS = 6.0
ACTIVE_PERIOD_MAGNITUDE = 6.6
_ACTIVE_PERIOD_START = 2001.0
_ACTIVE_PERIOD_END = 2143.0
_REGION_MARGIN_KM = 10

# What one earthquake does at a site has three outcomes, which lie along the first axis of an array.
OUTCOME_COUNT = 3
CHANCES = [0, 1]
"""The chance that the mainshock exceeds a level, and that anything in its cluster does."""
COUNTS = [0, 2]
"""The expected number of mainshocks that exceed a level, which is that same chance, and of all the cluster."""


def active_period_count(year: Array | float) -> Array:
    """M6.6 events from 2001 up to a year: 0.52·exp(0.0163 (x + 78)) − 2 (Fukuoka et al., equation 1).

    The paper calls this a rate, but it is a running total. It is held at 0 while negative, and
    stops in 2143, at the end of the 220-year cycle that it was fitted to.
    """
    elapsed_years = np.clip(year, _ACTIVE_PERIOD_START, _ACTIVE_PERIOD_END) - _ACTIVE_PERIOD_START
    count = 0.52 * np.exp(0.0163 * (elapsed_years + 78)) - 2
    return np.maximum(count, 0)


def _outcomes(mainshock_chance: Array, aftershock_count: Array) -> Array:
    """From a mainshock's chance of exceeding a level, and the expected number of its aftershocks that do."""
    aftershock_chance = -np.expm1(-aftershock_count)
    cluster_chance = mainshock_chance + (1 - mainshock_chance) * aftershock_chance
    cluster_count = mainshock_chance + aftershock_count
    return np.stack([mainshock_chance, cluster_chance, cluster_count])


@dataclass(frozen=True, eq=False)
class Area:
    """Earthquakes spread evenly under a polygon at one depth, in these shares of magnitudes.

    Each is a sphere of half its rupture's length, as an aftershock is, unless they are `points`.
    Its aftershocks are taken at its own place.
    """

    polygon: shapely.Polygon
    depth_km: float
    magnitudes: Array
    shares: Array
    points: bool = False

    @cached_property
    def cells(self) -> Cells:
        """The polygon in pieces, weighted by their area on the ground."""
        lat_step = CELL_KM / KM_PER_DEGREE
        lon_step = lat_step / np.cos(np.radians(self.polygon.centroid.y))
        pieces = cut(self.polygon, lon_step, lat_step)
        lon, lat = shapely.get_coordinates(shapely.centroid(pieces)).T
        area = shapely.area(pieces) * np.cos(np.radians(lat))
        return Cells(lon, lat, np.full(len(lon), self.depth_km), area / area.sum())

    def distance_km(self, magnitude: Array, centre_distance_km: Array) -> Array:
        """To the rupture of one of its earthquakes."""
        return centre_distance_km if self.points else rupture_distance_km(magnitude, centre_distance_km)

    def _aftershocks(self) -> tuple[Array, Array]:
        """The magnitudes that its aftershocks can have, and their expected numbers, with shape (mainshock, bin)."""
        bins = magnitude_bins(self.magnitudes.max())
        counts = np.zeros((len(self.magnitudes), len(bins)))
        for row, magnitude in enumerate(self.magnitudes):
            if magnitude >= LEAST_WITH_AFTERSHOCKS:
                central = DEFAULT_MODEL.branches(float(magnitude), AFTERSHOCK_WINDOW)[0]
                counts[row, : len(central)] = central
        occur = counts.any(axis=0)
        return bins[occur], counts[:, occur]

    def outcomes(self, setting: str, lon: Array, lat: Array, levels: Array) -> Array:
        """For one earthquake and levels of bedrock PGV, shape (outcome, site, level)."""
        relation = Relation("pgv", setting)
        log_levels = np.log10(levels)[:, None]
        aftershock_magnitudes, aftershock_counts = self._aftershocks()

        def chance_above(magnitudes: Array, centre_distance_km: Array) -> Array:
            """Shape (distance, level, magnitude)."""
            distance_km = self.distance_km(magnitudes, centre_distance_km[:, None, None])
            return relation.chance_above(log_levels, magnitudes, distance_km, self.depth_km).astype(np.float32)

        def outcomes_at(centre_distance_km: Array) -> Array:
            """A row for each distance, with the levels of the three outcomes side by side."""
            mainshock_chance = chance_above(self.magnitudes, centre_distance_km)
            aftershock_chance = chance_above(aftershock_magnitudes, centre_distance_km)
            aftershock_count = aftershock_chance @ aftershock_counts.T.astype(np.float32)
            over_magnitudes = _outcomes(mainshock_chance, aftershock_count) @ self.shares
            return np.hstack(list(over_magnitudes))

        by_site = distance_sums(outcomes_at, self.cells, lon, lat)
        return by_site.reshape(len(lon), OUTCOME_COUNT, len(levels)).swapaxes(0, 1)


def gutenberg_richter(least: float, most: float, b: float) -> tuple[Array, Array]:
    """The middles and shares of steps of about 0.1 from one magnitude to another."""
    steps = max(1, round((most - least) / MAGNITUDE_STEP))
    edges = np.linspace(least, most, steps + 1)
    middles = ((edges[1:] + edges[:-1]) / 2).round(4)
    if most == least:
        return middles, np.ones(1)
    share_above = 10 ** (-b * (edges - least))
    shares = -np.diff(share_above)
    return middles, shares / shares.sum()


@dataclass(frozen=True, eq=False)
class Fault:
    """One characteristic earthquake, with its aftershock zone."""

    scenario: Scenario

    @property
    def depth_km(self) -> float:
        return self.scenario.depth_km

    @cached_property
    def zone(self) -> Zone:
        return aftershock_zone(self.scenario)

    def outcomes(self, setting: str, lon: Array, lat: Array, levels: Array) -> Array:
        """For one earthquake and levels of bedrock PGV, shape (outcome, site, level)."""
        relation = Relation("pgv", setting)
        log_levels = np.log10(levels)
        shaking_magnitude, distance_km, depth_km = mainshock_seen_from(self.scenario, lon, lat)
        mainshock_chance = relation.chance_above(log_levels, shaking_magnitude, distance_km[:, None], depth_km)

        magnitude = self.scenario.magnitude
        table = tabulate(relation, self.zone, lon, lat, magnitude_bins(magnitude))
        assert table is not None  # Si & Midorikawa's relation has the kernel's form
        counts = DEFAULT_MODEL.counts(magnitude, AFTERSHOCK_WINDOW)
        counts_by_level = np.tile(counts, (len(levels), 1))
        on_bedrock = (lon, lat, np.zeros(len(lon)))
        by_set = exceedance_sums(table, [self.zone], on_bedrock, counts_by_level, True, log_offsets=log_levels)
        aftershock_count = by_set[:, 0]
        return _outcomes(mainshock_chance.astype(np.float32), aftershock_count)


@dataclass(frozen=True, eq=False)
class Source:
    """Where and when one source breaks. `recurrence` is None for the active period, whose rate depends on the date."""

    name: str
    kind: str
    setting: str
    shape: Area | Fault
    recurrence: Recurrence | None
    last_event_year: float | None = None

    def timing(self, start_year: float, years: float) -> Recurrence:
        """Its recurrence as seen from the start of a span."""
        if self.recurrence is None:
            count = float(active_period_count(start_year + years) - active_period_count(start_year))
            fewest = years / MAX_YEARS  # outside the active period, the interval would be endless
            return Recurrence(years / max(count, fewest))
        if self.last_event_year is None:
            return self.recurrence
        with located(self.name):
            return replace(self.recurrence, elapsed_years=start_year - self.last_event_year)


@dataclass(frozen=True, eq=False)
class Model:
    """Independent sources, the year that spans start from, and the region to map."""

    name: str
    sources: tuple[Source, ...]
    start_year: float
    region: Bounds


def model_cautions(model: Model, sites: Sites | None = None) -> list[Message]:
    """Where a source is too deep for the ground-motion relation, or sites lie beyond what the model covers."""
    found = []
    deepest_km = max(source.shape.depth_km for source in model.sources)
    if deepest_km > SiMidorikawa.max_depth_km:
        found.append(
            Message(
                "Some sources lie as deep as {depth:.0f} km, beyond the {most:.0f} km that the ground-motion relation "
                "was fitted to.",
                depth=deepest_km,
                most=SiMidorikawa.max_depth_km,
            )
        )
    if sites is not None and not within(padded(model.region, _REGION_MARGIN_KM), sites.lon, sites.lat).all():
        found.append(Message("Outside the model's region nearby sources are missing, so the hazard there is too low."))
    return found
