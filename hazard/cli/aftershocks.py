"""`yoshin scenarios`, `map` and `curve`."""

import sys
from typing import Any

import numpy as np
import pandas as pd

from hazard.caveats import cautions
from hazard.cli.common import (
    Options,
    Parser,
    add_command,
    add_output_option,
    add_scenario_options,
    emit_csv,
    note,
    noted,
    numbers,
    progress_bar,
    scenario_from,
)
from hazard.fault import Scenario
from hazard.grid import land_grid
from hazard.ground_motion import DEFAULT_AVS30_M_S, UNITS
from hazard.intensity import Threshold
from hazard.io import read_sites
from hazard.messages import require_range
from hazard.occurrence import TIME_MODELS, Occurrence
from hazard.places import municipalities
from hazard.report.wording import default_ground
from hazard.results import hazard_curve, hazard_map
from hazard.scenarios import builtin_scenarios
from hazard.sites import AVS30_RANGE_M_S, Sites
from hazard.window import Window


def add_hazard_options(parser: Parser) -> None:
    add_scenario_options(parser)
    parser.add_argument(
        "--window",
        nargs=2,
        default=["0d", "3d"],
        metavar=("START", "END"),
        help="as 30min, 6h or 3d (default: 0d 3d)",
    )
    parser.add_argument("--time-model", type=str.lower, choices=TIME_MODELS, default="floored")
    parser.add_argument("--avs30", type=float, metavar="V", help="m/s, where the ground is not known (default: 400)")


def hazard_inputs(options: Options) -> tuple[Scenario, Window, Occurrence]:
    return scenario_from(options), Window.parse(*options.window), Occurrence(options.time_model)


def grounded(sites: Sites, options: Options) -> Sites:
    """The sites with `--avs30` where their ground is unknown, and a note if that was assumed."""
    if options.avs30 is not None:
        return sites.with_ground(require_range("--avs30", options.avs30, *AVS30_RANGE_M_S, "m/s"))
    if len(sites) and (share := float(np.isnan(sites.avs30_m_s).mean())):
        note(default_ground(share, DEFAULT_AVS30_M_S))
    return sites


def run_scenarios(options: Options) -> None:
    """List the built-in mainshocks."""
    table = pd.DataFrame(
        [
            (
                key,
                s.name,
                s.magnitude,
                len(s.planes),
                "approximate" if s.approximate else "published",
                s.source,
            )
            for key, s in builtin_scenarios().items()
        ],
        columns=["id", "name", "magnitude", "planes", "geometry", "source"],
    )
    if sys.stdout.isatty():
        print(table.drop(columns="source").to_string(index=False))
    else:
        emit_csv(table, None)


def run_map(options: Options) -> None:
    """Aftershocks above a threshold at many sites.

    With neither --sites nor --grid, the sites are Japan's municipalities.
    """
    scenario, window, model = hazard_inputs(options)
    threshold = Threshold.parse(options.threshold)
    if options.grid is not None:
        sites = land_grid(scenario, options.grid).sites
    else:
        sites = noted(read_sites(options.sites)) if options.sites else municipalities()
    sites = grounded(sites, options)
    note(*cautions(scenario, window), kind="Caution")
    with progress_bar(f"{len(sites):,} sites") as progress:
        table = hazard_map(scenario, sites, threshold, window, model, progress=progress)
    emit_csv(table, options.output)


def run_curve(options: Options) -> None:
    """Aftershocks above each level of shaking at one site."""
    scenario, window, model = hazard_inputs(options)
    site = grounded(Sites(*options.site), options)
    table = hazard_curve(scenario, site, options.levels, window, model, measure=options.measure)
    note(*cautions(scenario, window), kind="Caution")
    emit_csv(table, options.output)


def add_commands(commands: Any) -> None:
    add_command(commands, "scenarios", run_scenarios)

    parser = add_command(commands, "map", run_map)
    add_hazard_options(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--sites", metavar="FILE", help="a table of name, lon, lat and perhaps avs30")
    where.add_argument("--grid", type=float, metavar="KM", help="a land grid over the affected region")
    parser.add_argument(
        "--threshold", default="mainshock", help="mainshock (default), 4, 5-lower … 6-upper, I4.5 or 20cm/s"
    )
    add_output_option(parser)

    parser = add_command(commands, "curve", run_curve)
    add_hazard_options(parser)
    parser.add_argument("--site", nargs=2, type=float, required=True, metavar=("LON", "LAT"))
    parser.add_argument("--measure", type=str.lower, choices=list(UNITS), default="pgv")
    parser.add_argument("--levels", type=numbers, metavar="1,10,100", help="at the surface: cm/s, or cm/s² for PGA")
    add_output_option(parser)
