"""Visitors' pages are drawn one after another.

Python runs one thread at a time in any case. When they interleave, a new map gives way at each of its thousands of
NumPy calls, and takes several times as long.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Turn:
    def __init__(self) -> None:
        self.started = threading.Event()
        self.finished = threading.Event()
        self.ends_by = 0.0


class Queue:
    """First come, first served. One who takes longer than `longest_s` goes on, but is no longer waited for."""

    def __init__(self, longest_s: float) -> None:
        self._longest_s = longest_s
        self._lock = threading.Lock()
        self._last: _Turn | None = None
        self._this_thread = threading.local()

    @contextmanager
    def turn(self) -> Iterator[None]:
        mine = _Turn()
        self._this_thread.turn = mine
        with self._lock:
            before = self._last
            self._last = mine
        if before is not None:
            before.started.wait()
            before.finished.wait(timeout=max(before.ends_by - time.monotonic(), 0))
        mine.ends_by = time.monotonic() + self._longest_s
        mine.started.set()
        try:
            yield
        finally:
            mine.finished.set()

    def give_way(self) -> None:
        """From within a turn: let the next one start, since what is left matters less than their map."""
        self._this_thread.turn.finished.set()


PAGES = Queue(longest_s=0.3)
