"""Before the mainshock: long-term hazard with and without aftershocks, and random histories."""

import numpy as np
import streamlit as st

from dashboard.state import settings as s
from dashboard.state.link import choice
from dashboard.text import Text, error, small, tr, warn, worded
from dashboard.views.longterm import hazard_map, histories
from dashboard.views.longterm.question import LEVEL, YEARS
from dashboard.widgets import site_panel
from dashboard.widgets.model_files import model_loader, own_model
from hazard import InputError
from hazard.geodesy import within, wrap_lon
from hazard.longterm import KANTO_PATH, TEACHING_MODEL, Model, kanto_model, model_cautions, read_model
from hazard.motion import CLASS_PGV_CM_S, Threshold

_PARTS = {"map": Text("Hazard map"), "history": Text("Random history")}
_TOKYO = (139.692, 35.69)
PART = choice("longterm", _PARTS)
_MODEL = model_loader("longterm", read_model)


def _sidebar() -> Model | None:
    """Show the controls, and give the visitor's own source model if one is loaded."""
    st.number_input(tr("For (years)"), 1.0, 1000.0, step=10.0, format="%g", **YEARS.bind())
    levels = {name: Threshold.parse(name).label for name in CLASS_PGV_CM_S}
    st.selectbox(tr("Damaging shaking is above"), **worded(levels), **LEVEL.bind())
    with st.container():
        if PART.get() == "map":
            hazard_map.controls()
        else:
            histories.controls()
    with st.expander(tr("Source model")):
        return own_model(_MODEL, KANTO_PATH)


def _middle(model: Model) -> s.Point:
    west, south, east, north = model.region
    lon = float(wrap_lon((west + east) / 2))
    lat = (south + north) / 2
    return round(lon, 3), round(lat, 3)


def _point_in(model: Model, fallback: s.Point) -> s.Point:
    """The chosen site, unless there is none or the model does not cover it."""
    chosen = s.SITE.get()
    if chosen is not None and within(model.region, *np.array(chosen)):
        return chosen
    with st.container():
        if chosen is not None:
            names = {"chosen": site_panel.name(chosen), "shown": site_panel.name(fallback)}
            warn(Text("{chosen} is outside this model's region, so {shown} is shown instead.", **names))
    return fallback


def render() -> None:
    st.segmented_control(tr("Long term"), **worded(_PARTS), required=True, label_visibility="collapsed", **PART.bind())
    if s.GROUND_MOTION.get() != s.GROUND_MOTION.default:
        small(tr("This page always uses Si & Midorikawa (1999) for ground motion."))
    with st.sidebar:
        loaded_model = _sidebar()
    if loaded_model:
        model = loaded_model
        notes = list(model_cautions(model))
        where = _point_in(model, fallback=_middle(model))
    else:
        model = kanto_model()
        notes = [TEACHING_MODEL, *model_cautions(model)]
        where = _point_in(model, fallback=_TOKYO)
    try:
        if PART.get() == "map":
            hazard_map.render(model, where, notes)
        else:
            histories.render(model, where, notes)
    except InputError as problem:
        error(problem)
