"""Reads a frame's axes from the labels beside its ticks."""

from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from dashboard.curves.notes import quote
from dashboard.tracing import boxes
from dashboard.tracing.model import Axis, Box
from dashboard.tracing.vector import factors, numerals
from dashboard.tracing.vector.frames import Frame
from dashboard.tracing.vector.scales import Label, calibrated
from dashboard.tracing.vector.spelling import Word
from dashboard.tracing.vector.titles import Edge, find_title

# In units of the font's size:
_LABEL_WITHIN = 2.0  # of its tick's end
_ALL_WITHIN = 12  # of the frame
_LONGEST_LABEL = 14  # letters
_NO_FIT = "has labels that fit neither a linear nor a logarithmic scale"


@dataclass
class Side:
    """What stands along one spine. Without an axis, `fault` says why."""

    axis: Axis | None = None
    labels: list[Word] = field(default_factory=list)
    title: Word | None = None
    fault: str = "has no labels that are text"
    has_numbers: bool = False
    factor: Word | None = None

    @property
    def heading(self) -> str:
        """The title, with a unit that only the labels have."""
        text, units = self.title.text if self.title else "", {word.text[-1] for word in self.labels}
        return " ".join([text, *(f"[{unit}]" for unit in "%°" if unit in units and unit not in text)]).strip()

    def refuse(self, fault: str) -> None:
        self.axis, self.fault = None, fault


def read_all(frames: list[Frame], words: list[Word]) -> dict[Frame, list[list[Side]]]:
    """For each frame, and for x and y: the bottom or left side, and perhaps the opposite one."""
    read = {frame: _sides(frame, frames, words) for frame in frames}
    # Labels midway between two panels belong to the side that usually has them.
    usual = {word for sides in read.values() for each in sides if each[0].axis for word in each[0].labels}
    for each in (each for sides in read.values() for each in sides):
        each[1:] = [Side() if len(usual.intersection(side.labels)) > 1 else side for side in each[1:]]
    sides = [side for own in read.values() for each in own for side in each]
    labels = {word for side in sides if side.axis for word in side.labels}
    for frame, own in read.items():
        _add_titles_and_factors(frame, own, frames, [word for word in words if word not in labels])
    claims = Counter(side.factor for side in sides if side.axis)
    for side in sides:
        if side.axis and side.factor and claims[side.factor] > 1:
            side.refuse(f"has a factor, {quote(side.factor.text)}, that may be another axis's")
    known = {word for side in sides for word in (*side.labels, side.title, side.factor)}
    for frame, own in read.items():
        _refuse_doubtful(frame, own, frames, [word for word in words if word not in known])
    return read


def _surroundings(
    frame: Frame, frames: list[Frame], words: list[Word]
) -> tuple[list[Box], list[Word], list[Word]]:
    """The other frames, the words near this one, and those of them that are no nearer to another."""
    rivals = [o.box for o in frames if o is not frame and not boxes.holds(o.box, frame.box, 1)]
    near = [word for word in words if boxes.distance(word.box, frame.box) < _ALL_WITHIN * word.size]
    return rivals, near, [word for word in near if not _is_nearer_another(word, frame.box, rivals)]


def _sides(frame: Frame, frames: list[Frame], words: list[Word]) -> list[list[Side]]:
    rivals, near, own = _surroundings(frame, frames, words)
    edges = [Edge(frame, axis, index) for axis in (0, 1) for index in range(len(frame.spines[axis]))]
    # The bottom and left sides may have labels that come nearer the next panel, if the two are close.
    outside = [
        word for word in near if not any(boxes.has_point(box, boxes.centre(word.box)) for box in rivals)
    ]
    sides = {edge: _side(edge, own, rivals) for edge in edges}
    for edge in (edge for edge in edges if not sides[edge].axis and not edge.index and len(own) < len(near)):
        if (
            (wider := _side(edge, outside, rivals)).axis
            and len(wider.labels) > 2
            and _hugs(edge, wider.labels)
        ):
            sides[edge] = wider
    return [[side for edge, side in sides.items() if edge.axis == axis] for axis in (0, 1)]


