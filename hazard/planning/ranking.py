"""Municipalities ranked by hazard."""

import numpy as np
import pandas as pd

from hazard.calc.counts import estimate
from hazard.calc.exceedance import Exceedance
from hazard.calc.maps_and_curves import map_table
from hazard.geodesy import Array, Bounds, within
from hazard.motion.intensity import intensity_class
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import Window
from hazard.planning.waiting import Job, waiting_days
from hazard.site.municipalities import municipality_table
from hazard.site.sites import Sites


def rank_sites(
    exceedance: Exceedance, sites: Sites, window: Window, model: OccurrenceModel, job: Job, plus_sigma: bool
) -> pd.DataFrame:
    """The highest count first, indexed by their place in `sites`, which `exceedance` is for."""
    counts = exceedance.counts(window, model)
    table = map_table(sites, exceedance.mainshock, exceedance.level, counts)
    table["mainshock_intensity"] = intensity_class(exceedance.mainshock)
    table["waiting_days"] = waiting_days(exceedance, job, model, plus_sigma=plus_sigma)
    table["probability_plus_sigma"] = counts.probability_plus_sigma

    ranked_by = "count_plus_sigma" if plus_sigma else "count"
    table = table.sort_values(ranked_by, ascending=False, kind="stable")
    table.insert(0, "rank", np.arange(1, len(table) + 1))
    return table


def rank_municipalities(
    exceedance: Exceedance,
    sites: Sites,
    region: Bounds,
    window: Window,
    model: OccurrenceModel,
    job: Job,
    language: str = "en",
    plus_sigma: bool = False,
    only_rows: Array | None = None,
) -> pd.DataFrame:
    """Those in the region, highest count first, indexed by their row in `municipalities`.

    `sites` are the municipalities with their ground, and `exceedance` is for those sites. With `only_rows`, just
    those are listed, in the region or not, each with its rank among the region's and these.
    """
    known = municipality_table()
    suffix = "_ja" if language == "ja" else ""
    table = rank_sites(exceedance, sites, window, model, job, plus_sigma)
    table["name"] = known["name" + suffix]
    table.insert(2, "prefecture", known["prefecture" + suffix])
    table.insert(3, "code", known.code)

    is_asked_for = table.index.isin([] if only_rows is None else only_rows)
    table = table[within(region, table.lon.to_numpy(), table.lat.to_numpy()) | is_asked_for]
    table = table.assign(rank=np.arange(1, len(table) + 1))
    return table if only_rows is None else table[table.index.isin(only_rows)]


def with_other_answers(
    ranking: pd.DataFrame, exceedance: Exceedance, window: Window, model: OccurrenceModel, job: Job, plus_sigma: bool
) -> pd.DataFrame:
    """A ranking that leaves the second rupture out, with two more columns that do not.

    `exceedance` has the second rupture, and the ranking's rows in the ranking's order.
    """
    counts = exceedance.counts(window, model)
    return ranking.assign(
        probability_second_rupture=estimate(counts, as_probability=True, plus_sigma=plus_sigma),
        waiting_days_second_rupture=waiting_days(exceedance, job, model, plus_sigma=plus_sigma),
    )
