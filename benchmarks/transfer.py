"""Radiative transfer against the cold Compton spectrum: its speed, threads, memory and first result."""

import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.jobs import cold_spectrum_time
from benchmarks.measure import duration, print_table
from physics import Thermal, clear_caches, one_thread, set_threads, transfer, warm_up
from physics.transfer import Cylinder, PowerLaw, Slab, Source, Spectrum

_PHOTONS, _GOAL, _GOAL_ON_TWO = 50_000, 3000, 1.8
_SLAB = Slab(3e-3)


def _lines(region: Slab | Cylinder, photons: int, b: float = 0.08) -> Spectrum:
    source, bins = (
        Source(PowerLaw(1, 0.4 * b, 3.2 * b)),
        (np.geomspace(0.02, 0.3, 101), np.linspace(-1, 1, 9)),
    )
    return transfer.spectrum(b, Thermal(0.012), region, source, *bins, photons=photons, seed=1)


def _seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """On the clock, which threads shorten."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def _peak_megabytes(photons: int) -> str:
    tracemalloc.start()
    try:
        _lines(_SLAB, photons)
        return f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f}"
    finally:
        tracemalloc.stop()


def _rows(cold: float) -> Iterator[list[object]]:
    for title, region in (("A slab", _SLAB), ("A column, which needs azimuths too", Cylinder(1.5e-3))):
        run = partial(_lines, region, _PHOTONS)
        scatterings = _PHOTONS * run().scatterings.value
        with one_thread():
            alone = _seconds(run)
        set_threads(2)
        gain = alone / _seconds(run)
        set_threads(None)
        yield [title, duration(alone / scatterings), f"{scatterings * cold / alone:,.0f}", f"{gain:.2f}"]


def against_the_cold_spectrum() -> None:
    warm_up("transfer")
    with one_thread():
        cold = cold_spectrum_time()
    header = [
        "Region",
        "Each",
        f"Scatterings a spectrum (goal {_GOAL:,})",
        f"Gain of two threads (goal {_GOAL_ON_TWO})",
    ]
    title = f"Transfer of a power law at b = 0.08 and kT = 0.012; the cold spectrum takes {duration(cold)}"
    print_table(title, header, _rows(cold))
    with one_thread():
        memory = " → ".join(_peak_megabytes(photons) for photons in (_PHOTONS, 4 * _PHOTONS))
        clear_caches()
        first = _seconds(partial(_lines, _SLAB, 1000, 0.085), repeats=1)
    header = ["1,000 photons at a new b, with its tables", "Peak MB, and with 4 times the photons"]
    print_table("Transfer on one thread", header, [[duration(first), memory]])
