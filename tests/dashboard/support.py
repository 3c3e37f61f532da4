"""What the dashboard's tests share: plots without a browser, and a page whose curves are plain formulas."""

import asyncio
import queue
from concurrent.futures import ThreadPoolExecutor
from typing import ClassVar

from dashboard.drawing.sampled import Window
from dashboard.live.plot import LivePlot, compute
from dashboard.model import Along, Axis, LinePlot, Number, Page, Series, Tab, styles
from dashboard.model.quantities import ANGLE, CROSS_SECTION, ENERGY
from dashboard.views import pages


def sampled(slug, view, window=None, **values):
    """The numbers of one plot of one page, for example `sampled("compton", "spectrum", b=1).curves`."""
    page = pages()[slug](**values)
    return compute(page.views[view], page.values(), window or Window(), None, coarse=False).sampled


def roughened(page):
    """With its Monte Carlo run, if it has one, at the largest error: the quickest."""
    if "error" in page.parameters:
        page.error = max(page.parameters["error"].options)
    return page


def by_label(curves):
    return {curve.series.label: curve for curve in curves}


class Loop:
    """Stands for a visitor's event loop."""

    def __init__(self):
        self._callbacks = queue.Queue()
        self.post = self._callbacks.put

    def run_until(self, done):
        while not (self._callbacks.empty() and done()):
            self._callbacks.get(timeout=120)()


def powers(p):
    q = p.along(p.x)
    if p.b > 100:
        raise ValueError("b is too large for this plot")
    series = [
        Series("linear", q.b * q.omega, styles.MODE["O"]),
        Series("square", q.b * q.omega**2, styles.MODE["X"]),
    ]
    return LinePlot("Powers", p.axis(p.x), Axis(CROSS_SECTION, log=True), series)


class Powers(Page):
    slug, title, order = "powers", "Powers", 0
    x = Along({"omega": "Energy", "b": "Field"})
    omega = Number(1.0, ENERGY, (1e-3, 100), log=True, span=(0.1, 10), doc="The energy.")
    theta = Number(60, ANGLE, (0, 180), doc="No plot reads it.")
    tabs: ClassVar = {
        "only": Tab("Only", powers, summary="σ = bω and bω².", controls={"All": ("b", "x", "omega", "theta")})
    }


def live_powers(page=None, view="powers", **values):
    """The plot of a `Powers` page, or of another, computed, and the function that waits for it again."""
    loop = Loop()
    live = LivePlot(page or Powers(**values), view, loop.post)
    live.active = True

    def settle(also=lambda: True):
        loop.run_until(lambda: not live.busy and also())

    settle()
    return live, settle


def on_own_loop(coroutine):
    """In a thread, since Playwright keeps this one's event loop once a browser test has run."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, coroutine).result()
