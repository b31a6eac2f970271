"""`yoshin loads`, `tsunami` and `renewal`."""

from dataclasses import replace

from hazard.cli.commands.files import noted
from hazard.cli.commands.inputs import ground_motion_from, grounded, scenario_from, site_from
from hazard.cli.commands.output import emit_csv
from hazard.cli.console import note
from hazard.cli.options.parsing import Options, warn_unused
from hazard.io.modelfile import decimal_year
from hazard.messages import InputError, require_range
from hazard.occurrence.choi import Occurrence
from hazard.occurrence.renewal import Recurrence
from hazard.occurrence.window import Window, parse_days
from hazard.site.sites import Sites
from hazard.tsunami import (
    Building,
    Loads,
    load_factors,
    read_model,
    shaking_given_height,
    tsunami_curves,
)
from hazard.tsunami.curves import HEIGHTS_M
from hazard.tsunami.loads import design_cautions
from hazard.tsunami.read import EXAMPLES
from hazard.tsunami.site_loads import SiteLoads, site_loads

_OPTIONS_THAT_NEED_A_SCENARIO = (
    "site",
    "arrival",
    "duration",
    "time_model",
    "plus_sigma",
    "thesis_pga",
    "ground_motion",
    "avs30",
    "ground",
    "magnitude",
    "hypocentre_depth",
    "magnitude_cap",
)


def _site_loads(options: Options, building: Building) -> SiteLoads:
    arrival_days = parse_days(options.arrival)
    site = Sites(*options.site)
    ground_motion = ground_motion_from(options)
    if options.ground_motion == "si-midorikawa":
        warn_unused(options, "for si-midorikawa, whose PGA has no site term", "avs30", "ground")
    else:
        site = grounded(site_from(options), options)
    scenario = scenario_from(options)
    window = Window(arrival_days, arrival_days + parse_days(options.duration))
    return site_loads(
        scenario,
        site,
        window,
        building,
        depth_m=options.depth,
        sea=options.sea,
        model=Occurrence(options.time_model),
        ground_motion=ground_motion,
        plus_sigma=options.plus_sigma,
    )


def _building_from(options: Options) -> Building:
    if options.building is None:
        return Building(weight_kn=options.weight)
    width_m, depth_m, height_m = options.building
    return Building(width_m, depth_m, height_m, weight_kn=options.weight)


def run_loads(options: Options) -> None:
    building = _building_from(options)
    mainshock_pga_cm_s2 = options.mainshock_pga
    gave_no_pga = options.pga_mean is None and options.pga_cov is None
    gave_all_loads = None not in (options.pga_mean, options.pga_cov, options.depth)

    if options.scenario and options.site and gave_no_pga:
        at_site = _site_loads(options, building)
        loads = at_site.loads
        if mainshock_pga_cm_s2 is None:
            mainshock_pga_cm_s2 = at_site.pga.mainshock
        note(
            f"Largest aftershock PGA: mean {loads.pga_mean_cm_s2:.3g} cm/s², CoV {loads.pga_cov:.3g}. "
            f"Mainshock: {mainshock_pga_cm_s2:.3g} cm/s²."
        )
        note(*at_site.cautions, kind="Caution")
        note(*at_site.notes)
    elif gave_all_loads and not options.scenario:
        warn_unused(options, "without a scenario", *_OPTIONS_THAT_NEED_A_SCENARIO)
        loads = Loads(options.pga_mean, options.pga_cov, options.depth, building)
    else:
        raise InputError("Give either a scenario and --site, or all of --pga-mean, --pga-cov and --depth.")

    if options.depth is not None:
        warn_unused(options, "with --depth", "sea")
    table = load_factors(loads, options.beta, mainshock_pga_cm_s2)
    note(*design_cautions(loads, table), kind="Caution")
    emit_csv(table, options.output)


def run_tsunami(options: Options) -> None:
    path = EXAMPLES.get(options.model, options.model)
    model = noted(read_model(path))
    if options.start is not None:
        model = replace(model, start_year=decimal_year(options.start))
    if options.years is not None:
        model = replace(model, years=require_range("--years", options.years, 0.01, 10_000))

    if options.given_height is None:
        warn_unused(options, "without --given-height", "from_today")
        heights_m = options.levels or HEIGHTS_M
        table = tsunami_curves(model, heights_m, samples=options.samples, seed=options.seed)
        note(f"Probabilities are for {model.years:g} years from {model.start_year:.1f}.")
    else:
        warn_unused(options, "with --given-height", "levels", "samples", "seed")
        table = shaking_given_height(model, options.given_height, from_today=options.from_today)
    emit_csv(table, options.output)


def run_renewal(options: Options) -> None:
    recurrence = Recurrence(options.mean, options.distribution, options.alpha, options.elapsed)
    print(f"{recurrence.probability(options.years):.8g}")
