"""What is said beside a simulated wave."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from hazard.geodesy import Array
from hazard.messages import Message, as_message
from hazard.site.depths import Depths
from hazard.site.sites import Sites
from hazard.source.revision import is_guessed
from hazard.source.scenario import Scenario
from hazard.source.slip import Slip
from hazard.tsunami.wave.basin import Basin
from hazard.tsunami.wave.record import record_cautions
from hazard.tsunami.wave.shore import CUT_OFF, INLAND, MOST_INLAND_KM, OUTSIDE

UNIFORM_SLIP = Message("Uniform slip lacks the patches of large slip that can make a wave several times higher.")
_MOST_NAMES = 3
_LAST_SHARE_OF_RUN = 0.1


def screening() -> list[Message]:
    return [
        Message(
            "A screening estimate, with no run-up, flooding, seawalls or tide. "
            "For evacuation, follow JMA and the official hazard maps."
        ),
        *record_cautions(),
    ]


def of_slip(scenario: Scenario, slip: Slip) -> Message:
    subfaults = list(slip.subfaults(scenario.magnitude))
    most_m = max(subfault.slip_m for subfault in subfaults)
    if slip.magnitude is None:
        return Message("The slip is a uniform {slip:.2g} m, at rake {rake:g}°.", slip=most_m, rake=subfaults[0].rake)
    if slip.magnitude == scenario.magnitude:
        return Message("The slip is the file's, up to {slip:.2g} m.", slip=most_m)
    return Message(
        "The slip is the file's, scaled from M{magnitude:g}: up to {slip:.2g} m.", magnitude=slip.magnitude, slip=most_m
    )


def of_depths(given: Depths | None, basin: Basin) -> Message:
    if given is None:
        return Message("The depths are ETOPO1's, every 11 km, so smaller bays and straits are not seen.")
    return Message("The depths are yours, on cells of {km:.2g} km.", km=basin.depths.spacing_km)


def of_fault(scenario: Scenario, slip: Slip, knows_rake: bool) -> list[Message]:
    found = []
    if slip.magnitude is None:
        found.append(UNIFORM_SLIP)
    if scenario.slip is None and not knows_rake and scenario.setting != "interplate":
        found.append(Message("The rake is not known, and is taken as pure thrust. Sideways slip makes far less wave."))
    if is_guessed(scenario):
        found.append(Message("The fault is a guess from the epicentre, and the wave depends on where it lies."))
    elif scenario.approximate:
        found.append(Message("The fault's geometry is approximate."))
    return found


def _names(sites: Sites, which: Array) -> Message:
    rows = np.flatnonzero(which)
    names = [sites.name[row] or f"{sites.lon[row]:g} {sites.lat[row]:g}" for row in rows[:_MOST_NAMES]]
    listed = as_message(", ".join(names))
    if len(rows) > _MOST_NAMES:
        return Message("{names} and {n:,} more", names=listed, n=len(rows) - _MOST_NAMES)
    return listed


def without_a_wave(sites: Sites, kind: Array) -> Sequence[Message]:
    reasons = {
        INLAND: Message("more than {km:g} km inland", km=MOST_INLAND_KM),
        OUTSIDE: Message("beyond the depths"),
        CUT_OFF: Message("in a bay or strait too narrow for the depths, though the real wave may get there"),
    }
    return [
        Message("No wave is given for {names}: {why}.", names=_names(sites, kind == which), why=why)
        for which, why in reasons.items()
        if (kind == which).any()
    ]


def cut_short(table: pd.DataFrame, duration_min: float) -> list[Message]:
    """Where the run may have ended before the highest wave."""
    is_late = table.peak_min > (1 - _LAST_SHARE_OF_RUN) * duration_min
    has_none_yet = table.arrival_min.isna() & table.height_m.notna()
    if not (is_late | has_none_yet).any():
        return []
    return [
        Message(
            "Only the first {minutes:g} minutes are simulated. Where the wave has not come, or is highest near the "
            "end, a higher one may follow.",
            minutes=duration_min,
        )
    ]
