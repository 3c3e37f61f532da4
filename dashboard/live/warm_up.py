"""Compiling the kernels when the server starts, so that no visitor waits without being told why."""

import threading

import physics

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
        physics.warm_up()
    finally:
        _compiling.clear()
