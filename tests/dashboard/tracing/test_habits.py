"""The habits of other programs, each in a small figure written as a PDF's own operators."""

import numpy as np
import pytest

from tests.dashboard.tracing.drawn import line, panels_in, pdf_of, text

# x runs from 0 to 3 and y from 0 to 2, at 100 points to the unit.
U = np.linspace(0, 3, 31)
V = 1 + 0.8 * np.sin(3 * U)
POINTS = np.transpose([50 + 100 * U, 50 + 100 * V])
BOX = "50 50 300 200 re S\n"
TICKS = "".join(line((x, 50), (x, 55)) for x in range(50, 351, 100)) + "".join(
    line((50, y), (55, y)) for y in range(50, 251, 100)
)
X_LABELS = "".join(text(47 + 100 * i, 38, i) for i in range(4))
Y_LABELS = "".join(text(40, 46.5 + 100 * i, i) for i in range(3))
AXES, CURVE = BOX + TICKS + X_LABELS + Y_LABELS, line(*POINTS)


def powers(minus):
    """10⁻³ to 10⁻¹, with the exponent painted first."""
    return "".join(
        text(42, 51 + 100 * i, 3 - i, 7) + minus(37, 51 + 100 * i) + text(25, 46.5 + 100 * i, 10)
        for i in range(3)
    )


def arrow(x, y, across, up):
    back = (x - 5 * across, y - 5 * up)
    corners = [
        (x, y),
        (back[0] + 2 * up, back[1] + 2 * across),
        (back[0] - 2 * up, back[1] - 2 * across),
        (x, y),
    ]
    return line((50, 50), (x - 3 * across, y - 3 * up)) + line(*corners).replace(" S", " f")


FIGURES = {
    "segment by segment": AXES + "".join(map(line, POINTS, POINTS[1:])),
    "axes from tick to tick": "".join(line((x, 50), (x + 100, 50)) for x in (50, 150, 250))
    + line((50, 50), (50, 150))
    + line((50, 150), (50, 250))
    + TICKS
    + X_LABELS
    + Y_LABELS
    + CURVE,
    "arrows": arrow(350, 50, 1, 0) + arrow(50, 250, 0, 1) + TICKS + X_LABELS + Y_LABELS + CURVE,
    "filled ticks": BOX
    + "".join(f"{x - 0.25} 50 0.5 5 re f\n" for x in range(50, 351, 100))
    + "".join(f"50 {y - 0.25} 5 0.5 re f\n" for y in range(50, 251, 100))
    + X_LABELS
    + Y_LABELS
    + CURVE,
    "all painted twice": 2 * (AXES + CURVE),
    "a pad's border along the axis": line((0, 50), (350, 50)) + AXES + CURVE,
    "labels patched over": BOX
    + TICKS
    + X_LABELS
    + "".join(text(40, 46.5 + 100 * i, 5 + i) for i in range(3))
    + "1 g 20 44 28 220 re f 0 g\n"
    + Y_LABELS
    + CURVE,
    "labels cropped away": AXES
    + CURVE
    + "q 0 0 400 20 re W n\n"
    + X_LABELS.replace(" 38 ", " 42 ").replace("(1)", "(7)")
    + "Q",
    "on its side": "0 0.7 -0.7 0 300 0 cm\n" + AXES + CURVE,
    "mirrored coordinates": "1 0 0 -1 0 300 cm 1 0 0 -1 0 300 cm 0.1 0 0 0.1 0 0 cm 10 0 0 10 0 0 cm\n"
    + AXES
    + CURVE,
    "a title at the tip": line((45, 50), (355, 50))
    + line((50, 45), (50, 255))
    + TICKS
    + X_LABELS
    + Y_LABELS
    + text(358, 47, "Radius", 13)
    + CURVE,
}


@pytest.mark.parametrize("name", FIGURES)
def test_habits(name):
    (panel,) = panels_in(pdf_of(FIGURES[name]))
    (curve,) = panel.curves()
    assert np.allclose([curve.x, curve.y], [U, V], atol=1e-3)
    assert panel.x_title == ("Radius" if "title" in name else "")


