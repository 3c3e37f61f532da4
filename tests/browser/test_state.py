"""What a visitor has made outlives a reload, Back, a reset, a lesson and the server."""

import os
import signal
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.test_comparing import drop
from tests.browser.test_pages import drag
from tests.browser.visitor import LINK, Visitor
from tests.dashboard.comparing.test_columns_on_the_page import KEPT

_KEEP_AS_RELEASE_0_2 = """async (files) => {
  const opening = indexedDB.open("magnetic-qed", 1)
  opening.onupgradeneeded = () => opening.result.createObjectStore("files", {keyPath: ["tab", "id"]})
  const database = await new Promise((done) => (opening.onsuccess = () => done(opening.result)))
  const change = database.transaction("files", "readwrite"), tab = (sessionStorage.magneticQED = "old")
  const common = {tab, plot: "compton.spectrum", time: Date.now()}
  files.forEach((file, order) => change.objectStore("files").put({...file, ...common, id: `${order}`, order}))
  await new Promise((done) => (change.oncomplete = done))
}"""

# Any earlier, and a message from the server could write over the damage.
_DAMAGE_ON_LEAVING = """addEventListener("pagehide", () => {
  const kept = JSON.parse(sessionStorage["magneticQED.state"])
  kept.saved.pages.compton.values.theta = "steep"
  sessionStorage["magneticQED.state"] = JSON.stringify(kept)
})"""

# On a timer, so that the script has returned before the page goes.
_SHOW_AS_IF_CACHED = """() => {
  window.isSamePage = true
  setTimeout(() => dispatchEvent(new PageTransitionEvent("pageshow", {persisted: true})), 500)
}"""

# Faster than the server answers. A timer would not do: a browser may merge steps that overlap.
_BACK_THREE_TIMES = """async () => {
  for (const _ of [1, 2, 3]) await new Promise((done) => ((onpopstate = done), history.back()))
}"""


