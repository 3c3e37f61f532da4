"""One plot of one visitor, kept up to date with the parameters. No widgets."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import param

from dashboard.drawing.families import sample_view
from dashboard.drawing.sampled import Room, Sampled, Window, axes_of
from dashboard.drawing.sampling import COARSEST
from dashboard.live.active import Active
from dashboard.live.sharing import Shareable
from dashboard.live.workers import Failure, Post, Worker
from dashboard.model import LinePlot, Page, Plot, Values
from dashboard.model.axis_choices import UNITS, Axes, AxisChoices, Layer
from dashboard.model.options import PlotOptions
from dashboard.model.page import View
from dashboard.model.quantities import CYCLOTRON

_FIRST_RTOL = 1e-3  # under a pixel, and a first picture is never exported


@dataclass(frozen=True, eq=False)
class PlotResult:
    sampled: Sampled
    values: Values


def _loosened(values: Values) -> Values:
    try:
        rtol = values.peek("rtol")
    except KeyError:  # the page has no tolerance
        return values
    return values.but(rtol=_FIRST_RTOL) if isinstance(rtol, float) and rtol < _FIRST_RTOL else values


def _computed(view: View, values: Values, window_for: Callable[[Plot], Window], coarse: int) -> PlotResult:
    sampled = sample_view(view, _loosened(values) if coarse == COARSEST else values, window_for, coarse)
    return PlotResult(sampled, values)


def compute(view: View, values: Values, window: Window, axes: tuple | None, coarse: int) -> PlotResult:
    """`window` is dropped if the plot turns out to have other axes than the `axes` it was chosen for."""
    plain = Window(overlays=window.overlays, room=window.room)
    return _computed(view, values, lambda plot: window if axes in (None, axes_of(plot)) else plain, coarse)


@dataclass(frozen=True)
class _Windows:
    """The window for any axes: only the view can tell which it has. `field` is the page's, if it has one."""

    common: Window
    on_axes: AxisChoices
    playing: Layer
    field: float | None

    def on(self, axes: Axes) -> Window:
        chosen = self.on_axes.in_force(axes, self.playing)
        is_relative = any(chosen[name] == CYCLOTRON for name in UNITS)
        return replace(self.common, **chosen, b=self.field if is_relative else None)


@dataclass(eq=False)
class _Request(Shareable):
    """A job for a worker. `axes` are known once the view has run, also if the sampling then fails."""

    kind_of_page: type[Page]
    view: View
    values: Values
    windows: _Windows
    axes: Axes | None = None
    plot: Plot | None = None

    def __call__(self, coarse: int) -> PlotResult:
        return _computed(self.view, self.values, self._window_for, coarse)

    def _window_for(self, plot: Plot) -> Window:
        self.axes, self.plot = Axes.of(plot), plot
        return self.windows.on(self.axes)

    def is_answered_by(self, other: "_Request") -> bool:
        if (self.kind_of_page, self.view) != (other.kind_of_page, other.view):
            return False
        if not other.values.agrees_with(self.values):
            return False
        return other.axes is None or other.samples_as(self.windows, other.axes, other.plot)

    def samples_as(self, windows: _Windows, axes: Axes, plot: Plot | None) -> bool:
        return self.windows.on(axes).for_sampling(plot) == windows.on(axes).for_sampling(plot)

    def adopt(self, other: "_Request") -> None:
        self.values, self.axes = other.values, other.axes


