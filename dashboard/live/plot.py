"""One plot of one visitor, kept up to date with the parameters. No widgets."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import param

from dashboard.drawing.sampled import Room, Sampled, Span, Window, axes_of
from dashboard.drawing.sampling import COARSEST, sample
from dashboard.live.workers import Failure, Post, Worker
from dashboard.model import Page, Plot, Values
from dashboard.model.page import RANGES, UNITS, View
from dashboard.model.quantities import CYCLOTRON
from physics import collect_notes

_FIRST_RTOL = 1e-3  # under a pixel, and a first picture is never exported


@dataclass(frozen=True, eq=False)
class Result:
    sampled: Sampled
    values: Values


def _loosened(values: Values) -> Values:
    try:
        rtol = values.peek("rtol")
    except KeyError:  # the page has no tolerance
        return values
    return values.but(rtol=_FIRST_RTOL) if isinstance(rtol, float) and rtol < _FIRST_RTOL else values


def compute(view: View, values: Values, window: Window, axes: tuple | None, coarse: int) -> Result:
    """`window` is dropped if the plot turns out to have other axes than the `axes` it was chosen for."""
    with collect_notes() as notes:
        plot = view(_loosened(values) if coarse == COARSEST else values)
    if axes not in (None, axes_of(plot)):
        window = Window(overlays=window.overlays, room=window.room)
    return Result(sample(plot, window, values.units, coarse=coarse, warned=notes), values)


class LivePlot(param.Parameterized):
    """Computes only between `open` and `close`, and only when something that its view read has changed."""

    result = param.ClassSelector(class_=Result, doc="The latest numbers; none after a failure.")
    failure = param.String("", doc="Why there are no numbers.")
    busy = param.Boolean(True, doc="Whether newer numbers are on their way.")
    progress = param.Number(None, doc="How far a slow computation has come.")
    changed = param.Event(doc="Fires when the same numbers may have to be drawn differently.")

    def __init__(self, page: Page, view: str, post: Post, after: "LivePlot | None" = None) -> None:
        super().__init__()
        self.page, self.view, self.post = page, view, post
        self.options = page.plot_options[view]
        self._worker: Worker[Result] = Worker(
            post, self._receive, self._report, after._worker if after else None
        )
        self._asked: tuple[Values, Window] | None = None
        self._drawn: tuple[tuple, Window] | None = None
        self._units, self._held = page.settings.units, page.hold_axes
        self._held_ranges = self._ranges() if self._held else {}
        self._stops: list[Callable[[], None]] = []
        self._refresh_due, self.is_main = False, after is None
        self._room: Room = ()

    def open(self) -> None:
        if not self.is_open:
            self._units = self.page.settings.units
            watcher = self.options.param.watch(lambda *_: self._refresh_soon(), list(self.options.param))
            self._stops = [self.page.watch(self._refresh_soon), partial(self.options.param.unwatch, watcher)]
            self._refresh()

    def close(self) -> None:
        while self._stops:
            self._stops.pop()()
        self._worker.cancel()
        if self.busy:
            self._asked = None

    @property
    def is_open(self) -> bool:
        return bool(self._stops)

    @property
    def current(self) -> Result:
        """The result, for a caller who knows that there is one."""
        if self.result is None:
            raise ValueError(self.failure or "Nothing is drawn yet.")
        return self.result

    @property
    def plot(self) -> Plot | None:
        return self.result.sampled.plot if self.result else None

    @property
    def window(self) -> Window:
        is_relative = any(getattr(self.options, name) == CYCLOTRON for name in UNITS)
        return Window.of(self.options, self.page.field if is_relative else None, self._room)

    @property
    def drawn_window(self) -> Window:
        """With the field that the result is for, which may lag behind the slider."""
        window = self.window
        return replace(window, b=self.current.values.peek("b")) if window.b and self.result else window

    @property
    def is_zoomed(self) -> bool:
        usual = self.options.home, self._held_ranges
        return any(
            span and all(span != each.get(name) for each in usual) for name, span in self._ranges().items()
        )

    def make_room(self, room: Room) -> None:
        if room != self._room:
            self._room = room
            self._refresh_soon()

    def hold(self, ranges: dict[str, Span]) -> None:
        """Fix the ranges that are still free, if the page's axes are held. Letting go frees only those."""
        if self.page.hold_axes and not self.busy and (self.is_main or not self.page.is_sweeping):
            free = {name: span for name, span in ranges.items() if not getattr(self.options, name)}
            self._held_ranges |= free
            self.options.param.update(free)

    def _ranges(self) -> dict[str, Span]:
        return {name: getattr(self.options, name) for name in RANGES}

    def _refresh_soon(self) -> None:
        """Changes made together, by a link or a lesson, make one request."""
        if not self._refresh_due:
            self._refresh_due = True
            self.post(self._refresh)

    def _refresh(self) -> None:
        self._refresh_due = False
        if not self.is_open:
            return
        units, held = self.page.settings.units, self.page.hold_axes
        if units != self._units:
            if not held or self.window.b:
                self.options.reset_ranges()
            self.options.param.update(dict.fromkeys(UNITS))
        if self._held and not held:
            self.options.param.update(
                {
                    name: None
                    for name, span in self._held_ranges.items()
                    if getattr(self.options, name) == span
                }
            )
        self._units, self._held = units, held
        if not self._request_if_stale() and not self.busy:
            self._remember_axes()
        self.param.trigger("changed")

    def _request_if_stale(self) -> bool:
        values, window = self.page.values(), self.window
        if self._asked:
            plot = self.plot
            asked_values, asked_window = self._asked
            if asked_values.agrees_with(values) and asked_window.for_sampling(plot) == window.for_sampling(
                plot
            ):
                return False
        self._asked = (values, window)
        # Options set since the last drawing are meant for the plot to come, whatever its axes.
        axes = self._drawn[0] if self._drawn and self._drawn[1] == window else None
        self._worker.request(partial(compute, self.page.views[self.view], values, window, axes))
        self.busy = True
        return True

    def _receive(self, result: Result | Failure, final: bool) -> None:
        if isinstance(result, Failure):
            # A change that came before the view had read that parameter shows only now.
            if final and not self._request_if_stale():
                self.param.update(result=None, failure=result.message, busy=False, progress=None)
            return
        axes = axes_of(result.sampled.plot)
        if self._drawn and self._drawn[0] != axes and self._drawn[1] == self.window:
            self.options.reset_axes()
            if self._asked and self._asked[0] is result.values:
                self._asked = (result.values, result.sampled.window)
        with param.parameterized.batch_call_watchers(self):
            self.param.update(result=result, failure="")
            self._remember_axes()
            if final and not self._request_if_stale():
                self.param.update(busy=False, progress=None)

    def _remember_axes(self) -> None:
        if self.result:
            self._drawn = (axes_of(self.result.sampled.plot), self.window)

    def _report(self, fraction: float) -> None:
        # A change that came before the job had read that parameter shows only now.
        if self.busy and self.is_open and not self._request_if_stale():
            self.progress = fraction
