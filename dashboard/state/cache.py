"""A cache that is bounded in bytes, and in which one thread computes while the others wait."""

import sys
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field, is_dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
import pandas as pd

P = ParamSpec("P")
T = TypeVar("T")
_LEAST_ENTRY_BYTES = 20_000
_EMPTY_DICT_BYTES = 200
_EMPTY_LIST_BYTES = 60
_OBJECT_BYTES_PER_POINTER_BYTE = 12  # an array of objects counts only its pointers in `nbytes`
_LONG_LIST_ENTRIES = 20


def _array_bytes(array: np.ndarray) -> int:
    is_broadcast = 0 in array.strides
    if is_broadcast:
        return 0
    if array.dtype == object:
        return array.nbytes * _OBJECT_BYTES_PER_POINTER_BYTE
    return array.nbytes


def _size_bytes(value: Any, set_aside: list[np.ndarray] | None = None) -> int:
    """Roughly what keeping a value costs. A long list is judged by its first entry.

    Given a list `set_aside`, arrays are put in it instead of being counted.
    """
    if isinstance(value, np.ndarray):
        if set_aside is None:
            return _array_bytes(value)
        set_aside.append(value)
        return 0
    if isinstance(value, pd.DataFrame):
        return int(value.memory_usage().sum())
    if isinstance(value, dict):
        return _EMPTY_DICT_BYTES + sum(_size_bytes(entry, set_aside) for entry in list(value.values()))
    if is_dataclass(value) and not isinstance(value, type):
        return _size_bytes(vars(value), set_aside)
    if isinstance(value, list | tuple):
        if len(value) > _LONG_LIST_ENTRIES:
            return _EMPTY_LIST_BYTES + len(value) * _size_bytes(value[0])
        return _EMPTY_LIST_BYTES + sum(_size_bytes(entry, set_aside) for entry in value)
    return sys.getsizeof(value)


@dataclass
class _Entry:
    lock: threading.Lock = field(default_factory=threading.Lock)
    is_computed: bool = False
    result: Any = None
    arrays: list[np.ndarray] = field(default_factory=list)
    other_bytes: int = _LEAST_ENTRY_BYTES


class Cache:
    """A decorator. All the functions that it decorates share one budget, least recently used out first.

    One result is often the argument of many others, so an array counts once, however many entries hold it.
    """

    def __init__(self, megabytes: float) -> None:
        self._free_bytes = int(megabytes * 1e6)
        self._entries: OrderedDict[Any, _Entry] = OrderedDict()  # the least recently used comes first
        self._holders: Counter[int] = Counter()  # of each array, by its id
        self._lock = threading.Lock()

    def _use(self, key: Any) -> _Entry:
        """The key's entry, made if need be, and marked as just used."""
        with self._lock:
            entry = self._entries.get(key)
            if entry is None:
                entry = _Entry()
                self._entries[key] = entry
                self._free_bytes -= entry.other_bytes
            self._entries.move_to_end(key)
            self._make_room()
            return entry

    def _charge(self, key: Any, entry: _Entry) -> None:
        """For the result, and for the arguments, which the key keeps in memory."""
        arrays: list[np.ndarray] = []
        other_bytes = _size_bytes((key, entry.result), set_aside=arrays)
        with self._lock:
            if self._entries.get(key) is not entry:  # it was dropped while it was being computed
                return
            entry.arrays = arrays
            entry.other_bytes += other_bytes
            self._free_bytes -= other_bytes
            for array in arrays:
                if self._holders[id(array)] == 0:
                    self._free_bytes -= _array_bytes(array)
                self._holders[id(array)] += 1
            self._entries.move_to_end(key)
            self._make_room()

    def _make_room(self) -> None:
        """Drop old entries until the rest fit. The newest stays, however large it is."""
        while self._free_bytes < 0 and len(self._entries) > 1:
            _, oldest = self._entries.popitem(last=False)
            self._free_bytes += oldest.other_bytes
            for array in oldest.arrays:
                self._holders[id(array)] -= 1
                if self._holders[id(array)] == 0:
                    self._free_bytes += _array_bytes(array)
                    del self._holders[id(array)]

    def __call__(self, function: Callable[P, T]) -> Callable[P, T]:
        @wraps(function)
        def cached(*args: P.args, **kwargs: P.kwargs) -> T:
            key = (function, args, tuple(kwargs.items()))
            entry = self._use(key)
            with entry.lock:
                if not entry.is_computed:
                    entry.result = function(*args, **kwargs)
                    entry.is_computed = True
                    self._charge(key, entry)
            return entry.result

        return cached
