"""Spells out a run of letters, with its spaces, exponents and subscripts."""

import re
from dataclasses import dataclass
from itertools import groupby

from dashboard.tracing import boxes
from dashboard.tracing.model import Box
from dashboard.tracing.vector.content import Letter
from dashboard.tracing.vector.fonts import UNKNOWN

# In units of the font's size:
_DIGIT_HEIGHT = 0.7
_SPACE = 0.24  # between the ink of two letters
_LOST_SIGN = 0.4  # before an exponent: room for a minus that PDFium does not report
_RAISED, _LOWERED = 0.2, 0.08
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


def upright(box: Box, turn: int | None) -> Box:
    """As seen by one who reads the text."""
    for _ in range(turn or 0):
        box = Box(-box.bottom, box.left, -box.top, box.right)
    return box


def size_of(letters: list[Letter], turn: int | None) -> float:
    """Bitmap fonts state no useful size, so a size that the ink belies is replaced."""
    stated = max(letter.size for letter in letters)
    ink = [upright(letter.box, turn) for letter in letters if letter.size or not stated]
    tallest, widest = max(box.height for box in ink), max(box.width for box in ink)
    is_plausible = 0.6 * tallest < stated < 12 * max(tallest, widest)
    return stated if is_plausible else max(tallest / _DIGIT_HEIGHT, widest, 0.1)


def foot_of(letter: Letter, turn: int | None) -> float:
    """The level of its baseline."""
    return upright(Box(*letter.origin, *letter.origin), turn).top


def word_of(run: list[Letter]) -> Word:
    real = [letter for letter in run if letter.size]
    box = boxes.union(letter.box for letter in run)
    turn = real[0].turn if real else int(box.height > 1.5 * box.width)
    size = size_of(run, turn)
    if turn is not None:
        run = sorted(run, key=lambda letter: upright(letter.box, turn).left)
    text = _spelled(run, turn, size) if real else UNKNOWN * len(run)
    return Word(text, box, size, turn, run[0].colour, run[0].order, run)


def _spelled(run: list[Letter], turn: int | None, size: float) -> str:
    real = [letter for letter in run if letter.size]
    if turn is None:
        return _slanted(run, real)
    largest = max(letter.size for letter in real)
    feet = {letter: foot_of(letter, turn) for letter in real}
    full = [letter for letter in real if letter.size > 0.9 * largest]
    baseline = feet[next((letter for letter in full if letter.text.isalnum()), full[0])]
    parts, right = list[tuple[int, str]](), None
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
        level = 0 if text in ",.()[]/|=" and letter.size > 0.9 * largest else level
        is_spaced = right is not None and box.left - right > _SPACE * size and not level
        if (
            level == 1
            and right is not None
            and parts[-1] == (0, "0")
            and box.left - right > _LOST_SIGN * size
        ):
            text = UNKNOWN + text
        parts.append((level, " " * is_spaced + text))
        right = box.right if right is None else max(right, box.right)
    # An exponent above a subscript would alternate with it.
    parts = [
        part for _, same in groupby(parts, lambda p: bool(p[0])) for part in sorted(same, key=lambda p: p[0])
    ]
    text = "".join(
        _script(level, "".join(t for _, t in group)) for level, group in groupby(parts, lambda p: p[0])
    )
    return re.sub(r"(?<=[\d.(\[]) (?=[\d.])|(?<=\d) (?=[)\],])|(?<=^[-−]) ", "", text)


def _slanted(run: list[Letter], real: list[Letter]) -> str:
    """Only a tick's label matters: a shape before it is its minus, and smaller letters are an exponent."""
    drawn = [letter for letter in run if not letter.size]
    nearest = [min(real, key=lambda letter: boxes.distance(letter.box, shape.box)) for shape in drawn]
    is_negative = nearest == real[:1] and drawn[0].box.left < real[0].box.left
    scripts = groupby(real if is_negative else run, lambda letter: 0 < letter.size < 0.9 * real[0].size)
    return "−" * is_negative + "".join(
        _script(int(small), "".join(e.text for e in same)) for small, same in scripts
    )


def _script(level: int, text: str) -> str:
    if level == 1 and re.fullmatch(r"[-−+]?\d+", text):
        return text.translate(_SUPERSCRIPTS)
    is_one = text.isalnum() or len(text) == 1 or re.fullmatch(r"\([^()]*\)", text)
    return text if not level else ("^" if level == 1 else "_") + (text if is_one else f"({text})")
