"""The two entry points: hazard maps and hazard curves, as tables."""

import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hazard.calc.at_chance import checked_chance, intensity_at_chance, pgv_at_chance
from hazard.calc.calibrated import PartSums, uncertain_counts
from hazard.calc.counts import NEGATIVE_COUNTS, Counts
from hazard.calc.exceedance import curve_exceedance, log_reference_level, map_exceedance, threshold_levels
from hazard.calc.sums import exceedance_sums
from hazard.calibrated.model import Calibrated, outlook_for
from hazard.geodesy import Array
from hazard.motion.choice import DEFAULT_GROUND_MOTION
from hazard.motion.mainshock import relation_for
from hazard.motion.model import GroundMotionModel
from hazard.motion.threshold import Threshold
from hazard.occurrence.choi import DEFAULT_MODEL
from hazard.occurrence.laws import magnitude_bins
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import DEFAULT_WINDOW, Window
from hazard.site.sites import Sites, as_listed
from hazard.source.points import AftershockPoints
from hazard.source.scenario import Scenario
from hazard.source.zone import points_for

Progress = Callable[[float], object]
_CHUNK_SITES = 125_000


def map_table(sites: Sites, mainshock_pgv: Array, threshold_pgv: Array, counts: Counts) -> pd.DataFrame:
    columns = {
        "name": sites.name,
        "lon": sites.lon,
        "lat": sites.lat,
        "avs30": sites.with_ground().avs30_m_s,
        "mainshock_pgv": mainshock_pgv,
        "threshold_pgv": threshold_pgv,
        "count": counts.mean,
        "count_plus_sigma": counts.plus_sigma,
        "probability": counts.probability,
    }
    # Each column is copied by itself, so that it is the table's own and can be freed by itself.
    return pd.DataFrame({name: np.array(values) for name, values in columns.items()}, copy=False)


def with_chance_columns(table: pd.DataFrame, pgv_cm_s: Array) -> pd.DataFrame:
    return table.assign(pgv_at_chance=pgv_cm_s, intensity_at_chance=intensity_at_chance(pgv_cm_s))


def curve_table(level: Array, counts: Counts) -> pd.DataFrame:
    columns = {
        "level": level,
        "count": counts.mean,
        "count_minus_sigma": counts.minus_sigma,
        "count_plus_sigma": counts.plus_sigma,
        "probability": counts.probability,
    }
    return pd.DataFrame(columns)


def _warn_if_negative(counts: Counts) -> None:
    if counts.negative.any():
        warnings.warn(str(NEGATIVE_COUNTS), stacklevel=3)


def _counts_in_one_window(
    scenario: Scenario,
    points: AftershockPoints | None,
    sites: Sites,
    level: Array,
    window: Window,
    model: OccurrenceModel,
    ground_motion: GroundMotionModel,
) -> Counts:
    """With one window, the magnitudes can be added up inside the sum, which saves time and memory."""
    relation = relation_for(scenario, "pgv", ground_motion)
    log_level = log_reference_level(relation, sites, level)
    if isinstance(model, Calibrated):
        outlook = outlook_for(scenario, model, points)
        numbers = outlook.course.numbers_in(window)
        part_sums = PartSums(outlook.cell_sets, outlook.small_b, "pgv", ground_motion)
        mean = part_sums(sites.lon, sites.lat, log_level) @ numbers
        return uncertain_counts(mean, outlook.course.log_variance(numbers))
    bins = magnitude_bins(scenario.magnitude)
    aftershocks = model.branches(scenario.magnitude, window)
    branches = exceedance_sums(
        relation, points_for(scenario, points), sites.lon, sites.lat, log_level, bins, aftershocks
    )
    return Counts.from_branches(branches)


