"""The live part of a lesson: the plots and controls of the page that its open step shows."""

from functools import partial

from dashboard.background import Failure, run_once
from dashboard.comparing.pins import Pin
from dashboard.drawing.sampled import Window
from dashboard.lessons.model import Scene, Step
from dashboard.live import Result, compute
from dashboard.model import LinePlot, Page
from dashboard.ui.card import PlotCard
from dashboard.ui.parts import Part
from dashboard.ui.sidebar import Sidebar

Groups = dict[str, list[str]]


def _groups(page: Page, step: Step) -> Groups:
    """The controls of the open tab, led by those that the answer moves."""
    groups = {**page.open_tab.controls, "Display": ("units", "hold_axes")}
    first = [name for name in page.open_tab.control_names if name in step.changed]
    rest = {heading: [name for name in names if name not in first] for heading, names in groups.items()}
    return {heading: names for heading, names in ({"In this step": first} | rest).items() if names}


class LessonStage:
    """What it can, it keeps from one scene to the next: the curves then move in place."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.cards: list[PlotCard] = []
        self.side: list[Sidebar] = []
        self._cards: dict[tuple[str, bool], PlotCard] = {}
        self._side_for: tuple[str, Groups] | None = None
        self._wanted_pin: object = None

    def show(self, step: Step, answer: bool) -> None:
        plots = (step.after if answer else step.before).plots
        before = self._parts()
        self.cards = [self._card(plot, is_main=plot == plots[0]) for plot in plots]
        wanted = (self.page.open_tab.title, _groups(self.page, step))
        if wanted != self._side_for:
            self._side_for, self.side = wanted, [Sidebar(self.page, wanted[1], self.cards)]
        for part in before:
            part.close()
        self.side[0].pace_by(self.cards)
        for card in self.cards:
            card.comparison.pins = []
        self.open()
        self._wanted_pin = None
        if answer and step.keep:
            self._keep(step.before, self.cards[0])

    def open(self) -> None:
        for part in self._parts():
            part.open()

    def close(self) -> None:
        for part in self._parts():
            part.close()

    def _parts(self) -> list[Part]:
        return [*self.cards, *self.side]

    def _card(self, plot: str, is_main: bool) -> PlotCard:
        if (plot, is_main) not in self._cards:
            self._cards[plot, is_main] = PlotCard(self.page, plot, "main" if is_main else "side")
        return self._cards[plot, is_main]

    def _keep(self, scene: Scene, card: PlotCard) -> None:
        """The question's curves are computed anew: a link may open the answer, or the controls have moved."""
        page, plot = scene.staged(), scene.plots[0]
        window = Window.of(page.plot_options[plot])
        job = self._wanted_pin = partial(compute, page.views[plot], page.values(), window, None, False)

        def pin(result: Result | Failure) -> None:
            is_curve = isinstance(result, Result) and isinstance(result.sampled.plot, LinePlot)
            if isinstance(result, Result) and is_curve and job is self._wanted_pin:
                card.comparison.pins = [Pin(result, 0)]

        run_once(card.live.post, job, pin)
