"""A scene on the page. The figure stays; only its data and ranges change, which is what makes a repaint
quick."""

import pickle
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import panel as pn
from bokeh import events, models
from bokeh.core.property.descriptors import UnsetValueError
from bokeh.models.annotations.legends import ColorBar

from dashboard.drawing.sampled import Span
from dashboard.drawing.scene import Dots, Label, Raster, Scale, Scene, Stroke
from dashboard.drawing.ticks import Ticks, ticks_of
from dashboard.model.styles import Style, colour
from dashboard.ui import figures
from dashboard.ui.parts import box

_USUAL_SIZE = (520, 330)


class Frame:
    """Calls back, in natural units: `on_zoom(x, y)` with `None` for an axis that was left alone,
    `on_reset()`, `on_pick(x)` for a click, and `on_resize()`. A frame without `on_zoom` has no tools."""

    def __init__(
        self,
        css: str,
        on_resize: Callable[[], None],
        on_zoom: Callable[[Span | None, Span | None], None] | None = None,
        on_reset: Callable[[], None] | None = None,
        on_pick: Callable[[float], None] | None = None,
    ) -> None:
        self.view = box(css=css)
        self.size: tuple[float, float] = _USUAL_SIZE
        self._on_resize, self._on_zoom, self._on_reset, self._on_pick = on_resize, on_zoom, on_reset, on_pick
        self._figure: Any = None
        self._scene: Scene | None = None
        self._shape: figures.Shape | None = None
        self._set: dict[str, Any] = {}

    def show(self, scene: Scene, theme: str, zoom: float, *, x_axis: bool = True) -> None:
        shape = figures.Shape.of(scene, self._on_zoom is not None)
        is_new = shape != self._shape
        if is_new:
            self._make(shape)
        self._scene = scene
        if self._differs("style", (theme, zoom)):
            figures.style_figure(self._figure, theme, zoom)
        self._show_axes(scene, theme, zoom, x_axis)
        self._fill("guides", _stroke_columns(_joined([s for s in scene.strokes if not s.name]), theme, zoom))
        self._fill("curves", _stroke_columns([s for s in scene.strokes if s.name], theme, zoom))
        self._fill("dots", _dot_columns(scene.dots, theme, zoom))
        self._fill("labels", _label_columns(scene.labels, theme))
        if scene.raster:
            self._show_raster(scene.raster, zoom)
        if is_new:
            self.view.objects = [pn.pane.Bokeh(self._figure, sizing_mode="stretch_both", margin=0)]
            # Panel has just put its own theme on the figure.
            figures.style_figure(self._figure, theme, zoom)

    def _make(self, shape: figures.Shape) -> None:
        self._shape, self._set = shape, {}
        figure = self._figure = figures.make_figure(shape)
        self._sources = {renderer.name: renderer.data_source for renderer in figure.renderers}
        for side in ("inner_width", "inner_height"):
            figure.on_change(side, self._resized)
        if shape.zoomable:
            figure.on_event(events.RangesUpdate, self._zoomed)
            figure.on_event(events.Reset, self._reset)
            figure.on_event(events.Tap, self._tapped)

    def _differs(self, key: str, value: object) -> bool:
        differs, self._set[key] = self._set.get(key) != value, value
        return differs

    def _fill(self, layer: str, columns: dict[str, Any]) -> None:
        if self._differs(layer, pickle.dumps(columns)):
            self._sources[layer].data = columns

    def _show_axes(self, scene: Scene, theme: str, zoom: float, x_axis: bool) -> None:
        figure = self._figure
        framed = scene.radial is None
        figure.update(outline_line_color=colour("ink", theme) if framed else None)
        # Fixed borders line a strip up with its plot, and keep the frame still as the tick labels change.
        figure.update(min_border_left=round(68 * zoom) if framed else 6, min_border_right=14)
        for name, scale, pixels in (("x", scene.x, self.size[0]), ("y", scene.y, self.size[1])):
            axis = getattr(figure, f"{name}axis")[0]
            labelled = x_axis or name == "y"
            ticks = ticks_of(scale, pixels / zoom, horizontal=name == "x")
            axis.update(
                visible=bool(scale.text), axis_label=f"$${ticks.title}$$" if labelled and scale.text else ""
            )
            _show_ticks(axis, ticks, labelled)
            if self._differs(name, (scale.low, scale.high)):
                getattr(figure, f"{name}_range").update(start=scale.low, end=scale.high)
        if self._differs("hover", (scene.x.text, scene.y.text)):
            for hover in figure.select(models.HoverTool):
                if isinstance(hover.tooltips, list):
                    hover.tooltips = [(_row_name(scene, row), row[1]) for row in hover.tooltips]

    def _show_raster(self, raster: Raster, zoom: float) -> None:
        (left, right), (foot, top), scale = raster.x, raster.y, raster.scale
        place = {"x": [left], "y": [foot], "dw": [right - left], "dh": [top - foot]}
        self._fill("cells", {"image": [raster.values], **place})
        bar = self._figure.select_one(ColorBar)
        ticks = ticks_of(scale, self.size[1] / zoom, horizontal=False)
        _show_ticks(bar, ticks)
        bar.title = f"$${ticks.title}$$"
        bar.color_mapper.update(low=scale.low, high=scale.high)

    def _resized(self, attribute: str, old: object, new: object) -> None:
        try:
            size = (self._figure.inner_width, self._figure.inner_height)
        except UnsetValueError:
            return
        if min(size) > 0 and max(abs(a - b) for a, b in zip(size, self.size, strict=True)) > 3:
            self.size = size
            self._on_resize()

    def _zoomed(self, event: Any) -> None:
        if self._scene and self._on_zoom:
            x = self._moved("x", self._scene.x, (event.x0, event.x1))
            self._on_zoom(x, self._moved("y", self._scene.y, (event.y0, event.y1)))

    def _moved(self, name: str, scale: Scale, ends: Span) -> Span | None:
        if not (None not in ends and -1e200 < ends[0] < ends[1] < 1e200):
            return None
        if np.allclose(scale.share(ends), (0, 1), rtol=0, atol=1e-4):
            return None
        self._set[name] = ends
        return ends[0] / scale.factor, ends[1] / scale.factor

    def _reset(self, event: Any) -> None:
        if self._on_reset:
            self._on_reset()

    def _tapped(self, event: Any) -> None:
        if self._scene and self._on_pick and 0 <= self._scene.x.share(event.x) <= 1:
            self._on_pick(event.x / self._scene.x.factor)


