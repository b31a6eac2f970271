"""From a scenario and a site to the loads on a building there, for the command line and the dashboard alike."""

from dataclasses import dataclass

import numpy as np
import shapely

from hazard.forecast.cautions import leading_cautions
from hazard.forecast.forecast import Forecast, lesser_cautions
from hazard.geodesy import padded, wrap_lon
from hazard.messages import InputError, Message
from hazard.site.basemap import is_sea
from hazard.site.coast import coast_within, shore_for
from hazard.site.sites import Sites
from hazard.source.flat_fault import FlatFault
from hazard.source.scenario import Scenario
from hazard.source.whole_fault import plane_centres
from hazard.tsunami.building import Building
from hazard.tsunami.loads import LargestPga, Loads, abe_height_m, largest_pga_of, source_distance_km
from hazard.tsunami.wave.flooding import Water

_FARTHEST_INLAND_KM = 10.0  # twice as far as the water went on the Sendai plain in 2011
_LEAST_SHARE_AT_SEA = 0.25  # of the planes' corners and centres
# Drawn roughly, along the watershed from Kyushu to Sakhalin and back by the mainland.
_JAPAN_SEA_SIDE = shapely.Polygon(
    [
        *[(129.3, 33.2), (130.9, 33.7), (131.0, 34.1), (132.2, 34.65), (134.0, 35.15), (135.5, 35.25), (136.3, 35.5)],
        *[(137.5, 36.2), (138.8, 36.8), (139.8, 37.7), (140.5, 38.8), (140.75, 40.2), (140.5, 41.0), (140.35, 41.25)],
        *[(140.2, 41.6), (140.15, 42.3), (140.5, 42.68), (141.5, 42.95), (142.5, 43.6), (141.95, 45.5), (142.3, 48.0)],
        *[(142.3, 52.0), (139.0, 52.0), (127.0, 40.0), (128.5, 35.0)],
    ]
)


@dataclass(frozen=True, eq=False)
class SiteLoads:
    """The loads at one site, with `cautions` on the forecast and `notes` on what was assumed."""

    pga: LargestPga
    loads: Loads
    cautions: tuple[Message, ...]
    notes: tuple[Message, ...]


def sea_of(lon: float, lat: float) -> str:
    """The side of Japan that a point is on, as Abe's formula tells them apart."""
    return "japan-sea" if shapely.contains_xy(_JAPAN_SEA_SIDE, lon, lat) else "pacific"


def _why_no_water(scenario: Scenario, site: Sites) -> Message | None:
    """If the site is far inland, or the fault lies mostly under land."""
    lon, lat = shore_for(float(site.lon[0]), float(site.lat[0]))
    nearby = padded((lon, lat, lon, lat), _FARTHEST_INLAND_KM)
    if not is_sea(nearby, np.array([lon]), np.array([lat]))[0] and not len(coast_within(nearby).lon):
        return Message("This site is more than {km:g} km from the sea.", km=_FARTHEST_INLAND_KM)
    centres = plane_centres(scenario.planes)[:, :2]
    points = np.vstack([centres, *(plane.corners()[:, :2] for plane in scenario.planes)])
    points_lon, points_lat = wrap_lon(points[:, 0], around=centres[0, 0]), points[:, 1]
    round_fault = padded((points_lon.min(), points_lat.min(), points_lon.max(), points_lat.max()), 1)
    if is_sea(round_fault, points_lon, points_lat).mean() < _LEAST_SHARE_AT_SEA:
        return Message("This fault lies mostly under land.")
    return None


def _no_estimate(why: Message) -> InputError:
    return InputError("{why} So no tsunami is estimated. If you know the water's depth, give it.", why=why)


def _abe_depth_m(scenario: Scenario, site: Sites, sea: str | None) -> tuple[float, list[Message]]:
    """And its cautions."""
    if why := _why_no_water(scenario, site):
        raise _no_estimate(why)
    site_sea = sea_of(site.lon[0], site.lat[0])
    depth_m = float(abe_height_m(scenario.magnitude, source_distance_km(scenario, site), sea or site_sea))
    if site_sea == sea_of(*FlatFault(scenario.planes).centre):
        return depth_m, []
    why = Message("This coast is on the other side of Japan from the fault.")
    if sea is None:
        raise _no_estimate(why)
    return depth_m, [why]


def loads_at_site(
    forecast: Forecast, water: Water, building: Building, depth_m: float | None, sea: str | None
) -> SiteLoads:
    """At one site, the largest aftershock PGA while the water is there, and its depth: as given, simulated or Abe's."""
    forecast = forecast.but(window=water.window, second_rupture=False)
    scenario, site = forecast.question.scenario, forecast.sites
    pga = largest_pga_of(forecast)
    notes, of_water = list(water.notes), list(water.cautions)
    if depth_m is not None:
        of_water += filter(None, [_why_no_water(scenario, site)])
        if water.depth_m is not None:
            notes.append(Message("The depth used is the {depth:g} m given, not the simulated one.", depth=depth_m))
    elif water.depth_m is not None:
        depth_m = water.depth_m
    else:
        depth_m, of_water = _abe_depth_m(scenario, site, sea)
        notes.append(
            Message(
                "The depth, {depth:.3g} m, is Abe's height at the shore: "
                "a screening estimate that knows nothing of the site's elevation.",
                depth=depth_m,
            )
        )
    loads = Loads(pga.mean, pga.deviation / pga.mean, depth_m, building)
    found = leading_cautions(forecast.question) + lesser_cautions(forecast, "pga")
    return SiteLoads(pga, loads, tuple(dict.fromkeys([*found, *of_water])), tuple(notes))
