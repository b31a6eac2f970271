"""`yoshin verify`."""

from copy import copy
from dataclasses import replace

from hazard.calc.counts import Counts
from hazard.calc.exceedance import map_exceedance
from hazard.catalog.backtest import WINDOWS
from hazard.catalog.felt.comparison import compare, covered_windows
from hazard.catalog.felt.levels import forecast_threshold, parse_level
from hazard.catalog.felt.observations import Observations
from hazard.catalog.felt.read import read_observations
from hazard.catalog.felt.replay import Replay
from hazard.catalog.felt.selection import Felt, select_felt
from hazard.catalog.felt.timing import find_origin
from hazard.catalog.sequence import Sequence
from hazard.cli.commands.aftershocks import print_cautions
from hazard.cli.commands.catalogs import model_and_sequence_from, sequence_from
from hazard.cli.commands.files import load
from hazard.cli.commands.inputs import ground_motion_from, grounded, moment_from, scenario_from
from hazard.cli.commands.output import emit_csv
from hazard.cli.console import note
from hazard.cli.options.parsing import Options, warn_unused
from hazard.messages import InputError
from hazard.moments import japan_time
from hazard.occurrence.window import MAX_DAYS, Window, parse_days
from hazard.source.scenario import Scenario


def _observations_from(options: Options) -> Observations:
    paths = [*options.observed, options.stations] if options.stations else options.observed
    observations = Observations()
    for path in paths:
        observations = observations.joined(load(read_observations, path, options, time_zone=options.time_zone))
    return observations


def _timed(options: Options, scenario: Scenario, observations: Observations) -> tuple[Scenario, Sequence | None]:
    """The scenario with its origin time, if anything tells that; and its aftershocks in the catalogue, if any."""
    if options.origin_time:
        origin_time = moment_from(options.origin_time, options.time_zone)
        scenario = replace(scenario, origin_time=origin_time)
    elif scenario.origin_time is None:
        scenario = replace(scenario, origin_time=find_origin(observations, scenario))
    if not options.catalog:
        if scenario.origin_time is not None:
            note(f"The mainshock is at {japan_time(scenario.origin_time)}.")
        return scenario, None

    timed_options = copy(options)
    timed_options.origin_time = scenario.origin_time and scenario.origin_time.isoformat()
    sequence = sequence_from(timed_options, scenario, MAX_DAYS)
    return replace(scenario, origin_time=sequence.origin_time), sequence


def _replay_from(options: Options, scenario: Scenario, sequence: Sequence | None) -> Replay:
    if sequence is None:
        warn_unused(options, "without --catalog", "until")
        model, _ = model_and_sequence_from(options, scenario)
        return Replay(model)
    if options.occurrence == "usgs":
        raise InputError("The USGS's model cannot be updated. Leave out --catalog or --occurrence.")

    before_any_data = copy(options)
    for name in ("catalog", "min_magnitude", "max_depth"):
        setattr(before_any_data, name, options.parser.get_default(name))
    prior, _ = model_and_sequence_from(before_any_data, scenario)
    until_days = Window.parse(0, options.until).end_days if options.until else None
    return Replay(prior, sequence, until_days, options.min_magnitude)


def _felt_from(options: Options, scenario: Scenario, observations: Observations, wanted_days: float) -> Felt:
    sequence_name = options.sequence
    if not observations.sequences:
        warn_unused(options, "as the files name no sequence", "sequence")
    elif sequence_name is None and options.scenario.lower() in observations.sequences:
        sequence_name = options.scenario
    elif sequence_name is None and len(observations.sequences) > 1:
        note("To say which sequence is meant, add --sequence.")
    end_days = parse_days(options.observed_until) if options.observed_until else None
    felt = select_felt(
        observations,
        scenario,
        sequence=sequence_name,
        within_km=options.within,
        wanted_days=wanted_days,
        end_days=end_days,
    )
    if end_days is None and felt.end_days < wanted_days:
        note("If the observations go on for longer than they seem to, add --observed-until.")
    return felt


def run_verify(options: Options) -> None:
    level = parse_level(options.threshold)
    windows = [Window.parse(*pair) for pair in options.window] if options.window else list(WINDOWS)
    ground_motion = ground_motion_from(options)
    scenario = scenario_from(options)
    observations = _observations_from(options)
    scenario, sequence = _timed(options, scenario, observations)
    felt = _felt_from(options, scenario, observations, max(window.end_days for window in windows))
    replay = _replay_from(options, scenario, sequence)
    windows = covered_windows(windows, replay.first_days, felt.end_days)
    sites = grounded(felt.sites, options)
    whole_time = Window(windows[0].start_days, windows[-1].end_days)
    print_cautions(options, scenario, whole_time, sites, ground_motion, replay.prior)
    note(*replay.cautions(), kind="Caution")

    def forecast(window: Window) -> Counts:
        model = replay.model_for(window)
        exceedance = map_exceedance(
            scenario,
            sites,
            forecast_threshold(level),
            ground_motion=ground_motion,
            second_rupture=options.second_rupture,
            model=model,
        )
        return exceedance.counts(window, model)

    comparison = compare(felt, level, windows, forecast)
    note(*replay.remarks(), *comparison.notes, comparison.sentence)
    tables = {"window": comparison.by_window(), "station": comparison.by_station(), "both": comparison.table}
    emit_csv(tables[options.by], options.output)
