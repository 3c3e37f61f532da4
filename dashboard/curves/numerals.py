"""Reads one number, however it is spelled."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

Cell = str | float

_LONGEST = 400
_MINUS_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒﹣", "-"))
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLUS_MINUS = re.compile(r"±|\+/?-|\\pm")
_MARKUP = re.compile(r"""^=?["']|["']$|[${}]|°$|`[`\d.]*|\\,""")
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
# 2.34(5) is 2.34 ± 0.05.
_CONCISE = re.compile(r"([+\-−]?\d+\.(\d+))\((\d{1,3})\)([eE][+-]?\d{1,3})?")
_FRACTION = re.compile(r"([+-]?\d{1,18})/([1-9]\d{0,17})")
EITHER_WAY = re.compile(r"[+\-−]?[1-9]\d{0,2}[.,]\d{3}")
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
    if thousands and thousands in cell and EITHER_WAY.fullmatch(cell):
        cell = cell.replace(thousands, "")
    try:
        value: float | None = float(cell.replace(",", ".") if cell[-1] != "," else cell)
    except ValueError:
        value = _parse_unusual(cell, thousands)
    return value if value is not None and math.isfinite(value) else None


def parse_all(cells: Sequence[Cell], thousands: str = "") -> list[float | None]:
    """The number in each cell; quick for the usual row of plain numbers."""
    try:
        values: list[Any] = list(map(float, cells))
        if thousands != "." and math.isfinite(sum(values)) and "_" not in str(cells):
            return values
    except ValueError:
        pass
    return [parse(cell, thousands) for cell in cells]


def uncertainty(cell: Cell, thousands: str = "") -> float | None:
    """The 0.2 of "1.5 ± 0.2" and of "1.5(2)"."""
    parts = _PLUS_MINUS.split(_spelled_out(cell)) if isinstance(cell, str) else []
    if len(parts) != 2:
        return None
    value, error = (parse(part.strip(), thousands) for part in parts)
    return None if value is None or error is None else error * (abs(value) if "%" in parts[1] else 1)


def is_word(cell: Cell) -> bool:
    """Whether a cell that holds no number holds text, rather than nothing or a mark such as NaN or n/a."""
    return isinstance(cell, str) and bool(cell) and not _NO_VALUE.fullmatch(cell)


def _spelled_out(cell: str) -> str:
    if not (match := _CONCISE.fullmatch(cell)):
        return cell
    value, decimals, error, exponent = match.groups("e0")
    return f"{value}{exponent}±{error}e{int(exponent[1:]) - len(decimals)}"


def _parse_unusual(cell: str, thousands: str) -> float | None:
    text = _SUPERSCRIPTS.sub(r"^\g<0>", _spelled_out(cell))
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
    for mark in ",." if EITHER_WAY.fullmatch(digits) and "," in digits else ".,":
        if number := _DIGITS[mark].fullmatch(digits):
            with suppress(ValueError):
                return float(
                    f"{match['sign']}{re.sub(r'[^0-9]', '', number[1])}.{number[2] or ''}e{exponent}"
                )
    return None
