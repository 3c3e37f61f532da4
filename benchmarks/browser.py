"""The dashboard as visitors feel it: `python -m benchmarks.browser` prints a Markdown table.

It needs the `test` extra and Chromium, and takes about five minutes on an otherwise idle machine.
"""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks import browser_class, browser_latency
from benchmarks.browser_row import Row
from tests.browser import harness
from tests.browser.visitor import Visitor

_PAINTED = """window.Bokeh?.index && [...Bokeh.index.all_views()].some(
  (view) => view.repainted
    && view.model.renderers.some((layer) => layer.data_source?.get_column("name")?.includes("X mode"))
    && view.el.offsetHeight > 400 && view.has_finished())"""


def seconds_to_first_plot(browser: Browser, folder: Path, environment: dict[str, str] | None = None) -> float:
    """From starting `panel serve` until the opening page's main plot is on the screen."""
    started = time.perf_counter()
    with harness.serving(folder / "start.log", environment=environment) as server:
        visitor = Visitor(browser, server.url)
        visitor.page.goto(server.url)
        visitor.page.wait_for_function(_PAINTED, polling=50)
        seconds = time.perf_counter() - started
        visitor.close()
    return seconds


def start_rows(browser: Browser, folder: Path) -> Iterator[Row]:
    cold = seconds_to_first_plot(browser, folder, os.environ | {"MAGNETIC_QED_CACHE": str(folder / "empty")})
    warm = sorted(seconds_to_first_plot(browser, folder) for _ in range(3))[1]
    yield Row("Command to first plot, JIT cache warm (median of 3)", f"{warm:.1f} s", "6 s", warm < 6)
    yield Row("Command to first plot, JIT cache cold", f"{cold:.1f} s", "45 s", cold < 45)


def main() -> None:
    parts = {"latency": browser_latency.rows, "start": start_rows, "class": browser_class.rows}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, help="measure one part")
    chosen = parser.parse_args().only
    if harness.find_chromium() is None:
        sys.exit(harness.HOW_TO_GET_CHROMIUM)

    import physics

    physics.warm_up()  # fills the cache that the servers load
    print("### The page in Chromium\n\n| Measure | Result | Target | |\n|---|---|---|---|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = harness.launch(playwright)
        for measure in [parts[chosen]] if chosen else parts.values():
            for row in measure(browser, Path(folder)):
                print(row, flush=True)


if __name__ == "__main__":
    main()
