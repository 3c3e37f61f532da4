"""The empty figure that every plot is drawn in: the layers of `overlay`, which `Frame` then fills."""

import threading
from dataclasses import dataclass
from functools import cache
from typing import Any

from bokeh import models
from bokeh.core.properties import value
from bokeh.models.annotations.legends import ColorBar
from bokeh.palettes import Viridis256

from dashboard.drawing.scene import Scene
from dashboard.model.styles import colour
from dashboard.ui.parts import asset
from dashboard.ui.plots import blanks

FONT = "'Segoe UI', 'Helvetica Neue', Arial, sans-serif"

_rendering = threading.Lock()


@dataclass(frozen=True)
class Shape:
    """What cannot change in a figure once it is made."""

    log_x: bool
    log_y: bool
    log_z: bool | None
    zoomable: bool
    knee: float = 0.0  # of an asinh axis, whose figure holds asinh(x/knee)
    has_areas: bool = False

    @classmethod
    def of(cls, scene: Scene, zoomable: bool) -> "Shape":
        log_z = scene.raster.scale.log if scene.raster else None
        return cls(
            scene.x.log,
            scene.y.log,
            log_z,
            zoomable and scene.radial is None,
            scene.x.asinh * scene.x.factor,
            scene.areas is not None,
        )

    @property
    def layers(self) -> dict[str, bool]:
        """What `overlay` needs to know of it."""
        has_cells = self.log_z is not None
        return {"log_x": self.log_x, "log_y": self.log_y, "has_cells": has_cells, "has_areas": self.has_areas}


def make_figure(shape: Shape) -> Any:
    """A copy of the first figure of its shape: rendering anew takes ten times as long, on the event loop."""
    with _rendering:
        return blanks.copy(_original(shape))


def prepare() -> None:
    """Makes the usual figures ahead of need, from any thread."""
    usual = [
        Shape(log, log, log_z, zoomable=True) for log, log_z in ((True, None), (False, None), (False, False))
    ]
    blanks.render_missing([shape.layers for shape in usual])
    for shape in usual:
        with _rendering:
            _original(shape)


@cache
def _original(shape: Shape) -> Any:
    figure = blanks.blank(**shape.layers)
    figure.update(title=None, sizing_mode="stretch_both", reset_policy="event_only", margin=0)
    # Bokeh leaves the outermost half pixel of its canvas uncleared.
    figure.stylesheets = [".bk-Canvas { clip-path: inset(1px); }"]
    figure.center = []  # no grid
    figure.toolbar.update(logo=None, autohide=True, stylesheets=[asset("styles/toolbar.css")])
    figure.toolbar_inner = True
    figure.toolbar_location = "left"
    layers = {renderer.name: renderer for renderer in figure.renderers}
    # Names come from a data column, never from the template, so that they stay text.
    hovers = [
        _hover(layers["curves"], [("", "@name"), ("x", "$snap_x{%.6g}"), ("y", "$snap_y{%.6g}")]),
        _hover(layers["dots"], "@name"),
    ]
    if shape.log_z is not None:
        mapper = (models.LogColorMapper if shape.log_z else models.LinearColorMapper)(
            palette=Viridis256, nan_color=(0, 0, 0, 0)
        )
        layers["cells"].glyph.color_mapper = mapper
        figure.add_layout(ColorBar(color_mapper=mapper, width=10, padding=6, label_standoff=6), "right")
        hovers.append(
            _hover(layers["cells"], [("x", "$x{%.4g}"), ("y", "$y{%.4g}"), ("value", "@image{%.5g}")])
        )
    if shape.knee:
        true_x = models.CustomJSHover(
            code=f"return String(+({shape.knee} * Math.sinh(value)).toPrecision(6))"
        )
        for hover in hovers:
            hover.formatters = {**hover.formatters, "$snap_x": true_x, "$x": true_x}
    for axis in [*figure.below, *figure.left, *figure.right]:
        axis.update(ticker=models.FixedTicker(), formatter=models.BasicTickFormatter())
    figure.tools = hovers
    if shape.zoomable:
        _add_zoom(figure)
    return figure


def _hover(layer: Any, tooltips: Any) -> models.HoverTool:
    formatters: Any = dict.fromkeys(("$snap_x", "$snap_y", "$x", "$y", "@image"), "printf")
    return models.HoverTool(
        renderers=[layer], tooltips=tooltips, formatters=formatters, visible=False, limit=1
    )


def _add_zoom(figure: models.Plot) -> None:
    box = models.BoxZoomTool(dimensions="auto", description="Drag to zoom")
    wheel = models.WheelZoomTool(dimensions="width", modifiers={"ctrl": True}, visible=False)
    out = models.ZoomOutTool(dimensions="width", factor=0.5, description="Widen the range")
    figure.add_tools(box, models.PanTool(description="Drag to move"), wheel, out)
    figure.toolbar.update(active_drag=box, active_scroll=wheel)


def style_figure(figure: Any, theme: str, zoom: float) -> None:
    """A closed frame with inward ticks, as journals have it."""
    ink, paper = colour("ink", theme), colour("paper", theme)
    figure.update(background_fill_color=paper, border_fill_color=paper, min_border=6, min_border_top=8)
    text = {
        "major_label_text_color": ink,
        "major_label_text_font": FONT,
        "major_label_text_font_size": f"{12 * zoom}px",
    }
    axis_style = dict(
        axis_line_color=ink,
        major_tick_line_color=ink,
        minor_tick_line_color=ink,
        major_tick_in=6,
        major_tick_out=0,
        minor_tick_in=3,
        minor_tick_out=0,
        major_label_standoff=6,
        axis_label_standoff=4,
        axis_label_text_color=ink,
        **text,
    )
    for axis in (*figure.below, *figure.left):
        axis.update(**axis_style)
    for bar in figure.right:
        bar.update(
            background_fill_alpha=0, title_standoff=8, major_tick_line_alpha=0, title_text_color=ink, **text
        )
    labels = next(layer for layer in figure.renderers if layer.name == "labels")
    labels.glyph.update(text_font=value(FONT), padding=(2, 0), border_radius=3)
