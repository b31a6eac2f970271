"""One thread at a time loads the library. Two that import its packages in different orders can fail each other."""

import threading

LOADING = threading.Lock()
"""Held while the pages are imported."""

IS_WARM = threading.Event()
"""Clear while the server computes its first screen, which imports more. With no warm-up, nothing waits."""
IS_WARM.set()
