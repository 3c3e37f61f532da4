"""Curves kept on a plot while the parameters move on."""

from dataclasses import dataclass, replace

from dashboard.drawing.sampled import Curve, axes_of
from dashboard.live.plot import Result
from dashboard.model import Page

MOST_PINS = 8
_DASHES = ("dotted", "dashdot", "dashed", "dotdash")


@dataclass(frozen=True, eq=False)
class Pin:
    """`place` is its number among the pins, which sets its dash; the colours keep their meaning."""

    result: Result
    place: int

    def fits(self, now: Result) -> bool:
        """Whether the plot still has the quantities on its axes that it had."""
        return axes_of(self.result.sampled.plot)[2:] == axes_of(now.sampled.plot)[2:]

    def label(self, page: Page, now: Result) -> str:
        """The values in which it differs from the present curves."""
        differing = [
            page.parameters[name].describe(value, page.settings.units)
            for name, value in self.result.values.used().items()
            if name != "units" and value != now.values.peek(name)
        ]
        return ", ".join(differing) or "pinned"

    def curves(self, page: Page, now: Result) -> list[Curve]:
        label, dash = self.label(page, now), _DASHES[self.place % len(_DASHES)]
        alpha = 0.8 if self.place < len(_DASHES) else 0.5
        return [
            replace(
                curve,
                series=replace(
                    curve.series,
                    label=f"{curve.series.label} ({label})",
                    style=curve.series.style.but(dash=dash, width=1.5, alpha=alpha),
                ),
            )
            for curve in self.result.sampled.curves
        ]
