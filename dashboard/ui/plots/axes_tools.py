"""What the visitor does to the axes of a plot: switching to log, zooming, holding and picking."""

import math
from collections.abc import Sequence
from functools import partial

import panel as pn

from dashboard.drawing.sampled import Span, may_be_log
from dashboard.drawing.scene import Scale, Scene
from dashboard.live.framing import common_ranges
from dashboard.live.plot import LivePlot
from dashboard.model import Expr, LinePlot, MapPlot, Number, RegionMap
from dashboard.model.quantities import CYCLOTRON, Unit
from dashboard.ui.parts import Inputs, offer

_SWITCHES = {"x": "log x", "y": "log y", "z": "log colour"}


class AxesTools:
    """`switches` are the buttons between linear and log, if the card has room for them."""

    def __init__(self, live: LivePlot, *, switches: bool, picking: bool) -> None:
        self._live, self._picking, self._inputs = live, picking, Inputs()
        self._scene: Scene | None = None
        self._before_pick: dict[str, float] = {}
        self.switches = {
            which: self._inputs.make(
                pn.widgets.Toggle, partial(self.set_log, which), label=label, visible=False, css="small"
            )
            for which, label in _SWITCHES.items()
            if switches
        }

    def show(self, panels: Sequence[Scene]) -> None:
        self._scene = panels[0] if panels else None
        if panels and self._live.page.hold_axes and not self._live.busy:
            self._live.options.hold(common_ranges(panels) if panels[1:] else panels[0].ranges())
        offered = self.log_axes()
        with self._inputs.showing():
            for which, switch in self.switches.items():
                switch.value = which in offered and self._is_log(which)
                offer(switch, which in offered, keep_room=not self._live.plot)

    def scales(self) -> dict[str, Scale]:
        """The drawn axes whose range can be set."""
        scene = self._scene
        if scene is None:
            return {}
        scales = {"y": scene.radial} if scene.radial else {"x": scene.x, "y": scene.y}
        scales |= {"z": scene.raster.scale} if scene.raster else {}
        return {which: scale for which, scale in scales.items() if scale.text}

    def log_axes(self) -> list[str]:
        """The axes that can be switched between linear and logarithmic."""
        plot = self._live.plot
        if isinstance(plot, LinePlot):
            is_angle = plot.polar or plot.x.quantity.dimension == "angle"
            return [which for which in ("y" if is_angle else "xy") if may_be_log(getattr(plot, which))]
        if isinstance(plot, MapPlot) and not isinstance(plot, RegionMap):
            is_computed = isinstance(plot.values, Expr)
            return [*(which for which in "xy" if getattr(plot, which).log and is_computed), "z"]
        return []

    def set_log(self, which: str, on: bool) -> None:
        if which in self.log_axes() and on != self._is_log(which):
            self._live.options.update(**{f"log_{which}": on})

    def set_range(self, which: str, span: Span) -> None:
        setattr(self._live.options, f"{which}_range", span)

    def zoom(self, x: Span | None, y: Span | None) -> None:
        self._live.options.update(**{name: span for name, span in (("x_range", x), ("y_range", y)) if span})

    def reset(self) -> None:
        self._live.options.reset_axes()

    def unzoom(self) -> None:
        self._live.options.reset_ranges()

    def double_click(self, has_picked: bool = False) -> None:
        """Its first click was meant as no pick, however late a busy server hears of the second."""
        if has_picked:
            self._live.page.update(**self._before_pick)
        self.unzoom()

    def units(self, which: str) -> dict[str, Unit]:
        """Those that an axis can take, by their names."""
        axis = getattr(self._live.plot, which, None)
        return axis.quantity.choices(self._live.page.field) if axis else {}

    def set_unit(self, which: str, name: str) -> None:
        """A zoom stays where it is, also to and from ω_B."""
        options, b = self._live.options, self._live.page.value("b")
        was, will_be = (unit == CYCLOTRON for unit in (getattr(options, f"unit_{which}"), name))
        if was != will_be:
            options.on_axes = options.on_axes.rescaled(options.axes, f"{which}_range", b if was else 1 / b)
        # The system's own unit is no choice, unless a lesson has set another.
        options.update(**{f"unit_{which}": None})
        if name != (getattr(options, f"unit_{which}") or self._live.page.settings.units):
            options.update(**{f"unit_{which}": name})

    def picked(self) -> float | None:
        name = self._picks()
        return self._live.page.value(name) if name else None

    def pick(self, x: float) -> None:
        name, page = self._picks(), self._live.page
        number, self._before_pick = page.parameters[name] if name else None, {}
        if name and isinstance(number, Number):
            low, high = self._live.window.zoom(self._live.plot.x, "x") or number.limits  # type: ignore[union-attr]
            digits = 4 + int(math.log10(1 + abs(x) / (high - low)))  # as many as a click can mean
            value = round(x) if number.whole else float(f"{x:.{digits}g}")
            self._before_pick = {name: page.value(name)}
            page.update(**{name: min(max(value, number.limits[0]), number.limits[1])})

    def _picks(self) -> str | None:
        plot = self._live.plot
        return plot.x.picks if self._picking and isinstance(plot, LinePlot | MapPlot) else None

    def _is_log(self, which: str) -> bool:
        return self._live.window.apply(getattr(self._live.plot, which), which).log
