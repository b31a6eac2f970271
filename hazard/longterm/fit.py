"""Fitting Sunasaka & Kiremidjian's model of sequences to a catalogue."""

import numpy as np
import pandas as pd

from hazard.catalog.decluster import mainshock_of
from hazard.catalog.fit import MIN_EVENTS
from hazard.geodesy import Array
from hazard.learning.estimators import b_value, completeness_magnitude, magnitude_step
from hazard.longterm.clusters import DAYS_PER_YEAR
from hazard.longterm.sunasaka import USUAL_DEPTH_KM, SequenceModel
from hazard.messages import InputError

_LEAST_CLUSTERS = 5
_LEAST_IN_CLUSTER = 10


def _beta(magnitudes: Array, least: float, step: float) -> float:
    """The slope of these magnitudes in natural logarithms."""
    return np.log(10) * b_value(magnitudes, least, step).value


def _places(mainshocks: pd.DataFrame) -> tuple[tuple[float, float, float], ...]:
    rows = mainshocks[["lon", "lat", "depth_km"]].fillna(USUAL_DEPTH_KM).to_numpy().tolist()
    return tuple(tuple(row) for row in rows)


def fit_sequence_model(catalog: pd.DataFrame, min_magnitude: float = 5.0) -> SequenceModel:
    """Fit Sunasaka & Kiremidjian's model to a catalogue of many years.

    Aftershocks are told from mainshocks by the window of Choi (2014), equation 2.6.

    Parameters
    ----------
    catalog : pandas.DataFrame
        In time order, with ``time``, ``lon``, ``lat``, ``depth_km`` and ``magnitude``, as from
        `hazard.catalog.read_catalog`.
    min_magnitude : float, optional
        Of a mainshock. It is raised to the catalogue's magnitude of completeness, if that is higher.

    Returns
    -------
    SequenceModel
        Its ``c`` is the magnitude of completeness, and its ``places`` are those of the mainshocks.

    Raises
    ------
    InputError
        With fewer than 20 mainshocks, or fewer than five sizes of mainshock that have ten aftershocks.
    """
    completeness = completeness_magnitude(catalog.magnitude)
    step = magnitude_step(catalog.magnitude)
    min_magnitude = max(min_magnitude, completeness)
    events = catalog[catalog.magnitude >= completeness - 1e-6].reset_index(drop=True)
    magnitude = events.magnitude.to_numpy()

    parent = mainshock_of(events, min_magnitude)
    is_aftershock = parent != np.arange(len(events))
    mainshocks = events[~is_aftershock & (magnitude >= min_magnitude)]
    aftershock_counts = np.bincount(parent[is_aftershock], minlength=len(events))
    # The positions of the mainshocks that have enough aftershocks to give a slope.
    clusters = np.flatnonzero(aftershock_counts >= _LEAST_IN_CLUSTER)
    if len(mainshocks) < MIN_EVENTS or len(np.unique(magnitude[clusters])) < _LEAST_CLUSTERS:
        raise InputError(
            "The catalogue has {n} mainshocks, {clusters} of them with 10 or more aftershocks. "
            "A fit needs at least {least} and {least_clusters}: load more years.",
            n=len(mainshocks),
            clusters=len(clusters),
            least=MIN_EVENTS,
            least_clusters=_LEAST_CLUSTERS,
        )

    aftershock_betas = []
    for mainshock in clusters:
        its_aftershocks = is_aftershock & (parent == mainshock)
        aftershock_betas.append(_beta(magnitude[its_aftershocks], completeness, step))
    count_slope, count_intercept = np.polyfit(magnitude[clusters], np.log(aftershock_counts[clusters]), 1)
    beta_slope, beta_intercept = np.polyfit(magnitude[clusters], np.log(aftershock_betas), 1)

    years = (catalog.time.max() - catalog.time.min()) / pd.Timedelta(days=DAYS_PER_YEAR)
    return SequenceModel(
        rate_per_year=len(mainshocks) / years,
        beta=_beta(mainshocks.magnitude.to_numpy(), min_magnitude, step),
        min_magnitude=min_magnitude,
        max_magnitude=float(magnitude.max()),
        a=count_intercept,
        b=count_slope,
        c=completeness,
        d=beta_intercept,
        e=-beta_slope,
        places=_places(mainshocks),
    )
