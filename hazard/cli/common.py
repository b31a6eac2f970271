"""Options and output that the commands share."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import pandas as pd

from hazard.fault import Scenario
from hazard.io import Loaded, read_scenario
from hazard.io.output import replacing, write_csv
from hazard.kernel import Progress
from hazard.messages import InputError
from hazard.scenarios import builtin_scenarios

T = TypeVar("T")
Options = argparse.Namespace


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"Error: {message}. See `{self.prog} --help`.\n")


def add_command(commands: Any, name: str, run: Callable[[Options], None]) -> Parser:
    """A command described by its function's docstring."""
    parser = commands.add_parser(name, help=(run.__doc__ or "").splitlines()[0], description=run.__doc__)
    parser.set_defaults(run=run)
    return parser


def note(*messages: object, kind: str = "Note") -> None:
    for message in messages:
        print(f"{kind}: {message}", file=sys.stderr)


def noted(loaded: Loaded[T]) -> T:
    note(*loaded.notes)
    return loaded.value


def numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of numbers such as 1,10,100") from None


def add_scenario_options(parser: Parser) -> None:
    parser.add_argument("scenario", metavar="SCENARIO", help="a built-in id (see `yoshin scenarios`) or a fault file")
    parser.add_argument("--magnitude", type=float, metavar="M", help="the mainshock's moment magnitude")
    parser.add_argument("--hypocentre-depth", type=float, metavar="KM")
    parser.add_argument("--magnitude-cap", type=float, metavar="M", help="cap M in the mainshock's shaking, as at 8.3")


def scenario_from(options: Options) -> Scenario:
    builtin = builtin_scenarios()
    if options.scenario.lower() in builtin:
        scenario = builtin[options.scenario.lower()]
    elif Path(options.scenario).exists():
        scenario = noted(read_scenario(options.scenario, magnitude=options.magnitude))
    else:
        raise InputError(
            "{value!r} is neither a file nor a built-in scenario ({known}).",
            value=options.scenario,
            known=", ".join(builtin),
        )
    given = {
        "magnitude": options.magnitude,
        "hypocentre_depth_km": options.hypocentre_depth,
        "magnitude_cap": options.magnitude_cap,
    }
    return replace(scenario, **{name: value for name, value in given.items() if value is not None})


def add_output_option(parser: Parser, formats: str = "CSV") -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help=f"{formats}; CSV on standard output if not given")


def emit_csv(table: pd.DataFrame, output: str | None) -> None:
    if output is None:
        write_csv(table, sys.stdout.buffer, for_excel=False)
        sys.stdout.buffer.flush()
    else:
        with replacing(output) as path, path.open("wb") as stream:
            write_csv(table, stream)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar on standard error that appears once the work has taken two seconds."""
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"
    with tqdm(total=1000, desc=label, delay=2, mininterval=0.5, bar_format=layout) as bar:
        yield lambda share: bar.update(round(1000 * share) - bar.n)
