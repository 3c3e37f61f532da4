"""The lessons there are: ours in assets/lessons, and a teacher's in a folder of their own."""

import os
import re
from dataclasses import dataclass, field
from functools import lru_cache
from importlib.resources import files
from pathlib import Path

from dashboard.lessons import FOLDER_SETTING
from dashboard.lessons.model import Lesson, LessonError
from dashboard.lessons.reading import MAX_BYTES, Pages, read_lesson
from dashboard.model import Page

# Notepad adds the .txt unasked. Editors and macOS leave files that begin with . ~ or #.
_FILE_NAME = re.compile(r"(?![.~#])(?:\d+[-_. ]+)?(?P<name>.+)\.toml(?:\.txt)?", re.IGNORECASE)


@dataclass
class Shelf:
    """`lessons` by their names in links, and a message for each file that has a fault."""

    lessons: dict[str, Lesson] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)


def find_lessons(pages: Pages) -> Shelf:
    """The files are looked at for each visitor, so a reload shows a teacher's latest edit."""
    shelf = Shelf()
    _add_folder(shelf, Path(str(files("assets") / "lessons")), pages)
    if folder := os.environ.get(FOLDER_SETTING):
        _add_folder(shelf, Path(folder).expanduser(), pages)
    return shelf


def _add_folder(shelf: Shelf, folder: Path, pages: Pages) -> None:
    """A lesson takes the place of one of the same name from an earlier folder."""
    try:
        found = [match for path in folder.iterdir() if (match := _FILE_NAME.fullmatch(path.name))]
    except OSError as error:
        shelf.problems.append(f"The folder of lessons “{folder}” cannot be read: {error.strerror}.")
        return
    if not found:
        shelf.problems.append(f"The folder of lessons “{folder}” has no .toml file.")
    taken: dict[str, str] = {}
    for match in sorted(found, key=lambda match: _counting_order(match.string)):
        file, name = match.string, "-".join(re.findall(r"\w+", match["name"].lower()))
        try:
            if taken.setdefault(name, file) != file:
                raise LessonError(f"“{taken[name]}” already has the name “{name}” in links. Rename one.")
            lesson = shelf.lessons[name] = _read(folder / file, pages)
            shelf.problems += [f"The lesson “{file}”: {note}" for note in lesson.notes]
        except LessonError as error:
            shelf.problems.append(f"The lesson “{file}” was left out: {error}")


def _counting_order(name: str) -> list[str]:
    """So that 2 comes before 10."""
    return [part.zfill(9) if part.isdecimal() else part for part in re.split(r"(\d+)", name.lower())]


def _read(path: Path, pages: Pages) -> Lesson:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise LessonError(f"it cannot be opened ({error.strerror}).") from None
    return _parsed(data, tuple(pages.values()))


@lru_cache(maxsize=128)
def _parsed(data: bytes, pages: tuple[type[Page], ...]) -> Lesson:
    return read_lesson(data, {page.slug: page for page in pages})
