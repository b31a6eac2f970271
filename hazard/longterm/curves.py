"""Long-term hazard curves and maps.

A mainshock and its aftershocks are one cluster, which exceeds a level if any of its members does.
Clusters, not single shakes, follow the source's recurrence.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hazard.forecast.forecast import CURVE_LEVELS, Progress
from hazard.geodesy import Array
from hazard.longterm.sources import CHANCES, COUNTS, OUTCOME_COUNT, Model, Source
from hazard.messages import InputError, Message, located, require_range
from hazard.motion.intensity import jma_intensity
from hazard.motion.si_midorikawa import amplification
from hazard.motion.threshold import Threshold
from hazard.site.sites import Sites, as_listed, first_site

SI_PER_PGV = 1.18
"""An approximation: the paper's own SI relation is not available."""
ALL = "all"
_LEVELS = np.geomspace(0.5, 630, 32)
"""The bedrock PGVs (cm/s) at which a map's curves are worked out."""
_LEVEL_RATIO = _LEVELS[1] / _LEVELS[0]
_MOST_STEPS_EXTRAPOLATED = 3
_CHUNK_SITES = 20_000


@dataclass(frozen=True, eq=False)
class SpanCurves:
    """What happens over a span of years, with shape (site, level). Both parts add over independent sources."""

    hazard: Array
    """−ln(1 − probability) of exceeding the level."""
    count: Array
    """The expected number of shakes above it."""


@dataclass(frozen=True, eq=False)
class Outcomes:
    """The costly half, which knows nothing of span, probability or ground. Arrays are (outcome, site, level).

    Steady Poisson sources are added up as yearly rates; the others are kept apart, for one event each.
    """

    steady: Array
    timed: tuple[tuple[Source, Array], ...]

    def over(self, start_year: float, years: float) -> dict[str, SpanCurves]:
        """The curves of mainshocks alone and of whole clusters, by the ending of their columns' names."""
        years = require_range(Message("The span (years)"), years, 0.01, 10_000)
        hazard = years * self.steady[CHANCES]
        count = years * self.steady[COUNTS]
        for source, one_event in self.timed:
            timing = source.timing(start_year, years)
            with located(source.name):
                hazard -= timing.log_none(years, one_event[CHANCES].astype(float))
                count += timing.expected(years) * one_event[COUNTS]
        return {"": SpanCurves(hazard[0], count[0]), "_with_aftershocks": SpanCurves(hazard[1], count[1])}


def outcomes(sources: Iterable[Source], sites: Sites, bedrock_levels: Array = _LEVELS) -> Outcomes:
    """What these sources' earthquakes do at these sites."""
    steady = np.zeros((OUTCOME_COUNT, len(sites), len(bedrock_levels)))
    timed = []
    for source in sources:
        one_event = source.shape.outcomes(source.setting, sites.lon, sites.lat, bedrock_levels)
        if source.recurrence and source.recurrence.kind == "poisson":
            steady += one_event / source.recurrence.mean_years
        else:
            timed.append((source, one_event))
    return Outcomes(steady, tuple(timed))


def _log_step(curves: Array, step: Array) -> tuple[Array, Array, Array]:
    """For each site's own step between two levels: the log of its curve at the start, its change, and its bend.

    A share t along the step, the log is start + t · change − t (1 − t) · bend / 2. A straight line would run low.
    """
    site = np.arange(len(curves))[:, None]
    around = np.clip(step[:, None] + np.arange(-1, 3), 0, len(_LEVELS) - 1)
    before, start, end, after = np.log(np.maximum(curves[site, around].astype(float), 1e-30)).T
    change = end - start
    bend = ((after - end) - (start - before)) / 2
    is_smooth = (step > 0) & (step < len(_LEVELS) - 2) & (after > np.log(1e-25))
    return start, change, np.where(is_smooth, np.clip(bend, 2 * change.clip(max=0), -2 * change.clip(max=0)), 0)


def _at_level(curves: Array, bedrock_pgv: Array) -> Array:
    """Each site's curve at its own level."""
    position = np.log(bedrock_pgv / _LEVELS[0]) / np.log(_LEVEL_RATIO)
    step = np.clip(position.astype(int), 0, len(_LEVELS) - 2)
    start, change, bend = _log_step(curves, step)
    share = position - step
    values = np.exp(start + share * change - share * (1 - share) * bend / 2)
    return np.where(values < 1e-15, 0, values)


