"""The plots away from the dashboard's own page: in an exported file, and in a notebook."""

import html
import re
import socket
import time
from urllib.parse import urlsplit

import numpy as np
import pytest
from jupyter_client.manager import run_kernel
from playwright.sync_api import expect

from dashboard.notebook import show
from physics import Electron, Photon, compton
from tests.browser.visitor import Visitor

NAME = "</script><img src=x onerror=alert(1)>"
PLACE = """([x, y]) => {
  const view = Bokeh.index.find_one([...Bokeh.documents[0].all_models].find((m) => m.renderers && m.x_range))
  const {left, top} = view.el.getBoundingClientRect()
  return [left + view.frame.x_scale.compute(x), top + view.frame.y_scale.compute(y)]
}"""
LINES = """() => {
  const data = Bokeh.documents[0].get_model_by_name("curves").data_source.data
  return Object.fromEntries(data.name.map((name, i) => [name, [[...data.xs[i]], [...data.ys[i]]]]))
}"""


def test_an_exported_page_plays_from_a_file(visit, browser, tmp_path):
    visitor = visit(
        page="compton", b=1, lines=2, **{"spectrum.names": f"O mode:{NAME}", "spectrum.enlarged": 1}
    )
    visitor.press("spectrum", "Export")
    with visitor.page.expect_download() as started:
        visitor.card("spectrum").get_by_role("button", name="HTML", exact=True).press("Enter")
        visitor.card("spectrum").locator(".drawer progress").wait_for()
    started.value.save_as(file := tmp_path / "slides.html")
    assert file.stat().st_size < 7e6

    reader = Visitor(browser, file.as_uri(), offline=True)
    page = reader.page
    page.goto(reader.url)
    expect(page.locator("#value")).to_have_text("b = 1")
    expect(page.locator("#legend")).to_contain_text(NAME)
    page.locator("#slider").fill("60")
    expect(page.locator("#value")).to_have_text("b = 10")
    x, y = np.array(page.evaluate(LINES)["X mode"])[:, -60:-30]
    assert y == pytest.approx(compton.cross_section(10, Electron(), Photon(x, np.pi / 3, "X")), rel=2e-4)
    across, down = page.evaluate(PLACE, [x[-1], y[-1]])
    for shift in range(20):  # the frame may not be painted yet
        page.mouse.move(across + shift % 2, down)
        page.wait_for_timeout(150)
        if page.locator(".bk-tooltip-content").count():
            break
    assert "X mode" in page.locator(".bk-tooltip-content").first.inner_text(timeout=1000)
    page.locator("#play").click()
    expect(page.locator("#value")).not_to_have_text("b = 10")
    assert not (reader.errors or reader.outside or page.locator("img").count())
    reader.close()


def test_a_notebook_cell_shows_a_live_page_that_ends_with_its_kernel(browser):
    outputs = []
    cell = "from dashboard.notebook import show\nshow('?page=synchrotron&n=3', b='1e9 T')"
    with run_kernel(startup_timeout=120) as kernel:
        reply = kernel.execute_interactive(cell, output_hook=outputs.append, timeout=200)
        assert reply["content"]["status"] == "ok"
        (frame,) = (m["content"]["data"]["text/html"] for m in outputs if m["msg_type"] == "execute_result")
        url = html.unescape(re.search('src="(.*?)"', frame)[1])
        reader = Visitor(browser, url)
        reader.page.set_content(frame)
        inside = reader.page.frame_locator("iframe")
        expect(inside.locator(".control-b input")).to_have_value("0.2266")
        expect(inside.locator(".plot-ladder .title").first).to_contain_text("n = 3")
        inside.locator(".control-n input").fill("4")
        inside.locator(".control-n input").press("Enter")
        expect(inside.locator(".plot-ladder .title").first).to_contain_text("n = 4")
        assert not (reader.errors or reader.outside)
        reader.close()
    with pytest.raises(ConnectionError):
        for _ in range(300):
            socket.create_connection(("127.0.0.1", urlsplit(url).port)).close()
            time.sleep(0.1)


@pytest.mark.parametrize(
    ("page", "parameters", "cause"),
    [
        ("comton", {}, "the pages are compton"),
        ("compton", {"theta": 200}, "theta = 200 cannot be used: it must lie between"),
        ("compton", {"angle": 20}, "no parameter 'angle'"),
        ("http://127.0.0.1:5006/dashboard?page=compton&b=-1", {}, "b = “-1” cannot be used"),
    ],
)
def test_a_notebook_call_names_what_it_cannot_use(page, parameters, cause):
    with pytest.raises(ValueError, match=cause):
        show(page, **parameters)
