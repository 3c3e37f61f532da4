"""A student's work on one homework, and the file that is handed in. docs/formats.md describes it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from dashboard.curves import CurveFileError
from dashboard.curves.decoding import decode, tidy
from dashboard.curves.notes import Notes
from dashboard.lessons.model import Lesson, Step
from dashboard.lessons.reading import MAX_STEPS
from dashboard.model.links import shorten, write_link

VERSION = 1
MAX_BYTES = 500_000
LONGEST_NAME, LONGEST_ANSWER, _LONGEST_LINK = 100, 500, 6000  # letters
_FORMAT = "magnetic-qed-homework"


class WorkError(ValueError):
    """Why a file cannot be used."""


@dataclass(frozen=True)
class Reply:
    """`question` is the `digest` of what was asked, `answer` is as typed, and `link` is the plot's."""

    question: str
    answer: str
    link: str

    @classmethod
    def to(cls, step: Step, answer: str, link: str) -> "Reply":
        whole = link if len(link) <= _LONGEST_LINK else link[:_LONGEST_LINK].rpartition("&")[0]
        return cls(digest(step), answer[:LONGEST_ANSWER], whole)


def digest(step: Step) -> str:
    """Tells one question from another. It is made only of what the student sees."""
    asked = [step.text, step.question, step.choices, step.unit and step.unit.text]
    return hashlib.sha256(json.dumps(asked).encode()).hexdigest()[:12]


@dataclass(frozen=True)
class Work:
    """`lesson` is the homework's name in links, and `name` the student's. The `replies` are by step."""

    lesson: str
    title: str
    name: str = ""
    replies: Mapping[int, Reply] = field(default_factory=dict)

    def following(self, lesson: Lesson) -> "Work":
        """For the lesson as it is now: a reply goes with a step that has moved, and stays with one that has
        been reworded."""
        asked = dict(enumerate(map(digest, lesson.steps), 1))
        astray = {number: each for number, each in self.replies.items() if each.question != asked.get(number)}
        moved = {each.question: each for each in astray.values() if each.question in asked.values()}
        stayed = {n: each for n, each in self.replies.items() if n in asked and each not in moved.values()}
        arrived = {number: moved[question] for number, question in asked.items() if question in moved}
        return replace(self, title=lesson.title, replies=stayed | arrived)

    def answer_to(self, number: int) -> str:
        return self.replies[number].answer if number in self.replies else ""

    def completed(self, lesson: Lesson) -> "Work":
        """With an empty reply to each step that has none."""
        steps = enumerate(lesson.steps, 1)
        blank = {number: Reply.to(step, "", write_link(step.before.staged())) for number, step in steps}
        return replace(self, replies=blank | dict(self.replies))

    def filled_from(self, other: "Work") -> "Work":
        """What this one has stays."""
        own = {number: reply for number, reply in self.replies.items() if reply.answer.strip()}
        return replace(self, name=self.name.strip() or other.name, replies={**other.replies, **own})

    def check_is_for(self, name: str, lesson: Lesson) -> None:
        """Two of three must agree, so that a teacher may rename a homework or correct it."""
        questions = {reply.question for reply in self.replies.values()} == set(map(digest, lesson.steps))
        if (self.lesson == name) + (self.title == lesson.title) + questions < 2:
            raise WorkError(f"it is for another homework, “{shorten(self.title)}” ({shorten(self.lesson)}).")

    def data(self) -> dict[str, Any]:
        answers = [{"step": number, **vars(reply)} for number, reply in sorted(self.replies.items())]
        about = {"lesson": self.lesson, "title": self.title, "name": self.name}
        return {_FORMAT: VERSION, **about, "answers": answers}


def write_work(work: Work) -> str:
    """In ASCII, which no mail program or editor garbles."""
    return json.dumps(work.data(), indent=1) + "\n"


def read_work(content: bytes) -> Work:
    if len(content) > MAX_BYTES:
        raise WorkError(f"it is larger than the limit of {MAX_BYTES // 1000} kB.")
    try:
        text = tidy(decode(content, None, Notes()))
    except CurveFileError:
        raise WorkError("it is not plain text, so it is not the file that the page saved.") from None
    if not text.strip():
        raise WorkError("it is empty.")
    try:
        return work_from(json.loads(text))
    except WorkError:
        raise
    except (ValueError, RecursionError) as error:
        if _FORMAT not in text:
            raise WorkError("it is not a file of saved answers.") from None
        line = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise WorkError(f"it is damaged or cut short{line}.") from None


def work_from(data: object) -> Work:
    """Keys that it does not know, such as a mark, are ignored."""
    if not (isinstance(data, dict) and _FORMAT in data):
        raise WorkError("it is not a file of saved answers.")
    if data[_FORMAT] != VERSION:
        raise WorkError(f"it has version {shorten(repr(data[_FORMAT]))}, and this release reads {VERSION}.")
    answers, replies = data.get("answers"), {}
    if not (isinstance(answers, list) and all(isinstance(entry, dict) for entry in answers)):
        raise WorkError("it is damaged: “answers” is no list of answers.")
    for entry in answers:
        if (number := entry.get("step")) not in range(1, MAX_STEPS + 1):
            raise WorkError("it is damaged: an answer has no number of a step.")
        if number in replies:
            raise WorkError(f"it is damaged: it answers step {number} twice.")
        answer, link = _text(entry, "answer", LONGEST_ANSWER), _text(entry, "link", _LONGEST_LINK)
        replies[int(number)] = Reply(_text(entry, "question"), answer, link)
    return Work(_text(data, "lesson"), _text(data, "title"), _text(data, "name", LONGEST_NAME), replies)


def _text(data: dict[str, Any], key: str, longest: int = MAX_BYTES) -> str:
    if not isinstance(text := data.get(key), str):
        raise WorkError(f"it is damaged: “{key}” is missing, or is no text.")
    if len(text) > longest:
        raise WorkError(f"it is damaged: “{key}” has more than {longest:,} letters.")
    return text.encode(errors="replace").decode()  # JSON can hold half a letter