def _level_at(curves: Array, target: float) -> Array:
    """The bedrock PGV at which each site's curve falls to the target; 0 if it starts below it."""
    reaches_target = curves >= target
    step = np.clip(reaches_target.sum(axis=1) - 1, 0, len(_LEVELS) - 2)
    start, change, bend = _log_step(curves, step)
    # The root of the parabola, in the form that also holds for a straight line
    to_fall = start - np.log(target)
    first_slope = bend / 2 - change
    last_slope = np.sqrt(np.maximum(first_slope**2 - 2 * bend * to_fall, 0))
    share = 2 * to_fall / np.maximum(first_slope + last_slope, 1e-12)
    position = step + np.clip(share, 0, _MOST_STEPS_EXTRAPOLATED)
    return np.where(reaches_target[:, 0], _LEVELS[0] * _LEVEL_RATIO**position, 0)


def fixed_level(threshold: str | float | Threshold) -> float:
    """A threshold's PGV (cm/s), or an `InputError` if it depends on a mainshock."""
    pgv_cm_s = Threshold.parse(threshold).pgv_cm_s
    if pgv_cm_s is None:
        raise InputError("Long-term hazard has no one mainshock. Give an intensity or a PGV as the threshold.")
    return require_range(Message("The threshold PGV"), pgv_cm_s, 2, 300, "cm/s")


def _map_values(curves: SpanCurves, gain: Array, target_hazard: float, threshold_cm_s: float) -> dict[str, Array]:
    """A map's five quantities, on ground that multiplies bedrock PGV by `gain`."""
    pgv = _level_at(curves.hazard, target_hazard) * gain
    intensity = jma_intensity(np.maximum(pgv, 1e-3))
    bedrock_threshold = threshold_cm_s / gain
    return {
        "pgv": pgv,
        "si": SI_PER_PGV * pgv,
        "intensity": np.maximum(intensity, 0),
        "probability": -np.expm1(-_at_level(curves.hazard, bedrock_threshold)),
        "count": _at_level(curves.count, bedrock_threshold),
    }


def map_table(
    found: Outcomes, sites: Sites, start_year: float, years: float, probability: float, pgv_cm_s: float
) -> pd.DataFrame:
    """The cheap half of `longterm_map`."""
    probability = require_range(Message("The probability"), probability, 1e-5, 0.9999)
    target_hazard = -np.log1p(-probability)
    avs30 = sites.with_ground().avs30_m_s
    gains = {"": amplification(avs30), "_bedrock": np.ones(len(sites))}

    columns = {"name": sites.name, "lon": sites.lon, "lat": sites.lat, "avs30": avs30}
    for aftershock_ending, curves in found.over(start_year, years).items():
        for ground_ending, gain in gains.items():
            for quantity, values in _map_values(curves, gain, target_hazard, pgv_cm_s).items():
                columns[quantity + ground_ending + aftershock_ending] = values
    return pd.DataFrame(columns)


