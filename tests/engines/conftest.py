"""One server, and a window of Firefox or WebKit for each test."""

import shutil
from pathlib import Path

import pytest
from selenium import webdriver

from tests.browser import harness
from tests.engines.window import Window


def program(name):
    return shutil.which(name) or pytest.fail(f"{name} is not on PATH: see the README.")


def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox-esr") or program("firefox")
    options.add_argument("--headless")
    return webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver")))


def webkit():
    service, options = webdriver.WebKitGTKService(program("WebKitWebDriver")), webdriver.WebKitGTKOptions()
    options.binary_location = str(max(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser")))
    options.add_argument("--automation")
    return webdriver.WebKitGTK(options=options, service=service)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with harness.serving(tmp_path_factory.mktemp("server") / "log") as running:
        yield running


@pytest.fixture(params=[firefox, webkit], ids=lambda start: start.__name__)
def window(request, server):
    with request.param() as driver:
        driver.set_window_size(1400, 950)
        yield Window(driver, server.url)
    assert not harness.tracebacks_in(server.log.read_text(errors="replace"))
