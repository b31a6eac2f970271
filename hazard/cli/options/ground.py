"""The options of `yoshin ground`."""

from typing import Any

from hazard.cli.options import shared
from hazard.cli.options.parsing import add_command


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands,
        "ground",
        runner="ground.run_ground",
        summary="Install AVS30 once for every command and page; see what is installed; remove it.",
        details="It is kept in your data folder, or in the folder that YOSHIN_HOME names.",
    )
    parser.add_argument("action", nargs="?", choices=["install", "remove"], help="default: say what is installed")
    parser.add_argument("ground", nargs="?", metavar="FILE", help="a J-SHIS CSV or zip, points, or a GeoTIFF")
    shared.add_coordinate_options(parser)
