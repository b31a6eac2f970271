"""A model's median heights at a site, by simulating its reference faults (JSCE 2011, section 4.3)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hazard.messages import InputError, Message, located
from hazard.motion.mainshock import mainshock_motion
from hazard.site.sites import Sites
from hazard.source.scenario import Scenario
from hazard.source.slip import moment_n_m
from hazard.tsunami.model import Branch, Group, Model, Tsunami, Tsunamis
from hazard.tsunami.wave.record import measured_kappa
from hazard.tsunami.wave.remarks import UNIFORM_SLIP, screening
from hazard.tsunami.wave.simulation import Wave

DURATION_MIN = 360.0
MOST_SIMULATIONS = 40


def _as_simulated(source: Scenario) -> Scenario:
    """Waves are linear, so one run serves every magnitude of a fault whose area is fixed."""
    assert source.slip is not None and source.slip.magnitude is not None
    return replace(source, magnitude=source.slip.magnitude)


def simulations(model: Model) -> list[Scenario]:
    found = list(dict.fromkeys(map(_as_simulated, model.sources)))
    if len(found) > MOST_SIMULATIONS:
        raise InputError(
            "The model needs {n:,} simulations, and {most} is the most. Use fewer faults or magnitudes.",
            n=len(found),
            most=MOST_SIMULATIONS,
        )
    return found


def _with_each(groups: tuple[Group, ...], change: Callable[[Tsunami], Tsunami]) -> tuple[Group, ...]:
    def changed(branches: tuple[Branch[Tsunamis], ...]) -> tuple[Branch[Tsunamis], ...]:
        return tuple(Branch(tuple(map(change, branch.value)), branch.weight) for branch in branches)

    new_groups = []
    for group in groups:
        regions = tuple(replace(region, tsunamis=changed(region.tsunamis)) for region in group.regions)
        new_groups.append(replace(group, regions=regions, tsunamis=changed(group.tsunamis)))
    return tuple(new_groups)


def with_medians(
    model: Model,
    site: tuple[float, float],
    wave_at: Callable[[Scenario, Sites], Wave],
    progress: Callable[[float], object] | None = None,
) -> Model:
    """`wave_at` simulates one earthquake for `DURATION_MIN`."""
    one_site = Sites(*site)
    needed = simulations(model)
    rise_and_drawdown_m = {}
    for done, source in enumerate(needed, start=1):
        with located(f"M{source.magnitude:.1f}"):
            wave = wave_at(source, one_site)
        if np.isnan(wave.table.height_m[0]):
            raise InputError("{n}", n=wave.notes[-1])
        rise_and_drawdown_m[source] = wave.table.loc[0, ["height_m", "drawdown_m"]].to_numpy(float)
        if progress:
            progress(done / len(needed))

    def simulated(tsunami: Tsunami) -> Tsunami:
        if tsunami.source is None:
            return tsunami
        run = _as_simulated(tsunami.source)
        factor = moment_n_m(tsunami.source.magnitude) / moment_n_m(run.magnitude)
        rise_m, drawdown_m = (factor * rise_and_drawdown_m[run]).tolist()
        pga_cm_s2 = float(mainshock_motion(tsunami.source, one_site, "pga")[0])
        return replace(tsunami, rise_m=rise_m, drawdown_m=drawdown_m, pga_cm_s2=pga_cm_s2)

    return replace(model, groups=_with_each(model.groups, simulated), site=site)


def simulation_cautions(model: Model) -> list[Message]:
    if not model.sources:
        return []
    found = [Message("The median heights are simulated."), *screening(), UNIFORM_SLIP]
    if min(branch.value for branch in model.kappa) < measured_kappa():
        found.append(Message("The model's κ is less than the {kappa:.1f} measured for them.", kappa=measured_kappa()))
    return found