class LivePlot(Active):
    """Computes only when something that its view read has changed."""

    result = param.ClassSelector(class_=PlotResult, doc="The latest numbers; none after a failure.")
    failure = param.String("", doc="Why there are no numbers.")
    busy = param.Boolean(True, doc="Whether newer numbers are on their way.")
    progress = param.Number(None, doc="How far a slow computation has come.")
    changed = param.Event(doc="Fires when the same numbers may have to be drawn differently.")

    def __init__(self, page: Page, view: str, post: Post, after: "LivePlot | None" = None) -> None:
        super().__init__()
        self.page, self.view, self.post = page, view, post
        self.main: LivePlot = after or self
        self._worker: Worker[PlotResult] = Worker(
            post, self._receive, self._report, after._worker if after else None, builds=True
        )
        self._asked: _Request | None = None
        self._refresh_due = False
        self._room: Room = ()
        self._playing: Layer = {}
        self._window: Window | None = None  # until anything changes: one drawing asks for it many times

    def _start(self) -> None:
        self._at_end(
            self._stop, self.page.watch(self._refresh_soon), self.page.watch_options(self._refresh_soon)
        )
        self._refresh()

    def _stop(self) -> None:
        self._worker.cancel()
        if self.busy:
            self._asked = None

    @property
    def current(self) -> PlotResult:
        """The result, for a caller who knows that there is one."""
        if self.result is None:
            raise ValueError(self.failure or "Nothing is drawn yet.")
        return self.result

    @property
    def plot(self) -> Plot | None:
        return self.result.sampled.plot if self.result else None

    @property
    def has_run(self) -> bool:
        """Whether its numbers come from a Monte Carlo run."""
        return isinstance(self.plot, LinePlot) and self.plot.estimate is not None

    @property
    def is_growing(self) -> bool:
        """Whether it shows the run for the present values, to which photons are still being added."""
        return self.busy and self.has_run and self.current.values.agrees_with(self.page.values())

    @property
    def options(self) -> PlotOptions:
        return self.page.plot_options[self.view]

    @property
    def window(self) -> Window:
        if self._window is None or not self.active:
            self._window = self._windows().on(self._axes)
        return self._window

    @property
    def drawn_window(self) -> Window:
        """With the field that the result is for, which may lag behind the slider."""
        window = self.window
        return replace(window, b=self.current.values.peek("b")) if window.b and self.result else window

    def make_room(self, room: Room) -> None:
        if room != self._room:
            self._room = room
            self._refresh_soon()

    def frame_for_play(self, ranges: Layer) -> None:
        """Play's hold is its own: it is no part of the visitor's state."""
        if ranges != self._playing:
            self._playing = ranges
            self._refresh_soon()

    @property
    def _axes(self) -> Axes:
        return Axes.of(self.result.sampled.plot) if self.result else self.options.axes

    def _windows(self) -> _Windows:
        options = self.options
        return _Windows(Window.of(options, room=self._room), options.on_axes, self._playing, self.page.field)

    def _refresh_soon(self) -> None:
        """Changes made together, by a link or a lesson, make one request."""
        self._window = None
        if not self._refresh_due:
            self._refresh_due = True
            self.post(self._refresh)

    def _refresh(self) -> None:
        self._refresh_due, self._window = False, None
        if not self.active:
            return
        if not self._request_if_stale() and not self.busy:
            self._tell_axes()
        self.param.trigger("changed")

    def _request_if_stale(self) -> bool:
        values, windows, asked = self.page.values(), self._windows(), self._asked
        is_same = asked and asked.values.agrees_with(values)
        if asked and is_same and asked.samples_as(windows, asked.axes or self._axes, self.plot):
            return False
        self._asked = _Request(type(self.page), self.page.views[self.view], values, windows)
        self._worker.request(self._asked)
        self.busy = True
        return True

    def _tell_axes(self) -> None:
        """Only those that the present values give, since a link's zoom is meant for them."""
        asked = self._asked
        if asked and asked.axes and asked.values.agrees_with(self.page.values()):
            self.options.face(asked.axes)

    def _receive(self, result: PlotResult | Failure, final: bool) -> None:
        # A change that came before the view had read that parameter shows only now.
        if isinstance(result, Failure):
            if final and not self._request_if_stale():
                self._tell_axes()
                self._window = None
                self.param.update(result=None, failure=result.message, busy=False, progress=None)
            return
        with param.parameterized.batch_call_watchers(self):
            self.param.update(result=result, failure="")
            self._window = None
            if self._asked and self._asked.values is result.values:
                self._tell_axes()
            if final and not self._request_if_stale():
                self.param.update(busy=False, progress=None)

    def _report(self, fraction: float) -> None:
        # A change that came before the job had read that parameter shows only now.
        if self.busy and self.active and not self._request_if_stale():
            self.progress = fraction
