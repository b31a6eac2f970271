"""The slip that a fault file gives. Only the tsunami uses it, so slip that cannot be used never stops a load."""

from collections.abc import Callable, Sequence

import numpy as np

from hazard.geodesy import Array
from hazard.io.opening import OpenFile
from hazard.messages import InputError, Message
from hazard.source.plane import Plane
from hazard.source.scenario import MAGNITUDE_RANGE
from hazard.source.slip import THRUST_RAKE, PlaneSlip, Slip, magnitude_of, rigidity_pa

SLIP_COLUMNS = {"slip_m": "slipm slip すべり量 滑り量", "rake": "rake rakedeg すべり角 滑り角"}
_NO_RAKE = Message("The file gives slip but no rake. For the tsunami it is taken as pure thrust.")


def rakes_or_thrust(opened: OpenFile, rake: Array) -> Array:
    if np.isnan(rake).any():
        opened.note(_NO_RAKE)
    return np.nan_to_num(rake, nan=THRUST_RAKE)


def in_metres(parts: Sequence[PlaneSlip]) -> Slip:
    """With the magnitude of its own moment, until the scenario's takes its place."""
    slip = Slip(tuple(parts))
    magnitude = magnitude_of(slip.potency_m3 * rigidity_pa(slip.planes))
    return Slip(slip.parts, float(np.clip(magnitude, *MAGNITUDE_RANGE)))


def even_slips(opened: OpenFile, planes: Sequence[Plane], slip_m: Array, rake: Array) -> Slip | None:
    """From a slip and a rake for each plane, which are NaN where not given. Rakes alone give uniform slip."""
    has_slip = not np.isnan(slip_m).all()
    if not has_slip and np.isnan(rake).all():
        return None
    if not has_slip:
        slip_m = np.ones(len(planes))
    rake = rakes_or_thrust(opened, rake)
    parts = list(map(PlaneSlip.even, planes, slip_m.round(3), rake.round(1)))
    return in_metres(parts) if has_slip else Slip(tuple(parts))


def usable(opened: OpenFile, read_slip: Callable[[], Slip | None]) -> Slip | None:
    try:
        return read_slip()
    except InputError as problem:
        opened.note(
            Message("The file's slip is left out, so the tsunami takes it as uniform. {why}", why=problem.message)
        )
        return None
