"""Exact splitting rates, against the cold Compton spectrum and against NumPy."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.baseline import splitting as baseline
from benchmarks.jobs import cold_spectrum_time
from benchmarks.measure import best_time, duration, print_table, worst_error
from physics import Photon, splitting

_ENERGIES, _RTOL = np.geomspace(0.01, 1.99, 200), 1e-4
NODES = {0.1: (18, 10, 2), 1: (16, 32, 8), 10: (18, 32, 8)}
"""By b: those with which the baseline ran fastest while meeting the tolerance."""


def rates(b: float) -> np.ndarray:
    return splitting.rate(b, Photon(_ENERGIES, np.pi / 2, "X"), rtol=_RTOL)


def _rows(cold: float) -> Iterator[list[object]]:
    for b, nodes in NODES.items():
        ours = partial(rates, b)
        plain = partial(baseline.rate, b, _ENERGIES, *nodes)
        converged = baseline.rate(b, _ENERGIES, *(2 * count for count in nodes))
        fast, slow = best_time(ours), best_time(plain)
        singly = best_time(partial(baseline.rate, b, _ENERGIES[-1:], *nodes), 0.2) * _ENERGIES.size
        errors = (f"{worst_error(run(), converged):.0e}" for run in (ours, plain))
        yield [b, duration(fast), f"{fast / cold:.2f}", f"{singly / fast:.0f}", f"{slow / fast:.1f}", *errors]


def against_both_yardsticks() -> None:
    cold = cold_spectrum_time()
    header = ["b", "Time", "Over Compton", "Speed-up, rate by rate", "Speed-up, shared", "Error", "NumPy's"]
    print_table(f"200 exact splitting rates; the cold spectrum takes {duration(cold)}", header, _rows(cold))
