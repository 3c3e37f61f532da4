import asyncio
import threading
from types import SimpleNamespace

import pytest
from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboard.live import turns
from dashboard.ui import download
from dashboard.ui.download import Download
from tests.dashboard.support import on_own_loop


@pytest.fixture(autouse=True)
def _say_progress_at_once(monkeypatch):
    monkeypatch.setattr(download, "_QUIET", 0)


class Desk:
    """One visitor's downloads of one plot."""

    def __init__(self):
        self.document, self.live = Document(), SimpleNamespace(active=True, post=lambda call: call())

    def offer(self, name, job):
        with set_curdoc(self.document):
            return Download(name, self.live, lambda: job)


class Endless:
    def __init__(self):
        self.runs, self.ended = 0, threading.Event()

    def __call__(self, report):
        self.runs += 1
        try:
            while not self.ended.wait(0.002):
                report(0.5)
        finally:
            self.ended.set()


def click(file):
    return asyncio.ensure_future(file.button.callback())


def said(file):
    return "".join(getattr(part, "object", "") for part in file.status.select())


async def until(is_true):
    async with asyncio.timeout(60):
        while not is_true():
            await asyncio.sleep(0.005)


def test_six_clicks_make_one_file_which_holds_up_only_its_own_visitor_until_it_is_cancelled():
    async def story():
        desk, job = Desk(), Endless()
        slow, own = desk.offer("a.html", job), desk.offer("a.csv", lambda _: "µ")
        clicks = [click(slow) for _ in range(6)]
        await until(lambda: 'value="0.50"' in said(slow))
        waiting = click(own)
        await until(lambda: "waits for its turn" in said(own))
        assert (await click(Desk().offer("b.png", lambda _: b"theirs"))).read() == b"theirs"
        assert job.runs == len(turns._turns) == 1 and not waiting.done()

        [cancel] = slow.status.select(lambda part: getattr(part, "label", "") == "Cancel")
        cancel.clicks += 1
        assert (await waiting).read() == b"\xef\xbb\xbf\xc2\xb5"
        await asyncio.wait(clicks)
        assert job.ended.is_set() and all(each.cancelled() for each in clicks) and not said(slow)

    on_own_loop(story())


def test_leaving_the_plot_ends_its_export():
    async def story():
        desk, job = Desk(), Endless()
        clicked = click(desk.offer("a.html", job))
        await until(lambda: job.runs)
        desk.live.active = False
        await asyncio.wait([clicked])
        assert clicked.cancelled() and job.ended.is_set()

    on_own_loop(story())


def test_a_failure_is_said_under_its_button_until_the_next_try():
    outcomes = [ValueError("No <b> here."), None]

    def job(report):
        if error := outcomes.pop(0):
            raise error
        return "made"

    async def story():
        file = Desk().offer("a.svg", job)
        await asyncio.wait([click(file)])
        assert "The SVG file could not be made. No &lt;b&gt; here." in said(file)
        assert (await click(file)).read() == b"made" and not said(file)

    on_own_loop(story())
