"""Puts letters together into runs of text, with their exponents and subscripts."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from dashboard.tracing import boxes
from dashboard.tracing.model import Box
from dashboard.tracing.vector.content import Content, Letter, Shape
from dashboard.tracing.vector.fonts import UNKNOWN

# In units of the font's size:
_DIGIT_HEIGHT = 0.7
_SPACE = 0.24  # between the ink of two letters
_WIDEST_SPACE = 0.75
_RAISED, _LOWERED = 0.2, 0.08
_LARGEST_LETTER = 30  # points
_SUPERSCRIPTS = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")


@dataclass(eq=False)
class Word:
    """A run of text on one line, such as a tick's label or a title. An exponent is written 10⁻³."""

    text: str
    box: Box
    size: float
    turn: int | None
    colour: str
    order: int
    letters: list[Letter]

    @property
    def is_legible(self) -> bool:
        return any(map(str.isalnum, self.text)) and self.text.count(UNKNOWN) <= len(self.text) / 2


def find_words(content: Content, not_letters: set[Shape]) -> tuple[list[Word], set[Shape]]:
    """The words, and the shapes that turn out to be letters among them."""
    letters, used = _uncovered(content), set[Shape]()
    outlines = _outlines([shape for shape in content.shapes if shape not in not_letters])
    words, last = [], None
    run: list[Letter] = []
    for letter in sorted([*letters, *outlines], key=lambda letter: letter.order):
        if last and not _follows(run, letter):
            words.append(run)
            run = []
        run.append(last := letter)
    words = _rejoined([*words, run] if run else [])
    kept = []
    for run in words:
        drawn = [letter for letter in run if letter in outlines]
        # One shape alone, or the same again and again, is a marker.
        if len(drawn) < len(run) or len({len(outlines[letter][0].points) for letter in drawn}) > 1:
            used.update(shape for letter in drawn for shape in outlines[letter])
            kept.append(word_of(run))
    return kept, used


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
    small = (s for s in shapes if s.pen.fill and not s.pen.stroke and s.size < _LARGEST_LETTER)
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


def upright(box: Box, turn: int | None) -> Box:
    """As seen by one who reads the text."""
    for _ in range(turn or 0):
        box = Box(-box.bottom, box.left, -box.top, box.right)
    return box


def _size(letters: list[Letter], turn: int | None) -> float:
    """Bitmap fonts state no useful size, so a size that the ink belies is replaced."""
    stated = max(letter.size for letter in letters)
    ink = [upright(letter.box, turn) for letter in letters if letter.size or not stated]
    tallest, widest = max(box.height for box in ink), max(box.width for box in ink)
    is_plausible = 0.6 * tallest < stated < 12 * max(tallest, widest)
    return stated if is_plausible else max(tallest / _DIGIT_HEIGHT, widest, 0.1)


def _follows(run: list[Letter], letter: Letter) -> bool:
    recent = [*run[-4:], letter]
    turns = {each.turn for each in recent if each.size}
    if len(turns) > 1:
        return False
    if None in turns:
        return boxes.distance(run[-1].box, letter.box) < 0.4 * _size(recent, 0)
    for turn in turns or (0, 1):
        size, box = _size(recent, turn), upright(letter.box, turn)
        before = upright(boxes.union(each.box for each in recent[:-1]), turn)
        is_digits = letter.text in "0123456789−-" and run[-1].text.isdigit()
        widest = (0.42 if is_digits or not turns else _WIDEST_SPACE) * size
        apart = max(box.top - before.bottom, before.top - box.bottom)
        is_beside = before.left - 0.1 * size < box.left < before.right + widest
        if (
            is_beside
            and apart < (0.25 if letter.size and run[-1].size else 0.1) * size
            and box.right > before.right - size
        ):
            return True
    return False


