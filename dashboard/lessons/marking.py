"""Marks for a student's work. Of the work only the answers count."""

from dataclasses import dataclass

from dashboard.lessons.model import Lesson
from dashboard.lessons.work import Work, digest


@dataclass(frozen=True)
class Marked:
    """`marks` has 1 or 0 for each step with a right answer, by its number. `notes` ask for a second look."""

    work: Work
    marks: dict[int, int]
    notes: list[str]


def mark(work: Work, name: str, lesson: Lesson) -> Marked:
    """`name` is the lesson's in links. WorkError: the work is for another."""
    work.check_is_for(name, lesson)
    notes = [f"It was saved from the homework “{work.lesson[:40]}”."] * (work.lesson != name)
    notes += ["It has no name."] * (not work.name.strip())
    work, marks = work.following(lesson), {}
    for number, step in enumerate(lesson.steps, 1):
        answer = work.answer_to(number).strip()
        if answer and work.replies[number].question != digest(step):
            notes.append(f"Step {number} was worded differently when it was answered.")
        if step.solution:
            try:
                marks[number] = int(bool(answer) and step.is_right(answer))
            except ValueError as error:
                marks[number] = 0
                notes.append(f"The answer to step {number} cannot be read: {error}.")
    return Marked(work, marks, notes)
