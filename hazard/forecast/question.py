"""The thing that users ask."""

import warnings
from dataclasses import KW_ONLY, dataclass, replace
from numbers import Real
from typing import TYPE_CHECKING, Any

from hazard.cache import kept
from hazard.calc.at_chance import CHANCE_RANGE
from hazard.calibrated.outlook import Outlook
from hazard.learning.sequence import Catalog, Sequence, select_aftershocks
from hazard.messages import InputError, Message, require_number
from hazard.methods.method import Counting, Method
from hazard.methods.naming import method_class, method_name, update_model
from hazard.methods.second_rupture import WithSecondRupture
from hazard.motion.choice import DEFAULT_GROUND_MOTION, as_ground_motion
from hazard.motion.model import GroundMotionModel
from hazard.motion.threshold import Threshold
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import DEFAULT_WINDOW, MAX_DAYS, Window, as_window
from hazard.planning.waiting import Job
from hazard.site.grid import Grid
from hazard.site.ground import Grounding, as_grounding
from hazard.site.sites import Sites
from hazard.source.builtin import as_scenario
from hazard.source.points import AftershockPoints, checked_points
from hazard.source.scenario import Scenario, neighbour_of

if TYPE_CHECKING:
    from hazard.forecast.forecast import Forecast

_LIKE_AN_INTENSITY = (1, 7)
_MAINSHOCK, _NO_GROUND, _USUAL_JOB = Threshold.parse("mainshock"), Grounding(), Job()


