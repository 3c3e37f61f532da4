"""The pins and own curves of one plot, and their ratios to it."""

from dataclasses import replace
from functools import partial

import numpy as np
import param

from dashboard.comparing.own_curves import (
    OwnCurve,
    Upload,
    curves_in,
    fitted_to_axes,
    read_upload,
    why_too_much,
)
from dashboard.comparing.pins import Pin, PinKeeper
from dashboard.comparing.ratios import Ratio, ratios
from dashboard.drawing.sampled import Curve, Room
from dashboard.drawing.scales import widened
from dashboard.live.plot import LivePlot
from dashboard.live.workers import Failure, Worker, run_once
from dashboard.model import Axis, LinePlot
from dashboard.model.links import shorten


def _in_reach(own: dict[OwnCurve, Curve], axis: Axis) -> dict[OwnCurve, Curve]:
    """Taken as mc², a file in keV would cost minutes of work for nothing."""
    return {curve: at for curve, at in own.items() if not curve.is_astray(at.x, axis)}


class Comparison(param.Parameterized):
    pins = param.List(item_type=Pin)
    own = param.List(item_type=OwnCurve, doc="The same as in the plot's options, which outlive it.")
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
        self._keeper = PinKeeper(live, lambda pins: self.param.update(pins=pins))
        self._own_room: tuple[object, Room] = (None, ())
        live.param.watch(lambda *_: self._follow(), ["result", "changed"])
        self.param.watch(lambda *_: self._own_changed(), "own")
        self.param.watch(lambda *_: self._make_room(), "pins")

    @property
    def is_settled(self) -> bool:
        return not (self.live.busy or self.busy or self._keeper.busy)

    @property
    def plot(self) -> LinePlot | None:
        plot = self.live.plot
        return plot if isinstance(plot, LinePlot) else None

    def close(self) -> None:
        self._worker.cancel()
        self._keeper.close()

    def pin(self) -> None:
        if self.plot:
            self._keeper.add()

    def unpin(self, pin: Pin) -> None:
        self._keeper.remove(pin.place)

    def pinned_curves(self) -> list[Curve]:
        live = self.live
        return [
            curve
            for pin in self.pins
            if live.result
            for curve in pin.curves(live.page, live.result, live.drawn_window)
        ]

    def own_curves(self) -> dict[OwnCurve, Curve]:
        """Those that fit the plot's axes, with their points."""
        plot, b = self.plot, self.live.page.settings.b
        return {
            curve: curve.points(place, b) for place, curve in enumerate(self.own) if plot and curve.fits(plot)
        }

    def load(
        self,
        name: str,
        content: bytes | str,
        decimal: str | None = None,
        replacing: Upload | None = None,
        x: str | None = None,
    ) -> None:
        """Read a file in the background and add its curves. One that cannot be read changes only
        `refusal`."""
        plot = self.plot

        def read() -> Upload:
            upload = read_upload(name, content, decimal, x)
            return fitted_to_axes(upload, plot.x.quantity, plot.y.quantity) if plot else upload

        run_once(self.live.post, read, partial(self._add, name, replacing))

    def _add(self, name: str, replacing: Upload | None, upload: Upload | Failure) -> None:
        if isinstance(upload, Failure):
            reason = upload.message
        elif self.plot is None:
            reason = "There is no plot to lay it over."
        else:
            own = [curve for curve in self.own if curve.upload is not replacing]
            own += curves_in(upload, self.live.window.shown(self.plot), self.live.page.settings.units)
            if not (reason := why_too_much(own)):
                self.param.update(own=own, refusal="")
                return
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

    def _follow(self) -> None:
        self._keeper.follow()
        if self.own is not self.live.options.own:
            self.own = self.live.options.own
        self._make_room()

    def _own_changed(self) -> None:
        self.live.options.own = self.own
        self._make_room()
        self.update_ratios()

    def _make_room(self) -> None:
        """An x axis that is not zoomed covers the pins and the visitor's points."""
        if not (self.own or self.pins):
            self.live.make_room(())
            return
        plot, window = self.plot, replace(self.live.window, x_range=None, room=())
        if plot and self._own_room[0] != (state := (self.own, plot.x.quantity, window.unit_x)):
            axis, size = window.apply(plot.x, "x"), window.range_size(plot.x, "x")
            points = np.concatenate([[], *(curve.x for curve in _in_reach(self.own_curves(), axis).values())])
            span = widened(axis, points)
            self._own_room = state, ((plot.x.quantity, (span[0] / size, span[1] / size)),) if span else ()
        pins = (room for pin in self.pins if pin.name not in window.hidden for room in pin.room())
        self.live.make_room((*pins, *self._own_room[1]))

    def update_ratios(self) -> None:
        if not (self.own or self.ratios or self.astray or self.busy or self.failure):
            return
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
