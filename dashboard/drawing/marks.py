"""Putting curves, landmarks and labels into a scene."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from dashboard.drawing.histograms import add_histogram
from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.scene import Dots, Key, Label, Look, Scale, Scene, Stroke
from dashboard.model import Landmark, styles
from dashboard.model.styles import Style

FAINT = 0.38
_LETTER = 6.8
LINE_HEIGHT = 15
_MOST_NAMED_POINTS = 2000
_PIN_SPACING = 64


def point_names(scene: Scene, label: str, x: np.ndarray, y: np.ndarray) -> list[str]:
    if x.size > _MOST_NAMED_POINTS:
        return [label] * x.size
    return [f"{label}: {scene.x.text} = {a:.6g}, {scene.y.text} = {b:.6g}" for a, b in zip(x, y, strict=True)]


def between(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """One coordinate of many separate segments, as a single broken line."""
    return np.column_stack([starts, ends, np.full(len(starts), np.nan)]).ravel()


def keys_of(keys: Iterable[Key], hidden: Collection[str]) -> list[Key]:
    """The legend, with each entry once."""
    return [replace(key, hidden=key.name in hidden) for key in dict.fromkeys(keys) if key.label]


def add_curve(scene: Scene, curve: SampledCurve, look: Look) -> None:
    series, style = curve.series, curve.series.style
    x, y = scene.x.place(curve.x), scene.y.place(curve.y)
    if not scene.raster and (poles := np.isposinf(curve.y)).any() and "line" in series.mark:
        y = _with_poles_marked(scene, curve, x, y, poles, look)
    if "line" in series.mark:
        if not curve.valid.all():
            faint = style.but(alpha=FAINT * style.alpha)
            scene.strokes.append(Stroke(x, y, faint, f"{series.label} (outside its range)", series.lead))
        scene.strokes.append(Stroke(x, np.where(curve.valid, y, np.nan), style, series.label, series.lead))
    if series.mark in ("stems", "bars"):
        foot = np.full(x.size, scene.y.low if scene.y.log else 0.0)
        width = _bar_width(scene, x, look, series.abreast) if series.mark == "bars" else style.width
        scene.strokes.append(Stroke(between(x, x), between(foot, y), style.but(width=width)))
    if curve.bins is not None:
        add_histogram(scene, curve)
    elif curve.bars is not None:
        low, high = scene.y.place(curve.bars)
        scene.strokes.append(
            Stroke(between(x, x), between(np.where(np.isnan(low), scene.y.low, low), high), style)
        )
    if curve.pin:
        spaced = (
            evenly_along(scene.x.share(x) * look.width, curve.pin)
            if series.mark == "line" or curve.bins is not None
            else np.arange(x.size)
        )
        add_pin_marks(scene, curve, x[spaced], y[spaced])
    elif series.mark != "line" and curve.bins is None:
        names = np.array(series.names or point_names(scene, series.label, x, y), object)
        alpha = 0.0 if series.mark == "bars" else style.alpha
        size = (6 if x.size < 150 else 3) + 2 * max(style.width - 2, 0) * (series.mark == "points")
        for chosen, opacity in ((curve.valid, alpha), (~curve.valid, alpha * FAINT)):
            scene.dots.append(
                Dots(x[chosen], y[chosen], style.but(alpha=opacity), list(names[chosen]), size=size)
            )


def _with_poles_marked(
    scene: Scene, curve: SampledCurve, x: np.ndarray, y: np.ndarray, poles: np.ndarray, look: Look
) -> np.ndarray:
    """A lone infinite point ends in an arrowhead under the labels, and a stretch of them is a gap."""
    beside = np.r_[False, poles[:-1]] | np.r_[poles[1:], False]
    lone, top = poles & ~beside, scene.y.at(scene.ceiling - 6 * look.zoom / look.height)
    names = [f"{curve.series.label}: infinite at {scene.x.text} = {at:.6g}" for at in x[lone]]
    scene.dots.append(Dots(x[lone], np.full(len(names), top), curve.series.style, names, "triangle", 9))
    return np.where(lone, top, np.where(poles, np.nan, y))


def values_at(curves: Iterable[SampledCurve], x: Scale, marker: float | None) -> dict[SampledCurve, float]:
    """Where the lines that the frame is fitted to pass the marker, as they are drawn on a log axis."""
    if marker is None or not x.shows(marker):
        return {}
    lines = [c for c in curves if c.series.fitted and c.series.at is None and c.x[0] <= marker <= c.x[-1]]
    with np.errstate(all="ignore"):
        logs = [np.interp(marker, c.x, np.where(c.valid, np.log(c.y), np.nan)) for c in lines]
    return {curve: float(np.exp(log)) for curve, log in zip(lines, logs, strict=True) if np.isfinite(log)}


def add_pointers(scene: Scene, marker: float, values: dict[SampledCurve, float], look: Look) -> None:
    """An arrowhead on the marker for each curve that passes it outside the frame."""
    step = 12 * look.zoom / look.height
    for side, shape, start in (
        ("below", "inverted_triangle", 1.5 * step),
        ("above", "triangle", scene.ceiling - step),
    ):
        shares = {curve: scene.y.share(value * scene.y.factor) for curve, value in values.items()}
        outside = [curve for curve, share in shares.items() if (share < 0 if side == "below" else share > 1)]
        for row, curve in enumerate(outside):
            y = scene.y.at(start + (step if side == "below" else -step) * row)
            names = [f"{curve.series.label} passes the marker {side} the frame"]
            scene.dots.append(Dots([marker * scene.x.factor], [y], curve.series.style, names, shape, 9))


def evenly_along(pixels: np.ndarray, pin: Key) -> np.ndarray:
    """The indices of a few of a curve's points, given how far along it each lies."""
    reached = np.floor(pixels / _PIN_SPACING + 0.5 + 0.382 * pin.place)  # so that pins take turns
    return 1 + np.flatnonzero(np.abs(np.diff(reached)) > 0)


