"""Thermal and inverse-Compton averages, in units of the cold Compton spectrum."""

import itertools
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.jobs import cold_spectrum_time
from benchmarks.measure import best_time, duration, print_table
from physics import Blackbody, Electron, Photon, Thermal, clear_caches, inverse_compton, plasma

FIELDS = 0.1, 3
GOALS = {0.45: (10, 3, 3), 1.0: (30, 3, 5)}
"""By the highest ω: with nothing remembered, for another kT and for another θ."""


def spectrum(top: float, kT: float = 0.02, theta: float = 60) -> None:
    photon = Photon(np.geomspace(0.01, top, 1000), np.radians(theta))
    plasma.scattering_channels(0.1, Thermal(kT), photon, rtol=1e-4)


def _after_a_change(top: float, name: str, values: list[float]) -> float:
    """The median over values that the library has not seen."""
    clear_caches()
    spectrum(top)
    times = []
    for value in values:
        start = time.perf_counter()
        spectrum(top, **{name: value})
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def cooling(function: Callable[..., object], b: float) -> None:
    function(b, Electron(pz=np.geomspace(10, 1e5, 100)), Blackbody(1e-3), n_final=0, rtol=1e-3)


def _times() -> Iterator[tuple[str, float, int]]:
    for top, goals in GOALS.items():
        title = f"Thermal spectrum, 1,000 ω from 0.01 to {top:g}"
        yield f"{title}: nothing remembered", best_time(partial(spectrum, top)), goals[0]
        yield (
            f"{title}: another kT",
            _after_a_change(top, "kT", [0.018, 0.021, 0.019, 0.022, 0.017]),
            goals[1],
        )
        yield f"{title}: another θ", _after_a_change(top, "theta", [58, 62, 55, 65, 50]), goals[2]
    for function, b in itertools.product((inverse_compton.rate, inverse_compton.loss_rate), FIELDS):
        yield (
            f"`{function.__name__}` at b = {b:g}, 100 γ from 10 to 10⁵",
            best_time(partial(cooling, function, b)),
            30,
        )


def against_the_cold_spectrum() -> None:
    cold = cold_spectrum_time()
    rows = ([title, duration(seconds), f"{seconds / cold:.1f}", goal] for title, seconds, goal in _times())
    print_table(f"Averages; the cold spectrum takes {duration(cold)}", ["Job", "Time", "Ratio", "Goal"], rows)
