"""How long a new map, a change of window and a wave take. Run: uv run -m benchmarks.maps"""

import time
from collections.abc import Callable
from dataclasses import replace
from unittest.mock import patch

import numpy as np

import hazard
from dashboard.state import compute
from hazard.calc import kernel, patches
from hazard.motion.choice import DEFAULT_GROUND_MOTION
from hazard.motion.threshold import Threshold
from hazard.occurrence.laws import magnitude_bins
from hazard.tsunami import simulate_wave
from tests.oracle import direct_sum


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def measure(key: str, scenario: hazard.Scenario) -> None:
    def new_map(of: hazard.Scenario, model: hazard.Calibrated | None = None) -> hazard.Exceedance:
        sites = compute.grid(of, False).sites
        return compute.exceedance(of, sites, Threshold.parse("mainshock"), DEFAULT_GROUND_MOTION, False, model)

    def calibrated_s(of: hazard.Scenario) -> float:
        return seconds(lambda: new_map(of, hazard.Calibrated(of)).counts())

    new_s = seconds(lambda: new_map(scenario).counts())
    ends = iter(range(10, 90))  # each window is a new one
    window_s = seconds(lambda: new_map(scenario).counts(hazard.Window(3, next(ends))).plus_sigma, 21)
    first_s = calibrated_s(scenario)
    changed_s = calibrated_s(replace(scenario, magnitude=scenario.magnitude - 0.01))
    sites, bins = compute.grid(scenario, False).sites, magnitude_bins(scenario.magnitude)
    one_s = seconds(lambda: direct_sum(compute.zone(scenario), sites.lon[0], sites.lat[0], 15, bins, bins), 21)
    print(
        f"{key:15} {len(sites):6,} sites: map {new_s:.2f} s, {one_s * len(sites) / new_s:,.0f} × the plain sum; "
        f"window {1000 * window_s:.1f} ms; calibrated {first_s:.2f} s, and {changed_s:.2f} s for another magnitude"
    )


def against_cell_by_cell(scenario: hazard.Scenario) -> None:
    sites = hazard.land_grid(scenario, 2.5).sites

    def counts() -> np.ndarray:
        return hazard.map_exceedance(scenario, sites).counts().mean

    fast_s, fast = seconds(counts, 9), counts()
    with patch.object(kernel, "EVEN_COARSENESS", 0.0), patch.object(patches, "_LEAST_SITES", np.inf):
        full_s, full = seconds(counts, 5), counts()
    error = np.abs(fast / full - 1)[full > 1e-4].max()
    print(f"Tohoku at 2.5 km: {fast_s:.2f} s, or {full_s:.2f} s with every cell at every site; {error:.2%} apart")


def wave(scenario: hazard.Scenario) -> None:
    first_s = seconds(lambda: simulate_wave(scenario))
    later_s = seconds(lambda: simulate_wave(scenario), 3)
    print(f"3 h of a Nankai wave: {first_s:.1f} s, and then {later_s:.1f} s, {10_800 / later_s:,.0f} × real time")


if __name__ == "__main__":
    scenarios = hazard.builtin_scenarios()
    elsewhere = hazard.scenario_from_epicentre(128, 26, 7.5)
    few_sites = hazard.land_grid(elsewhere, 5).sites
    hazard.hazard_map(elsewhere, few_sites, model=hazard.Calibrated(elsewhere))  # load the code and the catalogue
    for item in scenarios.items():
        measure(*item)
    against_cell_by_cell(scenarios["tohoku-2011"])
    wave(scenarios["nankai-m9"])
