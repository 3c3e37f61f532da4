"""An axis is read rightly, or not at all."""

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.patheffects import Normal
from matplotlib.style import library
from matplotlib.ticker import FuncFormatter, NullLocator

from dashboard.tracing import Axis
from dashboard.tracing.vector.fonts import decoded
from dashboard.tracing.vector.numerals import factor_of, values_of
from tests.dashboard.tracing.drawn import HILL, WAVE, X, assert_same, panels_in, saved

CM = {"mathtext.fontset": "cm", "font.family": "cmr10", "axes.formatter.use_mathtext": True}
INWARD = {"xtick.direction": "in", "ytick.direction": "in", "xtick.top": True, "ytick.right": True}


def crossed(axes):
    axes.spines[["left", "bottom"]].set_position("zero")
    axes.spines[["top", "right"]].set_visible(False)


def set_off(axes):
    axes.spines[["left", "bottom"]].set_position(("outward", 8))
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines["bottom"].set_bounds(2, 8)
    axes.set_xticks([2, 4, 6, 8])


def formatted(function):
    return lambda axes: axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: function(value)))


def logarithmic(axes):
    axes.set(xscale="log", yscale="log")


SCALES = {
    "negative": (-X, -WAVE, None, None),
    "reversed": (X, WAVE, lambda axes: axes.set(xlim=(10, 0), ylim=(5, 1)), None),
    "factors": (X * 1e12, WAVE * 1e-25, None, None),
    "factors as powers": (X * 1e12, WAVE * 1e-25, None, {"axes.formatter.use_mathtext": True}),
    "offsets": (511 + X * 1e-4, -2 + WAVE * 1e-6, None, None),
    "Computer Modern": (X - 5, WAVE * 1e-9, None, CM),
    "Computer Modern, log": (10**-X, 10**-HILL, logarithmic, CM | {"pdf.fonttype": 42}),
    "standard fonts": (X - 5, WAVE, None, {"pdf.use14corefonts": True, "axes.unicode_minus": False}),
    "less than a decade": (X / 2 + 1.5, WAVE, logarithmic, None),
    "two decades labelled": (X**2 * 0.5, WAVE**4 / 2, logarithmic, INWARD),
    "sixty decades": (X, 10 ** (-20 * HILL), lambda axes: axes.set_yscale("log"), None),
    "base two": (X**3, WAVE, lambda axes: axes.set_xscale("log", base=2), None),
    "crossed": (X - 4, WAVE - 3, crossed, None),
    "set off and trimmed": (X, WAVE, set_off, None),
    "a grid for ticks": (X, WAVE, None, library["seaborn-v0_8"]),
    "a grey ground": (X, WAVE, None, library["ggplot"]),
    "classic": (X, WAVE, None, library["classic"]),
    "slanted labels": (X * 100, WAVE, lambda axes: axes.tick_params("x", labelrotation=45), None),
    "upright labels": (X, WAVE, lambda axes: axes.tick_params("y", labelrotation=90), None),
    "on the right": (X, WAVE * 1e9, lambda axes: (axes.yaxis.tick_right(), axes.xaxis.tick_top()), None),
    "decimal commas": (X, WAVE, formatted(lambda value: f"{value:.2f}".replace(".", ",")), None),
    "thousands": (X, WAVE * 1000, formatted(lambda value: f"{value:,.0f}"), None),
    "multiples of π": (X, WAVE, lambda axes: axes.set_xticks(np.pi * np.arange(3), ["0", "π", "2π"]), None),
}


@pytest.mark.parametrize("name", SCALES)
def test_scales(name):
    x, y, adjust, style = SCALES[name]
    data, axes = saved(lambda axes: (axes.plot(x, y), adjust and adjust(axes)), style=style)
    (panel,) = panels_in(data)
    (curve,) = panel.curves()
    assert_same(curve, axes, x, y)


def outlined(axes):
    for label in axes.get_yticklabels():
        label.set_path_effects([Normal()])


def two_labels(axes):
    axes.set_yticks([1, 10])
    axes.yaxis.set_minor_locator(NullLocator())


@pytest.mark.parametrize(
    ("adjust", "cause"),
    [
        (lambda axes: axes.set(yscale="symlog", ylim=(0, 1000)), "neither"),
        (lambda axes: axes.set_yscale("function", functions=(np.cbrt, lambda v: v**3)), "neither"),
        (lambda axes: axes.set_yticks([2, 3, 4, 5], ["2", "3", "7", "5"]), "neither"),
        (lambda axes: axes.set_yticks([2, 3, 4], ["low", "mid", "high"]), "numbers"),
        (two_labels, "too few ticks"),
        (outlined, "no labels that are text"),
    ],
)
def test_a_scale_is_never_guessed_and_two_ticks_then_give_the_curve(adjust, cause):
    data, axes = saved(lambda axes: (axes.plot(X, WAVE), adjust(axes)))
    (panel,) = panels_in(data)
    assert panel.x and not panel.y and cause in panel.notes[0]
    with pytest.raises(ValueError, match="scale of y is not known"):
        panel.curves()
    if axes.get_yscale() == "linear":
        ticks = zip((panel.frame.bottom, panel.frame.top), axes.get_ylim(), strict=True)
        (curve,) = panel.curves(y=Axis.from_ticks(list(ticks)))
        assert_same(curve, axes, X, WAVE)


