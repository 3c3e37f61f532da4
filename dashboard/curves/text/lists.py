"""Lists of points in brackets, as Mathematica, Python, MATLAB and pgfplots write them."""

import re
from collections.abc import Iterator
from typing import Any

from dashboard.curves import limits
from dashboard.curves.columns import numerals
from dashboard.curves.model import CurveFileError, Table
from dashboard.curves.notes import Notes
from dashboard.curves.text.layouts import tables_of_lists

_COMMENT = re.compile(r"\(\*(?:(?!\(\*).)*?\*\)|^[ \t]*#[^\n]*", re.DOTALL | re.MULTILINE)
_START = re.compile(r"\s*(?:[\w$]+(?:\[\d+\])?(?://\w+)?\s*:?=\s*)?(?:(?:np\.)?array\()?(?=[{\[(])")
_FIRST_POINT = re.compile(r"[{\[(]\s*[{\[(]|[{\[(]\s*[-+−.]?\d[^\n,;(){}\[\]]*[,;]")
_TOKEN = re.compile(r'"[^"]*"|[{}\[\](),;]|(?:\w\[[^\[\]]*\]|[\^*/]\([^()]*\)|[^{}\[\](),;"])+')
_ROW = re.compile(r"\s*[-+−.]?\d")
_AROUND = re.compile(r"Around\[([^,]+),([^,]+)\]")
_PGFPLOTS = re.compile(r"\\addplot\+?\s*(?:\[[^\[\]]{0,500}\]\s*)?coordinates")
# MATLAB and Julia end each row of a matrix with a semicolon.
_MATRIX = re.compile(r"\[([^\[\]{}();]*;[^\[\]{}()]*)\]")
_NO_IMAGINARY_PART = re.compile(r"(?<=[\d.`])\s?[+-]\s?0\.?`?[ *]I$")
_CLOSING = {"{": "}", "[": "]", "(": ")"}


def looks_like_lists(text: str) -> bool:
    text = _plain(text[:20_000])
    start = _START.match(text)
    return bool(start and _FIRST_POINT.match(text, start.end())) and not _has_rows_outside_brackets(text)


def _has_rows_outside_brackets(text: str) -> bool:
    """True for a table under a title such as "(0,0) channel"."""
    depth = rows = 0
    for line in text.split("\n"):
        rows += depth == 0 and bool(_ROW.match(line))
        depth += sum(line.count(opening) - line.count(closing) for opening, closing in _CLOSING.items())
    return rows > 1


def read_lists(text: str, notes: Notes) -> list[Table]:
    """The tables in bracketed lists, each named after the variable that it is assigned to, if any."""
    limits.check_cells(text.count(",") + text.count(";"))
    found = _parse(_with_bracketed_rows(_plain(text)))
    if all(_is_point(items) for _, items in found):
        found = [("", [items for _, items in found])]
    return limits.collect(table for name, items in found for table in tables_in(items, name, notes))


def tables_in(items: list[Any], name: str, notes: Notes, depth: int = 0) -> Iterator[Table]:
    """A list of points is a table; a list of such lists is several."""
    limits.check_depth(depth)
    lists = [item for item in items if isinstance(item, list)]
    if 2 * sum(map(_is_point, lists)) <= len(lists):
        for item in lists:
            yield from tables_in(item, name, notes, depth + 1)
    else:
        yield from _table([item if isinstance(item, list) else [item] for item in items], name, notes)


def _table(rows: list[list[Any]], name: str, notes: Notes) -> list[Table]:
    if len(rows) == 2 and len(rows[0]) == len(rows[1]) > 3:
        notes.add("There are two long lists, so the first was taken as x and the second as y.")
        return tables_of_lists(name, [("", rows[0]), ("", rows[1])], notes)
    width = max(map(len, rows))
    limits.check_cells(width * len(rows))
    names = [""] * width
    if all(isinstance(cell, str) and numerals.parse(cell) is None for cell in rows[0]):
        header, *rows = rows
        names[: len(header)] = header
    columns = [(label, [row[i] if i < len(row) else None for row in rows]) for i, label in enumerate(names)]
    return tables_of_lists(name, columns, notes)


def _is_point(items: list[Any]) -> bool:
    return not any(isinstance(item, list) for item in items)


def _plain(text: str) -> str:
    """Nothing but brackets, values and names, each on the line where it stood."""
    for pattern in (_COMMENT, _PGFPLOTS):
        text = pattern.sub(lambda match: "\n" * match[0].count("\n"), text)
    return text


def _with_bracketed_rows(text: str) -> str:
    return _MATRIX.sub(lambda matrix: f"[[{matrix[1].rstrip().rstrip(';').replace(';', '],[')}]]", text)


def _parse(text: str) -> list[tuple[str, list[Any]]]:
    """The outermost lists, with the name before each."""
    found: list[tuple[str, list[Any]]] = []
    opened: list[tuple[re.Match[str], list[Any]]] = []
    name = ""
    for token in _TOKEN.finditer(text):
        word = token[0].strip()
        if word in _CLOSING:
            items: list[Any] = []
            if opened:
                opened[-1][1].append(items)
            else:
                found.append((name, items))
            opened.append((token, items))
            limits.check_depth(len(opened))
            name = ""
        elif word in _CLOSING.values():
            if not opened or _CLOSING[opened.pop()[0][0]] != word:
                raise CurveFileError(f"Line {_line(token)} has a “{word}” that closes nothing.")
        elif not opened:
            name = assigned[1] if (assigned := re.fullmatch(r"(\w+)\s*=.*", word)) else ""
        elif word not in ("", ",", ";", "\\"):
            opened[-1][1].extend(_cells(word))
    if opened:
        raise CurveFileError(f"The “{opened[-1][0][0]}” on line {_line(opened[-1][0])} is never closed.")
    return found


def _cells(word: str) -> list[str]:
    """One value, or several where NumPy has printed them without commas."""
    word = _AROUND.sub(r"\1±\2", word.replace("\\\n", "")).strip("\"'")
    word = _NO_IMAGINARY_PART.sub("", word)
    parts = word.split()
    if len(parts) > 1 and all(numerals.parse(part) is not None for part in parts):
        return parts
    return [" ".join(parts)]


def _line(token: re.Match[str]) -> int:
    return token.string.count("\n", 0, token.start()) + 1
