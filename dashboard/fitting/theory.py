"""One of a plot's curves at a user's points, for any values of the parameters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from dashboard.comparing.units import convert
from dashboard.curves import Curve
from dashboard.drawing.exact import Exact
from dashboard.drawing.sampled import SampledCurve
from dashboard.model import LinePlot, Number, Page, Series, Values, evaluate
from dashboard.model.mode_labels import without_shape
from dashboard.model.page import View

_QUICK_RTOL = 1e-2
_LANDMARKS_WITHIN = 2.5  # a factor in x
_RELATIVE = "ω/b"

Trial = Mapping[str, float]


def unlimited_values(page: Page) -> Values:
    """The page's, less what cuts a plot short for speed: a trial must not lose the points that it misses."""
    counts = {
        name: number.limits[1]
        for name, number in page.parameters.items()
        if isinstance(number, Number) and number.quantity.name in ("lines shown", "levels shown")
    }
    return page.values(**counts)


def series_of(plot: LinePlot) -> dict[str, Series]:
    """By the names that they keep while a fit varies the ellipticity."""
    published = (series for overlay in plot.overlays for series in overlay.series)
    return {without_shape(series.label): series for series in (*published, *plot.series)}


@dataclass(frozen=True, eq=False)
class Theory:
    """The series `label` of a view, for a `curve` whose guesses fit the axes of the view's `plot`. It may be
    used in any thread, and calls `tick` before each trial."""

    view: View
    values: Values
    plot: LinePlot
    label: str
    curve: Curve
    tick: Callable[[], None]

    def x(self, trial: Trial) -> np.ndarray:
        """The curve's, in natural units. It follows the field if it counts in ω_B."""
        return convert(self.curve.x, self.curve.x_guess, self.plot.x.quantity, self._field(trial))

    def natural(self, y: np.ndarray) -> np.ndarray:
        """From the curve's unit, for the field at the start."""
        return convert(y, self.curve.y_guess, self.plot.y.quantity, self._field({}))

    def __call__(self, trial: Trial, x: np.ndarray, *, quick: bool = False) -> np.ndarray:
        """NaN where it has no value, and everywhere if the page refuses the trial."""
        self.tick()
        try:
            plot = self._described(trial, quick)
            series = series_of(plot)[without_shape(self.label)]
            y = Exact()(_as_curve(series, plot), x).y
        except (ValueError, KeyError):
            return np.full(x.shape, np.nan)
        return y * self._field({}) / self._field(trial) if self.curve.y_guess.unit == _RELATIVE else y

    def landmarks(self, trial: Trial, start: float, stop: float) -> list[float]:
        """The x of its lines and thresholds in and around a range."""
        low, high = self.plot.x.bounds or (0, np.inf)
        span = max(start / _LANDMARKS_WITHIN, low), min(stop * _LANDMARKS_WITHIN, high)
        try:
            plot = self._described(trial, quick=True)
            marks = plot.landmarks(*span) if plot.landmarks and 0 < span[0] < span[1] else ()
            return [mark.x for mark in marks if mark.kind != "mark"]
        except ValueError:
            return []

    def _field(self, trial: Trial) -> float:
        return trial.get("b", self.values.peek("b"))

    def _described(self, trial: Trial, quick: bool) -> LinePlot:
        changes = dict(trial)
        if quick and "rtol" in self.values.used():
            changes["rtol"] = _QUICK_RTOL
        plot = self.view(self.values.unread().among_lists(**changes))
        assert isinstance(plot, LinePlot)
        return plot


def _as_curve(series: Series, plot: LinePlot) -> SampledCurve:
    """With the points at which alone it exists, if there are such."""
    x = np.atleast_1d(np.asarray([] if series.at is None else evaluate(series.at), float))
    y = np.broadcast_to(evaluate(series.y, x), x.shape) if x.size else x
    bins = None if series.edges is None else np.array([(edges := evaluate(series.edges))[:-1], edges[1:]])
    return SampledCurve(series, x, y, np.ones(x.shape, bool), plot=plot, bins=bins)
