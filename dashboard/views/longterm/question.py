"""What the visitor asks of the long-term page, shared by its map, its site and its history."""

import pandas as pd

from dashboard.state.link import choice, flag, number
from hazard import Sites
from hazard.cache import kept
from hazard.longterm import QUANTITIES, Model, fixed_level, map_outcomes, map_table
from hazard.motion import CLASS_PGV_CM_S, Threshold

QUANTITY = choice("quantity", QUANTITIES, "pgv")
LEVEL = choice("longterm_level", CLASS_PGV_CM_S, "5-upper")
YEARS = number("years", 100.0, 1, 1000)
PERCENT = number("percent", 9.5, 0.1, 99)
BEDROCK = flag("bedrock")
AFTERSHOCKS = flag("aftershocks")

_outcomes = kept(map_outcomes)
_map_table = kept(map_table)


def threshold() -> Threshold:
    """The shaking that counts as damaging."""
    return Threshold.parse(LEVEL.get())


def probability() -> float:
    return PERCENT.get() / 100


def answers(model: Model, sites: Sites, grounded_sites: Sites) -> pd.DataFrame:
    """A row for each site. The costly step is given the sites without their ground, so new ground does not redo it."""
    outcomes = _outcomes(model.sources, sites)
    level = fixed_level(threshold())
    return _map_table(outcomes, grounded_sites, model.start_year, YEARS.get(), probability(), level)
