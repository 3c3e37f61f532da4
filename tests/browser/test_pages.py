"""The page as a visitor meets it. Loading a page is slow, so each test follows one visit through
several steps."""

import io
import os
import re

import numpy as np
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect

from dashboard.views import pages
from tests.browser import harness
from tests.browser.visitor import Visitor


def first_line(visitor):
    x, y = visitor.curves("spectrum")["X mode"]
    return x[np.nanargmax(y)]


def cyclotron_energy(b):
    return 2 * b / (1 + np.sqrt(1 + 2 * b * 0.75))


def drag(page, start, end, steps=6):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=steps)
    page.mouse.up()


def test_the_spectrum_follows_the_controls_and_the_address_restores_it(visit):
    visitor = visit()
    page = visitor.page
    assert first_line(visitor) == pytest.approx(cyclotron_energy(0.1))
    expect(visitor.control("spin")).to_contain_text("On n = 0 the spin is always −1.")
    expect(visitor.control("spin").locator("select")).to_be_disabled()

    assert visitor.layer("sky", "cells")["x_ticks"] == [-180, -90, 0, 90, 180]  # spaced for a narrow map

    handle = visitor.control("b").get_by_role("slider")
    place, entries = handle.bounding_box(), page.evaluate("history.length")
    with visitor.changing():
        drag(page, (place["x"] + 7, place["y"] + 7), (place["x"] - 30, place["y"] + 7))
    with visitor.changing():
        handle.press("ArrowLeft")
    b = 10 ** page.evaluate(
        "[...Bokeh.documents[0].all_models].find((m) => m.type == 'Slider' && m.start == -4).value"
    )
    page.wait_for_function(
        "b => Math.abs(new URLSearchParams(location.search).get('b') / b - 1) < 0.01", arg=b
    )
    visitor.settle()
    assert b < 0.05 and first_line(visitor) == pytest.approx(cyclotron_energy(float(visitor.query["b"])))
    assert page.evaluate("history.length") == entries
    expect(handle).to_have_attribute("aria-label", "Magnetic field b")

    visitor.choose("units", "Astrophysical (keV, G)")
    visitor.choose("b", "Her X-1")
    assert first_line(visitor) == pytest.approx(511 * cyclotron_energy(37 / 511), rel=1e-3)
    visitor.control("theta").locator("input").fill("200")
    page.keyboard.press("Enter")
    expect(visitor.control("theta")).to_contain_text("“200” was not used: it must lie between 0° and 180°.")

    # Another visitor opens the address, with one value spoilt, and moves on without disturbing the first.
    other = visit(**visitor.query | {"omega": "<img src=x onerror=alert(1)>"})
    expect(other.page.locator(".link-notes")).to_contain_text(
        "omega = “<img src=x onerror=alert(1)>” was replaced"
    )
    assert first_line(other) == first_line(visitor)
    with other.changing():
        other.page.get_by_role("button", name="Reset this page").click()
    assert first_line(other) == pytest.approx(511 * cyclotron_energy(0.1), rel=1e-5)
    assert first_line(visitor) == pytest.approx(511 * cyclotron_energy(37 / 511), rel=1e-3)