def _rejoined(runs: list[list[Letter]]) -> list[list[Letter]]:
    """Matplotlib paints a formula's letters first and its shapes later; ROOT paints from the right."""
    cell, grid, spans = 40, defaultdict[tuple[int, int], list[int]](list), []
    for index, run in enumerate(runs):
        spans.append(box := boxes.union(letter.box for letter in run))
        if len(run) < 40 and any(letter.size for letter in run):
            for column in range(int(box.left // cell) - 1, int(box.right // cell) + 2):
                for row in range(int(box.top // cell) - 1, int(box.bottom // cell) + 2):
                    grid[column, row].append(index)
    owner = list(range(len(runs)))

    def root(index: int) -> int:
        while owner[index] != index:
            index = owner[index]
        return index

    for index, run in enumerate(runs):
        for other in grid.get((int(spans[index].left // cell), int(spans[index].top // cell)), ()):
            if (
                other != index
                and len(run) < 40
                and _belong_together(run, runs[other], spans[index], spans[other])
            ):
                owner[root(index)] = root(other)
    joined = defaultdict(list)
    for index, run in enumerate(runs):
        joined[root(index)] += run
    return list(joined.values())


def _belong_together(run: list[Letter], text: list[Letter], own: Box, other: Box) -> bool:
    if min(abs(a.order - b.order) for a in (run[0], run[-1]) for b in (text[0], text[-1])) > 12:
        return False
    turns = {letter.turn for letter in run + text if letter.size}
    if len(turns) > 1 or None in turns or run[0].colour != text[0].colour:
        return False
    (turn,) = turns
    size = max(_size(text, turn), _size(run, turn) if any(letter.size for letter in run) else 0)
    own, other = upright(own, turn), upright(other, turn)
    shared = boxes.common(own, other)
    is_numbers = all(
        re.fullmatch(r"[-−\d.]+", "".join(letter.text for letter in each)) for each in (run, text)
    )
    is_level = abs(own.bottom - other.bottom) < 0.1 * size
    widest = 0.15 if is_numbers and is_level and min(own.height, other.height) > 0.3 * size else _WIDEST_SPACE
    if is_numbers and not is_level and min(own.height, other.height) > 0.3 * size:
        widest = 0.3 if own.right < other.left or other.right < own.left else widest
    return (
        -shared.width < widest * size
        and shared.height > min(0.1 * size, 0.5 * min(own.height, other.height)) - 0.05 * size
        and own.height < 1.8 * size
    )


def word_of(run: list[Letter]) -> Word:
    real = [letter for letter in run if letter.size]
    box = boxes.union(letter.box for letter in run)
    turn = real[0].turn if real else int(box.height > 1.5 * box.width)
    size = _size(run, turn)
    if turn is not None:
        run = sorted(run, key=lambda letter: upright(letter.box, turn).left)
    text = _spelled(run, turn, size) if real else UNKNOWN * len(run)
    return Word(text, box, size, turn, run[0].colour, run[0].order, run)


def _spelled(run: list[Letter], turn: int | None, size: float) -> str:
    if turn is None:
        return "".join(letter.text for letter in run)
    real = [letter for letter in run if letter.size]
    largest = max(letter.size for letter in real)
    feet = {letter: upright(Box(*letter.origin, *letter.origin), turn).top for letter in real}
    full = [letter for letter in real if letter.size > 0.9 * largest]
    baseline = feet[next((letter for letter in full if letter.text.isalnum()), full[0])]
    parts, right = [], None
    for letter in run:
        box, text = upright(letter.box, turn), letter.text
        is_flat = box.height < 0.17 * size and 0.2 * size < box.width > 2.5 * box.height
        if is_flat and text not in "-_¯=~∼" and box.bottom < baseline - 0.1 * size:
            text = "−"
        elif text == UNKNOWN and max(box.width, box.height) < 0.2 * size:
            text = "." if box.bottom > baseline - 0.1 * size else "·"
        foot = feet.get(letter, box.bottom + (0.25 * size if text in "−·" else 0))
        is_raised = baseline - foot > _RAISED * size and text not in "°′"
        level = 1 if is_raised else -1 if letter.size and foot - baseline > _LOWERED * size else 0
        is_spaced = right is not None and box.left - right > _SPACE * size and not level
        parts.append((level, " " * is_spaced + text))
        right = box.right if right is None else max(right, box.right)
    text = "".join(
        _script(level, "".join(t for _, t in group)) for level, group in groupby(parts, lambda p: p[0])
    )
    return re.sub(r"(?<=[\d.(\[]) (?=[\d.])|(?<=\d) (?=[)\],])|(?<=^[-−]) ", "", text)


def _script(level: int, text: str) -> str:
    if level == 1 and re.fullmatch(r"[-−+]?\d+", text):
        return text.translate(_SUPERSCRIPTS)
    return text if not level else ("^" if level == 1 else "_") + (text if text.isalnum() else f"({text})")
