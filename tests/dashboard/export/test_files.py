import csv
import html
import io
from xml.etree import ElementTree

import pytest
from PIL import Image

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.picture import Picture
from dashboard.curves import read_text
from dashboard.export.figures import figure_bytes
from dashboard.export.numbers import csv_text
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


def test_names_stay_text_in_a_figure(comparison):
    svg = figure_bytes(Picture.of(comparison), "astro", "svg")
    assert not any(element.tag.endswith("img") for element in ElementTree.fromstring(svg).iter())
    # Letters are saved as outlines, each text with a comment that repeats it.
    assert all(f"<!-- {html.escape(name)} -->" in svg.decode() for name in NAMES)


def test_figures_are_fit_for_a_paper(comparison):
    pdf = figure_bytes(Picture.of(comparison), "astro", "pdf")
    assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf
    png = Image.open(io.BytesIO(figure_bytes(Picture.of(comparison), "astro", "png")))
    assert png.width == 7 * 300
