"""Random sequences of aftershocks."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from hazard.calc.sums import Group
from hazard.geodesy import Array
from hazard.motion.model import GroundMotionModel
from hazard.motion.relation import Relation, rupture_distance_km
from hazard.occurrence.laws import magnitude_bins
from hazard.occurrence.model import OccurrenceModel, checked_cumulative
from hazard.occurrence.window import Window
from hazard.site.sites import Sites
from hazard.source.points import Cells, centre_distance_km

_TIME_STEPS = 300
_TIME_SHIFT_DAYS = 0.01  # lets steps that grow in proportion start from time 0


def draw_aftershocks(
    model: OccurrenceModel, mainshock_magnitude: float, window: Window, sequences: int, random: np.random.Generator
) -> tuple[Array, Array, Array]:
    """For the aftershocks of some independent sequences: which each is in, its time in days, and its magnitude."""
    cumulative_by = partial(checked_cumulative, model, mainshock_magnitude)
    return _draw(cumulative_by, magnitude_bins(mainshock_magnitude), window, sequences, random)


def _draw(
    cumulative_by: Callable[[Array], Array], bins: Array, window: Window, sequences: int, random: np.random.Generator
) -> tuple[Array, Array, Array]:
    shifted_days = np.geomspace(
        window.start_days + _TIME_SHIFT_DAYS, window.end_days + _TIME_SHIFT_DAYS, _TIME_STEPS + 1
    )
    edges_days = shifted_days - _TIME_SHIFT_DAYS
    edges_days[0] = window.start_days
    expected = np.maximum(np.diff(cumulative_by(edges_days), axis=0), 0)  # (step, bin)

    sizes = random.poisson(expected.sum(), sequences)
    sequence = np.repeat(np.arange(sequences), sizes)
    shares = expected.ravel() / expected.sum() if expected.any() else None
    drawn = random.choice(expected.size, len(sequence), p=shares)
    step, which_bin = np.unravel_index(drawn, expected.shape)
    days = random.uniform(edges_days[step], edges_days[step + 1])
    return sequence, days, bins[which_bin]


def draw_cells(cells: Cells, count: int, random: np.random.Generator) -> Cells:
    return cells.take(random.choice(len(cells.weight), count, p=cells.weight / cells.weight.sum()))


def distances_to_ruptures_km(places: Cells, magnitude: Array, site: Sites) -> Array:
    """From one site to earthquakes centred on these places."""
    return rupture_distance_km(magnitude, centre_distance_km(places, site.lon[0], site.lat[0]))


def draw_motion(
    relation: Relation, site: Sites, magnitude: Array, distance_km: Array, depth_km: Array, random: np.random.Generator
) -> Array:
    """How hard each earthquake happens to shake one site's surface."""
    log_median = relation.log_median(magnitude, distance_km, depth_km) + relation.log_site_term(site)[0]
    return 10 ** random.normal(log_median, relation.sigma(magnitude, distance_km, depth_km))


def simulate_group(
    group: Group,
    numbers_by: Callable[[Array], Array],
    site: Sites,
    window: Window,
    ground_motion: GroundMotionModel,
    random: np.random.Generator,
) -> pd.DataFrame:
    """`numbers_by` is the method's: (branch, time, column)."""

    def cumulative_by(days: Array) -> Array:
        return group.cells.weight.sum() * numbers_by(days)[0][:, group.columns] @ group.shares

    _, days, magnitude = _draw(cumulative_by, group.magnitudes, window, 1, random)
    places = draw_cells(group.cells, len(days), random)
    distance_km = distances_to_ruptures_km(places, magnitude, site)
    relation = Relation("pgv", group.setting, ground_motion)
    columns = {
        "days": days,
        "magnitude": magnitude,
        "lon": places.lon,
        "lat": places.lat,
        "depth_km": places.depth_km,
        "pgv": draw_motion(relation, site, magnitude, distance_km, places.depth_km, random),
    }
    return pd.DataFrame(columns)
