"""Finds an axis's title."""

import re
from dataclasses import dataclass

from dashboard.tracing import boxes
from dashboard.tracing.model import Box
from dashboard.tracing.vector import numerals
from dashboard.tracing.vector.frames import Frame, Spine
from dashboard.tracing.vector.spelling import Word

_TITLE_WITHIN = 3.5  # of the labels, in units of the font's size
_CAPTION = re.compile(r"(?i)fig(ure|\.)|abb|\(?[a-h]\)")


def gap_to(box: Box, axis: int, level: float, outward: int) -> float:
    """From a line along this axis to the box's near side."""
    return box[1 - axis] - level if outward > 0 else level - box[3 - axis]


@dataclass(frozen=True)
class Edge:
    """One side of a frame. `axis` is 0 for x and 1 for y; `index` is 0 at the bottom or left, and else 1."""

    frame: Frame
    axis: int
    index: int

    @property
    def spine(self) -> Spine:
        return self.frame.spines[self.axis][self.index]

    @property
    def outward(self) -> int:
        return 1 if self.axis == self.index else -1

    @property
    def span(self) -> tuple[float, float]:
        return self.frame.box[self.axis], self.frame.box[self.axis + 2]

    def gap(self, word: Word) -> float:
        return gap_to(word.box, self.axis, self.spine.level, self.outward)

    def depth(self, word: Word) -> float:
        return word.box[3 - self.axis] - word.box[1 - self.axis]

    def beyond(self, words: list[Word]) -> float:
        """From the spine to the far side of these."""
        return max((self.gap(word) + self.depth(word) for word in words), default=0)


def find_title(edge: Edge, labels: list[Word], words: list[Word], rivals: list[Box]) -> Word | None:
    (start, end), axis, beyond = edge.span, edge.axis, edge.beyond(labels)
    texts, found = [word for word in words if word not in labels and _may_be_title(word)], []
    for word in texts:
        gap, low, high = edge.gap(word) - beyond, word.box[axis], word.box[axis + 2]
        is_centred = abs(low + high - start - end) < 0.3 * (end - start)
        is_at_end = abs(low - start if axis else high - end) < word.size  # as in ROOT
        is_along = (word.turn in (1, 3) or len(word.text) < 8) if axis else word.turn == 0
        is_near = -0.5 * word.size < gap < _TITLE_WITHIN * word.size and high - low < 1.4 * (end - start)
        is_own = all(boxes.distance(word.box, box) > min(gap, word.size) for box in rivals)
        if (is_centred or is_at_end) and is_along and is_near and is_own:
            found.append((gap, word))
    if found:
        return min(found, key=lambda pair: pair[0])[1]
    is_in_grid = any(boxes.distance(box, edge.frame.box) < 0.6 * (end - start) for box in rivals)
    if is_in_grid or any(spine.ticks.size > 1 for spine in edge.frame.spines[axis][1:]):
        return None
    return next((word for word in texts if _is_at_tip(edge, word)), None)


def _may_be_title(word: Word) -> bool:
    is_number = numerals.is_numeric(word.text) or numerals.has_operator(word.text)
    return word.is_legible and not is_number and not _CAPTION.match(word.text)


def _is_at_tip(edge: Edge, word: Word) -> bool:
    """Where Mathematica and textbooks put the title of an axis that has no frame."""
    level, box = edge.spine.level, word.box
    if edge.axis:
        is_across = abs(boxes.centre(box)[0] - level) < 0.6 * word.size
        return is_across and 0 < edge.span[0] - box.bottom < 2 * word.size
    return abs(boxes.centre(box)[1] - level) < 0.6 * word.size and 0 < box.left - edge.span[1] < 2 * word.size
