"""What the server prepares in the background when it starts, in the order that a first visitor needs it."""

import gc
import threading
import time
from collections.abc import Callable

from threadpoolctl import threadpool_limits

import physics
from dashboard.live import turns
from physics import compton

# In seconds. Work in this thread slows the serving of a page tenfold, so it keeps out of the first one's way.
_FIRST_VISITOR, _FIRST_PAINT = 2.0, 2.5
_LONGEST_WAIT = 60  # on a busy server

_compiling, _starting, _has_sent_a_page = threading.Event(), threading.Event(), threading.Event()


def start(prepare_figures: Callable[[], None]) -> None:
    _compiling.set()
    _starting.set()
    figures = threading.Thread(target=_prepare, args=[prepare_figures], name="figures", daemon=True)
    figures.start()
    threading.Thread(target=_compile, args=[figures], name="warm-up", daemon=True).start()


def page_is_sent() -> None:
    _has_sent_a_page.set()


def is_starting() -> bool:
    """Whether a figure would still take a second to make."""
    return _starting.is_set()


def is_compiling() -> bool:
    return _compiling.is_set()


def _prepare(figures: Callable[[], None]) -> None:
    try:
        figures()
    finally:
        _starting.clear()


def _compile_first_plot() -> None:
    gc.disable()  # the compiler makes millions of objects, and most stay
    try:
        electron = physics.Electron()
        compton.resonances(1, electron, 1, 1)
        compton.cross_section(1, electron, physics.Photon(1, 1))
    finally:
        gc.enable()


def _compile(figures: threading.Thread) -> None:
    """Compiles the kernels, or loads them from the cache; those of the opening page's main plot first."""
    try:
        _compile_first_plot()
        figures.join()
        _has_sent_a_page.wait(_FIRST_VISITOR)
        time.sleep(_FIRST_PAINT)
        threadpool_limits(1, "blas")  # idle BLAS threads spin, on the cores that the visitors need
        # Numba compiles one kernel at a time, so those of an open page must not queue behind the rest.
        with physics.watch_progress(lambda _: turns.wait_for_quiet(_LONGEST_WAIT)):
            physics.warm_up()
            _compiling.clear()  # few pages need the rest
            for part in ("transfer", "events"):
                physics.warm_up(part)
    finally:
        _compiling.clear()
