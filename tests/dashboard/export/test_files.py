import csv
import io
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib import font_manager
from PIL import Image

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.curves import read_text
from dashboard.drawing.sampled import Window
from dashboard.export import fonts
from dashboard.export.figures import figure_bytes
from dashboard.export.numbers import csv_text
from dashboard.export.scripts import script
from dashboard.live.plot import compute
from dashboard.views import pages
from physics import Electron, synchrotron
from tests.dashboard.support import live_powers

NAMES = ["<img src=x onerror=alert(1)>", r"$\nonsense{$", "=1+1", "_hidden"]


@pytest.fixture(scope="module")
def comparison():
    live, settle = live_powers(b=2, units="astro")
    made = Comparison(live)
    made.load("names.csv", ",".join(["x", *NAMES]) + "\n100,1,2,3,4\n200,1,2,3,4")
    settle(lambda: made.ratios and not made.busy)
    return made


def test_the_csv_has_the_numbers_shown_and_how_they_came_about(comparison):
    text = csv_text(Picture.of(comparison), comparison.live.page, comparison.live.result.values)
    reading = read_text(text)
    assert [curve.name for curve in reading.curves] == ["linear", "square", *NAMES]
    linear = reading.curves[0]
    assert linear.y / 6.6524587e-25 == pytest.approx(2 * linear.x / 510.99895)
    assert {"x unit": "keV", "y unit": "cm²", "parameter b": "2"}.items() <= reading.metadata.items()
    assert "2603.26545" in reading.metadata["citation"] and reading.metadata["version"]
    assert not any(cell.startswith("=") for row in csv.reader(io.StringIO(text)) for cell in row)


def test_the_csv_has_our_values_and_the_ratio_at_the_visitors_x(comparison):
    text = csv_text(Picture.of(comparison), comparison.live.page, comparison.live.result.values)
    columns = {column.name: column.values[:2] for column in read_text(text).tables[0].columns}
    against = comparison.ratios[2].against
    ours = 2 * (np.array([100, 200]) / 510.99895) ** (1 + (against == "square")) * 6.6524587e-25
    assert columns[f"{against} at the x of =1+1 [cm²]"] == pytest.approx(ours, abs=0, rel=1e-7)
    assert columns[f"ratio: =1+1 ÷ {against}"] == pytest.approx(3 / ours)


def texts_in(svg):
    elements = list(ElementTree.fromstring(svg).iter())
    assert not any(element.tag.endswith("img") for element in elements)
    return ["".join(element.itertext()) for element in elements if element.tag.endswith("}text")]


def test_a_figure_has_its_caption_and_names_as_text(comparison):
    picture, page = Picture.of(comparison), comparison.live.page
    picture = replace(picture, window=replace(picture.window, names=(("linear", "ours $x$"),)))
    caption = page.stated(comparison.live.result.values)
    assert caption == "B = 8.828×10¹³ G"
    assert {*NAMES, "ours $x$", caption} <= set(texts_in(figure_bytes(picture, "astro", "svg", caption)))


@pytest.mark.parametrize(("columns", "inches"), [(1, 3.4), (2, 7)])
def test_figures_are_fit_for_a_paper(comparison, columns, inches):
    pdf = figure_bytes(Picture.of(comparison), "astro", "pdf", columns=columns)
    assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf
    png = Image.open(io.BytesIO(figure_bytes(Picture.of(comparison), "astro", "png", columns=columns)))
    assert png.width == inches * 300


def test_a_letter_is_taken_from_any_font_that_has_it(monkeypatch):
    """Of the fonts that come with Matplotlib, only the monospaced one has this APL symbol."""
    monkeypatch.setattr(
        fonts, "_installed", lambda: [font_manager.findfont(n) for n in ("cmr10", "DejaVu Sans Mono")]
    )
    assert fonts.families_for("Жσ") == ["STIXGeneral", "DejaVu Sans", "serif"]
    assert fonts.families_for("a⍝")[2:] == ["DejaVu Sans Mono", "serif"]


def test_the_script_redraws_pins_and_the_visitors_curves():
    live, settle = live_powers(b=2)
    made = Comparison(live)
    made.pin()
    live.page.update(b=3)
    made.load("a.csv", f"x,{NAMES[1]},err\n1,6,0.5\n2,12,1")
    settle(lambda: made.ratios and made.is_settled)
    live.options.update(hidden=["square"], names={"linear": "_ours"})
    exec(script(Picture.of(made), "natural", "A caption"), names := {})
    x, y = names["curves"]["linear (b = 2)"]
    assert y == pytest.approx(2 * x)
    assert names["curves"][f"{NAMES[1]} ÷ _ours"][1] == pytest.approx([2, 2])
    figure = names["draw"]()
    figure.savefig(io.BytesIO())
    names["plt"].close()
    upper, lower = figure.axes
    labels = [text.get_text().replace("\\$", "$").strip() for text in upper.get_legend().get_texts()]
    assert (labels, upper.get_title(), lower.has_data()) == (
        ["_ours", "linear (b = 2)", NAMES[1]],
        "A caption",
        True,
    )


@pytest.mark.parametrize(("slug", "view"), [("synchrotron", "ladder"), ("resonances", "catalogue")])
def test_tables_and_the_ladder_are_exported_as_rows(slug, view):
    page = pages()[slug](b=1, n=2, spin=None)
    result = compute(page.views[view], page.values(), Window(), None, coarse=False)
    text = csv_text(Picture(result.sampled, Window(), [], [], []), page, result.values)
    assert text.startswith("# magnetic-qed rows,format,1\n") and "# parameter,b,1\n" in text
    rows = pd.read_csv(io.StringIO(text), comment="#")
    if view == "ladder":
        assert rows["Γ [mc²/ħ]"].sum() == pytest.approx(synchrotron.rate(1, Electron(2)), rel=1e-12)
    else:
        assert len(rows) == len(result.sampled.columns[0]) > 1


def test_points_that_a_log_axis_hides_are_named():
    live, settle = live_powers()
    (made := Comparison(live)).load("logs.csv", "0.2,-24.6\n0.5,-24.3")
    settle(lambda: made.own and made.is_settled)
    assert "hides logs: no y is positive. If these are log10" in " ".join(Picture.of(made).notes())
