"""The options of `yoshin wave`, `loads`, `tsunami` and `renewal`."""

from typing import Any

from hazard.cli.options import choices, shared
from hazard.cli.options.parsing import Parser, add_command, numbers, seed

_DEFAULT_BETAS = [tenths / 10 for tenths in range(11)]


def add_commands(commands: Any) -> None:
    _add_wave(commands)
    _add_loads(commands)
    _add_tsunami(commands)
    _add_renewal(commands)


def _add_depths_option(parser: Parser) -> None:
    parser.add_argument(
        "--depths", metavar="FILE", help="of the sea: a GeoTIFF, NetCDF, ASCII or XYZ grid (default: 6' round Japan)"
    )


def _add_rake_option(parser: Parser) -> None:
    parser.add_argument(
        "--rake", type=float, metavar="DEG", help="for uniform slip (default: the fault file's slip, or else 90)"
    )


def _add_wave(commands: Any) -> None:
    parser = add_command(
        commands,
        "wave",
        runner="tsunami.run_wave",
        summary="Simulate the fault's tsunami: arrival times and heights. A screening estimate.",
        details="With no --sites or --site, the sites are the shores of Japan's coastal municipalities.",
    )
    shared.add_scenario_options(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--sites", metavar="FILE", help="a table of name, lon and lat, or a point layer")
    shared.add_site_option(where)
    parser.add_argument("--duration", default="3h", metavar="TIME", help="5min to 24h (default: 3h)")
    _add_depths_option(parser)
    _add_rake_option(parser)
    parser.add_argument(
        "--waveforms", metavar="FILE", help="also write the level at every site and half minute, as CSV"
    )
    shared.add_output_option(parser)


def _add_loads(commands: Any) -> None:
    parser = add_command(
        commands,
        "loads",
        runner="tsunami.run_loads",
        summary="Load and resistance factors for aftershock and tsunami together. A study aid, not a design code.",
        details="Give a scenario and --site, or else --pga-mean, --pga-cov and --depth.",
    )
    shared.add_scenario_options(parser, nargs="?")
    shared.add_site_option(parser)
    parser.add_argument("--arrival", default="0min", metavar="TIME", help="of the tsunami (default: 0min)")
    parser.add_argument("--duration", default="30min", metavar="TIME", help="default: 30min")
    parser.add_argument(
        "--from-wave", action="store_true", help="take the arrival, duration and depth from the simulated tsunami"
    )
    _add_depths_option(parser)
    _add_rake_option(parser)
    parser.add_argument("--time-model", choices=choices.TIME_MODELS, default="floored")
    parser.add_argument("--plus-sigma", action="store_true", help="use mean + σ of the aftershock hazard")
    shared.add_ground_motion_options(parser, with_pga=True)
    shared.add_ground_options(parser)
    parser.add_argument("--sea", choices=choices.SEAS, help="for Abe's formula (default: the site's)")
    parser.add_argument("--pga-mean", type=float, metavar="A", help="cm/s², of the largest aftershock")
    parser.add_argument("--pga-cov", type=float, metavar="V", help="its coefficient of variation")
    parser.add_argument("--mainshock-pga", type=float, metavar="A", help="cm/s², for gamma_m")
    parser.add_argument("--depth", type=float, metavar="H", help="mean inundation depth in m (default: Abe's formula)")
    parser.add_argument(
        "--beta", type=numbers, default=_DEFAULT_BETAS, metavar="B", help="one or a list (default: 0 to 1)"
    )
    parser.add_argument(
        "--building", nargs=3, type=float, metavar=("WIDTH", "DEPTH", "HEIGHT"), help="m (default: 40 20 40)"
    )
    parser.add_argument("--weight", type=float, metavar="KN", help="default: 13 kN/m² on a floor every 4 m")
    shared.add_output_option(parser)


def _add_tsunami(commands: Any) -> None:
    parser = add_command(
        commands,
        "tsunami",
        runner="tsunami.run_tsunami",
        summary="Tsunami hazard curves from a model file: mean and fractiles, long-term and from today.",
    )
    examples = ", ".join(choices.TSUNAMI_EXAMPLES)
    parser.add_argument("model", metavar="MODEL", help=f"a model file, or one of: {examples}")
    shared.add_site_option(parser, help="for a model with reference faults (default: the model's)")
    _add_depths_option(parser)
    parser.add_argument("--crs", metavar="EPSG:N", help="of depths that are not in degrees")
    parser.add_argument("--levels", type=numbers, metavar="1,5,10", help="heights in m")
    parser.add_argument("--start", metavar="DATE", help="instead of the model's")
    parser.add_argument("--years", type=float, metavar="T", help="instead of the model's")
    parser.add_argument("--samples", type=int, metavar="N", help="sample the tree even if it could be enumerated")
    parser.add_argument("--seed", type=seed, default=1)
    parser.add_argument(
        "--given-height", type=float, metavar="H", help="write the distribution of PGA at this height instead"
    )
    parser.add_argument("--from-today", action="store_true", help="weigh that by the coming years, not the long term")
    shared.add_output_option(parser)


def _add_renewal(commands: Any) -> None:
    parser = add_command(
        commands,
        "renewal",
        runner="tsunami.run_renewal",
        summary="The probability, as a fraction, of an earthquake in the coming years.",
    )
    parser.add_argument("--mean", type=float, required=True, metavar="YEARS", help="the mean interval")
    parser.add_argument("--alpha", type=float, required=True, metavar="A", help="its coefficient of variation")
    parser.add_argument("--elapsed", type=float, required=True, metavar="YEARS", help="since the last event")
    parser.add_argument("--years", type=float, required=True, metavar="T")
    parser.add_argument("--distribution", choices=choices.RECURRENCE_KINDS, default="bpt")