@contextmanager
def paused(server):
    os.kill(server.pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(server.pid, signal.SIGCONT)


def arrives(visitor, **entries):
    shows = "all => Object.entries(all).every(([k, v]) => new URLSearchParams(location.search).get(k) === v)"
    visitor.page.wait_for_function(shows, arg=entries)
    visitor.page.wait_for_function(f"{LINK} === location.search")
    visitor.settle()


@pytest.mark.tour
def test_nothing_is_lost_on_the_way(visit, server):
    visitor = visit(lines=2, units="astro")
    page, card = visitor.page, visitor.card("spectrum")
    box = visitor.control("b").locator("input")
    with visitor.changing(), paused(server):  # a busy server gets all of these together
        for kev in ("60", "70"):  # with no Enter
            box.fill(f"{kev} keV")
            visitor.press("spectrum", "Pin")
        box.fill("37 keV")
        box.press("Enter")
    expect(box).to_have_value("3.196×10¹²")
    for gauss in ("5.183×10¹² G", "6.047×10¹² G"):
        visitor.expect("spectrum", "legend", gauss)
    frame = card.locator(".frame").bounding_box()
    with visitor.changing():
        drag(page, *((frame["x"] + share * frame["width"], frame["y"] + 200) for share in (0.4, 0.8)))
    for label, text in (("Sweep from", "1e14"), ("Sweep to", "2e14")):
        page.get_by_label(label).fill(text)
    drop(visitor, "paper.csv", "energy,dropped\n30,0.4\n40,0.5\n")
    card.get_by_label("x unit").select_option("eV")
    card.get_by_label("Or paste a table").fill("E (keV),pasted\n30,1\n40,1")
    card.get_by_role("button", name="Add pasted curves").dblclick()
    visitor.expect("spectrum", "verdicts", "pasted ÷")
    visitor.press("spectrum", "Export")
    card.get_by_label("Caption").fill("Figure 3")
    visitor.go_to("Decay rates")
    page.go_back()
    arrives(visitor, page="compton")
    made = visitor.query
    assert made.keys() >= {"spectrum.pins", "spectrum.x_range"}

    with visitor.changing():
        page.get_by_role("button", name="Reset this page").click()
    assert "spectrum.pins" not in visitor.query
    page.go_back()
    arrives(visitor, **made)

    for title in ("Lessons", "Decay rates", "Lessons"):
        visitor.go_to(title)
    page.reload()
    visitor.expect("dispersion", "title", "hits level 1")
    page.evaluate(_BACK_THREE_TIMES)
    arrives(visitor, **made)
    page.go_forward()
    arrives(visitor, page="lessons")
    with visitor.changing():
        page.get_by_label("Lesson", exact=True).select_option(index=1)
    expect(card.locator(".legend")).not_to_contain_text("pasted")
    visitor.go_to("Compton")
    page.reload()
    visitor.expect("spectrum", "legend", "dropped")
    visitor.expect("spectrum", "legend", "pasted")
    assert visitor.query == made and "pasted (2)" not in card.locator(".legend").inner_text()
    expect(page.get_by_label("Sweep from")).to_have_value("1e14")
    expect(page.get_by_label("Sweep to")).to_have_value("2e14")
    visitor.press("spectrum", "Compare")
    expect(card.get_by_label("x unit")).to_have_value("eV")
    visitor.press("spectrum", "Export")
    expect(card.get_by_label("Caption")).to_have_value("Figure 3")
    expect(page.locator(".link-notes")).to_be_hidden()


@pytest.mark.tour
def test_older_and_damaged_storage_and_a_server_that_goes_away(browser, tmp_path):
    with harness.serving(tmp_path / "log") as server:
        visitor = Visitor(browser, server.url).open(page="compton", lines=2, **{"spectrum.pins": "b:0.2"})
        page, banner = visitor.page, visitor.page.locator("#lost")
        visitor.go_to("Decay rates")
        whole = {name: KEPT["chosen by hand"][name] for name in ("record", "content")}
        page.evaluate(_KEEP_AS_RELEASE_0_2, [{"record": whole["record"] | {"name": "cut.csv"}}, whole])
        page.evaluate(_DAMAGE_ON_LEAVING)
        page.reload()
        expect(page.locator(".link-notes")).to_contain_text("was left out: theta on Compton")
        expect(page.locator(".link-notes")).to_contain_text("“cut.csv” was not loaded again")
        page.wait_for_function("!sessionStorage.magneticQED")
        assert not visitor.errors

        with paused(server):
            expect(banner).to_be_visible()
        expect(banner).to_be_hidden()
        page.evaluate("window.isSamePage = true")
    expect(banner).to_be_visible()
    with harness.serving(tmp_path / "log", port=urlsplit(server.url).port):
        page.wait_for_function("!window.isSamePage")  # unlike evaluate, this outlives the page's own reload
        visitor.expect("rates", "title", "n = 1")
        visitor.go_to("Compton")
        visitor.expect("spectrum", "legend", "b = 0.2")
        visitor.press("spectrum", "Compare")
        expect(visitor.card("spectrum").get_by_label("Compare with")).to_have_value("X mode")
        expect(banner).to_be_hidden()
        visitor.close()


def test_a_page_that_comes_back_from_the_browsers_cache_reloads(visit):
    visitor = visit(lines=2, b=0.2)
    page = visitor.page
    page.evaluate(_SHOW_AS_IF_CACHED)
    page.wait_for_function("!window.isSamePage")
    expect(visitor.control("b").locator("input")).to_have_value("0.2")
    visitor.settle()


def test_a_late_answer_does_not_replace_what_is_being_typed(visit):
    visitor = visit(lines=2)
    box = visitor.control("b").locator("input")
    box.fill("0.3")
    model = "[...Bokeh.documents[0].all_models].find((m) => m.value === '0.1')"
    visitor.page.evaluate(model + ".setv({value: '0.10'}, {sync: false})")
    expect(box).to_have_value("0.3")
    with visitor.changing():
        box.press("Enter")
    assert visitor.query["b"] == "0.3"
    visitor.choose("b", "SGR 1935+2154")
    expect(box).to_have_value("4.939")
