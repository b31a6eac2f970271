"""Single aftershocks: which ones make up a site's hazard, and random sequences of them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hazard.exceedance import DEFAULT_MODEL
from hazard.fault import Scenario
from hazard.geodesy import Array, cartesian_km
from hazard.ground_motion import SIGMA_LOG10, amplification, chance_above, relation
from hazard.kernel import Cells
from hazard.occurrence import OccurrenceModel, magnitude_bins
from hazard.sites import Sites
from hazard.window import Window
from hazard.zone import Zone, aftershock_zone

_TIME_STEPS = 300


def _distance_km(cells: Cells, site: Sites) -> Array:
    return np.linalg.norm(
        cartesian_km(cells.lon, cells.lat, cells.depth_km) - cartesian_km(site.lon[0], site.lat[0]), axis=-1
    )


def log_median_pgv(cells: Cells, magnitude: Array, site: Sites, setting: str = "interplate") -> Array:
    """log PGV (cm/s) at one site's surface, from earthquakes centred on the cells."""
    bedrock = relation("pgv", setting).log_median_from_point(magnitude, _distance_km(cells, site), cells.depth_km)
    return bedrock + np.log10(amplification(site.with_ground().avs30_m_s[0]))


@dataclass(frozen=True, eq=False)
class Contributions:
    """Shares of a site's count, each summing to 1 (or all 0, where there is no hazard)."""

    magnitudes: Array
    by_magnitude: Array
    by_cell: Array
    cell_distance_km: Array

    def magnitude_range(self) -> tuple[float, float]:
        """The magnitudes that give the middle half of the hazard."""
        low, high = self.magnitudes[np.searchsorted(np.cumsum(self.by_magnitude), [0.25, 0.75])]
        return float(low), float(high)

    def median_distance_km(self) -> float:
        order = np.argsort(self.cell_distance_km)
        return float(self.cell_distance_km[order][np.searchsorted(np.cumsum(self.by_cell[order]), 0.5)])


def contributions(
    scenario: Scenario, zone: Zone, site: Sites, pgv_cm_s: float, window: Window, model: OccurrenceModel
) -> Contributions:
    """Which magnitudes and which cells exceed a level at one site. Negative counts are taken as none."""
    bins, aftershocks = magnitude_bins(scenario.magnitude), np.maximum(model.counts(scenario.magnitude, window), 0)
    chance = chance_above(log_median_pgv(zone, bins[:, None], site), pgv_cm_s)
    counts = aftershocks[:, None] * zone.weight * chance
    shares = counts / counts.sum() if counts.sum() > 1e-12 else 0 * counts
    return Contributions(bins, shares.sum(axis=1), shares.sum(axis=0), _distance_km(zone, site))


def simulate_aftershocks(
    scenario: Scenario,
    site: Sites,
    window: Window,
    seed: int | np.random.Generator,
    model: OccurrenceModel = DEFAULT_MODEL,
    *,
    zone: Zone | None = None,
) -> pd.DataFrame:
    """One random sequence, in time order: `days, magnitude, lon, lat, depth_km`, and `pgv` (cm/s) at the site.

    Numbers are Poisson about the model's means, and each event is at the centre of one of the zone's cells.
    """
    random, zone = np.random.default_rng(seed), zone or aftershock_zone(scenario)
    edges = np.geomspace(window.start_days + 0.01, window.end_days + 0.01, _TIME_STEPS + 1) - 0.01
    edges[0] = window.start_days
    expected = np.maximum(np.diff(model.cumulative(scenario.magnitude, edges), axis=0), 0)
    drawn = random.choice(expected.size, random.poisson(expected.sum()), p=expected.ravel() / expected.sum())
    step, which = np.divmod(drawn, expected.shape[1])
    magnitude, cell = (
        magnitude_bins(scenario.magnitude)[which],
        random.choice(len(zone.weight), len(step), p=zone.weight),
    )
    events = Cells(zone.lon[cell], zone.lat[cell], zone.depth_km[cell], zone.weight[cell])
    table = {
        "days": random.uniform(edges[step], edges[step + 1]),
        "magnitude": magnitude,
        "lon": events.lon,
        "lat": events.lat,
        "depth_km": events.depth_km,
        "pgv": 10 ** random.normal(log_median_pgv(events, magnitude, site), SIGMA_LOG10),
    }
    return pd.DataFrame(table).sort_values("days", ignore_index=True)
