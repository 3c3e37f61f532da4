"""The pins and own curves of one plot, and their ratios to it."""

from dataclasses import replace
from functools import partial

import numpy as np
import param

from dashboard.comparing.own_curves import OwnCurve, Upload, curves_in
from dashboard.comparing.pins import MOST_PINS, Pin
from dashboard.comparing.ratios import Ratio, ratios
from dashboard.curves import MAX_BYTES, MAX_POINTS, read_bytes, read_text
from dashboard.drawing.sampled import Curve, Span
from dashboard.drawing.scales import widened
from dashboard.live.plot import LivePlot
from dashboard.live.workers import Failure, Worker, run_once
from dashboard.model import Axis, LinePlot
from dashboard.model.links import shorten

_MOST_POINTS, _MOST_BYTES = 2 * MAX_POINTS, 4 * MAX_BYTES


def _read(name: str, content: bytes | str, decimal: str | None) -> Upload:
    if isinstance(content, str):
        return Upload(name, content, read_text(content, name, decimal=decimal), decimal)
    return Upload(name, content, read_bytes(content, name, decimal=decimal), decimal)


def _in_reach(own: dict[OwnCurve, Curve], axis: Axis) -> dict[OwnCurve, Curve]:
    """Taken as mc², a file in keV would cost minutes of work for nothing."""
    return {curve: at for curve, at in own.items() if not curve.is_astray(at.x, axis)}


class Comparison(param.Parameterized):
    pins = param.List(item_type=Pin)
    own = param.List(item_type=OwnCurve)
    ratios = param.List(item_type=Ratio)
    astray = param.List(item_type=OwnCurve, doc="The curves that wait for a unit of x.")
    busy = param.Boolean(False, doc="Whether the ratios are out of date.")
    refusal = param.String("", doc="Why the last file was not read.")
    failure = param.String("", doc="Why there are no ratios.")

    def __init__(self, live: LivePlot) -> None:
        super().__init__()
        self.live = live
        self._worker = Worker(live.post, self._receive, lambda fraction: None)
        live.param.watch(lambda *_: self.update_ratios(), ["result", "busy"])
        self._widened: Span | None = None
        self.param.watch(lambda *_: self._make_room(), "own")
        self.param.watch(lambda *_: self.update_ratios(), "own")
        live.page.param.watch(lambda *_: self.param.update(pins=[]), "was_reset")

    @property
    def plot(self) -> LinePlot | None:
        plot = self.live.plot
        return plot if isinstance(plot, LinePlot) else None

    def close(self) -> None:
        self._worker.cancel()

    def pin(self) -> None:
        free = sorted(set(range(MOST_PINS)) - {pin.place for pin in self.pins})
        if self.plot and free and all(pin.result is not self.live.result for pin in self.pins):
            self.pins = [*self.pins, Pin(self.live.current, free[0])]

    def unpin(self, pin: Pin) -> None:
        self.pins = [other for other in self.pins if other is not pin]

    def pinned_curves(self) -> list[Curve]:
        now = self.live.result
        return [
            curve for pin in self.pins if now and pin.fits(now) for curve in pin.curves(self.live.page, now)
        ]

    def own_curves(self) -> dict[OwnCurve, Curve]:
        """Those that fit the plot's axes, with their points."""
        plot, b = self.plot, self.live.page.settings.b
        return {
            curve: curve.points(place, b) for place, curve in enumerate(self.own) if plot and curve.fits(plot)
        }

    def load(
        self, name: str, content: bytes | str, decimal: str | None = None, replacing: Upload | None = None
    ) -> None:
        """Read a file in the background and add its curves. One that cannot be read changes only
        `refusal`."""
        run_once(self.live.post, partial(_read, name, content, decimal), partial(self._add, name, replacing))

    def _add(self, name: str, replacing: Upload | None, upload: Upload | Failure) -> None:
        if isinstance(upload, Failure):
            reason = upload.message
        elif self.plot is None:
            reason = "There is no plot to lay it over."
        else:
            own = [curve for curve in self.own if curve.upload is not replacing]
            own += curves_in(upload, self.plot, self.live.page.settings.units)
            held = sum(len(file.content) for file in {curve.upload for curve in own})
            if sum(curve.size for curve in own) <= _MOST_POINTS and held <= _MOST_BYTES:
                self.param.update(own=own, refusal="")
                return
            reason = (
                f"A plot holds at most {_MOST_POINTS:,} points and 20 MB of files. Remove some curves first."
            )
        self.refusal = f"“{shorten(name)}” was not loaded. {reason}"

    def change(self, old: OwnCurve, new: OwnCurve) -> None:
        """New units also go to the file's other curves that had the old ones."""

        def follow(curve: OwnCurve) -> OwnCurve:
            if curve is old:
                return new
            if curve.upload is not old.upload or old.choice != new.choice:
                return curve
            return replace(
                curve, x=new.x if curve.x == old.x else curve.x, y=new.y if curve.y == old.y else curve.y
            )

        self.own = [follow(curve) for curve in self.own]

    def remove(self, *curves: OwnCurve) -> None:
        self.own = [curve for curve in self.own if curve not in curves]

    def _make_room(self) -> None:
        """Widen the x range to the visitor's points, unless they have chosen a range themselves."""
        plot, options = self.plot, self.live.options
        if plot and not plot.polar and options.x_range in (None, self._widened):
            axis = replace(self.live.window, x_range=None).apply(plot.x, "x")
            points = np.concatenate([[], *(curve.x for curve in _in_reach(self.own_curves(), axis).values())])
            options.x_range = self._widened = widened(axis, points)

    def update_ratios(self) -> None:
        own = self.own_curves()
        reached = _in_reach(own, self.live.window.apply(self.plot.x, "x")) if self.plot and own else {}
        self.astray = [curve for curve in own if curve not in reached]
        curves = [(points, curve.against) for curve, points in reached.items()]
        if not curves or self.live.busy:
            self._worker.cancel()
            self.param.update(busy=bool(curves), ratios=self.ratios if curves else [], failure="")
        else:
            self.busy = True
            self._worker.request(partial(ratios, self.live.current.sampled, curves))

    def _receive(self, result: list[Ratio] | Failure, final: bool) -> None:
        if isinstance(result, Failure):
            self.param.update(ratios=[], failure=f"There is no ratio: {result.message}", busy=not final)
        else:
            self.param.update(ratios=result, failure="", busy=not final)
