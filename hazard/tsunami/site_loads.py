"""From a scenario and a site to the loads on a building there, for the command line and the dashboard alike."""

from dataclasses import dataclass

from hazard.messages import Message
from hazard.motion.model import GroundMotionModel
from hazard.occurrence.model import OccurrenceModel
from hazard.planning.cautions import cautions
from hazard.site.sites import Sites
from hazard.source.scenario import Scenario
from hazard.tsunami.building import Building
from hazard.tsunami.loads import LargestPga, Loads, abe_height_m, largest_pga, source_distance_km
from hazard.tsunami.wave.flooding import Water


@dataclass(frozen=True, eq=False)
class SiteLoads:
    """The loads at one site, with `cautions` on the forecast and `notes` on what was assumed."""

    pga: LargestPga
    loads: Loads
    cautions: tuple[Message, ...]
    notes: tuple[Message, ...]


def site_loads(
    scenario: Scenario,
    site: Sites,
    water: Water,
    building: Building,
    *,
    depth_m: float | None,
    sea: str,
    model: OccurrenceModel,
    ground_motion: GroundMotionModel,
    plus_sigma: bool,
) -> SiteLoads:
    """The largest aftershock PGA while the water is there, and its depth: as given, simulated or Abe's."""
    pga = largest_pga(scenario, site, water.window, model, plus_sigma=plus_sigma, ground_motion=ground_motion)
    notes = list(water.notes)
    if depth_m is None:
        depth_m = water.depth_m
    if depth_m is None:
        distance_km = source_distance_km(scenario, site)
        depth_m = float(abe_height_m(scenario.magnitude, distance_km, sea))
        notes.append(
            Message(
                "The depth, {depth:.3g} m, is Abe's height at the shore: "
                "a screening estimate that knows nothing of the site's elevation.",
                depth=depth_m,
            )
        )
    loads = Loads(pga.mean, pga.deviation / pga.mean, depth_m, building)
    found = cautions(scenario, water.window, site, ground_motion=ground_motion, measure="pga", model=model)
    of_wave = [caution for caution in water.cautions if caution not in found]
    return SiteLoads(pga, loads, (*found, *of_wave), tuple(notes))
