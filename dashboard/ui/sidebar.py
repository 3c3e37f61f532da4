"""What stands beside the plots: the play button, the controls and the sketch."""

from collections.abc import Collection, Mapping, Sequence

from dashboard.model import Number, Page
from dashboard.ui.card import PlotCard
from dashboard.ui.controls.column import Controls
from dashboard.ui.controls.player import Player
from dashboard.ui.controls.sketch import Sketch
from dashboard.ui.parts import Component, box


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


def groups_of(page: Page) -> dict[str, Sequence[str]]:
    """The open tab's controls, and the switch that holds the axes if a number can move."""
    tab = page.open_tab
    if not any(isinstance(page.parameters[name], Number) for name in tab.control_names):
        return dict(tab.controls)
    return {**tab.controls, "Plot": [*tab.controls.get("Plot", ()), "hold_axes"]}
