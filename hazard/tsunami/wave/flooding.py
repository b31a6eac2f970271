"""When the water is at a site, for the load combination."""

from dataclasses import dataclass

import numpy as np

from hazard.messages import InputError, Message
from hazard.occurrence.window import Window
from hazard.tsunami.wave.simulation import Wave

_SHARE_OF_HEIGHT = 0.1
_LEAST_HEIGHT_M = 0.1
_MINUTES_PER_DAY = 1440


@dataclass(frozen=True)
class Water:
    """When it is there. A simulated wave gives its depth too, and what must be said of it."""

    window: Window
    depth_m: float | None = None
    notes: tuple[Message, ...] = ()
    cautions: tuple[Message, ...] = ()


def simulated_water(wave: Wave) -> Water:
    """At the first site: the span round the highest wave in which the water is above a tenth of it."""
    level_m = wave.level_m[:, 0]
    if np.isnan(level_m[0]):
        raise InputError("{n}", n=wave.notes[-1])
    peak = int(level_m.argmax())
    if level_m[peak] < _LEAST_HEIGHT_M:
        raise InputError("The simulated wave hardly reaches this site, so there is no load to combine.")
    is_low = level_m < _SHARE_OF_HEIGHT * level_m[peak]
    start = np.flatnonzero(is_low[:peak]).max(initial=0)
    end = peak + np.flatnonzero(is_low[peak:]).min(initial=len(level_m) - 1 - peak)
    start_min, end_min = wave.time_min[[start, end]].tolist()
    depth_m = float(wave.table.height_m[0])
    note = Message(
        "The highest simulated wave, {depth:.3g} m, is there from minute {start:g} to {end:g}. "
        "That is its height at the shore, which knows nothing of the site's elevation.",
        depth=depth_m,
        start=start_min,
        end=end_min,
    )
    window = Window(start_min / _MINUTES_PER_DAY, end_min / _MINUTES_PER_DAY)
    return Water(window, depth_m, (note, *wave.notes), wave.cautions)
