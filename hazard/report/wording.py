"""The sentences that say what a result is and what it rests on."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import reduce
from typing import Any

import numpy as np

from hazard.geodesy import Array
from hazard.messages import Message, as_message
from hazard.moments import japan_time, moment_after
from hazard.motion.choice import DEFAULT_GROUND_MOTION
from hazard.motion.model import GroundMotionModel
from hazard.motion.threshold import Threshold
from hazard.occurrence.choi import FITTED_DAYS
from hazard.occurrence.clock import window_dates
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import Window, duration_label
from hazard.planning.cautions import (
    NOT_A_FORECAST,
    geometry_cautions,
    mainshock_cautions,
    motion_remarks,
    range_cautions,
)
from hazard.planning.second_rupture import (
    changes_chance,
    changes_wait,
    included,
    left_out,
    neighbour_title,
    second_rupture_remarks,
)
from hazard.planning.waiting import Job
from hazard.report import scales
from hazard.site.ground import uniform_ground
from hazard.site.sites import DEFAULT_AVS30_M_S
from hazard.source.builtin import translatable
from hazard.source.flat_fault import FlatFault
from hazard.source.revision import is_guessed
from hazard.source.scenario import SETTING_NAMES, Scenario, neighbour_of

NO_MUNICIPALITIES = Message("No Japanese municipality lies in the affected region.")
_MINUTES_PER_DAY = 1440
_SECONDS_PER_DAY = 86_400


def together(first: Message, second: Message) -> Message:
    return Message("{first} {second}", first=first, second=second)


def headed(headline: Message, more: Sequence[Message]) -> Message:
    """A Japanese headline has no full stop of its own."""
    if not more:
        return headline
    return Message("{headline} {more}", headline=headline, more=reduce(together, more))


def scenario_title(scenario: Scenario) -> Message:
    if scenario.name:
        name = translatable(scenario.name)
    elif scenario.epicentre is not None and is_guessed(scenario):
        name = Message("Earthquake at {position}", position=position(*scenario.epicentre))
    else:
        name = Message("Your fault")
    return Message("{name} (M{magnitude})", name=name, magnitude=round(scenario.magnitude, 2))


def map_sentence(scenario: Scenario, threshold: Threshold, window: Window, as_probability: bool) -> Message:
    values = {"scenario": scenario_title(scenario), "threshold": threshold.label, "window": window.label}
    if as_probability:
        return Message("{scenario}: the chance that an aftershock exceeds {threshold} in {window}.", **values)
    return Message("{scenario}: how many aftershocks are expected to exceed {threshold} in {window}.", **values)


def mainshock_sentence(scenario: Scenario) -> Message:
    return Message("{scenario}: how hard the mainshock itself shakes (median).", scenario=scenario_title(scenario))


def ground_of(avs30_m_s: Array) -> Message:
    """The ground of a finished table, in which the default can no longer be told from data."""
    if len(avs30_m_s) == 0:
        return uniform_ground(DEFAULT_AVS30_M_S)
    low = avs30_m_s.min()
    high = avs30_m_s.max()
    if low == high:
        return uniform_ground(low)
    return Message("The ground has AVS30 {low:.0f}–{high:.0f} m/s.", low=low, high=high)


def _dated(headline: Message, scenario: Scenario, window: Window, second_rupture: bool) -> Message:
    more = []
    if scenario.origin_time is not None:
        more.append(window_dates(scenario.origin_time, window))
    if second_rupture:
        more.append(included(scenario, window))
    return headed(headline, more)


def count_field(
    scenario: Scenario,
    threshold: Threshold,
    window: Window,
    values: Array,
    as_probability: bool = False,
    plus_sigma: bool = False,
    ground_motion: GroundMotionModel = DEFAULT_GROUND_MOTION,
    second_rupture: bool = False,
    model: OccurrenceModel | None = None,
) -> scales.Field:
    """Expected numbers of aftershocks, or chances of one or more, ready to map."""
    sentence = _dated(map_sentence(scenario, threshold, window, as_probability), scenario, window, second_rupture)
    cautions = left_out(scenario, second_rupture, model)
    cautions += range_cautions(scenario.magnitude, window, model)
    cautions += mainshock_cautions(scenario, ground_motion, model)
    return scales.Field(
        values=values,
        scale=scales.PROBABILITY if as_probability else scales.COUNT,
        sentence=sentence,
        legend_note=Message("Mean + σ") if plus_sigma else Message("Mean"),
        cautions=tuple(cautions),
        model=model,
    )


def chance_field(
    scenario: Scenario,
    chance: float,
    window: Window,
    pgv_cm_s: Array,
    plus_sigma: bool,
    ground_motion: GroundMotionModel,
    second_rupture: bool,
    model: OccurrenceModel,
) -> scales.Field:
    """The intensity that has a chance of being reached, ready to map."""
    headline = Message(
        "{scenario}: the intensity that aftershocks have a {percent:g}% chance of reaching in {window}.",
        scenario=scenario_title(scenario),
        percent=100 * chance,
        window=window.label,
    )
    any_level = Threshold.parse("5-lower")
    field = count_field(scenario, any_level, window, pgv_cm_s, True, plus_sigma, ground_motion, second_rupture, model)
    return replace(field, scale=scales.JMA_INTENSITY, sentence=_dated(headline, scenario, window, second_rupture))


def assumptions(
    scenario: Scenario, model: OccurrenceModel, ground_motion: GroundMotionModel, on_the_sites: Sequence[Message]
) -> list[Message]:
    """`on_the_sites` is what there is to say of the map's ground and its reach."""
    found = [*on_the_sites, *motion_remarks(scenario, ground_motion)]
    if scenario.source:
        found.append(Message("Fault: {source}.", source=translatable(scenario.source)))
    found += geometry_cautions(scenario)
    if scenario.magnitude_cap:
        found.append(Message("The mainshock's shaking is capped at M{cap:g}.", cap=scenario.magnitude_cap))
    found += [as_message(remark) for remark in model.remarks()]
    found += second_rupture_remarks(scenario, model)
    found.append(NOT_A_FORECAST)
    return found


