"""Feynman diagrams as plain data. A place is a complex number in pixels: time runs along x, and y is up."""

from collections import Counter
from dataclasses import KW_ONLY, dataclass
from typing import Literal

UP, DOWN, LEFT, RIGHT = 1j, -1j, -1 + 0j, 1 + 0j


@dataclass(frozen=True)
class Particle:
    """What runs along a line. The `label` has a text for each row, and a photon's `mode` gives its colour."""

    kind: Literal["electron", "positron", "free electron", "photon"]
    label: tuple[str, ...] = ()
    mode: str | None = None


@dataclass(frozen=True)
class Line:
    """From the earlier end to the later: straight, or an arc that turns clockwise by `bend` degrees.

    The label stands on that `side` of the middle. Without one it stands above or below the loose end.
    """

    particle: Particle
    start: complex
    end: complex
    _: KW_ONLY
    side: complex = 0j
    bend: float = 0.0
    arrow: float = 0.5  # the share of the way at which a lepton has it


@dataclass(frozen=True)
class Graph:
    """One diagram. `sources` are the places of fixed fields, and `signs` are texts between its parts."""

    caption: str
    lines: tuple[Line, ...]
    _: KW_ONLY
    sources: tuple[complex, ...] = ()
    signs: tuple[tuple[complex, str], ...] = ()

    @property
    def vertices(self) -> list[complex]:
        ends = Counter(place for line in self.lines for place in (line.start, line.end))
        return [place for place, count in ends.items() if count > 1]
