"""Curves are traced from pictures as people make and save them."""

import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.style import library
from PIL import Image

from dashboard.tracing import Axis
from tests.dashboard.tracing.drawn import HILL, SLOPE, WAVE, X, misses, panels_in, saved


def three(axes, pens=("C0-", "C1--", "k-"), **legend):
    for y, pen, name in zip((WAVE, HILL, SLOPE), pens, ("O mode", "X mode, b = 1", "limit"), strict=True):
        axes.plot(X, y, pen, label=name)
    axes.set_ylim(0, 12)
    axes.legend(**legend)


def traced(data, axes):
    (panel,) = panels_in(data)
    (left, bottom), (right, top) = axes.bbox.get_points()
    height = axes.figure.bbox.height
    x = Axis.from_ticks(list(zip((left, right), axes.get_xlim(), strict=True)))
    y = Axis.from_ticks(list(zip((height - bottom, height - top), axes.get_ylim(), strict=True)))
    return panel.curves(x, y)


def assert_traced(curves, axes, ys=(WAVE, HILL, SLOPE), x=X):
    assert len(curves) == len(ys)
    for y in ys:
        assert min(max(np.percentile(d, 93) for d in misses(curve, axes, x, y)) for curve in curves) < 6e-3


def noted(axes):
    three(axes, loc="upper left", edgecolor="k", fancybox=False)
    axes.text(6, 10, "B = 10 G, θ = 30°")
    axes.axvline(7.5, color="grey", linestyle=":")


def with_band(axes):
    three(axes)
    axes.fill_between(X, WAVE - 0.7, WAVE + 0.7, alpha=0.3, lw=0)


INWARD = {"xtick.direction": "in", "ytick.direction": "in", "xtick.top": True, "xtick.minor.visible": True}
PICTURES = {
    "a grid and inward ticks": (three, INWARD | {"axes.grid": True}),
    "a dotted black grid": (three, {"axes.grid": True, "grid.color": "k", "grid.linestyle": ":"}),
    "text, a rule and a boxed legend": (noted, None),
    "no box": (
        lambda axes: three(axes, frameon=False, ncols=2),
        {"axes.spines.top": False, "axes.spines.right": False},
    ),
    "dots and dashes": (lambda axes: three(axes, ("r:", "g-.", "k--")), None),
    "black and grey": (lambda axes: three(axes, ("k-", "C7--", "b-")), None),
    "thin": (three, {"lines.linewidth": 0.6}),
    "thick": (three, {"lines.linewidth": 3.5}),
    "a band": (with_band, None),
    "dark": (lambda axes: three(axes, ("C0-", "C3--", "w-")), library["dark_background"]),
    "a grey ground": (three, library["ggplot"]),
}


@pytest.mark.parametrize("name", PICTURES)
def test_one_curve_for_each_colour_and_nothing_else(name):
    draw, style = PICTURES[name]
    data, axes = saved(draw, style=style, kind="png", dpi=120)
    assert_traced(traced(data, axes), axes)


def test_curves_that_cross_and_leave_the_frame():
    x = np.linspace(0, 10, 800)
    ys = [1 / (0.02 + (x - 3) ** 2) + 1, 5 + 4 * np.sin(2 * x), 9 - 0.8 * x, 2 + 6 / (1 + 200 * (x - 7) ** 2)]
    data, axes = saved(lambda axes: (axes.plot(x, np.transpose(ys)), axes.set_ylim(0, 10)), kind="png")
    curves = traced(data, axes)
    assert len(curves) == 4
    for y in ys:
        assert min(np.percentile(misses(curve, axes, x, y)[0], 93) for curve in curves) < 6e-3


@pytest.mark.parametrize("dashes", ["--", ":"])
def test_a_steep_peak_in_dashes_is_climbed(dashes):
    x = np.linspace(0, 10, 2000)
    y = 1 + 8 / (1 + 60 * (x - 3) ** 2)
    data, axes = saved(
        lambda axes: (axes.plot(x, y, dashes, label="b = 0"), axes.legend(), axes.grid()), kind="png"
    )
    (curve,) = traced(data, axes)
    assert_traced([curve], axes, [y], x)
    assert curve.y.max() == pytest.approx(9, abs=0.2)


