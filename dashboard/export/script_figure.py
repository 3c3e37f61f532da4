"""The part of a script that draws its numbers, in plain Matplotlib for its reader to change."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.comparing.picture import Picture
from dashboard.drawing.histograms import BAND, FILL
from dashboard.drawing.marks import FAINT
from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.scene import Look, Scale, Scene
from dashboard.export.pens import MARKERS, pen, printable
from dashboard.export.statements import Script
from dashboard.model.styles import colour, tint

_FOOTNOTE_LETTERS = 130
_MAIN = """

if __name__ == "__main__":
    draw().savefig("figure.pdf")
    plt.show()"""


def of_lines(picture: Picture, units: str, caption: str, frames: Sequence[dict[str, SampledCurve]]) -> str:
    """`frames` hold the curves of each panel and strip, by their keys in the script."""
    scenes, text = picture.scenes(Look(units), Look().height / 4), Script()
    panels = iter(picture.panels())
    heights = [1 if scene.is_strip else 2.5 if picture.sampled.panels else 4 for scene in scenes]
    options = {"sharex": True, "squeeze": False, "height_ratios": heights, "figsize": (7, 1 + sum(heights))}
    if scenes[0].radial:
        options |= {"subplot_kw": {"projection": "polar"}}
    text.add("figure, panels = " + _call("plt.subplots", len(scenes), **options, layout="constrained"))
    for index, (scene, curves) in enumerate(zip(scenes, frames, strict=True)):
        text.add(f"ax = panels[{index}, 0]")
        panel = None if scene.is_strip else next(panels)
        if scene.radial:
            _add_polar(text, scene.radial, curves)
            if panel and panel.heading:
                text.add(_call("ax.set_title", repr(panel.heading), loc="right", size=9))
            continue
        _add_axes(text, scene)
        for key, curve in curves.items():
            _add_curve(text, key, curve, scene)
        for mark in [mark for mark in panel.sampled.landmarks if mark.label] if panel else ():
            rule = {"ymax": scene.ceiling, "color": "0.8", "lw": 0.7, "zorder": 0}
            text.add(_call("ax.axvline", mark.x * scene.x.factor, **rule))
        text.add("ax.label_outer()")
    of_family = {
        key.name for _, curve in picture.visible() if curve.keys != [curve.key] for key in curve.keys
    }
    for entry in (entry for entry in scenes[0].keys if entry.name in of_family):
        text.add(_call("panels[0, 0].plot", "[]", "[]", **pen(entry.style), label=_label(entry.label)))
    return _finished(text, "panels[0, 0]", caption, picture.sampled.notes, legend=True)


def _add_polar(text: Script, radial: Scale, curves: dict[str, SampledCurve]) -> None:
    text.add(_call("ax.set", theta_zero_location="N", theta_direction=-1, thetalim=(0, np.pi)))
    _add_axis(text, "y", radial)
    for key, curve in curves.items():
        _add_line(text, f"np.radians(curves[{key!r}][0])", key, curve)


def of_map(picture: Picture, units: str, caption: str) -> str:
    scene, text = picture.scene(Look(units)), Script()
    if scene.areas is not None:
        return _of_regions(text, scene, caption, picture.sampled.notes)
    assert scene.raster is not None and picture.sampled.cells is not None
    colours, (rows, columns) = scene.raster.scale, picture.sampled.cells.shape
    edges = _edges(scene.x, scene.raster.x, columns), _edges(scene.y, scene.raster.y, rows)
    norm = {"norm": "log" if colours.log else "linear", "vmin": colours.low, "vmax": colours.high}
    text.add("figure, ax = plt.subplots(figsize=(7, 5), layout='constrained')")
    text.add(
        "cells = "
        + _call("ax.pcolormesh", *edges, f"np.maximum(values, {colours.low!r})", **norm, rasterized=True)
    )
    text.add(_call("figure.colorbar", "cells", label=_title(colours)))
    return _with_strokes(text, scene, caption, picture.sampled.notes)


def _of_regions(text: Script, scene: Scene, caption: str, notes: Sequence[str]) -> str:
    text.add("figure, ax = plt.subplots(figsize=(7, 5), layout='constrained')")
    for area in scene.areas or []:
        text.add(
            _call("ax.fill", _numbers(area.x), _numbers(area.y), color=tint(area.style, "light"), lw=0.3)
        )
    return _with_strokes(text, scene, caption, notes)


def _with_strokes(text: Script, scene: Scene, caption: str, notes: Sequence[str]) -> str:
    for stroke in (stroke for stroke in scene.strokes if stroke.name):
        text.add(_call("ax.plot", _numbers(stroke.x), _numbers(stroke.y), **pen(stroke.style)))
    _add_axes(text, scene)
    return _finished(text, "ax", caption, notes, legend=False)


def _add_curve(text: Script, key: str, curve: SampledCurve, scene: Scene) -> None:
    points, look = f"*curves[{key!r}]", _look(key, curve)
    if curve.bins is not None:
        _add_histogram(text, key, curve)
        return
    if curve.bars is not None:
        errors = ", ".join(map(_numbers, np.abs(curve.bars - curve.y) * scene.y.factor))
        text.add(_call("ax.errorbar", points, f"[{errors}]", **look))
        return
    if curve.series.mark in ("stems", "bars"):
        foot = scene.y.low if scene.y.log else 0
        text.add(_call("ax.vlines", f"curves[{key!r}][0]", foot, f"curves[{key!r}][1]", color=look["color"]))
    _add_line(text, f"curves[{key!r}][0]", key, curve)


def _add_histogram(text: Script, key: str, curve: SampledCurve) -> None:
    y, edges, error = f"curves[{key!r}][1]", f"edges[{key!r}]", f"errors[{key!r}]"
    look = pen(curve.series.style) | {"label": _look(key, curve)["label"]}
    filled = {"fill": True, "color": look["color"], "linewidth": 0}
    if curve.series.mark == "histogram" and not curve.pin:
        text.add(_call("ax.stairs", y, edges, **filled, alpha=FILL))
    if curve.bars is not None and not curve.pin:
        text.add(_call("ax.stairs", f"{y} + {error}", edges, f"baseline={y} - {error}", **filled, alpha=BAND))
    text.add(_call("ax.stairs", y, edges, **look))


def _add_line(text: Script, x: str, key: str, curve: SampledCurve) -> None:
    y, look = f"curves[{key!r}][1]", _look(key, curve)
    if not curve.valid.all():
        text.add(_call("ax.plot", x, y, **look | {"alpha": round(look["alpha"] * FAINT, 3), "label": ""}))
        y = f"np.where(holds[{key!r}], {y}, np.nan)"
    text.add(_call("ax.plot", x, y, **look))


def _as_text(text: str) -> str:
    """Matplotlib would take $ for a formula."""
    return printable(text).replace("$", r"\$")


def _look(key: str, curve: SampledCurve) -> dict[str, Any]:
    look = pen(curve.series.style, "line" in curve.series.mark)
    if curve.pin:
        look |= {"marker": MARKERS[curve.key.marker], "markevery": 0.1, "markersize": 4}
    elif curve.series.mark != "line":
        look |= {"marker": "o", "markersize": 3}
    # A family's legend has an entry for each colour and for each dash.
    return look | {"label": _label(key) if curve.series.label and curve.keys == [curve.key] else ""}


def _label(text: str) -> str:
    """A legend leaves out a name that begins with "_"."""
    return " " * text.startswith("_") + _as_text(text)


def _add_axes(text: Script, scene: Scene) -> None:
    _add_axis(text, "x", scene.x)
    _add_axis(text, "y", scene.y)
    for label in scene.labels:
        place = {"ha": label.align, "va": label.baseline.replace("middle", "center")}
        ink = colour(label.colour, "light")
        text.add(
            _call(
                "ax.text",
                float(label.x),
                float(label.y),
                repr(_as_text(label.text)),
                color=ink,
                size=8,
                **place,
            )
        )


def _add_axis(text: Script, which: str, scale: Scale) -> None:
    if scale.log:  # a zero is a gap, as on the page, and no line down to the axis
        text.add(_call(f"ax.set_{which}scale", "'log'", nonpositive="mask"))
    elif scale.asinh:
        text.add(_call(f"ax.set_{which}scale", "'asinh'", linear_width=scale.factor))
    ends = float(scale.low), float(scale.high)
    text.add(_call("ax.set", **{f"{which}lim": ends, f"{which}label": _title(scale)}))


def _title(scale: Scale) -> str:
    return f"${scale.quantity.tex_label(scale.units)}$"


def _edges(scale: Scale, ends: tuple[float, float], count: int) -> str:
    low, high = scale.flatten(ends).tolist()
    even = f"np.{'geomspace' if scale.log else 'linspace'}({low!r}, {high!r}, {count + 1})"
    return f"{scale.factor!r} * np.sinh({even})" if scale.asinh else even


def _numbers(values: Any) -> str:
    return "[" + ", ".join(f"{v:.6g}" if np.isfinite(v) else "np.nan" for v in np.asarray(values)) + "]"


def _call(function: str, *source: object, **values: object) -> str:
    options = (f"{name}={v.item() if isinstance(v, np.generic) else v!r}" for name, v in values.items())
    return f"{function}({', '.join([*map(str, source), *options])})"


def _finished(text: Script, axes: str, caption: str, notes: Sequence[str], *, legend: bool) -> str:
    text.add(_call(f"{axes}.set_title", repr(_as_text(caption)), size=10, wrap=True))
    if notes:
        footnote = textwrap.fill(_as_text(" ".join(notes)), _FOOTNOTE_LETTERS)
        text.add(_call("figure.supxlabel", repr(footnote), size=7))
    text.lines += [f"{axes}.legend(frameon=False, fontsize=8)"] * legend + ["return figure"]
    if any(
        letter.isalpha() and letter > "\u04ff" and letter.upper() == letter.lower()
        for letter in "".join(text.lines)
    ):
        from dashboard.export.fonts import families_for  # Matplotlib is slow to import

        text.lines.insert(0, f"plt.rcParams['font.family'] = {families_for(''.join(text.lines))}")
    body = "".join(f"    {line}\n" for line in ["plt.rcParams['lines.scale_dashes'] = False", *text.lines])
    return f"\n\ndef draw():\n{body}{_MAIN}"
