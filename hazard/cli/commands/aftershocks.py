"""`yoshin scenarios`, `show`, `quake`, `map`, `curve` and `report`."""

import sys
from dataclasses import replace

import pandas as pd

from hazard.calc.at_chance import checked_chance
from hazard.calc.exceedance import Exceedance, map_exceedance
from hazard.calc.maps_and_curves import hazard_curve, hazard_map
from hazard.cli.commands.catalogs import model_and_sequence_from
from hazard.cli.commands.files import load
from hazard.cli.commands.inputs import (
    ground_motion_from,
    grounded,
    grounding_from,
    listed_sites_from,
    moment_from,
    scenario_from,
    site_from,
    window_from,
)
from hazard.cli.commands.output import emit_csv, require_csv
from hazard.cli.console import note, progress_bar
from hazard.cli.options.parsing import Options, warn_unused
from hazard.io import write_map, write_scenario
from hazard.io.drawings import read_drawing
from hazard.io.export import map_format
from hazard.io.output import replacing
from hazard.io.saved import MAX_NAME, scenario_text
from hazard.messages import InputError
from hazard.motion.choice import choose_ground_motion
from hazard.motion.model import GroundMotionModel
from hazard.motion.threshold import Threshold
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import Window, parse_days
from hazard.planning.cautions import cautions, geometry_cautions, mainshock_cautions
from hazard.planning.second_rupture import included, second_rupture_remarks
from hazard.planning.waiting import Job
from hazard.report.other_answers import OtherAnswers
from hazard.report.wording import fault_summary, inferred_setting
from hazard.site.areas import Area, area_grid, find_area
from hazard.site.drawing import DRAWING_COLOURS
from hazard.site.grid import Grid, japan_grid, land_grid
from hazard.site.ground import Grounding, in_use
from hazard.site.municipalities import municipalities
from hazard.site.sites import Sites
from hazard.source.builtin import builtin_scenarios
from hazard.source.epicentre import scenario_from_epicentre
from hazard.source.scenario import Scenario


def _timed_scenario_from(options: Options) -> Scenario:
    scenario = scenario_from(options)
    if not options.origin_time:
        if not (options.catalog or options.moment):
            warn_unused(options, "without --catalog, --origin-time or --from", "time_zone")
        return scenario
    return replace(scenario, origin_time=moment_from(options.origin_time, options.time_zone))


def print_cautions(
    options: Options,
    scenario: Scenario,
    window: Window,
    sites: Sites | None,
    ground_motion: GroundMotionModel,
    model: OccurrenceModel,
) -> None:
    measure = getattr(options, "measure", "pgv")
    with_second = options.second_rupture
    found = cautions(
        scenario, window, sites, ground_motion=ground_motion, measure=measure, second_rupture=with_second, model=model
    )
    note(*found, kind="Caution")
    if with_second:
        note(included(scenario, window))
    elif scenario.neighbour is not None:
        note("To include the second rupture, add --second-rupture.")
    remarks = second_rupture_remarks(scenario, model)
    if remarks:
        note(" ".join(map(str, remarks)))


def _model_from(options: Options, scenario: Scenario) -> OccurrenceModel:
    if not options.catalog:
        warn_unused(options, "without --catalog", "until")
    model, _ = model_and_sequence_from(options, scenario)
    return model


def _area_from(options: Options) -> Area | None:
    return None if options.area is None else find_area(options.area)


def _grid_from(options: Options, scenario: Scenario, area: Area | None, grounding: Grounding) -> Grid | None:
    if options.region == "japan":
        if options.grid is None or area is not None:
            raise InputError("--region goes with --grid, and not with --area.")
        return japan_grid(options.grid)
    if area is not None and not options.sites:
        return area_grid(area, grounding.ground, options.grid)
    if options.grid is None:
        return None
    return land_grid(scenario, options.grid, second_rupture=options.second_rupture)


def _sites_from(options: Options, grid: Grid | None, area: Area | None) -> Sites:
    if grid is not None:
        sites = grid.sites
    elif options.sites:
        sites = listed_sites_from(options)
        if area is not None:
            sites = sites[area.holds(sites)]
    else:
        sites = municipalities()
    if area is not None and not sites:
        raise InputError("None of the sites or cells lies in {area}.", area=area.name)
    return sites


def run_scenarios(options: Options) -> None:
    rows = []
    for scenario_id, scenario in builtin_scenarios().items():
        row = {
            "id": scenario_id,
            "name": scenario.name,
            "magnitude": scenario.magnitude,
            "planes": len(scenario.planes),
            "geometry": "approximate" if scenario.approximate else "published",
            "source": scenario.source,
        }
        rows.append(row)
    table = pd.DataFrame(rows)
    if sys.stdout.isatty():
        print(table.drop(columns="source").to_string(index=False))
    else:
        emit_csv(table)


def run_show(options: Options) -> None:
    scenario = scenario_from(options)
    if options.scenario.lower() in builtin_scenarios():  # a file's summary was printed as it was read
        note(fault_summary(scenario), kind="Read")
    note(*mainshock_cautions(scenario), *geometry_cautions(scenario), kind="Caution")
    if options.output and not options.output.lower().endswith(".csv"):
        write_scenario(options.output, scenario)
    else:
        emit_csv(pd.DataFrame(scenario.planes), options.output)


