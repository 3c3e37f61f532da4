"""Repaints over those of another checkout, and a family's over one curve's, each pair in the same run."""

import os
import statistics
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.browser_latency import measure
from benchmarks.browser_row import Row
from dashboard.model.presets import preset_named
from tests.browser import harness
from tests.browser.visitor import Visitor

_TURNS = 3
_STATES = {  # with the ratio allowed
    "`compton`": ({"page": "compton"}, 1.25),
    "`escape` at SGR 1935+2154": ({"page": "escape", "b": preset_named("SGR 1935+2154").b_pole}, 2),
}
_FAMILY, _FAMILY_ALLOWED = "20,40,60,75,90", 3

_Side = tuple[str, Mapping[str, object]]  # a server's address, and a link's values


def _repaint(browser: Browser, url: str, query: Mapping[str, object]) -> float:
    visitor = Visitor(browser, url).open(**query)
    found = measure(visitor.page)
    visitor.close()
    assert found
    return found.every


def _row(browser: Browser, name: str, ours: _Side, theirs: _Side, whose: str, allowed: float) -> Row:
    turns = [[_repaint(browser, *side) for side in (ours, theirs)] for _ in range(_TURNS)]
    own, other = map(statistics.median, zip(*turns, strict=True))
    result = f"{own:.0f} ms, {own / other:.2f} × {whose} {other:.0f} ms"
    return Row(f"Slider to repaint, {name}", result, f"{allowed} ×", own <= allowed * other)


def rows(other: Path | None, browser: Browser, folder: Path) -> Iterator[Row]:
    with ExitStack() as stack:
        ours, *others = (
            stack.enter_context(
                harness.serving(
                    folder / f"against-{index}.log",
                    checkout / "dashboard",
                    environment=os.environ | {"PYTHONPATH": str(checkout), "PYTHONSAFEPATH": "1"},
                )
            ).url
            for index, checkout in enumerate([harness.ROOT, other.resolve()] if other else [harness.ROOT])
        )
        one, five = ({"page": "compton", "theta": theta} for theta in (60, _FAMILY))
        yield _row(browser, "five angles on `compton`", (ours, five), (ours, one), "one's", _FAMILY_ALLOWED)
        for theirs in others:
            for name, (query, allowed) in _STATES.items():
                yield _row(browser, name, (ours, query), (theirs, query), "the other checkout's", allowed)
