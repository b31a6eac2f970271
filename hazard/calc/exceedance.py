"""Exceedance per magnitude, which knows nothing of time, and from it counts in a window (equation 3.1)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hazard.calc.calibrated import CalibratedRupture, PartSums, uncertain_counts
from hazard.calc.counts import Counts, joined, probability
from hazard.calc.second_rupture import SecondRupture, either
from hazard.calc.sums import exceedance_sums
from hazard.calibrated.model import Calibrated, course_of, for_neighbour, outlook_for, outlook_of
from hazard.calibrated.outlook import MAINSHOCK, CellSet, Outlook
from hazard.geodesy import Array
from hazard.messages import InputError
from hazard.motion.choice import DEFAULT_GROUND_MOTION
from hazard.motion.mainshock import mainshock_motion, relation_for
from hazard.motion.model import GroundMotionModel
from hazard.motion.relation import Relation, mainshock_seen_from
from hazard.motion.threshold import Threshold
from hazard.occurrence.choi import DEFAULT_MODEL
from hazard.occurrence.laws import magnitude_bins
from hazard.occurrence.model import OccurrenceModel, checked_branches
from hazard.occurrence.window import DEFAULT_WINDOW, Window
from hazard.site.sites import Sites
from hazard.source.points import AftershockPoints
from hazard.source.scenario import Scenario, neighbour_of, second_mainshock
from hazard.source.zone import points_for

CURVE_LEVELS = {"pgv": np.geomspace(0.5, 500, 46), "pga": np.geomspace(5, 5000, 46)}
_PREDICTIVE_DRAWS = 256
_PREDICTIVE_ROWS = 8192
_INSTANT_DAYS = 1e-12


@dataclass(frozen=True, eq=False)
class Exceedance:
    """For each row (a site and its level), the chance that one aftershock of each magnitude exceeds it.

    This is the costly half of hazard, made by `map_exceedance` or `curve_exceedance`. Keep it, and any
    window or occurrence model is one small product.

    Parameters
    ----------
    mainshock_magnitude : float
    level : ndarray
        Each row's, at the surface: cm/s for PGV, cm/s² for PGA.
    mainshock : ndarray
        The mainshock's own motion, likewise.
    per_magnitude : ndarray
        Shape (row, magnitude). If it was made for a `Calibrated` model, it serves that model alone, and the columns
        are the model's parts instead.
    second : optional
        The same for the neighbouring segment, if ``second_rupture=True`` was given. Counts then include it.
    """

    mainshock_magnitude: float
    level: Array
    mainshock: Array
    per_magnitude: Array
    second: SecondRupture | None = None

    @property
    def magnitudes(self) -> Array:
        """Those of the columns of `per_magnitude`."""
        return magnitude_bins(self.mainshock_magnitude)

    def weigh(self, aftershocks: Array) -> Array:
        """Counts above the levels, shape (row, k), for k rows of aftershocks per magnitude."""
        return (aftershocks.astype(np.float32) @ self.per_magnitude.T).T

    def counts(self, window: Window = DEFAULT_WINDOW, model: OccurrenceModel = DEFAULT_MODEL) -> Counts:
        """Expected aftershocks above each row's level in a window."""
        _refuse_calibrated(model)
        aftershocks = model.branches(self.mainshock_magnitude, window)
        counts = Counts.from_branches(self.weigh(aftershocks))
        return counts if self.second is None else self.second.added_to(counts, window, model)

    def predictive_probability(self, window: Window = DEFAULT_WINDOW, model: OccurrenceModel = DEFAULT_MODEL) -> Array:
        """The chance of one or more, averaged over the model's uncertain parameters."""
        _refuse_calibrated(model)
        draws = model.draws(self.mainshock_magnitude, window, _PREDICTIVE_DRAWS).astype(np.float32)
        averaged = np.empty(len(self.level))
        for start in range(0, len(averaged), _PREDICTIVE_ROWS):
            rows = slice(start, start + _PREDICTIVE_ROWS)
            counts = np.maximum(self.per_magnitude[rows] @ draws.T, 0)
            averaged[rows] = probability(counts).mean(axis=1, dtype=float)
            if self.second is not None:
                by_second = self.second.rows(rows).predictive_probability(window, model)
                averaged[rows] = either(averaged[rows], by_second)
        return averaged

    def counts_until(self, days: ArrayLike, model: OccurrenceModel = DEFAULT_MODEL, row: int = 0) -> Counts:
        """One row's count from the mainshock up to each of these times (days)."""
        if not is_poisson(self, model):
            one_row = rows_of(self, [row])
            windows = [Window(0, max(end, _INSTANT_DAYS)) for end in np.atleast_1d(days)]
            return joined([one_row.counts(window, model) for window in windows])
        aftershocks = checked_branches(model, self.mainshock_magnitude, days)
        above_level = aftershocks @ self.per_magnitude[row]
        return Counts.from_branches(above_level.T)


