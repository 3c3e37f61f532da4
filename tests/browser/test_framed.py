"""The page in a course site's frame works, or says what the frame lacks."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.visitor import Visitor

_MANUAL = (harness.ROOT / "docs/hosting.md").read_text("utf-8")
TAG = re.sub('src=".*?"', 'src="{address}"', re.search("<iframe.*</iframe>", _MANUAL, re.DOTALL)[0])
NO_STORAGE = """for (const name of ["sessionStorage", "localStorage", "indexedDB"]) {
  Object.defineProperty(window, name, {get() { throw new DOMException("Access is denied", "SecurityError") }})
}"""


@pytest.fixture
def course(browser, server, tmp_path):
    """Opens another site's page that has the tag, less some words, and gives its visitor and its frame."""
    site = ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path))
    threading.Thread(target=site.serve_forever).start()
    visitor = Visitor(browser, server.url, permissions=["clipboard-read", "clipboard-write"])
    visitor.context.route("https://arxiv.org/**", lambda route: route.fulfill(body="The paper"))

    def open_site(*without, script=""):
        tag = TAG.format(address=f"{server.url}?page=compton&amp;lines=2")
        for word in without:
            tag = tag.replace(word, "", 1)
        (tmp_path / "index.html").write_text(f'<!doctype html><link rel="icon" href="data:,">{tag}')
        visitor.context.add_init_script(script)
        visitor.page.goto(f"http://localhost:{site.server_port}/")
        return visitor, visitor.page.frames[1]

    yield open_site
    visitor.close()
    site.shutdown()
    site.server_close()


def press(frame, label):
    frame.locator(".main").get_by_role("button", name=label, exact=True).click()


def test_the_tag_for_a_course_site_allows_everything(course):
    visitor, frame = course()
    press(frame, "Export")
    with visitor.page.expect_download() as started:
        press(frame, "CSV")
    assert "X mode" in started.value.path().read_text("utf-8")
    press(frame, "Copy as Python")
    expect(frame.locator("#toast")).to_have_text("Copied")
    frame.evaluate("addEventListener('beforeprint', () => (window.onPaper = handout.textContent))")
    visitor.page.keyboard.press("Control+p")
    assert "θ = 60°" in frame.wait_for_function("window.onPaper").json_value()
    with visitor.context.expect_page() as opened:
        frame.locator("#welcome a[target]").click()
    expect(opened.value.locator("body")).to_have_text("The paper")
    frame.evaluate("new Promise((resolve) => setTimeout(resolve, 600))")  # after any complaint that is due
    assert not frame.locator("#forbidden").is_visible() and not visitor.errors


def test_a_missing_permission_is_named_when_it_is_needed(course):
    lacking = ("allow-downloads", "allow-modals", "allow-popups", "clipboard-write")
    visitor, frame = course(*lacking, script=NO_STORAGE)
    banner = frame.locator("#forbidden")
    expect(frame.locator("#toast")).to_contain_text("does not keep your work")
    press(frame, "Export")
    press(frame, "CSV")
    expect(banner).to_contain_text("lacks allow-downloads")
    assert "page=compton" in banner.get_by_label("Address").input_value()
    visitor.page.keyboard.press("Control+p")
    expect(banner).to_contain_text("lacks allow-modals")
    banner.get_by_role("button", name="Dismiss").click()
    frame.locator("#welcome a[target]").click()
    expect(banner).to_contain_text("lacks allow-popups")
    press(frame, "Copy as Python")
    expect(frame.locator("#toast")).to_contain_text('needs allow="clipboard-write"')


@pytest.mark.parametrize("permission", ["allow-same-origin", "allow-scripts"])
def test_a_frame_in_which_nothing_can_work_says_why(course, permission):
    _, frame = course(permission)
    assert permission in frame.locator("#banners > :visible").inner_text()
