"""`yoshin fit`, `forecast` and `backtest`, and the occurrence model that a command's options stand for."""

import json
from typing import Any

import numpy as np
import pandas as pd

from hazard.catalog import Fit, Sequence, backtest, fit_sequence, forecast_table, read_catalog, select_aftershocks
from hazard.catalog.choice import choose_model
from hazard.catalog.estimators import Estimate
from hazard.catalog.fit import refit_thesis
from hazard.catalog.forecast import PERIODS_DAYS, where_counted
from hazard.catalog.intervals import with_intervals
from hazard.catalog.sequence import SHIPPED, shipped_catalog
from hazard.catalog.times import parse_time
from hazard.cli.commands.files import load
from hazard.cli.commands.inputs import scenario_from
from hazard.cli.commands.output import emit_csv
from hazard.cli.console import note, progress_bar
from hazard.cli.options.parsing import Options, warn_unused
from hazard.cli.options.shared import SELECTION_OPTIONS
from hazard.io.output import significant
from hazard.messages import InputError
from hazard.occurrence.choi import Occurrence
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import MAX_DAYS, Window, parse_days
from hazard.planning.cautions import guess_cautions, range_cautions, setting_cautions
from hazard.planning.second_rupture import left_out, second_rupture_remarks
from hazard.source.scenario import Scenario


def sequence_from(options: Options, scenario: Scenario, until_days: float) -> Sequence:
    if options.catalog in SHIPPED:
        catalog = shipped_catalog(options.catalog)
    else:
        catalog = load(read_catalog, options.catalog, options, time_zone=options.time_zone)
    origin_time = options.origin_time
    if origin_time:
        origin_time = parse_time(origin_time, options.time_zone)
    wide = getattr(options, "occurrence", "") == "calibrated"  # `fit` has no model
    sequence = select_aftershocks(
        catalog, scenario, origin_time, until_days=until_days, max_depth_km=options.max_depth, wide=wide
    )
    note(f"The mainshock is at {sequence.origin_time:%Y-%m-%d %H:%M:%S} UTC.", *sequence.notes)
    return sequence


def model_and_sequence_from(options: Options, scenario: Scenario) -> tuple[OccurrenceModel, Sequence | None]:
    """The model, and the whole sequence if it was updated with some of one."""
    if options.occurrence != "generic":
        warn_unused(options, f"with --occurrence {options.occurrence}", "time_model")
    generic = Occurrence(options.time_model)
    if not options.catalog:
        warn_unused(options, "without --catalog", "min_magnitude", "max_depth")
        model = choose_model(options.occurrence, generic, scenario=scenario)
        if options.occurrence == "calibrated":
            note(*model.remarks())
        return model, None

    sequence = sequence_from(options, scenario, MAX_DAYS)
    until_days = Window.parse(0, options.until).end_days if options.until else None
    model = choose_model(options.occurrence, generic, sequence, until_days, options.min_magnitude, scenario=scenario)
    note(*model.remarks())
    return model, sequence


def _plain_values(fit: Fit, sequence: Sequence) -> dict[str, float]:
    """The results of a fit that have no interval."""
    return {
        "n": fit.n,
        "min_magnitude": fit.min_magnitude,
        "completeness": fit.completeness,
        "d1": fit.d1,
        "complete_after_days": round(fit.complete_after_days, 4),
        "until_days": round(sequence.end_days, 4),
    }


def _rounded_estimates(fit: Fit) -> dict[str, Estimate]:
    estimates = {"b": fit.b, "b_complete": fit.b_complete, "p": fit.p, "c": fit.c_days, "k": fit.k}
    rounded = {}
    for name, estimate in estimates.items():
        value, low, high = significant(np.array(estimate), 4).tolist()
        rounded[name] = Estimate(value, low, high)
    return rounded


def _fit_as_json(fit: Fit, sequence: Sequence) -> str:
    document: dict[str, Any] = _plain_values(fit, sequence)
    intervals = {}
    for name, estimate in _rounded_estimates(fit).items():
        document[name] = estimate.value
        intervals[name] = [estimate.low, estimate.high]
    document["intervals"] = intervals
    document["origin_time"] = f"{sequence.origin_time:%FT%T}Z"
    document["b_by_time"] = fit.b_by_time.round(4).to_dict("records")
    return json.dumps(document, indent=2)


def _fit_as_table(fit: Fit, sequence: Sequence) -> pd.DataFrame:
    rows = []
    for name, value in _plain_values(fit, sequence).items():
        rows.append({"quantity": name, "value": value})
    for name, estimate in _rounded_estimates(fit).items():
        rows.append({"quantity": name, "value": estimate.value, "low": estimate.low, "high": estimate.high})
    return pd.DataFrame(rows)


def run_fit(options: Options) -> None:
    if options.thesis:
        warn_unused(options, "with --thesis", "scenario", "until", "json", *SELECTION_OPTIONS)
        emit_csv(refit_thesis())
        return
    if not options.catalog or not options.scenario:
        raise InputError("Give a catalogue and --scenario, or --thesis.")

    scenario = scenario_from(options)
    sequence = sequence_from(options, scenario, parse_days(options.until))
    fit = fit_sequence(sequence, options.min_magnitude)
    note(*fit.notes, kind="Caution")
    if options.json:
        print(_fit_as_json(fit, sequence))
    else:
        emit_csv(_fit_as_table(fit, sequence))


def run_forecast(options: Options) -> None:
    scenario = scenario_from(options)
    model, sequence = model_and_sequence_from(options, scenario)
    if options.until:
        start_days = parse_days(options.until)
    elif sequence is not None:
        start_days = sequence.end_days
    else:
        start_days = 0.0

    if not options.catalog:
        warn_unused(options, "without --catalog", "origin_time", "time_zone")
    table = forecast_table(scenario.magnitude, start_days, model, observed=sequence)
    longest_window = Window(start_days, start_days + PERIODS_DAYS["year"])
    note(*left_out(scenario, model=model), *range_cautions(scenario.magnitude, longest_window, model), kind="Caution")
    note(*setting_cautions(scenario, model), *guess_cautions(scenario), kind="Caution")
    note(where_counted(model), *second_rupture_remarks(scenario, model))
    emit_csv(table, options.output)


def _totals(scores: pd.DataFrame) -> pd.DataFrame:
    """The summary of all the sequences, of those that the thesis was fitted to, and of the rest."""
    groups = {
        "all": scores,
        "in_thesis": scores[scores.in_thesis == 1],
        "not_in_thesis": scores[scores.in_thesis == 0],
    }
    summaries = []
    for name, group in groups.items():
        summary = backtest.summary(group, by=["min_magnitude", "start_days", "end_days", "model"])
        summary.insert(0, "sequences", name)
        summaries.append(summary)
    return pd.concat(summaries)


def run_backtest(options: Options) -> None:
    with progress_bar("Back-test") as progress:
        scores = backtest.run(progress=progress)
    table = _totals(scores)
    if options.details:
        table = scores
    elif options.intervals:
        table = with_intervals(scores)
    emit_csv(table, options.output)
