"""Ranges that hold a plot at every value of a sweep."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dashboard.drawing.compose import compose
from dashboard.drawing.sampled import Span
from dashboard.drawing.scene import Look, Scene
from dashboard.live.plot import LivePlot, compute
from dashboard.model import TablePlot
from dashboard.model.axis_choices import Axes, Layer

_MOST_DECADES = 14
_COARSE = 1  # a quarter of the points, which still lie on every line and threshold


def common_ranges(scenes: Sequence[Scene]) -> dict[str, Span]:
    """Room for every scene's curves or colours. A logarithmic y or colour keeps its upper decades."""
    if not scenes:
        return {}
    first, common = scenes[0], {}
    fitted, scale = ("z_range", first.raster.scale) if first.raster else ("y_range", first.radial or first.y)
    for name in first.ranges():
        lows, highs = zip(*(scene.ranges()[name] for scene in scenes), strict=True)
        low, high = float(min(lows)), float(max(highs))
        common[name] = (max(low, high * 10.0**-_MOST_DECADES) if name == fitted and scale.log else low, high)
    return common


def frame_job(live: LivePlot, changes: Iterable[Mapping[str, Any]]) -> Callable[[int], Layer]:
    """For a worker: the ranges that hold the plot after each of the changes."""
    page, view, window = live.page, live.page.views[live.view], live.window
    stops = [page.values(**change) for change in changes]

    def job(coarse: int) -> Layer:
        scenes, axes = [], Axes()
        for values in stops:
            own = replace(window, b=window.b and values.peek("b"))
            with suppress(ValueError):  # the sweep will show why, when it gets there
                sampled = compute(view, values, own, None, max(coarse, _COARSE)).sampled
                if not isinstance(sampled.plot, TablePlot) and sampled.plot.if_empty not in sampled.notes:
                    scenes.append(compose(sampled, own, Look(values.peek("units"))))
                    axes = Axes.of(sampled.plot)
        return axes.put({}, common_ranges(scenes))

    return job