def run_quake(options: Options) -> None:
    if options.output and not options.output.lower().endswith(".json"):
        raise InputError("A scenario is written as JSON. End the name in .json.").at(options.output)
    scenario = scenario_from_epicentre(
        options.lon,
        options.lat,
        options.magnitude,
        options.depth,
        setting=options.setting,
        origin_time=moment_from(options.time) if options.time else None,
        strike=options.strike,
        slide=options.slide,
    )
    scenario = replace(scenario, name=options.name[:MAX_NAME])
    note(fault_summary(scenario), kind="Placed")
    if options.setting is None:
        note(f"{inferred_setting(scenario)} To say otherwise, add --setting.")
    if scenario.setting == "interplate":
        warn_unused(options, "for an interplate fault, which follows the plate", "strike")
    note(*mainshock_cautions(scenario), *geometry_cautions(scenario), kind="Caution")
    note("To move the fault, add --slide" + ("." if scenario.setting == "interplate" else " or --strike."))
    if options.output:
        write_scenario(options.output, scenario)
    else:
        sys.stdout.buffer.write(scenario_text(scenario).encode())


def run_map(options: Options) -> None:
    scenario = _timed_scenario_from(options)
    window = window_from(options, scenario)
    model = _model_from(options, scenario)
    ground_motion = ground_motion_from(options)
    threshold = Threshold.parse(options.threshold)
    area = _area_from(options)
    # These refuse before the work, not after.
    map_format(options.output or "", has_grid=options.grid is not None or (area is not None and not options.sites))
    chance = None if options.chance is None else checked_chance(options.chance)
    grounding = grounding_from(options)
    grid = _grid_from(options, scenario, area, grounding)
    sites = grounded(_sites_from(options, grid, area), options, grounding)
    print_cautions(options, scenario, window, sites, ground_motion, model)

    with progress_bar(f"{len(sites):,} sites") as progress:
        table = hazard_map(
            scenario,
            sites,
            threshold,
            window,
            model,
            predictive=options.predictive,
            progress=progress,
            ground_motion=ground_motion,
            second_rupture=options.second_rupture,
            chance=chance,
        )
    if options.output:
        write_map(
            options.output,
            table,
            scenario,
            threshold,
            window,
            model,
            grid=grid,
            ground_motion=ground_motion,
            second_rupture=options.second_rupture,
            chance=chance,
        )
    else:
        emit_csv(table)


def _print_other_method(
    options: Options, scenario: Scenario, site: Sites, window: Window, model: OccurrenceModel
) -> None:
    """A curve has many levels, so the two methods are compared at one."""
    threshold = Threshold.parse("5-lower")
    ground_motion = choose_ground_motion(options.ground_motion, False)

    def exceedance(by: OccurrenceModel, with_second: bool) -> Exceedance:
        return map_exceedance(
            scenario, site, threshold, ground_motion=ground_motion, second_rupture=with_second, model=by
        )

    others = OtherAnswers(scenario, model, options.second_rupture, exceedance)
    for sentence in others.number_by_other_method(window):
        note(f"Above {threshold.label}, the two methods differ. {sentence} See --occurrence.")


def run_curve(options: Options) -> None:
    require_csv(options.output)
    scenario = _timed_scenario_from(options)
    window = window_from(options, scenario)
    model = _model_from(options, scenario)
    ground_motion = ground_motion_from(options)
    site = grounded(site_from(options), options)
    if options.measure != "pga":
        warn_unused(options, "without --measure pga", "thesis_pga")

    table = hazard_curve(
        scenario,
        site,
        options.levels,
        window,
        model,
        measure=options.measure,
        predictive=options.predictive,
        ground_motion=ground_motion,
        second_rupture=options.second_rupture,
    )
    print_cautions(options, scenario, window, site, ground_motion, model)
    _print_other_method(options, scenario, site, window, model)
    emit_csv(table, options.output)


def run_report(options: Options) -> None:
    from hazard.report.briefing import Briefing  # matplotlib is slow to import

    scenario = _timed_scenario_from(options)
    window = window_from(options, scenario)
    model = _model_from(options, scenario)
    ground_motion = ground_motion_from(options)
    threshold = Threshold.parse(options.threshold)
    job = Job(parse_days(options.job), options.accept)
    grounding = grounding_from(options)
    if grounding.ground is not None and grounding.ground.installed_from:
        note(in_use(grounding.ground))
    site = site_from(options) if options.site else None
    area = _area_from(options)
    own_sites = listed_sites_from(options) if options.sites else None
    if len(options.layer) > len(DRAWING_COLOURS):
        raise InputError("A map takes up to {n} layers.", n=len(DRAWING_COLOURS))
    drawings = tuple(load(read_drawing, path, options) for path in options.layer)
    print_cautions(options, scenario, window, site, ground_motion, model)

    briefing = Briefing(
        scenario,
        threshold,
        window,
        model,
        job,
        grounding,
        ground_motion,
        site,
        options.language,
        options.plus_sigma,
        options.second_rupture,
        area,
        own_sites,
        drawings,
    )
    page = briefing.html()
    if options.output:
        with replacing(options.output) as partial:
            partial.write_text(page, encoding="utf-8")
    else:
        sys.stdout.buffer.write(page.encode())
