"""The live part of a lesson: the plots and controls of the page that its open step shows."""

from functools import partial

from dashboard.comparing.pins import Pin
from dashboard.drawing.sampled import Window
from dashboard.lessons.model import Scene, Step
from dashboard.live.plot import Result, compute
from dashboard.live.workers import Failure, run_once
from dashboard.model import LinePlot, Page
from dashboard.ui.card import PlotCard
from dashboard.ui.parts import Whole
from dashboard.ui.sidebar import Sidebar

Groups = dict[str, list[str]]

_DISPLAY = ("units", "hold_axes")


def _groups(page: Page, step: Step) -> Groups:
    """The controls of the open tab, led by those that the answer moves."""
    groups = {**page.open_tab.controls, "Display": _DISPLAY}
    first = [name for name in page.open_tab.control_names if name in step.changed]
    rest = {heading: [name for name in names if name not in first] for heading, names in groups.items()}
    return {heading: names for heading, names in ({"In this step": first} | rest).items() if names}


class LessonStage(Whole):
    """What it can, it keeps from one scene to the next: the curves then move in place."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.cards: list[PlotCard] = []
        self.sidebar: Sidebar
        self._parts = []
        self._plots: tuple[str, ...] = ()
        self._sidebar_for: tuple[str, Groups] | None = None
        self._offered: set[str] = set()
        self._wanted_pin: object = None

    def show(self, step: Step, answer: bool) -> None:
        scene = step.after if answer else step.before
        self.close()
        if scene.plots != self._plots:
            self._make_cards(scene.plots)
        wanted = (self.page.open_tab.title, _groups(self.page, step))
        if wanted != self._sidebar_for:
            self._sidebar_for, self.sidebar = wanted, Sidebar(self.page, wanted[1], self.cards)
            self._offered = set()
        self.sidebar.pace_by(self.cards)
        self._offer_controls()
        self._wanted_pin = None
        for card in self.cards:
            card.comparison.pins = []
        if answer and step.keep:
            self._keep(step.before, self.cards[0])
        self._parts = [*self.cards, self.sidebar]
        self.open()

    def _make_cards(self, plots: tuple[str, ...]) -> None:
        first, *beside = self._plots = plots
        main = PlotCard(self.page, first, picking=bool(beside))
        self.cards = [main, *(PlotCard(self.page, plot, "side", main) for plot in beside)]
        for card in self.cards:
            card.live.param.watch(lambda *_: self._offer_controls(), ["result", "failure"])

    def _offer_controls(self) -> None:
        """Those that the plots on show read: the others serve plots that the step leaves out."""
        results = [card.live.result for card in self.cards if card.live.result]
        names = {*_DISPLAY, *(name for result in results for name in result.values.used())}
        if any(card.live.failure for card in self.cards):
            names = set(self.page.parameters)
        # None is taken away again, since it may be in the visitor's hand.
        if names - self._offered - set(_DISPLAY):
            self._offered |= names
            self.sidebar.only(self._offered)

    def _keep(self, scene: Scene, card: PlotCard) -> None:
        """The question's curves are computed if a link opened the answer, or the controls had moved."""
        page, plot = scene.staged(), scene.plots[0]
        values, window = page.values(), Window.of(page.plot_options[plot])
        job = self._wanted_pin = partial(compute, page.views[plot], values, window, None, False)

        def pin(result: Result | Failure) -> None:
            if isinstance(result, Result) and job is self._wanted_pin:
                card.comparison.pins = [Pin(result, 0)] * isinstance(result.sampled.plot, LinePlot)

        shown = card.live.result
        if (
            shown
            and not card.live.busy
            and shown.values.agrees_with(values)
            and shown.sampled.window == window
        ):
            pin(shown)
        else:
            run_once(card.live.post, job, pin)
