"""Finds an axis's title, and the factor that its labels have in common."""

import re
from dataclasses import dataclass

from dashboard.tracing import boxes
from dashboard.tracing.model import Box
from dashboard.tracing.vector import numerals
from dashboard.tracing.vector.fonts import UNKNOWN
from dashboard.tracing.vector.frames import Frame, Spine
from dashboard.tracing.vector.spelling import Word

_TITLE_WITHIN = 3.5  # of the labels, in units of the font's size
_HAS_FACTOR = re.compile(r"^1e[-−+]?\d|1e[-−+]?\d+$|^[×·] ?10|[_^]\([×·] ?10")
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


def find_title(edge: Edge, labels: list[Word], words: list[Word], rivals: list[Box]) -> Word | None:
    (start, end), axis = edge.span, edge.axis
    beyond = max((edge.gap(word) + edge.depth(word) for word in labels), default=0)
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
    is_number = numerals.values_of([word.text]) != [None] or numerals.may_be_factor(word.text)
    return word.is_legible and not is_number and not _CAPTION.match(word.text)


def _is_at_tip(edge: Edge, word: Word) -> bool:
    """Where Mathematica and textbooks put the title of an axis that has no frame."""
    level, box = edge.spine.level, word.box
    if edge.axis:
        is_across = abs(boxes.centre(box)[0] - level) < 0.6 * word.size
        return is_across and 0 < edge.span[0] - box.bottom < 2 * word.size
    return abs(boxes.centre(box)[1] - level) < 0.6 * word.size and 0 < box.left - edge.span[1] < 2 * word.size


def find_factor(edge: Edge, words: list[Word], own: list[Word], is_log: bool) -> Word | None:
    """It stands above a y axis, and at the right end of an x axis. It may be one that cannot be read."""
    for word in words:
        is_label = re.fullmatch(r"[-−][\d.]+", word.text) and word not in own
        if (
            is_label
            or (is_log and numerals.is_power(word.text))
            or not _is_at_corner(edge, word, word in own)
        ):
            continue
        if numerals.factor_of(word.text) or numerals.may_be_factor(word.text):
            return word
        if _HAS_FACTOR.search(word.text):  # it has run into a heading, a title or a label
            return word
        if set(word.text) == {UNKNOWN} and 3 < len(word.text) < 8 and word in own:
            return word
    return None


def _is_at_corner(edge: Edge, word: Word, is_own: bool) -> bool:
    box, level, size, (x, y) = edge.frame.box, edge.spine.level, word.size, boxes.centre(word.box)
    if edge.axis:
        is_above = (
            box.top - 2.2 * size < y < box.top
            and boxes.distance(word.box, Box(level, y, level, y)) < 2.5 * size
        )
        # Between two panels, a factor at the left is the lower one's, even if it is nearer the upper.
        return is_above and (is_own or (edge.index == 0 and not numerals.is_power(word.text)))
    depth = (y - level) * edge.outward
    is_at_end = (
        -size < depth < 4 * size and boxes.distance(word.box, Box(box.right, y, box.right, y)) < 2 * size
    )
    if edge.index and depth < 1.5 * size:
        return False  # it is the right axis's
    is_label = x > box.right and (numerals.is_power(word.text) or not is_own)
    return is_at_end and not is_label and (depth > 1.2 * size or x > box.right)
