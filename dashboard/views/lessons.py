"""The lessons. Their page stands in for the page that the open step shows, so links work as anywhere."""

from collections.abc import Callable
from functools import partial
from typing import Any

import param

from dashboard.lessons.model import Scene, Step
from dashboard.lessons.shelf import find_lessons
from dashboard.model import Choice, Page, Settings, Switch
from dashboard.model.parameters import Control
from dashboard.views import pages

Place = tuple[str, int, bool]
"""A lesson's name, a step counted from 1, and whether its answer is shown."""


class Lessons(Page):
    slug, title, order = "lessons", "Lessons", 99
    screen = "dashboard.ui.lessons.screen:LessonScreen"
    leading = ("lesson", "step", "answer")

    lesson = param.String()
    step = param.Integer(1)
    answer = param.Boolean(False)
    moved = param.Event(doc="Fires when a scene has been set, also the same one again.")
    changed = param.Event(doc="Fires when anything in the link changes.")

    def __init__(self, settings: Settings | None = None, **values: Any) -> None:
        super().__init__(settings)
        self.shelf = find_lessons({slug: page for slug, page in pages().items() if page.tabs})
        self.stage = Page(self.settings)
        self._stops: list[Callable[[], None]] = []
        self.go(next(iter(self.shelf.lessons)))
        self.update(**values)

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.shelf.lessons[self.lesson].steps

    @property
    def open_step(self) -> Step:
        return self.steps[self.step - 1]

    @property
    def scene(self) -> Scene:
        return self.open_step.after if self.answer else self.open_step.before

    @property
    def has_strayed(self) -> bool:
        """Whether the plots are no longer those that the text speaks of."""
        return not self.scene.is_on(self.stage)

    def go(self, lesson: str, step: int = 1, answer: bool = False) -> None:
        # Watchers hear of the move only once the stage and the step agree again.
        while self._stops:
            self._stops.pop()()
        self.param.update(lesson=lesson, step=step, answer=answer)
        if self._stage_can_show(self.scene):
            self.scene.set_on(self.stage)
        else:
            self.stage = self.scene.staged(self.settings)
        self.plot_options = self.stage.plot_options
        self.parameters = self._own_parameters() | self.stage.parameters
        self._follow_stage()
        self.param.trigger("moved", "changed")

    def neighbour(self, offset: int) -> Place | None:
        """The place after (1) or before (−1) this one. None beyond the ends of the course."""
        places = [
            (name, step, answer)
            for name, lesson in self.shelf.lessons.items()
            for step in range(1, len(lesson.steps) + 1)
            for answer in (False, True)
        ]
        index = places.index((self.lesson, self.step, self.answer)) + offset
        return places[index] if 0 <= index < len(places) else None

    def reset(self) -> None:
        self.go(self.lesson, self.step, self.answer)

    def pinnable(self) -> dict[str, Any]:
        return self.stage.pinnable()

    def owner(self, name: str) -> param.Parameterized:
        return self if name in self.leading else self.stage.owner(name)

    def update(self, **values: Any) -> None:
        """Another lesson opens at its first step, and another step at its question."""
        for name, value in values.items():
            if name in self.leading:
                earlier = {key: self.value(key) for key in self.leading[: self.leading.index(name)]}
                self.go(**earlier, **{name: value})
            else:
                self.stage.update(**{name: value})

    def implied(self) -> dict[str, Any]:
        plots = self.scene.options.items()
        options = {f"{plot}.{name}": value for plot, chosen in plots for name, value in chosen.items()}
        return {**self.scene.values, **options}

    def watch(self, callback: Callable[[], None]) -> Callable[[], None]:
        return partial(self.param.unwatch, self.param.watch(lambda _: callback(), "changed"))

    def _stage_can_show(self, scene: Scene) -> bool:
        """A live plot would drop the scene's ranges on a change of units, or when held axes are let go."""
        return (
            type(self.stage) is scene.page
            and self.settings.units == scene.values["units"]
            and not self.stage.hold_axes
        )

    def _follow_stage(self) -> None:
        def tell(*_: object) -> None:
            self.param.trigger("changed")

        self._stops = [self.stage.watch(tell)] + [
            partial(options.param.unwatch, options.param.watch(tell, list(options.param)))
            for options in self.plot_options.values()
        ]

    def _own_parameters(self) -> dict[str, Control]:
        titles = {name: lesson.title for name, lesson in self.shelf.lessons.items()}
        numbers = {number: str(number) for number in range(1, len(self.steps) + 1)}
        return {
            "lesson": Choice("Lesson", titles, doc="The open lesson."),
            "step": Choice("Step", numbers, doc="Its open step."),
            "answer": Switch("Answer", doc="Whether the answer is shown."),
        }
