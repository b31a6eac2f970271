"""One thread at a time loads the library. Two that import its packages in different orders can fail each other."""

import threading

LOADING = threading.Lock()
"""Held while the pages are imported."""

WARMING_UP = threading.Lock()
"""Held from the server's start until the first map is ready, since computing it imports more."""


def wait_for_warm_up() -> None:
    with WARMING_UP:
        pass
