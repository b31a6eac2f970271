"""How long a new map, a change of window and a wave take. Run: uv run -m benchmarks.maps"""

import time
from collections.abc import Callable
from dataclasses import replace
from itertools import product
from unittest.mock import patch

import numpy as np

import hazard
from hazard.calc import kernel
from hazard.forecast import shared_forecast
from hazard.occurrence.laws import magnitude_bins
from hazard.report import Map, grid_of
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


def on_the_page(question: hazard.Question) -> np.ndarray:
    """The values that the first page draws."""
    return Map(shared_forecast(question, grid_of(question)), "count").values


def measure(key: str, scenario: hazard.Scenario) -> None:
    question = hazard.Question(scenario)
    calibrated = replace(question, method="calibrated")
    new_s = seconds(lambda: on_the_page(question))
    ends = iter(range(10, 90))  # each window is a new one
    window_s = seconds(lambda: on_the_page(replace(question, window=(3, next(ends)))), 21)
    first_s = seconds(lambda: on_the_page(calibrated))
    smaller = replace(scenario, magnitude=scenario.magnitude - 0.01)
    changed_s = seconds(lambda: on_the_page(replace(calibrated, scenario=smaller)))
    sites, bins, zone = grid_of(question).sites, magnitude_bins(scenario.magnitude), hazard.aftershock_zone(scenario)
    one_s = seconds(lambda: direct_sum(zone, sites.lon[0], sites.lat[0], 15, bins, bins), 21)
    print(
        f"{key:15} {len(sites):6,} sites: map {new_s:.2f} s, {one_s * len(sites) / new_s:,.0f} × the plain sum; "
        f"window {1000 * window_s:.1f} ms; calibrated {first_s:.2f} s, and {changed_s:.2f} s for another magnitude"
    )


def without_shortcuts(question: hazard.Question) -> None:
    """A map as it is, then as a list of sites, which is not interpolated, and then with no cells merged either."""
    grid = grid_of(question)
    times, counts = [], []
    for where, coarseness in ((grid, kernel.COARSENESS), (grid.sites, kernel.COARSENESS), (grid.sites, 0.0)):
        with patch.object(kernel, "COARSENESS", coarseness):
            times.append(seconds(lambda where=where: counts.append(question.at(where).counts().mean)))
    matters = counts[2] > 1e-4
    on_grid, as_list = (np.abs(each[matters] / counts[2][matters] - 1).max(initial=0) for each in counts[:2])
    print(
        f"{question.scenario.name}, {question.method}, {question.threshold.name}: grid {times[0]:.2f} s and "
        f"{on_grid:.2%} off; list {times[1]:.2f} s and {as_list:.2%} off; every cell {times[2]:.2f} s"
    )


def wave(scenario: hazard.Scenario) -> None:
    first_s = seconds(lambda: simulate_wave(scenario))
    later_s = seconds(lambda: simulate_wave(scenario), 3)
    print(f"3 h of a Nankai wave: {first_s:.1f} s, and then {later_s:.1f} s, {10_800 / later_s:,.0f} × real time")


if __name__ == "__main__":
    scenarios = hazard.builtin_scenarios()
    elsewhere = hazard.scenario_from_epicentre(128, 26, 7.5)
    for method in ("thesis", "calibrated"):  # load the code and the catalogue
        on_the_page(hazard.Question(elsewhere, method=method))
    for item in scenarios.items():
        measure(*item)
    for key, method, threshold in product(scenarios, ("thesis", "calibrated"), ("mainshock", "6-upper")):
        without_shortcuts(hazard.Question(key, threshold, method=method))
    wave(scenarios["nankai-m9"])