def test_zooming_picking_and_holding(visit):
    visitor = visit(lines=3)
    page, frame = visitor.page, visitor.card("spectrum").locator(".frame").bounding_box()

    def at(share):
        return frame["x"] + share * frame["width"], frame["y"] + frame["height"] / 2

    with visitor.changing():
        drag(page, at(0.5), at(0.8))
    zoom = [float(end) for end in visitor.query["spectrum.x_range"].split(":")]
    visitor.type("b", 0.09)
    x, _ = visitor.curves("spectrum")["O mode"]
    assert [x[0], x[-1]] == zoom == visitor.layer("spectrum", "curves")["x_range"] and x.size >= 160

    with visitor.changing():
        page.mouse.click(*at(0.5))
    assert zoom[0] < float(visitor.query["omega"]) < zoom[1]
    visitor.expect("pattern", "title", f"ω = {float(visitor.query['omega']):.3g}")

    visitor.press("spectrum", "Axes")
    with visitor.changing():
        visitor.card("spectrum").get_by_label("σ [σT] to").fill("1e3")
        page.keyboard.press("Enter")
    assert visitor.layer("spectrum", "curves")["y_range"][1] == 1e3
    with visitor.changing():
        visitor.press("spectrum", "Reset the axes")
    visitor.press("spectrum", "Close")

    with visitor.changing():
        visitor.press("spectrum", "log x")
    assert "spectrum.x_range" not in visitor.query
    x, _ = visitor.curves("spectrum")["O mode"]
    assert np.diff(x)[0] == pytest.approx(np.diff(x)[1])

    before = visitor.layer("spectrum", "curves")
    with visitor.changing():
        visitor.control("hold_axes").locator("input").check()
    visitor.type("b", 0.2)
    after = visitor.layer("spectrum", "curves")
    assert (after["x_range"], after["y_range"]) == (before["x_range"], before["y_range"])
    assert first_line(visitor) == pytest.approx(cyclotron_energy(0.2))

    visitor.type("omega", 100)
    visitor.expect("pattern", "failure", "levels")
    expect(visitor.card("pattern").locator(".frame")).to_be_hidden()

    visitor.open(b=0.07, lines=2, **{"spectrum.x_range": "3:5"})
    visitor.expect("spectrum", "failure", "The plot is zoomed")
    with visitor.changing():
        visitor.press("spectrum", "Zoomed: show all")
    assert "X mode" in visitor.curves("spectrum")


def test_play_sweeps_with_the_axes_still_and_the_sketch_follows(visit):
    visitor = visit(lines=2)
    page, player = visitor.page, visitor.page.locator(".player")
    expect(page.locator(".sketch")).to_contain_text("θ = 60°")
    player.get_by_role("button", name="Play").click()
    page.wait_for_function("new URLSearchParams(location.search).get('b') > 0.11")
    before = visitor.layer("spectrum", "curves")
    page.wait_for_function(
        "b => new URLSearchParams(location.search).get('b') > b", arg=1.3 * float(visitor.query["b"])
    )
    player.get_by_role("button", name="Pause").click()
    expect(player.get_by_role("button", name="Play")).to_be_visible()
    visitor.settle()
    after, b = visitor.layer("spectrum", "curves"), float(visitor.control("b").locator("input").input_value())
    assert (after["x_range"], after["y_range"]) == (before["x_range"], before["y_range"])
    assert after["ys"] != before["ys"] and b > 0.14
    assert not [key for key in visitor.query if "range" in key] and visitor.query["hold_axes"] == "0"

    player.get_by_label("Sweep", exact=True).select_option("θ")
    expect(player.get_by_label("Sweep to")).to_have_value("180")
    player.get_by_role("button", name="Play").click()
    expect(page.locator(".sketch")).not_to_contain_text("θ = 60°")
    visitor.control("theta").get_by_role("slider").press("Home")
    expect(player.get_by_role("button", name="Play")).to_be_visible()
    expect(page.locator(".sketch")).to_contain_text("θ = 0°")
    expect(visitor.control("hold_axes").locator("input")).not_to_be_checked()

    with visitor.changing():
        page.get_by_role("button", name="Present").click()
    assert visitor.layer("spectrum", "curves")["width"][0] > 1.4 * before["width"][0]