def add_pin_marks(scene: Scene, curve: SampledCurve, x: np.ndarray, y: np.ndarray) -> None:
    """They tell a pin from the live curves, whose colours and dashes it keeps."""
    names, style = [curve.series.label] * x.size, curve.series.style.but(alpha=1.0)
    scene.dots.append(Dots(x, y, style, names, curve.key.marker, 7, hollow=curve.key.hollow))


def _bar_width(scene: Scene, x: np.ndarray, look: Look, abreast: int) -> float:
    gaps = np.diff(np.unique(scene.x.share(x[np.isfinite(x)])))
    return float(np.clip(0.7 * gaps.min(initial=1.0) * look.width / abreast, 1, 40)) / look.zoom


def add_landmarks(scene: Scene, landmarks: Iterable[Landmark], look: Look) -> None:
    """Labelled rules that hang from the top, and ticks at the foot that have a name on hover."""
    seen = [(m, m.x * scene.x.factor) for m in landmarks if scene.x.shows(m.x)]
    row = LINE_HEIGHT * look.zoom / look.height
    # Thresholds have a row of their own, below the lines', so that neither crowds the other out.
    has_lines = any(mark.label and mark.kind == "line" for mark, _ in seen)
    scene.ceiling = 1 - (0.3 + len({mark.kind == "line" for mark, _ in seen if mark.label})) * row
    top = scene.y.at(scene.ceiling)
    for mark, x in seen:
        if mark.label:
            depth = 0.3 + (has_lines and mark.kind != "line")
            style = styles.GUIDE if mark.kind == "line" else Style("grey", "dashdot", 1.0)
            scene.strokes.append(Stroke([x, x], [scene.y.low, top], style))
            add_label(scene, Label(x, scene.y.at(1 - depth * row), mark.label, baseline="top"), look)
    named = [
        (x, f"{mark.name or mark.title}: {scene.x.quantity.equation(mark.x, scene.x.units, 7)}")
        for mark, x in seen
        if mark.title
    ]
    if named:
        places, names = zip(*named, strict=True)
        foot = np.full(len(places), scene.y.at(5 / look.height))
        scene.dots.append(Dots(places, foot, Style("grey"), list(names), "dash", 10, np.pi / 2))


def add_label(scene: Scene, label: Label, look: Look) -> bool:
    """Add a label, moved inside the frame, unless it would touch one that is there. Says if it did."""
    left, right, _, _ = _box(scene, label, look)
    shift = max(3 - left, 0) + min(look.width - 3 - right, 0)
    if shift:
        x = scene.x.at(float(scene.x.share(label.x)) + shift / look.width)
        label = replace(label, x=x)
    box = _box(scene, label, look)
    is_free = not any(_touch(box, _box(scene, other, look)) for other in scene.labels)
    scene.labels += [label] * is_free
    return is_free


def width_of(text: str, look: Look) -> float:
    """Of a label of the usual size, in pixels."""
    return len(text) * _LETTER * look.zoom


def _box(scene: Scene, label: Label, look: Look) -> tuple[float, float, float, float]:
    width, height = width_of(label.text, look) * label.size, (LINE_HEIGHT - 2) * look.zoom * label.size
    left = (
        float(scene.x.share(label.x)) * look.width
        - width * {"left": 0, "center": 0.5, "right": 1}[label.align]
    )
    foot = (
        float(scene.y.share(label.y)) * look.height
        - height * {"bottom": 0, "middle": 0.5, "top": 1}[label.baseline]
    )
    return left, left + width, foot, foot + height


def _touch(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    return one[0] < other[1] + 4 and other[0] < one[1] + 4 and one[2] < other[3] and other[2] < one[3]
