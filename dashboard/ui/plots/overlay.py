"""The HoloViews layers of a figure, with stand-in data. This module is slow to import."""

from functools import partial
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
import numpy as np
from bokeh.core.properties import field
from bokeh.palettes import Viridis256

_LINE = {"line_color": "colour", "line_width": "width", "line_alpha": "alpha", "line_dash": "dash"}
_LAYERS = {
    "guides": _LINE,
    "curves": _LINE,
    "dots": {"fill_color": "fill", "line_color": "colour", "fill_alpha": "alpha", "line_alpha": "alpha"}
    | {name: name for name in ("marker", "size", "angle")},
    "labels": {"text_color": "colour", "text_align": "align", "text_baseline": "baseline"}
    | {"background_fill_color": "backing", "text_font_size": "size"},
    "cells": {},
    "areas": {"fill_color": "fill", "line_color": "edge"},
}
"""For each layer, the column of its data source that sets each property of its glyph."""


def _name_layer(name: str, plot: Any, element: hv.Element) -> None:
    renderer = plot.handles["glyph_renderer"]
    renderer.update(name=name, selection_glyph=None, nonselection_glyph=None, muted_glyph=None)
    renderer.glyph.update(**{prop: field(column) for prop, column in _LAYERS[name].items()})


def rendered(*, log_x: bool, log_y: bool, has_cells: bool, has_areas: bool) -> Any:
    corners = [(1.0, 1.0), (10.0, 10.0)]
    layers = {}
    if has_cells:  # a palette given by name would have HoloViews list all that it knows
        cells = hv.Image(np.ones((2, 2)), bounds=(1, 1, 10, 10))
        layers["cells"] = cells.opts(cmap=list(Viridis256), backend="bokeh")
    layers |= {"areas": hv.Polygons([[*corners, (10.0, 1.0)]])} if has_areas else {}
    layers |= {
        "guides": hv.Path([corners]),
        "curves": hv.Path([corners]),
        "dots": hv.Points(corners),
        "labels": hv.Labels([(1.0, 1.0, "")]),
    }
    common = {"default_tools": [], "backend": "bokeh"}
    hv.renderer("bokeh").webgl = False  # three times slower to repaint at these sizes
    overlay = hv.Overlay(
        [layer.opts(hooks=[partial(_name_layer, name)], **common) for name, layer in layers.items()]
    ).opts(logx=log_x, logy=log_y, responsive=True, show_legend=False, **common)
    return hv.render(overlay, backend="bokeh")
