"""The commands of `yoshin`, but for `app`. They parse, call the library and print, and are not Python API.

`options/` says what each command takes, and imports nothing that is slow to load, so that `--help` answers at once.
`commands/` does the work. A module of it is imported only when one of its commands is run.
"""

import importlib
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Sequence

from hazard.cli.console import discard, note, prepare_streams
from hazard.cli.options import make_parser
from hazard.cli.options.parsing import Options, warn_unused
from hazard.cli.options.shared import ANY_FILE_OPTIONS
from hazard.messages import InputError

_STATUS_BAD_INPUT = 2
_STATUS_INTERRUPTED = 130


def import_command(runner: str) -> Callable[[Options], None]:
    """The function in `commands/` that a name such as ``aftershocks.run_map`` stands for."""
    module_name, function_name = runner.split(".")
    module = importlib.import_module(f"hazard.cli.commands.{module_name}")
    return getattr(module, function_name)


def _run(options: Options) -> None:
    """Run the command, and then print its warnings, each once."""
    run_command = import_command(options.runner)
    options.given_to_readers = set()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        run_command(options)

    never_asked_for = set(ANY_FILE_OPTIONS) - options.given_to_readers
    warn_unused(options, "here, as no file asked for it", *never_asked_for)
    texts = [str(warning.message) for warning in caught if warning.category is UserWarning]
    note(*dict.fromkeys(texts), kind="Warning")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command in `arguments`, or else on the command line, and return its exit status."""
    prepare_streams()
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that partial files are removed
    try:
        try:
            _run(make_parser().parse_args(arguments))
        finally:
            sys.stdout.flush()
    except InputError as error:
        note(error, kind="Error")
        return _STATUS_BAD_INPUT
    except BrokenPipeError:  # as in `yoshin map … | head`
        discard(sys.stdout)
    except OSError as error:
        discard(sys.stdout)
        note(f"{error.filename or 'Standard output'}: It cannot be written ({error.strerror}).", kind="Error")
        return _STATUS_BAD_INPUT
    except KeyboardInterrupt:
        note("No file was written.", kind="Stopped")
        return _STATUS_INTERRUPTED
    return 0
