"""Fits from a poor first guess: whether they find the truth, what they cost, and whether their errors hold.

`python -m benchmarks.fits` takes patterns of the cases' names, and the number of seeded draws.
"""

import argparse
import fnmatch
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.jobs import JOBS
from benchmarks.measure import duration, print_table
from dashboard.curves import Curve
from dashboard.fitting import Fit, FitWarning, fit
from physics import (
    Electron,
    Photon,
    Thermal,
    clear_caches,
    collect_notes,
    compton,
    pair_creation,
    plasma,
    set_threads,
)

POINTS, GOAL = 200, 2000
_NOISE, _PIXEL = 0.03, 1e-3  # relative; and a share of the frame
_FOUND = 5  # errors


@dataclass(frozen=True)
class Case:
    """The `truth` is drawn between two ends for each parameter. `omega` and `y` take it as keywords."""

    link: str
    truth: dict[str, tuple[float, float]]
    omega: Callable[..., np.ndarray]
    y: Callable[..., np.ndarray]


def _cold(omega: np.ndarray, b: float, theta: float = 60, factor: float = 1) -> np.ndarray:
    return factor * compton.cross_section(b, Electron(), Photon(omega, np.radians(theta), "X"))


def _hot(omega: np.ndarray, b: float, kT: float) -> np.ndarray:
    return plasma.scattering_cross_section(b, Thermal(kT), Photon(omega, np.radians(50), "X"), rtol=1e-4)


def _pairs(omega: np.ndarray, b: float, theta: float = 90, factor: float = 1) -> np.ndarray:
    return factor * pair_creation.one_photon_rate(b, Photon(omega, np.radians(theta), "O"))


def _lines(b: float, **_: float) -> np.ndarray:
    return np.geomspace(0.3 * b, 3.4 * b, POINTS)


def _few(b: float, **_: float) -> np.ndarray:
    return np.geomspace(0.3 * b, 3.4 * b, POINTS // 8)


def _one_line(b: float, **_: float) -> np.ndarray:
    centre = (np.sqrt(1 + 1.5 * b) - 1) / 0.75
    return centre * (1 + 0.05 * b * np.linspace(-1, 1.3, POINTS))


def _thresholds(b: float, theta: float = 90, **_: float) -> np.ndarray:
    return np.linspace(2.02, 1 + np.sqrt(1 + 16 * b), POINTS) / np.sin(np.radians(theta))


_COMPTON, _PAIRS = "?page=compton&mode=X", "?page=pair-creation&mode=O"
CASES = {
    "compton": Case(_COMPTON, {"b": (0.02, 0.3), "theta": (15, 85)}, _lines, _cold),
    "sparse": Case(_COMPTON, {"b": (0.02, 0.3), "theta": (15, 85)}, _few, _cold),
    "one line": Case(_COMPTON, {"b": (0.01, 0.1), "factor": (0.3, 3)}, _one_line, _cold),
    "opacity": Case("?page=opacity&mode=X&theta=50", {"b": (0.05, 0.12), "kT": (4e-3, 0.03)}, _lines, _hot),
    "pairs": Case(_PAIRS, {"b": (0.1, 2), "factor": (0.3, 3)}, _thresholds, _pairs),
    "pairs at an angle": Case(_PAIRS, {"b": (0.1, 2), "theta": (30, 80)}, _thresholds, _pairs),
}
KINDS = ("error bars", "noise", "digitised")


def drawn(case: Case, kind: str, seed: int) -> tuple[Curve, str, dict[str, float]]:
    """The points, a link whose field is off by a factor of two, and the truth."""
    random = np.random.default_rng(seed)
    truth = {name: float(np.exp(random.uniform(*np.log(ends)))) for name, ends in case.truth.items()}
    omega = case.omega(**truth) * (1 + 1e-4 * truth["b"] * random.normal())
    y, noise = case.y(omega, **truth), random.normal(size=(2, omega.size))
    link = f"{case.link}&b={truth['b'] * (2, 0.5)[seed % 2]}"
    if kind == "digitised":
        width, height = np.ptp(np.log(omega)), np.ptp(np.log(y))
        omega, y = omega * np.exp(_PIXEL * width * noise[0]), y * np.exp(_PIXEL * height * noise[1])
        return Curve("points", omega, y), link, truth
    bars = [_NOISE * y] * 2 if kind == "error bars" else []
    return Curve("points", omega, y * (1 + _NOISE * noise[0]), *bars), link, truth


def _timed(work: Callable[[], object]) -> tuple[float, object]:
    clear_caches()
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def _rows(patterns: list[str], draws: int, cold: float) -> Iterator[list[object]]:
    for name, kind in ((name, kind) for name in CASES for kind in KINDS):
        if not any(fnmatch.fnmatch(f"{name}, {kind}", pattern) for pattern in patterns):
            continue
        times, pulls, remarked = [], [], 0
        for seed in range(draws):
            curve, link, truth = drawn(CASES[name], kind, seed)
            seconds, found = _timed(lambda: fit(curve, link, list(truth)))  # noqa: B023
            assert isinstance(found, Fit)
            times.append(seconds / cold)
            pulls.append([abs(found.values[key] - truth[key]) / found.errors[key] for key in truth])
            remarked += found.is_poor
        within = (f"{np.mean(np.array(pulls) < errors):.0%}" for errors in (1, 2))
        hits = int((np.max(pulls, axis=1) < _FOUND).sum())
        costs = (f"{cost:,.0f}" for cost in (np.median(times), max(times)))
        yield [f"{name}, {kind}", f"{hits} of {draws}", remarked, *within, *costs]


def against_the_cold_spectrum(patterns: list[str] | None = None, draws: int = 4) -> None:
    """In CPU time."""
    job = JOBS["compton"]
    cold = min(_timed(lambda: job.ours(job.points(1)))[0] for _ in range(10))
    title = f"Fits of two parameters, in cold spectra of {duration(cold)}; the goal is {GOAL:,}"
    header = ["Case", "Found", "Called poor", "Within 1 error", "Within 2", "Median cost", "Greatest"]
    with warnings.catch_warnings(action="ignore", category=FitWarning), collect_notes():
        print_table(title, header, _rows(patterns or ["*"], draws, cold))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fits", description=__doc__)
    parser.add_argument("patterns", nargs="*", help="such as 'compton, *'")
    parser.add_argument("--draws", type=int, default=20)
    arguments = parser.parse_args()
    set_threads(1)
    against_the_cold_spectrum(arguments.patterns, arguments.draws)
