"""From a scenario and a site to the loads on a building there, for the command line and the dashboard alike."""

from dataclasses import dataclass

from hazard.forecast.cautions import leading_cautions
from hazard.forecast.forecast import Forecast, lesser_cautions
from hazard.messages import Message
from hazard.tsunami.building import Building
from hazard.tsunami.loads import LargestPga, Loads, abe_height_m, largest_pga_of, source_distance_km
from hazard.tsunami.wave.flooding import Water


@dataclass(frozen=True, eq=False)
class SiteLoads:
    """The loads at one site, with `cautions` on the forecast and `notes` on what was assumed."""

    pga: LargestPga
    loads: Loads
    cautions: tuple[Message, ...]
    notes: tuple[Message, ...]


def loads_at_site(forecast: Forecast, water: Water, building: Building, depth_m: float | None, sea: str) -> SiteLoads:
    """At one site, the largest aftershock PGA while the water is there, and its depth: as given, simulated or Abe's."""
    forecast = forecast.but(window=water.window, second_rupture=False)
    scenario, site = forecast.question.scenario, forecast.sites
    pga = largest_pga_of(forecast)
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
    found = leading_cautions(forecast.question) + lesser_cautions(forecast, "pga")
    of_wave = [caution for caution in water.cautions if caution not in found]
    return SiteLoads(pga, loads, (*found, *of_wave), tuple(notes))
