"""A scene on the page, and what the visitor does to it there."""

import math
from collections.abc import Callable
from functools import partial
from time import monotonic
from typing import Any

import numpy as np
import panel as pn
from bokeh import events
from bokeh.core.property.descriptors import UnsetValueError

from dashboard.drawing.leads import lead_at
from dashboard.drawing.sampled import Span
from dashboard.drawing.scene import Look, Scale, Scene
from dashboard.live import turns
from dashboard.model import Lead
from dashboard.model.options import is_drawable
from dashboard.ui.panel_internals import Apart, QuickSlider, light
from dashboard.ui.parts import asset, box
from dashboard.ui.plots import figures
from dashboard.ui.plots.live_figure import Drawing, LiveFigure

_USUAL_SIZE = (520, 330)
_AFTER_A_MOVE = 2.0  # seconds in which a drawing is taken for the answer to a slider
_BETWEEN_FRAMES = 0.5  # seconds; drawings that follow faster are Play's, or previews
_SECOND_CLICK = 400  # milliseconds; Bokeh takes two clicks within 300 for a double one


class Frame:
    """Calls back: `on_zoom(x, y)` with `None` for an axis that was left alone, `on_pick(x)` for a click,
    `on_lead(lead)` for one on something that leads elsewhere, `on_reset(has_picked)` for a double click, and
    `on_resize()`. A frame without `on_zoom` has no tools."""

    def __init__(
        self,
        css: str,
        on_resize: Callable[[], None],
        on_zoom: Callable[[Span | None, Span | None], None] | None = None,
        on_reset: Callable[[bool], None] | None = None,
        on_pick: Callable[[float], None] | None = None,
        on_lead: Callable[[Lead], None] | None = None,
    ) -> None:
        self._holder = light(Apart)(
            sizing_mode="stretch_both", margin=0, stylesheets=[asset("styles/figure.css")]
        )
        self.view = box(self._holder, css=css)
        self.view.stylesheets = [*self.view.stylesheets, asset("styles/reading.css")]
        self.size: tuple[float, float] = _USUAL_SIZE
        self._on_resize, self._on_zoom, self._on_reset, self._on_pick = on_resize, on_zoom, on_reset, on_pick
        self._on_lead = on_lead
        self._live: LiveFigure | None = None
        self._scene: Scene | None = None
        self._shown_at = -math.inf
        self._clicked: Lead | None = None
        self._has_picked = False

    def show(self, scene: Scene, theme: str, zoom: float, *, x_axis: bool = True) -> None:
        shape = figures.Shape.of(scene, self._on_zoom is not None, theme, zoom)
        drawing, self._scene = Drawing(scene, self.size, x_axis), scene
        if self._on_lead and any(area.lead for area in scene.areas or []):
            self._holder.styles = {"cursor": "pointer"}
        if self._live is None or self._live.shape != shape:
            self._live = LiveFigure(shape, drawing, self._listen)
            layout: dict[str, Any] = {"margin": 0, "sizing_mode": "stretch_both", "linked_axes": False}
            self._holder.objects = [pn.pane.HoloViews(self._live.plot, renderer=figures.renderer(), **layout)]
        elif self._is_hurried():
            self._live.write(drawing)
        else:
            self._live.send(drawing)
        self._shown_at = monotonic()

    def _is_hurried(self) -> bool:
        """While a slider moves, during Play and in a crowd: all visitors share one event loop."""
        now = monotonic()
        is_moving = now < max(QuickSlider.last_move + _AFTER_A_MOVE, self._shown_at + _BETWEEN_FRAMES)
        return is_moving or turns.is_crowded()

    def _listen(self, figure: Any) -> None:
        for side in ("inner_width", "inner_height"):
            figure.on_change(side, partial(self._resized, figure))
        if self._live and self._live.shape.zoomable:
            figure.on_event(events.RangesUpdate, self._zoomed)
            figure.on_event(events.DoubleTap, self._double_clicked)
            figure.on_event(events.Tap, self._tapped)

    def _resized(self, figure: Any, attribute: str, old: object, new: object) -> None:
        try:
            size = (figure.inner_width, figure.inner_height)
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
        if self._live:
            self._live.has_moved(name, ends)
        return scale.as_range(low, high)

    def _double_clicked(self, event: Any) -> None:
        self._clicked = None
        if self._on_reset:
            self._on_reset(self._has_picked)

    def _tapped(self, event: Any) -> None:
        self._has_picked = False
        if self._scene and self._on_pick:
            scene, x = self._scene, float(self._scene.x.unflatten(event.x))
            if self._on_lead and (lead := lead_at(scene, x, event.y, Look("", *self.size))):
                self._clicked = lead
                event.model.document.add_timeout_callback(partial(self._follow, lead), _SECOND_CLICK)
            elif scene.x.shows(x / scene.x.factor):
                self._has_picked = True
                self._on_pick(x / scene.x.factor)

    def _follow(self, lead: Lead) -> None:
        """Unless the click turned out to be the first of two."""
        if lead is self._clicked and self._on_lead:
            self._on_lead(lead)
