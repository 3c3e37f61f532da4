"""One parameter moved to and fro, a step for each frame that the visitor has seen. No widgets."""

import math
from collections.abc import Collection, Sequence
from functools import partial
from time import monotonic
from typing import Any

import param

from dashboard.drawing.sampled import Span
from dashboard.live.active import Active
from dashboard.live.framing import frame_job
from dashboard.live.plot import LivePlot
from dashboard.live.workers import Failure, Worker
from dashboard.model import Along, Count, Number, Page
from dashboard.model.axis_choices import Layer

_SECONDS = 8.0
"""From one end to the other, if the plots keep up."""

_FEWEST_STEPS = 30
_LEVELS = 10
_SLOW = 5.0
_NEAR = 1.4
_FRAMED_AT = (0, 0.25, 0.5, 0.75, 1)
"""The shares of a sweep whose pictures the frame must hold."""


def usual_ends(number: Number, value: float) -> Span:
    """With the axes held, a slider's whole range would mostly be spent off the plot."""
    low, high = number.span
    if isinstance(number, Count):
        return low, high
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


def ends_near(number: Number, value: float) -> Span:
    """For the field of a Monte Carlo run, whose bins follow it: they must stay in one frame."""
    low, high = number.span
    value = min(max(value, low), high)
    return max(float(f"{value / _NEAR:.2g}"), low), min(float(f"{value * _NEAR:.2g}"), high)


def value_between(number: Number, ends: Span, share: float) -> float:
    """So far along a slider from one end to the other, with no more digits than tell the steps apart."""
    start, stop = map(number.position, ends)
    position = start + share * (stop - start)
    value = number.value_at(position)
    if number.whole:
        return round(value)
    step = number.value_at(position + (stop - start) / 500) - value
    return min(max(round(value, -math.floor(math.log10(step))), ends[0]), ends[1])


def sweepable(page: Page) -> dict[str, Number]:
    """The numbers among the open tab's controls that can move. One that has a list would lose it."""
    disabled = {*page.disabled(), *page.listed()}
    tab = page.open_tab
    physics_first = sorted(tab.control_names, key=lambda name: name in tab.controls.get("Plot", ()))
    numbers = ((name, page.parameters[name]) for name in physics_first)
    return {name: each for name, each in numbers if isinstance(each, Number) and name not in disabled}


def swept_for(plot: LivePlot, among: Collection[str]) -> str:
    """The visitor's choice, or else the first that changes the plot's picture. Empty if there is none."""
    if (chosen := plot.main.options.swept) and chosen in among:
        return chosen
    return next(iter(moving(plot, among) or among), "")


def moving(plot: LivePlot, among: Collection[str]) -> list[str]:
    """Those that change a plot's picture. The one along x moves only its marker."""
    page = plot.page
    along = {
        page.value(name) for name in page.open_tab.control_names if isinstance(page.parameters[name], Along)
    }
    read = plot.result.values.used() if plot.result else among
    return [name for name in among if name in read and name not in along] or [n for n in among if n in read]


def ends_of(plot: LivePlot, name: str) -> Span:
    """As they were typed: in either order, and perhaps equal."""
    number = plot.page.parameters[name]
    assert isinstance(number, Number)
    default = ends_near if name == "b" and plot.main.has_run else usual_ends
    return plot.main.options.sweep_ends.get(name) or default(number, plot.page.value(name))


def rising(ends: Span) -> Span:
    if ends[0] == ends[1]:
        raise ValueError("The two ends of the sweep must differ.")
    return min(ends), max(ends)


