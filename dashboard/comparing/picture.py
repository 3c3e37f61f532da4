"""Everything drawn for one plot: its scene with the visitor's curves, and the strips under it."""

from dataclasses import dataclass

import numpy as np

from dashboard.comparing.comparison import Comparison
from dashboard.drawing.compose import compose, strip_scene, x_scale
from dashboard.drawing.sampled import Curve, Sampled, Window, thinned
from dashboard.drawing.scene import Look, Scene
from dashboard.model import Axis, LinePlot
from dashboard.model.quantities import NUMBER

_MOST_DRAWN = 4000


@dataclass(frozen=True, eq=False)
class Picture:
    """A snapshot: another thread may draw it."""

    sampled: Sampled
    window: Window
    pinned: list[Curve]
    own: list[Curve]
    ratios: list[Curve]

    @classmethod
    def of(cls, comparison: Comparison) -> "Picture":
        live, ratios = comparison.live, [ratio.curve for ratio in comparison.ratios if ratio.curve.x.size]
        return cls(
            live.current.sampled,
            live.window,
            comparison.pinned_curves(),
            list(comparison.own_curves().values()),
            ratios,
        )

    def scene(self, look: Look, picked: float | None = None) -> Scene:
        return compose(self.sampled, self.window, look, [*self.pinned, *_drawable(self.own)], picked)

    def strips(self, look: Look) -> list[Scene]:
        plot = self.sampled.plot
        if not isinstance(plot, LinePlot):
            return []
        x = x_scale(plot, self.sampled, self.window, look)
        strips = [strip_scene(x, plot.below.y, self.sampled.below, look)] if plot.below else []
        if self.ratios:
            values = np.concatenate([curve.y for curve in self.ratios])
            is_wide = values.min() > 0 and max(values.max(), 1 / values.min()) > 20
            strips.append(
                strip_scene(x, Axis(NUMBER, log=bool(is_wide)), _drawable(self.ratios), look, level=1.0)
            )
        return strips

    def notes(self) -> list[str]:
        """What the visitor should know about how their curves are drawn."""
        plot = self.sampled.plot
        if not (self.own and isinstance(plot, LinePlot)):
            return []
        x, notes = x_scale(plot, self.sampled, self.window, Look()), []
        unseen = [curve.series.label for curve in self.own if not x.shows(curve.x).any()]
        if unseen:
            notes.append(
                f"Wholly outside the plotted range: {', '.join(unseen[:5])}. Check the unit of x, or "
                "zoom to the curve."
            )
        if sum(curve.x.size for curve in self.own) > _MOST_DRAWN:
            notes.append(
                f"About {_MOST_DRAWN:,} of your points are drawn. The ratio and the CSV use them all."
            )
        return notes


def _drawable(curves: list[Curve]) -> list[Curve]:
    if sum(curve.x.size for curve in curves) <= _MOST_DRAWN:
        return curves
    return [thinned(curve, max(_MOST_DRAWN // len(curves), 2)) for curve in curves]
