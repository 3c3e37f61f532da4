"""Clocks, scales and tables."""

import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from benchmarks.baseline.vertex import Array
from physics import clear_caches
from physics.kernels.compiler.lane_type import FEATURES


def best_time(work: Callable[[], object], budget: float = 1.0) -> float:
    """The shortest wall time of at least two runs, each with no widths remembered."""
    times: list[float] = []
    while len(times) < 2 or (sum(times) < budget and len(times) < 30):
        clear_caches()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_memory(work: Callable[[], object]) -> int:
    """The most bytes that Python, NumPy and Numba held for the work at one time."""
    clear_caches()
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def worst_error(values: Array, converged: Array) -> float:
    return float(np.max(np.abs(values - converged) / np.maximum(np.abs(converged), np.finfo(float).tiny)))


def vector_width() -> str:
    widths = {"avx512f": "AVX-512, 512", "avx2": "AVX2, 256", "neon": "NEON, 128"}
    return next(
        (f"{text}-bit vectors" for name, text in widths.items() if f"+{name}" in FEATURES), "128-bit vectors"
    )


def duration(seconds: float) -> str:
    unit, factor = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{float(f'{seconds * factor:.3g}'):g} {unit}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
