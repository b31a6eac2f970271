"""The options of `yoshin verify`."""

from typing import Any

from hazard.cli.options import shared
from hazard.cli.options.parsing import add_command


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands,
        "verify",
        runner="verify.run_verify",
        summary="Set the shakes that stations recorded beside those forecast, by window or by station.",
        details="With --catalog the model is updated before each window, or once at --until.",
    )
    shared.add_scenario_options(parser)

    group = parser.add_argument_group("what was observed")
    group.add_argument(
        "--observed",
        required=True,
        nargs="+",
        action="extend",
        metavar="FILE",
        help="JMA's yearly intensity files (i2003.dat, zipped or not), or tables of intensities",
    )
    group.add_argument("--stations", metavar="FILE", help="JMA's code_p.dat, or a table of the working stations")
    group.add_argument("--sequence", metavar="NAME", help="which, if a table holds several (default: the SCENARIO id)")
    group.add_argument("--within", type=float, default=200.0, metavar="KM", help="of the fault (default: 200)")
    group.add_argument("--observed-until", metavar="TIME", help="when the observations stop (default: as they seem to)")

    parser.add_argument(
        "--threshold", default="4", metavar="T", help="a class, from where it begins, or as I4.2 (default: 4)"
    )
    parser.add_argument(
        "--window",
        nargs=2,
        action="append",
        metavar=("START", "END"),
        help="as 6h 3d; may be repeated (default: days 0-1, 1-3, 3-10, 10-30 and 30-90)",
    )
    parser.add_argument(
        "--by",
        type=str.lower,
        choices=("window", "station", "both"),
        default="window",
        help="what each row is for (default: window)",
    )
    shared.add_neighbour_options(parser)
    shared.add_occurrence_options(parser)
    shared.add_ground_motion_options(parser)
    shared.add_ground_options(parser)
    shared.add_output_option(parser)
