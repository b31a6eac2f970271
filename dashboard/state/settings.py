"""The settings that the aftershock pages share, and the library objects that they stand for."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from dashboard.state.link import Setting, choice, flag, number
from hazard import Neighbour, Occurrence, Scenario, Sites, Window, builtin_scenarios
from hazard.calc.at_chance import CHANCE_RANGE
from hazard.catalog.choice import OCCURRENCES
from hazard.io import saved
from hazard.motion.choice import GROUND_MOTIONS, choose_ground_motion
from hazard.motion.model import UNITS, GroundMotionModel
from hazard.motion.si_midorikawa import AVS30_FITTED_M_S, FITTED_MAGNITUDE
from hazard.motion.threshold import Threshold
from hazard.occurrence.choi import TIME_MODELS
from hazard.occurrence.window import days_text
from hazard.site.sites import DEFAULT_AVS30_M_S
from hazard.source.revision import revised
from hazard.source.scenario import MAGNITUDE_RANGE

Point = tuple[float, float]
"""Longitude and latitude."""

OWN = "own"
"""The key of the user's own fault among the scenarios."""

_MOST_LINK_CHARACTERS = 7000  # proxies commonly refuse an address past 8 kB
_SEED_LIMIT = 10**9


def parse_window(text: str) -> Window:
    start, end = text.split("_")
    return Window.parse(start, end)


def format_window(window: Window) -> str:
    return f"{days_text(window.start_days)}_{days_text(window.end_days)}"


def parse_point(text: str) -> Point:
    lon, lat = map(float, text.split("_"))
    site = Sites(lon, lat)  # checks the position
    return float(site.lon[0]), float(site.lat[0])


def _format_point(point: Point) -> str:
    lon, lat = point
    return f"{lon:.10g}_{lat:.10g}"


def _parse_seed(text: str) -> int:
    seed = int(text)
    if not 0 <= seed < _SEED_LIMIT:
        raise ValueError(text)
    return seed


def _parse_level(text: str) -> Threshold:
    """A fixed level of shaking, which the mainshock's is not."""
    level = Threshold.parse(text)
    if level.pgv_cm_s is None:
        raise ValueError(text)
    return level


@lru_cache(64)
def _format_fault(scenario: Scenario) -> str:
    """Empty if the fault is too large for a link. Its slip goes too, if there is room."""
    text = saved.pack(scenario)
    if len(text) > _MOST_LINK_CHARACTERS:
        text = saved.pack(replace(scenario, slip=None))
    return text if len(text) <= _MOST_LINK_CHARACTERS else ""


# The mainshock
SCENARIO = choice("scenario", [*builtin_scenarios(), OWN])
FAULT: Setting[Scenario | None] = Setting("fault", None, saved.unpack, _format_fault)
MAGNITUDE = number("magnitude", None, *MAGNITUDE_RANGE)
REPORTED = flag("reported", default=True)
SECOND_RUPTURE = flag("second_rupture")
SECOND_PERCENT_RANGE = (0.0, 99.0)
SECOND_PERCENT = number("second_percent", None, *SECOND_PERCENT_RANGE)

# What is shown
WINDOW = Setting("window", Window(), parse_window, format_window)
MAP = choice("map", ["above-mainshock", "above-level", "mainshock", "avs30", "places", "at-chance"])
CHANCE_PERCENT_RANGE = (100 * CHANCE_RANGE[0], 100 * CHANCE_RANGE[1])
CHANCE_PERCENT = number("chance_percent", 10.0, *CHANCE_PERCENT_RANGE)
LEVEL = Setting("level", Threshold.parse("5-lower"), _parse_level, lambda level: level.name)
SHOW = choice("show", ["count", "probability"])
PREDICTIVE = flag("predictive")
OCCURRENCE = choice("occurrence", [*OCCURRENCES, "updated", "calibrated-updated"])
SEED = Setting("seed", 1, _parse_seed)
SIGMA = flag("sigma")
STATIONS = flag("stations")
TILES = flag("tiles")

# The chosen site
SITE: Setting[Point | None] = Setting("site", None, parse_point, _format_point)
SITE_AVS30 = number("site_avs30", None, *AVS30_FITTED_M_S)
MEASURE = choice("measure", UNITS)

