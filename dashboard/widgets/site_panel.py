"""The chosen site: finding it, and the panel with its numbers and charts."""

from dataclasses import replace

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.map import view
from dashboard.state import compute, models, own_data, settings, shaking
from dashboard.state.link import bind, choice
from dashboard.text import Text, figure, language, plain, small, tr, warn, worded
from dashboard.widgets import second_rupture, site_charts
from dashboard.widgets.controls import avs30_input
from dashboard.widgets.site_charts import value_text
from hazard import Counts, Exceedance, Occurrence, Scenario, Sites, Window
from hazard.calc.counts import estimate, sigma_band
from hazard.calc.disaggregation import Contributions, contributions
from hazard.geodesy import Array
from hazard.messages import two_digits
from hazard.motion.intensity import CLASS_NAMES, intensity_class
from hazard.motion.mainshock import observed_pgv_cm_s
from hazard.motion.model import UNITS
from hazard.motion.si_midorikawa import AVS30_FITTED_M_S
from hazard.occurrence.model import OccurrenceModel
from hazard.report.scales import JMA_INTENSITY, percent
from hazard.report.wording import position
from hazard.site.areas import municipality_area
from hazard.site.municipalities import municipality_at, municipality_names, municipality_table

_CHARTS = {"curve": Text("Hazard curve"), "time": Text("Over time"), "sources": Text("What causes it")}
CHART = choice("chart", _CHARTS)
# The thesis's mean is quoted where ours is not negligible, and differs from it by more than this share.
_NEGLIGIBLE_COUNT = 1e-5
_NOTABLE_DIFFERENCE = 0.2


def point(scenario: Scenario) -> settings.Point | None:
    """The site that the user chose, or else a city near the fault."""
    return settings.SITE.get() or compute.example_site(scenario)


def sites(where: settings.Point) -> Sites:
    """The point as a site. Its AVS30 is the one typed in, its own, the loaded ground's or the default."""
    site = own_data.site_at(where) or Sites(*where)
    grounded = own_data.grounding().fill(site)
    avs30_m_s = settings.SITE_AVS30.get() or float(grounded.avs30_m_s[0])
    # NaN equals nothing, so it would never be found in the cache. None stands for it.
    own_pgv_cm_s = float(np.nan_to_num(site.observed_pgv_cm_s[0])) or None
    lon, lat = where
    return compute.site(lon, lat, avs30_m_s, site.name[0], own_pgv_cm_s)


def choose_municipality(row: int | None) -> None:
    if row is not None:
        table = municipality_table()
        settings.choose_site((float(table.lon[row]), float(table.lat[row])))


def search(where: settings.Point | None, label: str = "") -> None:
    """A box to find a municipality by its name in either script."""
    labels = compute.search_labels(language())
    shown_label = None
    placeholder = tr("Type a name")
    if where:
        placeholder = position(*where)
        row = municipality_at(*where)
        if row is not None:
            shown_label = labels[row]

    def choose(chosen_label: str | None) -> None:
        if chosen_label:
            chosen_row = labels.index(chosen_label)
            choose_municipality(chosen_row)
            view.go_to(municipality_area(chosen_row))

    st.selectbox(
        label or tr("Click the map, or search for a municipality"),
        labels,
        index=None,
        placeholder=placeholder,
        filter_mode="contains",
        **bind("place", shown_label, choose),
    )


def name(where: settings.Point) -> str:
    """The loaded site's name, or else the municipality's, or else the position."""
    site_name = sites(where).name[0]
    if site_name:
        return site_name
    row = municipality_at(*where)
    if row is None:
        return position(*where)
    return municipality_names(language())[row]


def _site_value_text(value_by_site: Array) -> str:
    return value_text(float(value_by_site[0]), settings.as_probability())


def shown_value(exceedance: Exceedance, window: Window, model: OccurrenceModel) -> str:
    """One site's value, of the kind that the map shows."""
    if settings.predictive():
        chance = exceedance.predictive_probability(window, model)
        return percent(float(chance[0]))
    counts = compute.counts(exceedance, window, model)
    return _site_value_text(estimate(counts, settings.as_probability(), settings.SIGMA.get()))


def _meaning_of_value() -> Text:
    threshold = settings.threshold().label
    if settings.as_probability():
        return Text("chance of an aftershock above {threshold}", threshold=threshold)
    return Text("aftershocks expected above {threshold}", threshold=threshold)


def _range_sentences(counts: Counts) -> list[Text]:
    sentences = []
    if settings.predictive():
        sentences.append(Text("That is the predictive probability, the curve's blue line."))
    low, mean, high = map(_site_value_text, sigma_band(counts, settings.as_probability()))
    sentences.append(Text("Mean {mean}; ±σ range {low} to {high}.", mean=mean, low=low, high=high))
    return sentences


def _mainshock_sentences(scenario: Scenario, site: Sites, pgv_cm_s: float) -> list[Text]:
    sentences = [
        Text(
            "The mainshock here ({position}): intensity {name}, {pgv} cm/s.",
            position=site.name[0] or position(site.lon[0], site.lat[0]),
            name=CLASS_NAMES[str(intensity_class(pgv_cm_s))],
            pgv=two_digits(pgv_cm_s),
        )
    ]
    if np.isfinite(site.observed_pgv_cm_s[0]):
        sentences.append(Text("That PGV is as observed."))
    elif np.isfinite(observed_pgv_cm_s(scenario, site)[0]):
        sentences.append(Text("That is the highest intensity reported in the municipality."))
    return sentences