def position(lon: float, lat: float) -> str:
    north_or_south = "N" if lat >= 0 else "S"
    east_or_west = "E" if lon >= 0 else "W"
    return f"{abs(lat):.2f}°{north_or_south} {abs(lon):.2f}°{east_or_west}"


def _mean_dip_azimuth(scenario: Scenario) -> float:
    """In degrees, weighted by area. Directions are added as vectors, so that 350° and 10° give 0°."""
    north = 0.0
    east = 0.0
    for plane in scenario.planes:
        azimuth = np.radians(plane.strike + 90)
        north += plane.area_km2 * np.cos(azimuth)
        east += plane.area_km2 * np.sin(azimuth)
    return np.degrees(np.arctan2(east, north)) % 360


def fault_summary(scenario: Scenario) -> Message:
    """What was understood of a fault, so that a misread shows at once."""
    planes = scenario.planes
    if scenario.hypocentre_depth_km is None:
        hypocentre = Message("no hypocentre")
    else:
        hypocentre = Message("hypocentre {km:.3g} km deep", km=scenario.depth_km)
    return Message(
        "{planes} at {position}, {area:,.0f} km², {top:.3g}–{bottom:.3g} km deep, dipping {dip:.0f}° towards "
        "azimuth {towards:.0f}°; M{magnitude:g}, {depth}.",
        planes=Message("1 plane") if len(planes) == 1 else Message("{n:,} planes", n=len(planes)),
        position=position(*FlatFault(planes).centre),
        area=scenario.area_km2,
        top=min(plane.top_km for plane in planes),
        bottom=max(plane.bottom_km for plane in planes),
        dip=sum(plane.area_km2 * plane.dip for plane in planes) / scenario.area_km2,
        towards=_mean_dip_azimuth(scenario),
        magnitude=scenario.magnitude,
        depth=hypocentre,
    )


def inferred_setting(scenario: Scenario) -> Message:
    return Message(
        "From its position and depth, the earthquake is taken to be {name}.", name=SETTING_NAMES[scenario.setting]
    )


def _rounded_up(days: float) -> Message:
    """A time in minutes, hours or days, rounded up so that starting then is never too soon."""
    if days >= 1:
        units_per_day = 1
    elif days >= 2 / 24:
        units_per_day = 24
    else:
        units_per_day = _MINUTES_PER_DAY
    units = days * units_per_day
    shows_tenths = units < 10 and units_per_day != _MINUTES_PER_DAY
    step = 0.1 if shows_tenths else 1
    rounded_units = np.ceil(units / step) * step
    return duration_label(rounded_units / units_per_day)


def _start_moment(origin_time: datetime, days: float) -> datetime:
    """Late enough that, with its seconds left off, it is not too soon."""
    return moment_after(origin_time, days + 59 / _SECONDS_PER_DAY)


def waiting_label(days: float, origin_time: datetime | None = None) -> Message:
    """A waiting time, as a table's cell has it. With the mainshock's time, it is a date."""
    if days == 0:
        return Message("At once")
    if days == np.inf:
        return Message("Not within a year")
    if origin_time is not None:
        return japan_time(_start_moment(origin_time, days))
    return Message("After {time}", time=_rounded_up(days))


