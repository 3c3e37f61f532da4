"""A figure's own gestures, and a Viewer inside another app."""

import os

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.visitor import LAYER, Visitor

APP = """
import panel as pn
from dashboard import Viewer

viewer = Viewer("compton", b=1, lines=2)
button = pn.widgets.Button(label="Magnetar", on_click=lambda _: viewer.update(b=10, theme="dark"))
pn.Column("# Mine", button, viewer, pn.pane.Str(viewer.param.link), sizing_mode="stretch_width").servable()
"""


def test_the_range_widens_and_a_double_click_on_a_map_undoes_that(visit):
    visitor = visit(page="overview", **{"winners.x_range": "1:10"})
    page, card = visitor.page, visitor.card("winners")
    inside = visitor.place_of("winners", 3, 0.01)
    page.mouse.move(*inside)
    with visitor.changing():
        card.get_by_title("Widen the range").click()
    low, high = visitor.layer("winners", "curves")["x_range"]
    assert low < 0.5 and high > 20
    with visitor.changing():
        page.mouse.dblclick(*inside)
    page.wait_for_timeout(1000)  # a single click would have opened another page by now
    assert visitor.query["page"] == "overview" and "winners.x_range" not in visitor.query


def test_a_tap_beside_a_curve_shows_its_value(visit):
    visitor = visit((390, 800), {"has_touch": True, "is_mobile": True}, lines=2)
    x, y = visitor.curves("spectrum")["X mode"]
    at = np.searchsorted(x, 0.02)
    left, top = visitor.place_of("spectrum", x[at], y[at])
    with visitor.changing():  # it also picks that energy
        visitor.page.touchscreen.tap(left + 6, top + 8)
    expect(visitor.page.locator(".bk-tooltip-content").first).to_contain_text("X mode")


def test_a_viewer_works_in_another_app(browser, tmp_path):
    (app := tmp_path / "mine.py").write_text(APP)
    environment = os.environ | {"PYTHONPATH": str(harness.ROOT)}
    with harness.serving(tmp_path / "log", app, environment=environment) as server:
        visitor = Visitor(browser, server.url).open()
        page, link = visitor.page, visitor.page.locator("pre").last
        page.get_by_role("button", name="Magnetar").click()
        expect(visitor.control("b").locator("input")).to_have_value("10")
        # The box changes a moment before the plot says that it is busy.
        page.wait_for_function(f"({LAYER})(['spectrum', 'curves', 0]).x_range[1] > 4")
        visitor.settle()
        x, y = visitor.curves("spectrum")["X mode"]
        assert x[np.nanargmax(y)] == pytest.approx(20 / (1 + 16**0.5), rel=1e-3)  # the first line at 60°
        assert (
            page.locator(".viewer").evaluate("e => getComputedStyle(e).backgroundColor") == "rgb(23, 26, 31)"
        )
        visitor.card("spectrum").get_by_role("button", name="O mode").click()
        expect(link).to_contain_text("spectrum.hidden=O")
        page.get_by_role("button", name="Play").click()
        for _ in range(3):  # each frame waits for the browser's answer to the last
            expect(link).not_to_have_text(link.inner_text())
        page.get_by_role("button", name="Pause").click()
        visitor.press("spectrum", "Axes")
        expect(drawer := page.locator(".drawer:visible")).to_have_count(1)
        whole = page.locator(".viewer").bounding_box()
        assert drawer.bounding_box()["y"] == whole["y"]
        assert link.bounding_box()["y"] >= whole["y"] + whole["height"]
        assert not visitor.outside + visitor.errors
        visitor.close()
    assert "Traceback" not in server.log.read_text()
