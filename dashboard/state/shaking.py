"""Shaking by the ground-motion model that the visitor has chosen, with the second rupture if that is on."""

from dashboard.state import compute, models, settings
from hazard import Exceedance, Grid, Scenario, Sites
from hazard.geodesy import Array
from hazard.messages import Message
from hazard.motion.threshold import Threshold
from hazard.occurrence.model import OccurrenceModel
from hazard.report.other_answers import OtherAnswers


def grid(scenario: Scenario) -> Grid:
    return compute.grid(scenario, settings.second_rupture(scenario))


def exceedance(
    scenario: Scenario, sites: Sites, threshold: Threshold, model: OccurrenceModel | None = None
) -> Exceedance:
    """For the chosen model, unless another is given."""
    model = model or models.current(scenario)
    return compute.exceedance(
        scenario, sites, threshold, settings.ground_motion(), settings.second_rupture(scenario), model
    )


def curve(scenario: Scenario, site: Sites) -> Exceedance:
    ground_motion = settings.ground_motion("pga")
    with_second = settings.second_rupture(scenario)
    return compute.curve(scenario, site, settings.MEASURE.get(), ground_motion, with_second, models.current(scenario))


def other_answers(scenario: Scenario, site: Sites, threshold: Threshold) -> OtherAnswers:
    def for_choices(model: OccurrenceModel, second_rupture: bool) -> Exceedance:
        return compute.exceedance(scenario, site, threshold, settings.ground_motion(), second_rupture, model)

    with_second = settings.second_rupture(scenario)
    return OtherAnswers(scenario, models.current(scenario), with_second, for_choices, compute.counts)


def mainshock_pgv(scenario: Scenario, sites: Sites) -> Array:
    return compute.mainshock_pgv(scenario, sites, settings.ground_motion())


def distance_cautions(scenario: Scenario, sites: Sites) -> list[Message]:
    return compute.distance_cautions(scenario, sites, settings.ground_motion())


def pgv_at_chance(chance: float, scenario: Scenario, bare: Sites, grounded: Sites) -> Array:
    return compute.pgv_at_chance(
        chance,
        scenario,
        bare,
        grounded,
        settings.WINDOW.get(),
        models.current(scenario),
        settings.ground_motion(),
        settings.second_rupture(scenario),
        settings.SIGMA.get(),
    )
