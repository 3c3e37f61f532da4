"""The factor and the offset that an axis's labels have in common.

One that stands where programs put it is applied. Any other text by an axis that could change its numbers
leaves the axis unread.
"""

import re
from dataclasses import replace

from dashboard.tracing import boxes
from dashboard.tracing.model import Axis, Box
from dashboard.tracing.vector import numerals
from dashboard.tracing.vector.fonts import UNKNOWN
from dashboard.tracing.vector.spelling import Word
from dashboard.tracing.vector.titles import Edge

# In units of the font's size:
_MARGIN = 3.0  # beyond the labels and the axis's ends
_CORNER = 2.5

_E_FORM = r"(?:1e[-−+]?\d+|[+−]\d(?:\.\d+)?e[-−]?\d+)"
_IN_OTHER_TEXT = re.compile(rf"^{_E_FORM}|{_E_FORM}$|^[×·] ?10|[_^]\([×·] ?10")
_PAINTED_AT_AN_END = re.compile(rf"^(?:{_E_FORM}|×10)|(?:{_E_FORM}|(?<!\d)×10[-−]?\d+)(?:[+−][\d.×−]+)?$")


def scaled(axis: Axis, word: Word) -> Axis | None:
    factor = numerals.factor_of(word.text)
    # A power with no sign before it may be a factor, or a label that has strayed.
    if not factor or (axis.log and factor[1]) or numerals.is_power(word.text):
        return None
    return replace(axis, ticks=tuple((place, value * factor[0] + factor[1]) for place, value in axis.ticks))


def find_factor(edge: Edge, labels: list[Word], words: list[Word], own: list[Word]) -> Word | None:
    """It stands above a y axis, and at the right end of an x axis. It may be one that cannot be read."""
    has_powers = any(numerals.is_power(word.text) for word in labels)
    for word in words:
        is_label = re.fullmatch(r"[-−][\d.]+", word.text) and word not in own
        if is_label or (has_powers and numerals.is_power(word.text)):
            continue
        is_outlined = set(word.text) == {UNKNOWN} and 2 < len(word.text) < 12 and word in own
        if _is_at_corner(edge, labels, word, word in own) and (
            is_outlined
            or numerals.factor_of(word.text)
            or numerals.may_be_factor(word.text)
            or _has_one(word)
        ):
            return word
    return None


def find_doubt(edge: Edge, labels: list[Word], words: list[Word]) -> Word | None:
    """Of the words that nothing else accounts for, one that may bear on this axis."""
    (start, end), beyond = edge.span, edge.beyond(labels)
    has_powers = any(numerals.is_power(word.text) for word in labels)
    for word in words:
        place, gap, size = boxes.centre(word.box)[edge.axis], edge.gap(word), word.size
        past = max(start - place, place - end)
        if numerals.has_operator(word.text) or (numerals.is_power(word.text) and gap > 0 and not has_powers):
            is_in_margin = gap + edge.depth(word) > 0 and gap < beyond + _MARGIN * size
            # Over a y axis it may start well to the right. At either end it may be inside the frame.
            is_at_end = place < start + _CORNER * size if edge.axis else place > end - 2 * _CORNER * size
            is_near = is_in_margin or (is_at_end and gap + edge.depth(word) > -_MARGIN * size)
            if is_near and past < (_MARGIN + 1) * size:
                return word
        elif numerals.is_numeric(word.text) and past < -size and 0 < gap < beyond + 0.8 * size:
            return word  # a second row of labels, or the denominators of fractions
    return None


def _has_one(word: Word) -> bool:
    """A factor may run into a heading, a title or a label, or be printed over it."""
    painted = "".join(letter.text for letter in sorted(word.letters, key=lambda letter: letter.order))
    return bool(_IN_OTHER_TEXT.search(word.text) or _PAINTED_AT_AN_END.search(painted))


def _is_at_corner(edge: Edge, labels: list[Word], word: Word, is_own: bool) -> bool:
    box, level, size, (x, y) = edge.frame.box, edge.spine.level, word.size, boxes.centre(word.box)
    if edge.axis:
        is_above = box.top - 2.2 * size < y < box.top
        reach = (0.5 if edge.index else _CORNER) * size  # further right is a colour bar's
        is_close = boxes.distance(word.box, Box(level, y, level, y)) < reach
        # Between two panels, a factor at the left is the lower one's, even if it is nearer the upper.
        return is_above and is_close and (is_own or (edge.index == 0 and not numerals.is_power(word.text)))
    depth = (y - level) * edge.outward
    is_level = -size < depth < max(4 * size, edge.beyond(labels) + 1.5 * size)
    is_at_end = is_level and boxes.distance(word.box, Box(box.right, y, box.right, y)) < 2 * size
    if edge.index and depth < 1.5 * size:
        return False  # it is the right axis's
    is_label = x > box.right and (numerals.is_power(word.text) or not is_own)
    return is_at_end and not is_label and (depth > 1.2 * size or x > box.right)
