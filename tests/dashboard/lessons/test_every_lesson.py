"""What must hold for every lesson that we ship."""

import re
from importlib.resources import files
from pathlib import Path

import pytest

from dashboard.views.lessons import Lessons
from tests.dashboard.lessons.claims import lessons

STEPS = {
    f"{name}_{number}".replace("-", "_"): step
    for name, lesson in lessons().items()
    for number, step in enumerate(lesson.steps, 1)
}


def test_all_are_read():
    shelf = Lessons().shelf
    assert shelf.problems == [] and len(shelf.lessons) >= 14


def test_a_lesson_has_the_number_of_its_file():
    """The menu counts from 0, and the manual calls lessons by these numbers."""
    found = [path.stem.partition("-") for path in Path(str(files("assets") / "lessons")).glob("[0-9]*")]
    numbered = [name for name, lesson in lessons().items() if not lesson.is_homework]
    assert {name: int(number) for number, _, name in found} == {name: n for n, name in enumerate(numbered)}


def test_every_step_has_a_test_of_its_claims():
    source = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("test_*_lessons.py"))
    assert set(re.findall(r"def test_(\w+)\(s\)", source)) == set(STEPS)


@pytest.mark.parametrize("name", STEPS)
def test_a_step_shows_something_new_and_is_brief(name):
    step = STEPS[name]
    assert step.after != step.before or "homework" in name
    assert len(re.findall(r"[.?](?: |$)", step.explanation)) in (2, 3)
