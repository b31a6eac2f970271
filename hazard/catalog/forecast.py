"""Numbers of aftershocks to expect, with the uncertainty of the model's parameters integrated."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import gammaln, pdtr, xlogy

from hazard.calc.counts import probability
from hazard.geodesy import Array
from hazard.learning.sequence import Sequence
from hazard.messages import Message, require_number
from hazard.methods.naming import method_class
from hazard.occurrence.choi import DEFAULT_MODEL
from hazard.occurrence.laws import MIN_MAGNITUDE
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import MAX_DAYS, Window

PERIODS_DAYS = {"day": 1.0, "week": 7.0, "month": 30.0, "year": 365.0}
MAGNITUDES = (5.0, 6.0, 7.0)
_DRAWS = 1024


@dataclass(frozen=True, eq=False)
class Number:
    """A count that is Poisson about one of these equally likely means."""

    means: Array

    def at_most(self, count: int) -> float:
        """The chance of this many or fewer."""
        if count < 0:
            return 0.0
        return float(pdtr(count, self.means).mean())

    def exactly(self, count: int) -> float:
        """The chance of just this many."""
        log_chances = xlogy(count, self.means) - self.means - gammaln(count + 1)
        return float(np.exp(log_chances).mean())

    def quantile(self, share: float) -> int:
        """The least count for which `at_most` reaches this share, found by bisection."""
        too_few = -1
        enough = int(2 * self.means.max()) + 20
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            if self.at_most(middle) >= share:
                enough = middle
            else:
                too_few = middle
        return enough

    def range_95(self) -> tuple[int, int]:
        """The ends of the 95% range, which belong to it."""
        return self.quantile(0.025), self.quantile(0.975)


def numbers(
    model: OccurrenceModel, mainshock_magnitude: float, window: Window, magnitudes: tuple[float, ...]
) -> dict[float, Number]:
    """For each magnitude, the predictive count of that magnitude or more."""
    draws = model.draws(mainshock_magnitude, window, _DRAWS)
    at_least = method_class(model).at_least
    return {magnitude: Number(at_least(model, mainshock_magnitude, draws, magnitude)) for magnitude in magnitudes}


def _observed_count(sequence: Sequence, window: Window, min_magnitude: float) -> float:
    """NaN if the sequence was not watched to the window's end."""
    if window.end_days > sequence.end_days:
        return np.nan
    return sequence.count(window.start_days, window.end_days, min_magnitude)


def forecast_table(
    mainshock_magnitude: float,
    start_days: float = 0.0,
    model: OccurrenceModel = DEFAULT_MODEL,
    *,
    observed: Sequence | None = None,
) -> pd.DataFrame:
    """Forecast the numbers of M5+, M6+ and M7+ in the whole zone, for the next day, week, month and year.

    Parameters
    ----------
    mainshock_magnitude : float
        Its moment magnitude.
    start_days : float, optional
        When every period starts, in days after the mainshock.
    model : OccurrenceModel, optional
        By default the thesis's. The uncertainty of its parameters is averaged over. A `hazard.Calibrated` one
        counts within its ``radius_km``, and so does ``observed`` then.
    observed : Sequence, optional
        What really happened, to be set beside the forecast. It does not change the forecast.

    Returns
    -------
    pandas.DataFrame
        A row for each ``period`` (from ``start_days`` to ``end_days``) and ``min_magnitude``.
        ``probability`` is that of one or more, as a fraction. ``count_low`` to ``count_high`` is the 95% range
        of the number. With a sequence, ``observed`` is its number, or NaN if it does not cover the period.

    Examples
    --------
    >>> from hazard.catalog import forecast_table
    >>> table = forecast_table(7.9, start_days=1)
    >>> table[table.min_magnitude == 6].set_index("period").end_days.to_dict()
    {'day': 2.0, 'week': 8.0, 'month': 31.0, 'year': 366.0}
    """
    require_number(Message("Magnitude"), mainshock_magnitude, MIN_MAGNITUDE, 12)
    require_number(Message("The window's start (days)"), start_days, 0, MAX_DAYS)
    if observed is not None:
        observed = method_class(model).counted(model, observed)
    rows = []
    for period, length_days in PERIODS_DAYS.items():
        window = Window(start_days, start_days + length_days)
        for min_magnitude, number in numbers(model, mainshock_magnitude, window, MAGNITUDES).items():
            count_low, count_high = number.range_95()
            row = {
                "period": period,
                "start_days": window.start_days,
                "end_days": window.end_days,
                "min_magnitude": min_magnitude,
                "probability": probability(number.means).mean(),
                "count_low": count_low,
                "count_high": count_high,
            }
            if observed is not None:
                row["observed"] = _observed_count(observed, window, min_magnitude)
            rows.append(row)
    return pd.DataFrame(rows)
