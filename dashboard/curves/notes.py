"""Collects what the user should know about how a file was read."""

import threading
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import groupby

from dashboard.curves.model import Column, CurveFileError, Guess

_SPELLED_OUT = 12
_MOST_RANGES = 200
_MOST_REMARKS = 30
_LIBRARIES = threading.RLock()  # warning filters and astropy's settings belong to the whole process


@dataclass(frozen=True)
class Notes:
    """Remarks on the file, and faults of single rows, which `place` and a number locate.

    It also holds the question of which column is x, and in `chosen_x` the user's answer.
    """

    place: str = "Line"
    chosen_x: str | None = None
    x_options: dict[str, Guess] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    _remarks: dict[str, None] = field(default_factory=dict)
    _faults: dict[str, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))

    def at(self, place: str) -> "Notes":
        """The same collection, for rows that are counted another way, such as "Sheet 'a', row"."""
        return replace(self, place=place)

    def add(self, remark: str) -> None:
        self._remarks[remark] = None

    def offer_x(self, columns: Sequence[Column], doubt: str = "") -> None:
        """Each of the columns could be x, and the first was taken. `doubt` says why that may be wrong."""
        self.x_options.update({column.name: column.guess for column in columns if column.name})
        if doubt and self.chosen_x is None:
            others = " or ".join(quote(column.name or "column 1") for column in columns[1 : _SPELLED_OUT + 1])
            self.doubts.append(f"{doubt} If x is {others}, choose that.")
            self.add(self.doubts[-1])

    def fault(self, line: int, what: str) -> None:
        """Record a row's first fault, worded to follow "Line 7"."""
        self._faults[self.place].setdefault(line, what)

    def all(self) -> tuple[str, ...]:
        remarks = list(self._remarks)
        for place, faults in self._faults.items():
            lines = sorted(faults)
            remarks += [f"{place} {line} {faults[line]}." for line in lines[:_SPELLED_OUT]]
            if rest := lines[_SPELLED_OUT:]:
                remarks.append(f"{place}s {_ranges(rest)} have such faults too ({len(rest):,} more).")
        if len(remarks) > _MOST_REMARKS:
            remarks[_MOST_REMARKS:] = [f"There are {len(remarks) - _MOST_REMARKS:,} further notes."]
        return tuple(remarks)


def quote(text: object, most: int = 50) -> str:
    """A short quotation from the file, on one line."""
    words = " ".join(str(text)[:200].split())
    return f"“{words if len(words) <= most else words[: most - 1] + '…'}”"


@contextmanager
def damaged(what: str) -> Iterator[None]:
    """Round another library's reader, in which damage can show as any exception, and oddities as warnings."""
    try:
        with _LIBRARIES, warnings.catch_warnings(action="ignore"):
            yield
    except CurveFileError:
        raise
    except Exception as error:
        raise CurveFileError(f"The {what} is damaged and cannot be read: {quote(error, 150)}.") from None


def _ranges(lines: list[int]) -> str:
    runs = [[line for _, line in run] for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0])]
    words = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs[:_MOST_RANGES]]
    return ", ".join(words) + (", …" if len(runs) > _MOST_RANGES else "")
