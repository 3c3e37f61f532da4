"""Each curve of a vector figure is found, with its name, and nothing else."""

import numpy as np
import pytest
from matplotlib.patheffects import Normal

from dashboard.curves import read_text
from tests.dashboard.tracing.drawn import HILL, SLOPE, WAVE, X, assert_same, panels_in, saved


def curves_of(draw, **options):
    data, axes = saved(draw, **options)
    (panel,) = panels_in(data)
    return panel.curves(), axes


@pytest.mark.parametrize(
    "legend",
    [
        {},
        {"ncols": 3, "frameon": False, "columnspacing": 0.8},
        {"markerfirst": False},
        {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncols": 3},
        {"title": "models", "shadow": True, "reverse": True},
    ],
)
def test_names_come_from_the_legend(legend):
    def draw(axes):
        for y, name, pen in [(WAVE, "O", "k-"), (HILL, r"$B = 10^{13}$ G", "k--"), (SLOPE, "<b>&", "r:")]:
            axes.plot(X, y, pen, label=name)
        axes.legend(**legend)

    curves, axes = curves_of(draw)
    assert [curve.name for curve in curves] == ["O", "B = 10¹³ G", "<b>&"]
    for curve, y in zip(curves, (WAVE, HILL, SLOPE), strict=True):
        assert_same(curve, axes, X, y)


def test_colours_and_dashes_may_have_a_legend_each():
    def draw(axes):
        for colour, y in (("r", WAVE), ("b", HILL)):
            axes.plot(X, y, colour, label=f"b = {y[0]:.0f}")
            axes.plot(X, y - 1, colour + "--")
        axes.plot([], "k", label="O")
        axes.plot([], "k--", label="X")
        axes.legend()

    assert [c.name for c in curves_of(draw)[0]] == ["b = 4, O", "b = 4, X", "b = 5, O", "b = 5, X"]


def test_furniture_is_no_curve():
    def draw(axes):
        axes.plot(X, WAVE)
        axes.fill_between(X, WAVE - 0.3, WAVE + 0.3, color="C0", alpha=0.3)
        axes.grid(which="both", linestyle=":")
        axes.axhline(3.3, color="r")
        axes.axvline(2.2, color="g", linestyle="--")
        axes.axvspan(6, 7, color="y")
        axes.annotate("peak", (8, 4), (3, 3.5), arrowprops={"arrowstyle": "->"}, bbox={"boxstyle": "round"})
        axes.text(2, 2, "outlined 1000 oooh", path_effects=[Normal()])

    (curve,), axes = curves_of(draw)
    assert_same(curve, axes, X, WAVE)


def test_gaps_and_the_frame_break_a_curve_into_pieces():
    y = np.where(abs(X - 3) < 0.3, np.nan, WAVE)
    (panel,) = panels_in(saved(lambda axes: (axes.plot(X, y), axes.set_ylim(2.2, 5)))[0])
    assert [len(trace.pieces) for trace in panel.traces] == [3]
    assert panel.curves()[0].y.min() == pytest.approx(2.2, abs=1e-3)
    assert panel.curves(dropped={(0, 0)})[0].x.min() > 3.3
    assert panel.curves(dropped={(0, 0), (0, 1), (0, 2)}) == []


def test_curves_of_one_pen_stay_apart_and_straight_ones_count():
    lines = [(X, WAVE), (X, HILL), ([1, 9], [1, 2]), (X, 0 * X + 7)]
    curves, axes = curves_of(lambda axes: [axes.plot(*each, "k") for each in lines])
    for curve, (x, y) in zip(curves, lines, strict=True):
        assert_same(curve, axes, x, y)


def test_markers_give_their_centres():
    shapes = ["o", "s", "^", "v", "D", "*", "p", "+", "x", "."]

    def draw(axes):
        for index, shape in enumerate(shapes):
            axes.plot(
                X[::8], WAVE[::8] + index, "k" + shape, label=f"set {index}", mfc=("k", "none")[index % 2]
            )
        axes.set_xlim(0, 14)
        axes.legend(numpoints=2)

    curves, _ = curves_of(draw)
    assert [curve.name for curve in curves] == [f"set {index}" for index in range(len(shapes))]
    for index, curve in enumerate(curves):
        assert np.allclose([curve.x, curve.y], [X[::8], WAVE[::8] + index], atol=5e-3)


@pytest.mark.parametrize("options", [{"fmt": "o"}, {"fmt": "s-", "capsize": 3}, {"fmt": "none", "xerr": 0.3}])
def test_error_bars_are_errors(options):
    x, y, errors = X[::8], WAVE[::8], [0.1 * SLOPE[::8] + 0.1, 0.3 * SLOPE[::8]]
    (panel,) = panels_in(
        saved(lambda axes: (axes.errorbar(x, y, errors, label="data", **options), axes.legend()))[0]
    )
    for (curve,) in (panel.curves(), read_text(panel.as_text()).curves):
        assert curve.name == "data"
        assert np.allclose(
            [curve.x, curve.y, curve.error_below, curve.error_above], [x, y, *errors], atol=1e-3
        )


def test_markers_on_a_line_are_that_line_and_a_model_through_data_is_not():
    def draw(axes):
        axes.plot(X, WAVE, "o-", markevery=6, label="both")
        axes.plot(X, HILL, "r", label="model")
        axes.plot(X[::6], HILL[::6], "ks", label="data")
        axes.legend()

    assert [(c.name, c.x.size) for c in curves_of(draw)[0]] == [("both", 60), ("model", 60), ("data", 10)]


def test_a_scatter_of_many_colours_and_one_that_overlaps_itself():
    def draw(axes):
        axes.scatter(X[::4], WAVE[::4], c=X[::4])
        axes.plot(np.repeat(X, 2), np.repeat(HILL, 2), "r^", mew=0)

    coloured, doubled = curves_of(draw)[0]
    assert np.allclose(coloured.y, WAVE[::4], atol=1e-3) and np.allclose(doubled.y, HILL, atol=1e-3)


def test_the_cells_of_a_map_are_no_markers():
    (panel,) = panels_in(saved(lambda axes: axes.pcolor(np.add.outer(X[::2], X[::2]) // 3))[0])
    assert not panel.traces


def test_series_that_coincide_are_both_kept_and_white_on_black_is_a_curve():
    def draw(axes):
        axes.plot(X, WAVE, "ro", X, WAVE, "r^", X, HILL, "w")
        axes.set_facecolor("k")

    assert len(curves_of(draw)[0]) == 3
