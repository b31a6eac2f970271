"""The charts of one site: its hazard curve, its hazard over time, and what causes it."""

import numpy as np

from dashboard.state import compute, models, settings, shaking
from dashboard.text import Text, language, plain, say, small, tr, warn
from dashboard.widgets import charts
from hazard import Counts, Exceedance, Scenario, Sites
from hazard.calc.counts import sigma_band
from hazard.calc.disaggregation import Contributions
from hazard.geodesy import Array
from hazard.messages import two_digits
from hazard.motion.intensity import CLASS_NAMES
from hazard.motion.model import UNITS
from hazard.motion.threshold import CLASS_PGV_CM_S
from hazard.occurrence.window import duration_label
from hazard.report.scales import count_text, percent

_ELAPSED_DAYS = np.geomspace(charts.FIRST_DAYS, 365, 48)
_LEAST_DRAWN = 1e-12  # a logarithmic axis has no zero
_BAR_HALF_WIDTH = 0.04  # in units of magnitude


def value_text(value: float, as_probability: bool) -> str:
    """An expected number, or a chance."""
    return percent(value) if as_probability else count_text(value)


def band_chart(x: Array, counts: Counts, x_title: str, x_words: list[str], as_probability: bool) -> list[charts.Spec]:
    """The mean and its ±σ band, as counts or as probabilities."""
    values = sigma_band(counts, as_probability)
    tips = {
        x_title: x_words,
        tr("Mean"): [value_text(value, as_probability) for value in values[1]],
        tr("Mean + σ"): [value_text(value, as_probability) for value in values[2]],
    }
    low, mean, high = np.maximum(values, _LEAST_DRAWN)
    return [charts.band(x, low, high), charts.line(x, mean), charts.hover(x, mean, tips)]


def _value_axis(bottom: float, top: float, log: bool) -> charts.Spec:
    if settings.as_probability():
        return charts.axis(tr("Chance of one or more"), (bottom, min(top, 1)), log, format="~p")
    return charts.axis(tr("Expected number"), (bottom, top), log)


def _level_markers(curve: Exceedance, measure: str) -> list[charts.Spec]:
    """Rules at the mainshock's shaking and, for PGV, at intensity 5-lower."""
    mainshock_level = float(curve.mainshock[0])
    is_near_right_edge = mainshock_level > curve.level[-1] / 5
    align = "right" if is_near_right_edge else "left"
    markers = charts.marker(mainshock_level, tr("Mainshock"), align=align)
    if measure == "pgv":
        class_name = say(CLASS_NAMES["5-lower"])
        markers += charts.marker(CLASS_PGV_CM_S["5-lower"], class_name, row=1, colour=charts.BLUE, align="right")
    return markers


def _warn_of_pga() -> None:
    """Give the ground-motion model's remarks on PGA, but for those that are already under the map."""
    pga_remarks = set(settings.ground_motion("pga").remarks("pga"))
    pgv_remarks = set(settings.ground_motion().remarks("pgv"))
    for remark in pga_remarks - pgv_remarks:
        warn(remark)


@compute.shared
def _curve_layers(
    curve: Exceedance, counts: Counts, measure: str, title: str, as_probability: bool, _language: str
) -> tuple[list[charts.Spec], list[charts.Spec]]:
    """The band and the markers. They have words, so each language has its own in the cache."""
    level_words = [two_digits(level) for level in curve.level]
    return band_chart(curve.level, counts, title, level_words, as_probability), _level_markers(curve, measure)


def curve_chart(scenario: Scenario, site: Sites) -> None:
    measure = settings.MEASURE.get()
    window = settings.WINDOW.get()
    model = models.current()
    curve = shaking.curve(scenario, site)
    counts = compute.counts(curve, window, model)

    title = tr("{measure} at the surface ({unit})", measure=measure.upper(), unit=UNITS[measure])
    band, markers = _curve_layers(curve, counts, measure, title, settings.as_probability(), language())
    layers = list(band)
    if settings.predictive():
        predictive = curve.predictive_probability(window, model)
        layers.append(charts.line(curve.level, np.maximum(predictive, _LEAST_DRAWN), charts.BLUE))
    layers += markers

    level_axis = charts.axis(title, (curve.level[0], curve.level[-1]), log=True)
    charts.show(layers, level_axis, _value_axis(1e-4, 1000, log=True))
    small(Text("Aftershocks above each level in {window}. Line: mean. Band: ±σ.", window=window.label))
    if measure == "pga":
        _warn_of_pga()


def time_chart(exceedance: Exceedance) -> None:
    window = settings.WINDOW.get()
    shade_start_days = max(window.start_days, charts.FIRST_DAYS)
    shade_end_days = max(window.end_days, charts.FIRST_DAYS)
    shade = charts.rows(x=shade_start_days, x2=shade_end_days)
    layers = [charts.layer("rect", shade, {"color": charts.BLUE, "opacity": 0.08})]

    counts = exceedance.counts_until(_ELAPSED_DAYS, models.current())
    time_words = [say(duration_label(days, 2)) for days in _ELAPSED_DAYS]
    layers += band_chart(_ELAPSED_DAYS, counts, tr("Time since the mainshock"), time_words, settings.as_probability())

    top = 1.05 * max(float(counts.plus_sigma.max()), 1e-5)
    charts.show(layers, charts.time_axis(), _value_axis(0, top, log=False))
    small(
        tr("Added up from the mainshock on. Line: mean. Band: ±σ. Blue: your window. Past 90 days is an extrapolation.")
    )


def sources_chart(shares: Contributions) -> None:
    if settings.second_rupture(settings.scenario()):
        small(tr("This breaks down the first mainshock's aftershocks alone."))
    if not shares.by_cell.any():
        plain(tr("There is no hazard here to break down."))
        return
    magnitudes = shares.magnitudes
    bar_rows = charts.rows(
        x=magnitudes - _BAR_HALF_WIDTH, x2=magnitudes + _BAR_HALF_WIDTH, y=shares.by_magnitude, y2=0.0
    )
    bars = charts.layer("rect", bar_rows, {"color": charts.ACCENT})
    largest_magnitude = magnitudes[shares.by_magnitude > 0][-1]
    magnitude_axis = charts.axis(tr("Magnitude"), (3.9, largest_magnitude + 0.1))
    share_axis = charts.axis(tr("Share of the hazard"), format="~p")
    charts.show([bars], magnitude_axis, share_axis, height=250)

    low, high = shares.magnitude_range()
    small(
        Text(
            "Half of it comes from M{low:.1f}–{high:.1f}, and half from within {km} km. "
            "On the map, the larger a blue dot, the more its part of the zone gives.",
            low=low,
            high=high,
            km=two_digits(shares.median_distance_km()),
        )
    )
    if settings.is_calibrated():
        small(tr("The bars at M7.8 (in the crust) and M8.3 include all larger earthquakes."))
