"""Lessons on the hazard curve: what it is made of, and how far it can move."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator as Column

from dashboard.state.binding import bind
from dashboard.state.link import choice, number
from dashboard.text import Text, figure, plain, say, tr, worded
from dashboard.views.learn import example
from dashboard.views.learn.pictures import show_chart
from dashboard.widgets import charts
from hazard import Exceedance, Occurrence, Scenario
from hazard.geodesy import Array
from hazard.motion import CLASS_NAMES
from hazard.report import count_text

_PARAMETERS = {
    "log_n_shift": Text("N, how many there are"),
    "b_shift": Text("b, the share of small ones"),
    "p": Text("p, the speed of decay"),
    "d1": Text("D1, the gap to the largest"),
}
_LEAST_DRAWN = 1e-9  # a logarithmic axis has no zero

LARGEST = number("learn_largest", 9.0, 4, 9)
PARAMETER = choice("learn_parameter", _PARAMETERS)
SIGMAS = number("learn_sigmas", 1.0, 0, 2)


def _show_curves(picture: Column, lines: charts.Spec) -> None:
    marker = charts.marker(example.STRONG_CM_S, say(CLASS_NAMES[example.STRONG_CLASS]))
    x_axis = charts.axis(tr("PGV at the surface (cm/s)"), (0.5, 500), log=True)
    y_axis = charts.axis(tr("Aftershocks above that PGV"), (1e-3, 1000), log=True)
    show_chart(picture, [lines, *marker], x_axis, y_axis)


def curve(scenario: Scenario, picture: Column, words: Column) -> None:
    """The hazard curve as a sum over magnitudes, up to one that the visitor chooses."""
    exceedance = example.curve_exceedance(scenario)
    largest_aftershock = round(scenario.magnitude - Occurrence.d1, 1)
    slider_end = float(np.clip(largest_aftershock, 4.1, 9))
    largest_added = min(LARGEST.get(), slider_end)

    magnitude_limit = largest_added + 0.01  # a little over, so that rounding cannot drop the chosen bin
    if largest_added == slider_end:
        magnitude_limit += 0.1  # the slider's end is rounded, and must still give the whole sum
    all_counts = Occurrence().counts(scenario.magnitude, example.WINDOW)
    added_counts = np.where(exceedance.magnitudes < magnitude_limit, all_counts, 0)

    with words:
        plain(
            tr(
                "For every magnitude and every part of the zone, multiply how many aftershocks occur by the chance "
                "that one exceeds a level here. Then add."
            )
        )
        plain(tr("The many small ones give the weak shaking; the few large ones give the strong."))
        binding = bind("learn_largest", largest_added, LARGEST.set)
        st.slider(tr("Add magnitudes up to"), 4.0, slider_end, step=0.1, format="%.1f", **binding)
        expected_strong = example.strong_exceedance(scenario).weigh(np.array([added_counts]))
        figure(count_text(expected_strong.item()), tr("aftershocks expected above intensity 5-lower."))
        example.show_note(scenario)
    curves = _curves_by_magnitude(exceedance, added_counts, int(slider_end))
    _show_curves(picture, charts.lines(exceedance.level, curves))


def _curves_by_magnitude(exceedance: Exceedance, counts_per_bin: Array, last_whole_magnitude: int) -> dict[str, Array]:
    """The whole curve, and the part of it that comes from M4.0–4.9, from M5.0–5.9, and so on."""
    names = [tr("Sum")]
    counts_per_curve = [counts_per_bin]
    for magnitude in range(4, last_whole_magnitude + 1):
        in_group = np.floor(exceedance.magnitudes) == magnitude
        names.append(f"M{magnitude}.0–{magnitude}.9")
        counts_per_curve.append(np.where(in_group, counts_per_bin, 0))
    curves = exceedance.weigh(np.array(counts_per_curve)).T
    return dict(zip(names, np.maximum(curves, _LEAST_DRAWN), strict=True))


def sensitivity(scenario: Scenario, picture: Column, words: Column) -> None:
    """The hazard curve when one parameter of the sequence is moved each way."""
    parameter = PARAMETER.get()
    typical = Occurrence()
    strong = example.strong_exceedance(scenario)

    def strong_count(model: Occurrence) -> float:
        return float(strong.counts(example.WINDOW, model).mean[0])

    # Which way gives more depends on the window: a slower decay gives fewer early, and more late.
    each_way = [typical.shifted(parameter, sigmas) for sigmas in (-SIGMAS.get(), SIGMAS.get())]
    quieter, livelier = sorted(each_way, key=strong_count)
    with words:
        plain(tr("Four numbers describe a sequence, and none is known beforehand. Move each by its usual spread, σ."))
        st.radio(tr("Parameter"), **worded(_PARAMETERS), label_visibility="collapsed", **PARAMETER.bind())
        st.slider(tr("By how many σ"), 0.0, 2.0, step=0.25, **SIGMAS.bind())
        fewest, most = strong_count(quieter), strong_count(livelier)
        figure(f"{count_text(fewest)} – {count_text(most)}", tr("aftershocks expected above intensity 5-lower."))
        if parameter == "p":
            plain(tr("Over the whole 90 days p matters little: it moves aftershocks earlier or later."))
        example.show_note(scenario)

    exceedance = example.curve_exceedance(scenario)
    models = {tr("Livelier"): livelier, tr("Typical"): typical, tr("Quieter"): quieter}
    curves = {}
    for label, model in models.items():
        counts = exceedance.counts(example.WINDOW, model)
        curves[label] = np.maximum(counts.mean, _LEAST_DRAWN)
    _show_curves(picture, charts.lines(exceedance.level, curves, (charts.ACCENT, charts.GREY, charts.BLUE)))
