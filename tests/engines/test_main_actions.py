"""A short pass over the main actions, in the two engines that are not Chromium's."""

import numpy as np
import pytest

CARD = ".plot-spectrum"


def shows_the_line_of(window, b):
    """Waits for the first resonance at 60°."""

    def is_there():
        x, y = window.curves("spectrum")["X mode"]
        return x[np.nanargmax(y)] == pytest.approx(2 * b / (1 + np.sqrt(1 + 1.5 * b)), rel=1e-4)

    window.until(is_there, f"the spectrum is not that of b = {b}")


def test_a_lecturer_moves_zooms_pins_and_returns(window):
    window.open(page="compton", lines=2)
    shows_the_line_of(window, 0.1)

    window.drag(window.box(".control-b", "[role=slider]"), 0.5, -2)
    window.until(lambda: float(window.query["b"]) < 0.05)
    window.type(".control-b", "input", text="0.2\n")
    shows_the_line_of(window, 0.2)

    window.click(CARD, "button", text="Pin")
    window.box(CARD, "button", text="Unpin")
    window.type(".control-b", "input", text="0.21\n")
    shows_the_line_of(window, 0.21)
    window.box(CARD, ".legend", text="b = 0.2")

    window.settle()
    window.drag(window.box(CARD, ".frame"), 0.4, 0.9)
    window.until(lambda: window.query["spectrum.x_range"])
    assert window.box(CARD, "button", text="show all")["height"] > 15
    window.click(CARD, "button", text="show all")
    window.until(lambda: "spectrum.x_range" not in window.query)

    window.click("nav a", text="Validation")
    window.box(".plot-overlay")
    window.until(lambda: window.query["page"] == "validation")
    window.driver.back()
    shows_the_line_of(window, 0.21)
    window.box(CARD, ".legend", text="b = 0.2")

    window.click("button", text="Play")
    window.box("button", text="Pause")
    window.drag(window.box("button", text="Pause"), 0.5, 0.5)
    window.box("button", text="Play")
    assert window.errors == []


def test_a_pasted_curve_outlasts_a_reload_and_a_visit_elsewhere(window):
    window.open(page="compton", lines=2)
    window.click(CARD, "button", text="Compare")
    window.type(CARD, "textarea", text="omega,mine\n0.02,0.5\n0.03,0.6")
    window.click(CARD, "button", text="Add pasted curves")
    window.box(CARD, ".verdicts", text="mine ÷ Unpolarised")
    assert window.errors == []

    window.driver.refresh()
    window.loaded()
    window.box(CARD, ".legend", text="mine")

    window.driver.execute_script("window.isSamePage = true")
    window.driver.get(window.url.replace("/dashboard", "/elsewhere").replace("127.0.0.1", "localhost"))
    # WebKit's driver can return before that page has come, and Back would then leave the site.
    window.until(lambda: window.driver.execute_script("return location.pathname") == "/elsewhere")
    window.driver.back()
    # The browser's cache may first show the old page, which then reloads.
    window.until(lambda: window.driver.execute_script("return !window.isSamePage"))
    window.loaded()
    window.box(CARD, ".legend", text="mine")
    window.type(".control-b", "input", text="0.2\n")
    shows_the_line_of(window, 0.2)
