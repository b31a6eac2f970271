"""The two uncertain loads on a building, aftershock shaking and tsunami depth: Choi (2014), chapter 5."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr

from hazard.calc.counts import estimate
from hazard.forecast.forecast import Forecast, counts_of, curve_rows, mainshock_of
from hazard.forecast.question import Question
from hazard.geodesy import Array, distance_km
from hazard.messages import InputError, Message, one_of, require_number
from hazard.motion.choice import DEFAULT_GROUND_MOTION
from hazard.motion.model import GroundMotionModel
from hazard.occurrence.choi import DEFAULT_MODEL
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import Window
from hazard.site.sites import Sites
from hazard.source.flat_fault import FlatFault
from hazard.source.points import AftershockPoints
from hazard.source.scenario import Scenario
from hazard.tsunami.building import Building

DEPTH_COV = 0.42
SEA_CORRECTIONS = {"pacific": 0.0, "japan-sea": 0.2}
_PGA_LEVELS = np.geomspace(0.05, 1e5, 240)
_LEAST_MEAN_PGA_CM_S2 = 0.01
_BETA_TOLERANCE = 0.1
_THESIS_BUILDING = Building()


@dataclass(frozen=True)
class Lognormal:
    """A lognormal variable, by the mean and the standard deviation of its natural logarithm."""

    log_median: float
    sigma_ln: float

    @classmethod
    def from_mean(cls, mean: float, cov: float) -> "Lognormal":
        """The one with this mean and coefficient of variation."""
        sigma_ln = float(np.sqrt(np.log1p(cov**2)))
        return cls(float(np.log(mean) - sigma_ln**2 / 2), sigma_ln)

    def at(self, sigmas: ArrayLike) -> Array:
        """Its value at a standard normal coordinate."""
        return np.exp(self.log_median + np.multiply(self.sigma_ln, sigmas))

    def chance_above(self, level: Array) -> Array:
        return ndtr((self.log_median - np.log(level)) / self.sigma_ln)


def abe_height_m(magnitude: ArrayLike, distance_km: float, sea: str = "pacific") -> Array:
    """Abe's mean tsunami height along a stretch of shore, log h = M − log Δ − 5.55 + C (equation 5.10).

    Near the source it stops at log h = 0.5 M − 3.3 + C.

    Parameters
    ----------
    magnitude : array_like
        Moment magnitude.
    distance_km : float
        Δ, from the epicentre.
    sea : {"pacific", "japan-sea"}, optional
        C is 0 for the first and 0.2 for the second.

    Returns
    -------
    numpy.ndarray
        The height in metres, for each magnitude.

    Examples
    --------
    An M8 gives 1 m where log Δ = 2.45:

    >>> from hazard.tsunami import abe_height_m
    >>> print(abe_height_m(8.0, 282).round(2))
    1.0
    """
    log_far = np.subtract(magnitude, np.log10(max(distance_km, 1.0)) + 5.55)
    log_near = np.multiply(magnitude, 0.5) - 3.3
    correction = SEA_CORRECTIONS[one_of(sea, SEA_CORRECTIONS)]
    return 10 ** (np.minimum(log_far, log_near) + correction)


def source_distance_km(scenario: Scenario, site: Sites) -> float:
    """Δ for Abe's formula: the straight line from the epicentre, or else from the fault's middle."""
    lon, lat = scenario.epicentre or FlatFault(scenario.planes).centre
    return float(distance_km(lon, lat, site.lon[0], site.lat[0]))


@dataclass(frozen=True, eq=False)
class LargestPga:
    """The largest aftershock PGA (cm/s²) in a window: the chance that it exceeds each level, and its moments."""

    level: Array
    probability: Array
    mean: float
    deviation: float
    mainshock: float

    def lognormal_probability(self) -> Array:
        """The same chances for the lognormal of this mean and deviation."""
        return Lognormal.from_mean(self.mean, self.deviation / self.mean).chance_above(self.level)


def _moment(order: int, chance_above: Array) -> float:
    """E[PGAⁿ] = ∫ n aⁿ P(PGA > a) d ln a. Below the lowest level, the chance is taken as constant."""
    below_the_levels = chance_above[0] * _PGA_LEVELS[0] ** order
    over_the_levels = np.trapezoid(order * _PGA_LEVELS**order * chance_above, np.log(_PGA_LEVELS))
    return float(over_the_levels + below_the_levels)


def largest_pga(
    scenario: Scenario,
    site: Sites,
    window: Window,
    model: OccurrenceModel = DEFAULT_MODEL,
    *,
    plus_sigma: bool = False,
    zone: AftershockPoints | None = None,
    ground_motion: GroundMotionModel = DEFAULT_GROUND_MOTION,
) -> LargestPga:
    """The distribution of the largest aftershock PGA at one site's surface during a window.

    Parameters
    ----------
    scenario : Scenario
    site : Sites
        One site.
    window : Window
        Usually from the tsunami's arrival until the water has gone.
    model : OccurrenceModel, optional
    plus_sigma : bool, optional
        Use the mean + σ number of aftershocks, not the mean.
    zone, ground_motion : optional
        As for `hazard.hazard_map`.

    Returns
    -------
    LargestPga
        The ``probability`` of exceeding each ``level``, the ``mean`` and standard ``deviation``, and the
        ``mainshock``'s own median PGA. All but the first are in cm/s².

    Examples
    --------
    Kamaishi in the first half hour after the Tohoku earthquake:

    >>> import hazard
    >>> from hazard.tsunami import largest_pga
    >>> tohoku = hazard.builtin_scenarios()["tohoku-2011"]
    >>> pga = largest_pga(tohoku, hazard.Sites(141.86, 39.27), hazard.Window(0, 30 / 1440))
    >>> round(pga.deviation / pga.mean, 1)
    1.5
    """
    question = Question(scenario, window=window, method=model, ground_motion=ground_motion, zone=zone)
    return largest_pga_of(question.at(site).but(plus_sigma=plus_sigma))


def largest_pga_of(forecast: Forecast) -> LargestPga:
    counts = counts_of(forecast, curve_rows(forecast, _PGA_LEVELS, "pga"))
    chance_above = estimate(counts, as_probability=True, plus_sigma=forecast.question.plus_sigma)
    mean = _moment(1, chance_above)
    if mean < _LEAST_MEAN_PGA_CM_S2:
        raise InputError("Aftershocks hardly shake this site in this time, so there is no load to combine.")
    deviation = float(np.sqrt(_moment(2, chance_above) - mean**2))
    return LargestPga(_PGA_LEVELS, chance_above, mean, deviation, float(mainshock_of(forecast, "pga")[0]))


@dataclass(frozen=True)
class Loads:
    """Aftershock shaking and a tsunami on one building, as independent lognormal variables.

    Parameters
    ----------
    pga_mean_cm_s2, pga_cov : float
        The mean and the coefficient of variation of the largest aftershock PGA; see `largest_pga`.
    depth_m : float
        The mean inundation depth. Its coefficient of variation is 0.42.
    building : Building, optional
    """

    pga_mean_cm_s2: float
    pga_cov: float
    depth_m: float
    building: Building = _THESIS_BUILDING

    def __post_init__(self) -> None:
        require_number(Message("The mean PGA"), self.pga_mean_cm_s2, _LEAST_MEAN_PGA_CM_S2, 1e4, "cm/s²")
        require_number(Message("The PGA's coefficient of variation"), self.pga_cov, 0.01, 1000)
        require_number(Message("The inundation depth"), self.depth_m, 0.001, 100, "m")

    def at(self, u_pga: ArrayLike, u_depth: ArrayLike) -> tuple[Array, Array]:
        """PGA (cm/s²) and depth (m) at standard normal coordinates."""
        pga = Lognormal.from_mean(self.pga_mean_cm_s2, self.pga_cov)
        depth = Lognormal.from_mean(self.depth_m, DEPTH_COV)
        return pga.at(u_pga), depth.at(u_depth)

    def log_total(self, u_pga: ArrayLike, u_depth: ArrayLike) -> Array:
        """The natural logarithm of the two shears together (kN), at standard normal coordinates."""
        pga_cm_s2, depth_m = self.at(u_pga, u_depth)
        return np.log(self.building.shaking_kn(pga_cm_s2) + self.building.water_kn(depth_m))


def design_cautions(loads: Loads, factors: pd.DataFrame) -> list[Message]:
    """What the rows of `load_factors` would otherwise hide."""
    found = []
    deepest_m = max(factors.design_depth.max(), loads.depth_m)
    if deepest_m > loads.building.height_m:
        found.append(
            Message("The design depth is above the roof: such a building is no refuge, whatever its strength.")
        )
    if (factors.beta_monte_carlo < factors.beta - _BETA_TOLERANCE).any():
        found.append(
            Message(
                "The building is less safe than the target says: "
                "both shaking and water can fail it, and the design point counts only one."
            )
        )
    return found
