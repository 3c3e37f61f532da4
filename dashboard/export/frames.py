"""A plot at many values of one parameter, computed beforehand."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.lower import lower_panel
from dashboard.comparing.picture import Picture
from dashboard.comparing.pins import Pin
from dashboard.drawing.sampled import Span, Window, axes_of
from dashboard.drawing.scene import Look, Scene
from dashboard.export.notes import without_advice
from dashboard.live.framing import common_ranges
from dashboard.live.plot import LivePlot, PlotResult, compute
from dashboard.live.sweep import ends_of, moving, rising, sweepable, swept_for, value_between
from dashboard.model import LinePlot
from physics import part_of_progress, watch_progress

STRIP_HEIGHT = 120  # pixels
_MOST_FRAMES = 61


@dataclass(frozen=True, eq=False)
class Still:
    """It has no `scenes` where the plot fails; the `notes` then say why."""

    value: str
    title: str
    scenes: Sequence[Scene]
    notes: Sequence[str]


def filmed(live: LivePlot) -> str:
    """Play's parameter, or another if that does not change this plot. Empty if none does."""
    return swept_for(live, moving(live, sweepable(live.page)))


class Film:
    """Takes what it needs from a plot when it is made; another thread may then `shoot` it."""

    def __init__(self, comparison: Comparison, look: Look) -> None:
        live, page = comparison.live, comparison.live.page
        if not (name := filmed(live)):
            raise ValueError("No control changes this plot.")
        number, ends = sweepable(page)[name], rising(ends_of(live, name))
        steps = list(dict.fromkeys(value_between(number, ends, s) for s in np.linspace(0, 1, _MOST_FRAMES)))
        now = page.value(name)
        if ends[0] <= now <= ends[1]:  # the page's own value takes the place of the nearest
            steps.remove(min(steps, key=lambda step: abs(number.position(step) - number.position(now))))
        steps = sorted([*steps, now])
        self.first = steps.index(now)
        self._steps = [(number.describe(v, look.units), page.values(**{name: v})) for v in steps]
        self.caption = page.stated(live.current.values, but=name)
        self._page, self._view, self._look = page, page.views[live.view], look
        self._now, self._pins = Picture.of(comparison), list[Pin](comparison.pins)
        self._lower = live.options.lower if comparison.lower.value else []
        # As in Play, the main plot's axes stand still, and the others follow their own scale.
        self._holds = live.main is live

    def shoot(self, on_progress: Callable[[float], None]) -> list[Still]:
        window, axes = self._now.window, axes_of(self._now.sampled.plot)
        if self._holds:
            window = replace(window, x_range=self._now.scene(self._look).ranges().get("x_range"))
        pictures: list[Picture | str] = []
        for done, (_, values) in enumerate(self._steps):
            on_progress(done / len(self._steps))
            own = replace(window, b=window.b and values.peek("b"))
            try:
                count = len(self._steps)
                with watch_progress(on_progress), part_of_progress(done / count, (done + 1) / count):
                    pictures.append(self._picture(compute(self._view, values, own, axes, coarse=False), own))
            except ValueError as error:
                pictures.append(str(error))
        held = common_ranges(
            [p.scene(self._look) for p in pictures if isinstance(p, Picture) and self._holds]
        )
        return [self._still(value, p, held) for (value, _), p in zip(self._steps, pictures, strict=True)]

    def _picture(self, result: PlotResult, window: Window) -> Picture:
        sampled, lower = result.sampled, None
        pinned = [curve for pin in self._pins for curve in pin.curves(self._page, result, window)]
        if self._lower and isinstance(sampled.plot, LinePlot):
            lower = lower_panel(
                self._lower, sampled.plot, window, [*sampled.curves, *sampled.overlays, *pinned]
            )
        return Picture(sampled, window, pinned, self._now.own, [], lower=lower)

    def _still(self, value: str, picture: Picture | str, held: dict[str, Span]) -> Still:
        if isinstance(picture, str):
            return Still(value, "", [], without_advice([picture]))
        look = replace(self._look, height=self._look.height / max(len(picture.sampled.panels), 1))
        picture = replace(picture, window=replace(picture.window, **held))  # type: ignore[arg-type]
        notes = without_advice(picture.sampled.notes)
        return Still(value, picture.sampled.plot.title, picture.scenes(look, STRIP_HEIGHT), notes)