def _add_titles_and_factors(
    frame: Frame, sides: list[list[Side]], frames: list[Frame], words: list[Word]
) -> None:
    rivals, near, own = _surroundings(frame, frames, words)
    unfitted = {word for each in sides for side in each if side.has_numbers for word in side.labels}
    # The last label of a panel above may well read 1e-05.
    spare = [
        word for word in near if word not in unfitted and not any(_is_beside(word, box) for box in rivals)
    ]
    for edge, side in _edges(frame, sides):
        side.title = find_title(edge, side.labels, near if side.labels else own, rivals)
        side.factor = factors.find_factor(edge, side.labels, spare, own) if side.labels else None
        side.axis = side.axis and replace(side.axis, title=side.heading)
        if side.axis and side.factor:
            side.axis = factors.scaled(side.axis, side.factor)
            side.fault = f"has a factor, {quote(side.factor.text)}, that cannot be read"


def _refuse_doubtful(frame: Frame, sides: list[list[Side]], frames: list[Frame], words: list[Word]) -> None:
    """`words` are those that are no label, title or factor of any axis."""
    rivals, near, own = _surroundings(frame, frames, words)
    # A factor between two panels puts both in doubt.
    own += [
        w for w in near if numerals.has_operator(w.text) and all(boxes.distance(w.box, b) for b in rivals)
    ]
    texts = [[word.text for side in each for word in side.labels] for each in sides]
    x_turns, y_turns = ({word.turn for side in each for word in side.labels} for each in sides)
    # Turned either way, x and y would be exchanged. Labels of y alone often read upwards.
    is_on_its_side = x_turns == y_turns == {1} or y_turns == {3}
    for edge, side in ((edge, side) for edge, side in _edges(frame, sides) if side.axis):
        if is_on_its_side:
            side.refuse("seems to lie on its side: turn a screenshot upright, and trace that")
        elif word := factors.find_doubt(edge, side.labels, own):
            side.refuse(f"has {quote(word.text)} beside it, which may change its numbers")
        elif numerals.has_doubtful_marks([word.text for word in side.labels], texts[1 - edge.axis]):
            side.refuse("has labels that may be either decimals or thousands")


def _edges(frame: Frame, sides: list[list[Side]]) -> list[tuple[Edge, Side]]:
    return [(Edge(frame, axis, index), side) for axis in (0, 1) for index, side in enumerate(sides[axis])]


def _is_beside(word: Word, frame: Box) -> bool:
    """Where that frame's labels of y stand."""
    is_level = frame.top - 0.5 * word.size < boxes.centre(word.box)[1] < frame.bottom + 0.5 * word.size
    return is_level and 0 < max(frame.left - word.box.right, word.box.left - frame.right) < 1.2 * word.size


def _is_nearer_another(word: Word, frame: Box, rivals: list[Box]) -> bool:
    own = boxes.distance(word.box, frame) - 0.3 * word.size
    return any(boxes.distance(word.box, box) < own for box in rivals)


def _hugs(edge: Edge, labels: list[Word]) -> bool:
    return all(edge.gap(word) < _tick_reach(edge) + 0.7 * word.size for word in labels)


def _tick_reach(edge: Edge) -> float:
    spine = edge.spine
    return float(np.median(spine.highs if edge.outward > 0 else spine.lows)) if spine.ticks.size > 1 else 0.0


