"""A fit for a visitor: off the event loop, and with the page set to its result. No widgets."""

import asyncio
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import param

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.own_curves import OwnCurve
from dashboard.comparing.ratios import Theirs, ratios
from dashboard.curves import Curve
from dashboard.drawing.sampling import COARSEST
from dashboard.fitting.result import Fit
from dashboard.fitting.solving import Task
from dashboard.fitting.unknowns import FACTOR
from dashboard.live.errands import Errands, Report
from dashboard.live.workers import Failure
from dashboard.model import Lead, LinePlot

_BETWEEN_REPORTS = 0.25  # seconds


@dataclass(frozen=True, eq=False)
class Outcome:
    """A `fit` of the `points` that a `curve` had then, on a `plot`. `values` are the page's with it."""

    fit: Fit
    curve: OwnCurve
    points: Curve
    plot: LinePlot
    values: dict[str, object]


class Fitter(param.Parameterized):
    outcome = param.ClassSelector(class_=Outcome, doc="Of the last fit.")
    failure = param.String("")
    busy = param.Boolean(False)
    progress = param.Number(None, doc="None while the fit waits for its turn.")

    def __init__(self, comparison: Comparison, errands: Errands) -> None:
        super().__init__()
        self._comparison, self._live, self._errands = comparison, comparison.live, errands
        self._running: asyncio.Future[Fit | Failure] | None = None

    @property
    def is_shown(self) -> bool:
        """Whether the page is still set to the outcome."""
        return self.outcome is not None and self._deciding_values() == self.outcome.values

    def start(self, curve: OwnCurve, vary: Sequence[str]) -> None:
        """Does nothing while another fit runs."""
        comparison, live, plot = self._comparison, self._live, self._comparison.plot
        if self.busy:
            return
        if reason := self._why_not(curve):
            self.param.update(failure=reason, outcome=None)
            return
        assert plot
        before, points = self._deciding_values(), curve.read()
        theirs = Theirs(comparison.own_curves()[curve], curve.choice.name, curve.against)
        sampled, named = live.current.sampled, comparison.by_name()

        def job(report: Report) -> Fit:
            against = ratios(sampled, [theirs], named, COARSEST)[0].ours
            assert against
            label = against.series.label if against.pin else against.relations[0]
            return Task.of(live.page, live.view, points, label, vary).solve(report)

        def finish(found: Fit) -> None:
            fitted = {name: value for name, value in found.values.items() if name != FACTOR}
            self.outcome = Outcome(found, curve, points, plot, before | fitted)
            if self._deciding_values() == before:  # or else the visitor has gone on
                self.show_outcome()

        self._run(job, finish)

    def cancel(self) -> None:
        if self._running:
            self._running.cancel()
        self._running, self.busy = None, False

    def show_outcome(self) -> None:
        """As a step in the browser's history."""
        page = self._live.page
        if self.outcome and not self.is_shown:
            follow = page.settings.follow or (lambda lead: page.update(**lead.values))
            follow(Lead("", self.outcome.values))

    def divide_by_factor(self) -> None:
        """Puts the visitor's curve on ours. The factor goes into "Multiply y by"."""
        if self.outcome and (curve := self.fitted_curve()):
            scale = self.outcome.points.y_guess.scale / self.outcome.fit.values[FACTOR]
            self._comparison.choose(curve, y_scale=float(f"{scale:.6g}"))

    def fitted_curve(self) -> OwnCurve | None:
        """The outcome's curve as it is now, unless it has been removed."""
        wanted = self.outcome and self.outcome.curve.identity
        return next((curve for curve in self._comparison.own if curve.identity == wanted), None)

    def _deciding_values(self) -> dict[str, object]:
        """Without the marker, which a click moves."""
        plot = self._comparison.plot
        marked = plot.x.picks if plot else None
        return {name: value for name, value in self._live.page.pinnable().items() if name != marked}

    def _why_not(self, curve: OwnCurve) -> str:
        if curve.wrong_unit:
            return f"{curve.wrong_unit} Choose its unit under Compare."
        if curve not in self._comparison.own_curves():
            return "This curve is for other axes than the plot has now."
        if curve in self._comparison.astray:
            return "Its x lies far from the plotted range. Choose its unit under Compare first."
        return ""

    def _run(self, job: Callable[[Report], Fit], finish: Callable[[Fit], None]) -> None:
        live, due = self._live, 0.0

        def report(fraction: float) -> None:
            nonlocal due
            if time.monotonic() > due:
                due = time.monotonic() + _BETWEEN_REPORTS
                live.post(partial(show, fraction))

        def show(fraction: float) -> None:
            if running is self._running:
                self.progress = fraction

        def end() -> None:
            if running is self._running:
                self._running = None
                found = None if running.cancelled() else running.result()
                if isinstance(found, Fit):
                    finish(found)
                self.param.update(busy=False, failure=found.message if isinstance(found, Failure) else "")

        self.param.update(busy=True, progress=None, failure="", outcome=None)
        running = self._running = self._errands.start(job, report, lambda: live.active)
        running.add_done_callback(lambda _: live.post(end))
