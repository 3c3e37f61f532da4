"""Reading one lesson file. docs/lessons.md describes the format."""

import contextlib
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from string import ascii_uppercase
from typing import Any

from dashboard.curves import CurveFileError
from dashboard.curves.decoding import decode, tidy
from dashboard.curves.notes import Notes
from dashboard.lessons.model import HomeworkError, Lesson, LessonError, Step
from dashboard.lessons.numbers import AnswerUnit, RightNumber
from dashboard.lessons.scenes import read_scene, unknown
from dashboard.model import Page
from dashboard.model.links import shorten

VERSION = 1
MAX_BYTES = 200_000
MAX_STEPS = 30
MAX_CHOICES = 6
USUAL_TOLERANCE = 0.05

_LESSON_KEYS = ("version", "title", "homework", "step")
_STEP_KEYS = (
    *("link", "plots", "text", "question", "choices", "correct", "answer", "unit", "tolerance"),
    *("then", "then_plots", "keep", "marker", "diagram", "explanation"),
)
_STEP_HEADING = re.compile(r"\s*\[\[\s*step\s*\]\]")
_HOMEWORK = re.compile(r"homework\W*(=|true)", re.IGNORECASE)  # also in a file that is no TOML

Pages = Mapping[str, type[Page]]


def read_lesson(data: bytes, pages: Pages) -> Lesson:
    """The lesson in a file's bytes. A `LessonError` names the step and the cause."""
    notes = Notes()
    text = _decoded(data, notes)
    try:
        return replace(_lesson(_document(text), pages), notes=notes.all())
    except LessonError as error:
        raise (HomeworkError(str(error)) if _HOMEWORK.search(text) else error) from None