@pytest.mark.parametrize("turn", [90, 180, 270])
def test_a_page_that_is_shown_turned(turn):
    (panel,) = panels_in(pdf_of(AXES + CURVE, extra=f"/Rotate {turn} /CropBox [10 20 390 290]"))
    assert np.allclose(panel.curves()[0].y, V, atol=1e-3)


MINUSES = {
    "a hyphen": lambda x, y: text(x + 2, y, "-", 7),
    "of the Symbol font": lambda x, y: text(x, y, "-", 7, font=1),
    "a filled shape": lambda x, y: f"{x} {y + 2} 4.3 0.5 re f\n",
    "a stroke": lambda x, y: "q 0.4 w " + line((x, y + 2.2), (x + 4.3, y + 2.2)) + "Q\n",
}


@pytest.mark.parametrize("minus", MINUSES)
def test_the_minus_of_an_exponent(minus):
    (panel,) = panels_in(pdf_of(BOX + TICKS + X_LABELS + powers(MINUSES[minus]) + CURVE))
    assert np.allclose(panel.curves()[0].y, 10 ** (V - 3), rtol=1e-3)


@pytest.mark.parametrize("minus", MINUSES)
def test_the_minus_of_a_label(minus):
    labels = "".join(MINUSES[minus](35, 47.5 + 100 * i) + text(40, 46.5 + 100 * i, 3 - i) for i in range(3))
    (panel,) = panels_in(pdf_of(BOX + TICKS + X_LABELS + labels + CURVE))
    assert np.allclose(panel.curves()[0].y, V - 3, atol=1e-3)


def test_a_factor_with_a_drawn_sign_is_read_and_one_that_is_all_shapes_is_not_ignored():
    cross = "50 256 m 55 261 l 54 262 l 49 257 l f\n"
    (panel,) = panels_in(pdf_of(AXES + CURVE + cross + text(56, 256, 10) + text(67.5, 260, 4, 7)))
    assert np.allclose(panel.curves()[0].y, V * 1e4, rtol=1e-3)
    shapes = cross + "56 256 1 7 re f 58 256 m 63 256 l 60 263 l f 64 260 3 5 re f\n"
    (panel,) = panels_in(pdf_of(AXES + CURVE + shapes))
    assert not panel.y and "factor" in panel.notes[0]


def test_dashes_that_are_painted_one_by_one():
    fine = np.linspace(0, 3, 200)
    points = np.transpose([50 + 100 * fine, 150 + 80 * np.sin(3 * fine)])
    (panel,) = panels_in(pdf_of(AXES + "".join(line(*points[i : i + 3]) for i in range(0, 198, 4))))
    (curve,) = panel.curves()
    assert curve.x.size == 150 and np.allclose(curve.y, 1 + 0.8 * np.sin(3 * curve.x), atol=1e-3)


def test_error_bars_in_two_halves_and_a_fraction_that_is_no_legend():
    marks = "".join(
        line((x, y + 2), (x, y + 10)) + line((x, y - 2), (x, y - 20)) + f"{x - 2} {y - 2} 4 4 re f\n"
        for x, y in POINTS[1::6]
    )
    (panel,) = panels_in(pdf_of(AXES + marks))
    (curve,) = panel.curves()
    assert np.allclose([curve.error_below, curve.error_above], [[0.2], [0.1]], atol=1e-3)
    fraction = (
        text(152, 236, "a") + line((150, 233), (160, 233)) + text(152, 224, "b") + text(164, 230, "= 2")
    )
    assert panels_in(pdf_of(AXES + CURVE + fraction))[0].traces[0].name == "curve 1"


def test_two_scales_and_no_sign_of_whose_they_are_is_a_question():
    right = "".join(line((350, y), (345, y)) + text(354, y - 3.5, y * 7) for y in (50, 150, 250))
    (panel,) = panels_in(pdf_of(AXES + right + CURVE + line(*(POINTS * (1, 0.9) + (0, 10)))))
    assert not panel.y and [axis.values([250])[0] for axis in panel.y_options] == pytest.approx([0, 350])


