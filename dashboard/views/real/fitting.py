"""The tab *Fit*: a real sequence against its fit and the thesis's model."""

import numpy as np
import pandas as pd
import streamlit as st
from numpy.typing import ArrayLike

from dashboard.state import settings as s
from dashboard.text import small, tr, warn
from dashboard.widgets import charts, tables
from hazard import Occurrence, Window, magnitude_bins
from hazard.catalog import Fit, Sequence, fit_sequence, refit_thesis
from hazard.geodesy import Array
from hazard.learning import Estimate
from hazard.messages import plain_number
from hazard.occurrence import SIGMAS, at_least, completeness, first_span_label, thesis_b
from hazard.report import INK

_HEIGHT_PX = 290
_HEIGHT_WITH_LEGEND_PX = 315
_MOST_DOTS = 1500


def _three_digits(value: float) -> str:
    return plain_number(float(f"{value:.3g}"))


def _row(name: str, estimate: Estimate, thesis: str = "") -> list[str]:
    return [
        name,
        _three_digits(estimate.value),
        f"{_three_digits(estimate.low)}–{_three_digits(estimate.high)}",
        thesis,
    ]


def _parameter_table(fit: Fit, sequence: Sequence) -> None:
    thesis = Occurrence()
    usual_b = float(thesis_b(sequence.end_days))
    sigma = {name: abs(shift) for name, shift in SIGMAS.items()}
    rows = [
        _row(tr("b, all events"), fit.b, f"{usual_b:.2f} ± {sigma['b_shift']}"),
        _row(tr("b, once complete"), fit.b_complete),
        _row("p", fit.p, f"{thesis.p} ± {sigma['p']}"),
        _row(tr("c (days)"), fit.c_days, f"{thesis.c_days}"),
        _row("K", fit.k),
        ["D1", f"{fit.d1:g}", "", f"{thesis.d1} ± {sigma['d1']}"],
    ]
    headings = [tr("Parameter"), tr("Fit"), tr("95% interval"), tr("The thesis ± σ")]
    tables.whole(pd.DataFrame(rows, columns=headings))


def _catalog_note(fit: Fit) -> None:
    notes = [
        tr("{n:,} aftershocks of M{least:g} or more.", n=fit.n, least=fit.min_magnitude),
        tr("The catalogue seems complete from M{magnitude:.1f}.", magnitude=fit.completeness),
    ]
    if fit.complete_after_days:
        incomplete_time = first_span_label(fit.complete_after_days, 2)
        notes.append(tr("Small ones seem to be missing for {time}.", time=incomplete_time))
    notes.append(tr("The thesis's model is in JMA magnitudes; other scales, such as the USGS's mb, give another b."))
    small(*notes)


def _thesis_note() -> None:
    refitted = refit_thesis().set_index("quantity")
    slope, intercept, b, p, d1 = refitted.value
    small(
        tr(
            "For comparison, the thesis's table of 23 sequences, fitted again, gives log N = {slope:.3f} Mm − "
            "{intercept:.2f} (σ {sigma:.2f}), b = {b:.2f}, p = {p:.2f} and D1 = {d1:.1f}.",
            slope=slope,
            intercept=-intercept,
            sigma=refitted.sigma["log_n_intercept"],
            b=b,
            p=p,
            d1=d1,
        )
    )


def _three_lines(x: Array, observed: ArrayLike, fitted: ArrayLike, thesis: ArrayLike) -> charts.Spec:
    series = {tr("Observed"): observed, tr("Fit"): fitted, tr("The thesis"): thesis}
    return charts.lines(x, series, (INK, charts.ACCENT, charts.BLUE))


