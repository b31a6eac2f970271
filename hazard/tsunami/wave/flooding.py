"""When the highest wave is at a site, for the load combination."""

from dataclasses import dataclass

import numpy as np

from hazard.messages import InputError, Message
from hazard.occurrence.window import Window
from hazard.tsunami.wave.simulation import Wave

_SHARE_OF_HEIGHT = 0.1
_LEAST_HEIGHT_M = 0.1
_MINUTES_PER_DAY = 1440


@dataclass(frozen=True)
class Flooding:
    arrival_min: float
    duration_min: float
    depth_m: float

    @property
    def window(self) -> Window:
        return Window(self.arrival_min / _MINUTES_PER_DAY, (self.arrival_min + self.duration_min) / _MINUTES_PER_DAY)

    @property
    def note(self) -> Message:
        return Message(
            "The highest simulated wave, {depth:.3g} m, is there from minute {start:g} to {end:g}. "
            "That is its height at the shore, which knows nothing of the site's elevation.",
            depth=self.depth_m,
            start=self.arrival_min,
            end=self.arrival_min + self.duration_min,
        )


def highest_wave(wave: Wave) -> Flooding:
    """At the first site: the span round the peak in which the water is above a tenth of it."""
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
    return Flooding(start_min, end_min - start_min, float(wave.table.height_m[0]))
