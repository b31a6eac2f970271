"""Lessons on where aftershocks fall, each with a map for its picture."""

from dataclasses import replace

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator as Column

from dashboard.map import Panel, fault_layers, show_map
from dashboard.state import settings as s
from dashboard.state.binding import bind
from dashboard.state.link import number
from dashboard.text import figure, plain, small, tr
from dashboard.views.learn import example
from hazard import Scenario, simulate_aftershocks
from hazard.messages import two_digits
from hazard.occurrence import FITTED_DAYS, FITTED_MAGNITUDES
from hazard.report import count_text
from hazard.source import shared_zone

ZONE_MAGNITUDE = number("learn_zone", None, *FITTED_MAGNITUDES)


def zone(scenario: Scenario, picture: Column, words: Column) -> None:
    """The aftershock zone, growing with the mainshock's magnitude."""
    least, greatest = FITTED_MAGNITUDES
    magnitude = ZONE_MAGNITUDE.get() or float(np.clip(scenario.magnitude, least, greatest))
    resized = replace(scenario, magnitude=magnitude)
    with words:
        plain(
            tr(
                "Aftershocks fill the fault and the ground round it. "
                "The zone's area grows six times for each step in the mainshock's magnitude."
            )
        )
        plain(
            tr(
                "So a town beyond the fault can lie right over an aftershock, and be shaken harder than by the "
                "mainshock."
            )
        )
        binding = bind("learn_zone", magnitude, ZONE_MAGNITUDE.set)
        st.slider(tr("The mainshock's magnitude"), least, greatest, step=0.1, format="%.1f", **binding)
        resized_zone = shared_zone(resized)
        meaning = tr("The fault, grown by {km:.0f} km on every side.", km=resized_zone.margin_km)
        figure(f"{two_digits(resized_zone.area_km2)} km²", meaning)
        if resized_zone.margin_km == 0:
            plain(tr("The zone is never smaller than the fault, and this fault is large for such a magnitude."))
    with picture:
        # The camera is set for the widest zone, so that it stays still while the zone grows.
        widest = fault_layers(replace(scenario, magnitude=greatest))
        overlay = replace(fault_layers(resized), focus=widest.focus)
        show_map("lesson-zone", [Panel(overlay)], spare_px=150)


def sequence(scenario: Scenario, picture: Column, words: Column) -> None:
    """One random sequence, played through time."""
    seed = s.SEED.get()
    site = example.site(scenario)
    events = simulate_aftershocks(scenario, site, example.WINDOW, seed)
    is_strong = events.pgv > example.STRONG_CM_S
    expected_strong = example.strong_exceedance(scenario).counts(example.WINDOW).mean[0]
    with words:
        plain(
            tr(
                "Hazard is an average over every sequence that could happen. Here is one, drawn at random. "
                "Press play, or click the map for another place."
            )
        )
        meaning = tr(
            "of these {n:,} aftershocks exceed intensity 5-lower here; they are red. The average is {mean}.",
            n=len(events),
            mean=count_text(expected_strong),
        )
        figure(str(is_strong.sum()), meaning)
        st.button(tr("Roll again"), on_click=s.SEED.set, args=[seed + 1], type="primary")
        example.show_note(scenario)
        small(tr("This is sequence number {seed}; the link brings the same one back.", seed=seed))
    with picture:
        player = {
            "days": [0.005, FITTED_DAYS],
            "label": tr("Up to {time}", time="{}"),
            "events": events.assign(strong=is_strong),
        }
        panels = [Panel(fault_layers(scenario))]
        where = example.point(scenario)
        show_map("lesson-sequence", panels, site=where, on_site=s.choose_site, player=player, spare_px=150)
