"""The example that the lessons on shaking share: one site, the first 90 days, and intensity 5-lower."""

import hazard
from dashboard.state import settings as s
from dashboard.text import small, tr
from dashboard.widgets import site_panel
from hazard import Exceedance, Scenario, Sites, Window
from hazard.cache import kept
from hazard.motion import CLASS_PGV_CM_S
from hazard.occurrence import FITTED_DAYS
from hazard.source import FlatFault

WINDOW = Window(0, FITTED_DAYS)
STRONG_CLASS = "5-lower"
STRONG_CM_S = CLASS_PGV_CM_S[STRONG_CLASS]


def point(scenario: Scenario) -> s.Point:
    """The site that the other pages show, or else the middle of the fault."""
    chosen = s.point()
    if chosen:
        return chosen
    lon, lat = FlatFault(scenario.planes).centre
    return s.parse_point(f"{lon:.2f}_{lat:.2f}")


def site(scenario: Scenario) -> Sites:
    return site_panel.sites(point(scenario))


def strong_exceedance(scenario: Scenario) -> Exceedance:
    """How likely an aftershock of each magnitude is to exceed intensity 5-lower at the site."""
    return kept(hazard.map_exceedance)(scenario, site(scenario), STRONG_CLASS)


def curve_exceedance(scenario: Scenario) -> Exceedance:
    """How likely an aftershock of each magnitude is to exceed each level of PGV at the site."""
    return kept(hazard.curve_exceedance)(scenario, site(scenario))


def show_note(scenario: Scenario) -> None:
    small(
        tr(
            "At {place}, over 90 days, on ground of AVS30 {avs30:.0f} m/s.",
            place=site_panel.name(point(scenario)),
            avs30=site(scenario).avs30_m_s[0],
        )
    )
