"""Curves kept on a plot while the parameters move on. The plot's options hold their values."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from dashboard.drawing.limits import CUT_SHORT
from dashboard.drawing.sampled import Room, Sampled, SampledCurve, Window, axes_of
from dashboard.drawing.scene import Key
from dashboard.live.plot import LivePlot, PlotResult, compute
from dashboard.live.workers import Failure, Worker
from dashboard.model import LinePlot, Page, Values
from dashboard.model.options import pin_name
from dashboard.model.page import View
from dashboard.model.styles import Style

_MARKERS = ("circle", "square", "triangle", "diamond", "inverted_triangle")
_FADED = 0.55


@dataclass(frozen=True, eq=False)
class Pin:
    """`place`, its number among the pins, sets its marker. Out of its range it has no numbers."""

    place: int
    pinned: dict[str, Any]
    window: Window
    values: Values
    sampled: Sampled | None = None

    @property
    def name(self) -> str:
        return pin_name(self.place)

    def key(self, page: Page, now: PlotResult) -> Key:
        """Labelled by the values in which it differs from the present curves."""
        differing = [
            page.parameters[name].describe(value, page.settings.units)
            for name, value in self.values.used().items()
            if name in self.pinned and name != "panels" and value != now.values.peek(name)
        ]
        turn, shape = divmod(self.place, len(_MARKERS))
        style = Style("grey", width=1.3)
        return Key(
            ", ".join(differing) or "pinned",
            style,
            "line",
            self.name,
            _MARKERS[shape],
            hollow=not turn,
            place=self.place,
        )

    def curves(self, page: Page, now: PlotResult, window: Window) -> list[SampledCurve]:
        """None while the plot has other quantities on its axes. In ω_B, a pin counts in its own."""
        plot = now.sampled.plot
        if not (
            self.sampled
            and isinstance(plot, LinePlot)
            and axes_of(self.sampled.plot)[2:] == axes_of(plot)[2:]
        ):
            return []
        key, stretch = (
            self.key(page, now),
            window.range_size(plot.x, "x") / self.window.range_size(plot.x, "x"),
        )
        return [
            replace(
                curve,
                x=curve.x * stretch,
                pin=key,
                stretch=curve.stretch * stretch,
                series=replace(
                    curve.series,
                    label=f"{curve.series.label} ({key.label})",
                    style=curve.series.style.but(alpha=_FADED * curve.series.style.alpha),
                ),
            )
            for curve in self.sampled.curves
            if not window.hides(curve)
        ]

    def why_short(self) -> list[str]:
        """Where a limit has cut its curves, and what the curves themselves have to say."""
        if not self.sampled:
            return []
        own = {curve.series.note for curve in self.sampled.curves}
        return [note for note in self.sampled.notes if note.startswith(CUT_SHORT) or note in own]

    def room(self) -> Room:
        """The range that it has when nothing is zoomed."""
        plot = self.sampled.plot if self.sampled else None
        if not (isinstance(plot, LinePlot) and plot.x.span):
            return ()
        size = self.window.range_size(plot.x, "x")
        return ((plot.x.quantity, (plot.x.span[0] / size, plot.x.span[1] / size)),)


def _computed(view: View, pins: list[Pin], axes: tuple, coarse: int) -> list[Pin]:
    def numbers(pin: Pin) -> Sampled | None:
        try:
            return pin.sampled or compute(view, pin.values, pin.window, axes, coarse).sampled
        except ValueError:
            return None

    return [replace(pin, sampled=numbers(pin)) for pin in pins]


class PinCache:
    """Computes the pins that the options name, in the range on show, and hands them to `on_pins`."""

    def __init__(self, live: LivePlot, on_pins: Callable[[list[Pin]], object]) -> None:
        self._live, self._on_pins = live, on_pins
        self._worker = Worker(live.post, self._receive, lambda fraction: None)
        self._asked: list[tuple] = []
        self._done: list[Pin] = []
        self.busy = False

    def follow(self) -> None:
        live = self._live
        wanted = [(place, pin, self._window(pin)) for place, pin in enumerate(live.options.pins) if pin]
        if wanted == self._asked or (wanted and live.plot is None):
            return
        self._asked, known = wanted, {(pin.place, pin.window): pin for pin in self._done if pin.sampled}
        pins = [
            old
            if (old := known.get((place, window))) and old.pinned == pin
            else self._fresh(Pin(place, pin, window, live.page.values(**pin)))
            for place, pin, window in wanted
        ]
        if live.plot is None or all(pin.sampled for pin in pins):
            self._worker.cancel()
            self._receive(pins, True)
        else:
            self.busy = True
            self._worker.request(partial(_computed, live.page.views[live.view], pins, axes_of(live.plot)))

    def cancel(self) -> None:
        self._worker.cancel()
        if self.busy:
            self._asked, self.busy = [()], False

    def _fresh(self, pin: Pin) -> Pin:
        """One that has just been made takes the numbers on show."""
        live = self._live
        if live.result and not (live.busy or live.current.sampled.window.room):
            now, window = live.current, live.current.sampled.window
            is_same_range = (window.x_range, window.log_x) == (pin.window.x_range, pin.window.log_x)
            if is_same_range and window.b == pin.window.b and now.values.agrees_with(pin.values):
                return replace(pin, values=now.values, sampled=now.sampled)
        return pin

    def _window(self, pinned: dict[str, Any]) -> Window:
        now = self._live.window
        return Window(
            now.log_x,
            x_range=now.x_range,
            overlays=(),
            room=() if now.x_range else self._rest_of_axis(pinned, now),
            unit_x=now.unit_x if now.b else None,
            b=now.b and pinned["b"],
        )

    def _rest_of_axis(self, pinned: dict[str, Any], now: Window) -> Room:
        """What a pin needs beyond its own range to cover the axis."""
        plot = self._live.plot
        own = next((pin.room() for pin in self._done if pin.pinned == pinned), ())
        if not (own and isinstance(plot, LinePlot) and plot.x.span and own[0][0] == plot.x.quantity):
            return ()
        axis, size = now.apply(plot.x, "x"), now.range_size(plot.x, "x")
        (low, high), (start, stop) = (end / size for end in axis.span or plot.x.span), own[0][1]
        if start <= low and high <= stop:
            return ()
        if low > 0:  # in octaves, or it would be computed anew at each step of a slider
            low = 2.0 ** math.floor(math.log2(low)) if low < start else start
            high = 2.0 ** math.ceil(math.log2(high)) if high > stop else stop
        return ((plot.x.quantity, (low, high)),)

    def _receive(self, pins: list[Pin] | Failure, final: bool) -> None:
        pins = [] if isinstance(pins, Failure) else pins
        if final:
            self._done, self.busy = list(pins), False
        self._on_pins(pins)
        if final and all(pin.sampled for pin in pins):  # their own ranges are now known
            self.follow()
