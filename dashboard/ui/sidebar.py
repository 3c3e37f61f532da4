"""What stands beside the plots: the play button, the controls and the sketch."""

from collections.abc import Collection, Mapping, Sequence

from dashboard.model import Page
from dashboard.ui.card import PlotCard
from dashboard.ui.controls.column import Controls
from dashboard.ui.controls.player import Player
from dashboard.ui.controls.sketch import Sketch
from dashboard.ui.parts import Whole, box


class Sidebar(Whole):
    """The controls in `groups`, live between `open` and `close`. Play goes at the pace of the `cards`."""

    def __init__(self, page: Page, groups: Mapping[str, Sequence[str]], cards: Sequence[PlotCard]) -> None:
        names = self._names = [name for group in groups.values() for name in group]
        self.player = Player(page, names, [card.live for card in cards])
        controls = self._controls = Controls(page, groups)
        rays = page.open_tab.photons
        self._parts = [self.player, controls]
        if rays:
            self._parts.append(Sketch(page))
            drawn = [name for name in names if any(name in (r.angle, r.mode, r.azimuth) for r in rays)]
            controls.insert(self._parts[-1].view, after=drawn[-1] if drawn else next(iter(names), None))
        self.view = box(self.player.view, controls.view, css="side-parts")

    def pace_by(self, cards: Sequence[PlotCard]) -> None:
        """Other cards, for the next `open`."""
        self.player.sweep.plots = [card.live for card in cards]

    def only(self, names: Collection[str]) -> None:
        """Hide the other controls."""
        self._controls.only(names)
        self.player.sweep.controls = [name for name in self._names if name in names]
        self.player.sweep.param.trigger("changed")