def test_markers_give_their_centres():
    data, axes = saved(lambda axes: axes.errorbar(X[::6], WAVE[::6], 0.2, fmt="o"), kind="png")
    (curve,) = traced(data, axes)
    assert np.allclose([curve.x, curve.y], [X[::6], WAVE[::6]], atol=0.03)


def resaved(image, kind, **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def turned(image):
    exif = Image.Exif()
    exif[0x0112] = 6
    return resaved(image.convert("RGB").rotate(90, expand=True), "JPEG", quality=90, exif=exif)


def transparent(image):
    pixels = np.array(image)
    pixels[(pixels == 255).all(axis=2)] = 0
    return resaved(Image.fromarray(pixels), "PNG")


SAVED = {
    "transparent": transparent,
    "a palette": lambda image: resaved(image.convert("RGB").quantize(64), "PNG"),
    "16 bits of grey": lambda image: resaved(
        Image.fromarray(np.array(image.convert("L"), np.uint16) * 257), "PNG"
    ),
    "turned by EXIF": turned,
    "a poor JPEG": lambda image: resaved(image.convert("RGB"), "JPEG", quality=50),
    "CMYK": lambda image: resaved(image.convert("CMYK"), "JPEG", quality=90),
}


@pytest.fixture(scope="module")
def picture():
    data, axes = saved(three, kind="png", dpi=120)
    return Image.open(io.BytesIO(data)), axes


@pytest.mark.parametrize("name", SAVED)
def test_ways_of_saving(name, picture):
    image, axes = picture
    assert_traced(traced(SAVED[name](image), axes), axes)


def test_panels_are_found_with_their_ticks():
    data, pair = saved(lambda pair: [axes.plot(X, WAVE) for axes in pair], 1, 2, kind="png", figsize=(8, 3))
    for panel, axes in zip(panels_in(data), pair, strict=True):
        assert panel.x_ticks == pytest.approx(
            [axes.transData.transform((x, 0))[0] for x in (2, 4, 6, 8)], abs=1
        )
        assert len(panel.traces) == 1


def test_panels_that_touch_are_parted_but_not_one_with_a_rule():
    def draw(pair):
        pair[0].figure.subplots_adjust(hspace=0)
        pair[0].plot(X, WAVE)
        pair[1].plot(X, HILL)

    assert [len(panel.traces) for panel in panels_in(saved(draw, 2, sharex=True, kind="png")[0])] == [1, 1]
    data, axes = saved(lambda axes: (axes.plot(X, WAVE), axes.axhline(3, c="k", lw=0.8)), kind="png")
    assert_traced(traced(data, axes), axes, [WAVE])


def test_a_black_line_on_a_bright_band():
    data, axes = saved(
        lambda axes: (axes.fill_between(X, WAVE - 1, WAVE + 1, color="gold"), axes.plot(X, WAVE, "k")),
        kind="png",
    )
    assert_traced(traced(data, axes), axes, [WAVE])


@pytest.mark.parametrize("levels", [np.add.outer(WAVE, HILL), np.outer(HILL - 5, HILL - 5)])
def test_a_map_has_no_curves(levels):
    (panel,) = panels_in(saved(lambda axes: axes.imshow(levels), kind="png", dpi=60)[0])
    assert not panel.traces and "map" in panel.notes[0]


def test_a_picture_in_a_pdf_is_traced(picture):
    image, axes = picture
    page = Figure(figsize=(8, 10))
    page.add_axes((0.1, 0.5, 5 / 8, 0.36), frameon=False, xticks=[], yticks=[]).imshow(
        image, interpolation="none"
    )
    page.savefig(file := io.BytesIO(), format="pdf")
    (panel,) = panels_in(file.getvalue())
    assert not panel.x and panel.frame.left == pytest.approx(72 * (0.8 + 0.17 * 5), abs=1)
    x = Axis.from_ticks(list(zip(panel.frame[::2], axes.get_xlim(), strict=True)))
    y = Axis.from_ticks([(panel.frame.bottom, 0), (panel.frame.top, 12)])
    assert_traced(panel.curves(x, y), axes)


def test_curves_that_are_a_picture_between_drawn_axes():
    data, axes = saved(lambda axes: axes.plot(X, WAVE, rasterized=True), dpi=200)
    (panel,) = panels_in(data)
    assert_traced(panel.curves(), axes, [WAVE])
