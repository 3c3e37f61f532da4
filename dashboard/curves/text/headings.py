"""Finds the names of a table's columns in the rows above it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from dashboard.curves.columns import numerals
from dashboard.curves.columns.headers import guess, is_unit
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text import separators
from dashboard.curves.text.blocks import Block
from dashboard.curves.text.rows import Kind, Row, commonest

_ROWS_SEARCHED = 40
_LONGEST_LINE = 20_000
_NUMBERED_COLUMN = re.compile(r"(?i)\s*(?:col(?:umn)?\.?\s*)?\(?(\d{1,3})\s*[:=).-]?\s+([^\W\d].*|[$\\].*)")
# A unit in brackets, or after a slash, belongs to the name before it.
_NAME = re.compile(
    r'"[^"]*"|\S+(?:\s+[(\[][^)\]]*[)\]]|\s+/\s+\S+|(?<=\w)[^\s()\[\]]*\s[^()\[\]]{0,20}[)\]])?'
)


@dataclass
class Heading:
    """Column names ("" where there is none), the data sets they belong to, and the other lines above."""

    names: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)


def find_heading(block: Block, separator: str, notes: Notes) -> Heading:
    """What the rows above a block say about it. Rows that look like damaged data are reported."""
    width = commonest(len(row.cells) for row in block.data)
    lead = [row for row in block.lead if row.kind is not Kind.BLANK][-_ROWS_SEARCHED:]
    if labelled := _names_units_labels(lead, width):
        return labelled
    if not block.leading(Kind.TEXT) and (numbered := _numbered_columns(lead, width)):
        return Heading(numbered)
    fitting = {row: names for row in lead if (names := _names(row, block, width, separator))}
    header = _pick_header(fitting)
    heading = Heading()
    used: list[Row] = []
    if header:
        heading, used = _stack(header, lead, fitting)
        if header.numbers and header.line == block.data[0].line - 1:
            notes.add(f"{notes.place} {header.line} ({quote(header)}) was read as the names of the columns.")
    elif numbered := _numbered_columns(lead, width):
        return Heading(numbered)
    for row in lead:
        if row in used:
            continue
        if _is_damaged_data(row, header, width):
            notes.fault(row.line, f"was skipped: {quote(row)} is not a row of numbers")
        elif title := re.sub(r"[,;\t]{2,}", " ", str(row)[:200]).strip(' \t,;"'):
            heading.titles.append(title)
    return heading


def _is_damaged_data(row: Row, header: Row | None, width: int) -> bool:
    if row.kind is Kind.COMMENT:
        return False
    if header and header.kind is not Kind.COMMENT:
        return row.line > header.line or not row.words
    return row.numbers >= row.words and (len(row.cells) == width or not row.words)


def _names(row: Row, block: Block, width: int, separator: str) -> list[str] | None:
    """The row as column names, if it can be split to fit the table."""
    first = block.data[0]
    if row.kind is not Kind.COMMENT and (not row.words or re.match(r"\W*\(1\)\W*\(2\)", row.text)):
        return None
    if row.numbers and row.line != first.line - 1:
        return None
    if row.kind is not Kind.COMMENT and separator != separators.WHITESPACE:
        labels = row.labels()
        over_numbers = sum(bool(labels[i]) for i in first.number_positions() if i < len(labels))
        if over_numbers >= 2 or (over_numbers and first.numbers <= 2 and not labels[0]):
            return labels
    if row.text.startswith("\t") and len(names := row.text.split("\t")) == width and all(names[1:]):
        return names
    needed = max(first.number_positions()) + 1
    for names in _splittings(row.text, separator):
        is_prose = row.kind is Kind.COMMENT and any(n == "=" or numerals.parse(n) is not None for n in names)
        if (
            len(names) in (width, needed, len(first.cells) * bool(first.words))
            and len(names) > 1
            and not is_prose
            and "=" not in names
        ):
            return names
    # R and pandas print no name over the row numbers.
    if row.kind is Kind.TEXT and len(row.cells) == width - 1 > 1 and first.value(0) in (0, 1):
        return ["", *row.labels()]
    return None


def _splittings(text: str, separator: str) -> Iterator[list[str]]:
    text = re.sub(r"(?i)^\s*(columns?|fields?)\s*:", "", text[:_LONGEST_LINE]).strip()
    if re.fullmatch('"[^"]*"', text):
        return
    if separator not in (separators.WHITESPACE, ""):
        yield separators.split(text.rstrip(separator), separator)
    for pattern in (r"\s*\t\s*", r"\s*[,;|]\s*", r"\s{2,}"):
        yield [name.strip('"') for name in re.split(pattern, text)]
    if separator in (separators.WHITESPACE, "\t") or guess(text).unit:
        yield [name.strip('"') for name in _NAME.findall(text)]
        yield text.split()


def _pick_header(fitting: dict[Row, list[str]]) -> Row | None:
    """The last row of text that fits; failing that one with numbers in it; failing that a comment."""
    rows = list(reversed(fitting))

    def rank(row: Row) -> tuple[bool, bool, bool]:
        is_comment = row.kind is Kind.COMMENT
        has_units = any(guess(name).unit for name in fitting[row])
        is_setting = row.numbers > 0 and not (row.kind is Kind.DATA and has_units)
        return not is_comment and not is_setting, is_comment and has_units, not is_comment

    return max(rows, key=rank, default=None)


def _stack(header: Row, lead: list[Row], fitting: dict[Row, list[str]]) -> tuple[Heading, list[Row]]:
    """Join the header with a row of names over its units, and with a row of data sets over its X and Y."""
    names, used = fitting[header], [header]
    above = [row for row in lead if row.line < header.line]
    filled = [name for name in names if name]
    if above and above[-1] in fitting and 2 * sum(map(is_unit, filled)) >= len(filled):
        used.insert(0, above.pop())
        units = names + [""] * len(fitting[used[0]])
        names = [_with_unit(name, unit) for name, unit in zip(fitting[used[0]], units, strict=False)]
        filled = [name for name in names if name]
    is_grouped = len(set(filled)) < len(filled) or filled == ["X", "Y"]
    if is_grouped and above and 1 < len(above[-1].cells) <= len(names) + 1:
        groups = above[-1].labels()
        if len(filled) > 2 and sum(map(bool, groups)) * 2 == len(filled) == 2 * len(groups):
            groups = [label for group in groups for label in (group, "")]
        if len(filled) > 2 or sum(map(bool, groups)) == 1:
            for index in range(1, len(names)):
                groups[index : index + 1] = ["".join(groups[index : index + 1]) or groups[index - 1]]
            return Heading(names, groups), [above[-1], *used]
    return Heading(names), used


def _names_units_labels(lead: list[Row], width: int) -> Heading | None:
    """Origin's three rows: quantities, their units, and a label for each curve."""
    rows = lead[-3:]
    if len(rows) < 3 or any(row.kind is Kind.COMMENT for row in rows):
        return None
    names, units, labels = (row.text.split("\t") if "\t" in row.text else row.labels() for row in rows)
    if not (len(names) == len(units) == len(labels) == width) or labels[0].strip():
        return None
    units = [re.sub(r"\\\+\(([^()]*)\)", r"^\1", unit[:200]) for unit in units]  # cm\+(2) is cm²
    if not any(guess(unit).unit for unit in units) or not all(is_unit(unit) for unit in units if unit):
        return None
    columns = zip(names, units, labels, strict=True)
    titles = [str(row)[:200].strip() for row in lead[:-3]]
    return Heading([_with_unit(label or name, unit) for name, unit, label in columns], titles=titles)


def _with_unit(name: str, unit: str) -> str:
    unit = unit.strip("()[] ")
    return f"{name} [{unit}]" if unit.strip("-–") else name


def _numbered_columns(lead: list[Row], width: int) -> list[str]:
    """Names from comments such as "column 2: cross section"."""
    found = {int(match[1]): match[2] for row in lead if (match := _NUMBERED_COLUMN.fullmatch(row.text))}
    return [found[index] for index in sorted(found)] if sorted(found) == list(range(1, width + 1)) else []
