"""The table of marks, for a spreadsheet."""

import csv
import io
import re
from collections.abc import Mapping
from urllib.parse import quote

from dashboard.export.curve_file import escape_cell
from dashboard.lessons.marking import Marked
from dashboard.lessons.model import Lesson

_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?")
_DATE_OR_TRUTH = re.compile(
    r"true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d[\d\W]*", re.IGNORECASE
)


def marks_csv(lesson: Lesson, marked: Mapping[str, Marked]) -> str:
    """A row for each file, by its name, in the order of the students' names."""
    numbers = range(1, len(lesson.steps) + 1)
    by_step = [f"{kind} {number}" for kind in ("mark", "answer", "link") for number in numbers]
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerow(["name", "total", "out of", "notes", "file", *by_step])
    for file, each in sorted(marked.items(), key=lambda item: item[1].work.name.strip().casefold()):
        work, marks = each.work, each.marks
        writer.writerow(
            [
                *(
                    _text(work.name),
                    sum(marks.values()),
                    len(marks),
                    _text(" ".join(each.notes)),
                    _text(file),
                ),
                *(marks.get(number) for number in numbers),
                *(_answer(work.answer_to(number).strip()) for number in numbers),
                *(_link(work.replies[number].link) if number in work.replies else "" for number in numbers),
            ]
        )
    return text.getvalue()


def _text(text: str) -> str:
    """It gets an apostrophe if a spreadsheet would make it a formula, a number or a date."""
    cell = escape_cell(" ".join(text.split()))
    stays_text = cell[:1] in "'" or (cell[0].isalpha() and not _DATE_OR_TRUTH.fullmatch(cell))
    return cell if stays_text else f"'{cell}"


def _answer(text: str) -> str:
    """A number, with a unit or without, needs no apostrophe."""
    return (
        text if _NUMBER.fullmatch(text) or re.fullmatch(r"\d[\d.,e]* ?[A-Za-z]{1,3}", text) else _text(text)
    )


def _link(link: str) -> str:
    """Only the end of an address: a file cannot make it point to another site."""
    return quote(link, safe="?=&%:") if link.startswith("?") else ""
