"""Everything drawn for one plot: its scene with the visitor's curves, and the strips under it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.lower import Lower, failed_lower
from dashboard.comparing.ratios import Ratio
from dashboard.drawing.compose import add_heading, compose, legend_of, strip_scene, x_scale
from dashboard.drawing.merging import of_panel
from dashboard.drawing.sampled import Sampled, SampledCurve, Window, thinned
from dashboard.drawing.scales import drawable
from dashboard.drawing.scene import Key, Look, Scale, Scene
from dashboard.model import Axis, LinePlot
from dashboard.model.quantities import NUMBER, Quantity

_MOST_DRAWN = 4000


@dataclass(frozen=True, eq=False)
class Picture:
    """A snapshot: another thread may draw it."""

    sampled: Sampled
    window: Window
    pinned: list[SampledCurve]
    own: list[SampledCurve]
    compared: list[Ratio]
    unreached: Sequence[str] = ()  # pins that have no numbers in this range
    short_pins: Sequence[str] = ()  # why they end before the axis does
    lower: Lower | None = None
    heading: str = ""  # of one of several panels

    @classmethod
    def of(cls, comparison: Comparison) -> "Picture":
        live, plot = comparison.live, comparison.plot
        own, ratios = list(comparison.own_curves().values()), comparison.ratios
        if plot and plot.y.quantity.period:  # a ratio would depend on where the angle's zero is
            own, ratios = [_beside(curve, live.current.sampled.curves, plot.y.quantity) for curve in own], []
        return cls(
            live.current.sampled,
            live.drawn_window,
            comparison.pinned_curves(),
            own,
            [r for r in ratios if r.curve.x.size and r.curve.key.name not in live.options.hidden],
            [pin.key(live.page, live.current).label for pin in comparison.pins if not pin.sampled],
            [
                f"Pinned ({pin.key(live.page, live.current).label}). {note}"
                for pin in comparison.pins
                if pin.name not in live.options.hidden
                for note in pin.why_short()
                if note not in live.current.sampled.notes
            ],
            comparison.lower.value or failed_lower(comparison.lower.failure),
        )

    def panels(self) -> list["Picture"]:
        """One for each value of a second list, from the top. The last has the visitor's ratios under it."""
        sampled, window, keys = self.sampled, self.window, self.sampled.panels
        if not (keys and isinstance(sampled.plot, LinePlot)):
            return [self]
        if sampled.plot.x.span is None and not sampled.plot.polar:  # each would fit its own points
            x = x_scale(sampled.plot, sampled, window, Look(), self.pinned)
            window = replace(window, x_range=x.as_range(x.low, x.high))
        divisors = {ratio.curve.identity: ratio.ours for ratio in self.compared if ratio.ours}

        def on(key: Key, curves: Sequence[SampledCurve]) -> list[SampledCurve]:
            return [curve for curve in curves if divisors.get(curve.identity, curve).belongs_on(key, keys)]

        return [
            Picture(
                of_panel(sampled, key),
                window,
                on(key, self.pinned),
                on(key, self.own),
                self.compared if key is keys[-1] else [],
                lower=self.lower and replace(self.lower, curves=on(key, self.lower.curves)),
                heading=key.label,
            )
            for key in keys
        ]

    def scenes(self, look: Look, strip_height: float, picked: float | None = None) -> list[Scene]:
        """Each panel and the strips under it, from the top. The first holds the legend of them all."""
        low, panels = replace(look, height=strip_height), self.panels()
        scenes = [scene for panel in panels for scene in (panel.scene(look, picked), *panel.strips(low))]
        if len(panels) > 1:
            guides = [key for key in scenes[0].keys if not key.name]
            scenes[0].keys = self.keys() + guides * bool(scenes[0].radial)
        return scenes

    def keys(self) -> list[Key]:
        """The legend's entries for its curves, as the visitor calls them."""
        keys = legend_of(self._all_curves(), self.window)
        return [replace(key, label=self.window.called(key)) for key in keys]

    def scene(self, look: Look, picked: float | None = None) -> Scene:
        scene = compose(self.sampled, self.window, look, [*self.pinned, *_few_enough(self.own)], picked)
        scene.keys = [replace(key, label=self.window.called(key)) for key in scene.keys]
        if names := dict(self.window.names):
            scene.strokes = [replace(line, name=names.get(line.name, line.name)) for line in scene.strokes]
        if self.heading:
            add_heading(scene, self.heading, look)
        return scene

    @property
    def ratios(self) -> list[SampledCurve]:
        return [ratio.curve for ratio in self.compared]

    def visible(self) -> list[tuple[str, SampledCurve]]:
        """The curves of the main panel that are switched on, each with the name that it goes by."""
        return [(self.name_of(curve), curve) for curve in self._all_curves() if not self.window.hides(curve)]

    def _all_curves(self) -> list[SampledCurve]:
        return [*self.sampled.curves, *self.sampled.overlays, *self.pinned, *self.own]

    @property
    def below(self) -> list[SampledCurve]:
        """Those of the plot's own strip. A member of a family that is hidden is hidden here too."""
        return [curve for curve in self.sampled.below if curve.relations[1] not in self.window.hidden]

    def name_of(self, curve: SampledCurve) -> str:
        return self.window.name_of(curve)

    def strips(self, look: Look) -> list[Scene]:
        plot = self.sampled.plot
        if not isinstance(plot, LinePlot):
            return []
        x = x_scale(plot, self.sampled, self.window, look, self.pinned)
        strips = [strip_scene(x, plot.below.y, self.below, look)] if plot.below else []
        if (lower := self.lower) and lower.curves:
            y = replace(lower.y, span=lower.y.span or lower.span_within(x))
            strips.append(strip_scene(x, y, lower.curves, look, lower.level))
        if self.ratios:
            values = np.concatenate([curve.y for curve in self.ratios])
            is_wide = values.min() > 0 and (values.max() > 20 or values.min() < 1 / 20)
            strips.append(
                strip_scene(x, Axis(NUMBER, log=bool(is_wide)), _few_enough(self.ratios), look, level=1.0)
            )
        return strips

    def notes(self) -> list[str]:
        """What the visitor should know about what is out of sight."""
        plot = self.sampled.plot
        if not isinstance(plot, LinePlot):
            return []
        x = x_scale(plot, self.sampled, self.window, Look(), self.pinned)
        notes = self._range_notes(plot, x) + self._own_notes(x) + self._hidden_by_log(plot)
        return notes + self._all_hidden() + ([self.lower.note] if self.lower and self.lower.note else [])

    def _all_hidden(self) -> list[str]:
        ours = self.sampled.curves
        if ours and all(map(self.window.hides, ours)):
            return [
                f"Hidden: {', '.join(map(self.name_of, ours[:5]))}. Click a name in the legend to show it."
            ]
        return []

    def _range_notes(self, plot: LinePlot, x: Scale) -> list[str]:
        notes = []
        for which, axis in (("x", plot.x), ("y", plot.y)):
            asked = self.window.zoom(axis, which)
            if asked and asked != self.window.apply(axis, which).span:
                notes.append(
                    f"The range of {which} was changed: a logarithmic axis has only positive values."
                )
        if self.unreached:
            notes.append(f"Pinned, but with nothing in this range: {'; '.join(self.unreached)}.")
        notes += self.short_pins if self.pinned else ()
        if (zoom := self.window.zoom(plot.y, "y")) and not plot.polar:
            low, high = zoom
            parts = [drawable(curve.y[x.shows(curve.x)], plot.y.log) for curve in self.sampled.curves]
            parts = [part for part in parts if part.size]
            if parts and all(part.max() < low or part.min() > high for part in parts):
                notes.append("The curves lie outside the range shown. “Axes” resets it.")
        return notes

    def _hidden_by_log(self, plot: LinePlot) -> list[str]:
        notes = []
        for which in (which for which in "xy" if self.window.apply(getattr(plot, which), which).log):
            counts = {curve: int((getattr(curve, which) <= 0).sum()) for curve in self.own}
            if whole := [c.series.label for c, count in counts.items() if count and count == c.x.size]:
                notes.append(
                    f"The log axis hides {', '.join(whole[:5])}: no {which} is positive. If these are log10 "
                    "values, say so under “Compare”."
                )
            elif count := sum(counts.values()):
                notes.append(
                    f"The log axis hides {count:,} of your points, whose {which} is not positive. They may "
                    "be log10 values."
                )
        return notes

    def _own_notes(self, x: Scale) -> list[str]:
        notes = []
        unseen = [curve.series.label for curve in self.own if not x.shows(curve.x).any()]
        outside = sum(int((~x.shows(curve.x)).sum()) for curve in self.own)
        if unseen:
            notes.append(
                f"Wholly outside the plotted range: {', '.join(unseen[:5])}. Check the unit of x, or "
                "zoom to the curve."
            )
        elif outside:
            notes.append(f"Outside the plotted range: {outside:,} of your points. They count in the ratio.")
        if sum(curve.x.size for curve in self.own) > _MOST_DRAWN:
            notes.append(
                f"About {_MOST_DRAWN:,} of your points are drawn. The ratio and the CSV use them all."
            )
        return notes


def _beside(points: SampledCurve, ours: Sequence[SampledCurve], quantity: Quantity) -> SampledCurve:
    """The points, each moved by whole periods to where the first of our curves passes."""
    line = ours[0].only(np.isfinite(ours[0].y))
    if not line.x.size:
        return points
    y = quantity.nearest(points.y, np.interp(points.x, line.x, line.y))
    return replace(points, y=y, bars=None if points.bars is None else points.bars + (y - points.y))


def _few_enough(curves: list[SampledCurve]) -> list[SampledCurve]:
    if sum(curve.x.size for curve in curves) <= _MOST_DRAWN:
        return curves
    return [thinned(curve, max(_MOST_DRAWN // len(curves), 2)) for curve in curves]
