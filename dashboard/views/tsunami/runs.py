"""Simulated waves for the visitor's depths, with a cache in front and a bar while they are computed."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import streamlit as st

from dashboard.state import files
from dashboard.text import Text, small, tr
from dashboard.widgets.uploads import Loader
from hazard import Scenario, Sites
from hazard.cache import kept
from hazard.io import MAX_DEPTHS_MB, read_depths
from hazard.site import Depths, coastal_municipalities, shore_for
from hazard.tsunami import Run, Wave, run_wave

_FEW_WAVES = threading.Semaphore(3)  # they share the processor, and each takes memory
# The bar is the visitor's own, so it can be no part of the cache's key.
_PROGRESS: ContextVar[Callable[[float], object]] = ContextVar("progress")
_BAR_STEPS = 20

municipalities = kept(coastal_municipalities)
_at = kept(Run.at)


_DEPTHS = Loader(
    "depths",
    Text("Depths"),
    Text("A GeoTIFF, NetCDF, ASCII or XYZ grid in metres, such as GEBCO's or NOAA's. It must cover the fault."),
    MAX_DEPTHS_MB,
    read_depths,
)


def depths() -> Depths | None:
    return files.latest("depths")


def depths_loader() -> None:
    loaded = depths()
    with st.expander(tr("Your own sea depths")):
        _DEPTHS.show()
        if loaded:
            small(loaded.summary)
            st.button(tr("Remove the depths"), on_click=_DEPTHS.remove)


@contextmanager
def progress_bar(label: str) -> Iterator[None]:
    """It shows only if something has to be computed."""
    slot = st.empty()
    shown_step = -1

    def show(share: float) -> None:
        nonlocal shown_step
        if int(_BAR_STEPS * share) != shown_step:
            shown_step = int(_BAR_STEPS * share)
            slot.progress(min(share, 1.0), label)

    token = _PROGRESS.set(show)
    try:
        yield
    finally:
        _PROGRESS.reset(token)
        slot.empty()


@kept
def _run(scenario: Scenario, duration_min: float, sea: Depths | None, rake: float | None, sites: Sites) -> Run:
    progress = _PROGRESS.get()
    progress(0)
    with _FEW_WAVES:
        return run_wave(scenario, duration_min, sea, rake, sites, progress)


def run(scenario: Scenario, duration_min: float, rake: float | None = None) -> Run:
    """Call it within `progress_bar`, as also `wave_at`."""
    return _run(scenario, duration_min, depths(), rake, municipalities("en"))


def wave_at(scenario: Scenario, sites: Sites, duration_min: float, rake: float | None = None) -> Wave:
    """One run serves the whole coast. A site at sea needs one of its own."""
    whole = run(scenario, duration_min, rake)
    if not whole.has(sites):
        whole = _run(scenario, duration_min, depths(), rake, sites)
    return _at(whole, sites)


def site(where: tuple[float, float], name: str = "") -> Sites:
    """A coastal municipality that was chosen by name is taken at its shore, not at its office."""
    return _site(*shore_for(*where), name)


@kept
def _site(lon: float, lat: float, name: str) -> Sites:
    return Sites(lon, lat, name=name)