def _running_total_chart(fit: Fit, sequence: Sequence, days: Array, time_axis: charts.Spec) -> None:
    observed = [float(sequence.count(0, end_days, fit.min_magnitude)) for end_days in days]
    bins = magnitude_bins(sequence.mainshock_magnitude)
    if fit.min_magnitude >= bins[0]:
        thesis_per_bin = s.thesis_model().cumulative(sequence.mainshock_magnitude, days)
        is_counted = bins >= fit.min_magnitude - 1e-6
        thesis = thesis_per_bin[:, is_counted].sum(axis=1)
    else:
        thesis = np.full(len(days), np.nan)  # the thesis's model says nothing of aftershocks so small

    lines = _three_lines(days, observed, fit.total(days), thesis)
    y_axis = charts.axis(tr("Running total of M{magnitude:.1f}+ aftershocks", magnitude=fit.min_magnitude))
    charts.show([lines], time_axis, y_axis, _HEIGHT_WITH_LEGEND_PX)


def _magnitude_chart(fit: Fit, sequence: Sequence) -> None:
    magnitudes = np.arange(fit.min_magnitude, sequence.events.magnitude.max() + 0.01, 0.1)
    observed = [float(sequence.count(0, sequence.end_days, magnitude)) for magnitude in magnitudes]
    bins = magnitude_bins(sequence.mainshock_magnitude)
    thesis_per_bin = s.thesis_model().counts(sequence.mainshock_magnitude, Window(0, sequence.end_days))
    thesis = np.interp(magnitudes, bins, at_least(thesis_per_bin), left=np.nan)
    thesis = np.maximum(thesis, 1e-9)  # a logarithmic axis has no zero

    lines = _three_lines(magnitudes, observed, fit.at_least(magnitudes), thesis)
    x_axis = charts.axis(tr("Magnitude"), (magnitudes[0], magnitudes[-1] + 0.1))
    y_axis = charts.axis(tr("Aftershocks this large or larger"), (0.5, 3 * fit.n), log=True)
    charts.show([lines], x_axis, y_axis, _HEIGHT_WITH_LEGEND_PX)


def _b_chart(fit: Fit, days: Array, time_axis: charts.Spec) -> None:
    estimates = fit.b_by_time
    layers = [
        charts.band(estimates.days, estimates.low, estimates.high),
        charts.line(estimates.days, estimates.b),
        charts.line(days, thesis_b(days), charts.BLUE),
    ]
    axis_top = max(1.3, estimates.b.max() + 0.2)
    y_axis = charts.axis(tr("b up to then (band: 95%)"), (0.3, axis_top))
    charts.show(layers, time_axis, y_axis, _HEIGHT_PX)


def _completeness_chart(fit: Fit, sequence: Sequence, days: Array, time_axis: charts.Spec) -> None:
    largest = sequence.events.nlargest(_MOST_DOTS, "magnitude")
    estimated = fit.completeness_by_time
    thesis = completeness(sequence.mainshock_magnitude, days, fit.completeness)
    layers = [
        charts.points(largest.days, largest.magnitude, size=8, opacity=0.4),
        charts.line(estimated.days, estimated.magnitude),
        charts.line(days, thesis, charts.BLUE),
    ]
    y_axis = charts.axis(tr("Magnitude; lines: completeness"), (fit.min_magnitude - 0.2, sequence.mainshock_magnitude))
    charts.show(layers, time_axis, y_axis, _HEIGHT_PX)


def _four_charts(fit: Fit, sequence: Sequence) -> None:
    first_days = min(0.01, sequence.end_days / 10)
    days = np.geomspace(first_days, sequence.end_days, 50)
    time_axis = charts.time_axis(max(sequence.end_days, 0.1))
    with st.container(key="stacking"):
        top_left, top_right = st.columns(2)
        bottom_left, bottom_right = st.columns(2)
    with top_left:
        _running_total_chart(fit, sequence, days, time_axis)
    with top_right:
        _magnitude_chart(fit, sequence)
    with bottom_left:
        _b_chart(fit, days, time_axis)
    with bottom_right:
        _completeness_chart(fit, sequence, days, time_axis)


def render(sequence: Sequence) -> None:
    fit = fit_sequence(sequence, s.MIN_MAGNITUDE.get())
    warn(*fit.notes)
    left, right = st.container(key="split").columns([38, 62])
    with left:
        _parameter_table(fit, sequence)
        _catalog_note(fit)
        _thesis_note()
    with right:
        _four_charts(fit, sequence)
