"""The library's costly results, kept in one bounded cache that all visitors share.

A key is the whole input, so a visitor can only ever be handed what their own input would give.
"""

import threading
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any

import numpy as np

import hazard
from dashboard.state.cache import Cache
from hazard import Calibrated, Counts, Exceedance, Grid, InputError, Scenario, Sites, Window
from hazard.calc import at_chance
from hazard.calc.exceedance import ladder_exceedance
from hazard.geodesy import Array, distance_km
from hazard.io import installed_ground
from hazard.motion.choice import DEFAULT_GROUND_MOTION
from hazard.motion.model import GroundMotionModel
from hazard.motion.threshold import Threshold
from hazard.occurrence.model import OccurrenceModel
from hazard.planning import cautions
from hazard.site.basemap import basemap
from hazard.site.ground import Ground
from hazard.site.municipalities import municipality_names, municipality_table
from hazard.site.sites import DEFAULT_AVS30_M_S
from hazard.source import neighbours
from hazard.source.flat_fault import FlatFault
from hazard.source.zone import shared_zone

shared = Cache(megabytes=500)
# The finer grids, by their spacing in km, with the most sites that each may have.
_MOST_SITES_BY_SPACING_KM = {2.5: 40_000, 3.0: 60_000}
_WIDEST_SPACING_KM = 5.0
_EXAMPLE_LEAST_POPULATION = 100_000
_EXAMPLE_FARTHEST_KM = 400
# However many visitors ask for new maps, one is worked on at a time, which leaves time for the rest.
_ONE_MAP = threading.Lock()
_MOST_SITES_WITHOUT_WAITING = 2000
_ONE_OUTLOOK = threading.Lock()  # the calibrated model has much to work out even for one site


municipalities = shared(hazard.municipalities)
distance_cautions = shared(cautions.distance_cautions)
mainshock_cautions = shared(cautions.mainshock_cautions)
likelier_setting = shared(cautions.likelier_setting)
builtin_neighbours = shared(neighbours.builtin_neighbours)
zone = shared(shared_zone)


@shared
def counts(of: Exceedance, window: Window, model: OccurrenceModel) -> Counts:
    return of.counts(window, model)


@shared
def predictive(of: Exceedance, window: Window, model: OccurrenceModel) -> Array:
    return of.predictive_probability(window, model)


@shared
def grid(scenario: Scenario, second_rupture: bool) -> Grid:
    """2.5 km cells, or wider ones where there is so much land that the map would be slow."""
    for spacing_km, most_sites in _MOST_SITES_BY_SPACING_KM.items():
        candidate = hazard.land_grid(scenario, spacing_km, second_rupture=second_rupture)
        if len(candidate.sites) <= most_sites:
            return candidate
    return hazard.land_grid(scenario, _WIDEST_SPACING_KM, second_rupture=second_rupture)


@shared
def filled(installed: Ground, bare: Sites) -> Sites:
    return installed.fill(bare)


@shared
def grounded(sites: Sites, avs30_m_s: float) -> Sites:
    return sites.with_ground(avs30_m_s)


def _placing(model: OccurrenceModel | None) -> Calibrated | None:
    """All other models share one exceedance."""
    return model if isinstance(model, Calibrated) else None


def _where(scenario: Scenario, model: OccurrenceModel | None) -> dict[str, Any]:
    return {"zone": zone(scenario)} if model is None else {"model": model}


def _turn_for(row_count: int, model: OccurrenceModel | None) -> AbstractContextManager[Any]:
    if row_count > _MOST_SITES_WITHOUT_WAITING:
        return _ONE_MAP
    return nullcontext() if model is None else _ONE_OUTLOOK


def exceedance(
    scenario: Scenario,
    sites: Sites,
    threshold: Threshold,
    ground_motion: GroundMotionModel,
    second_rupture: bool,
    model: OccurrenceModel | None = None,
) -> Exceedance:
    return _exceedance(scenario, sites, threshold, ground_motion, second_rupture, _placing(model))


@shared
def _exceedance(
    scenario: Scenario,
    sites: Sites,
    threshold: Threshold,
    ground_motion: GroundMotionModel,
    second_rupture: bool,
    model: OccurrenceModel | None,
) -> Exceedance:
    with _turn_for(len(sites), model):
        return hazard.map_exceedance(
            scenario,
            sites,
            threshold,
            ground_motion=ground_motion,
            second_rupture=second_rupture,
            **_where(scenario, model),
        )