def _show_ticks(axis: Any, ticks: Ticks, labelled: bool = True) -> None:
    axis.ticker.update(ticks=list(ticks.labels), minor_ticks=ticks.minor)
    axis.major_label_overrides = ticks.labels if labelled else dict.fromkeys(ticks.labels, "")


def _row_name(scene: Scene, row: tuple[str, str]) -> str:
    name, template = row
    if template.startswith("@image") and scene.raster:
        return scene.raster.scale.text
    return {"x": scene.x.text, "y": scene.y.text}.get(template.split("{")[0][-1], name)


def _joined(strokes: Sequence[Stroke]) -> list[Stroke]:
    """One broken line for each style: every array costs the browser two messages."""
    points: dict[Style, list[np.ndarray]] = {}
    for stroke in strokes:
        points.setdefault(stroke.style, []).extend([np.array([stroke.x, stroke.y]), np.full((2, 1), np.nan)])
    return [Stroke(x, y, style) for style, parts in points.items() for x, y in [np.hstack(parts[:-1])]]


def _stroke_columns(strokes: Sequence[Stroke], theme: str, zoom: float) -> dict[str, Any]:
    return {
        "xs": [np.asarray(stroke.x, float) for stroke in strokes],
        "ys": [np.asarray(stroke.y, float) for stroke in strokes],
        "name": [stroke.name for stroke in strokes],
        "colour": [colour(stroke.style.colour, theme) for stroke in strokes],
        "width": [stroke.style.width * zoom for stroke in strokes],
        "alpha": [stroke.style.alpha for stroke in strokes],
        "dash": [[round(part * zoom) for part in stroke.style.pattern] for stroke in strokes],
    }


def _dot_columns(groups: Sequence[Dots], theme: str, zoom: float) -> dict[str, Any]:
    def repeated(value_of: Callable[[Dots], Any]) -> list:
        return [value for dots in groups for value in [value_of(dots)] * len(dots.names)]

    return {
        "x": np.concatenate([[], *(dots.x for dots in groups)]),
        "y": np.concatenate([[], *(dots.y for dots in groups)]),
        "name": [name for dots in groups for name in dots.names],
        "colour": repeated(lambda dots: colour(dots.style.colour, theme)),
        "alpha": repeated(lambda dots: dots.style.alpha),
        "marker": repeated(lambda dots: dots.marker),
        "size": repeated(lambda dots: dots.size * zoom),
        "angle": repeated(lambda dots: float(dots.angle)),
    }


def _label_columns(labels: Sequence[Label], theme: str) -> dict[str, Any]:
    columns = {name: [getattr(label, name) for label in labels] for name in ("x", "y", "align", "baseline")}
    return columns | {
        "Label": [label.text for label in labels],
        "colour": [colour(label.colour, theme) for label in labels],
    }
