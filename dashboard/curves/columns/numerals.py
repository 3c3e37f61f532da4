"""Reads one number, however it is spelled."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

Cell = str | float

_LONGEST = 400
_MINUS_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒﹣", "-"))
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLUS_MINUS = re.compile(r"±|\+/?-|\\pm")
_MARKUP = re.compile(r"""^=?["']|["']$|[${}]|°$|`[`\d.]*|\\(?:,|left|right)""")
_SHARED_POWER = re.compile(r"\((.+)\) ?(?:[eE]|(?:[x×*·⋅]|\\times|\\cdot) ?10 ?\^)([+-]?\d{1,3})")
_TWO_SIDED = re.compile(
    r"([-+]?{0}) ?\(?[_^]?([+-]{0}%?)[ ,/_^]+([+-]{0}%?)\)?".format(r"[\d.]+(?:[eE][+-]?\d+)?")
)
_SCIENTIFIC = re.compile(
    r"""(?P<sign>[+-]?)\ ?(?:
        (?P<digits>[.,]?\d[\d.,'’ ]*?) (?:
            (?:[eEdDqQ]|\*\^|\ ?(?:[x×*·⋅]|\\times|\\cdot)\ ?10\ ?(?:\^|\*\*))\(?(?P<exponent>[+-]?\d+)\)?
            | (?P<fortran>[+-]\d{3})
            | \ ?[(\[](?P<bracket>[+-]\d+)[)\]]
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
    if not cell or len(cell) > _LONGEST or cell[0].isalpha():
        return None
    if "_" in cell:  # float() would read 1_000
        return (measurement(cell) or [None])[0]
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


def measurement(cell: Cell, thousands: str = "") -> tuple[float, float, float] | None:
    """A value with its errors below and above.

    >>> [measurement(cell) for cell in ("1.5(2)", "$1.5^{+0.3}_{-0.1}$", "(4 ± 0.3 ± 0.4)×10²")]
    [(1.5, 0.2, 0.2), (1.5, 0.1, 0.3), (400.0, 50.0, 50.0)]
    """
    text, power = _plain(str(cell)[:_LONGEST]), 0
    if shared := _SHARED_POWER.fullmatch(text):
        text, power = shared[1], int(shared[2])
    two_sided = _TWO_SIDED.fullmatch(text)
    parts = [two_sided[1], *sorted(two_sided.groups()[1:])] if two_sided else _PLUS_MINUS.split(text)
    numbers: list[Any] = [parse(part.strip(), thousands) for part in parts] if len(parts) > 1 else [None]
    if None in numbers:
        return None
    value, *errors = (
        abs(n * numbers[0]) if "%" in part else n for part, n in zip(parts, numbers, strict=True)
    )
    above, below = map(abs, errors) if two_sided else [math.hypot(*errors)] * 2
    return shifted(value, power), shifted(below, power), shifted(above, power)


def shifted(value: float, power: int) -> float:
    """Times a power of ten, without the rounding of a product."""
    return float(Decimal(repr(value)).scaleb(power))


def as_cell(value: Any) -> Cell:
    """A value of a document, an array or a spreadsheet."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)[:_LONGEST].strip()


def is_word(cell: Cell) -> bool:
    """Whether a cell that holds no number holds text, rather than nothing or a mark such as NaN or n/a."""
    return isinstance(cell, str) and bool(cell) and not _NO_VALUE.fullmatch(cell)


def _plain(cell: str) -> str:
    if match := _CONCISE.fullmatch(cell):
        value, decimals, error, exponent = match.groups("e0")
        cell = f"{value}{exponent}±{error}e{int(exponent[1:]) - len(decimals)}"
    return _MARKUP.sub(
        "", unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub(r"^\g<0>", cell)).translate(_MINUS_SIGNS)
    )


def _parse_unusual(cell: str, thousands: str) -> float | None:
    if measured := measurement(cell, thousands):
        return measured[0]
    text = _plain(cell)
    if fraction := _FRACTION.fullmatch(text):
        return int(fraction[1]) / int(fraction[2])
    match = _SCIENTIFIC.fullmatch(text)
    if not match or (match["fortran"] and not re.search("[.,]", match["digits"])):
        return None
    exponent = int(match["exponent"] or match["fortran"] or match["bracket"] or match["power"] or 0)
    exponent -= 2 * bool(match["percent"])
    digits = match["digits"] or "1"
    for mark in ",." if EITHER_WAY.fullmatch(digits) and "," in digits else ".,":
        if number := _DIGITS[mark].fullmatch(digits):
            with suppress(ValueError):
                return float(
                    f"{match['sign']}{re.sub(r'[^0-9]', '', number[1])}.{number[2] or ''}e{exponent}"
                )
    return None


def direction(values: Sequence[float]) -> int:
    """+1 if the values rise and never fall, -1 the other way round, else 0."""
    ordered = sorted(values)
    if len(values) < 2 or ordered[0] == ordered[-1]:
        return 0
    return 1 if ordered == list(values) else -1 if ordered[::-1] == list(values) else 0
