"""Choosing among designs by cross-validation. A sequence is never in both the fit and the score."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.optimize import minimize

from hazard.calibrated.parameters import Parameters

FOLDS = 4
Scores = Callable[[Parameters, np.ndarray], np.ndarray]
"""The log-likelihood of each of the sequences that a mask chooses."""

_SHARE = (0.0, 1.0)
_RANGES = {
    "log_rate": (-3, 1),
    "slope": (0.3, 1.6),
    "p": (0.5, 1.6),
    "log_c_days": (-3, 0),
    "trigger_share": (0, 3),
    "liveliness_events": (0.1, 100),
    "liveliness_power": (0, 1.5),
    "unknown_variance": (0, 3),
    "burst_variance": (0.01, 3),
    "sparse_variance": (0, 5),
    "sparse_count": (0.01, 10),
    "falloff_scale": (0.02, 3),
    "falloff_least_km": (0, 100),
    "falloff_power": (2.1, 10),
    "earlier_floor": (0.01, 30),
    "earlier_power": (0, 2),
    "seen_events": (0.05, 50),
}


@dataclass(frozen=True)
class Design:
    """Some parameters to fit, and others to hold at given values."""

    name: str
    free: tuple[str, ...]
    held: dict[str, float] = field(default_factory=dict)


def _range_of(name: str) -> tuple[float, float]:
    return (-1.5, 1.5) if name.endswith("_shift") else _RANGES.get(name, _SHARE)


def fit(start: Parameters, free: tuple[str, ...], scores: Scores, chosen: np.ndarray) -> Parameters:
    """By maximum likelihood. The search is in units of each parameter's first size."""
    first = np.array([getattr(start, name) for name in free])
    unit = np.maximum(np.abs(first), 0.3)

    def with_values(in_units: np.ndarray) -> Parameters:
        return replace(start, **dict(zip(free, (in_units * unit).tolist(), strict=True)))

    def misfit(in_units: np.ndarray) -> float:
        return -scores(with_values(in_units), chosen).mean()

    bounds = np.array([_range_of(name) for name in free]) / unit[:, None]
    found = minimize(misfit, first / unit, bounds=bounds, options={"ftol": 1e-6, "eps": 1e-5})
    return with_values(found.x)


def best_design(
    stage: str, designs: list[Design], start: Parameters, scores: Scores, count: int, table: list[dict]
) -> Parameters:
    """The design that scores best on sequences that it has not seen, fitted to all. Each gets a row in `table`."""
    fold = np.random.default_rng(0).permutation(count) % FOLDS
    whole_fits = []
    rows = []
    for design in designs:
        whole = fit(replace(start, **design.held), design.free, scores, np.full(count, True))
        held_out = np.empty(count)
        for index in range(FOLDS):
            is_held_out = fold == index
            held_out[is_held_out] = scores(fit(whole, design.free, scores, ~is_held_out), is_held_out)
        whole_fits.append(whole)
        rows.append(
            {"stage": stage, "design": design.name, "sequences": count, "score": round(float(held_out.mean()), 4)}
        )
        print(rows[-1], {name: round(getattr(whole, name), 3) for name in design.free}, flush=True)
    best = int(np.argmax([row["score"] for row in rows]))
    table += [row | {"chosen": int(index == best)} for index, row in enumerate(rows)]
    return whole_fits[best]
