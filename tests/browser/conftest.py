"""One server and one browser for all browser tests. A test asks for `visit`, and calls it like
`visit(page="compton", b=1)` for a `Visitor` whose plots are drawn."""

import contextlib
import os
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import harness
from tests.browser.poor_line import PoorLine
from tests.browser.visitor import Visitor


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    if harness.find_chromium() is None:
        required = os.environ.get("MAGNETIC_QED_REQUIRE_BROWSER") == "1"
        (pytest.fail if required else pytest.skip)(harness.HOW_TO_GET_CHROMIUM)
    with sync_playwright() as playwright:
        yield harness.launch(playwright)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with harness.serving(tmp_path_factory.mktemp("server") / "log") as running:
        yield running


@pytest.fixture
def line(tmp_path):
    """A `PoorLine` to a server of the test's own."""
    with (
        contextlib.closing(PoorLine()) as poor,
        harness.hosting(tmp_path / "log", "--allow-websocket-origin", poor.host) as running,
    ):
        poor.server = running.url
        yield poor


@pytest.fixture
def visit(browser, server):
    """Whatever the test does, it fails on a script error, a request to another host or a server traceback."""
    visitors, logged = [], len(server.log.read_bytes())

    def open_page(size=(1280, 720), context=None, **query):
        visitors.append(Visitor(browser, server.url, size, **(context or {})))
        return visitors[-1].open(**query)

    yield open_page
    faults = [fault for visitor in visitors for fault in visitor.errors + visitor.outside]
    log = server.log.read_bytes()[logged:].decode(errors="replace")
    for visitor in visitors:
        visitor.close()
    assert not faults
    assert not harness.tracebacks_in(log), log
