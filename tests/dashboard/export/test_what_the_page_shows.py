"""An export carries the page's warnings, its faint stretches and its gaps."""

import io
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from dashboard.comparing.picture import Picture
from dashboard.curves import read_text
from dashboard.drawing.sampled import Window
from dashboard.export.figures import figure_bytes
from dashboard.export.numbers import csv_text
from dashboard.export.scripts import script
from dashboard.live.plot import compute
from dashboard.views import pages


def shown(slug, view, **values):
    page = pages()[slug](**values)
    result = compute(page.views[view], page.values(), Window(), None, coarse=False)
    return Picture(result.sampled, Window(), [], [], []), page, result.values


def drawn(picture, caption="A caption"):
    """From the script's bytes, as Python reads a file."""
    exec(compile(script(picture, "natural", caption).encode(), "script.py", "exec"), names := {})
    figure = names["draw"]()
    figure.savefig(io.BytesIO())
    names["plt"].close()
    return figure


def words(text):
    return " ".join(text.split())


@pytest.fixture(scope="module")
def above_the_pair_threshold():
    return shown("compton", "spectrum", b=4.939, lines=2)


def test_every_export_has_the_pages_warnings(above_the_pair_threshold, notes):
    picture, page, values = above_the_pair_threshold
    (warning,) = [note for note in picture.sampled.notes if "pair first" in note]
    text = csv_text(picture, page, values)
    assert warning in read_text(text).metadata.values()
    assert len(pd.read_csv(io.StringIO(text), comment="#")) == picture.sampled.curves[0].x.size
    svg = ElementTree.fromstring(figure_bytes(picture, "natural", "svg"))
    assert warning in words(" ".join(svg.itertext()))
    assert warning in words(script(picture, "natural").replace("\n#", ""))
    assert warning in words(drawn(picture).get_supxlabel())


def test_a_formula_outside_its_range_stays_faint(above_the_pair_threshold, notes):
    picture, page, values = above_the_pair_threshold
    (formula,) = picture.sampled.overlays
    assert not formula.valid.any()
    stated = read_text(csv_text(picture, page, values)).metadata.values()
    assert any(note.startswith(f"“{formula.series.label}” is an estimate, or outside") for note in stated)
    lines = drawn(picture).axes[0].lines
    (faint,) = [line for line in lines if np.array_equal(line.get_ydata(), formula.y)]
    (solid,) = [line for line in lines if line.get_label() == formula.series.label]
    assert faint.get_alpha() < 0.5 * solid.get_alpha() and np.isnan(solid.get_ydata()).all()


def test_a_script_leaves_a_gap_at_a_zero(notes):
    axes = drawn(shown("pair-creation", "sawtooth", b=1, levels=2)[0]).axes[0]
    assert any((np.asarray(line.get_ydata()) == 0).any() for line in axes.lines)
    assert not np.isfinite(axes.yaxis.get_transform().transform([0.0])).any()


@pytest.mark.parametrize("caption", [r"In $\sigma_\textrm{T}$", "Colour coding: blue", "a\0b"])
def test_a_caption_stays_text_in_a_script(caption):
    figure = drawn(shown("decay-rates", "rates")[0], caption)
    assert figure.axes[0].get_title().replace(r"\$", "$") == caption.replace("\0", "")


def test_an_svg_names_a_stand_in_wherever_it_names_stix():
    svg = figure_bytes(shown("decay-rates", "rates")[0], "natural", "svg").decode()
    assert 0 < svg.count("STIXGeneral") == svg.count("'STIXGeneral', 'Times New Roman'")
