"""The lesson on how hard one aftershock shakes."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator as Column

from dashboard.state.link import number
from dashboard.text import figure, plain, small, tr
from dashboard.views.learn.example import STRONG_CLASS, STRONG_CM_S
from dashboard.views.learn.pictures import show_chart
from dashboard.widgets import charts
from hazard import Scenario
from hazard.motion import CLASS_NAMES, SIGMA_LOG10, Relation, amplification
from hazard.report import percent
from hazard.site import DEFAULT_AVS30_M_S

_DEPTH_KM = 20
_CHART_RANGE_KM = (5, 300)

MAGNITUDE = number("learn_magnitude", 6.5, 5, 8)
DISTANCE_KM = number("learn_distance", 40.0, 10, 200)


def shaking(scenario: Scenario, picture: Column, words: Column) -> None:
    """The ground-motion relation and its scatter, which are the same whatever the mainshock."""
    strong_on_bedrock_cm_s = STRONG_CM_S / amplification(DEFAULT_AVS30_M_S)
    chance = Relation().chance_above(np.log10(strong_on_bedrock_cm_s), MAGNITUDE.get(), DISTANCE_KM.get(), _DEPTH_KM)
    with words:
        plain(
            tr(
                "The line is the typical shaking. Two earthquakes alike in size and distance still differ: "
                "two in three fall inside the band."
            )
        )
        plain(tr("That scatter lets even a modest aftershock now and then shake hard."))
        st.slider(tr("The aftershock's magnitude"), 5.0, 8.0, step=0.1, format="%.1f", **MAGNITUDE.bind())
        st.slider(tr("Distance from its fault (km)"), 10.0, 200.0, step=5.0, format="%g", **DISTANCE_KM.bind())
        figure(percent(float(chance)), tr("chance that it exceeds intensity 5-lower there."))
        small(tr("For a depth of 20 km and ground of AVS30 400 m/s."))
    _distance_chart(picture)


def _distance_chart(picture: Column) -> None:
    nearest_km, farthest_km = _CHART_RANGE_KM
    distance_km = np.geomspace(nearest_km, farthest_km, 50)
    log_on_bedrock = Relation().log_median(MAGNITUDE.get(), distance_km, _DEPTH_KM)
    log_median = log_on_bedrock + np.log10(amplification(DEFAULT_AVS30_M_S))
    low_cm_s = 10 ** (log_median - SIGMA_LOG10)
    high_cm_s = 10 ** (log_median + SIGMA_LOG10)

    strong_label = tr("Intensity {name}", name=CLASS_NAMES[STRONG_CLASS])
    layers = [
        charts.band(distance_km, low_cm_s, high_cm_s),
        charts.line(distance_km, 10**log_median),
        charts.lines(_CHART_RANGE_KM, {strong_label: STRONG_CM_S}, [charts.BLUE]),
        *charts.marker(DISTANCE_KM.get(), ""),
    ]
    x_axis = charts.axis(tr("Distance from its fault (km)"), _CHART_RANGE_KM, log=True)
    y_axis = charts.axis(tr("PGV at the surface (cm/s)"), (0.1, 300), log=True)
    show_chart(picture, layers, x_axis, y_axis)
