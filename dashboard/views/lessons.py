"""The lessons. Their page stands in for the page that the open step shows, so links work as anywhere."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any
from urllib.parse import parse_qsl

import param

from dashboard.lessons.model import Lesson, Scene, Step
from dashboard.lessons.shelf import find_lessons
from dashboard.lessons.work import Reply, Work
from dashboard.model import Along, Choice, Page, Settings, Switch
from dashboard.model.links import apply_link, write_link
from dashboard.model.options import PlotOptions
from dashboard.model.page import LOOK
from dashboard.model.parameters import Control
from dashboard.views import pages

Place = tuple[str, int, bool]
"""A lesson's name, a step counted from 1, and whether its answer is shown."""


def lesson_pages() -> dict[str, type[Page]]:
    """Those that a step can show."""
    return {slug: page for slug, page in pages().items() if page.tabs}


def _subject(place: Place) -> str:
    return "{}/{}/{:d}".format(*place)


def _is_as_set(stage: Page, scene: Scene) -> bool:
    """A scene's ranges and scales are meant for the quantities that it has along x."""
    return all(stage.value(name) == scene.values[name] for name in _along(stage))


def _along(page: Page) -> list[str]:
    return [name for name, parameter in page.parameters.items() if isinstance(parameter, Along)]


class Lessons(Page):
    """The `stage` has a field and units of its own, and each question and answer is a subject on it."""

    slug, title, order = "lessons", "Lessons", 99
    screen = "dashboard.ui.lessons.screen:LessonScreen"
    leading = ("lesson", "step", "answer")

    lesson = param.String()
    step = param.Integer(1)
    answer = param.Boolean(False)
    works = param.Dict({}, doc="The visitor's `Work` on each homework. No link or history holds it.")
    moved = param.Event(doc="Fires when a scene has been set, also the same one again.")
    changed = param.Event(doc="Fires when anything in the link, or a work, changes.")

    def __init__(self, settings: Settings | None = None, **values: Any) -> None:
        super().__init__(settings)
        self.shelf = find_lessons(lesson_pages())
        self._places = {
            _subject(place): place
            for name, lesson in self.shelf.lessons.items()
            for place in product([name], range(1, len(lesson.steps) + 1), (False, True))
            if not (lesson.is_homework and place[2])
        }
        self._stages: dict[type[Page], Page] = {}
        self._stage_settings = Settings(**{name: getattr(self.settings, name) for name in (*LOOK, "follow")})
        self.settings.param.watch(self._share_look, list(LOOK))
        self._stops: list[Callable[[], None]] = []
        self.param.watch(lambda _: self.param.trigger("changed"), "works")
        self.go(next(iter(self.shelf.lessons)))
        self.update(**values)

    @property
    def open_lesson(self) -> Lesson:
        return self.shelf.lessons[self.lesson]

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.open_lesson.steps

    @property
    def open_step(self) -> Step:
        return self.steps[self.step - 1]

    @property
    def scene(self) -> Scene:
        return self._scene_at((self.lesson, self.step, self.answer))

    @property
    def stage(self) -> Page:
        return self._stage

    @property
    def plot_options(self) -> dict[str, PlotOptions]:
        return self.stage.plot_options

    @property
    def shown_plots(self) -> list[str]:
        return list(self.scene.plots)

    @property
    def subjects(self) -> list[str]:
        return [subject for stage in self._stages.values() for subject in stage.subjects if subject]

    def options_of(self, plot: str) -> PlotOptions:
        """In the open step if that shows it, or else in the first that does."""
        for subject in (self.stage.subject, *self._places):
            if plot in self._scene_at(self._places[subject]).plots:
                return self.showing(subject).options_for(subject)[plot]
        raise KeyError(plot)

    def showing(self, subject: str) -> Page:
        if subject not in self._places:
            raise ValueError("its lesson or step is gone")
        scene = self._scene_at(self._places[subject])
        if scene.page not in self._stages:
            made = self._stages[scene.page] = scene.page(self._stage_settings)
            made.param.watch(self._set_home, ["subject", *_along(made)])
        stage = self._stages[scene.page]
        if subject not in stage.subjects:
            for plot, options in stage.options_for(subject).items():
                options.start_from(scene.options[plot])
                options.param.watch(partial(self._share_files, self._places[subject], plot), "sources")
        return stage

    @property
    def has_strayed(self) -> bool:
        """Whether the plots are no longer those that the text speaks of."""
        return not self.scene.is_on(self.stage)

    def go(self, lesson: str, step: int = 1, answer: bool = False) -> None:
        answer = answer and not self.shelf.lessons[lesson].is_homework
        # Watchers hear of the move only once the stage and the step agree again.
        while self._stops:
            self._stops.pop()()
        self.param.update(lesson=lesson, step=step, answer=answer)
        subject = _subject((lesson, step, answer))
        self._stage = self.showing(subject)
        self.stage.update(**self.scene.values)
        self.stage.subject = subject
        self.parameters = self._own_parameters() | self.stage.parameters
        self._stops = [
            watch(partial(self.param.trigger, "changed"))
            for watch in (self.stage.watch, self.stage.watch_options)
        ]
        self.param.trigger("moved", "changed")

    def neighbour(self, offset: int) -> Place | None:
        """The place after (1) or before (−1) this one. None beyond the ends of the course. A homework is a
        course of its own."""
        lessons = self.shelf.lessons
        course = (
            [self.lesson]
            if self.open_lesson.is_homework
            else [n for n in lessons if not lessons[n].is_homework]
        )
        places = [place for place in self._places.values() if place[0] in course]
        index = places.index((self.lesson, self.step, self.answer)) + offset
        return places[index] if 0 <= index < len(places) else None

    @property
    def work(self) -> Work:
        """On the open homework."""
        return self.works.get(self.lesson, Work(self.lesson, "")).following(self.open_lesson)

    def keep(self, work: Work) -> None:
        self.works = self.works | {work.lesson: work}

    def reply(self, answer: str) -> None:
        """To the open step, with its plot as it is now."""
        work, reply = self.work, Reply.to(self.open_step, answer, write_link(self.stage))
        self.keep(replace(work, replies={**work.replies, self.step: reply}))

    def turn_to(self, lesson: str, step: int = 1, answer: bool = False) -> None:
        """A step of a homework comes back with the values at which it was answered."""
        self.go(lesson, step, answer)
        query = dict(parse_qsl(reply.link[1:])) if (reply := self.work.replies.get(step)) else {}
        if query.get("page") == self.stage.slug:
            apply_link(self.stage, {n: query[n] for n in self.scene.values if n in query and n != "tab"})

    def reset(self) -> None:
        self.stage.param.trigger("resetting")
        super().reset()

    def reset_values(self) -> None:
        self.go(self.lesson, self.step, self.answer)

    def pinnable(self) -> dict[str, Any]:
        return self.stage.pinnable()

    def owner(self, name: str) -> param.Parameterized:
        return self if name in self.leading else self.settings if name in LOOK else self.stage.owner(name)

    def update(self, **values: Any) -> None:
        """Another lesson opens at its first step, and another step at its question."""
        for name, value in values.items():
            if name in self.leading:
                earlier = {key: self.value(key) for key in self.leading[: self.leading.index(name)]}
                self.go(**earlier, **{name: value})
            elif name in LOOK:
                setattr(self.settings, name, value)
            else:
                self.stage.update(**{name: value})

    def implied(self) -> dict[str, Any]:
        plots = self.scene.options.items() if _is_as_set(self.stage, self.scene) else ()
        options = {f"{plot}.{name}": value for plot, chosen in plots for name, value in chosen.items()}
        return {**self.scene.values, **options}

    def watch_options(self, callback: Callable[[], None]) -> Callable[[], None]:
        return self.watch(callback)

    def watch(self, callback: Callable[[], None]) -> Callable[[], None]:
        return partial(self.param.unwatch, self.param.watch(lambda _: callback(), "changed"))

    def _scene_at(self, place: Place) -> Scene:
        lesson, number, answer = place
        step = self.shelf.lessons[lesson].steps[number - 1]
        return step.after if answer else step.before

    def _set_home(self, event: Any, *others: Any) -> None:
        stage = event.obj
        if stage.subject in self._places:
            scene = self._scene_at(self._places[stage.subject])
            is_as_set = _is_as_set(stage, scene)
            for plot, options in stage.plot_options.items():
                options.set_home(scene.options[plot] if is_as_set else {})

    def _share_look(self, *events: Any) -> None:
        self._stage_settings.param.update({event.name: event.new for event in events})

    def _share_files(self, place: Place, plot: str, event: Any) -> None:
        """A step's question and answer have the visitor's curves in common."""
        other = (*place[:2], not place[2])
        if _subject(other) in self._places and self._scene_at(other).page is self._scene_at(place).page:
            options = self.showing(_subject(other)).options_for(_subject(other))[plot]
            if options.sources is not event.new:
                options.sources = event.new

    def _own_parameters(self) -> dict[str, Control]:
        titles = {name: lesson.title for name, lesson in self.shelf.lessons.items()}
        numbers = {number: str(number) for number in range(1, len(self.steps) + 1)}
        return {
            "lesson": Choice("Lesson", titles, doc="The open lesson."),
            "step": Choice("Step", numbers, doc="Its open step."),
            "answer": Switch("Answer", doc="Whether the answer is shown."),
        }
