"""Puts letters, and shapes that stand for letters, together into runs of text."""

import re
from bisect import bisect
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Box
from dashboard.tracing.vector.content import Content, Letter, Shape
from dashboard.tracing.vector.fonts import UNKNOWN
from dashboard.tracing.vector.spelling import Word, foot_of, size_of, upright, word_of

# In units of the font's size, between the ink of two letters:
_WIDEST_SPACE = 0.75
_WITHIN_A_NUMBER = 0.42
_LARGEST_LETTER = 30  # points
_LONGEST_FORMULA = 40  # letters


def find_words(content: Content, ticks: set[Shape]) -> tuple[list[Word], set[Shape]]:
    """The words, and the shapes that turn out to be letters among them."""
    letters = _painted_once(_uncovered(content))
    used: set[Shape] = set()
    shapes = [shape for shape in content.shapes if shape not in ticks]
    outlines = _outlines(shapes) | _stroked_minuses(shapes, letters)
    # Labels may touch, but a tick is painted between them.
    breaks = sorted(tick.order for tick in ticks)
    runs: list[list[Letter]] = []
    for letter in sorted([*letters, *outlines], key=lambda letter: letter.order):
        if (
            runs
            and bisect(breaks, runs[-1][-1].order) == bisect(breaks, letter.order)
            and _follows(runs[-1], letter)
        ):
            runs[-1].append(letter)
        else:
            runs.append([letter])
    kept = []
    stretches = groupby(runs, lambda run: bisect(breaks, run[0].order))
    for run in (run for _, stretch in stretches for run in _rejoined(list(stretch))):
        drawn = [letter for letter in run if letter in outlines]
        # One shape alone, or the same again and again, is a marker.
        if len(drawn) < len(run) or len({len(outlines[letter][0].points) for letter in drawn}) > 1:
            used.update(shape for letter in drawn for shape in outlines[letter])
            kept.append(word_of(run))
    return kept, used


def _painted_once(letters: list[Letter]) -> list[Letter]:
    """ROOT paints some text twice. The letters of a ligature share a place too, but also their object."""
    orders: dict[tuple[str, float, float], int] = {}
    return [
        e
        for e in letters
        if orders.setdefault((e.text, round(e.box.left, 1), round(e.box.top, 1)), e.order) == e.order
    ]


def _uncovered(content: Content) -> list[Letter]:
    """Authors change a label by laying a white patch and new text over it."""
    patches = [
        s for s in content.shapes if s.pen.fill == "#ffffff" and s.pen.opacity == 255 and len(s.points) <= 5
    ]
    if not patches or not content.letters:
        return content.letters
    sides = np.array([letter.box for letter in content.letters])
    orders, is_hidden = np.array([letter.order for letter in content.letters]), np.zeros(len(sides), bool)
    for patch in patches:
        box = boxes.grown(boxes.common(patch.box, patch.clip), 0.2)
        is_hidden |= (
            (orders < patch.order) & (sides[:, :2] >= box[:2]).all(1) & (sides[:, 2:] <= box[2:]).all(1)
        )
    return [letter for letter, hidden in zip(content.letters, is_hidden, strict=True) if not hidden]


def _outlines(shapes: list[Shape]) -> dict[Letter, list[Shape]]:
    """Small filled shapes, as letters that have no size or direction until they join a word."""
    found: dict[Letter, list[Shape]] = {}
    small = [s for s in shapes if s.pen.fill and not s.pen.stroke and s.size < _LARGEST_LETTER]
    forms = [(s.pen, len(s.points), round(s.box.width, 1), round(s.box.height, 1)) for s in small]
    repeats = Counter(form for form, following in pairwise(forms) if form == following)
    # Markers are as wide as high, and come one after another. No word has that of its letters.
    markers = {
        form
        for form, count in repeats.items()
        if count > 2 and form[3] > 1.5 and 0.8 < form[2] / form[3] < 1.25
    }
    small = [shape for shape, form in zip(small, forms, strict=True) if form not in markers]
    for order, parts in groupby(small, lambda shape: shape.order):
        glyphs: list[list[Shape]] = []
        for part in parts:  # the hole of an "o" is a subpath too
            if glyphs and not boxes.distance(glyphs[-1][0].box, part.box):
                glyphs[-1].append(part)
            else:
                glyphs.append([part])
        for glyph in glyphs:
            box = boxes.union(part.box for part in glyph)
            found[Letter(UNKNOWN, box, (box.left, box.bottom), 0, None, glyph[0].colour, order)] = glyph
    return found


def _stroked_minuses(shapes: list[Shape], letters: list[Letter]) -> dict[Letter, list[Shape]]:
    """Short strokes just before a digit. To miss them would mirror an axis."""
    digits = [letter for letter in letters if letter.text.isdigit() and letter.turn == 0]
    strokes = [
        s for s in shapes if s.pen.stroke and len(s.points) == 2 and s.box.height < 0.05 and s.size < 15
    ]
    left, top, _, bottom = np.reshape([digit.box for digit in digits], (-1, 4)).T
    height, found = bottom - top, {}
    for stroke in strokes:
        box = stroke.box
        is_before = (box.right < left) & (left < box.right + 0.45 * height)
        is_sized = (0.35 * height < box.width) & (box.width < 1.25 * height)
        for index in np.flatnonzero(
            is_before & is_sized & (np.abs((top + bottom) / 2 - box.top) < 0.25 * height)
        )[:1]:
            found[replace(digits[index], text="−", box=boxes.grown(box, 0.03 * float(height[index])))] = [
                stroke
            ]
    return found