@dataclass(frozen=True)
class Question:
    """All that decides an answer, but for where it is wanted. Vary one with `dataclasses.replace`.

    Parameters
    ----------
    scenario : Scenario or str
        The mainshock, or a built-in one's id.
    threshold : str or float, optional
        ``"mainshock"`` for each site's own mainshock PGV; a class of JMA intensity such as
        ``"5-lower"``; an instrumental intensity such as ``"I4.5"``; or a PGV, as ``"20cm/s"`` or ``20.0``.
    window : Window or (float, float), optional
        In days after the mainshock; the first three by default.
    method : {"thesis", "calibrated", "usgs"} or OccurrenceModel, optional
        Where aftershocks occur, and how many. A model of your own says how many, in the thesis's zone.
    ground : Ground or float, optional
        For sites with no AVS30 of their own: what `hazard.io.read_ground` gives, or one value. By default 400 m/s.
    ground_motion : {"si-midorikawa", "morikawa-fujiwara"} or GroundMotionModel, optional
    second_rupture : bool, optional
        Include the chance that the scenario's `Neighbour` breaks: its shaking, and its aftershocks'.
    zone : AftershockPoints, optional
        In place of the thesis's zone. A DataFrame with ``lon``, ``lat``, ``depth_km`` and perhaps ``weight`` will do.
    catalog : pandas.DataFrame, optional
        What `hazard.catalog.read_catalog` gives. The method learns from the aftershocks in it.
    until_days, min_magnitude, max_depth_km : float, optional
        Which of those are used: by default all, from their estimated completeness, down to 100 km.
    plus_sigma : bool, optional
        Map, rank and wait by a sequence one standard deviation livelier.
    predictive : bool, optional
        Give the probability averaged over the method's uncertainty too.
    chance : float, optional
        From 0.001 to 0.99. Give the shaking that has this probability of being reached too.
    job : Job, optional
        The work that waiting times are for.
    setbacks : tuple of messages, optional
        What could not be done as it was asked. They head the answer's cautions.

    Examples
    --------
    >>> import hazard
    >>> question = hazard.Question("kanto-1923", "5-lower", window=(0, 3))
    >>> kamakura = question.at(hazard.Sites(139.55, 35.32, 443))
    >>> kamakura.table()["count"].round(1).tolist(), kamakura.start().round().tolist()
    ([0.4], [2.0])
    """

    scenario: Scenario
    threshold: Threshold = _MAINSHOCK
    window: Window = DEFAULT_WINDOW
    method: str | OccurrenceModel = "thesis"
    _: KW_ONLY
    ground: Grounding = _NO_GROUND
    ground_motion: GroundMotionModel = DEFAULT_GROUND_MOTION
    second_rupture: bool = False
    zone: AftershockPoints | None = None
    catalog: Catalog | None = None
    until_days: float | None = None
    min_magnitude: float | None = None
    max_depth_km: float = 100.0
    plus_sigma: bool = False
    predictive: bool = False
    chance: float | None = None
    job: Job = _USUAL_JOB
    setbacks: tuple[Message, ...] = ()

    def __post_init__(self) -> None:
        def keep(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        keep("scenario", as_scenario(self.scenario))
        keep("threshold", _as_threshold(self.threshold))
        keep("window", as_window(self.window))
        keep("ground", as_grounding(self.ground))
        keep("ground_motion", as_ground_motion(self.ground_motion))
        if self.zone is not None:
            keep("zone", checked_points(self.zone))
        if not isinstance(self.catalog, Catalog | None):
            keep("catalog", Catalog(self.catalog))
        if self.chance is not None:
            keep("chance", require_number(Message("The chance"), self.chance, *CHANCE_RANGE))
        if self.until_days is not None:
            require_number(Message("The time to fit until (days)"), self.until_days, 1e-6, MAX_DAYS)
        if not isinstance(self.job, Job):
            raise InputError("The job must be a Job, such as Job(3, 0.05).")
        if self.second_rupture:
            neighbour_of(self.scenario)
        # A name follows a change of scenario, and lets equal questions be equal.
        if prior_of(self).model == method_class(self.method).usual_model(self.scenario):
            keep("method", method_name(self.method))

    def at(self, where: Sites | Grid) -> "Forecast":
        """The answer at some sites, on a grid, or at one longitude and latitude."""
        from hazard.forecast.forecast import Forecast  # it imports this module

        return Forecast(self, where)


def _as_threshold(given: Any) -> Threshold:
    low, high = _LIKE_AN_INTENSITY
    if isinstance(given, Real) and low <= float(given) <= high:
        advice = f'For a JMA intensity give text, such as "4", "5-lower" or "I{given:g}"; for PGV, "{given:g}cm/s".'
        warnings.warn(f"The threshold {given:g} is taken as {given:g} cm/s. {advice}", stacklevel=4)
    return Threshold.parse(given)


def prior_of(question: Question) -> Method:
    """Its method, before that has seen any catalogue."""
    kind = method_class(question.method)
    model = kind.usual_model(question.scenario) if isinstance(question.method, str) else question.method
    return kind(question.scenario, model, question.zone)


@kept
def _selected(catalog: Catalog, scenario: Scenario, max_depth_km: float, wide: bool) -> Sequence:
    return select_aftershocks(catalog.events, scenario, until_days=MAX_DAYS, max_depth_km=max_depth_km, wide=wide)


def sequence_of(question: Question) -> Sequence:
    """All the mainshock's aftershocks in the question's catalogue, as its method counts them."""
    if question.catalog is None:
        raise InputError("No catalogue is loaded for this mainshock.")
    wide = method_class(question.method).counts_round_fault
    return _selected(question.catalog, question.scenario, question.max_depth_km, wide)


@kept
def _learned(prior: OccurrenceModel, sequence: Sequence, until_days: float | None, least: float | None) -> Any:
    return update_model(sequence.until(until_days or sequence.end_days), prior, min_magnitude=least)


def method_of(question: Question) -> Method:
    prior = prior_of(question)
    if question.catalog is None:
        return prior
    return replace(
        prior, model=_learned(prior.model, sequence_of(question), question.until_days, question.min_magnitude)
    )


def counting_of(question: Question) -> Counting:
    method = method_of(question)
    return WithSecondRupture.round(method) if question.second_rupture else method


def outlook_for(question: Question) -> Outlook:
    outlook = method_of(question).outlook
    if outlook is None:
        raise InputError("This method has no map of where aftershocks are expected.")
    return outlook


def leaves_rupture_out(question: Question) -> bool:
    return question.scenario.neighbour is not None and not question.second_rupture


def with_setback(question: Question, setback: Message) -> Question:
    """Without its catalogue, and saying why."""
    return replace(question, catalog=None, setbacks=(*question.setbacks, setback))


def learning_if_it_can(question: Question) -> Question:
    """For a page, which goes on where a command would stop."""
    try:
        sequence_of(question)
        method_of(question)
    except InputError as problem:
        return with_setback(question, Message("The model is not updated. {why}", why=problem.message))
    return question
