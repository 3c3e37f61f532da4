"""Whatever may scale, shift or mirror an axis is either applied or leads to a question."""

import numpy as np
import pytest

from dashboard.tracing.vector.numerals import factor_of, has_doubtful_marks, has_operator, values_of
from tests.dashboard.tracing.drawn import HILL, WAVE, X, assert_same, line, panels_in, pdf_of, saved, text
from tests.dashboard.tracing.test_habits import AXES, BOX, CURVE, TICKS, X_LABELS, Y_LABELS, U, V, powers


def panel_of(operators):
    (panel,) = panels_in(pdf_of(operators))
    return panel


def y_labels(*labels):
    return (
        BOX
        + TICKS
        + X_LABELS
        + "".join(text(46 - 6 * len(s), 46.5 + 100 * i, s) for i, s in enumerate(labels))
    )


def times_1000(x, y):
    return text(x, y, "\xb4", font=1) + text(x + 6, y, 10) + text(x + 17.5, y + 4, 3, 7)


DOUBTS = {
    "inside the top corner": ("y", times_1000(58, 236)),
    "far to the left": ("y", times_1000(2, 235)),
    "high above": ("y", times_1000(50, 274)),
    "in the title's place": ("y", times_1000(8, 120)),
    "inside the right corner": ("x", times_1000(320, 58)),
    "below the middle": ("x", times_1000(190, 20)),
    "in words": ("y", text(50, 256, "in thousands")),
    "a long offset": ("x", text(220, 22, "+2,450,000")),
    "printed over the title": ("x", text(300, 22, "Energy [eV]") + text(334, 22, "1e9")),
    "run into the title": ("x", text(200, 22, "Time since the first burst +1.5e3")),
    "a second row of numbers": ("x", text(147, 27, 4) + text(247, 27, 4)),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_a_number_that_nothing_accounts_for_is_a_question(name):
    axis, words = DOUBTS[name]
    panel = panel_of(AXES + CURVE + words)
    assert not getattr(panel, axis) and getattr(panel, "xy".replace(axis, "")) and "“" in panel.notes[0]


@pytest.mark.parametrize("words", [text(58, 236, "B = 1e13 G"), text(50, 256, "-30"), text(195, 8, 12)])
def test_a_remark_a_heading_and_a_page_number_change_nothing(words):
    assert np.allclose(panel_of(AXES + CURVE + words).curves()[0].y, V, atol=1e-3)


@pytest.mark.parametrize(
    "words", ["(×1000)", "[10³]", "1.0e3", "E+3", "X10³", "10³ ×", "×5·10³", "+10⁶", "/100"]
)
def test_ways_to_write_a_factor(words):
    assert has_operator(words)


def test_labels_that_have_two_readings():
    assert values_of(["300 K", "6M"]) == [None, None] and values_of(["500k", "1M"]) == [5e5, 1e6]
    assert not panel_of(y_labels("0", "1.000", "2.000") + CURVE).y
    assert has_doubtful_marks(["1,250", "1,500"], ["0,5", "1"])
    assert not has_doubtful_marks(["1,250", "1,500"], ["0.5"]) and not has_doubtful_marks(
        ["1.125", "1.250"], []
    )
    assert factor_of("×1E+3") == (1e3, 0)


def test_a_unit_in_the_labels_goes_to_the_title():
    assert panel_of(y_labels("0%", "1%", "2%") + CURVE).y.title == "[%]"


def test_three_labels_of_a_symmetric_logarithmic_axis_are_not_linear():
    data, _ = saved(
        lambda axes: (axes.plot(X, 10 * WAVE - 30), axes.set(yscale="symlog", yticks=[-10, 0, 10]))
    )
    assert not panels_in(data)[0].y


@pytest.mark.parametrize("factor", ["1e3", "*1e3"])
def test_a_factor_among_the_labels_of_the_top_axis(factor):
    top = "".join(line((x, 250), (x, 245)) + text(x - 3, 255, x // 100) for x in (150, 250, 350))
    assert np.allclose(panel_of(AXES + CURVE + text(52, 255, factor) + top).curves()[0].y, V * 1e3, rtol=1e-3)


def test_slanted_labels_keep_a_minus_that_is_drawn():
    labels = "".join(
        f"q .8 .6 -.6 .8 {46 + 100 * i} 33 cm {text(0, 0, f'{4 - i}.0')} -6 2.5 5 0.5 re f Q\n"
        for i in range(4)
    )
    assert np.allclose(panel_of(BOX + TICKS + labels + Y_LABELS + CURVE).curves()[0].x, U - 4, atol=1e-3)


@pytest.mark.parametrize("turn", ["0 0.7 -0.7 0 300 0", "0 -0.7 0.7 0 100 300"])
def test_a_figure_on_its_side_among_upright_text_does_not_exchange_its_axes(turn):
    panel = panel_of(text(5, 5, "Vol. 512, 2021") + f"{turn} cm\n" + AXES + CURVE)
    assert not (panel.x or panel.y) and "on its side" in panel.notes[0]


def test_a_figure_that_is_stretched():
    assert np.allclose(panel_of("1.1 0 0 0.6 0 0 cm\n" + AXES + CURVE).curves()[0].y, V, atol=1e-3)


def test_a_curve_of_the_top_axis_is_read_by_it():
    data, axes = saved(lambda axes: (axes.plot(X, WAVE), axes.twiny().plot(77 * X, HILL, "r")))
    bottom, top = panels_in(data)[0].curves()
    assert_same(bottom, axes, X, WAVE)
    assert_same(top, axes.figure.axes[1], 77 * X, HILL)


def test_points_painted_before_the_labels_do_not_pass_a_line_to_the_right_axis():
    data, axes = saved(lambda axes: (axes.scatter(X, HILL), axes.plot(X, WAVE), axes.twinx().set_ylim(0, 77)))
    assert_same(panels_in(data)[0].curves()[1], axes, X, WAVE)


def test_points_that_either_axis_may_have_painted_are_a_question():
    (panel,) = panels_in(saved(lambda axes: (axes.plot(X, WAVE), axes.twinx().scatter(X, HILL)))[0])
    assert not panel.y and len(panel.y_options) == 2


def test_slanted_powers_are_not_101_102_and_103():
    labels = "".join(
        f"q .8 .6 -.6 .8 {43 + 100 * i} 30 cm {text(0, 0, 10)} {text(11.5, 4, i, 7)} Q\n" for i in range(4)
    )
    assert np.allclose(panel_of(BOX + TICKS + labels + Y_LABELS + CURVE).curves()[0].x, 10**U, rtol=1e-3)


def test_room_for_a_minus_that_is_not_reported_is_a_question():
    assert not panel_of(BOX + TICKS + X_LABELS + powers(lambda x, y: "") + CURVE).y


def test_a_factor_at_the_corners_of_two_panels_is_given_to_neither():
    upper, lower = (f"q 0.5 0 0 0.5 {at} cm {AXES + CURVE} Q\n" for at in ("0 140", "152 22"))
    panels = panels_in(pdf_of(upper + lower + text(167, 153, "1e9", 5)))
    assert not panels[0].x and not panels[1].y
