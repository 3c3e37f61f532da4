"""Finds a legend's samples by the text beside them, and names the curves that are drawn like them."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Box
from dashboard.tracing.vector.content import Pen, Shape
from dashboard.tracing.vector.markers import Mark
from dashboard.tracing.vector.spelling import Word

# In units of the font's size:
_LEVEL = 0.45
_TEXT_WITHIN = 2.5
_SAMPLE_LENGTHS = 0.6, 9


@dataclass(eq=False)
class Entry:
    """A sample, which is a short line or markers or both, and its text."""

    box: Box
    line: Shape | None = None
    marks: list[Mark] = field(default_factory=list)
    word: Word | None = None

    @property
    def name(self) -> str:
        return self.word.text if self.word and self.word.is_legible else ""


def find_entries(strokes: list[Shape], marks: list[Mark], words: list[Word], frame: Box) -> list[Entry]:
    words = [word for word in words if word.turn == 0]
    if not words:
        return []
    text = np.array([(*word.box, word.size) for word in words])
    flat = [s for s in strokes if s.box.height < 0.05 and 3 < s.box.width < 0.45 * frame.width]
    entries = [Entry(shape.box, shape) for shape in flat]
    entries = [
        entry for entry in entries if any(_beside(entry, words, text)) and not _is_fraction(entry.box, words)
    ]
    lined = list(entries)
    last = {mark.kind: index for index, mark in enumerate(marks)}
    first = {mark.kind: index for index, mark in reversed(list(enumerate(marks)))}
    for index, mark in enumerate(marks):
        under = [entry for entry in lined if _is_on_sample(mark, entry)]
        if under:
            under[-1].marks.append(mark)
        elif min(index - first[mark.kind], last[mark.kind] - index) < 1 or _is_apart(marks, index):
            entries.append(Entry(boxes.grown(Box(*mark.centre, *mark.centre), mark.size / 2), marks=[mark]))
    sides = {entry: found for entry in entries if any(found := _beside(entry, words, text))}
    # With text on both sides, as in a legend of several columns, the side that all entries have counts.
    votes = Counter(found.index(None) for found in sides.values() if None in found)
    for entry, (right, left) in sides.items():
        entry.word = (left or right) if votes[0] > votes[1] else (right or left)
    nearest: dict[Word | None, Entry] = {}
    for entry in sorted(
        sides,
        key=lambda e: (bool(e.line), bool(e.marks), -round(boxes.distance(e.box, (e.word or e).box), 1)),
    ):
        nearest[entry.word] = entry
    counts = Counter(mark.kind for mark in marks)
    kept = [entry for entry in sides if nearest[entry.word] is entry]
    return [entry for entry in kept if entry.line or _is_sample(entry, kept, marks, strokes, counts)]


def _is_on_sample(mark: Mark, entry: Entry) -> bool:
    """gnuplot paints a sample's line before the curve, and its marker after."""
    if not (entry.line and boxes.has_point(entry.box, mark.centre, 0.3)):
        return False
    return abs(entry.line.order - mark.order) < 9 or abs(boxes.centre(entry.box)[0] - mark.centre[0]) < 0.3


def _is_fraction(bar: Box, words: list[Word]) -> bool:
    over = [e for word in words for e in word.letters if bar.left < boxes.centre(e.box)[0] < bar.right]
    return all(
        any(
            abs(e.box[side] - bar.top) < 0.45 * e.size for e in over if (e.box[side] > bar.top) == (side == 1)
        )
        for side in (1, 3)
    )


def _is_apart(marks: list[Mark], index: int) -> bool:
    """Not painted in one go with others of its kind."""
    mark, around = marks[index], marks[max(index - 1, 0) : index] + marks[index + 1 : index + 2]
    return not any(
        other.kind == mark.kind and abs(other.order - mark.order) <= len(mark.shapes) + 1 for other in around
    )


def _beside(entry: Entry, words: list[Word], text: np.ndarray) -> tuple[Word | None, Word | None]:
    """The nearest text on its right, and on its left."""
    left, top, right, bottom, size = text.T
    y = boxes.centre(entry.box)[1]
    fits = (
        (np.abs((top + bottom) / 2 - y) < _LEVEL * size) & (top - 0.1 * size < y) & (y < bottom + 0.1 * size)
    )
    if entry.line:
        fits &= (_SAMPLE_LENGTHS[0] * size < entry.box.width) & (entry.box.width < _SAMPLE_LENGTHS[1] * size)
    found = []
    for gaps in (left - entry.box.right, entry.box.left - right):
        gaps = np.where(fits & (gaps > 0) & (gaps < (_TEXT_WITHIN + (not entry.line)) * size), gaps, np.inf)
        found.append(words[gaps.argmin()] if np.isfinite(gaps.min()) else None)
    return found[0], found[1]


def _is_sample(
    entry: Entry, entries: list[Entry], marks: list[Mark], strokes: list[Shape], counts: Counter
) -> bool:
    """A point of the data may have text beside it too."""
    assert entry.word
    (mark,), word = entry.marks, entry.word
    aligned = [e for e in entries if e is not entry and abs(boxes.centre(e.box)[0] - mark.centre[0]) < 0.5]
    if any(boxes.distance(other.box, entry.box) < 2.5 * word.size for other in aligned):
        return True
    if any(
        s.is_closed
        and boxes.holds(s.box, boxes.union([entry.box, word.box]))
        and s.box.height < 4 * word.size
        for s in strokes
    ):
        return True
    is_with_text = -len(word.letters) - 3 <= mark.order - word.order <= len(word.letters) + 4
    return _is_apart(marks, marks.index(mark)) or (is_with_text and counts[mark.kind] > 2)


def _pattern(pen: Pen) -> tuple[float, ...]:
    """Dashes grow with the line's width, which a legend may change."""
    return tuple(round(dash / sum(pen.dashes), 1) for dash in pen.dashes)


def line_entries(pen: Pen, entries: list[Entry]) -> list[Entry]:
    """Those most like the pen."""
    coloured = [(e, e.line.pen) for e in entries if e.line and e.line.pen.stroke == pen.stroke]
    for alike in (
        [e for e, own in coloured if own[2:] == pen[2:]],
        [e for e, own in coloured if own.dashes == pen.dashes],
        [e for e, own in coloured if _pattern(own) == _pattern(pen)],
    ):
        if alike:
            return alike
    return []


def name_in_parts(pen: Pen, entries: list[Entry], pens: list[Pen]) -> str:
    """One legend may give the colours a meaning, and another, in black or grey, the dashes."""
    colours = {each.stroke for each in pens}
    lines = [
        (entry.name, entry.line.pen) for entry in entries if entry.line and entry.name and not entry.marks
    ]
    greys = [(name, own) for name, own in lines if own.stroke[1:] == own.stroke[1:3] * 3]
    if len({_pattern(own) for _, own in greys}) < 2 or len(colours) < 2:
        return ""
    by_dashes = [name for name, own in greys if _pattern(own) == _pattern(pen)]
    by_colour = [e.name for e in entries if e.name and (e.line or e.marks[0]).colour == pen.stroke]
    by_colour = [name for name in by_colour if name not in dict(greys)]
    # A colour that has a single curve, and a sample just like it, needs no second name.
    is_one = sum(each.stroke == pen.stroke for each in pens) == 1
    return f"{by_colour[0]}, {by_dashes[0]}" if len(by_dashes) == len(by_colour) == 1 and not is_one else ""
