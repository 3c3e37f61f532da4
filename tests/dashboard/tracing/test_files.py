"""Whole files, through the child process: figures with known curves, limits, damage and the command."""

import io
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from dashboard import tracing
from dashboard.cli import main
from dashboard.curves import CurveFileError, CurveFileWarning, read_bytes, read_curves, read_text
from dashboard.tracing import Axis, limits
from dashboard.tracing.child import opened
from tests.dashboard.tracing.drawn import distances, pdf_of
from tests.dashboard.tracing.test_habits import AXES, BOX, CURVE, TICKS, U, V

FOLDER = Path(__file__).parent / "figures"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


def assert_as_expected(curves, name, within, percent):
    assert len(curves) == len(EXPECTED[name]["curves"])
    for true in EXPECTED[name]["curves"]:
        shown = [true[key] for key in ("x", "y", "x_range", "y_range", "log_x", "log_y")]
        alike = [
            c for c in curves if true["name"] in (None, c.name) and not (true["log_y"] and c.y.min() <= 0)
        ]
        assert min(max(np.percentile(d, percent) for d in distances(c, *shown)) for c in alike) < within


@pytest.mark.parametrize("name", EXPECTED)
def test_figures_with_known_curves(name):
    document, true = opened((FOLDER / name).read_bytes()), EXPECTED[name]
    panels = [panel for page in range(document.count()) for panel in document.sheet(page + 1).panels]
    if name.endswith("pdf"):
        assert_as_expected([curve for panel in panels for curve in panel.curves()], name, 1e-3, 99)
    else:
        x, y = (Axis.from_ticks(true[axis], true["curves"][0][f"log_{axis}"]) for axis in "xy")
        assert_as_expected(panels[0].curves(x, y), name, 6e-3, 93)


def test_a_paper_gives_curves_with_units():
    curves = read_curves(FOLDER / "in_a_paper.pdf")
    assert_as_expected(curves, "in_a_paper.pdf", 1e-3, 99)
    assert (curves[0].x_guess.unit, curves[0].y_guess.unit) == ("keV", "σ_T")


def test_trace_from_a_script_without_a_main_guard(tmp_path):
    true = EXPECTED["black.png"]
    script = tmp_path / "script.py"
    call = f"trace({str(FOLDER / 'black.png')!r}, x={true['x']}, y={true['y']})"
    start = f"import sys; sys.path[0] = {str(FOLDER.parents[3])!r}"
    script.write_text(f"{start}\nfrom dashboard.tracing import trace\nprint({call}[0].y.max())")
    (tmp_path / "psutil.py").write_text("raise SystemExit('a file of the user was run')")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, cwd=tmp_path, check=True)
    assert float(done.stdout) == pytest.approx(max(true["curves"][0]["y"]), abs=6e-3)


def test_the_command_takes_a_page_and_its_output_can_be_read(tmp_path, capsys):
    (path := tmp_path / "paper.pdf").write_bytes(b"left by a mailer\r\n" + pdf_of(AXES + CURVE, pages=2))
    assert main(["curves", str(path), "--page", "2"]) == 0
    (curve,) = read_text(capsys.readouterr().out).curves
    assert np.allclose([curve.x, curve.y], [U, V], atol=1e-3)


def test_without_labels_the_reader_asks_and_trace_answers(tmp_path):
    (path := tmp_path / "bare.pdf").write_bytes(pdf_of(BOX + TICKS + CURVE))
    with pytest.raises(CurveFileError, match=r"no labels.*two ticks"):
        read_curves(path, 1)
    (curve,) = tracing.trace(path, x=[(50, 0), (150, 1)], y=[(250, 0), (150, 1)])
    assert np.allclose([curve.x, curve.y], [U, V], atol=1e-3)


def test_a_region_is_drawn_where_it_lies():
    document = opened(pdf_of("1 0 0 rg 100 200 50 50 re f"))
    pixels = np.array(Image.open(io.BytesIO(document.png(1, tracing.Box(100, 50, 200, 100), 100))))
    assert (
        pixels.shape == (50, 100, 3)
        and (pixels[:, :50] == (255, 0, 0)).all()
        and (pixels[:, 50:] == 255).all()
    )


def picture_of(width, height):
    Image.new("1", (width, height)).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


LOCK = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'ab' * 32}> /U <{'cd' * 32}> >> /Root"
REFUSED = {
    "locked": lambda: pdf_of(CURVE).replace(b"/Root", LOCK.encode()),
    "damaged": lambda: (FOLDER / "log_axes.pdf").read_bytes()[:300],
    "301 pages": lambda: pdf_of("", pages=301),
    "25 megapixels": lambda: picture_of(5001, 5000),
    "picture is damaged": lambda: (FOLDER / "black.png").read_bytes()[:3000],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_cause(cause):
    with pytest.raises(CurveFileError, match=cause):
        opened(REFUSED[cause]())


def test_what_is_refused_before_any_parsing():
    with pytest.raises(CurveFileError, match="30 MB"):
        read_bytes(b"%PDF-1.4\n".ljust(tracing.MAX_FIGURE_BYTES + 1))
    with pytest.raises(CurveFileError, match="not a PDF, a PNG or a JPEG"):
        tracing.read_page(b"x,y\n1,2")
    with pytest.raises(CurveFileError, match="Only a PDF has pages"):
        read_bytes(b"x,y\n1,2", page=1)
    with pytest.raises(ValueError, match="whole number"):
        read_bytes(pdf_of(""), page="1")
    with pytest.raises(CurveFileError, match="no page 0"):
        opened(pdf_of("")).sheet(0)


@pytest.mark.parametrize(
    ("ticks", "log", "cause"),
    [
        ([(1, 1)], False, "two ticks"),
        ([(5, 1), (5, 2)], False, "same place"),
        ([(1, 2), (50, 2)], False, "same value"),
        ([(1, 0), (50, 2)], True, "positive"),
        ([(1, np.nan), (50, 2)], False, "finite"),
        ([(0, 1), (100, 10), (200, 100)], False, "linear"),
    ],
)
def test_ticks_that_give_no_scale(ticks, log, cause):
    with pytest.raises(CurveFileError, match=cause):
        Axis.from_ticks(ticks, log)


@pytest.mark.parametrize(
    ("limit", "value", "cause"), [("MAX_SECONDS", 0.01, "after 0.01 s"), ("MAX_MEMORY", 2**20, "at 1 MB")]
)
def test_the_child_is_stopped_at_its_caps(monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(CurveFileError, match=cause):
        tracing.read_page(pdf_of(AXES + 2000 * CURVE))


def test_a_damaged_page_does_not_cost_the_others(tmp_path):
    (path := tmp_path / "paper.pdf").write_bytes(pdf_of(AXES + CURVE, pages=2).replace(b"[4 0 R", b"[9 0 R"))
    with pytest.warns(CurveFileWarning, match="Page 1 was left out"):
        (curve,) = read_curves(path)
    assert curve.name == "page 2, curve 1"


def test_a_damaged_page_does_not_cost_the_other_thumbnails():
    first, second = tracing.render_pages(pdf_of(CURVE, pages=2).replace(b"[4 0 R", b"[9 0 R"), [2, 1])
    assert Image.open(io.BytesIO(first)).size == (240, 180) and second == b""


def test_traced_curves_of_a_later_version_or_damaged_are_refused():
    with pytest.raises(CurveFileError, match="newer"):
        read_text('{"magnetic-qed-traced": 2}')
    with pytest.raises(CurveFileError, match="damaged"):
        read_text('{"magnetic-qed-traced": 1, "curves": [{"columns": [1]}]}')
