"""Where a student types a number, or gives any answer to a homework."""

from collections.abc import Callable
from html import escape

from dashboard.lessons.model import Step
from dashboard.lessons.work import LONGEST_ANSWER, digest
from dashboard.model.links import shorten
from dashboard.ui.lessons.form import Stage, form, text_field
from dashboard.ui.parts import mark
from dashboard.ui.typesetting import prose, typeset
from dashboard.views.lessons import Lessons

_AS_A_NUMBER = 'autocapitalize="off" autocorrect="off" spellcheck="false"'


def fault_of(step: Step, text: str) -> str:
    """Why a text is no number for the step, if the step wants one."""
    try:
        if step.unit:
            step.unit.read(text)
    except ValueError as error:
        return (
            f"“{shorten(text.strip())}” cannot be read: {error}." if text.strip() else "Type a number first."
        )
    return ""


class AnswerField:
    """In a lesson it calls `check` for a number that can be read. In a homework it only keeps the answer."""

    def __init__(self, page: Lessons, check: Callable[[], None]) -> None:
        self._page, self._check = page, check
        self._numbers: dict[str, str] = {}  # typed in lessons, by field
        self.view = form("lesson-field", self._take)

    @property
    def text(self) -> str:
        page = self._page
        return page.work.answer_to(page.step) if self._is_homework else self._numbers.get(self._field, "")

    @property
    def _is_homework(self) -> bool:
        return self._page.open_lesson.is_homework

    @property
    def _field(self) -> str:
        return f"{self._page.lesson}/{self._page.step}"

    def show(self, *, is_final: bool = True, insists: bool = False) -> None:
        """Nothing is said of a text that is not `is_final`, nor of an empty box unless it `insists`."""
        step, text = self._page.open_step, self.text
        is_wanted = self._is_homework or bool(step.unit and not self._page.answer)
        fault = fault_of(step, text) if is_final and (text.strip() or insists) else ""
        remark = fault or (self._receipt(step, text) if is_final else "")
        self.view.param.update(
            markup=self._markup(step, text, bool(fault)) * is_wanted, remark=remark * is_wanted
        )
        mark(self.view, "hidden", not is_wanted)

    def _take(self, field: str, stage: Stage, text: str) -> None:
        page, text = self._page, text[:LONGEST_ANSWER]
        if field != self._field or page.answer:  # it was on its way when the page was turned
            return
        if not self._is_homework:
            self._numbers[field] = text
        elif text != self.text or stage == "entered":
            page.reply(text)
        if stage == "entered" and not self._is_homework and not fault_of(page.open_step, text):
            self._check()
        else:
            self.show(is_final=stage != "typing", insists=stage == "entered")

    def _receipt(self, step: Step, text: str) -> str:
        if not (self._is_homework and text.strip()):
            return ""
        if self._page.work.replies[self._page.step].question != digest(step):
            return "The question has been changed since you answered it."
        kept = step.unit.amount(step.unit.read(text)) if step.unit else text if step.choices else ""
        return f"Your answer is kept: {kept}." if kept else "Your answer is kept."

    def _markup(self, step: Step, text: str, is_faulty: bool) -> str:
        if step.choices:
            return self._choices(step, text)
        unit = step.unit.text if step.unit else ""
        attributes = f'aria-describedby="about remark" aria-invalid="{str(is_faulty).lower()}" '
        attributes += _AS_A_NUMBER if step.unit else 'class="words"'
        label = f"Your answer, in {typeset(unit)}" if unit else "Your answer"
        about = (
            f"It may have a unit, such as {typeset(step.unit.examples)}."
            if step.unit and unit not in "%"
            else ""
        )
        check = '<button type="button">Check</button>' * (not self._is_homework)
        box = text_field(self._field, label, text, LONGEST_ANSWER, attributes)
        return f'<div class="row">{box}{check}<small id="about">{about}</small></div>'

    def _choices(self, step: Step, chosen: str) -> str:
        field = escape(self._field)
        choices = "".join(
            f'<label class="button"><input type="radio" name="choice" data-field="{field}" value="{letter}"'
            f"{' checked' * (letter == chosen)}>{letter}. {prose(choice)}</label>"
            for letter, choice in step.lettered.items()
        )
        return f'<fieldset id="{field}"><legend>{prose(step.question)}</legend>{choices}</fieldset>'