def _side(edge: Edge, words: list[Word], rivals: list[Box]) -> Side:
    row = [word for word in _first_row(edge, words) if not numerals.is_only_factor(word.text)]
    ticks = edge.spine.ticks if edge.spine.ticks.size > 1 else edge.frame.grid[edge.axis]
    lengths = edge.spine.lows + edge.spine.highs if edge.spine.ticks.size > 1 else np.ones_like(ticks)
    values = numerals.values_of([word.text for word in row])
    numbers = {word: _label(word, v, edge.axis) for word, v in zip(row, values, strict=True) if v is not None}
    if len(row) < 2 or (len(numbers) < 2 and not _are_at_ticks(row, ticks, edge.axis)):
        return Side()
    side = Side(labels=row, has_numbers=len(numbers) > 2)
    # A label of which a sign or a letter is unknown may be left out, but not most of them.
    if len(numbers) < max(2, 0.6 * len(row)) or len(numbers) == 2 < len(row):
        is_legible = any(word.is_legible for word in row)
        return replace(side, fault="has too few labels that are numbers") if is_legible else side
    side.fault = _NO_FIT if len(numbers) > 2 and ticks.size > 2 else "has too few ticks to settle its scale"
    side.axis = calibrated(list(numbers.values()), ticks, lengths)
    # Where two panels meet, the last label of one stands by the first tick of the other.
    doubtful = [word for word in numbers if _is_at_joint(edge, word, rivals)]
    powers = [word for word in numbers if numerals.may_be_factor(word.text)]
    if len(powers) == 1 and edge.index == 1 and edge.axis == 0 and not side.axis:  # the factor of a y axis
        side.labels = [word for word in row if word not in powers]
        doubtful += powers
    for left_out in [*([word] for word in doubtful), doubtful]:
        kept = {word: label for word, label in numbers.items() if word not in left_out}
        if not side.axis and (axis := calibrated(list(kept.values()), ticks, lengths)):
            side.axis, side.labels = axis, [word for word in row if word not in left_out]
    return side


def _first_row(edge: Edge, words: list[Word]) -> list[Word]:
    """Of the rows of text along the spine, the nearest that has several words."""
    (start, end), reach, gaps = edge.span, _tick_reach(edge), {}
    for word in words:
        slack = 0.6 * word.size + (0 if edge.axis else 0.2 * word.box.width)
        if (
            start - slack < boxes.centre(word.box)[edge.axis] < end + slack
            and edge.gap(word) > -0.15 * word.size
        ):
            gaps[word] = edge.gap(word)
    for first in sorted(gaps, key=gaps.__getitem__)[:4]:
        # The labels of y may be set flush left, and then the longest comes nearest.
        last = gaps[first] + 0.9 * edge.depth(first)
        row = [word for word, gap in gaps.items() if gaps[first] <= gap < last and word.turn == first.turn]
        if len(row) > 1 and gaps[first] < reach + _LABEL_WITHIN * first.size:
            return row
    return []


def _label(word: Word, value: float, axis: int) -> Label:
    extent = word.box[axis + 2] - word.box[axis]
    reach = max(0.6 * word.size, (0.7 if word.turn is None else 0.4) * extent)
    return Label(boxes.centre(word.box)[axis], reach, value, numerals.is_power(word.text))


def _are_at_ticks(row: list[Word], ticks: np.ndarray, axis: int) -> bool:
    """Names and outlined numbers are labels too, and the heading of the next panel is not."""
    is_at = [np.abs(ticks - boxes.centre(w.box)[axis]).min(initial=np.inf) < 0.5 * w.size for w in row]
    return np.mean(is_at) > 0.7 and all(len(word.text) <= _LONGEST_LABEL for word in row)


def _is_at_joint(edge: Edge, word: Word, rivals: list[Box]) -> bool:
    place, axis, (start, end) = boxes.centre(word.box)[edge.axis], edge.axis, edge.span
    is_at_end = min(abs(place - start), abs(place - end)) < word.size
    return is_at_end and any(
        boxes.distance(box, edge.frame.box) < 2 * word.size
        and min(abs(place - box[axis]), abs(place - box[axis + 2])) < word.size
        and (box[axis] > end - 2 or box[axis + 2] < start + 2)
        for box in rivals
    )