def test_a_constant_in_the_legend_and_crosses_on_the_frame():
    constant = (
        "1 0 0 RG " + line((300, 240), (325, 240)) + line((50, 100), (350, 100)) + text(275, 237, "limit")
    )
    crosses = "".join(line((x - 3, y), (x + 3, y)) + line((x, y - 3), (x, y + 3)) for x, y in POINTS[::6])
    flat, crossed = panels_in(pdf_of(AXES + constant + "0 0 1 RG " + crosses))[0].curves()
    assert (flat.name, flat.y.tolist()) == ("limit", pytest.approx([0.5, 0.5]))
    assert np.allclose([crossed.x, crossed.y], [U[::6], V[::6]], atol=1e-3)


def test_a_curve_that_its_program_cut_at_the_frame_is_one():
    fine = np.linspace(0, 3, 400)
    points = np.transpose([50 + 100 * fine, np.minimum(170 + 100 * np.sin(9 * fine), 250)])
    is_cut = (points[:-1, 1] == 250) & (points[1:, 1] == 250)
    parts = [part for part in np.split(points, np.flatnonzero(is_cut) + 1) if len(part) > 1]
    (trace,) = panels_in(pdf_of(AXES + "0 0 1 1 re f 0 0 1 1 re f ".join(line(*part) for part in parts)))[
        0
    ].traces
    assert len(trace.pieces) == len(parts) == 5


def test_a_root_and_outlined_digits_are_no_curves_and_a_low_subscript_is_kept():
    root = line((100, 225), (103, 215), (106, 238), (116, 238))
    digits = "".join(
        f"{x} 60 m {x + 8} 60 {x + 8} 64 {x + 2} 64 c {x + 6} 68 l {x} 68 l f\n" for x in (80, 160, 240)
    )
    legend = line((250, 240), (275, 240)) + text(280, 237, "Q") + text(288, 232, "2", 8)
    (trace,) = panels_in(pdf_of(AXES + root + digits + CURVE + legend))[0].traces
    assert trace.name == "Q_2"


def test_a_factor_that_runs_into_the_heading_is_not_ignored():
    (panel,) = panels_in(pdf_of(AXES + CURVE + text(50, 254, "1e-25 Cross section")))
    assert not panel.y and "factor" in panel.notes[0]


def test_the_edge_of_a_histogram_along_the_axis_is_not_the_frame():
    steps = line((50, 50), (50, 235), (150, 235), (150, 120), (250, 120), (250, 80), (350, 80), (350, 50))
    (panel,) = panels_in(pdf_of(AXES + "1 0 0 RG " + steps))
    assert panel.frame == (50, 50, 350, 250) and panel.curves()[0].y.max() == pytest.approx(1.85)


def test_a_factor_that_touches_the_last_label():
    factor = text(46, 253, "\xb4", font=1) + text(51.5, 253, 10) + text(63, 257, 3, 7)
    (panel,) = panels_in(pdf_of(AXES + factor + CURVE))
    assert np.allclose(panel.curves()[0].y, V * 1e3, rtol=1e-3)


def test_triangles_with_rounded_corners_are_one_series():
    corners = np.array([(-3, -1.75), (3, -1.75), (0, 3.5), (-3, -1.75)])
    marks = "".join(
        line(*(point + corners).round(1)).replace(" S", " f") for point in POINTS + 0.037 * U[:, None]
    )
    (trace,) = panels_in(pdf_of(AXES + marks))[0].traces
    assert len(trace.pieces) == len(POINTS)


def test_a_short_error_bar_does_not_part_its_marker_from_the_others():
    marks = "".join(
        line((x, y - half), (x, y + half)) + f"{x - 2} {y - 2} 4 4 re f\n"
        for (x, y), half in zip(POINTS[1::3], [2, 6] * 5, strict=True)
    )
    (curve,) = panels_in(pdf_of(AXES + marks))[0].curves()
    assert np.allclose([curve.error_below], [[0.02, 0.06] * 5], atol=1e-3)


def test_the_low_bars_of_a_histogram_are_no_markers():
    bars = "".join(f"{60 + 8 * i} 50 8 {6 + i} re B\n" for i in range(6))
    assert len(panels_in(pdf_of(AXES + bars + CURVE))[0].traces) == 1
