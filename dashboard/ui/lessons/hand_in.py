"""Under a homework's question: the student's name, and saving and opening the file of answers."""

import re
from dataclasses import replace

from dashboard.lessons.work import LONGEST_NAME, MAX_BYTES, WorkError, read_work, write_work
from dashboard.ui.download import Download, Job, Shown
from dashboard.ui.lessons.answer_field import fault_of
from dashboard.ui.lessons.form import STYLES, Stage, form, text_field
from dashboard.ui.parts import asset, box, mark
from dashboard.views.lessons import Lessons

_OPEN = (
    '<div class="row"><label class="button">Open saved answers'
    f'<input type="file" accept=".json" data-field="file" data-bytes="{MAX_BYTES}"></label></div>'
)


def _steps(numbers: list[int]) -> str:
    return f"step{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


class HandIn:
    def __init__(self, page: Lessons, screen: Shown) -> None:
        self._page = page
        self._name, self._open = form("hand-in-part", self._take_name), form("hand-in-part", self._take_file)
        self._save = Download("answers.json", screen, self._saving, label="Save my answers")
        self._about = form("hand-in-part", lambda *_: None)
        parts = (self._name, self._save.button, self._open, self._about, self._save.status)
        self.view = box(*parts, css="row hand-in")
        self._open.markup = _OPEN
        self.view.stylesheets = [*self.view.stylesheets, asset(STYLES)]

    def show(self) -> None:
        page = self._page
        self._say("")  # of a file that is now out of date
        mark(self.view, "hidden", not page.open_lesson.is_homework)
        if page.open_lesson.is_homework:
            name = text_field(f"{page.lesson}/name", "Your name", page.work.name, LONGEST_NAME)
            count = f"{len(page.steps) - len(self._unanswered())} of {len(page.steps)} answered"
            self._name.markup = f'<div class="row">{name}</div>'
            self._about.markup = f"<small>{count}. Save before you close this tab.</small>"
            words = re.findall(r"\w+", page.work.name[:40])
            self._save.button.filename = f"{'-'.join([page.lesson, *words])}.json"

    def _say(self, text: str) -> None:
        self._about.remark = text

    def _unanswered(self) -> list[int]:
        work = self._page.work
        return [
            number for number in range(1, len(self._page.steps) + 1) if not work.answer_to(number).strip()
        ]

    def _take_name(self, field: str, stage: Stage, text: str) -> None:
        if field == f"{self._page.lesson}/name":
            self._page.keep(replace(self._page.work, name=text[:LONGEST_NAME]))

    def _saving(self) -> Job:
        """Unfinished work can be saved too, to go on with later."""
        work, lesson, missing = self._page.work, self._page.open_lesson, self._unanswered()
        if not work.name.strip():
            raise ValueError("Type your name first.")
        unread = [
            n
            for n, step in enumerate(lesson.steps, 1)
            if n not in missing and fault_of(step, work.answer_to(n))
        ]
        gaps = f" It has no answer to {_steps(missing)}." * bool(missing)
        gaps += f" The number in {_steps(unread)} cannot be read." * bool(unread)
        self._say(f"Hand in the file “{self._save.button.filename}”.{gaps}")
        return lambda _: write_work(work.completed(lesson))

    def _take_file(self, field: str, stage: Stage, text: str) -> None:
        page = self._page
        try:
            saved = read_work(text.encode(errors="replace"))
            saved.check_is_for(page.lesson, page.open_lesson)
        except WorkError as error:
            self._say(f"The file was not opened: {error}")
            return
        saved = saved.following(page.open_lesson)
        work = page.work.filled_from(saved)
        page.keep(work)
        page.turn_to(page.lesson, page.step)
        own = [n for n in sorted(saved.replies) if saved.answer_to(n) not in ("", work.answer_to(n))]
        self._say("Your answers are back." + f" In {_steps(own)}, what this tab had has stayed." * bool(own))
