"""The Møller total, in units of the cold Compton spectrum."""

import numpy as np

from benchmarks.jobs import JOBS
from benchmarks.measure import best_time, duration, print_table, worst_error
from physics import Electron, collisions


def against_the_cold_spectrum() -> None:
    first, last = (np.sqrt((1 + np.sqrt(1 + 2 * n)) ** 2 / 4 - 1) for n in (1, 5))
    pz = np.linspace(first, last, 202)[1:-1]

    def total(rtol: float) -> np.ndarray:
        return collisions.moller_cross_section(1, Electron(pz=pz), Electron(pz=-pz), rtol=rtol)

    job = JOBS["compton"]
    cold, ours = best_time(lambda: job.ours(job.points(1))), best_time(lambda: total(1e-4))
    row = [duration(ours), f"{ours / cold:.2f}", 20, f"{worst_error(total(1e-4), total(1e-10)):.0e}"]
    title = f"200 Møller totals at b = 1, up to level 5; the cold spectrum takes {duration(cold)}"
    print_table(title, ["Time", "Ratio", "Goal", "Error"], [row])
