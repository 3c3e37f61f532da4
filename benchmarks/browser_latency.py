"""From a key press on a page's first slider until its plots are repainted, timed inside the browser."""

import statistics
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, Page

from dashboard.views import pages
from tests.browser import harness
from tests.browser.visitor import SETTLED, Visitor

STEPS = 12

# Notes the time of each key press, and of each figure's first repaint after new data.
_WATCH = """() => {
  window.times = {pressed: 0, painted: []}
  addEventListener("keydown", () => (times = {pressed: performance.now(), painted: []}), true)
  const figures = [...Bokeh.index.all_views()].filter((view) => view.repainted && view.model.renderers)
  let points = 0
  figures.forEach((view, index) => {
    let changed = false
    for (const {data_source: source} of view.model.renderers) {
      source.properties.data.change.connect(() => (changed = true))
      const lines = source.get_column("xs") ?? source.get_column("image") ?? [source.get_column("x")]
      for (const line of lines) points += line.length
    }
    view.repainted.connect(() => {
      if (changed) times.painted[index] = performance.now() - times.pressed
      changed = false
    })
  })
  return points
}"""


def measure(page: Page) -> tuple[float, float, int]:
    """Median milliseconds until the last repaint of the first figure that changes, and of all; and the
    number of points on the page. A coarse first drawing does not count."""
    slider = page.locator(".noUi-target:not([disabled]) [role=slider]").first
    slider.wait_for()
    page.wait_for_timeout(1000)
    points = page.evaluate(_WATCH)
    first, every = [], []
    for _ in range(STEPS):
        slider.press("ArrowRight")
        page.wait_for_timeout(700)  # asking the browser sooner would slow it
        page.wait_for_function("times.painted.length > 0")
        page.wait_for_function(SETTLED, polling=100)
        page.wait_for_timeout(150)
        painted = [time for time in page.evaluate("times.painted") if time is not None]
        first.append(painted[0])
        every.append(max(painted))
    return statistics.median(first), statistics.median(every), points


def rows(browser: Browser, folder: Path) -> Iterator[tuple[str, str, str]]:
    bare_app = Path(__file__).with_name("browser_bare.py")
    with harness.serving(folder / "ours.log") as ours, harness.serving(folder / "bare.log", bare_app) as bare:
        for slug in (slug for slug, page in pages().items() if page.tabs):
            visitor = Visitor(browser, ours.url).open(page=slug)
            if visitor.page.locator(".noUi-target:not([disabled])").count():
                main, everything, points = measure(visitor.page)
                visitor.page.goto(f"{bare.url}?points={points}")
                yardstick, _, _ = measure(visitor.page)
                yield (
                    f"Slider to repaint, `{slug}` ({points:,} points)",
                    f"{main:.0f} ms, {main / yardstick:.1f} × bare Bokeh's {yardstick:.0f} ms; "
                    f"all plots {everything:.0f} ms",
                    "1.5 × or 250 ms",
                )
            visitor.close()
