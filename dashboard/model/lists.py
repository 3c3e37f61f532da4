"""Lists and ranges as people type them: "10, 45, 80", "1, 2, 5 keV" or "0.1:10:5"."""

import re
from collections.abc import Iterable
from typing import Self

import numpy as np

from dashboard.model.quantities import Quantity
from dashboard.model.typed import number_and_unit, read_amount, read_number

MOST_VALUES = 12
"""In one parameter's list: more colours cannot be told apart."""

_USUAL_COUNT = 5
_TO = r"\s*(?::|\.\.+|…|\sto\s)\s*"
_RANGE = re.compile(
    rf"(?:(?P<spacing>lin|log)\s*:)?(?P<start>[^:;]+?){_TO}(?P<stop>[^:;]+?)(?::(?P<count>[^:;]*))?", re.I
)
_LONGEST_ITEM = 100  # letters


class Listed(float):
    """Several values of one parameter. Where only one will do, it is the first of them."""

    values: tuple[float, ...]

    def __new__(cls, values: Iterable[float]) -> Self:
        kept = tuple(values)
        listed = super().__new__(cls, kept[0])
        listed.values = kept
        return listed

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Listed) and self.values == other.values

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.values)

    def __getnewargs__(self) -> tuple[tuple[float, ...]]:  # type: ignore[override]
        return (self.values,)


def each_value(value: float) -> tuple[float, ...]:
    return value.values if isinstance(value, Listed) else (value,)


def is_list(text: str) -> bool:
    """Whether it could be one. A lone comma may also be a decimal mark."""
    return bool(re.search(f"[,;]|{_TO}", text))


def read_list(
    text: str,
    quantity: Quantity,
    system: str,
    *,
    log: bool = False,
    whole: bool = False,
    most: int = MOST_VALUES,
    digits: int = 14,
) -> list[float]:
    """At most so many values in natural units, each once, in the order given.

    A number without a unit has that of the next that has one, or else of the last, or else of the `system`.
    A range is START:STOP or START:STOP:COUNT, evenly spaced, in the logarithm if `log`. "lin:" or "log:"
    before it overrules that. One of `whole` numbers holds them all, if there is room. The values within a
    range are rounded to `digits`, or as many more as keep their spacing.
    """
    text = text.strip().strip("[]").strip(" ,;")
    if len(text) > _LONGEST_ITEM * most:
        raise ValueError(f"a list holds at most {most:,} values")
    if len(text) < 3 * _LONGEST_ITEM and (found := _RANGE.fullmatch(text)):
        numbers, unit = _range(found, quantity, system, log, whole, most)
        items = [(number, unit) for number in _rounded(numbers, digits, whole)]
    else:
        items = _with_units(_items(text, most))
    return list(dict.fromkeys(read_amount(f"{number!r} {unit}", quantity, system) for number, unit in items))


def _items(text: str, most: int) -> list[str]:
    """Beside semicolons, or commas with a space, a bare comma is a decimal mark."""
    if ";" in text or re.search(r",\s", text):
        items = re.split(r";|,\s", text)
    elif re.search(r",0\d", text):  # as in 10,000
        items = [text]
    else:
        items = text.split(",")
    if len(items) > most:
        raise ValueError(f"a list holds at most {most:,} values, and this has {len(items):,}")
    return items


def _with_units(items: list[str]) -> list[tuple[float, str]]:
    read = []
    for item in items:
        try:
            read.append(number_and_unit(item))
        except ValueError as error:
            which = f"“{item.strip()[:20]}”" if item.strip() else "an empty place"
            raise ValueError(str(error).replace("it ", f"{which} ", 1)) from None
    unit = next((unit for _, unit in reversed(read) if unit), "")
    return [(number, unit := own or unit) for number, own in reversed(read)][::-1]


def _range(
    found: re.Match[str], quantity: Quantity, system: str, log: bool, whole: bool, most: int
) -> tuple[np.ndarray, str]:
    (start, first_unit), (stop, unit) = _with_units([found["start"], found["stop"]])
    if first_unit != unit:
        start = read_amount(f"{start!r} {first_unit}", quantity, system) / read_amount(
            f"1 {unit}", quantity, system
        )
    count = int(abs(stop - start)) + 1 if whole and abs(stop - start) < most else _USUAL_COUNT
    if found["count"] is not None:
        count = _count(found["count"])
        if not 2 <= count <= most:
            raise ValueError(f"in START:STOP:COUNT, the count must be a whole number from 2 to {most:,}")
    spacing = (found["spacing"] or "").lower()
    if spacing == "log" and min(start, stop) <= 0:
        raise ValueError("a logarithmic range needs positive ends")
    is_log = spacing == "log" or (log and not spacing and min(start, stop) > 0)
    return (np.geomspace if is_log else np.linspace)(start, stop, max(count, 2)), unit


def _count(text: str) -> int:
    """0 for what is no whole number."""
    try:
        count = read_number(text)
    except ValueError:
        return 0
    return int(count) if count.is_integer() else 0


def _rounded(numbers: np.ndarray, digits: int, whole: bool) -> list[float]:
    first, *within, last = numbers.tolist()
    if first == last:
        return [first]
    steps_from_zero = np.max(np.abs(numbers[:-1]) / np.abs(np.diff(numbers)).clip(1e-300), initial=1)
    digits = min(digits + int(np.log10(min(steps_from_zero, 1e15))), 15)
    return [first, *(round(each) if whole else float(f"{each:.{digits}g}") for each in within), last]
