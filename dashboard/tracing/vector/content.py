"""What is on a page, as plain shapes and letters in the page's places."""

from dataclasses import dataclass, field
from typing import NamedTuple

from dashboard.tracing.model import Box, Points


class Pen(NamedTuple):
    """A colour is "#rrggbb", or empty if that part is not painted."""

    stroke: str
    fill: str
    width: float
    dashes: tuple[float, ...]
    opacity: int


@dataclass(eq=False, slots=True)
class Shape:
    """One subpath. `order` counts the page's objects as they are painted; the subpaths of one share it."""

    points: Points
    box: Box
    pen: Pen
    clip: Box
    order: int
    is_closed: bool = False
    is_curved: bool = False

    @property
    def size(self) -> float:
        return max(self.box.width, self.box.height)

    @property
    def colour(self) -> str:
        return self.pen.stroke or self.pen.fill


@dataclass(eq=False, slots=True)
class Letter:
    """`turn` counts quarter turns anticlockwise; it is None for a slanted line of text."""

    text: str
    box: Box
    origin: tuple[float, float]
    size: float
    turn: int | None
    colour: str
    order: int


class Embedded(NamedTuple):
    """A picture, and its pixels along the longer side."""

    box: Box
    pixels: int


@dataclass
class Content:
    box: Box
    shapes: list[Shape] = field(default_factory=list)
    letters: list[Letter] = field(default_factory=list)
    pictures: list[Embedded] = field(default_factory=list)