def _compare_with_thesis(exceedance: Exceedance, window: Window, model: Occurrence, ours: Counts) -> None:
    thesis = compute.counts(exceedance, window, replace(model, time_model="thesis"))
    thesis_mean = float(thesis.mean[0])
    our_mean = float(ours.mean[0])
    differs = abs(our_mean - thesis_mean) > _NOTABLE_DIFFERENCE * thesis_mean
    if not (differs and our_mean > _NEGLIGIBLE_COUNT):
        return
    if thesis_mean == 0:
        thesis_text = tr("0 (negative, as computed)")
    else:
        thesis_text = _site_value_text(estimate(thesis, settings.as_probability()))
    small(
        Text(
            "The thesis's formula gives a mean of {thesis} against our {mean}: it runs out of "
            "large aftershocks within about a week, which real sequences do not.",
            thesis=thesis_text,
            mean=_site_value_text(estimate(ours, settings.as_probability())),
        )
    )


def _lead(scenario: Scenario, site: Sites, value: str) -> list[Text]:
    """Show the site's value on the map, large, and give what must then be said before the other numbers."""
    chance = settings.chance()
    if chance is None:
        figure(value, _meaning_of_value())
        return []
    pgv_cm_s = float(shaking.pgv_at_chance(chance, scenario, site, site)[0])
    scale = JMA_INTENSITY
    meaning = Text(
        "or more has a {percent:g}% chance here ({pgv} cm/s)", percent=100 * chance, pgv=two_digits(pgv_cm_s)
    )
    name = scale.labels[np.digitize(pgv_cm_s, scale.breaks)]
    if pgv_cm_s < scale.breaks[0]:
        meaning = Text("intensity 3 has less than a {percent:g}% chance here", percent=100 * chance)
    figure(tr("Intensity {name}", name=name), meaning)
    return [Text("The chance above {threshold}:", threshold=settings.threshold().label)]


def _summary(scenario: Scenario, site: Sites, exceedance: Exceedance) -> None:
    window = settings.WINDOW.get()
    model = models.current()
    counts = compute.counts(exceedance, window, model)
    mainshock_pgv_cm_s = float(exceedance.mainshock[0])

    lead = _lead(scenario, site, shown_value(exceedance, window, model))
    of_mainshock = _mainshock_sentences(scenario, site, mainshock_pgv_cm_s)
    small(*lead, *_range_sentences(counts), *of_mainshock, *second_rupture.if_it_breaks(scenario, site))
    with st.container():
        warn(*shaking.other_answers(scenario, site, settings.threshold()).chance_with_second_rupture(window))
        warn(*shaking.distance_cautions(scenario, site))
        if isinstance(model, Occurrence) and model.time_model == "floored":
            _compare_with_thesis(exceedance, window, model, counts)


def sources(scenario: Scenario, where: settings.Point | None) -> Contributions | None:
    """What makes up the site's hazard, if that is the chart asked for."""
    if where is None or CHART.get() != "sources":
        return None
    site = sites(where)
    exceedance = shaking.exceedance(scenario, site, settings.threshold())
    level_cm_s = float(exceedance.level[0])
    return contributions(scenario, site, level_cm_s, settings.WINDOW.get(), models.current(), settings.ground_motion())


def avs30_box(site: Sites) -> None:
    within_range_m_s = float(np.clip(site.avs30_m_s[0], *AVS30_FITTED_M_S))
    binding = bind("site_avs30", round(within_range_m_s, 1), settings.SITE_AVS30.set)
    avs30_input(tr("AVS30 here (m/s)"), binding)


def _measure_switch() -> None:
    measures = worded({measure: measure.upper() for measure in UNITS})
    explained = tr("Peak ground velocity, or peak ground acceleration.")
    st.segmented_control(tr("Measure"), **measures, required=True, help=explained, **settings.MEASURE.bind())


def panel(scenario: Scenario, where: settings.Point | None, found: Contributions | None) -> DeltaGenerator:
    """The search box, and the site's numbers and chart. `found` is what `sources` gave.

    It gives the place that it has left for `other_method`, which may take a moment.
    """
    search(where)
    if where is None:
        plain(tr("Click any point on the map to see its hazard curve."))
        return st.container()
    site = sites(where)
    exceedance = shaking.exceedance(scenario, site, settings.threshold())
    _summary(scenario, site, exceedance)
    line_for_other_method = st.container()

    st.segmented_control(
        tr("Chart"), **worded(_CHARTS), required=True, label_visibility="collapsed", width="stretch", **CHART.bind()
    )
    with st.container():
        if found:
            site_charts.sources_chart(found)
        elif CHART.get() == "curve":
            site_charts.curve_chart(scenario, site)
        else:
            site_charts.time_chart(exceedance)

    left, right = st.columns(2, gap="xsmall")
    with left:
        avs30_box(site)
    if CHART.get() == "curve":
        with right:
            _measure_switch()
    return line_for_other_method


def other_method(scenario: Scenario, where: settings.Point | None) -> None:
    """What the method that is not chosen gives at the site, if that is very different."""
    if where is None:
        return
    others = shaking.other_answers(scenario, sites(where), settings.threshold())
    for sentence in others.number_by_other_method(settings.WINDOW.get(), settings.as_probability()):
        plain(sentence)
