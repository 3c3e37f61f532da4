"""A figure for a paper, drawn by Matplotlib from the same scene as the page."""

import io
import re
import textwrap
import threading
import warnings
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib import colors, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Patch

from dashboard.comparing.picture import Picture
from dashboard.drawing.histograms import FILL
from dashboard.drawing.scene import Key, Look, Raster, Scale, Scene
from dashboard.drawing.ticks import ticks_of
from dashboard.export.fonts import families_for
from dashboard.export.notes import without_advice
from dashboard.export.pens import MARKERS, POINT, pen, printable
from dashboard.model.links import shorten
from dashboard.model.styles import colour, tint


class _Size(NamedTuple):
    """The figure's width in inches, and its parts in the page's pixels. A narrow one has smaller pixels."""

    inches: float
    width: float
    height: float
    strip: float
    scale: float


_SIZES = {1: _Size(3.4, 330, 240, 70, 0.78), 2: _Size(7, 580, 350, 95, 1.0)}
_MOST_KEYS = 24
_STACKED_HEIGHT = 0.45  # of a plot's own, at least
_AS_WIDE_AS_STIX = b"'Times New Roman', 'Times', 'Liberation Serif'"
_FOOTNOTE_PIXELS = 15  # for each line
_STYLE: Any = {
    "svg.fonttype": "none",  # text stays text
    "lines.solid_capstyle": "butt",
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


def figure_bytes(
    picture: Picture, units: str, file_format: str, caption: str = "", columns: int = 2
) -> bytes:
    """As wide as so many `columns` of a journal."""
    size = _SIZES[columns]
    if count := len(picture.sampled.panels):
        size = size._replace(height=size.height * max(_STACKED_HEIGHT, 1.3 / count))
    scenes = picture.scenes(Look(units, size.width, size.height), size.strip)
    notes = " ".join(without_advice(picture.sampled.notes))
    labels = (label.text for scene in scenes for label in scene.labels)
    texts = [caption, notes, *(key.label for key in scenes[0].keys), *labels]
    with _LOCK, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # of a script that no font here has
        style = _STYLE | {"font.family": families_for("".join(texts)), "font.size": 11 * size.scale}
        with matplotlib.rc_context(style):
            _figure(scenes, caption, notes, size).savefig(file := io.BytesIO(), format=file_format, dpi=300)
    if file_format == "svg":  # few viewers have STIX, and a wider stand-in would overlap
        return file.getvalue().replace(b"'STIXGeneral'", b"'STIXGeneral', " + _AS_WIDE_AS_STIX)
    return file.getvalue()


def _figure(scenes: list[Scene], caption: str, notes: str, size: _Size) -> Figure:
    keys = [key for key in scenes[0].keys if not key.hidden][:_MOST_KEYS]
    letters = round(size.width / 5.5)
    labels = [textwrap.fill(printable(shorten(key.label, 90)), letters - 8) for key in keys]
    columns = max(1, min(4, letters // (8 + max(map(len, labels), default=1))))
    unbroken = re.sub(r" (?==)|(?<==) |(?<=[\d⁰¹²³⁴-⁹]) ", "\0", printable(caption))  # B = 10¹² G
    lines = [line.replace("\0", " ") for line in textwrap.wrap(unbroken, letters)]
    footnote = textwrap.wrap(printable(notes), round(1.15 * letters))
    heights = [size.strip if scene.is_strip else size.height for scene in scenes]
    pixels = sum(heights) + 60 + 20 * -(-len(keys) // columns) + 16 * len(lines)
    foot = _FOOTNOTE_PIXELS * (len(footnote) + 0.5 * bool(footnote))
    whole = Figure((size.inches, (pixels + foot) * size.scale / 96), layout="constrained")
    figure: Figure | SubFigure = whole
    if footnote:  # the page's warnings, in a band of their own under the legend
        rows = whole.add_gridspec(2, height_ratios=[pixels, foot])
        figure, band = whole.add_subfigure(rows[0]), whole.add_subfigure(rows[1])
        band.text(0.02, 0.5, "\n".join(footnote), size=8 * size.scale, va="center", parse_math=False)
    panels = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    panels[0].set_title("\n".join(lines), size="small", parse_math=False)
    for axes, drawn, height in zip(panels, scenes, heights, strict=True):
        _draw(axes, drawn, size._replace(height=height))
        if axes is not panels[-1]:
            axes.set_xlabel("")
            axes.tick_params(labelbottom=False)
    if keys:
        place: dict[str, Any] = {"loc": "outside lower center", "ncols": columns}
        legend = figure.legend(
            map(_handle, keys), ["-"] * len(keys), frameon=False, fontsize=10 * size.scale, **place
        )
        # Set afterwards, a name is not hidden for a leading underscore; nor is its $ a formula.
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(text=label, parse_math=False)
    return whole


def _handle(key: Key) -> Line2D | Patch:
    if key.mark == "bars":  # or the areas of a map
        return Patch(facecolor=tint(key.style, "light"))
    if key.mark == "histogram":
        fill = tint(key.style.but(alpha=FILL * key.style.alpha), "light")
        return Patch(facecolor=fill, edgecolor=tint(key.style, "light"))
    return Line2D(
        [],
        [],
        **pen(key.style, key.mark != "points"),
        marker=MARKERS.get(key.marker, "" if key.mark in ("line", "steps") else "o"),
        markerfacecolor="white" if key.hollow else None,
        markersize=4,
    )


def _draw(axes: Axes, scene: Scene, size: _Size) -> None:
    axes.set(xscale="log" if scene.x.log else "linear", yscale="log" if scene.y.log else "linear")
    if scene.x.asinh:
        axes.set_xscale("asinh", linear_width=scene.x.factor)
    axes.set(xlim=(scene.x.low, scene.x.high), ylim=(scene.y.low, scene.y.high))
    if scene.raster:
        _draw_raster(axes, scene, scene.raster, size.height)
    for area in scene.areas or []:
        edge: dict[str, Any] = {"edgecolor": "white", "linewidth": 0.6 * area.edged}
        axes.fill(area.x, area.y, facecolor=tint(area.style, "light"), **edge, zorder=0)
    for stroke in scene.strokes:
        axes.plot(stroke.x, stroke.y, **pen(stroke.style.but(width=stroke.style.width * size.scale)))
    for dots in (dots for dots in scene.dots if dots.style.alpha):
        marker = MarkerStyle(MARKERS[dots.marker]).rotated(rad=dots.angle)
        axes.plot(
            dots.x,
            dots.y,
            **pen(dots.style, joined=False),
            marker=marker,
            markerfacecolor="white" if dots.hollow else None,
            markersize=dots.size * POINT * 0.8 * size.scale,
        )
    for label in scene.labels:
        place: dict[str, Any] = {"ha": label.align, "va": label.baseline.replace("middle", "center")}
        axes.text(
            label.x,
            label.y,
            label.text,
            color=colour(label.colour, "light"),
            size=9.5 * size.scale * label.size,
            parse_math=False,
            clip_on=True,
            bbox={"color": colour(label.backing, "light"), "pad": 0.5, "linewidth": 0}
            if label.backing
            else None,
            **place,
        )
    _set_ticks(axes.xaxis, scene.x, size.width, horizontal=True)
    _set_ticks(axes.yaxis, scene.y, size.height, horizontal=False)
    if scene.radial:
        axes.set(aspect="equal", frame_on=False)


def _set_ticks(axis: Any, scale: Scale, pixels: float, *, horizontal: bool) -> None:
    ticks = ticks_of(scale, pixels, horizontal=horizontal)
    axis.set_major_locator(ticker.FixedLocator(list(ticks.labels)))
    axis.set_major_formatter(ticker.FixedFormatter([_typeset(text) for text in ticks.labels.values()]))
    axis.set_minor_locator(ticker.FixedLocator(ticks.minor))
    axis.set_minor_formatter(ticker.NullFormatter())
    axis.set_label_text(f"${ticks.title}$" if scale.text else "", size=1.1 * matplotlib.rcParams["font.size"])
    axis.set_visible(bool(scale.text))


def _typeset(tick: str) -> str:
    sign, _, power = tick.partition("10")
    exponent = power.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    return f"{sign}$10^{{{exponent}}}$" if tick[-1] in "⁰¹²³⁴⁵⁶⁷⁸⁹" else tick


def _draw_raster(axes: Axes, scene: Scene, raster: Raster, height: float) -> None:
    rows, columns = raster.values.shape
    left, right = scene.x.flatten(raster.x).tolist()
    x = scene.x.unflatten((np.geomspace if scene.x.log else np.linspace)(left, right, columns + 1))
    y = (np.geomspace if scene.y.log else np.linspace)(*raster.y, rows + 1)
    norm = (colors.LogNorm if raster.scale.log else colors.Normalize)(raster.scale.low, raster.scale.high)
    values = np.maximum(raster.values, raster.scale.low)  # or a log scale would leave 0 blank
    mesh = axes.pcolormesh(x, y, values, norm=norm, cmap="viridis", rasterized=True)
    bar = axes.figure.colorbar(mesh, ax=axes, pad=0.02)
    _set_ticks(bar.ax.yaxis, raster.scale, height, horizontal=False)