@pytest.mark.tour
def test_every_page_fits_a_laptop_and_a_phone(visit):
    visitor = visit(page="decay-rates", b=0.2, context={"color_scheme": "dark", "has_touch": True})
    page = visitor.page
    page.wait_for_function("location.search.includes('theme=dark')")
    frame = visitor.card("rates").locator(".frame").first.bounding_box()
    for _ in range(100):  # the axis title turns light too
        title = imread(io.BytesIO(page.screenshot(clip=frame | {"width": 34})))[..., :3]
        if np.median(title) < 0.2 and title.max() > 0.7:
            break
    else:
        pytest.fail("No light title on a dark page")
    page.reload()  # now the address names the theme
    visitor.expect("rates", "title", "n = 1")
    visitor.settle()
    axes = "[...Bokeh.documents[0].all_models].flatMap((m) => m.below ?? [])"
    assert set(page.evaluate(f"{axes}.map((axis) => axis.major_tick_line_alpha)")) == {1}
    for kind in (kind for kind in pages().values() if kind.tabs):
        page.set_viewport_size({"width": 1280, "height": 720})
        visitor.go_to(kind.title)
        expect(page.locator(".upper")).to_be_in_viewport(ratio=1)
        assert page.locator(".failure p").count() == 0
        assert page.locator("header").bounding_box()["height"] < 50
        assert visitor.query["b"] == "0.2"
        page.set_viewport_size({"width": 390, "height": 800})
        page.wait_for_function("document.documentElement.scrollWidth <= innerWidth")
        expect(page.locator(".card.main")).to_be_in_viewport(ratio=1)
    visitor.go_to("Decay rates")
    expect(page.locator(".bk-events").first).to_have_css("touch-action", re.compile("auto|pan-y"))
    expect(page.locator("aside")).to_be_hidden()
    page.get_by_role("button", name="Controls").click()
    expect(visitor.control("b")).to_be_in_viewport()


def test_a_long_computation_shows_progress_and_holds_up_nobody(visit):
    slow, quick = visit(), visit(page="decay-rates")
    card, before = slow.card("spectrum"), slow.curves("spectrum")["X mode"]
    slow.choose("rtol", "10⁻⁶")
    for name in ("n", "lines"):  # minutes of work
        slow.control(name).get_by_role("slider").press("End")
    expect(card.locator("progress")).to_be_visible()
    slow.page.wait_for_function(  # in one step, since the bar is replaced as it grows
        "([status, frame]) => status.shadowRoot.querySelector('progress')?.getBoundingClientRect().top"
        " > frame.getBoundingClientRect().bottom - 30",
        arg=[card.locator(part).first.element_handle() for part in (".status", ".frame")],
    )
    expect(card.locator(".body")).to_have_css("opacity", "0.4")

    quick.type("n", 2)
    quick.expect("rates", "title", "n = 2")
    expect(card.locator(".body")).to_have_css("opacity", "0.4")

    with slow.changing():
        slow.page.get_by_role("button", name="Reset this page").click()
    expect(card.locator(".body")).to_have_css("opacity", "1")
    np.testing.assert_array_equal(slow.curves("spectrum")["X mode"], before)


def test_the_first_start_says_that_it_compiles(browser, tmp_path):
    no_cache = os.environ | {"MAGNETIC_QED_CACHE": str(tmp_path / "cache")}
    with harness.serving(tmp_path / "log", environment=no_cache) as server:
        visitor = Visitor(browser, server.url)
        visitor.page.goto(server.url)
        visitor.expect("spectrum", "status", "Compiling the kernels")
        visitor.close()


def test_a_click_and_a_zoom_on_the_momentum_axis_mean_the_momentum_shown(visit):
    visitor = visit(page="compton", x="pz", omega=1e-7)
    drawn = visitor.layer("spectrum", "curves")
    assert drawn["x_range"] == pytest.approx(np.arcsinh([-1e6, 1e6]))
    y = np.sqrt(np.prod(drawn["y_range"]))
    with visitor.changing():
        visitor.page.mouse.click(*visitor.place_of("spectrum", np.arcsinh(-1e3), y))
    assert float(visitor.query["pz"]) == pytest.approx(-1e3, rel=0.1)
    with visitor.changing():
        visitor.page.mouse.move(*visitor.place_of("spectrum", np.arcsinh(10), y))
        visitor.page.mouse.down()
        visitor.page.mouse.move(*visitor.place_of("spectrum", np.arcsinh(1e5), y), steps=4)
        visitor.page.mouse.up()
    ends = [float(end) for end in visitor.query["spectrum.x_range"].split(":")]
    assert ends == pytest.approx([10, 1e5], rel=0.1)
    with visitor.changing():
        visitor.control("pz").get_by_role("slider").press("End")
    assert float(visitor.query["pz"]) == 1e6
