"""How HoloViews is to render a scene's layers, and the styling that its options cannot express."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
from bokeh import models
from bokeh.core.properties import value
from bokeh.models.annotations.legends import ColorBar
from bokeh.palettes import Viridis256

from dashboard.drawing.scene import Scene
from dashboard.elements.dimensions import screen_names
from dashboard.model.styles import colour
from dashboard.ui.parts import asset

FONT = "'Segoe UI', 'Helvetica Neue', Arial, sans-serif"

_LINE = {"line_color": "colour", "line_width": "width", "line_alpha": "alpha", "line_dash": "dash"}
_STYLE_COLUMNS = {
    "Polygons": {"fill_color": "fill", "line_color": "edge"},
    "Contours": _LINE,
    "Points": {"fill_color": "fill", "line_color": "colour", "fill_alpha": "alpha", "line_alpha": "alpha"}
    | {"marker": "marker", "size": "size", "angle": "turn"},
    "Labels": {"text_color": "colour", "text_align": "align", "text_baseline": "baseline"}
    | {"background_fill_color": "backing", "text_font_size": "size"},
}
"""For each kind of layer, the value dimension that sets each property of its glyph."""

_WIDENING = 0.45  # Bokeh widens by f/(1 − f) of the range, which must be less than all of it


@dataclass(frozen=True)
class Shape:
    """What cannot change in a figure once it is made. A typeset title, for one, keeps the colour and
    sharpness that it was first drawn with."""

    dimensions: tuple[str, ...]
    log_x: bool
    log_y: bool
    log_z: bool | None
    has_areas: bool
    knee: float  # of an asinh axis, whose figure holds asinh(x/knee)
    zoomable: bool
    theme: str
    zoom: float

    @classmethod
    def of(cls, scene: Scene, zoomable: bool, theme: str, zoom: float) -> "Shape":
        return cls(
            screen_names(scene),
            scene.x.log,
            scene.y.log,
            scene.raster.scale.log if scene.raster else None,
            scene.areas is not None,
            scene.x.asinh * scene.x.factor,
            zoomable and scene.radial is None,
            theme,
            zoom,
        )


@cache
def renderer() -> Any:
    """Our own, so that an app around a `Viewer` keeps its settings. WebGL is three times slower here."""
    return hv.plotting.bokeh.BokehRenderer.instance(webgl=False, mode="server")


def options(shape: Shape, hook: Any) -> dict[str, dict[str, Any]]:
    """By the kind of element. The scene has chosen the ranges, so HoloViews need not search the data."""
    plain = {"default_tools": [], "apply_ranges": False, "show_legend": False}
    # HoloViews sends value dimensions only with a hover tool. It would make a scalar of a uniform `dim`.
    with_values = plain | {"tools": [models.HoverTool(tooltips=None)]}
    layers = {
        kind: with_values | {name: {"field": column} for name, column in columns.items()}
        for kind, columns in _STYLE_COLUMNS.items()
    }
    for kind in ("Polygons", "Contours"):
        layers[kind]["color"] = "black"  # or the first value dimension would be mapped to colours
    frame = {"logx": shape.log_x, "logy": shape.log_y, "responsive": True, "labelled": [], "title": ""}
    return layers | {
        "Image": plain | {"cmap": list(Viridis256), "logz": bool(shape.log_z)},
        "Overlay": plain | frame | {"normalize": False, "shared_axes": False, "hooks": [hook]},
    }


def furnish(figure: Any, layers: dict[str, Any], shape: Shape) -> None:
    """Once for each figure: its tools, colour bar and look. `layers` are its renderers by name."""
    figure.update(reset_policy="event_only", margin=0, toolbar_inner=True, toolbar_location="left")
    # Bokeh leaves the outermost half pixel of its canvas uncleared.
    figure.stylesheets = [".bk-Canvas { clip-path: inset(1px); }"]
    figure.toolbar.update(logo=None, autohide=True, stylesheets=[asset("styles/toolbar.css")])
    for name, layer in layers.items():
        layer.update(
            name=name, selection_glyph=None, nonselection_glyph=None, muted_glyph=None, hover_glyph=None
        )
    layers["labels"].glyph.update(text_font=value(FONT), padding=(2, 0), border_radius=3)
    if "cells" in layers:
        mapper = layers["cells"].glyph.color_mapper
        figure.add_layout(ColorBar(color_mapper=mapper, width=10, padding=6, label_standoff=6), "right")
    for axis in [*figure.below, *figure.left, *figure.right]:
        axis.update(ticker=models.FixedTicker(), formatter=models.BasicTickFormatter())
    figure.tools = _hovers(layers, shape.knee)
    touched = models.CustomJS(
        args={"curves": layers["curves"], "dots": layers["dots"]}, code=asset("scripts/touch.js")
    )
    figure.js_on_event("tap", touched)
    if shape.zoomable:
        _add_zoom(figure)
    _style(figure, shape.theme, shape.zoom)


def _hovers(layers: dict[str, Any], knee: float) -> list[models.HoverTool]:
    # Names come from a data column, never from the template, so that they stay text.
    tooltips: dict[str, Any] = {
        "curves": [("", "@name"), ("x", "$snap_x{%.6g}"), ("y", "$snap_y{%.6g}")],
        "dots": "@name",
        "cells": [("x", "$x{%.4g}"), ("y", "$y{%.4g}"), ("value", "@image{%.5g}")],
    }
    formatters: Any = dict.fromkeys(("$snap_x", "$snap_y", "$x", "$y", "@image"), "printf")
    if knee:
        true_x = models.CustomJSHover(code=f"return String(+({knee} * Math.sinh(value)).toPrecision(6))")
        formatters |= {"$snap_x": true_x, "$x": true_x}
    return [
        models.HoverTool(
            renderers=[layers[name]], tooltips=rows, formatters=formatters, visible=False, limit=1
        )
        for name, rows in tooltips.items()
        if name in layers
    ]


def _add_zoom(figure: models.Plot) -> None:
    box = models.BoxZoomTool(dimensions="auto", description="Drag to zoom", name="drag to zoom")
    wheel = models.WheelZoomTool(dimensions="width", modifiers={"ctrl": True}, visible=False)
    out = models.ZoomOutTool(dimensions="width", factor=_WIDENING, description="Widen the range")
    figure.add_tools(box, models.PanTool(description="Drag to move"), wheel, out)
    figure.toolbar.update(active_drag=box, active_scroll=wheel)


def _style(figure: Any, theme: str, zoom: float) -> None:
    """A closed frame with inward ticks, as journals have it."""
    ink, paper = colour("ink", theme), colour("paper", theme)
    figure.update(background_fill_color=paper, border_fill_color=paper)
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