# The ground and the models
AVS30 = number("avs30", DEFAULT_AVS30_M_S, *AVS30_FITTED_M_S)
GROUND = choice("ground", ["installed", "none"])
CAP = flag("cap")
GROUND_MOTION = choice("ground_motion", GROUND_MOTIONS)
THESIS_PGA = flag("thesis_pga")
TIME_MODEL = choice("time_model", TIME_MODELS)
# Narrower than the library's ranges, so that there is always room for a further σ.
PARAMETER_LIMITS = {
    "log_n_shift": (-1.0, 1.0),
    "b_shift": (-0.25, 0.4),
    "p": (0.6, 1.6),
    "c_days": (0.01, 1.0),
    "d1": (0.0, 2.0),
}
PARAMETERS = {name: number(name, getattr(Occurrence(), name), *limits) for name, limits in PARAMETER_LIMITS.items()}
MODEL_SETTINGS: list[Setting[Any]] = [
    OCCURRENCE,
    TIME_MODEL,
    GROUND_MOTION,
    CAP,
    THESIS_PGA,
    AVS30,
    *PARAMETERS.values(),
]


def is_own() -> bool:
    return SCENARIO.get() == OWN and FAULT.get() is not None


def scenarios() -> dict[str, Scenario]:
    """The built-in mainshocks, and the user's own if there is one."""
    available = dict(builtin_scenarios())
    own_fault = FAULT.get()
    if own_fault:
        available[OWN] = own_fault
    return available


def choose_scenario(key: str) -> None:
    SCENARIO.set(key)
    MAGNITUDE.reset()
    SECOND_PERCENT.reset()
    choose_site(None)


def set_own_scenario(own: Scenario) -> None:
    SCENARIO.set(OWN)
    FAULT.set(own)
    MAGNITUDE.reset()
    SECOND_PERCENT.reset()
    CAP.set(own.magnitude_cap is not None)


def drop_missing_fault() -> bool:
    """If a link asked for the user's own fault without carrying one, fall back to the default and say so."""
    is_missing = SCENARIO.get() == OWN and FAULT.get() is None
    if is_missing:
        SCENARIO.reset()
    return is_missing


@lru_cache(64)
def varied(
    chosen: Scenario, magnitude: float | None, magnitude_cap: float | None, second_percent: float | None = None
) -> Scenario:
    """Kept, since a page asks for its scenario many times and a guessed fault is placed afresh."""
    neighbour = chosen.neighbour
    if neighbour is not None and second_percent is not None:
        neighbour = Neighbour(neighbour.scenario, second_percent / 100)
    return revised(chosen, magnitude=magnitude or chosen.magnitude, magnitude_cap=magnitude_cap, neighbour=neighbour)


def whole_scenario() -> Scenario:
    """The chosen mainshock, with the magnitude, cap and chance that the user has set. This is what is saved."""
    chosen = scenarios()[SCENARIO.get()]
    magnitude_cap = None
    if CAP.get():
        magnitude_cap = chosen.magnitude_cap or FITTED_MAGNITUDE
    return varied(chosen, MAGNITUDE.get(), magnitude_cap, SECOND_PERCENT.get())


def scenario() -> Scenario:
    """The same, but without a bulletin's intensities if the user has turned them off."""
    whole = whole_scenario()
    if whole.observed_intensities and not REPORTED.get():
        return replace(whole, observed_intensities=())
    return whole


def second_rupture(mainshock: Scenario) -> bool:
    return SECOND_RUPTURE.get() and mainshock.neighbour is not None


def generic_model() -> Occurrence:
    parameters = {name: setting.get() for name, setting in PARAMETERS.items()}
    return Occurrence(TIME_MODEL.get(), **parameters)


def is_calibrated() -> bool:
    return OCCURRENCE.get().startswith("calibrated")


def shows_places() -> bool:
    """Only the calibrated model has such a map."""
    return MAP.get() == "places" and is_calibrated()


def ground_motion(measure: str = "pgv") -> GroundMotionModel:
    """The thesis's factor is left off for PGV, which it does not touch, so that switching it computes no new map."""
    with_thesis_factor = THESIS_PGA.get() and measure == "pga"
    return choose_ground_motion(GROUND_MOTION.get(), with_thesis_factor)


def threshold() -> Threshold:
    return LEVEL.get() if MAP.get() in ("above-level", "at-chance") else Threshold.parse("mainshock")


def chance() -> float | None:
    """That of the map of intensity, if that is the one shown."""
    return CHANCE_PERCENT.get() / 100 if MAP.get() == "at-chance" else None


def as_probability() -> bool:
    """Beside the map of intensity at a chance, everything else is a chance too."""
    return SHOW.get() == "probability" or MAP.get() == "at-chance"


def predictive() -> bool:
    """The calibrated model's chances are so already."""
    return as_probability() and PREDICTIVE.get() and not is_calibrated() and chance() is None


def choose_site(point: Point | None) -> None:
    SITE.set(point)
    SITE_AVS30.reset()
