"""A class that arrives within ten seconds, and in which each moves the field's slider every two seconds from
when their plots are there. The students run on the same two cores as the server."""

import asyncio
import contextlib
import os
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Browser

from benchmarks.browser_row import Row
from dashboard.hosting.limits import KEPT_PLOTS_SETTING
from dashboard.views import pages
from tests.browser import harness
from tests.browser.student import Student

VISITORS, WORKERS, ARRIVAL, MOVES, INTERVAL = 40, 2, 10.0, 25, 2.0
_SLUGS = [slug for slug in pages() if slug not in ("validation", "lessons", "paper")]
_POSITIONS = -1.3 + 0.02 * np.arange(MOVES)
_GOLDEN = 0.618
_LOADING, _LEAVING = (
    12,
    50,
)  # seconds for the kernels to load, and for the sessions to expire and be collected


def _memory(server: psutil.Process) -> int:
    """Of all its processes, with the pages that they share counted once."""
    return sum(each.memory_full_info().pss for each in [server, *server.children()])


async def _lesson(url: str, server: psutil.Process, students: Sequence[Student], *, alike: bool) -> int:
    """The server's greatest memory. Unless they are `alike`, no two ask for the same plot."""

    async def attend(index: int, student: Student) -> None:
        await asyncio.sleep(index * ARRIVAL / len(students))
        await student.join(url)
        own = 0 if alike else 0.005 * (index // len(_SLUGS) + 1)
        moment = index * _GOLDEN * INTERVAL  # their own: those whose plots came together are not in step
        start = (now := time.perf_counter()) + (moment - now) % INTERVAL
        await student.work((_POSITIONS + own).tolist(), start, INTERVAL)

    peak, working = 0, asyncio.gather(*(attend(*each) for each in enumerate(students)))
    while not working.done():
        peak = max(peak, await asyncio.to_thread(_memory, server))
        await asyncio.wait([working], timeout=5)
    await working
    for student in students:
        student.leave()
    return peak


@contextlib.contextmanager
def _hosted(folder: Path, workers: int) -> Iterator[tuple[harness.Server, psutil.Process]]:
    as_usual = os.environ | {KEPT_PLOTS_SETTING: ""}
    with harness.hosting(folder / "class.log", workers=workers, environment=as_usual) as server:
        time.sleep(_LOADING)
        yield server, psutil.Process(server.pid)


def _spread(count: int) -> list[Student]:
    fields = [float(f"{0.1 + 0.001 * index:.3g}") for index in range(count)]
    return [Student(20 + 3 * index, _SLUGS[index % len(_SLUGS)], b) for index, b in enumerate(fields)]


def rows(browser: Browser, folder: Path) -> Iterator[Row]:
    # Playwright occupies this thread's event loop.
    with ThreadPoolExecutor(1) as thread:

        def teach(students: list[Student], *, alike: bool = False) -> int:
            return thread.submit(asyncio.run, _lesson(server.url, process, students, alike=alike)).result()

        with _hosted(folder, WORKERS) as (server, process):
            idle, peak = _memory(process), teach(spread := _spread(VISITORS))
            yield from _waits(f"{VISITORS} over all pages, {WORKERS} workers", spread)
            time.sleep(_LEAVING)
            again = teach(following := [Student(60) for _ in range(VISITORS)], alike=True)
            yield from _waits(f"{VISITORS} following a lecture on `compton`, {WORKERS} workers", following)
            errors = len(harness.tracebacks_in(server.log.read_text()))
        sizes = "; ".join(f"{size / 1e6:.0f} MB" for size in (idle, peak, again))
        yield Row("Memory: idle; with the class; with the next", sizes, "1.5 GB", max(peak, again) < 1.5e9)
        with _hosted(folder, 1) as (server, process):
            teach(half := _spread(VISITORS // 2))
            yield from _waits(f"{VISITORS // 2} over all pages, one worker", half)
            errors += len(harness.tracebacks_in(server.log.read_text()))
    everyone = spread + following + half
    errors, crossed = errors + sum(each.is_lost for each in everyone), sum(each.crossed for each in everyone)
    yield Row("Errors; curves of another visitor", f"{errors}; {crossed}", "0; 0", not errors + crossed)


def _waits(who: str, students: list[Student]) -> Iterator[Row]:
    waits, for_all = [each.waited_for_one for each in students], max(each.waited for each in students)
    result = f"median {np.median(waits):.1f} s, longest {max(waits):.1f} s; side plots too: {for_all:.1f} s"
    yield Row(f"{who}: first plots", result, "all within 15 s", max(waits) < 15)
    delays = np.concatenate([student.delays for student in students])
    median, high = np.quantile(delays, [0.5, 0.95]) * 1e3
    yield Row(
        f"{who}: {delays.size} updates of the main plot",
        f"{np.mean(delays < 1):.1%} within 1 s; median {median:.0f} ms, 95th percentile {high:.0f} ms",
        "95% within 1 s",
        high < 1000,
    )
    full = np.concatenate([student.full_delays for student in students])
    result = f"{np.mean(full < 1):.1%} within 1 s, {np.mean(np.isfinite(full)):.1%} before the next move"
    yield Row(f"{who}: the side plots too", result, "95% within 1 s", np.mean(full < 1) >= 0.95)
