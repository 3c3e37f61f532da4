"""Reads one number, however it is spelled."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

from dashboard.curves.notes import Notes, quote

Cell = str | float

_LONGEST = 400
_MINUS_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒﹣", "-"))
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLUS_MINUS = re.compile(r"±|\+/?-|\\pm")
_MARKUP = re.compile(r"""^=?["']|["']$|[${}]|`[`\d.]*|\\,""")
_SCIENTIFIC = re.compile(
    r"""(?P<sign>[+-]?)\ ?(?:
        (?P<digits>[.,]?\d[\d.,'’ ]*?) (?:
            (?:[eEdDqQ]|\*\^|\ ?(?:[x×*·⋅]|\\times|\\cdot)\ ?10\ ?(?:\^|\*\*))\(?(?P<exponent>[+-]?\d+)\)?
            | (?P<fortran>[+-]\d{3})
        )?
        | 10(?:\^|\*\*)\(?(?P<power>[+-]?\d+)\)?
    )(?P<percent>\ ?%)?""",
    re.VERBOSE,
)
_DIGITS = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}(?:[,'’ ]\d{3})+)(?:\.(\d*))?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,(\d+))?"),
}
_FRACTION = re.compile(r"([+-]?\d{1,18})/([1-9]\d{0,17})")
_EITHER_WAY = re.compile(r"[+\-−]?[1-9]\d{0,2}[.,]\d{3}")
_NO_VALUE = re.compile(
    r"(?i)[+-]?(nan|inf|infinity|∞)|n/?a|n\.a\.|null|none|missing.*|indeterminate|complexinfinity"
    r"|[-–—?.…]{1,3}|\*+|#(n/a|nv|[a-zа-я/0]+[!?])|-?1\.#\w+"
)


def parse(cell: Cell, thousands: str = "") -> float | None:
    """The number in a cell, or None. Only in 1,234 and 1.234 does it matter which mark groups `thousands`.

    >>> [parse(cell) for cell in ("1,5", "1.0D-3", "0.26-101", "2.5*^-3", "−2×10³", "1 234,5", "keV")]
    [1.5, 0.001, 2.6e-102, 0.0025, -2000.0, 1234.5, None]
    """
    if not isinstance(cell, str):
        return cell if math.isfinite(cell) else None
    if not cell or len(cell) > _LONGEST or "_" in cell or cell[0].isalpha():
        return None
    if thousands and thousands in cell and _EITHER_WAY.fullmatch(cell):
        cell = cell.replace(thousands, "")
    try:
        value: float | None = float(cell.replace(",", ".") if cell[-1] != "," else cell)
    except ValueError:
        value = _parse_unusual(cell, thousands)
    return value if value is not None and math.isfinite(value) else None


def uncertainty(cell: Cell, thousands: str = "") -> float | None:
    """The second number of "1.5 ± 0.2"."""
    parts = _PLUS_MINUS.split(cell) if isinstance(cell, str) else []
    if len(parts) != 2:
        return None
    value, error = (parse(part.strip(), thousands) for part in parts)
    return None if value is None or error is None else error * (abs(value) if "%" in parts[1] else 1)


def is_word(cell: Cell) -> bool:
    """Whether a cell that holds no number holds text, rather than nothing or a mark such as NaN or n/a."""
    return isinstance(cell, str) and bool(cell) and not _NO_VALUE.fullmatch(cell)


def thousands_mark(cells: Iterable[tuple[int, str]], decimal: str | None, notes: Notes) -> str:
    """The mark that groups thousands in 1,234 or 1.234, going by the other numbers (line, text); or ""."""
    if decimal:
        return "," if decimal == "." else "."
    decimals: set[str] = set()
    doubtful: dict[str, tuple[int, str]] = {}
    has_hundreds = False
    for line, cell in cells:
        marks = [mark for mark in ".," if mark in cell]
        if not marks:
            has_hundreds = has_hundreds or (len(cell) == 3 and cell.isdigit())
        elif _EITHER_WAY.fullmatch(cell):
            doubtful.setdefault(marks[0], (line, cell))
        elif not decimals.issuperset(marks) and parse(cell) is not None:
            last = max(marks, key=cell.rfind)
            decimals.add(last if cell.count(last) == 1 else ".,".replace(last, ""))
    for mark in ",.":
        if mark in doubtful and mark not in decimals and (decimals or mark == ","):
            grouped = bool(decimals) or has_hundreds
            line, cell = doubtful[mark]
            notes.add(
                f"{notes.place} {line}: {quote(cell)} is ambiguous, since “{mark}” may be a decimal mark or "
                f"group thousands. It was read as {parse(cell, mark if grouped else ''):g}. "
                "If that is wrong, set the decimal mark."
            )
            return mark if grouped else ""
    return ""


def _parse_unusual(cell: str, thousands: str) -> float | None:
    text = _SUPERSCRIPTS.sub(r"^\g<0>", cell)
    text = _MARKUP.sub("", unicodedata.normalize("NFKC", text).translate(_MINUS_SIGNS))
    if len(parts := _PLUS_MINUS.split(text)) == 2:
        return parse(parts[0].strip(), thousands) if parse(parts[1].strip()) is not None else None
    if fraction := _FRACTION.fullmatch(text):
        return int(fraction[1]) / int(fraction[2])
    match = _SCIENTIFIC.fullmatch(text)
    if not match or (match["fortran"] and not re.search("[.,]", match["digits"])):
        return None
    exponent = int(match["exponent"] or match["fortran"] or match["power"] or 0) - 2 * bool(match["percent"])
    digits = match["digits"] or "1"
    for mark in ",." if _EITHER_WAY.fullmatch(digits) and "," in digits else ".,":
        if number := _DIGITS[mark].fullmatch(digits):
            with suppress(ValueError):
                return float(
                    f"{match['sign']}{re.sub(r'[^0-9]', '', number[1])}.{number[2] or ''}e{exponent}"
                )
    return None
