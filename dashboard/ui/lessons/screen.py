"""The lessons laid out: where we are, the question and its answer, and under them the live plots."""

from functools import partial
from html import escape
from string import ascii_uppercase
from typing import TypeVar

import panel as pn

from dashboard.lessons.model import Step
from dashboard.model.links import write_link
from dashboard.ui.lessons.stage import LessonStage
from dashboard.ui.panel_internals import one_message
from dashboard.ui.parts import Inputs, asset, box, button, html, paragraphs
from dashboard.ui.screen import Screen
from dashboard.ui.typesetting import prose
from dashboard.views.lessons import Lessons

Component = TypeVar("Component", bound=pn.viewable.Viewable)


def _styled(component: Component) -> Component:
    component.stylesheets = [*component.stylesheets, asset("styles/lessons.css")]
    return component


def _lettered(step: Step, number: int) -> str:
    return f"{ascii_uppercase[number - 1]}. {step.choices[number - 1]}"


def _answer(step: Step, guess: int | None) -> str:
    verdict = ""
    if step.solution:
        opening = "" if guess is None else "Yes: " if guess == step.correct else "No, it is "
        verdict = f"<strong>{opening}{prose(step.solution.removesuffix('.'))}.</strong> "
    return f'<p role="status">{verdict}{prose(step.explanation)}</p>'


class LessonScreen(Screen):
    def __init__(self, page: Lessons) -> None:
        super().__init__()
        self._page = page
        self._stage = LessonStage(page.stage)
        self._guess: int | None = None
        self._inputs = Inputs()
        self._lay_out()

    def _start(self) -> None:
        self._at_end(lambda: self._stage.param.update(active=False), self._page.watch(self._show_strayed))
        self._watch(self._page, "moved", lambda _: self._show())
        self._show()

    def _lay_out(self) -> None:
        self._question = _styled(html(css="lesson-question"))
        self._choices = _styled(box(css="row lesson-choices"))
        self._answer = _styled(html(css="lesson-answer"))
        self._plots = _styled(box(css="plots upper"))
        problems = self._page.shelf.problems
        parts = [
            *[html(paragraphs(problems, "alert"), css="notes problems")] * bool(problems),
            self._head(),
            self._question,
            _styled(box(self._choices, self._answer, css="lesson-reply")),
            self._plots,
            _styled(html(f"<script>{asset('scripts/lessons.js')}</script>", css="lesson-keys")),
        ]
        self.main = _styled(box(*parts, css="fold lesson"))
        self._side, self._own_page = box(), html(css="own-page")
        reset = button("Reset this step", self._page.reset, css="reset once")
        self.sidebar = box(self._side, reset, self._own_page, css="side-parts")

    def _head(self) -> pn.Column:
        page, make = self._page, self._inputs.make
        lessons = enumerate(page.shelf.lessons.items())  # the opening lesson is number 0
        self._menu = make(
            pn.widgets.Select,
            lambda name: page.update(lesson=name),
            label="Lesson",
            options={f"{number}. {lesson.title}": name for number, (name, lesson) in lessons},
            css="bare lesson-menu",
        )
        self._steps = make(
            pn.widgets.RadioButtonGroup, lambda step: page.update(step=step), css="tabs fit lesson-steps"
        )
        self._back = button("Back", partial(self._turn, -1), css="fit lesson-back")
        self._next = button("", partial(self._turn, 1), css="fit once lesson-next")
        self._restore = button("Restore", page.reset, css="fit once lesson-restore")
        turning = box(*map(_styled, (self._steps, self._back, self._next)), css="row lesson-turning")
        return box(*map(_styled, (self._menu, self._restore, turning)), css="row head")

    def _turn(self, offset: int, guess: int | None = None) -> None:
        if place := self._page.neighbour(offset):
            self._guess = guess
            self._page.go(*place)

    def _pick(self, number: int) -> None:
        if not self._page.answer:  # a second click on its way must not turn the page
            self._turn(1, number)

    def _show(self) -> None:
        with self._inputs.showing(), one_message():
            self._show_place()
            self._show_text()
            self._show_stage()
            self._show_strayed()

    def _show_place(self) -> None:
        page = self._page
        self._menu.value = page.lesson
        self._steps.param.update(options=list(range(1, len(page.steps) + 1)), value=page.step)
        onward = "Next step" if page.step < len(page.steps) else "Next lesson"
        label = "Show me" if not page.answer else onward if page.neighbour(1) else "The end"
        self._next.param.update(label=label, disabled=not page.neighbour(1))
        self._back.disabled = not page.neighbour(-1)

    def _show_text(self) -> None:
        step, answer = self._page.open_step, self._page.answer
        self._guess = self._guess if answer else None
        asked = f"{prose(step.text)} <strong>{prose(step.question)}</strong>"
        self._question.object = f'<p role="status">{asked}</p>'
        self._answer.param.update(object=_answer(step, self._guess) if answer else "", visible=answer)
        self._choices.objects = [
            _styled(button(_lettered(step, number), partial(self._pick, number), css="fit lesson-choice"))
            for number in range(1, len(step.choices) + 1)
            if not answer
        ]

    def _show_stage(self) -> None:
        page, shown = self._page, [*self._stage.cards, *self._stage.diagrams]
        if self._stage.page is not page.stage:
            self._stage.active = False
            self._stage = LessonStage(page.stage)
        self._stage.show(page.open_step, page.answer)
        if (parts := [*self._stage.cards, *self._stage.diagrams]) != shown:
            main, *beside = (part.view for part in parts)
            self._plots.objects = [main, *[box(*beside, css="beside")] * bool(beside)]
        self._side.objects = [self._stage.sidebar.view]

    def _show_strayed(self) -> None:
        stage = self._page.stage
        self._restore.visible = self._page.has_strayed
        link = escape(write_link(stage))
        self._own_page.object = f'<a href="{link}">Open in “{escape(stage.title)}”</a>'
