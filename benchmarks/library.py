"""The tables that measure the library."""

import timeit
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.jobs import JOBS, Job
from benchmarks.measure import (
    best_time,
    duration,
    peak_memory,
    print_table,
    worst_error,
)
from physics import Electron, Photon, Positron, annihilation, compton, pair_creation, set_threads, synchrotron

_Row = list[object]

# Each takes its particles' one varying number, and does next to no arithmetic.
CHEAP_CALLS: dict[str, Callable] = {
    "compton.cross_section": lambda x: compton.cross_section(1.0, Electron(), Photon(x, 1.0, "X")),
    "compton.differential_cross_section": lambda x: compton.differential_cross_section(
        1.0, Electron(), Photon(x, 1.0, "X"), 2.0, 0.5
    ),
    "synchrotron.rate": lambda x: synchrotron.rate(1.0, Electron(1, -1, x)),
    "pair_creation.one_photon_rate": lambda x: pair_creation.one_photon_rate(1.0, Photon(2.5 + x, 1.5, "O")),
    "annihilation.one_photon_cross_section": lambda x: annihilation.one_photon_cross_section(
        1.0, Electron(pz=x), Positron()
    ),
}

# Each takes N, the number of open levels.
BY_LEVELS: dict[str, tuple[Callable[[int], object], tuple[int, ...]]] = {
    "compton.cross_section at ω = 1, θ = 60°, widths included": (
        lambda levels: compton.cross_section(1.375 / (levels - 0.5), Electron(), Photon(1.0, np.pi / 3)),
        (30, 100, 300),
    ),
    "synchrotron.rate of level N at b = 1": (
        lambda levels: synchrotron.rate(1.0, Electron(levels)),
        (200, 600, 2000),
    ),
    "pair_creation.one_photon_rate at ω = 10, θ = 90°": (
        lambda levels: pair_creation.one_photon_rate(40 / (levels - 0.5), Photon(10.0, np.pi / 2)),
        (200, 600, 2000),
    ),
}


def _race(job: Job) -> _Row:
    points = job.points(1)
    converged = job.converged(points)
    errors = [f"{worst_error(run(points), converged):.0e}" for run in (job.ours, job.baseline)]

    def timed(run: Callable, threads: int | None) -> float:
        set_threads(threads)
        return best_time(partial(run, points), budget=0.3)

    # In turns, so that a slow spell of the machine does not fall on one side.
    turns = [(timed(job.ours, 1), timed(job.ours, None), timed(job.baseline, None)) for _ in range(5)]
    one, every, baseline = np.min(turns, axis=0)
    times = map(duration, (one, every, baseline))
    ratios = f"{baseline / one:.1f}", f"**{baseline / every:.1f}**"
    return [job.title, f"{job.rtol:.0e}" if job.rtol else "exact", *times, *ratios, job.goal, *errors]


def race(names: list[str]) -> None:
    header = ["Job", "rtol", "One thread", "All threads", "Baseline", "Ratio, one", "Ratio, all", "Goal"]
    print_table(
        "The library against vectorised NumPy",
        [*header, "Our error", "Baseline's error"],
        (_race(JOBS[name]) for name in names),
    )


def _tenfold(name: str) -> _Row:
    runs = [partial(JOBS[name].ours, JOBS[name].points(scale)) for scale in (1, 10)]
    small, large = map(best_time, runs)
    light, heavy = (peak_memory(run) / 1e6 for run in runs)
    times = duration(small), duration(large), f"{large / small:.1f}"
    return [name, *times, f"{light:.2f} MB", f"{heavy:.2f} MB", f"{heavy / light:.1f}"]


def tenfold(names: list[str]) -> None:
    header = ["Job", "Time", "Time, ×10", "Ratio", "Peak memory", "Peak memory, ×10", "Ratio"]
    print_table("Ten times the points", header, map(_tenfold, names))


def _scalar_rows() -> Iterator[_Row]:
    many = np.full(2000, 0.01)
    for name, call in CHEAP_CALLS.items():
        scalar = min(timeit.repeat(partial(call, 0.01), number=200, repeat=7)) / 200
        arithmetic = min(timeit.repeat(partial(call, many), number=1, repeat=5)) / many.size
        yield [f"`{name}`", duration(scalar), duration(arithmetic), duration(scalar - arithmetic)]


def scalar_calls() -> None:
    set_threads(1)
    header = ["Function", "Scalar call", "One point of 2,000", "Overhead"]
    print_table("A scalar call, particles built and widths remembered", header, _scalar_rows())
    set_threads(None)


def _level_rows() -> Iterator[_Row]:
    for name, (call, counts) in BY_LEVELS.items():
        times = [best_time(partial(call, count), budget=0.3) for count in counts]
        exponent = np.log(times[-1] / times[-2]) / np.log(counts[-1] / counts[-2])
        cells = (f"{duration(time)} at N = {count:,}" for time, count in zip(times, counts, strict=True))
        yield [name, *cells, f"N^{exponent:.1f}"]


def open_levels() -> None:
    print_table("One point with N open levels", ["Call", "Few", "More", "Many", "Last step"], _level_rows())
