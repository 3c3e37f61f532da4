"""The library's benchmarks as plain calls, and a worker that times them for `against`."""

import sys
import time
from collections.abc import Callable
from functools import partial

from benchmarks import averages, collisions, library, photon_loop
from benchmarks.jobs import JOBS
from physics import clear_caches, collect_notes, inverse_compton, set_threads

_SCALAR_CALLS = 200
_TURN_SECONDS = 0.1


def _scalars(call: Callable[[float], object]) -> None:
    for _ in range(_SCALAR_CALLS):
        call(0.01)


CALLS: dict[str, Callable[[], object]] = {
    **{name: partial(job.ours, job.points(1)) for name, job in JOBS.items()},
    **{
        f"{_SCALAR_CALLS} scalar `{name}`": partial(_scalars, call)
        for name, call in library.CHEAP_CALLS.items()
    },
    **{
        f"{name}, N = {counts[-1]}": partial(call, counts[-1])
        for name, (call, counts) in library.BY_LEVELS.items()
    },
    **{f"Thermal spectrum up to ω = {top:g}": partial(averages.spectrum, top) for top in averages.GOALS},
    **{
        f"`inverse_compton.{function.__name__}` at b = {b:g}": partial(averages.cooling, function, b)
        for function in (inverse_compton.rate, inverse_compton.loss_rate)
        for b in averages.FIELDS
    },
    **{f"Splitting rates at b = {b:g}": partial(photon_loop.rates, b) for b in photon_loop.NODES},
    "Møller totals": partial(collisions.moller_totals, collisions.RTOL),
}


def _cpu_seconds(call: Callable[[], object]) -> float:
    """The least of one turn's runs, each with nothing remembered."""
    times: list[float] = []
    while sum(times) < _TURN_SECONDS:
        clear_caches()
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def serve() -> None:
    """Answers each line of input, the index of one of `CALLS`, with its time."""
    set_threads(1)
    calls = list(CALLS.values())
    with collect_notes():
        for line in sys.stdin:
            print(_cpu_seconds(calls[int(line)]), flush=True)
