"""What people expect of a page: a still frame, a legend to click, a way back."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.test_comparing import NAME, drop
from tests.browser.test_pages import drag

pytestmark = pytest.mark.tour


def frames(visitor):
    """Their places on the page, however far it is scrolled."""
    place = "({x, y, width, height}) => ({x, y: Math.round(y + scrollY), width, height})"
    return visitor.page.locator(".upper .frame").evaluate_all(
        f"all => all.map((f) => f.getBoundingClientRect()).map({place})"
    )


@pytest.mark.parametrize("size", [(1280, 720), (390, 800)])
def test_nothing_moves_the_frames(visit, size):
    plain, visitor = visit(size, lines=3), visit(size, lines=3, nonsense=1)
    page, still = visitor.page, frames(plain)
    assert frames(visitor) == still
    page.get_by_role("button", name="Dismiss").click()
    expect(page.locator(".link-notes")).to_be_hidden()
    if size[0] < 800:
        page.get_by_role("button", name="Controls").click()
    for name, value, view, part, text in (
        ("b", 100, "spectrum", "notes", "pair first"),
        ("omega", 1e3, "sky", "failure", "levels"),
    ):
        visitor.type(name, value)
        visitor.expect(view, part, text)
        assert frames(visitor) == still
    visitor.expect("pattern", "title", "At ω = … mc²")
    expect(visitor.card("pattern").get_by_role("button", name="Export")).to_be_disabled()
    page.get_by_text("Formula").click()
    expect(page.locator(".introduction")).to_contain_text("Dirac Hamiltonian")
    assert frames(visitor) == still


def test_ticks_and_units_leave_the_axes_where_they_are(visit):
    visitor = visit(lines=3)

    def origin():
        drawn = visitor.layer("spectrum", "curves")
        return visitor.place_of("spectrum", drawn["x_range"][0], drawn["y_range"][0])

    still = origin()
    visitor.type("b", 1e-3)  # powers of ten on the axis
    assert origin() == pytest.approx(still, abs=0.01)
    visitor.choose("units", "Astrophysical (keV, G)")
    assert origin() == pytest.approx(still, abs=0.01)


def test_the_digits_of_a_title_do_not_change_its_room(visit):
    """Or at some width of the window, a slider would move the tools to the next row and back."""
    visitor, rooms = visit(), set()
    room = "(h) => { h.style.width = 'max-content'; const w = h.offsetWidth; h.style.width = ''; return w }"
    for omega in (0.2, 0.00123, 1):
        visitor.type("omega", omega)
        rooms.add(visitor.card("pattern").locator(".title h2").first.evaluate(room))
    assert len(rooms) == 1
    assert rooms.pop() > 80


def test_hiding_zooming_enlarging_and_presenting(visit):
    visitor = visit()
    page, card = visitor.page, visitor.card("spectrum")
    assert page.locator("aside").evaluate("side => side.scrollHeight <= side.clientHeight")
    with visitor.changing():
        card.get_by_role("button", name="X mode").press("Enter")
    assert "X mode" not in visitor.curves("spectrum")
    with visitor.changing():
        page.keyboard.press("Enter")  # the entry has kept the focus
    assert "X mode" in visitor.curves("spectrum")

    frame, chip = frames(visitor)[0], card.get_by_role("button", name="Zoomed: show all")
    left, right = ((frame["x"] + share * frame["width"], frame["y"] + 200) for share in (0.5, 0.8))
    for go_back in (chip.click, lambda: page.mouse.dblclick(*left)):
        expect(chip).to_be_hidden()
        with visitor.changing():
            drag(page, left, right)
        expect(chip).to_be_visible()
        go_back()
        page.wait_for_function(
            "!location.search.includes('range') && location.search.includes('omega=0.15&')"
        )
        visitor.settle()

    with visitor.changing():
        visitor.press("pattern", "Enlarge")
    assert visitor.card("pattern").bounding_box() == {"x": 0, "y": 48, "width": 1280, "height": 672}
    with visitor.changing():
        page.keyboard.press("Escape")
    visitor.go_to("Present")
    assert card.bounding_box()["width"] == 1280
    page.get_by_role("button", name="Controls").click()
    visitor.type("b", "1e8 T")
    expect(visitor.control("b").locator("input")).to_have_value("0.02266")
    visitor.go_to("Decay rates")
    assert visitor.card("rates").bounding_box()["height"] == 672


def test_an_axis_takes_its_own_unit(visit):
    visitor = visit(units="astro", lines=2)
    visitor.type("omega", "0.037 MeV")
    expect(visitor.control("omega").locator("input")).to_have_value("37")
    visitor.press("spectrum", "Axes")
    for axis, unit in (("ω", "ωB, the cyclotron energy"), ("σ", "σT")):
        with visitor.changing():
            visitor.card("spectrum").get_by_label(f"Unit of {axis}").select_option(label=unit)
    x, y = visitor.curves("spectrum")["O mode"]
    assert x[np.nanargmax(y)] == pytest.approx(2 / (1 + np.sqrt(1.15))) and y[0] == pytest.approx(
        0.75, rel=0.01
    )


def test_back_and_reload_lose_nothing(visit):
    visitor = visit()
    page = visitor.page
    expect(page.get_by_role("link", name="Try the lessons")).to_be_visible()
    with visitor.changing():
        visitor.press("spectrum", "Pin")
    visitor.type("b", 0.2)
    drop(visitor, "paper.csv", f"energy,{NAME}\n10,0.4\n20,0.5\n")
    visitor.card("spectrum").get_by_label("x unit").select_option("keV")
    visitor.expect("spectrum", "verdicts", "over 2 points")
    page.keyboard.press("Escape")

    page.locator("nav summary").nth(2).focus()
    with visitor.changing():
        for key in ("ArrowDown", "Enter"):
            page.keyboard.press(key)
    for title in ("Two photons", "Lessons", "Show me", "Next step"):
        visitor.go_to(title)
    page.evaluate("window.sameVisit = true")
    for place in (
        {"step": "1", "answer": "1"},
        {"tab": "two-photon"},
        {"tab": "one-photon"},
        {"page": "compton"},
    ):
        with visitor.changing():
            page.go_back()
        assert visitor.query.items() >= place.items()
    assert visitor.query["b"] == "0.2" and page.evaluate("window.sameVisit")

    for _ in range(2):
        page.reload()
        visitor.expect("spectrum", "verdicts", f"{NAME} ÷ Unpolarised: median ratio")
        visitor.expect("spectrum", "legend", "b = 0.1")
    visitor.press("spectrum", "Compare")
    expect(visitor.card("spectrum").get_by_label("x unit")).to_have_value("keV")
    visitor.press("spectrum", "Remove its file")
    expect(visitor.card("spectrum").locator(".legend")).not_to_contain_text(NAME)
    page.reload()
    visitor.expect("spectrum", "legend", "b = 0.1")
    page.wait_for_timeout(1000)
    expect(visitor.card("spectrum").locator(".legend")).not_to_contain_text(NAME)
