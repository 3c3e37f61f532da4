"""A scene on the page. The figure stays; only its data and ranges change, which is what makes a repaint
quick."""

import pickle
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import panel as pn
from bokeh import events, models
from bokeh.core.property.descriptors import UnsetValueError
from bokeh.models.ui.panes import Pane

from dashboard.drawing.leads import lead_at
from dashboard.drawing.sampled import Span
from dashboard.drawing.scene import Look, Scale, Scene
from dashboard.drawing.ticks import Ticks, ticks_of
from dashboard.model import Lead
from dashboard.model.options import is_drawable
from dashboard.model.styles import colour
from dashboard.ui.parts import box
from dashboard.ui.plots import figures
from dashboard.ui.plots.layers import columns_of

_USUAL_SIZE = (520, 330)
_FILLING: dict[str, str | None] = {"width": "100%", "height": "100%", "display": "flex"}
_COMMAND, _NOT_PRINTED = re.compile(r"\\(?!mathrm)([A-Za-z]+|;\\;)"), re.compile(r"\\mathrm|\\.|[{}^_ ]")


class Frame:
    """Calls back: `on_zoom(x, y)` with `None` for an axis that was left alone, `on_reset()` for a double
    click, `on_pick(x)` for a click, `on_lead(lead)` for one on something that leads elsewhere, and
    `on_resize()`. A frame without `on_zoom` has no tools."""

    def __init__(
        self,
        css: str,
        on_resize: Callable[[], None],
        on_zoom: Callable[[Span | None, Span | None], None] | None = None,
        on_reset: Callable[[], None] | None = None,
        on_pick: Callable[[float], None] | None = None,
        on_lead: Callable[[Lead], None] | None = None,
    ) -> None:
        # Inside a Pane a figure is laid out alone. Otherwise a new tick on one has every plot laid out again.
        self._holder = Pane(styles=dict(_FILLING))
        self.model = models.Column(children=[self._holder], sizing_mode="stretch_both")
        self.view = box(pn.pane.Bokeh(self.model, margin=0), css=css)
        self.size: tuple[float, float] = _USUAL_SIZE
        self._on_resize, self._on_zoom, self._on_reset, self._on_pick = on_resize, on_zoom, on_reset, on_pick
        self._on_lead = on_lead
        self._figure: Any = None
        self._scene: Scene | None = None
        self._made_for: tuple | None = None
        self._set: dict[str, Any] = {}

    def show(self, scene: Scene, theme: str, zoom: float, *, x_axis: bool = True) -> None:
        shape = figures.Shape.of(scene, self._on_zoom is not None)
        # A typeset title keeps the colour and sharpness that it was first drawn with.
        is_new = (shape, theme, zoom) != self._made_for
        if is_new:
            self._made_for = (shape, theme, zoom)
            self._make(shape)
            figures.style_figure(self._figure, theme, zoom)
        self._scene = scene
        self._figure.tags = list(self.size)  # so that the browser can tell when it is drawn for another
        if self._on_lead and any(area.lead for area in scene.areas or []):
            self._holder.styles = {**_FILLING, "cursor": "pointer"}
        self._show_axes(scene, theme, zoom, x_axis)
        for layer, columns in columns_of(scene, theme, zoom).items():
            if self._differs(layer, pickle.dumps(columns)):
                self._sources[layer].data = columns
        if scene.raster:
            self._show_colour_bar(scene.raster.scale, zoom)
        if is_new:
            self._holder.elements = [self._figure]

    def _make(self, shape: figures.Shape) -> None:
        self._set = {}
        figure = self._figure = figures.make_figure(shape)
        self._sources = {renderer.name: renderer.data_source for renderer in figure.renderers}
        for side in ("inner_width", "inner_height"):
            figure.on_change(side, self._resized)
        if shape.zoomable:
            figure.on_event(events.RangesUpdate, self._zoomed)
            figure.on_event(events.DoubleTap, self._reset)
            figure.on_event(events.Tap, self._tapped)

    def _differs(self, key: str, value: object) -> bool:
        differs, self._set[key] = self._set.get(key) != value, value
        return differs

    def _show_axes(self, scene: Scene, theme: str, zoom: float, x_axis: bool) -> None:
        figure = self._figure
        framed = scene.radial is None
        has_title = x_axis and bool(scene.x.text)
        if self._differs("borders", (framed, has_title)):
            figure.update(outline_line_color=colour("ink", theme) if framed else None)
            # Fixed borders line a strip up with its plot, and keep the frame still as the ticks change
            # and as the titles are typeset.
            figure.update(
                min_border_left=round(68 * zoom) if framed else 6,
                min_border_bottom=round(23 + 29 * zoom) if has_title else 6,
                min_border_right=round((92 if scene.raster else 15) * zoom),
            )
        for name, scale, pixels in (("x", scene.x, self.size[0]), ("y", scene.y, self.size[1])):
            (axis,) = figure.below if name == "x" else figure.left
            labelled = x_axis or name == "y"
            start, end = scale.flatten((scale.low, scale.high)).tolist()
            if self._differs(name, (start, end)):
                getattr(figure, f"{name}_range").update(start=start, end=end)
            if not self._differs(f"{name} ticks", (scale, pixels, zoom, labelled)):
                continue
            ticks = ticks_of(scale, pixels / zoom, horizontal=name == "x")
            axis.update(
                visible=bool(scale.text),
                axis_label=f"$${ticks.title}$$" if labelled and scale.text else "",
                axis_label_text_font_size=_title_size(ticks.title, pixels, 14 * zoom),
            )
            _show_ticks(axis, scale, ticks, labelled)
        if self._differs("hover", (scene.x.text, scene.y.text)):
            for hover in figure.tools:
                if isinstance(hover, models.HoverTool) and isinstance(hover.tooltips, list):
                    hover.tooltips = [(_row_name(scene, row), row[1]) for row in hover.tooltips]

    def _show_colour_bar(self, scale: Scale, zoom: float) -> None:
        (bar,) = self._figure.right
        ticks = ticks_of(scale, self.size[1] / zoom, horizontal=False)
        _show_ticks(bar, scale, ticks)
        bar.update(
            title=f"$${ticks.title}$$",
            title_text_font_size=_title_size(ticks.title, self.size[1] - 20, 13 * zoom),
        )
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
        if None in ends or not is_drawable(*ends):
            return None
        low, high = scale.unflatten(ends).tolist()
        if np.allclose(scale.share((low, high)), (0, 1), rtol=0, atol=1e-4) or not is_drawable(low, high):
            return None
        self._set[name] = ends
        return scale.as_range(low, high)

    def _reset(self, event: Any) -> None:
        if self._on_reset:
            self._on_reset()

    def _tapped(self, event: Any) -> None:
        if self._scene and self._on_pick:
            scene, x = self._scene, float(self._scene.x.unflatten(event.x))
            if self._on_lead and (lead := lead_at(scene, x, event.y, Look("", *self.size))):
                self._on_lead(lead)
            elif scene.x.shows(x / scene.x.factor):
                self._on_pick(x / scene.x.factor)


def _title_size(tex: str, pixels: float, usual: float) -> str:
    """Smaller type for a title that would be cut off by a short axis."""
    letters = len(_NOT_PRINTED.sub("", _COMMAND.sub("x", tex)))
    return f"{max(min(usual, int((pixels + 12) / (0.77 * max(letters, 1)))), 9):g}px"


def _show_ticks(axis: Any, scale: Scale, ticks: Ticks, labelled: bool = True) -> None:
    places = scale.flatten(list(ticks.labels)).tolist()
    axis.ticker.update(ticks=places, minor_ticks=scale.flatten(ticks.minor).tolist())
    axis.major_label_overrides = {
        at: text * labelled for at, text in zip(places, ticks.labels.values(), strict=True)
    }


def _row_name(scene: Scene, row: tuple[str, str]) -> str:
    name, template = row
    if template.startswith("@image") and scene.raster:
        return scene.raster.scale.text
    return {"x": scene.x.text, "y": scene.y.text}.get(template.split("{")[0][-1], name)
