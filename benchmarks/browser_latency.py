"""From a key press on a page's first slider until its plots are repainted, timed inside the browser."""

import math
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.browser_row import Row
from dashboard.views import pages
from tests.browser import harness
from tests.browser.visitor import SETTLED, Visitor

STEPS = 11
BARE_APP = Path(__file__).with_name("browser_bare.py")
_SLIDER = ".noUi-target:not([disabled]) [role=slider]"
_FIELD_SLIDER = "[...Bokeh.documents[0].all_models].find((m) => m.type == 'Slider' && m.start == -4).value"

# Notes the time of each key press, and of each figure's first repaint after new data.
_WATCH = """() => {
  window.times = {pressed: 0, painted: []}
  window.repaints = 0
  addEventListener("keydown", () => (times = {pressed: performance.now(), painted: []}), true)
  const figures = [...Bokeh.index.all_views()].filter((view) => view.repainted && view.model.renderers)
  let points = 0
  figures.forEach((view, index) => {
    let changed = false
    for (const {glyph, data_source: source} of view.model.renderers) {
      source.properties.data.change.connect(() => (changed = true))
      const column = (name) => source.get_column(name)
      const lines = column("xs") ?? column("image") ?? [column(glyph.x.field)]
      for (const line of lines) points += line.length
    }
    view.repainted.connect(() => {
      if (changed) times.painted[index] = performance.now() - times.pressed
      if (changed && index === 0) repaints++
      changed = false
    })
  })
  return points
}"""


def measure(page: Page, pause: int) -> tuple[float, float, int]:
    """Median milliseconds until the last repaint of the first figure that changes, and of all; and the
    number of points on the page. A coarse first drawing does not count. The browser is left alone for
    `pause` milliseconds after a key, since asking it anything slows it."""
    slider = page.locator(_SLIDER).first
    slider.wait_for()
    page.wait_for_timeout(1000)
    points = page.evaluate(_WATCH)
    first, every = [], []
    for _ in range(STEPS):
        slider.press("ArrowRight")
        page.wait_for_timeout(pause)
        page.wait_for_function("times.painted.length > 0")
        page.wait_for_function(SETTLED, polling=100)
        page.wait_for_timeout(100)
        painted = [delay for delay in page.evaluate("times.painted") if delay is not None]
        first.append(painted[0])
        every.append(max(painted))
    return statistics.median(first), statistics.median(every), points


def browser_work(page: Page) -> float:
    """Milliseconds for which a key press keeps the browser's own thread busy."""
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable")

    def busy() -> float:
        metrics = tools.send("Performance.getMetrics")["metrics"]
        return next(each["value"] for each in metrics if each["name"] == "TaskDuration")

    before = busy()
    for _ in range(STEPS):
        page.keyboard.press("ArrowLeft")
        time.sleep(0.35)
    return 1e3 * (busy() - before) / STEPS


def drag(visitor: Visitor) -> Row:
    """Two seconds of dragging b on the Compton page, which `measure` has been watching."""
    page, handle = visitor.page, visitor.page.locator(_SLIDER).first.bounding_box()
    x, y = handle["x"] + 7, handle["y"] + 7
    page.mouse.move(x, y)
    page.mouse.down()
    before, started = page.evaluate("repaints"), time.perf_counter()
    for pixel in range(1, 51):
        page.mouse.move(x - pixel, y)
        page.wait_for_timeout(25)
    rate = (page.evaluate("repaints") - before) / (time.perf_counter() - started)
    page.mouse.up()
    page.wait_for_timeout(1500)
    visitor.settle()
    b = 10 ** float(page.evaluate(_FIELD_SLIDER))
    energies, values = visitor.curves("spectrum")["X mode"]
    line = 2 * b / (1 + math.sqrt(1 + 1.5 * b))  # at 60°
    last_wins = math.isclose(energies[np.nanargmax(values)], line, rel_tol=6e-3)  # b is kept to three digits
    result = f"{rate:.0f} repaints a second; the last value {'wins' if last_wins else 'is lost'}"
    return Row("While b is dragged, `compton`", result, "follows; wins", rate > 2 and last_wins)


def rows(browser: Browser, folder: Path) -> Iterator[Row]:
    with harness.serving(folder / "ours.log") as ours, harness.serving(folder / "bare.log", BARE_APP) as bare:
        for slug, tab in [*((slug, "") for slug in pages()), ("compton", "amplitude")]:
            visitor = Visitor(browser, ours.url).open(page=slug, **({"tab": tab} if tab else {}))
            name = f"{slug} {tab}".strip()
            if visitor.page.locator(_SLIDER).count():
                first, every, points = measure(visitor.page, 500)
                work, dragged = (
                    (browser_work(visitor.page), [drag(visitor)]) if name == "compton" else (0, [])
                )
                visitor.page.goto(f"{bare.url}?points={points}")
                yardstick, _, _ = measure(visitor.page, 150)
                yield Row(
                    f"Slider to repaint, `{name}` ({points:,} points)",
                    f"main plot {first:.0f} ms, all plots {every:.0f} ms; bare Bokeh {yardstick:.0f} ms",
                    "3 × bare" if work else "250 ms",
                    every < (3 * yardstick if work else 250),
                )
                if work:
                    result = f"{work:.0f} ms; bare Bokeh {browser_work(visitor.page):.0f} ms"
                    yield Row(
                        "The browser's own work for that repaint",
                        result,
                        "3 × bare's repaint",
                        work < 3 * yardstick,
                    )
                yield from dragged
            visitor.close()
