"""The live part of a lesson: the plots and controls of the page that its open step shows."""

from dashboard.lessons.model import Step
from dashboard.live.active import Active
from dashboard.model import Along, Page
from dashboard.ui.card import PlotCard
from dashboard.ui.introduction import FeynmanDiagrams
from dashboard.ui.sidebar import Sidebar, groups_of

_MOST_FIRST = 4


def _markers(page: Page) -> set[str]:
    """The parameters along x that have a marker. Their controls are the keyboard's way to move it."""
    choices = {name: page.parameters[name] for name in page.open_tab.control_names}
    return {
        page.value(name)
        for name, choice in choices.items()
        if isinstance(choice, Along) and page.value(name) in choice.picks
    }


def _first(page: Page, step: Step) -> list[str]:
    """The controls that the answer moves and the marker's, and then those that the page puts first."""
    wanted = {*step.changed, *(_markers(page) if step.marker else ())}
    moved = [name for name in page.open_tab.control_names if name in wanted]
    return list(dict.fromkeys([*moved, *page.open_tab.first]))[: max(_MOST_FIRST, len(moved))]


class LessonStage(Active):
    """What it can, it keeps from one scene to the next: the curves then move in place."""

    def __init__(self, page: Page) -> None:
        super().__init__()
        self.page = page
        self.cards: list[PlotCard] = []
        self.diagrams: list[FeynmanDiagrams] = []
        self.sidebar: Sidebar
        self._cards_for: tuple[tuple[str, ...], bool] | None = None
        self._sidebar_for: tuple[str, list[str]] | None = None
        self._offered: set[str] = set()

    def show(self, step: Step, answer: bool) -> None:
        scene = step.after if answer else step.before
        self.active = False
        if (scene.plots, step.marker) != self._cards_for:
            self._cards_for = (scene.plots, step.marker)
            self._make_cards(*self._cards_for)
        has_diagrams = step.diagram and self.page.open_tab.graphs
        self.diagrams = (self.diagrams or [FeynmanDiagrams(self.page)]) if has_diagrams else []
        wanted = (self.page.open_tab.title, _first(self.page, step))
        if wanted != self._sidebar_for:
            self._sidebar_for, self.sidebar = (
                wanted,
                Sidebar(self.page, groups_of(self.page), self.cards, wanted[1]),
            )
            self._offered = set()
        self.sidebar.pace_by(self.cards)
        self._offer_controls()
        self.active = True

    def _start(self) -> None:
        self._lead([*self.cards, *self.diagrams, self.sidebar])

    def _make_cards(self, plots: tuple[str, ...], marker: bool) -> None:
        first, *beside = plots
        main = PlotCard(self.page, first, picking=marker or bool(beside))
        self.cards = [main, *(PlotCard(self.page, plot, "side", main) for plot in beside)]
        for card in self.cards:
            card.live.param.watch(lambda *_: self._offer_controls(), ["result", "failure"])

    def _offer_controls(self) -> None:
        """Those that the plots on show read: the others serve plots that the step leaves out."""
        results = [card.live.result for card in self.cards if card.live.result]
        names = {"hold_axes", *(name for result in results for name in result.values.used())}
        if self._cards_for and self._cards_for[1]:
            names |= _markers(self.page)
        if any(card.live.failure for card in self.cards):
            names = set(self.page.parameters)
        # None is taken away again, since it may be in the visitor's hand.
        if names - self._offered - {"hold_axes", "units"}:
            self._offered |= names
            self.sidebar.only(self._offered)
