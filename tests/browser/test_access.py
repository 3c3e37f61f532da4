"""The page as a screen reader and a keyboard meet it."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from dashboard.views import pages
from physics import Electron, Photon, compton
from tests.browser.audit import printed, serious_findings, words_on

GAUSS = 4.414e13  # at b = 1
DRAWERS = ("Axes", "Compare", "Export", "Values")
SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")
# A plot's title, and the first tick of its lowest x axis.
TITLE_AND_TICK = """(card) => {
  const [title] = magneticQED.partsOf(card, "title"), {x} = magneticQED.framesOf(card).at(-1) ?? {}
  return [magneticQED.textOf(title), (x?.label && x.ticks.toSorted((a, b) => a.at - b.at)[0]?.text) || ""]
}"""


def number_after(name, text):
    found = re.search(rf"{re.escape(name)}(?: =|:)(?: ≈)? ([^;\s]+)", text)[1]
    return float(found.replace("×10", "e").translate(SUPERSCRIPTS))


def squeezed(text):
    return "".join(text.split())


def heard(visitor):
    return visitor.page.locator("#announced")


def read(visitor, *keys):
    for key in keys:
        visitor.page.keyboard.press(key)
    return visitor.page.locator(".reader:focus-within p").inner_text()


def x_mode(omega):
    return compton.cross_section(0.1, Electron(), Photon(omega, np.pi / 3, "X"))


def unfold_all(visitor):
    for toggle in visitor.page.locator(":is(.fold-head, .more):visible button[aria-expanded=false]").all()[
        ::-1
    ]:
        toggle.press("Enter")
    expect(visitor.page.locator(":is(.fold-head:visible + *, .sheet).hidden")).to_have_count(0)


def open_drawer(visitor, name):
    visitor.page.locator(".main").get_by_role("button", name=name, exact=True).press("Enter")
    drawer = visitor.page.get_by_role("dialog", name=f"{name}: ")
    expect(drawer).to_be_focused()
    visitor.settle()
    return drawer


def test_widgets_tell_their_names_values_and_states(visit):
    visitor = visit(page="compton", b=1, lines=2, units="astro")
    page, field = visitor.page, visitor.page.get_by_role("slider", name="Magnetic field B [G]")
    expect(field).to_have_attribute("aria-valuetext", "4.414×10¹³ G")
    ends = [float(field.get_attribute(f"aria-value{end}")) for end in ("min", "now", "max")]
    assert ends == pytest.approx([1e-4 * GAUSS, GAUSS, 300 * GAUSS], rel=1e-4)
    with visitor.changing():
        field.press("ArrowRight")
    expect(field).to_have_attribute("aria-valuetext", "4.635×10¹³ G")  # b = 1.05, a fiftieth of a decade on
    expect(heard(visitor)).to_contain_text(re.compile("σ .* keV Unpolarised: "))

    box = page.get_by_role("textbox", name="Angle θ")
    box.fill("steep")
    box.press("Enter")
    expect(heard(visitor)).to_contain_text("“steep” was not used")
    expect(box).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_role("slider", name="Angle θ")).to_have_attribute("aria-valuetext", "60°")

    expect(page.get_by_role("group", name="Views").get_by_role("button", pressed=True)).to_have_text(
        "Spectrum"
    )
    expect(page.get_by_role("button", name="log x")).to_have_attribute("aria-pressed", "true")
    page.get_by_role("button", name="Lepton", expanded=False).press("Enter")
    expect(page.get_by_role("button", name="Lepton", expanded=True)).to_be_focused()
    spin = page.get_by_role("group", name="Lepton").get_by_role("combobox", name="Spin")
    expect(spin).to_have_accessible_description(re.compile("On n = 0"))

    page.get_by_role("button", name="Play").press("Enter")  # Bokeh makes it anew for its new label
    expect(page.get_by_role("button", name="Pause")).to_be_focused()


def test_a_plot_is_read_by_keys(visit):
    visitor = visit(page="compton", lines=2)
    plot = visitor.page.get_by_role("button", name="Plot: Total cross section")
    expect(plot).to_have_accessible_description(
        re.compile(r"photon energy ω \[mc²\], logarithmic.*X mode: starts")
    )
    visitor.card("spectrum").locator(".legend button").last.focus()
    visitor.page.keyboard.press("Tab")
    expect(plot).to_be_focused()

    for keys in (["Home"], ["ArrowRight"], ["ArrowRight"] * 7, ["Shift+ArrowLeft"], ["End"]):
        text = read(visitor, *keys)
        assert number_after("X mode", text) == pytest.approx(x_mode(number_after("ω [mc²]", text)), rel=0.01)
    assert number_after("ω [mc²]", read(visitor, "Home", "ArrowRight")) == 0.01
    first_line = (np.sqrt(1 + 2 * 0.1 * 0.75) - 1) / 0.75  # sin²θ = 3/4
    text = read(visitor, "ArrowUp")
    assert number_after("ω [mc²]", text) == pytest.approx(first_line, rel=1e-4)
    assert number_after("X mode", text) == pytest.approx(x_mode(first_line), rel=1e-3)
    expect(heard(visitor)).to_contain_text(text.replace("\n", "; "))

    visitor.page.keyboard.press("Enter")
    table = visitor.page.get_by_role("dialog").get_by_role("table").first
    headings, *rows = (row.split("\t") for row in table.get_by_role("row").all_inner_texts())
    assert len(rows) > 20
    for row in rows:
        omega, sigma = (number_after("is", f"is: {row[column]}") for column in (0, headings.index("X mode")))
        assert sigma > 1e3 or sigma == pytest.approx(
            x_mode(omega), rel=0.01
        )  # a line is narrower than a digit
    assert not serious_findings(visitor.page)
    visitor.page.keyboard.press("Escape")
    expect(plot).to_be_focused()

    visitor.page.get_by_role("button", name="Plot: All directions").focus()
    text = read(visitor, *["ArrowDown"] * 10, *["ArrowRight"] * 5)
    theta, phi = number_after("θ′ [deg]", text), number_after("Δφ [deg]", text)
    assert 0 < theta < 70 and 20 < phi < 90
    photon = Photon(0.15, np.pi / 3)
    per_angle = compton.differential_cross_section(0.1, Electron(), photon, *np.radians([theta, phi]))
    assert number_after("[σT/sr]", text) == pytest.approx(per_angle, rel=0.005)


def test_drawers_take_the_focus_and_give_it_back_and_axe_finds_nothing(visit):
    visitor = visit(page="compton", lines=2, theme="dark", theta="steep", **{"spectrum.pins": "b:1"})
    unfold_all(visitor)
    open_drawer(visitor, "Export")
    assert not serious_findings(visitor.page)
    open_drawer(visitor, "Values")
    visitor.page.keyboard.press("Tab")
    visitor.page.keyboard.press("Enter")
    expect(visitor.page.get_by_role("button", name="Values", expanded=False)).to_be_focused()


def test_a_lesson_is_heard_and_read_on_a_phone(visit):
    visitor = visit((390, 800), {"has_touch": True, "is_mobile": True}, page="lessons", lesson="x-mode")
    page = visitor.page
    with visitor.changing():
        page.get_by_role("button", name="B. ").tap()
    expect(heard(visitor)).to_contain_text("Yes: B.")
    plot = page.get_by_role("button", name="Plot: ")
    expect(plot).to_have_accessible_description(re.compile("X mode"))
    x, y = (values[len(values) // 4] for values in visitor.curves("spectrum")["X mode"])
    plot.scroll_into_view_if_needed()
    page.touchscreen.tap(*visitor.place_of("spectrum", x, y))
    expect(page.locator(".bk-tooltip-content")).to_contain_text("X mode")
    ink = page.locator(".bk-tooltip-row-value").last.evaluate("cell => getComputedStyle(cell).color")
    expect(page.locator(".bk-tooltip-row-label").last).to_have_css("color", ink)

    link = visitor.query
    plot.press("ArrowRight")  # elsewhere that key turns the page
    plot.dispatch_event("click")  # as a screen reader's double tap does
    expect(page.get_by_role("dialog").get_by_role("columnheader", name="X mode", exact=True)).to_be_visible()
    page.get_by_role("button", name="Close", exact=True).tap()
    page.get_by_role("button", name="Controls").tap()
    expect(page.get_by_role("complementary")).to_be_focused()
    assert visitor.query == link and not serious_findings(page)


@pytest.mark.tour
@pytest.mark.timeout(900)  # it grows with the menu
def test_every_page_passes_axe_and_prints_whole_plots(visit):
    visitor, faults = visit(page="lessons", theme="dark"), []
    for place, (slug, page) in enumerate(pages().items()):
        visitor.go_to(page.title)
        expect(visitor.page.locator(".frame:visible:not(:has(.reader))")).to_have_count(0)
        unfold_all(visitor)
        offered = [
            name for name in DRAWERS if visitor.page.locator(".main").get_by_role("button", name=name).count()
        ]
        open_drawer(visitor, offered[place % len(offered)])
        faults += [f"{slug}: {finding}" for finding in serious_findings(visitor.page)]
        sheets = [squeezed(words_on(sheet)) for sheet in printed(visitor.page, ("A4", "Letter")[place % 2])]
        for card in visitor.page.locator(".card").all():
            title, tick = map(squeezed, card.evaluate(TITLE_AND_TICK))
            if not any(tick in words.partition(title)[2] for words in sheets if title in words):
                faults.append(f"{slug}: “{title}” is not whole on one sheet")
    assert not faults
