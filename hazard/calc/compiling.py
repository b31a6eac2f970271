"""Compiling with numba, whose cache may be missing, damaged or full without stopping anything."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba


def _forgiving(cache: Any) -> None:
    """Numba raises whatever reading or writing its files does."""
    load, save = cache.load_overload, cache.save_overload

    def load_or_forget(*arguments: Any) -> Any:
        try:
            return load(*arguments)
        except Exception:  # pickle raises all sorts on a damaged file
            with suppress(OSError):
                cache.flush()
            return None

    def save_if_it_can(*arguments: Any) -> None:
        with suppress(Exception):
            save(*arguments)

    cache.load_overload, cache.save_overload = load_or_forget, save_if_it_can


def compiled_loop(function: Callable[..., Any]) -> Callable[..., Any]:
    """Numba caches beside the source, or else in the user's cache folder, or else not at all."""
    options: dict[str, Any] = {"nogil": True, "fastmath": True, "error_model": "numpy"}
    try:
        loop = numba.njit(cache=True, **options)(function)
    except RuntimeError:
        return numba.njit(**options)(function)
    with suppress(AttributeError):  # the cache is no part of numba's public API
        _forgiving(loop._cache)
    return loop
