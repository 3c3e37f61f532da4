"""Reads a frame's axes from the text beside it: labels, a common factor and a title."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from dashboard.curves.notes import quote
from dashboard.tracing import boxes
from dashboard.tracing.model import Axis, Box, Values
from dashboard.tracing.vector import numerals
from dashboard.tracing.vector.fonts import UNKNOWN
from dashboard.tracing.vector.frames import Frame, Spine
from dashboard.tracing.vector.scales import Label, calibrated
from dashboard.tracing.vector.words import Word

# In units of the font's size:
_LABEL_WITHIN = 2.0  # of its tick's end
_TITLE_WITHIN = 3.5  # of the labels
_CAPTION = re.compile(r"(?i)fig(ure|\.)|abb|\(?[a-h]\)")


@dataclass
class Side:
    """What stands along one spine. With labels but no axis, `fault` says why they give no scale."""

    axis: Axis | None = None
    labels: list[Word] = field(default_factory=list)
    title: Word | None = None
    fault: str = "has no labels that are text"


def read_sides(frame: Frame, others: list[Frame], words: list[Word]) -> list[list[Side]]:
    """For x and for y, the usual side and perhaps the opposite one."""
    rivals = [o.box for o in others if o is not frame and not boxes.holds(o.box, frame.box, 1)]
    near = [word for word in words if boxes.distance(word.box, frame.box) < 12 * word.size]
    own = [
        word
        for word in near
        if all(
            boxes.distance(word.box, box) + 0.3 * word.size >= boxes.distance(word.box, frame.box)
            for box in rivals
        )
    ]
    sides = [
        [
            _side(frame, axis, spine, (1, -1)[axis] * (1, -1)[index], own, near)
            for index, spine in enumerate(spines)
        ]
        for axis, spines in enumerate(frame.spines)
    ]
    labels = {word for each in sides for side in each if len(side.labels) > 1 for word in side.labels}
    spare = [word for word in near if word not in labels]
    for axis, each in enumerate(sides):
        for index, side in enumerate(each):
            _apply_factor(side, frame, axis, index, spare, own)
    return sides


def _gap(box: Box, axis: int, level: float, outward: int) -> float:
    return box[1 - axis] - level if outward > 0 else level - box[3 - axis]


def _side(frame: Frame, axis: int, spine: Spine, outward: int, own: list[Word], near: list[Word]) -> Side:
    has_ticks = spine.ticks.size > 1
    reach = float(np.median(spine.highs if outward > 0 else spine.lows)) if has_ticks else 0.0
    start, end = frame.box[axis], frame.box[axis + 2]
    beside = [
        word
        for word in own
        if -0.15 * word.size
        < _gap(word.box, axis, spine.level, outward)
        < reach + (_LABEL_WITHIN + 2 * axis) * word.size
        and start - 0.6 * word.size
        < boxes.centre(word.box)[axis]
        < end + 0.6 * word.size + (0 if axis else 0.2 * word.box.width)
    ]
    side = Side(labels=_first_row(beside, axis, spine.level, outward, reach))
    values = numerals.values_of([word.text for word in side.labels])
    numbers = [(word, value) for word, value in zip(side.labels, values, strict=True) if value is not None]
    # A label of which a sign or a letter is unknown may be left out, but not most of them.
    if len(numbers) >= max(2, 0.6 * len(values)) and (len(numbers) > 2 or len(values) == 2):
        labels = [_label(word, value, axis) for word, value in numbers]
        grid = frame.grid[axis]
        side.axis = calibrated(labels, spine.ticks, spine.lows + spine.highs) if has_ticks else None
        side.axis = side.axis or (None if has_ticks else calibrated(labels, grid, np.ones_like(grid)))
        side.fault = "has labels that fit neither a linear nor a logarithmic scale"
        if len(labels) == 2 or not (has_ticks or grid.size > 2):
            side.fault = "has too few ticks to settle its scale"
    elif any(word.is_legible for word in side.labels):
        side.fault = "has too few labels that are numbers"
    if len(side.labels) == 1 and not numbers:  # it is the title
        side.labels = []
    side.title = _title(frame, axis, spine, outward, side.labels, near if side.labels else own)
    if side.axis and side.title:
        side.axis = replace(side.axis, title=side.title.text)
    return side


def _first_row(words: list[Word], axis: int, level: float, outward: int, reach: float) -> list[Word]:
    """Of the rows of text along the spine, the nearest that has several words."""
    gaps = {word: _gap(word.box, axis, level, outward) for word in words}
    rows = []
    for first in sorted(words, key=gaps.__getitem__)[:4]:
        if gaps[first] < reach + _LABEL_WITHIN * first.size:
            depth = first.box[3 - axis] - first.box[1 - axis]
            rows.append(
                [
                    w
                    for w in words
                    if gaps[first] <= gaps[w] < gaps[first] + 0.9 * depth and w.turn == first.turn
                ]
            )
    return next((row for row in rows if len(row) > 1), rows[0] if rows else [])


def _label(word: Word, value: float, axis: int) -> Label:
    extent = word.box[axis + 2] - word.box[axis]
    reach = max(0.6 * word.size, (0.7 if word.turn is None else 0.4) * extent)
    return Label(boxes.centre(word.box)[axis], reach, value, numerals.is_power(word.text))


def _title(
    frame: Frame, axis: int, spine: Spine, outward: int, labels: list[Word], words: list[Word]
) -> Word | None:
    start, end = frame.box[axis], frame.box[axis + 2]
    edge = max(
        (_gap(w.box, axis, spine.level, outward) + w.box[3 - axis] - w.box[1 - axis] for w in labels),
        default=0,
    )
    found = []
    for word in words:
        gap, low, high = _gap(word.box, axis, spine.level, outward) - edge, word.box[axis], word.box[axis + 2]
        is_centred = abs(low + high - start - end) < 0.3 * (end - start)
        is_at_end = abs(low - start if axis else high - end) < word.size  # as in ROOT
        is_along = word.turn in (1, 3) or len(word.text) < 8 if axis else word.turn == 0
        is_placed = (
            (is_centred or is_at_end) and is_along and -0.5 * word.size < gap < _TITLE_WITHIN * word.size
        )
        if len(frame.spines[axis]) == 1 and not is_placed:  # crossed axes have their titles at the tips
            tip = (spine.level, start) if axis else (end, spine.level)
            gap, is_placed = 1e3, boxes.distance(word.box, Box(*tip, *tip)) < 1.5 * word.size
        is_text = (
            word.is_legible
            and numerals.values_of([word.text]) == [None]
            and not numerals.may_be_factor(word.text)
        )
        if (
            is_placed
            and is_text
            and word not in labels
            and high - low < 1.4 * (end - start)
            and not _CAPTION.match(word.text)
        ):
            found.append((gap, word))
    return min(found, key=lambda pair: pair[0])[1] if found else None


def _apply_factor(
    side: Side, frame: Frame, axis: int, index: int, spare: list[Word], own: list[Word]
) -> None:
    """It stands above a y axis, and at the right end of an x axis."""
    if not side.axis:
        return
    box, level = frame.box, frame.spines[axis][index].level
    for word in spare:
        size, (x, y) = word.size, boxes.centre(word.box)
        if axis:
            is_there = (
                box.top - 2.2 * size < y < box.top
                and boxes.distance(word.box, Box(level, y, level, y)) < 2.5 * size
            )
            is_there &= word in own or word.text.startswith(("1e", "×", "+"))
        else:
            depth = (y - level) * (1, -1)[index]
            is_there = (
                -size < depth < 4 * size
                and boxes.distance(word.box, Box(box.right, y, box.right, y)) < 2 * size
            )
            is_there &= x < box.right or not numerals.is_power(word.text)
            is_there &= depth > 1.2 * size or (x > box.right and word in own)
        factor = numerals.factor_of(word.text)
        is_label = word.text[0] in "-−" and not re.search("e|10[⁻⁰-⁹¹²³]", word.text)
        if not is_there or is_label or (side.axis.log and numerals.is_power(word.text)):
            continue
        if factor and not (side.axis.log and factor[1]):
            ticks = tuple((place, value * factor[0] + factor[1]) for place, value in side.axis.ticks)
            side.axis = replace(side.axis, ticks=ticks)
            return
        if numerals.may_be_factor(word.text) or set(word.text) == {UNKNOWN}:
            side.axis, side.fault = None, f"has a factor, {quote(word.text)}, that cannot be read"
            return


def shared_axis(frame: Frame, axis: int, read: dict[Frame, list[list[Side]]]) -> Side | None:
    """That of the next panel below or to the left, if it is as wide, is close, and has the same ticks."""
    for direction in (1, -1) if axis == 0 else (-1, 1):
        here = frame
        while neighbour := _neighbour(here, axis, direction, list(read)):
            if not _has_ticks_of(frame.ticks(axis), neighbour.ticks(axis)):
                break
            side, here = next((s for s in read[neighbour][axis] if s.labels), None), neighbour
            if side:
                is_facing = (side is read[neighbour][axis][0]) != (direction == (1, -1)[axis])
                if side.axis and not is_facing:
                    return side
                break
    return None


def _neighbour(frame: Frame, axis: int, direction: int, frames: list[Frame]) -> Frame | None:
    box, level = frame.box, frame.box[3 - axis if direction > 0 else 1 - axis]
    for other in sorted(frames, key=lambda other: boxes.distance(box, other.box)):
        is_in_line = all(abs(box[side] - other.box[side]) < 0.5 for side in (axis, axis + 2))
        depth = max(each[3 - axis] - each[1 - axis] for each in (box, other.box))
        if other is not frame and is_in_line and -2 < _gap(other.box, axis, level, direction) < 0.5 * depth:
            return other
    return None


def _has_ticks_of(own: Values, other: Values) -> bool:
    if min(own.size, other.size) < 2:
        return False
    apart = np.abs(own[:, None] - other)
    return bool(min(np.mean(apart.min(axis=0) < 0.3), np.mean(apart.min(axis=1) < 0.3)) > 0.8)
