"""A line of a table, before it is known what it stands for."""

from collections import Counter
from collections.abc import Iterable, Sequence
from enum import Enum, auto

from dashboard.curves.columns import numerals
from dashboard.curves.columns.numerals import Cell


class Kind(Enum):
    BLANK = auto()
    COMMENT = auto()
    TEXT = auto()
    DATA = auto()


class Row:
    """The cells of one line, and the number in each (None where there is none)."""

    __slots__ = ("cells", "kind", "line", "numbers", "text", "values", "words")

    def __init__(self, line: int, cells: Sequence[Cell], text: str = "", thousands: str = "") -> None:
        """`text` is the line as written, if it comes from a text file; with no cells it is a comment."""
        self.line, self.cells, self.text = line, cells, text
        self.values = numerals.parse_all(cells, thousands)
        self.numbers = len(cells) - self.values.count(None)
        self.words = 0 if self.numbers == len(cells) else sum(map(self.has_word, range(len(cells))))
        if self.numbers >= 2 or (self.numbers and (not self.words or self.values[0] is not None)):
            self.kind = Kind.DATA
        elif any(cell != "" for cell in cells):
            self.kind = Kind.TEXT
        else:
            self.kind = Kind.COMMENT if text and not cells else Kind.BLANK

    def __str__(self) -> str:
        return self.text or " ".join(filter(None, self.labels()))

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    def value(self, index: int) -> float | None:
        return self.values[index] if index < len(self.values) else None

    def has_word(self, index: int) -> bool:
        return self.value(index) is None and numerals.is_word(self.cell(index))

    def labels(self) -> list[str]:
        """The cells as column names."""
        return [cell if isinstance(cell, str) else f"{cell:g}" for cell in self.cells]

    def number_positions(self) -> list[int]:
        return [index for index, value in enumerate(self.values) if value is not None]


def commonest(counts: Iterable[int]) -> int:
    """The most frequent count; the first of them in a tie."""
    return Counter(counts).most_common(1)[0][0]
