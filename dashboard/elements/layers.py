"""A scene as an overlay of a few layers. Their kinds and order stay as the numbers change, so that a
`DynamicMap` can update one figure however many curves come and go."""

from collections.abc import Sequence
from typing import Any

import holoviews as hv
import numpy as np

from dashboard.drawing.scene import Scene
from dashboard.elements.columns import Columns, columns_of
from dashboard.elements.dimensions import screen_dimensions


def layers_of(scene: Scene, theme: str, zoom: float) -> hv.Overlay:
    """The groups are Cells and Areas, where the scene has them, then Guides, Curves, Dots and Labels.
    Colours, widths and the like are value dimensions."""
    axes = screen_dimensions(scene)
    layers = columns_of(scene, [axis.name for axis in axes], theme, zoom)
    return hv.Overlay([_element(name, columns, axes) for name, columns in layers.items()])


def _element(layer: str, columns: Columns, axes: Sequence[hv.Dimension]) -> hv.Element:
    x, y, *colours = axes
    common: dict[str, Any] = {"kdims": [x, y], "group": layer.title()}
    if layer == "cells":
        # They are evenly spaced on the screen, so on a log axis only the image's bounds are values.
        (cells,), (left,), (foot,), (width,), (height,) = columns.values()
        return hv.Image(
            cells[::-1], vdims=colours, bounds=(left, foot, left + width, foot + height), **common
        )
    values = list(columns)[2:]
    if layer in ("dots", "labels"):
        kind = hv.Points if layer == "dots" else hv.Labels
        return kind(columns, vdims=values, datatype=["dictionary"], **common)
    paths = [
        {x.name: np.ravel(xs), y.name: np.ravel(ys), **dict(zip(values, own, strict=True))}
        for xs, ys, *own in zip(*columns.values(), strict=True)
    ]
    # Contours are the paths that have one value each.
    return (hv.Polygons if layer == "areas" else hv.Contours)(paths, vdims=values, **common)
