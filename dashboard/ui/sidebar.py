"""What stands beside the plots: the play button, the controls and the sketch."""

import math
from collections.abc import Collection, Mapping, Sequence

from dashboard.drawing.sampled import Span
from dashboard.model import Axis, Number, Page
from dashboard.ui.card import PlotCard
from dashboard.ui.controls.column import Controls
from dashboard.ui.controls.player import Player
from dashboard.ui.controls.sketch import Sketch
from dashboard.ui.parts import Component, box

_SLIVER = 0.05  # of a decade: too little of the plot to give the slider another one for


class Sidebar(Component):
    """The controls in `groups`. Play goes at the pace of the `cards`.

    If some come `first`, the others are folded away.
    """

    def __init__(
        self,
        page: Page,
        groups: Mapping[str, Sequence[str]],
        cards: Sequence[PlotCard],
        first: Sequence[str] = (),
    ) -> None:
        super().__init__()
        names = self._names = [name for group in groups.values() for name in group]
        self._page = page
        self._fitted_for: dict[str, object] | None = None
        self.player = Player(page, names, [card.live for card in cards])
        self.pace_by(cards)
        controls = self._controls = Controls(page, groups, first)
        self._parts: list[Component] = [self.player, controls]
        if page.open_tab.photons:
            self._parts.append(Sketch(page))
            controls.insert(self._parts[-1].view)
        self.view = box(self.player.view, controls.view, css="side-parts")

    def _start(self) -> None:
        self._lead(self._parts)
        self._watch(self.player.sweep.plots[0], "result", lambda _: self._fit_slider())
        self._fit_slider()

    def _fit_slider(self) -> None:
        """That of the marker spans what the main plot shows. It keeps still in the visitor's hand."""
        page, result = self._page, self.player.sweep.plots[0].result
        if result is None:
            return
        axis, spans = getattr(result.sampled.plot, "x", None), {}
        if isinstance(axis, Axis) and isinstance(number := page.parameters.get(axis.picks or ""), Number):
            spans[str(axis.picks)] = _decades_shown(number, axis)
        others = {name: value for name, value in result.values.used().items() if name not in spans}
        if others != self._fitted_for or not any(map(self._controls.is_slid, spans)):
            self._fitted_for = others
            self._controls.fit_sliders(spans)

    def unfold_changed(self) -> None:
        """So that no value that a link set stays out of sight."""
        self._controls.unfold_changed()

    def pace_by(self, cards: Sequence[PlotCard]) -> None:
        """Other cards, for when it is next active."""
        self.player.sweep.plots = [card.live for card in cards]
        if cards[0].when_enlarged.objects != [self.player.bar]:
            cards[0].when_enlarged.objects = [self.player.bar]

    def only(self, names: Collection[str]) -> None:
        """Hide the other controls."""
        self._controls.only(names)
        self.player.sweep.controls = [name for name in self._names if name in names]
        self.player.sweep.param.trigger("changed")


def _decades_shown(number: Number, axis: Axis) -> Span:
    """Whole ones, so that the slider seldom changes. One that would not gain much keeps its own span."""
    if not (number.log and axis.span and axis.span[0] > 0):
        return number.span
    low = max(10.0 ** math.floor(math.log10(axis.span[0]) + _SLIVER), number.span[0])
    high = min(10.0 ** math.ceil(math.log10(axis.span[1]) - _SLIVER), number.span[1])
    return (low, high) if 1 < high / low < math.sqrt(number.span[1] / number.span[0]) else number.span


def groups_of(page: Page) -> dict[str, Sequence[str]]:
    """The open tab's controls, and the switch that holds the axes if a number can move."""
    tab = page.open_tab
    if not any(isinstance(page.parameters[name], Number) for name in tab.control_names):
        return dict(tab.controls)
    return {**tab.controls, "Plot": [*tab.controls.get("Plot", ()), "hold_axes"]}