@pytest.mark.parametrize("space", [0, 0.3])
def test_a_grid_of_panels_shares_its_axes(space):
    def draw(grid):
        grid[0, 0].figure.subplots_adjust(wspace=space, hspace=space)
        for index, axes in enumerate(grid.flat):
            axes.plot(X, WAVE * (1 + index))
            axes.set(xlim=(0, 10), ylim=(0, 10 if index < 2 else 20), xticks=[0, 2, 4, 6, 8])
            axes.set_title("a heading" * bool(space))

    data, grid = saved(draw, 2, 2, sharex=True, sharey="row", style=INWARD, figsize=(7, 6))
    for index, (panel, axes) in enumerate(zip(panels_in(data), grid.flat, strict=True)):
        (curve,) = panel.curves()
        assert_same(curve, axes, X, WAVE * (1 + index))


def test_a_neighbour_with_other_ticks_lends_no_axis():
    def draw(pair):
        pair[0].plot(X * 7, WAVE)
        pair[0].tick_params(labelbottom=False)
        pair[1].plot(X, WAVE)

    assert [bool(panel.x) for panel in panels_in(saved(draw, 2)[0])] == [False, True]


def test_each_panel_has_its_own_factor():
    data, pair = saved(
        lambda pair: (pair[0].plot(X * 1e9, WAVE), pair[1].plot(X, WAVE * 1e-9)), 2, figsize=(5, 7)
    )
    upper, lower = (panel.curves()[0] for panel in panels_in(data))
    assert_same(upper, pair[0], X * 1e9, WAVE)
    assert_same(lower, pair[1], X, WAVE * 1e-9)


def test_a_colour_bar_is_no_panel_and_no_axis():
    def draw(axes):
        axes.plot(X, WAVE)
        axes.figure.colorbar(mpl.cm.ScalarMappable(mpl.colors.LogNorm(1, 1e3)), ax=axes, pad=0.01)

    data, axes = saved(draw)
    (panel,) = panels_in(data)
    assert_same(*panel.curves(), axes, X, WAVE)


@pytest.mark.parametrize("below", [True, False])
def test_twin_axes_have_their_own_curves(below):
    data, axes = saved(
        lambda axes: (axes.plot(X, WAVE), axes.twinx().semilogy(X, 10**HILL, "r")),
        style={"axes.axisbelow": below},
    )
    (panel,) = panels_in(data)
    left, right = panel.curves()
    assert_same(left, axes, X, WAVE)
    assert_same(right, axes.figure.axes[1], X, 10**HILL)


def test_second_scales_do_not_change_the_curves():
    def draw(axes):
        axes.plot(X, WAVE, X, HILL)
        axes.secondary_xaxis("top", functions=(lambda x: 511 * x, lambda x: x / 511))
        axes.secondary_yaxis("right", functions=(lambda y: 0.665 * y, lambda y: y / 0.665))

    data, axes = saved(draw)
    (panel,) = panels_in(data)
    for curve, y in zip(panel.curves(), (WAVE, HILL), strict=True):
        assert_same(curve, axes, X, y)
    assert len(panel.notes) == 2


def test_an_inset_keeps_its_curve_to_itself():
    def draw(axes):
        axes.plot(X, WAVE)
        axes.set_ylim(0, 10)
        axes.inset_axes((0.55, 0.6, 0.4, 0.35)).plot(X * 10, HILL, "r")
        axes.child_axes[0].set_yticks([5, 6, 7, 8])

    data, axes = saved(draw)
    outer, inner = panels_in(data)
    assert_same(*outer.curves(), axes, X, WAVE)
    assert_same(*inner.curves(), axes.child_axes[0], X * 10, HILL)


@pytest.mark.parametrize("style", [None, CM])
def test_titles_give_units(style):
    titles = {"xlabel": r"$B$ [$10^{12}$ G]", "ylabel": r"$\log_{10}(\sigma/\sigma_T)$"}
    (panel,) = panels_in(saved(lambda axes: (axes.plot(X, WAVE), axes.set(**titles)), style=style)[0])
    (curve,) = panel.curves()
    assert (curve.x_guess.unit, curve.x_guess.scale) == ("G", 1e12)
    assert (curve.y_guess.unit, curve.y_guess.log10) == ("σ_T", True)


@pytest.mark.parametrize(
    ("label", "value"),
    [
        ("10⁻³", 1e-3),
        ("102", 102),
        ("2×10²", 200),
        ("5·10⁻¹", 0.5),
        ("−1.5e+03", -1500),
        ("3k", 3e3),
        ("2□", None),
    ],
)
def test_labels(label, value):
    assert values_of([label]) == [pytest.approx(value)]


@pytest.mark.parametrize(
    ("text", "factor"), [("·10⁴", (1e4, 0)), ("#10⁻³", (1e-3, 0)), ("1e−5+1.2", (1e-5, 1.2))]
)
def test_factors(text, factor):
    assert factor_of(text) == pytest.approx(factor)


def test_the_letters_of_tex_need_no_map():
    assert "".join(decoded(code, "ABCDEF+CMMI10", True) for code in b"!\x1b=:") == "ωσ/."
    assert decoded(0, "CMSY7", True) + decoded(ord("!"), "Helvetica", True) == "−!"


@pytest.mark.parametrize("form", ["$10^{{{:.0f}}}$", "1e{:.0f}"])
def test_the_last_label_of_the_panel_above_is_no_factor(form):
    def draw(pair):
        pair[0].figure.subplots_adjust(hspace=0.02)
        pair[0].semilogy(X, 10**-WAVE)
        pair[0].set_ylim(1e-5, 0.1)
        formatted(lambda value: form.format(np.log10(value)))(pair[0])
        pair[1].plot(X, WAVE)
        pair[1].set_ylim(0, 4.9)

    data, pair = saved(draw, 2, sharex=True)
    assert_same(*panels_in(data)[1].curves(), pair[1], X, WAVE)
