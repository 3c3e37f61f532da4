"""What some programs and journals print that would pass for other numbers."""

import re
from itertools import pairwise

from dashboard.curves.columns.numerals import direction, shifted
from dashboard.curves.notes import Notes
from dashboard.curves.text.rows import Kind, Row

_EDGE = r"(\d+\.?\d*(?:[eE][+-]?\d+)?)"
_BAND = re.compile(rf'(?m)^([ \t"|$]*+){_EDGE}(?:[-–—]+| (?:[-–—]+|to|\.\.) ){_EDGE}(?=["$\s,;&|])')
_MATLAB_FACTOR = re.compile(r"\s*(?:Common scale factor is )?1(?:\.0+)?e([+-]\d{1,3})(?: \*)?\s*")


def respelled(text: str, notes: Notes) -> str:
    """With the middle of each band such as 2-10, and a sign on each exponent in brackets."""
    bands = list(_BAND.finditer(text))
    if bands and len(bands) == len(re.findall(r'(?m)^[ \t"|$]*+\d', text)):
        # Otherwise 10.0-100 is Fortran's 10⁻⁹⁹, and 0.5-2.0 two numbers run together.
        is_plain = any(not re.fullmatch(r".*\..*-(\d{3}|.*\..*)", band[0]) for band in bands)
        touch = any(float(one[3]) == float(other[2]) for one, other in pairwise(bands))
        if (is_plain or touch) and all(float(band[2]) < float(band[3]) for band in bands):
            notes.add("The first column holds ranges, so x is the middle of each.")
            text = _BAND.sub(lambda band: f"{band[1]}{(float(band[2]) + float(band[3])) / 2:.15g}", text)
    for left, right in ("()", "[]"):
        if re.search(rf"\.\d+(?:\(\d+\))? ?\{left}[+−-]\d+\{right}(?!\()", text):
            notes.add(f"A number in brackets, as in 1.1{left}−3{right}, was read as a power of ten.")
            text = re.sub(rf"(\.\d+(?:\(\d+\))?) ?\{left}([+−-]?\d+)\{right}", r"\1e\2", text)
    return re.sub(r"(?<=e)−(?=\d)", "-", text)


def tidied(rows: list[Row], notes: Notes) -> list[Row]:
    """With MATLAB's common factor applied, and without a line that counts the rows or numbers the columns."""
    power, kept = 0, []
    for row in rows:
        if (
            row.numbers < 2
            and (row.words or "*" in row.text)
            and (factor := _MATLAB_FACTOR.fullmatch(row.text))
        ):
            power = int(factor[1])
            notes.add(f"The numbers under {notes.place.lower()} {row.line} were multiplied by its 1e{power}.")
            continue
        if power:
            power *= not row.text.rstrip().endswith("=")
            row.values = [value and shifted(value, power) for value in row.values]
        kept.append(row)
    first, *rest = [row for row in kept if row.kind is Kind.DATA] or [Row(0, ())]
    if len(rest) > 1 and _numbers_columns(first, rest[0]):
        notes.add("The first row and column only number the others, as pandas does, and were left out.")
        return [
            Row(row.line, row.cells[1:], row.text) if row.cells else row for row in kept if row is not first
        ]
    if len(rest) > 1 and first.cells[0] == str(len(rest)) and _stands_apart(first, rest):
        notes.add(f"{notes.place} {first.line} was skipped: it gives the number of rows.")
        kept.remove(first)
    return kept


def _numbers_columns(first: Row, second: Row) -> bool:
    numbers = [str(index) for index in range(len(second.cells) - 1)]
    return (
        len(numbers) > 1 and list(first.cells) in (numbers, ["", *numbers]) and str(second.cells[0]).isdigit()
    )


def _stands_apart(first: Row, rest: list[Row]) -> bool:
    x = [value for row in rest if (value := row.value(0)) is not None]
    is_out_of_order = direction(x) != 0 and not direction([len(rest), *x])
    is_whole_among_decimals = all("." in str(row.cells[0]) for row in rest)
    gives_range = first.values[1:3] == x[:1] + x[-1:]
    return (
        len(first.cells) != len(rest[0].cells) or gives_range or (is_out_of_order and is_whole_among_decimals)
    )
