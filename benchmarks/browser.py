"""The dashboard as visitors feel it: `python -m benchmarks.browser` prints a Markdown table.

It needs the `test` extra and Chromium, and takes about a quarter of an hour on an otherwise idle machine.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks import browser_against, browser_bystander, browser_class, browser_latency
from benchmarks.browser_row import Row
from dashboard.hosting.limits import KEPT_PLOTS_SETTING
from tests.browser import harness
from tests.browser.visitor import Visitor

_PAINTED = """window.Bokeh?.index && [...Bokeh.index.all_views()].some(
  (view) => view.repainted
    && view.model.renderers.some((layer) => layer.data_source?.get_column("name")?.includes("X mode"))
    && view.el.offsetHeight > 400 && view.has_finished())"""


def _environment(checkout: Path, cache: Path) -> dict[str, str]:
    """Python keeps its bytecode, as it does for users: containers often turn that off."""
    paths = {"MAGNETIC_QED_CACHE": str(cache), "PYTHONPATH": str(checkout), "PYTHONSAFEPATH": "1"}
    return os.environ | paths | {"PYTHONDONTWRITEBYTECODE": ""}


def seconds_to_first_plot(
    browser: Browser, folder: Path, checkout: Path, cache: Path, *, bare: bool = False
) -> float:
    """From starting `panel serve` until the opening page's main plot, or a bare one, is on the screen."""
    started, app = time.perf_counter(), browser_latency.BARE_APP if bare else checkout / "dashboard"
    with harness.serving(folder / "start.log", app, environment=_environment(checkout, cache)) as server:
        visitor = Visitor(browser, server.url)
        visitor.page.goto(server.url + "?points=8000" * bare)
        visitor.page.wait_for_function(
            "window.Bokeh?.documents[0]?.is_idle" if bare else _PAINTED, polling=50
        )
        seconds = time.perf_counter() - started
        visitor.close()
    return seconds


def start_rows(other: Path | None, browser: Browser, folder: Path) -> Iterator[Row]:
    checkouts = [harness.ROOT, other.resolve()] if other else [harness.ROOT]
    first = []
    for turn in range(3):
        setups = [(checkout, folder / f"cache-{turn}-{index}") for index, checkout in enumerate(checkouts)]
        first.append([seconds_to_first_plot(browser, folder, *setup) for setup in setups])
    fill = [sys.executable, "-c", "import physics; physics.warm_up()"]
    for process in [subprocess.Popen(fill, env=_environment(*setup)) for setup in setups]:
        process.wait()
    later, bare = [], []
    for _ in range(9):
        later.append([seconds_to_first_plot(browser, folder, *setup) for setup in setups])
        bare.append(seconds_to_first_plot(browser, folder, *setups[0], bare=True))
    cold, warm = ([statistics.median(times) for times in zip(*runs, strict=True)] for runs in (first, later))
    for name, times, seconds, ratio in (("warm", warm, 6, 4 / 3), ("cold", cold, 45, 1)):
        limit = ratio * times[1] if other else seconds
        target = f"{ratio:.2g} × the other checkout's {times[1]:.1f} s" if other else f"{seconds} s"
        result = f"{times[0]:.1f} s; bare Bokeh {statistics.median(bare):.1f} s"
        yield Row(f"Command to first plot, JIT cache {name}", result, target, times[0] <= limit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    names = ("latency", "start", "ratios", "class", "bystander")
    parser.add_argument("--only", choices=names, help="measure one part")
    parser.add_argument(
        "--against", type=Path, help="another checkout, whose start and repaints are timed in turns"
    )
    arguments = parser.parse_args()
    chosen, start = arguments.only, partial(start_rows, arguments.against)
    parts: dict[str, Callable[[Browser, Path], Iterator[Row]]] = {
        "latency": browser_latency.rows,
        "start": start,
        "ratios": partial(browser_against.rows, arguments.against),
        "class": browser_class.rows,
        "bystander": browser_bystander.rows,
    }
    if harness.find_chromium() is None:
        sys.exit(harness.HOW_TO_GET_CHROMIUM)

    import physics

    physics.warm_up()  # fills the cache that the servers load
    os.environ[KEPT_PLOTS_SETTING] = "0"  # or a second round of repaints would compute nothing
    print("### The page in Chromium\n\n| Measure | Result | Target | |\n|---|---|---|---|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = harness.launch(playwright)
        for measure in [parts[chosen]] if chosen else parts.values():
            for row in measure(browser, Path(folder)):
                print(row, flush=True)


if __name__ == "__main__":
    main()