@dataclass(frozen=True, eq=False, kw_only=True)
class _CalibratedExceedance(Exceedance):
    model: Calibrated
    rupture: CalibratedRupture | None

    def counts(self, window: Window = DEFAULT_WINDOW, model: OccurrenceModel = DEFAULT_MODEL) -> Counts:
        if model_of(self, model) != self.model:
            raise InputError("This exceedance serves only the calibrated model that it was made for.")
        course = course_of(self.model)
        numbers = course.numbers_in(window)
        counts = uncertain_counts(self.weigh(numbers[None])[:, 0], course.log_variance(numbers))
        return counts if self.rupture is None else self.rupture.added_to(counts, window)

    def predictive_probability(self, window: Window = DEFAULT_WINDOW, model: OccurrenceModel = DEFAULT_MODEL) -> Array:
        return self.counts(window, model).probability


def _refuse_calibrated(model: OccurrenceModel) -> None:
    if isinstance(model, Calibrated):
        raise InputError("The calibrated model has places of its own. Give it as model= when making the exceedance.")


def is_poisson(exceedance: Exceedance, model: OccurrenceModel) -> bool:
    """Whether counts are simply `per_magnitude` times the model's, and chances follow from them."""
    is_calibrated = isinstance(exceedance, _CalibratedExceedance) or isinstance(model, Calibrated)
    return exceedance.second is None and not is_calibrated


def model_of(exceedance: Exceedance, model: OccurrenceModel) -> OccurrenceModel:
    """The one that is meant, where a caller has left it out."""
    if isinstance(exceedance, _CalibratedExceedance) and model is DEFAULT_MODEL:
        return exceedance.model
    return model


def rows_of(exceedance: Exceedance, which: Any) -> Exceedance:
    changes: dict[str, Any] = {
        name: getattr(exceedance, name)[which] for name in ("level", "mainshock", "per_magnitude")
    }
    for name in ("second", "rupture"):
        if getattr(exceedance, name, None) is not None:
            changes[name] = getattr(exceedance, name).rows(which)
    return replace(exceedance, **changes)


def threshold_levels(
    scenario: Scenario, sites: Sites, threshold: str | float | Threshold, ground_motion: GroundMotionModel
) -> tuple[Array, Array]:
    """Each site's threshold PGV and mainshock PGV, in cm/s at the surface."""
    fixed_cm_s = Threshold.parse(threshold).pgv_cm_s
    mainshock_cm_s = mainshock_motion(scenario, sites, ground_motion=ground_motion)
    if fixed_cm_s is None:
        return mainshock_cm_s, mainshock_cm_s
    return np.full(len(sites), fixed_cm_s), mainshock_cm_s


def log_reference_level(relation: Relation, sites: Sites, level: ArrayLike) -> Array:
    """A level at the surface, taken down to the relation's reference ground."""
    return np.log10(level) - relation.log_site_term(sites)


@dataclass(frozen=True, eq=False)
class _Rows:
    """Sites, each with a level at the surface, and how they are shaken."""

    sites: Sites
    level: Array
    measure: str
    ground_motion: GroundMotionModel

    def _where(self, relation: Relation) -> tuple[Array, Array, Array]:
        return self.sites.lon, self.sites.lat, log_reference_level(relation, self.sites, self.level)

    def per_magnitude(self, scenario: Scenario, zone: AftershockPoints | None = None) -> Array:
        relation = relation_for(scenario, self.measure, self.ground_motion)
        bins = magnitude_bins(scenario.magnitude)
        each_by_itself = np.eye(len(bins))
        return exceedance_sums(relation, points_for(scenario, zone), *self._where(relation), bins, each_by_itself)

    def per_part(self, outlook: Outlook, cell_sets: list[CellSet], without_great: bool = False) -> Array:
        sums = PartSums(cell_sets, outlook.small_b, self.measure, self.ground_motion, without_great)
        return sums(*self._where(Relation(self.measure, model=self.ground_motion)))

    def own_chance(self, scenario: Scenario) -> Array:
        """That an earthquake on these planes itself exceeds."""
        relation = relation_for(scenario, self.measure, self.ground_motion)
        lon, lat, log_level = self._where(relation)
        return relation.chance_above(log_level, *mainshock_seen_from(scenario, lon, lat))


def _calibrated_rupture(scenario: Scenario, model: Calibrated, rows: _Rows) -> CalibratedRupture:
    other = second_mainshock(scenario)
    outlook = outlook_of(for_neighbour(model, other))
    without_background = [each for each in outlook.cell_sets if each.part == MAINSHOCK]
    per_number = rows.per_part(outlook, without_background)[:, MAINSHOCK]
    return CalibratedRupture(
        outlook.course, neighbour_of(scenario).week_probability, rows.own_chance(other), per_number
    )


