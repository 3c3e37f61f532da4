"""How long one visitor's plots take while others arrive, upload or export, all on one worker."""

import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser

from benchmarks.browser_row import Row
from tests.browser import harness
from tests.browser.student import Student
from tests.browser.visitor import Visitor

_ARRIVING, _ROWS, _LOADING = 12, 100_000, 12


async def _keep_moving(url: str, has_joined: threading.Event, is_over: threading.Event) -> list[float]:
    bystander = Student(np.random.default_rng().uniform(20, 70))  # whose plots nobody has asked for
    await bystander.join(url)
    has_joined.set()
    while not is_over.is_set():
        await bystander.work([-1.3 + 0.005 * (len(bystander.delays) % 200)])
        await asyncio.sleep(0.2)
    bystander.leave()
    return bystander.full_delays


async def _arrive(url: str) -> None:
    students = [Student(20 + index) for index in range(_ARRIVING)]
    await asyncio.gather(*(student.join(url) for student in students))
    for student in students:
        student.leave()


def _upload(visitor: Visitor, file: Path) -> None:
    visitor.press("spectrum", "Compare")
    visitor.card("spectrum").locator("input[type=file]").set_input_files(file)
    visitor.expect("spectrum", "legend", "theirs")
    visitor.settle()


def _export(visitor: Visitor) -> None:
    visitor.press("spectrum", "Export")
    for kind in ("PDF", "HTML"):
        with visitor.page.expect_download():
            visitor.press("spectrum", kind)


def rows(browser: Browser, folder: Path) -> Iterator[Row]:
    omega, file = np.geomspace(0.01, 1, _ROWS), folder / "large.csv"
    np.savetxt(file, np.c_[omega, 1 + omega], delimiter=",", header="omega,theirs", comments="")
    with harness.hosting(folder / "bystander.log") as server, ThreadPoolExecutor(2) as threads:
        time.sleep(_LOADING)
        visitor = Visitor(browser, server.url).open(page="compton")
        others: dict[str, Callable[[], object]] = {
            "nothing else happens": lambda: time.sleep(3),
            f"{_ARRIVING} arrive at once": lambda: threads.submit(asyncio.run, _arrive(server.url)).result(),
            "another exports a figure and a page": lambda: _export(visitor),
            f"another uploads {file.stat().st_size / 1e6:.0f} MB": lambda: _upload(visitor, file),
        }
        for name, act in others.items():
            has_joined, is_over = threading.Event(), threading.Event()
            moving = threads.submit(asyncio.run, _keep_moving(server.url, has_joined, is_over))
            has_joined.wait()
            try:
                act()
            finally:
                is_over.set()
            median, longest = np.quantile(moving.result(), [0.5, 1]) * 1e3
            result = f"median {median:.0f} ms, longest {longest:.0f} ms"
            yield Row(f"An update while {name}", result, "within 1 s", longest < 1000)
        visitor.close()
