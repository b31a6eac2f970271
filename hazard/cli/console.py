"""What the commands print, in whatever encoding the console or the redirected file has."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

_SPELT_OUT = {"–": "-", "—": "-", "−": "-", "σ": "sigma", "β": "beta", "α": "alpha", "±": "+/-", "×": "x", "°": " deg"}
_BAR_STEPS = 1000
_BAR_LAYOUT = "{desc} {percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """What to print for a character that the encoding lacks, and the position to go on from."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    plain = _SPELT_OUT.get(character) or unicodedata.normalize("NFKC", character)
    in_ascii = plain.encode("ascii", "backslashreplace").decode()
    return in_ascii, error.start + 1


def discard(stream: IO[str]) -> None:
    """Python flushes a stream on leaving, and one that has failed must not fail again."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), stream.fileno())


class _Notes:
    """Standard error. If nobody can read it, the work goes on without it."""

    def write(self, text: str) -> None:
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except OSError:
            discard(sys.stderr)

    def flush(self) -> None:
        """Every write has."""

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.stderr, name)


def prepare_streams() -> None:
    """So that a failed write is an error, and an encoding that lacks one of our signs is none."""
    # In place of a closed stream. Opened for reading, it refuses results as that would.
    if sys.stdout is None:
        sys.stdout = io.TextIOWrapper(io.FileIO(os.open(os.devnull, os.O_RDONLY), "w"))
    if sys.stderr is None:
        sys.stderr = io.TextIOWrapper(io.FileIO(os.devnull, "w"))
    # Unbuffered, as with PYTHONUNBUFFERED, it would take part of what it is given and say nothing.
    is_the_real_one = sys.stdout is sys.__stdout__
    if is_the_real_one and isinstance(sys.stdout.buffer, io.RawIOBase):
        whole = io.BufferedWriter(io.FileIO(sys.stdout.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(whole, sys.stdout.encoding)
    # Windows writes redirected output in a code page such as cp932 or cp1252.
    codecs.register_error("yoshin-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="yoshin-spell-out")


def note(*messages: object, kind: str = "Note") -> None:
    """Print each message on standard error, which keeps it out of the results."""
    for message in messages:
        _Notes().write(f"{kind}: {message}\n")


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """A bar on standard error that appears once the work has taken two seconds."""
    from tqdm import tqdm

    with tqdm(total=_BAR_STEPS, desc=label, delay=2, mininterval=0.5, bar_format=_BAR_LAYOUT, file=_Notes()) as bar:

        def show(share_done: float) -> None:
            steps_done = round(_BAR_STEPS * share_done)
            bar.update(steps_done - bar.n)

        yield show
