"""Lessons on how many aftershocks come, when, and how large they are."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator as Column

from dashboard.state.binding import bind
from dashboard.state.link import choice, flag, number
from dashboard.text import figure, plain, say, tr, worded
from dashboard.views.learn.pictures import show_chart
from dashboard.widgets import charts
from hazard import Occurrence, Scenario, Window, magnitude_bins
from hazard.messages import two_digits
from hazard.occurrence import FITTED_DAYS, TIME_MODELS, at_least, duration_label, thesis_b
from hazard.report import percent

_LOG_SPACED_DAYS = np.geomspace(0.01, FITTED_DAYS, 80)
_ELAPSED_DAYS = {"1h": 1 / 24, "6h": 0.25, "1d": 1.0, "3d": 3.0, "10d": 10.0, "30d": 30.0, "90d": 90.0}
_LATE_WINDOW = Window(10, 90)

P = number("learn_p", Occurrence.p, 0.6, 1.6)
LOG_AXES = flag("learn_log")
ELAPSED = choice("learn_elapsed", _ELAPSED_DAYS, "1d")
SMALLEST = number("learn_smallest", 6.0, 4, 8)


def decay(scenario: Scenario, picture: Column, words: Column) -> None:
    """Omori's law."""
    model = Occurrence(p=P.get())
    on_first_day, in_90_days = model.total(scenario.magnitude, [1, FITTED_DAYS])
    with words:
        plain(
            tr(
                "Omori's law: the rate falls roughly as one over the time since the mainshock. "
                "Ten times later, aftershocks come a tenth as often."
            )
        )
        plain(tr("The exponent p sets how fast. On logarithmic axes the decay is a straight line of slope −p."))
        st.slider(tr("Speed of decay: p"), 0.6, 1.6, step=0.05, **P.bind())
        st.toggle(tr("Logarithmic axes"), **LOG_AXES.bind())
        figure(percent(on_first_day / in_90_days), tr("of the first 90 days' aftershocks come on the first day."))
    _decay_chart(picture, model, scenario.magnitude)


def _decay_chart(picture: Column, chosen: Occurrence, mainshock_magnitude: float) -> None:
    typical = Occurrence()
    # The axis is set by the typical model, so that it stays still while p moves.
    early_rate = float(typical.rate_per_day(mainshock_magnitude, 0.5))
    y_title = tr("M4+ aftershocks a day")
    if LOG_AXES.get():
        days = _LOG_SPACED_DAYS
        x_axis = charts.time_axis(FITTED_DAYS)
        y_axis = charts.axis(y_title, (early_rate / 2000, early_rate * 30), log=True)
    else:
        days = np.linspace(0.5, 30, 120)
        x_axis = charts.axis(tr("Days since the mainshock"), (0, 30))
        y_axis = charts.axis(y_title, (0, 1.2 * early_rate))

    rates = {f"p = {model.p:.2f}": model.rate_per_day(mainshock_magnitude, days) for model in (chosen, typical)}
    lines = charts.lines(days, rates, (charts.ACCENT, charts.GREY))
    show_chart(picture, [lines], x_axis, y_axis)


def sizes(scenario: Scenario, picture: Column, words: Column) -> None:
    """The Gutenberg-Richter law, with a b that rises with time."""
    elapsed_days = _ELAPSED_DAYS[ELAPSED.get()]
    b_value = float(thesis_b(elapsed_days))
    labels = {key: duration_label(days) for key, days in _ELAPSED_DAYS.items()}
    with words:
        plain(
            tr("The Gutenberg-Richter law: each step up in magnitude makes aftershocks 10 to the power b times rarer.")
        )
        plain(
            tr("The large ones tend to come early, so b starts low and rises: later days add mostly small aftershocks.")
        )
        st.select_slider(tr("Counted up to"), **worded(labels), **ELAPSED.bind())
        figure(f"b = {b_value:.2f}", tr("One M6 for every {n} of M5.", n=two_digits(10**b_value)))
    _sizes_chart(picture, elapsed_days, scenario.magnitude)


def _sizes_chart(picture: Column, elapsed_days: float, mainshock_magnitude: float) -> None:
    ends_days = [elapsed_days, FITTED_DAYS]
    counts_per_bin = Occurrence("thesis").cumulative(mainshock_magnitude, ends_days)
    counts = at_least(counts_per_bin)
    drawable = np.where(counts > 0, counts, np.nan)  # a logarithmic axis has no zero
    names = [say(duration_label(days)) for days in ends_days]
    series = dict(zip(names, drawable, strict=True))

    lines = charts.lines(magnitude_bins(mainshock_magnitude), series, (charts.ACCENT, charts.GREY))
    x_axis = charts.axis(tr("Magnitude"), (4, mainshock_magnitude - 0.9))
    y_axis = charts.axis(tr("Aftershocks this large or larger"), (0.03, 2 * counts.max()), log=True)
    show_chart(picture, [lines], x_axis, y_axis)


def time_models(scenario: Scenario, picture: Column, words: Column) -> None:
    """Why the three time models give different numbers of large aftershocks."""
    largest_aftershock = scenario.magnitude - Occurrence.d1
    rounded_down = np.floor(10 * largest_aftershock + 1e-6) / 10
    slider_end = float(np.clip(rounded_down, 4.1, 8))
    smallest = min(SMALLEST.get(), slider_end)
    smallest_bin = round(10 * (smallest - 4))  # the bins start at M4 and are 0.1 wide

    def late_count(time_model: str) -> str:
        counts_per_bin = Occurrence(time_model).counts(scenario.magnitude, _LATE_WINDOW)
        return two_digits(at_least(counts_per_bin)[smallest_bin])

    with words:
        plain(
            tr(
                "The thesis keeps raising b. For large aftershocks its running total then stalls or even falls, "
                "which a count cannot do."
            )
        )
        plain(
            tr(
                "A constant b misses the early burst. "
                "The floored model takes the higher rate of the two at every moment."
            )
        )
        binding = bind("learn_smallest", smallest, SMALLEST.set)
        st.slider(tr("Count magnitudes from"), 4.0, slider_end, step=0.1, format="%.1f", **binding)
        meaning = tr("expected in days 10–90, against {n} by the thesis's formula.", n=late_count("thesis"))
        figure(late_count("floored"), meaning)

    running_totals = {}
    for time_model, label in TIME_MODELS.items():
        totals_per_bin = Occurrence(time_model).cumulative(scenario.magnitude, _LOG_SPACED_DAYS)
        running_totals[say(label)] = at_least(totals_per_bin)[:, smallest_bin]
    lines = charts.lines(_LOG_SPACED_DAYS, running_totals)
    y_axis = charts.axis(tr("Running total of M{magnitude:.1f}+ aftershocks", magnitude=smallest))
    show_chart(picture, [lines], charts.time_axis(FITTED_DAYS), y_axis)
