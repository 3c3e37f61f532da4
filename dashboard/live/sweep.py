"""One parameter moved to and fro, a step for each frame that the visitor has seen. No widgets."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from time import monotonic

import param

from dashboard.drawing.sampled import Span
from dashboard.live.plot import LivePlot
from dashboard.model import Number, Page

_SECONDS = 8.0
"""From one end to the other, if the plots keep up."""

_FEWEST_STEPS = 30
_LEVELS = 10
_SLOW = 5.0


def usual_ends(number: Number, value: float) -> Span:
    """With the axes held, a slider's whole range would mostly be spent off the plot."""
    low, high = number.span
    value = min(max(value, low), high)
    if number.whole:
        first = low + (value - low) // _LEVELS * _LEVELS if value < high else max(high - _LEVELS, low)
        return first, min(first + _LEVELS, high)
    if number.asinh and abs(value) <= _SLOW:
        return -_SLOW, _SLOW
    if number.is_wide:
        decade = round(math.log10(abs(value)))
        ends = sorted(math.copysign(float(f"1e{decade + step}"), value) for step in (-1, 1))
        return max(ends[0], low), min(ends[1], high)
    return low, high


def value_between(number: Number, ends: Span, share: float) -> float:
    """So far along a slider from one end to the other, with no more digits than tell the steps apart."""
    start, stop = map(number.position, ends)
    position = start + share * (stop - start)
    value = number.value_at(position)
    if number.whole:
        return round(value)
    step = number.value_at(position + (stop - start) / 500) - value
    return min(max(round(value, -math.floor(math.log10(step))), ends[0]), ends[1])


class Sweep(param.Parameterized):
    """Sweeps one of the `controls` of a page. `frame` rises when the `plots` have finished with a value;
    whoever shows them then calls `step`. So no work is ever queued, however slow the plots or the screen.

    `plots` may be replaced while it is closed.
    """

    playing = param.Boolean(False)
    frame = param.Integer(0)
    changed = param.Event(doc="Fires when the choice of parameters, or the ends, may have changed.")

    def __init__(self, page: Page, controls: Sequence[str], plots: Sequence[LivePlot]) -> None:
        super().__init__()
        self._page, self.controls, self.plots = page, controls, plots
        self._chosen = ""
        self._ends: dict[str, Span] = {}
        self._stops: list[Callable[[], None]] = []
        self._left: dict[str, object] = {}
        self._holds = self._is_drawing = False
        self._share, self._direction, self._stepped = 0.0, 1, 0.0
        self._passage: Span | None = None
        self.param.watch(lambda _: self._tell_page(), "changed")

    def open(self) -> None:
        if not self._stops:
            self._stops = [self._page.watch(self._follow)] + [
                partial(plot.param.unwatch, plot.param.watch(lambda _: self._check_soon(), "busy"))
                for plot in self.plots
            ]
        self.param.trigger("changed")

    def close(self) -> None:
        while self._stops:
            self._stops.pop()()
        self._let_go()

    @property
    def choices(self) -> dict[str, Number]:
        disabled, parameters = self._page.disabled(), self._page.parameters
        return {
            name: number
            for name in self.controls
            if isinstance(number := parameters[name], Number) and name not in disabled
        }

    @property
    def chosen(self) -> str:
        """Empty if there is nothing to sweep."""
        choices = self.choices
        return self._chosen if self._chosen in choices else next(iter(choices), "")

    @property
    def ends(self) -> Span:
        name = self.chosen
        return self._passage or self._ends.get(name) or usual_ends(self.choices[name], self._page.value(name))

    def choose(self, name: str, ends: Span | None = None) -> None:
        if ends and ends[0] == ends[1]:
            raise ValueError("the two ends must differ")
        self._chosen, self._passage, self.playing = name, None, False
        if ends:
            self._ends[name] = (min(ends), max(ends))
        self.param.trigger("changed")

    def play(self) -> None:
        if self.playing or not self.chosen:
            return
        self._chosen, self._passage = self.chosen, self.ends
        low, high, here = map(
            self.choices[self._chosen].position, (*self.ends, self._page.value(self._chosen))
        )
        self._share = min(max((here - low) / (high - low), 0.0), 1.0)
        self._holds, self._stepped = self._holds or not self._page.hold_axes, monotonic()
        self._page.is_sweeping = self._holds
        self._set(hold_axes=True)
        self.playing = True

    def pause(self) -> None:
        """The picture stays as it is. The axes are let go when the visitor next moves a control."""
        self.playing = False

    def step(self) -> None:
        if not self.playing or self._is_drawing:
            return
        now = monotonic()
        if self._share in (0, 1):
            self._direction = -1 if self._share else 1
        stride = min((now - self._stepped) / _SECONDS, 1 / _FEWEST_STEPS)
        self._share, self._stepped = min(max(self._share + self._direction * stride, 0.0), 1.0), now
        self._set(**{self._chosen: value_between(self.choices[self._chosen], self.ends, self._share)})

    def _tell_page(self) -> None:
        self._page.swept = (self.chosen, *self.ends) if self.chosen else None

    def _set(self, **values: object) -> None:
        self._left = {name: self._page.value(name) for name in self.controls} | values
        self._is_drawing = True
        self._page.update(**values)
        self._check_soon()

    def _check_soon(self) -> None:
        """In the queue behind the plots, which have by then asked for their new numbers."""
        if self._is_drawing:
            self.plots[0].post(self._check)

    def _check(self) -> None:
        if self._is_drawing and not any(plot.busy for plot in self.plots):
            self._is_drawing = False
            self.frame += 1

    def _follow(self) -> None:
        """Other controls stay free during a sweep. Taking hold of the swept one ends it."""
        moved = {name for name, value in self._left.items() if self._page.value(name) != value}
        is_possible = self._page.hold_axes and self._chosen in self.choices
        if self._left and (not is_possible or (self._chosen in moved if self.playing else moved)):
            self._let_go()
        self.param.trigger("changed")

    def _let_go(self) -> None:
        held, self._holds, self._left, self._passage = self._holds, False, {}, None
        self.playing = self._page.is_sweeping = False
        if held:
            self._page.update(hold_axes=False)
