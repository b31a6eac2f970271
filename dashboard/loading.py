"""One thread at a time loads the library. Two that import its packages in different orders can fail each other."""

import threading

LOADING = threading.Lock()
