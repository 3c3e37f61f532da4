"""The Escape page's repaint, over that of another checkout in the same run."""

import os
import statistics
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.browser_latency import measure
from benchmarks.browser_row import Row
from dashboard.model.presets import preset_named
from tests.browser import harness
from tests.browser.visitor import Visitor

_OBJECTS = ("SGR 1935+2154", "Crab pulsar", "Her X-1")
_TURNS, _ALLOWED = 3, 2


def _repaint(browser: Browser, url: str, b: float) -> float:
    visitor = Visitor(browser, url).open(page="escape", b=b)
    every = measure(visitor.page, 500)[1]
    visitor.close()
    return every


def rows(other: Path | None, browser: Browser, folder: Path) -> Iterator[Row]:
    if other is None:
        return
    with ExitStack() as stack:
        servers = [
            stack.enter_context(
                harness.serving(
                    folder / f"escape-{index}.log",
                    checkout / "dashboard",
                    environment=os.environ | {"PYTHONPATH": str(checkout), "PYTHONSAFEPATH": "1"},
                )
            )
            for index, checkout in enumerate((harness.ROOT, other.resolve()))
        ]
        for name in _OBJECTS:
            b = preset_named(name).b_pole
            turns = [[_repaint(browser, server.url, b) for server in servers] for _ in range(_TURNS)]
            ours, theirs = map(statistics.median, zip(*turns, strict=True))
            yield Row(
                f"Slider to repaint, `escape` at {name}",
                f"{ours:.0f} ms, {ours / theirs:.2f} × the other checkout's {theirs:.0f} ms",
                f"{_ALLOWED} ×",
                ours <= _ALLOWED * theirs,
            )