def longterm_map(
    model: Model,
    sites: Sites,
    years: float = 100.0,
    probability: float = 0.095,
    threshold: str | float | Threshold = "5-upper",
    *,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """The long-term hazard at many sites, without and with aftershocks.

    Parameters
    ----------
    model : Model
        From `read_model` or `kanto_model`.
    sites : Sites
    years : float, optional
        The span, from the model's start.
    probability : float, optional
        The chance in that span with which the mapped shaking is exceeded.
    threshold : str or float, optional
        An intensity such as ``"5-upper"``, or a PGV in cm/s.
    progress : callable, optional
        Called with the share of the sites that are done.

    Returns
    -------
    pandas.DataFrame
        For each site: ``name``, ``lon``, ``lat`` and ``avs30`` (m/s); the ``pgv`` and ``si`` (cm/s) and
        ``intensity`` exceeded with this probability; and the ``probability`` and expected ``count`` of shaking
        above the threshold. These five are at the surface and for mainshocks alone. Each comes again with
        ``_bedrock``, ``_with_aftershocks`` or both. A PGV of 0 is one below 0.5 cm/s on bedrock.

    Examples
    --------
    The 1923 Kanto earthquake has a median of 47.8 cm/s on bedrock at Kamakura. If it comes every 220 years,
    half its events exceed that, or one in 440 years:

    >>> from hazard import Sites
    >>> from hazard.longterm import longterm_map, read_model
    >>> text = b'''
    ... format = "yoshin-longterm"
    ... version = 1
    ... sources = [{kind = "plate-boundary", scenario = "kanto-1923", mean_years = 220}]
    ... '''
    >>> model = read_model(("sagami.toml", text)).value
    >>> longterm_map(model, Sites(139.55, 35.32), years=440, threshold=47.8).count_bedrock.round(1).item()
    1.0
    """
    threshold_cm_s = fixed_level(threshold)
    site_count = max(len(sites), 1)  # no sites still give a table, with its columns
    tables = []
    for start in range(0, site_count, _CHUNK_SITES):
        chunk = sites[start : start + _CHUNK_SITES]
        found = outcomes(model.sources, chunk)
        tables.append(map_table(found, chunk, model.start_year, years, probability, threshold_cm_s))
        if progress:
            progress((start + len(chunk)) / site_count)
    return as_listed(pd.concat(tables, ignore_index=True), sites)


def site_outcomes(
    sources: tuple[Source, ...], site: Sites, levels: ArrayLike | None, bedrock: bool
) -> tuple[Array, list[Outcomes]]:
    """The levels, and each source's outcomes at them."""
    given = CURVE_LEVELS["pgv"] if levels is None else np.atleast_1d(levels)
    levels_cm_s = np.array([require_range("PGV", value, 0.01, 1e4, "cm/s") for value in given])
    gain = 1 if bedrock else amplification(site.with_ground().avs30_m_s[0])
    return levels_cm_s, [outcomes([source], site[:1], levels_cm_s / gain) for source in sources]


def _summed_columns(parts: list[dict[str, SpanCurves]]) -> dict[str, Array]:
    """The probabilities and then the counts at one site, from some sources together."""
    probabilities = {}
    counts = {}
    for ending in parts[0]:
        hazard = np.sum([part[ending].hazard[0] for part in parts], axis=0)
        probabilities["probability" + ending] = -np.expm1(-hazard)
        counts["count" + ending] = np.sum([part[ending].count[0] for part in parts], axis=0)
    return probabilities | counts


def curve_table(model: Model, level: Array, each: list[Outcomes], years: float, by_kind: bool = False) -> pd.DataFrame:
    """The cheap half of `longterm_curve`. `by_kind` adds up the sources of each kind but the plate boundaries."""
    parts_by_label = defaultdict(list)
    for source, found in zip(model.sources, each, strict=True):
        curves = found.over(model.start_year, years)
        is_pooled = by_kind and source.kind != "plate-boundary"
        name = "" if is_pooled else source.name
        parts_by_label[ALL, ALL].append(curves)
        parts_by_label[name, source.kind].append(curves)

    tables = []
    for (name, kind), parts in parts_by_label.items():
        labels = {"source": name, "kind": kind, "level": level}
        tables.append(pd.DataFrame(labels | _summed_columns(parts)))
    return pd.concat(tables, ignore_index=True)


def longterm_curve(
    model: Model, site: Sites, years: float = 100.0, levels: ArrayLike | None = None, *, bedrock: bool = False
) -> pd.DataFrame:
    """The long-term hazard curves of one site, source by source, without and with aftershocks.

    Parameters
    ----------
    model : Model
        From `read_model` or `kanto_model`.
    site : Sites
        Of several, the first is used, with a warning.
    years : float, optional
        The span, from the model's start.
    levels : array_like, optional
        Of PGV, in cm/s.
    bedrock : bool, optional
        The levels are on bedrock, not at the surface.

    Returns
    -------
    pandas.DataFrame
        A row for each ``source``, with its ``kind``, and each ``level``. The first source is ``all``.
        ``probability`` is that of exceeding the level in the span, and ``count`` the expected number of
        mainshocks that do. Both come again with ``_with_aftershocks``.
    """
    levels_cm_s, by_source = site_outcomes(model.sources, first_site(site), levels, bedrock)
    return curve_table(model, levels_cm_s, by_source, years)
