"""A scene as a `DynamicMap` on a `Pipe`, and the figure that HoloViews renders from it."""

import pickle
import re
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import holoviews as hv
from bokeh import models
from bokeh.document import Document

from dashboard.drawing.scene import Scale, Scene, Stroke
from dashboard.drawing.ticks import Ticks, ticks_of
from dashboard.elements.columns import columns_of
from dashboard.elements.layers import layers_of
from dashboard.model.styles import TOTAL, colour
from dashboard.ui.plots import figures

_COMMAND = re.compile(r"\\(?!mathrm|ln)([A-Za-z]+|;\\;)")  # that prints about one letter
_NOT_PRINTED = re.compile(r"\\mathrm|\\(?=ln)|\\.|[{}^_ ]")

_options_in_use = threading.Lock()  # HoloViews numbers them in one table, and exports draw in threads


@dataclass(frozen=True, eq=False)
class Drawing:
    """What goes down the pipe. `size` is in pixels; without `x_axis` a strip below has the labels."""

    scene: Scene
    size: tuple[float, float]
    x_axis: bool = True


class LiveFigure:
    """`plot` follows `pipe`, for drawings of one `shape`. `on_render` gets each Bokeh figure made of it."""

    def __init__(
        self, shape: figures.Shape, first: Drawing, on_render: Callable[[Any], None] = lambda figure: None
    ) -> None:
        self.shape, self._on_render = shape, on_render
        self.pipe = hv.streams.Pipe(data=first)
        # HoloViews holds a hook for as long as its element lives, so the hook must not hold the element.
        hook = partial(_call_if_alive, weakref.WeakMethod(self._dress))
        layers = partial(_styled_layers, shape, figures.options(shape, hook))
        self.plot = hv.DynamicMap(hv.Callable(layers, memoize=False), streams=[self.pipe])
        self._rendered: _Rendered | None = None

    def send(self, drawing: Drawing) -> None:
        self.pipe.send(drawing)

    def write(self, drawing: Drawing) -> None:
        """The same result as `send` in a twentieth of the time: the columns go straight to the figure."""
        if self._rendered is None or len(self.pipe.subscribers) > 1:
            self.send(drawing)
            return
        self.pipe.update(data=drawing)
        self._rendered.show_axes(drawing)
        self._rendered.write_columns(drawing.scene)

    def detached_figure(self) -> Any:
        """A Bokeh figure on no page, which only `write` changes."""
        plot = figures.renderer().get_plot(self.plot, doc=Document())
        plot.cleanup()
        return plot.state

    def has_moved(self, axis: str, ends: tuple[float, float]) -> None:
        """The browser shows this range, and need not be told it."""
        if self._rendered:
            self._rendered.known[axis] = ends

    def _dress(self, plot: Any, overlay: hv.Overlay) -> None:
        if "rendered" not in plot.handles:
            layers = {key[0].lower(): part.handles["glyph_renderer"] for key, part in plot.subplots.items()}
            plot.handles["rendered"] = _Rendered(plot.state, layers, self.shape)
            self._on_render(plot.state)
        rendered = self._rendered = plot.handles["rendered"]
        rendered.forget_columns()
        rendered.show_axes(self.pipe.data)


def prepare() -> None:
    """From any thread. HoloViews imports and looks up much for its first figure, so let that be nobody's."""
    scene = Scene(Scale(0, 1), Scale(0, 1), [Stroke([0, 1], [0, 1], TOTAL, "line")])
    LiveFigure(figures.Shape.of(scene, True, "light", 1.0), Drawing(scene, (100, 100))).detached_figure()


def _call_if_alive(method: weakref.WeakMethod, plot: Any, overlay: hv.Overlay) -> None:
    if call := method():
        call(plot, overlay)


def _styled_layers(shape: figures.Shape, options: dict[str, dict[str, Any]], data: Drawing) -> hv.Overlay:
    layers = layers_of(data.scene, shape.theme, shape.zoom)
    with _options_in_use:
        return layers.opts(options, backend="bokeh")


class _Rendered:
    """One Bokeh figure. It sets only what differs from what is `known` to be there."""

    def __init__(self, figure: Any, layers: dict[str, Any], shape: figures.Shape) -> None:
        self._figure, self._layers, self._shape = figure, layers, shape
        self.known: dict[str, Any] = {}
        figures.furnish(figure, layers, shape)

    def write_columns(self, scene: Scene) -> None:
        shape = self._shape
        for layer, columns in columns_of(scene, shape.dimensions, shape.theme, shape.zoom).items():
            if self._differs(layer, pickle.dumps(columns)):
                self._layers[layer].data_source.data = columns

    def forget_columns(self) -> None:
        self.known = {key: value for key, value in self.known.items() if key not in self._layers}

    def show_axes(self, drawing: Drawing) -> None:
        scene, figure, zoom = drawing.scene, self._figure, self._shape.zoom
        figure.tags = list(drawing.size)  # so that the browser can tell when it is drawn for another
        self._show_borders(scene, has_title=drawing.x_axis and bool(scene.x.text))
        for name, scale, pixels in zip("xy", (scene.x, scene.y), drawing.size, strict=True):
            (axis,) = figure.below if name == "x" else figure.left
            labelled = drawing.x_axis or name == "y"
            start, end = scale.flatten((scale.low, scale.high)).tolist()
            if self._differs(name, (start, end)):
                getattr(figure, f"{name}_range").update(start=start, end=end)
            if not self._differs(f"{name} ticks", (scale, pixels, labelled)):
                continue
            ticks = ticks_of(scale, pixels / zoom, horizontal=name == "x")
            axis.update(
                visible=bool(scale.text),
                axis_label=f"$${ticks.title}$$" if labelled and scale.text else "",
                axis_label_text_font_size=_title_size(ticks.title, pixels, 14 * zoom),
            )
            _show_ticks(axis, scale, ticks, labelled)
        if self._differs("hover", (scene.x.text, scene.y.text, scene.raster and scene.raster.scale.text)):
            for hover in figure.tools:
                if isinstance(hover, models.HoverTool) and isinstance(hover.tooltips, list):
                    hover.tooltips = [(_row_name(scene, row), row[1]) for row in hover.tooltips]
        if scene.raster:
            self._show_colour_bar(scene.raster.scale, drawing.size[1])

    def _differs(self, key: str, value: object) -> bool:
        differs, self.known[key] = self.known.get(key) != value, value
        return differs

    def _show_borders(self, scene: Scene, *, has_title: bool) -> None:
        """Fixed ones line a strip up with its plot, and keep the frame still as the ticks change and as the
        titles are typeset. They are set each time, since HoloViews may have put back its own."""
        framed, zoom = scene.radial is None, self._shape.zoom
        self._figure.update(
            outline_line_color=colour("ink", self._shape.theme) if framed else None,
            min_border_top=8,
            min_border_left=round(68 * zoom) if framed else 6,
            min_border_bottom=round(23 + 29 * zoom) if has_title else 6,
            min_border_right=round((92 if scene.raster else 15) * zoom),
        )

    def _show_colour_bar(self, scale: Scale, height: float) -> None:
        (bar,), zoom = self._figure.right, self._shape.zoom
        ticks = ticks_of(scale, height / zoom, horizontal=False)
        _show_ticks(bar, scale, ticks)
        bar.update(
            title=f"$${ticks.title}$$", title_text_font_size=_title_size(ticks.title, height - 20, 13 * zoom)
        )
        bar.color_mapper.update(low=scale.low, high=scale.high)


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
