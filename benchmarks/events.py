"""Events of each kind, against the cold Compton spectrum; and how their time and memory grow."""

import time
import tracemalloc
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks.jobs import cold_spectrum_time
from benchmarks.measure import duration, print_table
from physics import Electron, Photon, Thermal, events, one_thread
from physics.events import Photons

_COUNT, _GOAL = 100_000, 1000
_BEYOND = {"beyond": "quasi-classical"}


def _light(count: int, softest: float, hardest: float) -> Photons:
    """Isotropic, and even in ln ω."""
    random = np.random.default_rng(0)
    omega = softest * (hardest / softest) ** random.random(count)
    return Photons(omega, np.arccos(random.uniform(-1, 1, count)), None)


def _alike(
    process: Callable[..., Any], *arguments: Any, **options: Any
) -> Callable[[int], Callable[[], Any]]:
    return lambda count: lambda: process(*arguments, **options, size=count, seed=1)


def _unlike(process: Callable[..., Any], *arguments: Any) -> Callable[[int], Callable[[], Any]]:
    """The last argument makes the photons, which is not timed."""

    def prepared(count: int) -> Callable[[], Any]:
        photons = arguments[-1](count)
        return lambda: process(*arguments[:-1], photons, seed=1)

    return prepared


_PLASMA = Thermal(0.012)
CASES = {
    "scatter: b = 0.08, on the second line": _alike(events.scatter, 0.08, Electron(), Photon(0.152, 1.0)),
    "scatter: the same in a plasma, kT = 0.012": _alike(events.scatter, 0.08, _PLASMA, Photon(0.152, 1.0)),
    "scatter: isotropic light of 2–100 keV in it": _unlike(
        events.scatter, 0.08, _PLASMA, lambda count: _light(count, 0.004, 0.2)
    ),
    "scatter: b = 10, ω = 6, past the pair threshold": _alike(events.scatter, 10, Electron(), Photon(6, 1.0)),
    "decay: b = 0.1, level 10": _alike(events.decay, 0.1, Electron(10)),
    "decay: level 4,000": _alike(events.decay, 0.1, Electron(4000)),
    "decay: level 10⁶, quasi-classical": _alike(events.decay, 0.1, Electron(10**6), **_BEYOND),
    "cascade: from level 10, of 6 photons": _alike(events.cascade, 0.1, Electron(10)),
    "cascade: from level 4,000, of 23 photons": _alike(events.cascade, 0.1, Electron(4000)),
    "pair: b = 0.1, 4,000 levels open": _alike(events.pair, 0.1, Photon(29.2, np.pi / 2)),
    "pair: b = 0.5, ω from 3 to 8": _unlike(
        events.pair, 0.5, lambda count: Photon(_light(count, 3, 8).omega, np.pi / 2)
    ),
    "pair: b = 0.1, ω = 1,000, quasi-classical": _alike(events.pair, 0.1, Photon(1000, 1.0), **_BEYOND),
    "split: b = 1, isotropic light up to ω = 1.9": _unlike(
        events.split, 1, lambda count: _light(count, 0.01, 1.9)
    ),
}


def _seconds(work: Callable[[], Any]) -> float:
    """Of the processor, with the tables kept."""
    start = time.process_time()
    work()
    return time.process_time() - start


def _spare_megabytes(work: Callable[[], Any]) -> float:
    """The peak, less what the result holds."""
    tracemalloc.start()
    try:
        _result = work()
        held, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    return (peak - held) / 1e6


def _rows(cold: float) -> Iterator[list[object]]:
    for title, prepared in CASES.items():
        once, fourfold = prepared(_COUNT), prepared(4 * _COUNT)
        once()
        seconds = min(_seconds(once), _seconds(once))
        spare = " → ".join(f"{_spare_megabytes(work):.0f}" for work in (once, fourfold))
        rate, growth = _COUNT * cold / seconds, _seconds(fourfold) / seconds
        yield [title, duration(seconds / _COUNT), f"{rate:,.0f}", f"{growth:.1f}", spare]


def against_the_cold_spectrum() -> None:
    with one_thread():
        cold = cold_spectrum_time()
        header = [
            "Job",
            "Each",
            f"Events a spectrum (goal {_GOAL:,})",
            "Time for 4 times as many",
            "Spare MB",
        ]
        print_table(f"{_COUNT:,} events; the cold spectrum takes {duration(cold)}", header, _rows(cold))
