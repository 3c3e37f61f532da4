"""CSV, TSV and whitespace tables: from text to rows."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress

from dashboard.curves import limits
from dashboard.curves.notes import Notes
from dashboard.curves.text import commas, habits, latex, separators
from dashboard.curves.text.rows import Row

# "#N/A" and "#DIV/0!" are cells, not comments.
_NOT_AN_ERROR = r"(?!N/A|NV\b|[A-ZА-Я/0]+[!?])"
_COMMENT = re.compile(rf'\s*(?:"?#+{_NOT_AN_ERROR}:?|%+|!|//|@(?=\s)|;+(?= [^\W\d][^;]*$))')
_END_COMMENT = re.compile(rf"(\"[^\"]*\")|(?<=[\d.,;])\s*(?:#{_NOT_AN_ERROR}|\s!|\s//|\s%\s+[^\W\d]).*")
_RULE = re.compile(r"[-=_+|:\s]*[-=_]{3}[-=_+|:\s]*|\s*\\(hline|\w+rule|begin|end)\b[^&]*")
_STARTS_WITH_NUMBER = re.compile(r'^[ \t"]*[-+−.]?\d', re.MULTILINE)
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^"\w])"?\W*', re.IGNORECASE)
_MOST_LINES_IN_A_CELL = 50


def read_rows(text: str, decimal: str | None, notes: Notes) -> tuple[list[Row], str]:
    """The rows of a text table, and the separator of its cells."""
    limits.check_cells(text.count("\n"))
    # A little is allowed for rows that will be skipped; the exact count is checked at the end.
    limits.check_points(len(_STARTS_WITH_NUMBER.findall(text)) - 1_000)
    lines, separator = dict(_logical_lines(habits.respelled(latex.plain(text), notes))), ""
    if declared := _DECLARED_SEPARATOR.fullmatch(lines.get(1, "")):
        separator, lines[1] = declared[1], ""
    comments = {
        number: line[mark.end() :] for number, line in lines.items() if (mark := _COMMENT.match(line))
    }
    body = _body({number: line for number, line in lines.items() if number not in comments})
    separator = separator or separators.find_separator(list(body.values()), decimal)
    cells = _cells(body, separator, decimal, notes)
    may_group = decimal or separator == ";" or ('"' if separator == "," else ",") in text
    thousands = commas.thousands_mark(cells, separator, decimal, notes) if may_group else ""
    rows = []
    for number, line in lines.items():
        if number in comments:
            rows.append(Row(number, (), comments[number].strip(' "') or " "))
        elif not line.strip():
            rows.append(Row(number, ()))
        elif cells.get(number):
            rows.append(Row(number, cells[number], line, thousands))
    return habits.tidied(rows, notes), separator


def _logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered lines, those inside one quoted cell joined."""
    lines, done = text.split("\n"), 0
    for index, line in enumerate(lines):
        if index < done:
            continue
        if line.count('"') % 2 and not re.match(r"\s*[#%!]", line):
            for separator in ",;\t":
                reader = csv.reader(
                    lines[index : index + _MOST_LINES_IN_A_CELL], delimiter=separator, strict=True
                )
                with suppress(csv.Error):
                    next(reader)
                    done = max(done, index + reader.line_num)
            line = " ".join(lines[index:done]) or line
        yield index + 1, line


def _body(lines: dict[int, str]) -> dict[int, str]:
    """The lines that hold cells, without end-of-line comments."""
    body = {n: line for n, line in lines.items() if line.strip() and not _is_rule(line)}
    for number, line in body.items():
        if any(mark in line for mark in "#!/%") and _STARTS_WITH_NUMBER.match(line) and len(line) < 10_000:
            body[number] = _END_COMMENT.sub(r"\1", line)
    # A CSV file that a spreadsheet took for one column comes back with each line in quotes.
    if all(re.fullmatch(r'"[^"]*"', line) for line in body.values()):
        return {number: line[1:-1] for number, line in body.items()}
    return body


def _is_rule(line: str) -> bool:
    return not line[-1].isdigit() and len(line) < 500 and bool(_RULE.fullmatch(line))


def _cells(body: dict[int, str], separator: str, decimal: str | None, notes: Notes) -> dict[int, list[str]]:
    cells, count = {}, 0
    for number, line in body.items():
        cells[number] = separators.split(line, separator)
        count += len(cells[number])
        limits.check_cells(count)
    if separator == separators.COMMA_SPACE and decimal is None:
        notes.add(
            "Commas followed by a space were read as separators, and the others as decimal marks. "
            "If all are separators, set the decimal mark to “.”."
        )
    return commas.rejoin(cells, decimal, notes) if separator == "," else cells