def _exceedance(
    scenario: Scenario,
    rows: _Rows,
    mainshock: Array,
    zone: AftershockPoints | None,
    model: OccurrenceModel | None,
    second_rupture: bool,
) -> Exceedance:
    if isinstance(model, Calibrated):
        outlook = outlook_for(scenario, model, zone)
        rupture = _calibrated_rupture(scenario, model, rows) if second_rupture else None
        per_part = rows.per_part(outlook, outlook.cell_sets, without_great=second_rupture)
        return _CalibratedExceedance(scenario.magnitude, rows.level, mainshock, per_part, model=model, rupture=rupture)
    second = None
    if second_rupture:
        other = second_mainshock(scenario)
        week_probability = neighbour_of(scenario).week_probability
        second = SecondRupture(other.magnitude, week_probability, rows.own_chance(other), rows.per_magnitude(other))
    return Exceedance(scenario.magnitude, rows.level, mainshock, rows.per_magnitude(scenario, zone), second)


def map_exceedance(
    scenario: Scenario,
    sites: Sites,
    threshold: str | float | Threshold = "mainshock",
    *,
    zone: AftershockPoints | None = None,
    ground_motion: GroundMotionModel = DEFAULT_GROUND_MOTION,
    second_rupture: bool = False,
    model: OccurrenceModel | None = None,
) -> Exceedance:
    """Compute the costly half of `hazard_map`, to be used for many windows or occurrence models.

    Parameters
    ----------
    scenario, sites, threshold, zone, ground_motion, second_rupture
        As for `hazard_map`.
    model : OccurrenceModel, optional
        Needed only if it is a `Calibrated` one, which also says where aftershocks occur.

    Returns
    -------
    Exceedance
        With a row for each site, and PGV in cm/s.

    Examples
    --------
    >>> import hazard
    >>> kanto = hazard.builtin_scenarios()["kanto-1923"]
    >>> kamakura = hazard.map_exceedance(kanto, hazard.Sites(139.55, 35.32))
    >>> [kamakura.counts(hazard.Window(0, days)).mean.round(3) for days in (1, 10)]
    [array([0.016]), array([0.023])]
    """
    level, mainshock = threshold_levels(scenario, sites, threshold, ground_motion)
    return _exceedance(scenario, _Rows(sites, level, "pgv", ground_motion), mainshock, zone, model, second_rupture)


def _checked_levels(levels: ArrayLike) -> Array:
    try:
        level = np.atleast_1d(np.asarray(levels, dtype=float))
    except (TypeError, ValueError):
        raise InputError("{what} must be numbers.", what="levels") from None
    is_usable = (level > 0) & (level < np.inf)
    if not is_usable.all():
        raise InputError("A level is {value:g}; levels must be greater than 0.", value=level[~is_usable][0])
    return level


def curve_exceedance(
    scenario: Scenario,
    site: Sites,
    levels: ArrayLike | None = None,
    measure: str = "pgv",
    *,
    zone: AftershockPoints | None = None,
    ground_motion: GroundMotionModel = DEFAULT_GROUND_MOTION,
    second_rupture: bool = False,
    model: OccurrenceModel | None = None,
) -> Exceedance:
    """Compute the costly half of `hazard_curve`, to be used for many windows or occurrence models.

    Parameters
    ----------
    scenario, site, levels, measure, zone, ground_motion, second_rupture
        As for `hazard_curve`.
    model : OccurrenceModel, optional
        Needed only if it is a `Calibrated` one, which also says where aftershocks occur.

    Returns
    -------
    Exceedance
        With a row for each level of PGV (cm/s) or PGA (cm/s²).
    """
    if len(site) != 1:
        raise InputError("A curve is for one site; {n} were given.", n=len(site))
    mainshock = mainshock_motion(scenario, site, measure, ground_motion=ground_motion)
    level = _checked_levels(CURVE_LEVELS[measure] if levels is None else levels)
    rows = _Rows(site[np.zeros(len(level), dtype=int)], level, measure, ground_motion)
    return _exceedance(scenario, rows, np.repeat(mainshock, len(level)), zone, model, second_rupture)


def ladder_exceedance(
    scenario: Scenario,
    sites: Sites,
    levels_cm_s: Array,
    zone: AftershockPoints | None,
    ground_motion: GroundMotionModel,
    second_rupture: bool,
    model: OccurrenceModel | None,
) -> Exceedance:
    """With a row for each of these PGVs at the first site, then at the second, and so on. It has no mainshock."""
    each_repeated = sites[np.repeat(np.arange(len(sites)), len(levels_cm_s))]
    rows = _Rows(each_repeated, np.tile(levels_cm_s, len(sites)), "pgv", ground_motion)
    return _exceedance(scenario, rows, np.full(len(each_repeated), np.nan), zone, model, second_rupture)