class Sweep(Active):
    """Sweeps one of the `controls` of a page. `frame` rises when the `plots` have finished with a value;
    whoever shows them then calls `step`. So no work is ever queued, however slow the plots or the screen.

    The parameter and its ends are in the options of the first of the `plots`, which may be replaced while
    it is not active.
    """

    playing = param.Boolean(False)
    frame = param.Integer(0)
    changed = param.Event(doc="Fires when the choice of parameters, or the ends, may have changed.")

    def __init__(self, page: Page, controls: Sequence[str], plots: Sequence[LivePlot]) -> None:
        super().__init__()
        self._page, self.controls, self.plots = page, controls, plots
        self._framer: Worker[Layer] = Worker(plots[0].post, self._framed, lambda fraction: None)
        self._left: dict[str, object] = {}
        self._read: set[str] = set()
        self._is_drawing = self._is_framing = False
        self._share, self._direction, self._stepped = 0.0, 1, 0.0
        self._passage: tuple[str, Span] | None = None

    def _start(self) -> None:
        tell = partial(self.param.trigger, "changed")
        self._at_end(self.end, self._page.watch(self._follow), self._page.watch_options(tell))
        self._watch(self._page, "resetting", lambda _: self.end())
        for plot in self.plots:
            self._watch(plot, "busy", self._plot_turned)
        tell()

    @property
    def choices(self) -> dict[str, Number]:
        return {name: number for name, number in sweepable(self._page).items() if name in self.controls}

    def plan(self, choices: Collection[str]) -> tuple[str, Span]:
        """What is swept, and between which ends. The name is empty if there is nothing to sweep."""
        if self._passage:
            return self._passage
        name = swept_for(self.plots[0], choices)
        return name, ends_of(self.plots[0], name) if name else (0, 0)

    @property
    def chosen(self) -> str:
        return (self._passage or self.plan(self.choices))[0]

    @property
    def ends(self) -> Span:
        return (self._passage or self.plan(self.choices))[1]

    def choose(self, name: str, ends: Span | None = None) -> None:
        self.end()
        options = self.plots[0].options
        options.update(swept=name, sweep_ends=options.sweep_ends | ({name: ends} if ends else {}))

    def play(self) -> None:
        if self.playing or not (name := self.chosen):
            return
        number, ends = self.choices[name], rising(self.ends)
        low, high, here = map(number.position, (*ends, self._page.value(name)))
        self._share, self._stepped = min(max((here - low) / (high - low), 0.0), 1.0), monotonic()
        if self._passage is None or self._is_framing:
            self._passage, self._is_framing = (name, ends), True
            shares = _FRAMED_AT if moving(self.plots[0], [name]) else _FRAMED_AT[:1]
            stops = dict.fromkeys(value_between(number, ends, share) for share in shares)
            self._framer.request(frame_job(self.plots[0], [{name: value} for value in stops]))
        self._set()
        self.playing = True

    def pause(self) -> None:
        """The picture stays as it is. The axes are let go when the visitor next moves a control."""
        self.playing = False

    def end(self) -> None:
        self._framer.cancel()
        self._left, self._passage, self._is_framing = {}, None, False
        self.plots[0].frame_for_play({})
        self.playing = False

    def step(self) -> None:
        if not self.playing or self._is_drawing:
            return
        now = monotonic()
        if self._share in (0, 1):
            self._direction = -1 if self._share else 1
        stride = min((now - self._stepped) / _SECONDS, 1 / _FEWEST_STEPS)
        self._share, self._stepped = min(max(self._share + self._direction * stride, 0.0), 1.0), now
        self._set(**{self.chosen: value_between(self.choices[self.chosen], self.ends, self._share)})

    def _framed(self, ranges: Layer | Failure, final: bool) -> None:
        if final or self.plots[0].has_run:  # a run's first photons are enough for a frame
            self._framer.cancel()
            self._is_framing = False
            self.plots[0].frame_for_play({} if isinstance(ranges, Failure) else ranges)
            self._check_soon()

    def _set(self, **values: object) -> None:
        self._left = {name: self._page.value(name) for name in self.controls} | values
        self._is_drawing = True
        self._page.update(**values)
        self._check_soon()

    def _plot_turned(self, event: Any) -> None:
        self._check_soon()
        result = self.plots[0].result
        if not event.new and result and (read := set(result.values.used())) != self._read:
            self._read = read  # it decides what is swept by default
            self.param.trigger("changed")

    def _check_soon(self) -> None:
        """In the queue behind the plots, which have by then asked for their new numbers."""
        if self._is_drawing:
            self.plots[0].post(self._check)

    def _check(self) -> None:
        if self._is_drawing and not (self._is_framing or any(plot.busy for plot in self.plots)):
            self._is_drawing = False
            self.frame += 1

    def _follow(self) -> None:
        """Other controls stay free during a sweep. Taking hold of the swept one ends it."""
        moved = {name for name, value in self._left.items() if self._page.value(name) != value}
        if self._passage:
            name = self.chosen
            if name not in self.choices or (name in moved if self.playing else moved):
                self.end()
        self.param.trigger("changed")