def _lesson(document: dict[str, Any], pages: Pages) -> Lesson:
    version = document.get("version")
    if version is None:
        raise LessonError(f"its first line must be: version = {VERSION}")
    if str(version) not in (f"{VERSION}", f"{VERSION}.0"):
        raise LessonError(f"it has version {shorten(str(version))}, and this release reads {VERSION}.")
    _check_keys(document, _LESSON_KEYS)
    title, tables = _text(document, "title", required=True), document.get("step")
    if not (tables and isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise LessonError("it has no steps. Begin each with the line [[step]], in double brackets.")
    if len(tables) > MAX_STEPS:
        raise LessonError(f"it has {len(tables)} steps, and a lesson holds {MAX_STEPS}. Split it.")
    steps, is_homework = [], _switch(document, "homework")
    for number, table in enumerate(tables, 1):
        with _within(f"step {number}"):
            steps.append(_step(table, pages, is_homework))
    return Lesson(title, tuple(steps), is_homework=is_homework)


@contextlib.contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except LessonError as error:
        raise LessonError(f"{place}: {error}") from None


def _decoded(data: bytes, notes: Notes) -> str:
    if len(data) > MAX_BYTES:
        raise LessonError(f"it is larger than the limit of {MAX_BYTES // 1000} kB.")
    try:
        return tidy(decode(data, None, notes)).replace("\N{NO-BREAK SPACE}", " ")
    except CurveFileError:
        raise LessonError("it is not plain text. Save it from a text editor, as UTF-8.") from None


def _document(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(text.split("\n"), str(error)) from None
    except (RecursionError, ValueError):
        raise LessonError("it has brackets nested too deeply, or a number too long, to be read.") from None


def _syntax_error(lines: list[str], message: str) -> LessonError:
    found = re.search(r"\(at line (\d+)", message)
    number = int(found[1]) if found else len(lines)
    step = sum(bool(_STEP_HEADING.match(line)) for line in lines[:number])
    place = f"step {step}: " * bool(step) + (f"line {number}" if found else "the end of the file")
    line, advice = lines[number - 1], ""
    if re.search(r"(^|[=\[,])\s*[“”„‘’«]", line):
        advice = ' Put straight quotes (") round a text, not curly ones.'
    elif "\\" in line:
        advice = " Write a backslash twice."
    elif re.match(r"\s*(answer|tolerance)\s*=\s*[^\s\"']", line):
        advice = ' Write a number as in 2.5e-3, or put it in quotes, as in "2,5×10^-3".'
    elif re.match(r"""\s*\w+\s*=\s*[^\s"'\[]""", line):
        advice = " Put quotes round a text."
    elif re.match(r'\s*\w+\s*=\s*"', line) or not found:
        advice = ' Check the quotes: a text that has line breaks or quotes needs """ at both ends.'
    return LessonError(f"{place} is not valid TOML ({message.partition(' (at ')[0]}).{advice}")


def _step(table: dict[str, Any], pages: Pages, is_homework: bool) -> Step:
    if "homework" in table:
        raise LessonError("“homework” belongs at the top of the file, before the first [[step]].")
    _check_keys(table, _STEP_KEYS)
    link = _text(table, "link", required=True, reflow=False)
    with _within("link"):
        before = read_scene(link, _texts(table, "plots"), pages)
    with _within("then"):
        after = read_scene(_text(table, "then", reflow=False), _texts(table, "then_plots"), pages, before)
    choices, keep, marker = _texts(table, "choices"), _switch(table, "keep"), _switch(table, "marker")
    if choices and "answer" in table:
        raise LessonError("it has “choices” and an “answer”. Name the right choice with “correct”.")
    correct = _correct(table.get("correct"), len(choices)) if choices or "correct" in table else None
    if keep and (before.page, before.plots[0]) != (after.page, after.plots[0]):
        raise LessonError("“keep” needs the same first plot before and after the answer.")
    if keep:
        options = after.options[after.plots[0]]
        pinned = {**options, "pins": [*options["pins"], before.staged().pinnable()]}
        after = replace(after, options={**after.options, after.plots[0]: pinned})
    question = _text(table, "question", required=True)
    explanation = _text(table, "explanation", required=not is_homework)
    text, diagram = _text(table, "text"), _switch(table, "diagram")
    step = Step(text, question, explanation, before, after, choices, correct, keep, marker, diagram)
    return _with_number(step, table) if table.keys() & {"answer", "unit", "tolerance"} else step


def _with_number(step: Step, table: dict[str, Any]) -> Step:
    if "answer" not in table:
        raise LessonError("“unit” and “tolerance” need an “answer”.")
    text = _text(table, "unit")
    with _reading("unit", text):
        unit = AnswerUnit(text)
    with _reading("answer", table["answer"]):
        if not text and re.search(r"\d\s*[^\W\dedx_]", str(table["answer"])):
            raise ValueError('name its unit apart, as in unit = "keV"')
        value = unit.read(str(table["answer"]))
    with _reading("tolerance", given := table.get("tolerance", USUAL_TOLERANCE)):
        if not 0 <= (tolerance := AnswerUnit("").read(str(given))) < 1:
            raise ValueError("it is relative, from 0 to below 1. For 5%, write 0.05")
    return replace(step, unit=unit, answer=RightNumber(value, tolerance))


@contextlib.contextmanager
def _reading(key: str, given: object) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise LessonError(f"{key} = “{shorten(str(given))}” cannot be used: {error}.") from None


def _correct(given: object, count: int) -> int:
    """Given by its number, or by the letter that the page shows."""
    if not 2 <= count <= MAX_CHOICES:
        raise LessonError(f"“choices” must list from 2 to {MAX_CHOICES} answers.")
    for number, letter in enumerate(ascii_uppercase[:count], 1):
        if str(given).strip().upper() in (f"{number}", f"{number}.0", letter):
            return number
    raise LessonError(f"“correct” must be the number of the right choice, from 1 to {count}.")


def _check_keys(table: dict[str, Any], known: tuple[str, ...]) -> None:
    for key in table:
        if key not in known:
            raise unknown("key", key, known)


def _text(table: dict[str, Any], key: str, *, required: bool = False, reflow: bool = True) -> str:
    value = table.get(key, "")
    if not isinstance(value, str):
        raise LessonError(f"“{key}” must be a text in quotes.")
    if required and not value.strip():
        raise LessonError(f"“{key}” is missing.")
    return " ".join(value.split()) if reflow else value


def _switch(table: dict[str, Any], key: str) -> bool:
    if not isinstance(value := table.get(key, False), bool):
        raise LessonError(f"“{key}” must be true or false, without quotes.")
    return value


def _texts(table: dict[str, Any], key: str) -> tuple[str, ...]:
    value = table.get(key, [])
    entries = value if isinstance(value, list) else [value]
    if not all(type(entry) in (str, int, float) and str(entry).strip() for entry in entries):
        raise LessonError(f'“{key}” must be a list of texts, as in ["one", "two"].')
    return tuple(" ".join(str(entry).split()) for entry in entries)
