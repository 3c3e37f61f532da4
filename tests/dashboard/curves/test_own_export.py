"""The exported CSV: exact, safe in a spreadsheet, and readable again."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import physics
from dashboard.curves import Curve, CurveFileError, read_text
from dashboard.export.curve_file import Export, write_export

X = np.geomspace(1e-3, 2, 4)
CURVES = [Curve("O", X, X / 3), Curve("X", X, X**2 * 1e-300), Curve("mine", X[:2] * 7, X[:2], X[:2], X[2:])]
HOSTILE = [
    "=1+1",
    "+1",
    "-x",
    "@a",
    "'=1",
    "\t=1",
    "a;=1",
    "a,=1",
    'a;"=1',
    "a\n=1",
    "a\r\nb",
    "\\n",
    "# curve",
]
HOSTILE += ["<img src=x onerror=alert(1)>", "$x$", '"', "-1", "12", " a ", "\ufeffa\u2028", "in keV"]


def export(curves, text="Compton"):
    return write_export(Export(text, text, "keV", "σ", "cm²", curves, {"b": 0.1, text: text}, "running"))


def test_every_digit_and_setting_comes_back():
    reading = read_text(export(CURVES))
    for curve, original in zip(reading.curves, CURVES, strict=True):
        assert curve.name == original.name
        assert (curve.x_guess.unit, curve.y_guess.unit) == ("keV", "cm²")
        for field in ("x", "y", "error_below", "error_above"):
            assert np.array_equal(getattr(curve, field), getattr(original, field))
    assert reading.notes == ()
    assert reading.metadata["parameter b"] == "0.1"
    assert reading.metadata["regulator"] == "running"
    assert reading.metadata["version"] == physics.__version__
    assert "arXiv:2603.26545" in reading.metadata["citation"]


def test_pandas_reads_it():
    frame = pd.read_csv(io.StringIO(export(CURVES[:2], "ω")), comment="#", dtype=str).map(float)
    assert list(frame.columns) == ["ω [keV]", "O [cm²]", "X [cm²]"]
    assert frame["O [cm²]"].tolist() == (X / 3).tolist()


def check_stays_text(name):
    text = export([Curve(name, X, X)], name)
    reading = read_text(text)
    assert (reading.curves[0].name, reading.metadata["title"]) == (name, name)
    assert reading.curves[0].y.tolist() == X.tolist()
    for separator in ",;\t":
        for cell in (
            cell.strip() for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row
        ):
            assert not cell.startswith(("=", "+", "-", "@")) or float(cell) < 0


@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_names_stay_text(name):
    check_stays_text(name)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.text("=+-@'\",;\\ \n\t#1nσ", min_size=1, max_size=8))
def test_any_name_stays_text(name):
    check_stays_text(name)


def test_an_export_saved_again_by_a_german_spreadsheet():
    rows = list(csv.reader(io.StringIO(export(CURVES))))
    saved = io.StringIO()
    csv.writer(saved, delimiter=";").writerows(
        [c.replace(".", ",") for c in row] + [""] * (8 - len(row)) for row in rows
    )
    assert [curve.y.tolist() for curve in read_text(saved.getvalue()).curves] == [
        c.y.tolist() for c in CURVES
    ]


def test_a_pole_is_written_and_reported_on_reading():
    text = export([Curve("a", np.array([1.0, 2.0]), np.array([3.0, np.inf]))])
    reading = read_text(text)
    assert reading.curves[0].x.tolist() == [1]
    assert reading.notes[0].startswith(f"Line {len(text.splitlines())} was partly skipped: “inf”")


def test_format_1_stays_readable():
    text = "# magnetic-qed curves,format,1\n# x unit,MeV\n# curve,'=a\\nb,1,2\nE [MeV],a\n1.0,2.5\n"
    (curve,) = read_text(text).curves
    assert (curve.name, curve.x.tolist(), curve.y.tolist(), curve.x_guess.unit) == (
        "=a\nb",
        [1],
        [2.5],
        "MeV",
    )


@pytest.mark.parametrize(
    ("old", "new", "cause"), [("format,1", "format,2", "Update magnetic-qed"), ("O,1,2", "O,1,99", "columns")]
)
def test_newer_and_damaged_exports_are_refused(old, new, cause):
    with pytest.raises(CurveFileError, match=cause):
        read_text(export(CURVES).replace(old, new))


@pytest.mark.parametrize(
    "start",
    ["sep=,\n# magnetic-qed curves", "Run 2,,\n,,\n# magnetic-qed curves", " #\xa0magnetic-qed curves "],
)
def test_an_export_is_known_under_added_lines(start):
    reading = read_text(start + ",format,1\n# x unit,MeV\n# curve,a,2,1\ns,E\n2.5,1.0\n")
    (curve,) = reading.curves
    assert (curve.name, curve.x.tolist(), curve.y.tolist(), curve.x_guess.unit) == ("a", [1], [2.5], "MeV")
