"""One visitor's browser tab, driven as a person would drive it."""

import contextlib
import time
from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
from playwright.sync_api import expect

WAIT = 120_000
"""Milliseconds. The first plot may have to wait for the compiler."""

expect.set_options(timeout=WAIT)  # its own five seconds would time the machine

# From the roots, since the document also holds plots that have left the screen, perhaps while busy.
SETTLED = """!([...Bokeh.documents[0].all_models].some((model) => model.tags.includes('busy'))
  && Bokeh.documents[0].roots().some((top) => [...top.references()].some((m) => m.tags.includes('busy'))))"""

_FITTED = """async () => {
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame)  // a new size is known after a layout
  return [...Bokeh.documents[0].all_models].filter((m) => m.renderers && m.x_range).every((figure) => {
    const view = Bokeh.index.find_one(figure)
    if (!view?.el.checkVisibility({visibilityProperty: true})) return true
    const sizes = [view.frame.bbox.width, view.frame.bbox.height]
    return view.is_idle && sizes.every((size, i) => size <= 0 || Math.abs(size - figure.tags[i]) <= 3)
  })
}"""

LINK = "JSON.parse(Bokeh.documents[0].get_model_by_name('address').tags[0]).link"

LAYER = """([view, layer, index]) => {
  const card = [...Bokeh.documents[0].all_models].find((m) => m.css_classes?.includes(`plot-${view}`))
  const figure = [...card.references()].filter((m) => m.renderers && m.x_range)[index]
  const {glyph, data_source: {data}} = figure.renderers.find((r) => r.name === layer)
  const plain = (v) => (v?.length === undefined || typeof v === "string" ? v : Array.from(v, plain))
  const ends = (range) => [range.start, range.end]
  const ranges = {x_range: ends(figure.x_range), y_range: ends(figure.y_range)}
  ranges.x_ticks = figure.below[0].ticker.ticks
  const columns = data instanceof Map ? [...data] : Object.entries(data)
  const found = Object.fromEntries(columns.map(([name, column]) => [name, plain(column)]))
  return {...found, x: found[glyph.x?.field], y: found[glyph.y?.field], ...ranges}
}"""

_PLACE = """([name, x, y]) => {
  const card = [...Bokeh.documents[0].all_models].find((m) => m.css_classes?.includes(`plot-${name}`))
  const view = Bokeh.index.find_one([...card.references()].find((m) => m.renderers && m.x_range))
  const {left, top} = view.el.getBoundingClientRect()
  return [left + view.frame.x_scale.compute(x), top + view.frame.y_scale.compute(y)]
}"""


class Visitor:
    """`errors` gathers the page's script errors, `outside` its requests to other hosts."""

    def __init__(self, browser, url, size=(1280, 720), **context_options):
        self.url, self.errors, self.outside = url, [], []
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **context_options)
        self.page = self.context.new_page()
        self.page.set_default_timeout(WAIT)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("request", self._note_request)

    def _note_request(self, request):
        address = urlsplit(request.url)
        if address.scheme not in ("data", "blob") and address.netloc != urlsplit(self.url).netloc:
            self.outside.append(request.url)

    def open(self, **query):
        self.page.goto(f"{self.url}?{urlencode(query)}")
        self.page.locator(".card").first.wait_for()
        self.settle()
        return self

    def close(self):
        self.context.close()

    def settle(self):
        """Wait until no plot is being computed, and each is drawn for the size of its frame."""
        deadline = time.monotonic() + WAIT / 1000
        while True:
            self.page.wait_for_function(f"Bokeh.documents[0].is_idle && {SETTLED}", polling=50)
            if self.page.evaluate(_FITTED) and self.page.evaluate(SETTLED):
                return
            assert time.monotonic() < deadline, "A plot is not drawn for the size of its frame"

    @contextlib.contextmanager
    def changing(self):
        """Round an action that changes the address: waits for that, and then for the plots."""
        before = self.page.evaluate(LINK)
        yield
        arrived = f"before => {LINK} !== before && {LINK} === location.search"
        self.page.wait_for_function(arrived, arg=before, polling=50)
        self.settle()

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))

    def control(self, name):
        """Its group of the sidebar is unfolded."""
        control, folded = self.page.locator(f".control-{name}"), self.page.locator(".fold-head")
        group = self.page.locator(f".holds-{name}")
        if (
            group.count()
            and group.locator(".fold-head button:not(.bk-active)").count()
            and folded.first.is_visible()
        ):
            group.locator(".fold-head button").click()
            control.wait_for()
        return control

    def type(self, name, text):
        """Type a value into a number's box."""
        with self.changing():
            self.control(name).locator("input").fill(str(text))
            self.control(name).locator("input").press("Enter")

    def choose(self, name, label):
        with self.changing():
            self.control(name).locator("select").select_option(label=label)

    def go_to(self, title):
        """Open a page by its title, or press a button that changes the address."""
        link = self.page.locator("nav a").get_by_text(title, exact=True)
        with self.changing():
            if not link.count():
                self.page.get_by_role("button", name=title, exact=True).click()
                return
            if not link.locator("visible=true").count():
                self.page.locator("nav details:visible").filter(has_text=title).locator("summary").click()
            link.locator("visible=true").click()

    def card(self, view):
        return self.page.locator(f".plot-{view}")

    def press(self, view, label):
        self.card(view).get_by_role("button", name=label, exact=True).click()

    def expect(self, view, part, text):
        """Wait for a text in a card's "legend", "notes", "failure", "verdicts", "table" or "title"."""
        expect(self.card(view).locator(f".{part}").last).to_contain_text(text)

    def layer(self, view, layer, figure=0):
        """The columns that the browser holds for "curves", "guides", "dots", "labels" or "cells", and
        the ranges and x ticks."""
        return self.page.evaluate(LAYER, [view, layer, figure])

    def curves(self, view, figure=0):
        """The (x, y) of each drawn line by its name, in the units shown."""
        data = self.layer(view, "curves", figure)
        lines = zip(data["name"], data["xs"], data["ys"], strict=True)
        return {name: (np.array(x, float), np.array(y, float)) for name, x, y in lines if name}

    def place_of(self, view, x, y):
        """Where a point of a plot is in the window."""
        return self.page.evaluate(_PLACE, [view, x, y])

    def download(self, view, label):
        with self.page.expect_download() as started:
            self.card(view).get_by_role("button", name=label, exact=True).press("Enter")
        return started.value
