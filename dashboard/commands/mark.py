"""Mark the files that students have saved from a homework."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from dashboard.commands import printable

if TYPE_CHECKING:
    from dashboard.lessons.marking import Marked
    from dashboard.lessons.model import Lesson


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: magnetic-qed mark week-3.toml handed-in/*.json -o marks.csv"
    parser.add_argument("lesson", metavar="LESSON", help="the homework's file, or a built-in one's name")
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="a student's file, or a folder of them; without any, the homework is only checked",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="NAME.csv", help="default: standard output")
    parser.add_argument("--overwrite", action="store_true", help="replace NAME.csv if it exists")


def run(options: argparse.Namespace) -> None:
    from dashboard.export.marks import marks_csv
    from dashboard.lessons.shelf import lesson_with_answers
    from dashboard.views.lessons import lesson_pages

    name, lesson = lesson_with_answers(options.lesson, lesson_pages())
    if not options.files:
        if options.output:
            raise ValueError("name the students' files, or their folder, after the lesson")
        _describe(lesson)
        return
    files = list(dict.fromkeys(_files(options.files)))
    if options.output:
        _check_output(options.output, [Path(options.lesson), *files], options.overwrite)
    marked, refused = _mark_all(files, name, lesson)
    if not marked:
        raise ValueError("no file could be marked, so nothing was written")
    table = marks_csv(lesson, marked)
    if options.output:
        options.output.write_text(table, encoding="utf-8-sig")  # with the mark that spreadsheets look for
        print(f"Wrote the marks of {len(marked)} file{'s' * (len(marked) > 1)} to {options.output}")
    else:
        print(table, end="")
    if refused:
        raise ValueError(f"{refused} of {refused + len(marked)} files could not be marked: see above")


def _describe(lesson: "Lesson") -> None:
    kind = "homework" if lesson.is_homework else "no homework: the page shows its answers"
    print(f"“{lesson.title}” is {kind}.")
    for number, step in enumerate(lesson.steps, 1):
        within = f" ± {100 * step.answer.tolerance:g}%" if step.answer else ""
        print(f"Step {number}: {step.solution or 'not marked'}{within}")


def _check_output(output: Path, inputs: Sequence[Path], overwrite: bool) -> None:
    if output.exists() and any(each.exists() and each.samefile(output) for each in inputs):
        raise ValueError(f"{output} is one of the files to be read: choose another name after -o")
    if output.suffix.lower() != ".csv":
        raise ValueError(f"the marks need a name that ends in .csv, not {output}")
    if output.exists() and not overwrite:
        raise ValueError(f"{output} exists: choose another name, or pass --overwrite")


def _files(paths: Sequence[Path]) -> Iterator[Path]:
    """Of a folder all that is not hidden, so that a student who has handed in something else is named."""
    for path in paths:
        if not path.is_dir():
            yield path
            continue
        for each in sorted(path.rglob("*")):
            is_hidden = any(part.startswith(".") for part in each.relative_to(path).parts)
            if each.is_file() and not is_hidden:
                yield each


def _mark_all(paths: Sequence[Path], name: str, lesson: "Lesson") -> tuple[dict[str, "Marked"], int]:
    """By file, and how many files were refused."""
    from dashboard.lessons.marking import mark
    from dashboard.lessons.work import MAX_BYTES, WorkError, read_work

    marked: dict[str, Marked] = {}
    by_student: dict[str, list[str]] = defaultdict(list)
    refused = 0
    for path in paths:
        try:
            with path.open("rb") as file:
                result = mark(read_work(file.read(MAX_BYTES + 1)), name, lesson)
        except (OSError, WorkError) as error:
            refused += 1
            cause = f"it cannot be opened ({error.strerror})." if isinstance(error, OSError) else error
            _tell(f"{path} was not marked: {cause}")
            continue
        namesakes = by_student[" ".join(result.work.name.casefold().split())]
        if original := next((each for each in namesakes if marked[each].work == result.work), None):
            _tell(f"{path} is a copy of {original}, and has no row of its own.")
        else:
            namesakes.append(path.as_posix())
            marked[path.as_posix()] = result
    for student, files in by_student.items():
        for each in files if student and files[1:] else ():
            marked[each].notes.append(f"This name is in {len(files)} files.")
    for each, result in marked.items():
        for note in result.notes:
            _tell(f"{each}: {note}")
    return marked, refused


def _tell(text: str) -> None:
    print(printable(text), file=sys.stderr)
