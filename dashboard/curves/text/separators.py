"""Finds how the lines of a text table are split into cells."""

import csv
import re
from collections import Counter

from dashboard.curves.columns import numerals

WHITESPACE = " "
COMMA_SPACE = ", "
# In order of preference, where several fit equally well.
_SEPARATORS = ("\t", ";", "|", "&", ",", WHITESPACE, "，", ":")
_SAMPLE_LINES = 60
_SAMPLE_WIDTH = 2_000

_WORD = re.compile(r'"([^"]*)"|(\S+)', re.ASCII)
_SPACED_NUMBER = re.compile(r"(?<=[\d)]) ?(±|\+/-|×(?= ?10)) ?(?=[\d.])")
# Fixed-width output leaves no space before a minus sign: 1.0E+00-2.0E-01.
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d*\.\d)")
_ODD_SPACE = re.compile(r"(?!(?<=\d)[\xa0\u202f\u2009]\d{3}(?![\d.]))[\xa0\u2000-\u200a\u202f\u3000]")


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, unquoted and trimmed."""
    if separator == WHITESPACE:
        return _split_at_spaces(line)
    if separator == COMMA_SPACE:
        line, separator = re.sub(r",\s+|,$", "\t", line), "\t"
    elif separator == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
    elif separator == "&":
        line = line.partition("\\\\")[0]
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def find_separator(lines: list[str], decimal: str | None) -> str:
    """The separator under which the lines (no comments or blanks) look most like a table of numbers."""
    step = max(1, len(lines) // _SAMPLE_LINES)
    sample = [line[:_SAMPLE_WIDTH] for line in lines[:_SAMPLE_LINES] + lines[_SAMPLE_LINES::step]]
    present = [mark for mark in _SEPARATORS if mark == WHITESPACE or any(mark in line for line in sample)]
    fits = {separator: _fit(sample, separator) for separator in present}
    best = max(fits, key=fits.__getitem__)
    if best == "," and decimal != "." and _has_decimal_commas_between_spaced_commas(sample):
        return COMMA_SPACE
    return best


def _split_at_spaces(line: str) -> list[str]:
    if not line.isascii() or "+/-" in line:
        line = _SPACED_NUMBER.sub(r"\1", _ODD_SPACE.sub(" ", line)).replace("× 10", "×10")
    if "-" in line:
        line = _RUN_TOGETHER.sub(" ", line)
    if line.isascii() and '"' not in line:
        return line.split()
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _fit(lines: list[str], separator: str) -> tuple[int, int]:
    """How many lines are rows of numbers; then how many are equally long, or all if a header spans them."""
    score, header_width, widths = 0, 0, Counter[int]()
    for line in lines:
        cells = split(line, separator)
        rest = [cell for cell in cells if numerals.parse(cell) is None]
        numbers, words = len(cells) - len(rest), sum(map(numerals.is_word, rest))
        if numbers >= 2 and (widths or words <= numbers or separator != WHITESPACE or not header_width):
            score += 4 if not words else 2 if words <= numbers else separator != WHITESPACE
            widths[len(cells)] += 1
        elif len(cells) >= 2 and numbers and not words:
            score += 4
        elif not widths:
            header_width = sum(map(bool, cells))
    return score, len(lines) if header_width == max(widths, default=-1) else max(widths.values(), default=0)


def _has_decimal_commas_between_spaced_commas(lines: list[str]) -> bool:
    """Whether the lines are like "1,5, 2,25"."""
    rows = [split(line, COMMA_SPACE) for line in lines if re.search(r"\d,\d", line)]
    numeric = [row for row in rows if sum(numerals.parse(cell) is not None for cell in row) >= 2]
    return len(numeric) > len(rows) / 2 and len(numeric) >= len(lines) / 4
