"""When can work start?"""

import numpy as np
import streamlit as st

from dashboard.map import Panel, fault_layers, show_map
from dashboard.state import compute, models, own_data, shaking
from dashboard.state import settings as s
from dashboard.text import Text, figure, headline, plain, say, small, tr, warn, warn_together
from dashboard.widgets import aftershock_map, charts, controls, planning, site_charts, site_panel
from hazard import Exceedance, Job, Scenario, Sites, Window, waiting_days
from hazard.calibrated.model import known_days
from hazard.geodesy import Array
from hazard.occurrence.window import duration_label
from hazard.planning.cautions import range_cautions
from hazard.planning.second_rupture import included, left_out
from hazard.planning.waiting import job_counts
from hazard.report import scales, wording

_FIRST_START_DAYS = 0.01
_LAST_START_DAYS = 365
_STARTS_DAYS = np.geomspace(_FIRST_START_DAYS, _LAST_START_DAYS, 60)
_waiting_days = compute.shared(waiting_days)


def _chance_chart(exceedance: Exceedance, job: Job, earliest_days: float) -> None:
    """The chance of strong shaking during the job, against the time at which it starts."""
    counts = job_counts(exceedance, job, _STARTS_DAYS, models.current())
    start_labels = [say(duration_label(start, 2)) for start in _STARTS_DAYS]
    layers = site_charts.band_chart(_STARTS_DAYS, counts, tr("Start"), start_labels, as_probability=True)
    whole_width = [_FIRST_START_DAYS, _LAST_START_DAYS]
    layers.append(charts.line(whole_width, job.accepted_probability, charts.BLUE, strokeWidth=1.5))
    if _FIRST_START_DAYS < earliest_days < np.inf:
        align = "right" if earliest_days > 5 else "left"
        layers += charts.marker(earliest_days, tr("Earliest start"), align=align)

    top_of_band = float(counts.probability_plus_sigma.max())
    highest_drawn = max(top_of_band, job.accepted_probability)
    x_axis = charts.time_axis(title=tr("Start, after the mainshock"))
    y_axis = charts.axis(tr("Chance during the job"), (0, min(1.0, 1.1 * highest_drawn)), format="~p")
    charts.show(layers, x_axis, y_axis, 300)
    small(tr("Line: mean. Band: ±σ. Blue: the chance that you accept."))


def _site(scenario: Scenario, where: s.Point) -> None:
    job = planning.job()
    site = site_panel.sites(where)
    exceedance = shaking.exceedance(scenario, site, planning.threshold())
    days = float(waiting_days(exceedance, job, models.current(), plus_sigma=s.SIGMA.get())[0])
    cautious_days = float(waiting_days(exceedance, job, models.current(), plus_sigma=True)[0])
    others = shaking.other_answers(scenario, site, planning.threshold())
    other_answers = others.wait_with_second_rupture(job, days, s.SIGMA.get())
    if days < np.inf:
        start_days = max(days, known_days(models.current()))
        during_job = Window(start_days, start_days + job.duration_days)
        other_answers = others.chance_with_second_rupture(during_job) + other_answers
    origin_time = scenario.origin_time
    figure(say(wording.waiting_label(days, origin_time)), tr("without the second rupture") if other_answers else "")
    plain(wording.waiting_sentence(job, days, origin_time), *wording.cautious_wait(days, cautious_days, origin_time))
    with st.container():
        for sentence in others.wait_by_other_method(job, days, s.SIGMA.get()):
            plain(sentence)
        warn_together(*other_answers)
        warn(*shaking.distance_cautions(scenario, site))
    _chance_chart(exceedance, job, days)
    site_panel.avs30_box(site)


def _sentence(scenario: Scenario, job: Job) -> Text:
    return Text(
        "{scenario}: the earliest start for a job of {length}, accepting a {chance:g}% chance of shaking "
        "above {threshold}.",
        scenario=wording.scenario_title(scenario),
        length=duration_label(job.duration_days),
        chance=100 * job.accepted_probability,
        threshold=planning.threshold().label,
    )


def _days_at(scenario: Scenario, bare: Sites) -> Array:
    with st.spinner(tr("Computing the map…")):
        exceedance = shaking.exceedance(scenario, own_data.grounded(bare), planning.threshold())
        return _waiting_days(exceedance, planning.job(), models.current(), plus_sigma=s.SIGMA.get())


def render() -> None:
    with st.sidebar:
        controls.hazard_mainshock()
        planning.job_controls()
        controls.model()
    scenario = s.scenario()
    job = planning.job()
    grid = shaking.grid(scenario)
    where = site_panel.point(scenario)
    model = models.current()
    with st.container():
        days = _days_at(scenario, grid.sites)
        with_second = s.second_rupture(scenario)
        headline(wording.headed(_sentence(scenario, job), [included(scenario)] if with_second else []))
        aftershock_map.show_cautions(
            scenario,
            *left_out(scenario, with_second, model),
            *range_cautions(scenario.magnitude, Window(known_days(model), known_days(model) + 1e-3), model),
            *models.cautions(),
            *wording.thesis_waiting(models.current()),
        )
    left, right = st.container(key="split").columns([64, 36])
    with left:
        note = Text("Mean + σ") if s.SIGMA.get() else Text("Mean")
        panels = [
            Panel(fault_layers(scenario, model), grid, [days], frames_at=lambda sites: [_days_at(scenario, sites)])
        ]
        show_map("waiting", panels, scales.WAITING, note, site=where, on_site=s.choose_site, spare_px=185)
        small(tr("Times past 90 days are an extrapolation."), *aftershock_map.assumptions(scenario))
    with right:
        site_panel.search(where)
        if where:
            _site(scenario, where)