def _follows(run: list[Letter], letter: Letter) -> bool:
    recent = [*run[-4:], letter]
    turns = {each.turn for each in recent if each.size}
    if len(turns) > 1 or (letter.colour != run[-1].colour and not (letter.size and run[-1].size)):
        return False
    if None in turns:
        ends = run[-1:] if letter.size else [run[0], run[-1]]  # a drawn minus may be painted last
        return min(boxes.distance(end.box, letter.box) for end in ends) < 0.4 * size_of(recent, 0)
    return any(_is_next(recent[:-1], letter, turn, bool(turns)) for turn in turns or (0, 1))


def _is_next(before: list[Letter], letter: Letter, turn: int | None, is_text: bool) -> bool:
    size, box = size_of([*before, letter], turn), upright(letter.box, turn)
    span = upright(boxes.union(each.box for each in before), turn)
    is_digits = letter.text in "0123456789−-" and before[-1].text.isdigit()
    widest = (_WITHIN_A_NUMBER if is_digits or not is_text else _WIDEST_SPACE) * size
    is_beside = span.left - 0.1 * size < box.left < span.right + widest and box.right > span.right - size
    apart = max(box.top - span.bottom, span.top - box.bottom)
    is_level = apart < (0.25 if letter.size and before[-1].size else 0.1) * size
    return is_beside and is_level and not _is_other_line(before, [letter], turn, box.left - span.right, size)


def _is_other_line(
    first: list[Letter], second: list[Letter], turn: int | None, gap: float, size: float
) -> bool:
    """Whether their baselines are too far apart for an exponent or a subscript."""
    for label, sign in ((first, second[0]), (second, first[0])):
        # A factor may touch the last label, and is not its exponent.
        is_after = upright(sign.box, turn).left > upright(label[0].box, turn).left
        if (
            sign.text == "×"
            and is_after
            and label[0].size
            and abs(foot_of(sign, turn) - foot_of(label[0], turn)) > 0.25 * size
        ):
            return True
    ends = [
        max((letter for letter in each if letter.text.isalnum()), key=lambda e: round(e.size), default=None)
        for each in (first[::-1], second)
    ]
    if not (ends[0] and ends[1]):
        return False
    small, large = sorted((ends[0], ends[1]), key=lambda letter: letter.size)
    raised = (foot_of(large, turn) - foot_of(small, turn)) / size
    if small.size < 0.92 * large.size:
        return not -0.56 < raised < 0.85
    if large.size < 0.92 * size:  # both are in scripts, one above the other perhaps
        return False
    return abs(raised) > 0.25 and (abs(raised) > 0.7 or not -0.1 * size < gap < 0.25 * size)


def _rejoined(runs: list[list[Letter]]) -> list[list[Letter]]:
    """Matplotlib paints a formula's letters first and its shapes later; ROOT paints from the right."""
    spans = [boxes.union(letter.box for letter in run) for run in runs]
    owners = list(range(len(runs)))

    def owner(index: int) -> int:
        while owners[index] != index:
            index = owners[index]
        return index

    for index, run in enumerate(runs):
        if len(run) < _LONGEST_FORMULA and (size := max(letter.size for letter in run)):
            for other in range(max(index - 8, 0), min(index + 9, len(runs))):
                is_near = other != index and boxes.distance(spans[index], spans[other]) < max(size, 12)
                if is_near and _belong_together(runs[other], run, spans[other], spans[index]):
                    owners[owner(other)] = owner(index)
    joined = defaultdict[int, list[Letter]](list)
    for index, run in enumerate(runs):
        joined[owner(index)] += run
    return list(joined.values())


def _belong_together(run: list[Letter], text: list[Letter], own: Box, other: Box) -> bool:
    turns = {letter.turn for letter in run + text if letter.size}
    if len(turns) > 1 or None in turns or run[0].colour != text[0].colour or len(run) >= _LONGEST_FORMULA:
        return False
    (turn,) = turns
    size = size_of(run + text, turn)
    own, other = upright(own, turn), upright(other, turn)
    shared, lower = boxes.common(own, other), min(own.height, other.height)
    widest = _WIDEST_SPACE
    if lower > 0.3 * size and all(
        re.match(r"[-−]?[\d.]", "".join(e.text for e in each[:2])) for each in (run, text)
    ):
        # The labels of neighbouring ticks, unless one is the other's exponent.
        widest = 0.15 if abs(own.bottom - other.bottom) < 0.1 * size else 0.3
    is_level = shared.height > min(0.1 * size, 0.5 * lower) - 0.05 * size and own.height < 1.8 * size
    return (
        -shared.width < widest * size
        and is_level
        and not _is_other_line(run, text, turn, -shared.width, size)
    )
