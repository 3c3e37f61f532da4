"""A figure for a paper, drawn by Matplotlib from the same scene as the page: 7 inches wide, on white."""

import io
import threading
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib import colors, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle

from dashboard.comparing.picture import Picture
from dashboard.drawing.scene import Key, Look, Raster, Scale, Scene
from dashboard.drawing.ticks import ticks_of
from dashboard.model.links import shorten
from dashboard.model.styles import Style, colour

_POINT = 0.75
"""Points in a pixel of the page."""

_WIDTH, _HEIGHT, _STRIP = 580, 350, 95
_MOST_KEYS = 24
_MARKERS = {
    "circle": "o",
    "triangle": "^",
    "dash": "_",
    "square": "s",
    "diamond": "d",
    "inverted_triangle": "v",
}
_STYLE: Any = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": 11,
    "mathtext.fontset": "stix",
    "text.usetex": False,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "lines.scale_dashes": False,
    **{f"{axis}tick.direction": "in" for axis in "xy"},
    "xtick.top": True,
    "ytick.right": True,
}

# Matplotlib's settings and its parser of formulas belong to the whole process.
_LOCK = threading.Lock()


def figure_bytes(picture: Picture, units: str, file_format: str) -> bytes:
    scene, strips = picture.scene(Look(units, _WIDTH, _HEIGHT)), picture.strips(Look(units, _WIDTH, _STRIP))
    with _LOCK, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # of a visitor's name in another script
        file = io.BytesIO()
        figure_of(scene, strips).savefig(file, format=file_format, dpi=300)
    return file.getvalue()


def figure_of(scene: Scene, strips: list[Scene]) -> Figure:
    keys = [key for key in scene.keys if not key.hidden][:_MOST_KEYS]
    columns = max(1, min(4, 106 // (8 + max((len(shorten(key.label, 70)) for key in keys), default=1))))
    heights = [_HEIGHT, *[_STRIP] * len(strips)]
    figure = Figure((7, (sum(heights) + 60 + 20 * -(-len(keys) // columns)) / 96), layout="constrained")
    panels = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    for axes, drawn, height in zip(panels, [scene, *strips], heights, strict=True):
        _draw(axes, drawn, height)
        if axes is not panels[-1]:
            axes.set_xlabel("")
            axes.tick_params(labelbottom=False)
    if keys:
        labels = [shorten(key.label, 70) for key in keys]
        legend = figure.legend(
            map(_handle, keys),
            ["-"] * len(keys),
            loc="outside upper center",
            ncols=columns,
            frameon=False,
            fontsize=10,
        )
        # Set afterwards, a name is not hidden for a leading underscore; nor is its $ a formula.
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(text="".join(filter(str.isprintable, label)), parse_math=False)
    return figure


def _line(style: Style, joined: bool = True) -> dict[str, Any]:
    dashes = (0, [part * _POINT for part in style.pattern]) if style.pattern else "solid"
    ink = colour(style.colour, "light")
    return {
        "color": ink,
        "linewidth": style.width * _POINT,
        "linestyle": dashes if joined else "none",
        "alpha": style.alpha,
        "solid_capstyle": "butt",
    }


def _handle(key: Key) -> Line2D:
    return Line2D(
        [],
        [],
        **_line(key.style, key.mark != "points"),
        marker=_MARKERS.get(key.marker, "" if key.mark in ("line", "bars") else "o"),
        markerfacecolor="white" if key.hollow else None,
        markersize=4,
    )


def _draw(axes: Axes, scene: Scene, height: float) -> None:
    axes.set(xscale="log" if scene.x.log else "linear", yscale="log" if scene.y.log else "linear")
    if scene.x.asinh:
        axes.set_xscale("asinh", linear_width=scene.x.factor)
    axes.set(xlim=(scene.x.low, scene.x.high), ylim=(scene.y.low, scene.y.high))
    if scene.raster:
        _draw_raster(axes, scene, scene.raster)
    for stroke in scene.strokes:
        axes.plot(stroke.x, stroke.y, **_line(stroke.style))
    for dots in (dots for dots in scene.dots if dots.style.alpha):
        marker = MarkerStyle(_MARKERS[dots.marker]).rotated(rad=dots.angle)
        axes.plot(
            dots.x,
            dots.y,
            **_line(dots.style, joined=False),
            marker=marker,
            markerfacecolor="white" if dots.hollow else None,
            markersize=dots.size * _POINT * 0.8,
        )
    for label in scene.labels:
        place: dict[str, Any] = {"ha": label.align, "va": label.baseline.replace("middle", "center")}
        axes.text(
            label.x,
            label.y,
            label.text,
            color=colour(label.colour, "light"),
            size=9.5,
            parse_math=False,
            clip_on=True,
            bbox={"color": colour(label.backing, "light"), "pad": 0.5, "linewidth": 0},
            **place,
        )
    _set_ticks(axes.xaxis, scene.x, _WIDTH, horizontal=True)
    _set_ticks(axes.yaxis, scene.y, height, horizontal=False)
    if scene.radial:
        axes.set(aspect="equal", frame_on=False)


def _set_ticks(axis: Any, scale: Scale, pixels: float, *, horizontal: bool) -> None:
    ticks = ticks_of(scale, pixels, horizontal=horizontal)
    axis.set_major_locator(ticker.FixedLocator(list(ticks.labels)))
    axis.set_major_formatter(ticker.FixedFormatter([_typeset(text) for text in ticks.labels.values()]))
    axis.set_minor_locator(ticker.FixedLocator(ticks.minor))
    axis.set_minor_formatter(ticker.NullFormatter())
    axis.set_label_text(f"${ticks.title}$" if scale.text else "", size=12)
    axis.set_visible(bool(scale.text))


def _typeset(tick: str) -> str:
    sign, _, power = tick.partition("10")
    exponent = power.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    return f"{sign}$10^{{{exponent}}}$" if tick[-1] in "⁰¹²³⁴⁵⁶⁷⁸⁹" else tick


def _draw_raster(axes: Axes, scene: Scene, raster: Raster) -> None:
    rows, columns = raster.values.shape
    left, right = scene.x.flatten(raster.x).tolist()
    x = scene.x.unflatten((np.geomspace if scene.x.log else np.linspace)(left, right, columns + 1))
    y = (np.geomspace if scene.y.log else np.linspace)(*raster.y, rows + 1)
    norm = (colors.LogNorm if raster.scale.log else colors.Normalize)(raster.scale.low, raster.scale.high)
    mesh = axes.pcolormesh(x, y, raster.values, norm=norm, cmap="viridis", rasterized=True)
    bar = axes.figure.colorbar(mesh, ax=axes, pad=0.02)
    _set_ticks(bar.ax.yaxis, raster.scale, _HEIGHT, horizontal=False)
