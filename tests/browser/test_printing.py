"""The browser's own Print gives a handout."""

import re

import numpy as np
import pytest

from physics import Electron, Photon, compton
from tests.browser.audit import printed, words_on

VERMILION = (0xD5, 0x5E, 0x00)  # the X mode on white
CONTROLS = ("Play", "Export", "Compare", "Reset", "Values", "log x", "Controls", "Overview", "Formula")
SCALE = 3  # pixels of the rendering in a point


def middle_of(sheet, pattern):
    """Of the text that the pattern's group matches, in pixels from the top left."""
    text = sheet.get_textpage()
    first, after = re.search(pattern, text.get_text_range()).span(1)
    left, foot, right, top = np.mean([text.get_charbox(first), text.get_charbox(after - 1)], axis=0)
    return SCALE * (left + right) / 2, SCALE * (sheet.get_height() - (foot + top) / 2)


@pytest.mark.parametrize(
    ("size", "theme", "paper"), [((1920, 1080), "dark", "A4"), ((390, 800), "light", "Letter")]
)
def test_a_page_prints_its_plots_with_their_settings(visit, size, theme, paper):
    ranges = {"spectrum.x_range": "0.009:0.2", "spectrum.y_range": "0.0003:30"}
    visitor = visit(size, page="compton", theme=theme, b=0.312345, theta=40, **ranges)
    before = visitor.card("spectrum").locator(".frame").bounding_box()
    (sheet,) = printed(visitor.page, paper, print_background=True)

    words = words_on(sheet)
    for setting in ("b = 0.312345", "θ = 40°", "n = 0", "regulator: Running width", "tolerance: 10"):
        assert words.count(setting) == 3
    assert "spin" not in words  # on n = 0 it cannot be chosen
    assert "Unpolarised O mode X mode" in words and not [each for each in CONTROLS if each in words]

    # Read off the paper by its own ticks, the curve is the library's.
    pixels = np.asarray(sheet.render(scale=SCALE).to_pil().convert("RGB"), int)
    assert np.median(pixels) == 255
    (left, _), (right, _) = middle_of(sheet, r"\s(0\.01)\s"), middle_of(sheet, r"\s(0\.1)\s")
    (_, foot), (_, top) = middle_of(sheet, r"(10)\s?⁻\s?³"), middle_of(sheet, r"(10)\s?⁻\s?¹")
    for omega in (0.012, 0.03, 0.06):
        column = pixels[: round(foot) + 20 * SCALE, round(left + (right - left) * np.log10(omega / 0.01))]
        row = np.flatnonzero(np.abs(column - VERMILION).max(axis=1) < 12)[-1]
        sigma = compton.cross_section(0.312345, Electron(), Photon(omega, np.radians(40), "X"))
        assert 1e-3 * 100 ** ((foot - row) / (foot - top)) == pytest.approx(sigma, rel=0.1)

    visitor.settle()
    assert visitor.card("spectrum").locator(".frame").bounding_box() == before
    assert not visitor.page.locator("#handout").count()


@pytest.mark.tour
def test_stacked_panels_stay_on_one_sheet_and_a_hidden_curve_is_left_out(visit):
    lists = {"b": "0.1,1", "theta": "10,30,50,70,80,90", "panels": "theta", "lines": 2}
    visitor = visit(page="compton", presentation=1, **lists, **{"spectrum.hidden": "O mode"})
    visitor.press("spectrum", "Export")
    visitor.card("spectrum").get_by_label("Caption").wait_for()
    sheets = [words_on(sheet) for sheet in printed(visitor.page, "Letter", landscape=True)]
    (main,) = (words for words in sheets if "Total cross section" in words)
    assert "b = 0.1, 1;" in main and "θ = 10°, 30°, 50°, 70°, 80°, 90°" in main
    assert all(f"θ = {angle}° " in main for angle in (10, 30, 50, 70, 80, 90))
    assert "X mode" in main and "O mode" not in main and "Caption" not in " ".join(sheets)
