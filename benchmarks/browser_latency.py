"""From a key press on a page's first slider until its plots are repainted, timed inside the browser."""

import math
import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.browser_row import Row
from dashboard.views import pages
from tests.browser import harness
from tests.browser.visitor import Visitor

STEPS, GOAL = 9, 8
_MOST_TABS = 5  # only `paper` has more: one for each claim, and all are quick
BARE_APP = Path(__file__).with_name("browser_bare.py")
_SLIDER = ".noUi-target:not([disabled]) [role=slider]"
_FIELD_SLIDER = "[...Bokeh.documents[0].all_models].find((m) => m.type == 'Slider' && m.start == -4).value"

# Notes the time of each key press, and of each figure's first repaint after new data.
_WATCH = """() => {
  const forget = () => (window.times = {pressed: performance.now(), painted: [], hasRun: []})
  forget()
  addEventListener("keydown", forget, true)
  window.repaints = 0
  const shown = Bokeh.documents[0].roots().flatMap((top) => [...top.references()])
  const bodies = shown.filter((model) => model.css_classes?.includes("body"))
  window.isDrawn = () => bodies.every(({tags}) => !tags.includes("busy") || tags.includes("growing"))
  const figures = [...Bokeh.index.all_views()].filter((view) => view.repainted && view.model.renderers)
  let points = 0
  figures.forEach((view, index) => {
    const body = bodies.find((each) => each.references().has(view.model))
    let changed = false
    for (const {glyph, data_source: source} of view.model.renderers) {
      source.properties.data.change.connect(() => (changed = true))
      const column = (name) => source.get_column(name)
      const lines = column("xs") ?? column("image") ?? [column(glyph.x.field)]
      for (const line of lines) points += line.length
    }
    view.repainted.connect(() => {
      if (changed && !times.hasRun[index]) {
        times.painted[index] = performance.now() - times.pressed
        times.hasRun[index] = body?.tags.includes("growing")
      }
      if (changed && index === 0) repaints++
      changed = false
    })
  })
  return points
}"""


class Repaint(NamedTuple):
    """Median milliseconds until the last repaint of the first figure that changes, and of all."""

    first: float
    every: float
    points: int


def measure(page: Page, pause: float = 500) -> Repaint | None:
    """None if no figure follows the slider. A coarse first drawing does not count, and of a Monte Carlo run
    only the first does. Asking the browser anything slows it, so after a key it is left alone: for `pause`
    milliseconds the first time, and then for somewhat longer than the last repaint took."""
    slider = page.locator(_SLIDER).first
    slider.focus()
    page.wait_for_timeout(pause)
    points = page.evaluate(_WATCH)
    first, every = [], []
    for _ in range(STEPS):
        page.keyboard.press("ArrowRight")
        time.sleep(pause / 1000)
        page.wait_for_function("isDrawn()", polling=100)
        time.sleep(0.05)
        if painted := [delay for delay in page.evaluate("times.painted") if delay is not None]:
            first.append(painted[0])
            every.append(max(painted))
            pause = 1.3 * every[-1] + 30
    return Repaint(statistics.median(first), statistics.median(every), points) if every else None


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


def tabs() -> Iterator[dict[str, str]]:
    """The links to the tabs of every page."""
    for slug, page in pages().items():
        for tab in list(page.tabs)[:_MOST_TABS] or [""]:
            yield {"page": slug} | ({"tab": tab} if len(page.tabs) > 1 else {})


def _rows_of(visitor: Visitor, name: str, bare_url: str) -> Iterator[Row]:
    page = visitor.page
    if not page.locator(_SLIDER).count() or not (ours := measure(page)):
        return
    work, dragged = (browser_work(page), [drag(visitor)]) if name == "compton spectrum" else (0, [])
    page.goto(f"{bare_url}?points={ours.points}")
    page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
    bare = measure(page, 150)
    assert bare
    ratio = ours.every / bare.every
    yield Row(
        f"Slider to repaint, `{name}` ({ours.points:,} points)",
        f"main plot {ours.first:.0f} ms, all plots {ours.every:.0f} ms; bare Bokeh {bare.every:.0f} ms; "
        f"ratio {ratio:.1f}",
        f"{GOAL} × bare",
        ratio <= GOAL,
    )
    if work:
        result = f"{work:.0f} ms; bare Bokeh {browser_work(page):.0f} ms"
        yield Row(
            "The browser's own work for that repaint", result, "3 × bare's repaint", work < 3 * bare.every
        )
    yield from dragged


def rows(browser: Browser, folder: Path) -> Iterator[Row]:
    with harness.serving(folder / "ours.log") as ours, harness.serving(folder / "bare.log", BARE_APP) as bare:
        for query in tabs():
            visitor = Visitor(browser, ours.url).open(**query)
            yield from _rows_of(visitor, " ".join(query.values()), bare.url)
            visitor.close()
