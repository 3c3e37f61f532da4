"""The lessons laid out: where we are, the question and its answer, and under them the live plots."""

from collections.abc import Mapping
from functools import partial
from html import escape
from itertools import count
from typing import TypeVar

import panel as pn

from dashboard.lessons.model import Lesson, Step
from dashboard.live.workers import Post
from dashboard.model.links import write_link
from dashboard.ui.lessons.answer_field import AnswerField, fault_of
from dashboard.ui.lessons.hand_in import HandIn
from dashboard.ui.lessons.printing import Handouts
from dashboard.ui.lessons.stage import LessonStage
from dashboard.ui.mailbox import Mailbox
from dashboard.ui.panel_internals import one_message
from dashboard.ui.parts import Inputs, asset, box, button, html, paragraphs
from dashboard.ui.screen import Screen
from dashboard.ui.typesetting import prose
from dashboard.views.lessons import Lessons

Component = TypeVar("Component", bound=pn.viewable.Viewable)


def _styled(component: Component) -> Component:
    component.stylesheets = [*component.stylesheets, asset("styles/lessons.css")]
    return component


def _verdict(step: Step, reply: str) -> str:
    """On a choice's letter or a typed number. Without one it is just the solution."""
    solution = step.solution.removesuffix(".")
    if not reply.strip() or fault_of(step, reply):
        return f"{solution}."
    opening = "Yes: " if step.is_right(reply) else "No, it is "
    given = step.unit.amount(step.unit.read(reply)) if step.unit else solution
    return f"{opening}{solution}." + f" You gave {given}." * (given != solution)


def _answer(step: Step, reply: str) -> str:
    verdict = f"<strong>{prose(_verdict(step, reply))}</strong> " if step.solution else ""
    return f'<p role="status">{verdict}{prose(step.explanation)}</p>'


def _menu_of(lessons: Mapping[str, Lesson]) -> dict[str, str]:
    """The opening lesson is number 0, and a homework has no number."""
    numbers, options = count(), dict[str, str]()
    for name, lesson in lessons.items():
        label = f"Homework: {lesson.title}" if lesson.is_homework else f"{next(numbers)}. {lesson.title}"
        options[f"{label} ({name})" if label in options else label] = name
    return options


class LessonScreen(Screen):
    def __init__(self, page: Lessons) -> None:
        super().__init__()
        self._page = page
        self._stage = LessonStage(page.stage)
        self._choice = ""
        self.post: Post = Mailbox().post
        self._field = AnswerField(page, partial(self._turn, 1))
        self._hand_in, self._handouts = HandIn(page, self), Handouts(page, self)
        self._inputs = Inputs()
        self._lay_out()

    def _start(self) -> None:
        self._at_end(lambda: self._stage.param.update(active=False), self._page.watch(self._show_strayed))
        self._watch(self._page, "moved", lambda _: self._show())
        self._watch(self._page, "works", lambda _: self._hand_in.show())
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
            _styled(box(self._choices, self._field.view, self._answer, css="lesson-reply")),
            self._hand_in.view,
            self._plots,
            _styled(html(f"<script>{asset('scripts/lessons.js')}</script>", css="lesson-keys")),
        ]
        self.main = _styled(box(*parts, css="fold lesson"))
        self._side, self._own_page = box(), html(css="own-page")
        reset = button("Reset this step", self._page.reset, css="reset once")
        self.sidebar = box(self._side, reset, self._own_page, self._handouts.view, css="side-parts")

    def _head(self) -> pn.Column:
        page, make = self._page, self._inputs.make
        self._menu = make(
            pn.widgets.Select,
            page.turn_to,
            label="Lesson",
            options=_menu_of(page.shelf.lessons),
            css="bare lesson-menu",
        )
        self._steps = make(
            pn.widgets.RadioButtonGroup,
            lambda step: page.turn_to(page.lesson, step),
            css="tabs fit lesson-steps",
        )
        self._back = button("Back", partial(self._turn, -1), css="fit lesson-back")
        self._next = button("", partial(self._turn, 1), css="fit once lesson-next")
        self._restore = button("Restore", page.reset, css="fit once lesson-restore")
        turning = box(*map(_styled, (self._steps, self._back, self._next)), css="row lesson-turning")
        return box(*map(_styled, (self._menu, self._restore, turning)), css="row head")

    def _turn(self, offset: int, choice: str = "") -> None:
        if place := self._page.neighbour(offset):
            self._choice = choice
            self._page.turn_to(*place)

    def _pick(self, letter: str) -> None:
        if not self._page.answer:  # a second click on its way must not turn the page
            self._turn(1, letter)

    def _show(self) -> None:
        with self._inputs.showing(), one_message():
            self._show_place()
            self._show_text()
            self._hand_in.show()
            self._handouts.show()
            self._show_stage()
            self._show_strayed()

    def _show_place(self) -> None:
        page = self._page
        self._menu.value = page.lesson
        self._steps.param.update(options=list(range(1, len(page.steps) + 1)), value=page.step)
        onward = "Next step" if page.step < len(page.steps) else "Next lesson"
        has_more_to_show = not (page.answer or page.open_lesson.is_homework)
        label = "Show me" if has_more_to_show else onward if page.neighbour(1) else "The end"
        self._next.param.update(label=label, disabled=not page.neighbour(1))
        self._back.disabled = not page.neighbour(-1)

    def _show_text(self) -> None:
        step, answer = self._page.open_step, self._page.answer
        self._choice = self._choice if answer else ""
        reply = self._field.text if step.unit else self._choice
        asked = f"{prose(step.text)} <strong>{prose(step.question)}</strong>"
        self._question.object = f'<p role="status">{asked}</p>'
        self._answer.param.update(object=_answer(step, reply) if answer else "", visible=answer)
        self._choices.objects = [
            _styled(button(f"{letter}. {text}", partial(self._pick, letter), css="fit lesson-choice"))
            for letter, text in step.lettered.items()
            if not (answer or self._page.open_lesson.is_homework)
        ]
        self._field.show()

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
