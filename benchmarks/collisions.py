"""The Møller total, in units of the cold Compton spectrum."""

import numpy as np

from benchmarks.jobs import cold_spectrum_time
from benchmarks.measure import best_time, duration, print_table, worst_error
from physics import Electron, collisions

RTOL = 1e-4
_FIRST, _LAST = (np.sqrt((1 + np.sqrt(1 + 2 * n)) ** 2 / 4 - 1) for n in (1, 5))
_MOMENTA = np.linspace(_FIRST, _LAST, 202)[1:-1]


def moller_totals(rtol: float) -> np.ndarray:
    return collisions.moller_cross_section(1, Electron(pz=_MOMENTA), Electron(pz=-_MOMENTA), rtol=rtol)


def against_the_cold_spectrum() -> None:
    cold, ours = cold_spectrum_time(), best_time(lambda: moller_totals(RTOL))
    row = [
        duration(ours),
        f"{ours / cold:.2f}",
        20,
        f"{worst_error(moller_totals(RTOL), moller_totals(1e-10)):.0e}",
    ]
    title = f"200 Møller totals at b = 1, up to level 5; the cold spectrum takes {duration(cold)}"
    print_table(title, ["Time", "Ratio", "Goal", "Error"], [row])
