"""A lesson as read from its file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from string import ascii_uppercase
from typing import Any

from dashboard.lessons.numbers import AnswerUnit, RightNumber
from dashboard.model import Page


class LessonError(ValueError):
    """What is wrong with a lesson file, in words for the teacher who wrote it."""


class HomeworkError(LessonError):
    """The same for a homework. It may quote an answer, so no visitor gets to read it."""


@dataclass(frozen=True)
class Scene:
    """Plots of one page, with the value of every parameter and the `options` of every plot."""

    page: type[Page]
    plots: tuple[str, ...]
    values: Mapping[str, Any]
    options: Mapping[str, Mapping[str, Any]]

    def is_on(self, page: Page) -> bool:
        return all(page.value(name) == value for name, value in self.values.items()) and all(
            options == page.plot_options[plot].chosen() | {"enlarged": options["enlarged"]}
            for plot, options in self.options.items()
        )

    def staged(self) -> Page:
        """A new page that shows it."""
        page = self.page(**self.values)
        for plot, options in self.options.items():
            page.plot_options[plot].start_from(options)
        return page


@dataclass(frozen=True)
class Step:
    """The `question` is asked in front of `before`; the `explanation` comes with `after`.

    It has `choices`, of which `correct` counts from 1, or asks for a number in a `unit`, whose right
    value is the `answer`, or neither. With `keep`, the curves of `before` stay on the plot as a pin.
    With `marker`, the main plot marks the value along x, as it always does when others stand beside it.
    With `diagram`, the process's Feynman diagrams stand beside the plots.
    """

    text: str
    question: str
    explanation: str
    before: Scene
    after: Scene
    choices: tuple[str, ...] = ()
    correct: int | None = None
    keep: bool = False
    marker: bool = False
    diagram: bool = False
    unit: AnswerUnit | None = None
    answer: RightNumber | None = None

    @property
    def lettered(self) -> dict[str, str]:
        """The choices by their letters."""
        return dict(zip(ascii_uppercase, self.choices, strict=False))

    @property
    def solution(self) -> str:
        """The right choice or number in words, if there is one."""
        if self.unit and self.answer:
            return self.unit.amount(self.answer.value)
        return "{}. {}".format(*list(self.lettered.items())[self.correct - 1]) if self.correct else ""

    def is_right(self, reply: str) -> bool:
        """A reply is a choice's letter, or a number as typed. ValueError: it is neither."""
        if self.unit and self.answer:
            return self.answer.admits(self.unit.read(reply))
        if (letter := reply.strip().upper()) not in self.lettered:
            raise ValueError("it is not the letter of a choice")
        return ascii_uppercase.index(letter) + 1 == self.correct

    def without_answer(self) -> "Step":
        """Nothing but the question. What the answer changes on the plot would give it away too."""
        asked = Step(self.text, self.question, "", self.before, self.before, self.choices)
        return replace(asked, marker=self.marker, diagram=self.diagram, unit=self.unit)

    @property
    def changed(self) -> list[str]:
        """The parameters that the answer changes."""
        if self.before.page is not self.after.page:
            return []
        return [name for name, value in self.after.values.items() if value != self.before.values[name]]


@dataclass(frozen=True)
class Lesson:
    """`notes` name what had to be guessed in reading its file."""

    title: str
    steps: tuple[Step, ...]
    notes: tuple[str, ...] = ()
    is_homework: bool = False

    def without_answers(self) -> "Lesson":
        return replace(self, steps=tuple(step.without_answer() for step in self.steps))