_nodes = shared(at_chance.nodes_for)
_log_level_at = shared(at_chance.log_level_at)


@shared
def _ladder(
    scenario: Scenario,
    nodes: Sites,
    ground_motion: GroundMotionModel,
    second_rupture: bool,
    model: OccurrenceModel | None,
) -> Exceedance:
    points = zone(scenario) if model is None else None
    with _turn_for(len(nodes) * len(at_chance.LEVELS_CM_S), model):
        return ladder_exceedance(scenario, nodes, at_chance.LEVELS_CM_S, points, ground_motion, second_rupture, model)


def pgv_at_chance(
    chance: float,
    scenario: Scenario,
    bare: Sites,
    grounded_sites: Sites,
    window: Window,
    model: OccurrenceModel,
    ground_motion: GroundMotionModel,
    second_rupture: bool,
    plus_sigma: bool,
) -> Array:
    """The costly step is given the sites without their ground, so new ground does not redo it."""
    nodes = _nodes(bare)
    ladder = _ladder(scenario, nodes.sites, ground_motion, second_rupture, _placing(model))
    log_level = _log_level_at(chance, ladder, window, model, plus_sigma)
    return at_chance.at_surface(log_level, nodes, grounded_sites, ground_motion)


@shared
def mainshock_pgv(scenario: Scenario, sites: Sites, ground_motion: GroundMotionModel) -> Array:
    return hazard.mainshock_motion(scenario, sites, ground_motion=ground_motion)


@shared
def site(lon: float, lat: float, avs30_m_s: float, name: str = "", observed_pgv_cm_s: float | None = None) -> Sites:
    return Sites(lon, lat, avs30_m_s, name, observed_pgv_cm_s or np.nan)


def curve(
    scenario: Scenario,
    one_site: Sites,
    measure: str,
    ground_motion: GroundMotionModel,
    second_rupture: bool,
    model: OccurrenceModel | None = None,
) -> Exceedance:
    return _curve(scenario, one_site, measure, ground_motion, second_rupture, _placing(model))


@shared
def _curve(
    scenario: Scenario,
    one_site: Sites,
    measure: str,
    ground_motion: GroundMotionModel,
    second_rupture: bool,
    model: OccurrenceModel | None,
) -> Exceedance:
    return hazard.curve_exceedance(
        scenario,
        one_site,
        measure=measure,
        ground_motion=ground_motion,
        second_rupture=second_rupture,
        **_where(scenario, model),
    )


@shared
def _large_cities() -> list[tuple[float, float]]:
    cities = []
    for _name, _name_ja, lon, lat, population in basemap("cities"):
        if population >= _EXAMPLE_LEAST_POPULATION:
            cities.append((float(lon), float(lat)))
    return cities


@shared
def example_site(scenario: Scenario) -> tuple[float, float] | None:
    """The city of 100,000 or more that is nearest the middle of the fault, if one is within 400 km."""
    cities = _large_cities()
    city_lon, city_lat = np.transpose(cities)
    fault_lon, fault_lat = FlatFault(scenario.planes).centre
    away_km = distance_km(fault_lon, fault_lat, city_lon, city_lat)
    if away_km.min() < _EXAMPLE_FARTHEST_KM:
        return cities[away_km.argmin()]
    return None


@shared
def search_labels(language: str) -> tuple[str, ...]:
    """Municipalities' names in the user's language, and briefly in the other, so that either finds them."""
    other_column = "name" if language == "ja" else "name_ja"
    names = municipality_names(language)
    other_names = municipality_table()[other_column]
    return tuple(f"{name} {other_name}" for name, other_name in zip(names, other_names, strict=True))


def warm_up() -> None:
    """Fill the caches for the first screen: its map, and then the line on what the other method gives."""
    scenario = next(iter(hazard.builtin_scenarios().values()))
    sites = grid(scenario, False).sites
    with suppress(InputError):  # the page says what is wrong
        if ground := installed_ground():
            sites = filled(ground, sites)
    sites = grounded(sites, DEFAULT_AVS30_M_S)
    threshold = Threshold.parse("mainshock")
    exceedance(scenario, sites, threshold, DEFAULT_GROUND_MOTION, False)
    if where := example_site(scenario):
        model = Calibrated(scenario)
        city = site(*where, DEFAULT_AVS30_M_S, "", None)  # as the page asks for it, or the key would differ
        exceedance(scenario, city, threshold, DEFAULT_GROUND_MOTION, False, model).counts()
