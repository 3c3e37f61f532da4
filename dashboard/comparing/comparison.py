"""The pins and own curves of one plot, and their ratios to it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import param

from dashboard.comparing.lower import lower_panel
from dashboard.comparing.own_curves import OwnCurve, curves_of, labelled, scaled_to, why_too_much
from dashboard.comparing.pins import Pin, PinCache
from dashboard.comparing.ratios import Ratio, Theirs, ratios
from dashboard.comparing.sources import Source
from dashboard.drawing.sampled import Room, SampledCurve
from dashboard.drawing.scales import room_for
from dashboard.live.derived import Derived
from dashboard.live.plot import LivePlot
from dashboard.live.workers import Failure, Worker, run_once
from dashboard.model import Axis, LinePlot
from dashboard.model.links import shorten
from dashboard.model.options import PlotOptions


def _in_reach(own: dict[OwnCurve, SampledCurve], axis: Axis) -> dict[OwnCurve, SampledCurve]:
    """Taken as mc², a file in keV would cost minutes of work for nothing."""
    return {curve: at for curve, at in own.items() if not curve.is_astray(at.x, axis)}


def _added(sources: list[Source], new: Source) -> list[Source]:
    """A file that is there already keeps its choices, and gets back the curves that were removed."""
    old = next((source for source in sources if source.identity == new.identity), None)
    if old is None:
        return [*sources, new]
    whole = old
    for key in old.chosen:
        whole = whole.choosing(key, {}, without=("removed",))
    for key, choices in new.chosen.items():
        whole = whole.choosing(key, choices)
    return [whole if source is old else source for source in sources]


def _reread(sources: list[Source], new: Source) -> list[Source]:
    return [new.with_choices_of(old) if old.identity == new.identity else old for old in sources]


class Comparison(param.Parameterized):
    """Its parameters are derived from the plot's options, to which its actions write."""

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
        self._derived_from: tuple = ([], [], ())
        self._files_in_work = 0
        self._pins = PinCache(live, lambda pins: self.param.update(pins=pins))
        self._own_room: tuple[object, Room] = (None, ())
        self.lower = Derived(live.post)
        """The panel that the visitor has chosen to have below, as a `Lower`."""
        live.param.watch(lambda *_: self._follow(), ["result", "changed"])
        live.param.watch(self._follow_active, "active")
        self.param.watch(lambda *_: self._derived_anew(), ["own", "pins"])

    @property
    def is_settled(self) -> bool:
        return not (self.live.busy or self.busy or self._pins.busy or self.lower.busy or self._files_in_work)

    @property
    def plot(self) -> LinePlot | None:
        plot = self.live.plot
        return plot if isinstance(plot, LinePlot) else None

    def _follow_active(self, event: Any) -> None:
        if event.new:
            self.update_ratios()
        else:
            self._worker.cancel()
            self._pins.cancel()
            self.lower.clear()

    def pin(self) -> None:
        """The values that the controls have now, also if their curves are still to come."""
        live, now = self.live, self.live.page.pinnable()
        is_current = live.result and live.result.values.agrees_with(live.page.values())
        deciding = live.current.values.used().keys() & now.keys() if is_current else now
        if not any(pin and all(pin[name] == now[name] for name in deciding) for pin in live.options.pins):
            live.options.pin(now)
            self._pins.follow()

    def pinned_curves(self) -> list[SampledCurve]:
        live = self.live
        return [
            curve
            for pin in self.pins
            if live.result
            for curve in pin.curves(live.page, live.result, live.drawn_window)
        ]

    def computed_curves(self) -> list[SampledCurve]:
        """Ours, the published ones and the pins'."""
        sampled = self.live.current.sampled
        return [*sampled.curves, *sampled.overlays, *self.pinned_curves()]

    def own_curves(self) -> dict[OwnCurve, SampledCurve]:
        """Those that fit the plot's axes, with their points."""
        plot, b = self.plot, self.live.page.value("b")

        def points(place: int, curve: OwnCurve) -> SampledCurve:
            read = curve.points(place, b)
            return (
                scaled_to(self.live.current.sampled.curves, read, curve.against) if curve.y.is_free else read
            )

        return {
            curve: points(place, curve)
            for place, curve in enumerate(self.own)
            if plot and curve.suits(plot) and not curve.wrong_unit
        }

    def refuse(self, name: str, reason: str) -> None:
        self.refusal = f"“{shorten(name)}” was not loaded. {reason}"

    def load(self, name: str, content: bytes | str, **choices: Any) -> None:
        """Read a file in the background and add its curves, with these `choices` for each. One that cannot be
        read changes only `refusal`."""
        if self.plot is None:
            self.refuse(name, "There is no plot to lay it over.")
            return
        plot, units = self.live.window.shown(self.plot), self.live.page.settings.units

        def read() -> Source:
            source = Source.of(name, content, plot.x.quantity, plot.y.quantity, units).read().fitted_to_axes()
            return replace(source, chosen=dict.fromkeys(source.guesses() if choices else (), choices))

        self._read(name, read, _added)

    def read_again(self, curve: OwnCurve, **options: str | None) -> None:
        """Its file, with another `decimal` mark or `x`. The visitor's choices stay."""
        source = replace(curve.source, **options)  # type: ignore[arg-type]
        self._read(source.name, source.read, _reread)

    def choose(self, curve: OwnCurve, **choices: Any) -> None:
        self._put(curve.source, [curve.choosing(choices)])

    def remove(self, curve: OwnCurve) -> None:
        rest = curve.choosing({"removed": True})
        self._put(curve.source, [rest] if any(curves_of(rest)) else [], {curve.identity})

    def remove_file(self, curve: OwnCurve) -> None:
        self._put(curve.source, [], {each.identity for each in curves_of(curve.source)})

    def _put(self, old: Source, new: list[Source], gone: set[str] | None = None) -> None:
        options = self.live.options
        sources = [s for each in options.sources for s in (new if each.identity == old.identity else [each])]
        options.forget(gone or set(), sources=sources)
        self._follow()

    def _read(self, name: str, job: Callable[[], Source], merge: Callable) -> None:
        """Into the options of now: the visitor may have gone on when it is done."""
        self._files_in_work += 1
        run_once(self.live.post, job, partial(self._add, name, self.live.options, merge))

    def _add(self, name: str, options: PlotOptions, merge: Callable, source: Source | Failure) -> None:
        self._files_in_work -= 1
        if isinstance(source, Failure):
            reason = source.message
        elif not (reason := why_too_much(sources := merge(options.sources, source))):
            options.sources = sources
            self._follow()
        self.refuse(name, reason) if reason else self.param.update(refusal="")

    def _follow(self) -> None:
        self._pins.follow()
        options, sampled = self.live.options, self.live.result and self.live.result.sampled
        if options.sources or self.own:
            ours = [c.series.label for c in (*sampled.curves, *sampled.overlays)] if sampled else []
            sources, *rest = self._derived_from
            if options.sources is not sources or [ours, options.names] != rest:
                self._derived_from = options.sources, ours, options.names
                curves = (curve for source in options.sources for curve in curves_of(source))
                self.own = labelled(curves, ours)
        self._make_room()
        self._follow_lower()

    def _follow_lower(self) -> None:
        live, plot = self.live, self.plot
        if not (plot and live.options.lower and live.active) or plot.polar:
            self.lower.clear()
            return
        choice, window = live.options.lower, live.drawn_window
        inputs = (choice, live.result, self.pins, window.hidden, window.names, window.log_y)
        self.lower.follow(inputs, partial(lower_panel, choice, plot, window, self.computed_curves()))

    def _derived_anew(self) -> None:
        self._make_room()
        self._follow_lower()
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
            span = room_for(axis, points)
            self._own_room = state, ((plot.x.quantity, (span[0] / size, span[1] / size)),) if span else ()
        pins = (room for pin in self.pins if pin.name not in window.hidden for room in pin.room())
        self.live.make_room((*pins, *self._own_room[1]))

    def update_ratios(self) -> None:
        if not (self.own or self.ratios or self.astray or self.busy or self.failure):
            return
        own = self.own_curves()
        reached = _in_reach(own, self.live.window.apply(self.plot.x, "x")) if self.plot and own else {}
        self.astray = [curve for curve in own if curve not in reached]
        curves = [Theirs(points, curve.choice.name, curve.against) for curve, points in reached.items()]
        if not curves or self.live.busy:
            self._worker.cancel()
            self.param.update(busy=bool(curves), ratios=self.ratios if curves else [], failure="")
        else:
            self.busy = True
            self._worker.request(partial(ratios, self.live.current.sampled, curves, self.by_name()))

    def by_name(self) -> dict[str, SampledCurve]:
        """Our curves and the pins', by their labels and by the names that an export gives them."""
        curves, window = self.computed_curves(), self.live.window
        return {c.series.label: c for c in curves} | {window.name_of(c): c for c in curves}

    def _receive(self, result: list[Ratio] | Failure, final: bool) -> None:
        if isinstance(result, Failure):
            self.param.update(ratios=[], failure=f"There is no ratio: {result.message}", busy=not final)
        else:
            self.param.update(ratios=result, failure="", busy=not final)
