"""The buttons that give a lesson's handouts."""

from functools import partial

from dashboard.ui.download import Download, Job, Shown, downloads
from dashboard.ui.lessons.handout import handout_html
from dashboard.ui.parts import box, group
from dashboard.views.lessons import Lessons


class Handouts:
    def __init__(self, page: Lessons, screen: Shown) -> None:
        self._page = page
        self._questions, self._answers = (
            Download("handout.html", screen, partial(self._job, with_answers), label=label)
            for label, with_answers in (("Handout", False), ("Handout with answers", True))
        )
        self.view = box(group("To print"), downloads(self._questions, self._answers), css="control")

    def show(self) -> None:
        self._answers.button.visible = not self._page.open_lesson.is_homework

    def _job(self, with_answers: bool) -> Job:
        """The file gets its name now, since another lesson may be open when it is done."""
        download = self._answers if with_answers else self._questions
        download.button.filename = f"{self._page.lesson}-{'answers' if with_answers else 'handout'}.html"
        return partial(handout_html, self._page.open_lesson, with_answers)