def _end_to_end(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """Joined a column at a time, since millions of rows are not worth holding twice."""
    columns = {}
    for name in list(tables[0]):
        columns[name] = pd.concat([table.pop(name) for table in tables], ignore_index=True)
    return pd.DataFrame(columns, copy=False)


def hazard_map(
    scenario: Scenario,
    sites: Sites,
    threshold: str | float | Threshold = "mainshock",
    window: Window = DEFAULT_WINDOW,
    model: OccurrenceModel = DEFAULT_MODEL,
    *,
    predictive: bool = False,
    progress: Progress | None = None,
    zone: AftershockPoints | None = None,
    ground_motion: GroundMotionModel = DEFAULT_GROUND_MOTION,
    second_rupture: bool = False,
    chance: float | None = None,
) -> pd.DataFrame:
    """Count the aftershocks expected above a threshold at each site.

    Parameters
    ----------
    scenario : Scenario
    sites : Sites
    threshold : str or float, optional
        ``"mainshock"`` for each site's own mainshock PGV; a class of JMA intensity such as
        ``"5-lower"``; an instrumental intensity such as ``"I4.5"``; or a PGV, as ``"20cm/s"`` or ``20.0``.
    window : Window, optional
        The first three days by default.
    model : OccurrenceModel, optional
        How many aftershocks there are; the thesis's `Occurrence` by default. A `Calibrated` one also says where.
    predictive : bool, optional
        Add ``predictive_probability``, the probability averaged over the model's uncertainty.
    progress : callable, optional
        Is told the share done, from 0 to 1.
    zone : AftershockPoints, optional
        Where aftershocks occur; the scenario's `aftershock_zone` by default. A DataFrame with
        ``lon``, ``lat``, ``depth_km`` and perhaps ``weight`` will do too.
    ground_motion : GroundMotionModel, optional
        How hard they shake; `SiMidorikawa` by default.
    second_rupture : bool, optional
        Include the chance that the scenario's `Neighbour` breaks: its shaking, and its aftershocks'.
    chance : float, optional
        From 0.001 to 0.99. Add ``pgv_at_chance`` (cm/s) and ``intensity_at_chance`` (JMA's instrumental intensity):
        the shaking that has this ``probability`` of being reached in the window. Both are 0 if no felt shaking has.

    Returns
    -------
    pandas.DataFrame
        A row for each site, in order: ``name``, ``lon``, ``lat``, ``avs30`` (m/s); ``mainshock_pgv``
        and ``threshold_pgv`` (cm/s at the surface); the expected ``count`` and ``count_plus_sigma``; and
        the ``probability`` of one or more. See `cautions` for what should be said beside it.

    Examples
    --------
    >>> import hazard
    >>> kanto = hazard.builtin_scenarios()["kanto-1923"]
    >>> table = hazard.hazard_map(kanto, hazard.Sites(139.55, 35.32), "mainshock", hazard.Window(0, 3))
    >>> table[["count", "count_plus_sigma"]].round(2)
       count  count_plus_sigma
    0   0.02               0.1
    """
    threshold = Threshold.parse(threshold)
    points = zone if isinstance(model, Calibrated) else points_for(scenario, zone)
    if chance is not None:
        chance = checked_chance(chance)
    tables = []
    for start in range(0, max(len(sites), 1), _CHUNK_SITES):
        chunk = sites[start : start + _CHUNK_SITES]
        if predictive or second_rupture:
            exceedance = map_exceedance(
                scenario,
                chunk,
                threshold,
                zone=points,
                ground_motion=ground_motion,
                second_rupture=second_rupture,
                model=model,
            )
            level, mainshock, counts = exceedance.level, exceedance.mainshock, exceedance.counts(window, model)
        else:
            level, mainshock = threshold_levels(scenario, chunk, threshold, ground_motion)
            counts = _counts_in_one_window(scenario, points, chunk, level, window, model, ground_motion)
        _warn_if_negative(counts)
        tables.append(map_table(chunk, mainshock, level, counts))
        if predictive:
            tables[-1]["predictive_probability"] = exceedance.predictive_probability(window, model)
        if chance is not None:
            pgv_cm_s = pgv_at_chance(chance, scenario, chunk, window, model, points, ground_motion, second_rupture)
            tables[-1] = with_chance_columns(tables[-1], pgv_cm_s)
        if progress and len(sites):
            progress((start + len(chunk)) / len(sites))
    return as_listed(_end_to_end(tables), sites)


def hazard_curve(
    scenario: Scenario,
    site: Sites,
    levels: ArrayLike | None = None,
    window: Window = DEFAULT_WINDOW,
    model: OccurrenceModel = DEFAULT_MODEL,
    *,
    measure: str = "pgv",
    predictive: bool = False,
    zone: AftershockPoints | None = None,
    ground_motion: GroundMotionModel = DEFAULT_GROUND_MOTION,
    second_rupture: bool = False,
) -> pd.DataFrame:
    """Count the aftershocks expected above each level of shaking at one site.

    Parameters
    ----------
    scenario : Scenario
    site : Sites
        Just one.
    levels : array_like, optional
        At the surface, in cm/s for PGV and cm/s² for PGA. By default, 46 over three decades.
    window, model, predictive, zone, ground_motion, second_rupture : optional
        As for `hazard_map`.
    measure : {"pgv", "pga"}, optional

    Returns
    -------
    pandas.DataFrame
        A row for each ``level``: the expected ``count``, ``count_minus_sigma`` and ``count_plus_sigma``,
        and the ``probability`` of one or more.

    Examples
    --------
    >>> import hazard
    >>> tohoku = hazard.builtin_scenarios()["tohoku-2011"]
    >>> ishinomaki = hazard.Sites(141.28, 38.43, 262)
    >>> hazard.hazard_curve(tohoku, ishinomaki, [15], hazard.Window(3, 30))["count"].round(1).tolist()
    [0.5]
    """
    exceedance = curve_exceedance(
        scenario,
        site,
        levels,
        measure,
        zone=zone,
        ground_motion=ground_motion,
        second_rupture=second_rupture,
        model=model,
    )
    counts = exceedance.counts(window, model)
    _warn_if_negative(counts)
    table = curve_table(exceedance.level, counts)
    if predictive:
        table["predictive_probability"] = exceedance.predictive_probability(window, model)
    return table
