"""From a paper, or from a screenshot, to a comparison and a fit."""

import io

import numpy as np
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from playwright.sync_api import expect

from physics import Electron, Photon, compton
from tests.browser.audit import serious_findings

NAME = "<img src=x> X mode"
OMEGA = np.geomspace(0.012, 0.25, 400)

_PASTE = """(bytes) => {
  const clipboardData = new DataTransfer()
  clipboardData.items.add(new File([new Uint8Array(bytes)], "image.png", {type: "image/png"}))
  document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, composed: true}))
}"""
_PLACE = """(svg, [x, y]) => {
  const place = new DOMPoint(x, y).matrixTransform(svg.getScreenCTM())
  return [place.x, place.y]
}"""


def write_paper(path):
    """The figure is on its second page. A title of 24 MB takes it past the websocket's limit."""
    sigma = compton.cross_section(0.07, Electron(), Photon(OMEGA, np.radians(35), "X"))
    with PdfPages(path, metadata={"Subject": "x" * 24 * 2**20}) as pages:
        pages.savefig(Figure())
        figure = Figure(figsize=(8, 4), layout="constrained")
        other, axes = figure.subplots(1, 2)
        other.plot([1, 2, 3], [1, 4, 2])
        axes.loglog(OMEGA * 510.99895, sigma, label=NAME)
        axes.loglog([10, 100], [1e3, 1e4], label="a guide")
        axes.set(xlabel="E (keV)")
        axes.legend()
        pages.savefig(figure)


@pytest.mark.tour
def test_a_large_paper_is_compared_and_fitted_and_only_its_curve_is_kept(visit, tmp_path):
    write_paper(tmp_path / "paper.pdf")
    visitor = visit(b=0.14, lines=3)
    page, card, dialog = visitor.page, visitor.card("spectrum"), visitor.page.locator("dialog")
    visitor.press("spectrum", "Compare")
    card.locator("input[type=file]").set_input_files(tmp_path / "paper.pdf")
    expect(dialog.locator(".pages img[src]")).to_have_count(2)
    dialog.get_by_role("button", name="Page 2", exact=True).click()
    dialog.locator("rect.panel").last.click()
    expect(dialog.get_by_label("Name of curve 1")).to_have_value(NAME)
    dialog.get_by_label("Take curve 2").uncheck()
    assert not serious_findings(page)
    dialog.get_by_role("button", name="Add 1 curve").dblclick()
    visitor.expect("spectrum", "verdicts", f"{NAME} ÷ X mode")
    assert not serious_findings(page)

    visitor.press("spectrum", "Fit to it…")
    card.locator(".varied").get_by_text("Angle θ").click()
    with visitor.changing():
        visitor.press("spectrum", "Start the fit")
    assert [float(visitor.query[name]) for name in ("b", "theta")] == pytest.approx([0.07, 35], rel=1e-4)
    expect(card.locator(".fit-report")).to_contain_text("Residuals")
    assert not serious_findings(page)
    with visitor.changing():
        page.go_back()
    assert (visitor.query["b"], visitor.query["theta"]) == ("0.14", "60")

    page.reload()
    visitor.expect("spectrum", "legend", NAME)
    assert page.evaluate("navigator.storage.estimate()")["usage"] < 2**20
    assert page.locator("img[src=x]").count() == 0


def test_a_pasted_screenshot_needs_two_ticks_an_axis_and_loses_its_stray_part(visit):
    figure, image = Figure(dpi=100), io.BytesIO()
    axes = figure.subplots()
    axes.semilogy([10, 50], [1, 100], "r", [12, 20], [30, 30], "r")
    figure.savefig(image, format="png")
    visitor = visit(lines=2, units="astro")
    page, dialog = visitor.page, visitor.page.locator("dialog")

    def at(x, y):
        across, up = axes.transData.transform((x, y))
        return dialog.locator("svg").evaluate(_PLACE, [across, figure.bbox.height - up])

    page.evaluate(_PASTE, list(image.getvalue()))
    add = dialog.get_by_role("button", name="Add 1 curve")
    for which, index, place, value in (
        ("x", 1, (10, 1), "10"),
        ("x", 2, (50, 1), "50"),
        ("y", 1, (10, 1), "1"),
        ("y", 2, (10, 100), "10^2"),
    ):
        expect(dialog.locator(f"[data-value={which}{index - 1}][aria-pressed=true]")).to_be_visible()
        page.mouse.click(*at(*place))
        expect(dialog.get_by_label(f"Value of tick {index} of {which}")).to_be_focused()
        page.keyboard.type(value)
    dialog.get_by_label("Linear").first.check()
    expect(dialog.locator("footer")).to_contain_text("whether the y axis is linear or logarithmic")
    expect(add).to_be_disabled()
    dialog.get_by_label("Logarithmic").last.check()
    dialog.get_by_label("Unit of y").select_option("σ_T")
    page.mouse.move(*at(10, 50))
    page.mouse.down()
    page.mouse.move(*at(22, 20), steps=2)
    page.mouse.up()
    add.click()

    visitor.expect("spectrum", "verdicts", "curve 1 ÷")
    visitor.settle()
    dots = visitor.layer("spectrum", "dots")
    x, y = np.array(
        [(x, y) for x, y, name in zip(dots["x"], dots["y"], dots["name"], strict=True) if "curve 1" in name]
    ).T
    assert np.ptp(x) > 38 and y / 6.6524587e-25 == pytest.approx(100 ** ((x - 10) / 40), rel=0.05)
