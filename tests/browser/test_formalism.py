"""The first screen, the header's room, and the Feynman diagrams."""

from pathlib import Path

from playwright.sync_api import expect

_OVERLAP = """() => {
  const shown = [...document.querySelectorAll("nav > *")].filter((each) => each.offsetWidth)
  const end = document.querySelector("nav").getBoundingClientRect().right
  return shown.at(-1).getBoundingClientRect().right - end
}"""


def test_a_newcomer_finds_the_paper_the_diagrams_and_every_page(visit):
    visitor = visit()
    page, diagrams = visitor.page, visitor.page.locator(".feynman")
    expect(page.locator("#welcome")).to_contain_text("b = B/(4.41×10¹³ G)")
    paper = page.get_by_role("link", name="Evaluation of QED cross sections")
    expect(paper).to_have_attribute("href", "https://arxiv.org/abs/2603.26545")

    page.get_by_role("button", name="Formula and diagram").click()
    expect(diagrams.get_by_role("img")).to_have_count(2)
    visitor.choose("mode", "X (extraordinary)")
    expect(diagrams).to_contain_text("γ, X mode")
    with page.expect_download() as started:
        page.get_by_role("button", name="Save as SVG").click()
    assert started.value.suggested_filename == "compton-diagrams.svg"
    assert "γ, X mode" in Path(started.value.path()).read_text("utf-8")
    page.keyboard.press("Escape")
    expect(diagrams).to_be_hidden()

    # With the longest name of a page in it, at the least width of each layout.
    page.evaluate("dispatchEvent(new CustomEvent('magnetic-qed', {detail: {page: 'vacuum'}}))")
    for width in (1420, 1275, 1150, 801, 320):
        page.set_viewport_size({"width": width, "height": 720})
        assert page.evaluate(_OVERLAP) <= 0.5, width