def waiting_sentence(job: Job, days: float, origin_time: datetime | None = None) -> Message:
    values = {"length": duration_label(job.duration_days), "chance": 100 * job.accepted_probability}
    if days == 0:
        return Message(
            "A job of {length} can start here at once: its chance of such shaking is within {chance:g}%.", **values
        )
    if days == np.inf:
        return Message("For a job of {length}, the chance here stays above {chance:g}% for more than a year.", **values)
    sentence = Message(
        "For a job of {length}, the chance here falls to {chance:g}% with a start {time} after the mainshock.",
        time=_rounded_up(days),
        **values,
    )
    if origin_time is not None:
        sentence = together(sentence, Message("That is {date}.", date=japan_time(_start_moment(origin_time, days))))
    if days + job.duration_days > FITTED_DAYS:
        return Message("{sentence} That is past 90 days, and so an extrapolation.", sentence=sentence)
    return sentence


def other_chance(scenario: Scenario, window: Window, without: float, with_it: float) -> list[Message]:
    """A site's chance with the second rupture, for a result without it, if that is another answer."""
    if not changes_chance(without, with_it):
        return []
    sentence = Message(
        "Allowing for a second rupture, {name}, the chance of such shaking here in {window} is {with_it}, not "
        "{without}.",
        name=neighbour_title(neighbour_of(scenario)),
        window=window.label,
        with_it=scales.percent(with_it),
        without=scales.percent(without),
    )
    return [sentence]


def other_wait(scenario: Scenario, job: Job, without_days: float, with_it_days: float) -> list[Message]:
    """As `other_chance`, for a waiting time."""
    if not changes_wait(without_days, with_it_days):
        return []
    later = Message("With the second rupture the wait is longer.")
    return [together(later, waiting_sentence(job, with_it_days, scenario.origin_time))]


def cautious_wait(days: float, cautious_days: float, origin_time: datetime | None) -> list[Message]:
    """For a start "at once" that would not be so in a sequence one standard deviation livelier."""
    if days > 0 or cautious_days == 0:
        return []
    start = waiting_label(cautious_days, origin_time)
    return [Message("In a livelier sequence (mean + σ) it could not. The earliest start then: {start}.", start=start)]


def town_chance(town: Mapping[Any, Any], plus_sigma: bool) -> str:
    """From a row of a ranking; in brackets, the chance with the second rupture, if that is another answer."""
    chance = town["probability_plus_sigma" if plus_sigma else "probability"]
    other = town.get("probability_second_rupture", chance)
    if changes_chance(chance, other):
        return f"{scales.percent(chance)} ({scales.percent(other)})"
    return scales.percent(chance)


def town_range(town: Mapping[Any, Any]) -> str:
    """From a row of a ranking that has ranges; nothing where the ground is not known."""
    if np.isnan(town["count_least"]):
        return ""
    return f"{scales.count_text(town['count_least'])}–{scales.count_text(town['count_most'])}"


def _short_start(days: float, origin_time: datetime | None) -> Message:
    if origin_time is None or days in (0, np.inf):
        return waiting_label(days)
    return as_message(f"{_start_moment(origin_time, days):%m-%d %H:%M}")


def town_start(town: Mapping[Any, Any], origin_time: datetime | None) -> Message:
    """As `town_chance`, for the earliest start. `ranking_notes` says how its dates are written."""
    days = town["waiting_days"]
    other_days = town.get("waiting_days_second_rupture", days)
    start = _short_start(days, origin_time)
    if not changes_wait(days, other_days):
        return start
    other = _short_start(other_days, origin_time)
    if origin_time is None and days > 0 and other_days < np.inf:
        other = _rounded_up(other_days)  # "After" is not said twice
    return Message("{start} ({other})", start=start, other=other)


def ranking_notes(scenario: Scenario, job: Job, second_rupture: bool, with_ranges: bool = False) -> list[Message]:
    notes = [Message("Each municipality is ranked by one point, its office."), job_note(job)]
    if with_ranges:
        notes.insert(1, Message("Range: from its least to its most exposed ground, where the ground is known."))
    if scenario.origin_time is not None:
        notes.append(Message("Dates are month-day, in Japan time."))
    if scenario.neighbour is not None and not second_rupture:
        notes.append(Message("In brackets: with the second rupture, where that changes the answer."))
    return notes


def job_note(job: Job) -> Message:
    return Message(
        "Earliest start: for a job of {length} and an accepted chance of {chance:g}%. "
        "Past 90 days is an extrapolation.",
        length=duration_label(job.duration_days),
        chance=100 * job.accepted_probability,
    )


def thesis_waiting(model: OccurrenceModel) -> list[Message]:
    """The caution that waiting times need under the thesis's time model, or none."""
    if model.settings().get("time_model") != "thesis":
        return []
    caution = Message(
        "The thesis's time model runs out of large aftershocks after about a week, so these waits are too short."
    )
    return [caution]
