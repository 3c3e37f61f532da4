"""The lessons there are: ours in assets/lessons, and a teacher's in a folder of their own."""

import os
import re
from dataclasses import dataclass, field
from functools import lru_cache
from importlib.resources import files
from pathlib import Path

from dashboard.lessons import FOLDER_SETTING
from dashboard.lessons.model import HomeworkError, Lesson, LessonError
from dashboard.lessons.reading import MAX_BYTES, Pages, read_lesson
from dashboard.model import Page

# Notepad adds the .txt unasked. Editors and macOS leave files that begin with . ~ or #.
_FILE_NAME = re.compile(r"(?![.~#])(?:\d+[-_. ]+)?(?P<name>.+)\.toml(?:\.txt)?", re.IGNORECASE)
_OURS = Path(str(files("assets") / "lessons"))


@dataclass
class Shelf:
    """`lessons` by their names in links, and a message for each file that has a fault.

    All of it may reach a browser: the answers of a homework are left out before it gets here.
    """

    lessons: dict[str, Lesson] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)


def find_lessons(pages: Pages) -> Shelf:
    """The files are looked at for each visitor, so a reload shows a teacher's latest edit."""
    shelf = Shelf()
    _add_folder(shelf, _OURS, pages)
    if folder := os.environ.get(FOLDER_SETTING):
        _add_folder(shelf, Path(folder).expanduser(), pages)
    return shelf


def lesson_with_answers(file: str, pages: Pages) -> tuple[str, Lesson]:
    """Its name in links and the whole lesson, for marking. `file` is a path, or the name of one of ours."""
    ours = {_name(path.name): path for path in _OURS.glob("*.toml")}
    path = Path(file) if Path(file).is_file() else ours.get(file, Path(file))
    try:
        return _name(path.name), read_lesson(_content(path), pages)
    except LessonError as error:
        raise LessonError(f"the lesson “{file}” cannot be used: {error}") from None


def _name(file: str) -> str:
    found = _FILE_NAME.fullmatch(file)
    return "-".join(re.findall(r"\w+", (found["name"] if found else file).lower()))


def _add_folder(shelf: Shelf, folder: Path, pages: Pages) -> None:
    """A lesson takes the place of one of the same name from an earlier folder."""
    try:
        found = [path.name for path in folder.iterdir() if _FILE_NAME.fullmatch(path.name)]
    except OSError as error:
        shelf.problems.append(f"The folder of lessons “{folder}” cannot be read: {error.strerror}.")
        return
    if not found:
        shelf.problems.append(f"The folder of lessons “{folder}” has no .toml file.")
    taken: dict[str, str] = {}
    for file in sorted(found, key=_counting_order):
        name = _name(file)
        try:
            if taken.setdefault(name, file) != file:
                raise LessonError(f"“{taken[name]}” already has the name “{name}” in links. Rename one.")
            lesson = shelf.lessons[name] = _for_visitors(_content(folder / file), tuple(pages.values()))
            shelf.problems += [f"The lesson “{file}”: {note}" for note in lesson.notes]
        except HomeworkError:
            advice = "“magnetic-qed mark”, run on that file alone, names the fault."
            shelf.problems.append(f"The homework “{file}” was left out: {advice}")
        except LessonError as error:
            shelf.problems.append(f"The lesson “{file}” was left out: {error}")


def _counting_order(name: str) -> list[str]:
    """So that 2 comes before 10."""
    return [part.zfill(9) if part.isdecimal() else part for part in re.split(r"(\d+)", name.lower())]


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise LessonError(f"it cannot be opened ({error.strerror}).") from None


@lru_cache(maxsize=128)
def _for_visitors(data: bytes, pages: tuple[type[Page], ...]) -> Lesson:
    lesson = read_lesson(data, {page.slug: page for page in pages})
    return lesson.without_answers() if lesson.is_homework else lesson
