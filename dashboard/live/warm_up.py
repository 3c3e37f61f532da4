"""Compiling the kernels when the server starts, so that no visitor waits without being told why."""

import threading

from threadpoolctl import threadpool_limits

import physics
from dashboard.live import turns

_LONGEST_WAIT = 60  # on a busy server
_compiling = threading.Event()


def start() -> None:
    """Compile the kernels, or load them from the cache, in the background; the opening page's first."""
    _compiling.set()
    threading.Thread(target=_compile, name="warm-up", daemon=True).start()


def is_compiling() -> bool:
    return _compiling.is_set()


def _compile() -> None:
    try:
        physics.warm_up("compton")
        threadpool_limits(1, "blas")  # idle BLAS threads spin, on the cores that the visitors need
        # Numba compiles one kernel at a time, so those of an open page must not queue behind the rest.
        with physics.watch_progress(lambda _: turns.wait_for_quiet(_LONGEST_WAIT)):
            physics.warm_up()
    finally:
        _compiling.clear()
