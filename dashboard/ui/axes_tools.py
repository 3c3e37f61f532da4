"""What the visitor does to the axes of a plot: switching to log, zooming, holding and picking."""

import math

import panel as pn

from dashboard.drawing.sampled import Span, may_be_log
from dashboard.drawing.scene import Scene
from dashboard.live import LivePlot
from dashboard.model import Expr, LinePlot, MapPlot, Number, Plot
from dashboard.ui.parts import widget

_SWITCHES = {"x": "log x", "y": "log y", "z": "log colour"}


class AxesTools:
    def __init__(self, live: LivePlot) -> None:
        self._live = live
        self.switches = {which: self._switch(which) for which in _SWITCHES}

    def show(self) -> None:
        offered = _log_axes(self._live.plot)
        for which, switch in self.switches.items():
            switch.visible = which in offered
            if which in offered:
                switch.value = self._is_log(which)

    def zoom(self, x: Span | None, y: Span | None) -> None:
        self._live.options.param.update(
            {name: span for name, span in (("x_range", x), ("y_range", y)) if span}
        )

    def hold(self, scene: Scene) -> None:
        """Fix the ranges that are still free, if the page's axes are held."""
        options = self._live.options
        if self._live.page.hold_axes and not self._live.busy:
            options.param.update(
                {name: span for name, span in scene.ranges().items() if not getattr(options, name)}
            )

    def picked(self) -> float | None:
        name = self._picks()
        return self._live.page.value(name) if name else None

    def pick(self, x: float) -> None:
        name, page = self._picks(), self._live.page
        number = page.parameters[name] if name else None
        if name and isinstance(number, Number):
            low, high = self._live.window.x_range or number.limits
            digits = 4 + int(math.log10(1 + abs(x) / (high - low)))  # as many as a click can mean
            value = round(x) if number.whole else float(f"{x:.{digits}g}")
            page.update(**{name: min(max(value, number.limits[0]), number.limits[1])})

    def _picks(self) -> str | None:
        plot = self._live.plot
        return plot.x.picks if isinstance(plot, LinePlot | MapPlot) else None

    def _is_log(self, which: str) -> bool:
        return self._live.window.apply(getattr(self._live.plot, which), which).log

    def _switch(self, which: str) -> pn.widgets.Toggle:
        def flip(event: object) -> None:
            if which in _log_axes(self._live.plot) and switch.value != self._is_log(which):
                self._live.options.param.update({f"log_{which}": switch.value, f"{which}_range": None})

        switch = widget(pn.widgets.Toggle, label=_SWITCHES[which], visible=False, css="small")
        switch.param.watch(flip, "value")
        return switch


def _log_axes(plot: Plot | None) -> list[str]:
    """The axes that can be switched between linear and logarithmic."""
    if isinstance(plot, LinePlot):
        is_angle = plot.polar or plot.x.quantity.dimension == "angle"
        return [which for which in ("y" if is_angle else "xy") if may_be_log(getattr(plot, which))]
    if isinstance(plot, MapPlot):
        return [*(which for which in "xy" if getattr(plot, which).log and isinstance(plot.values, Expr)), "z"]
    return []
