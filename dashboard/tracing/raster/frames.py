"""Finds the frames in a picture, as long straight lines that meet."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from dashboard.tracing import boxes
from dashboard.tracing.model import Box

Mask = NDArray[np.bool_]
Colours = NDArray[np.float32]

_CONTRASTS = 70, 12  # of 255: of a frame's line, and else of a pale grid or ground
_SHORTEST_SIDE = 0.08  # of the picture
_TICK_SHARE = 0.04  # of the frame: how far a side may run on past a corner
_MOST_DIVIDERS = 4  # more are a grid
TOUCHING = np.ones((3, 3), bool)


def ground_of(pixels: NDArray[np.uint8]) -> Colours:
    """The commonest colour."""
    sample = pixels[:: len(pixels) // 150 + 1, :: pixels.shape[1] // 150 + 1].reshape(-1, 3)
    codes = (sample // 8).astype(int) @ (1024, 32, 1)
    return np.median(sample[codes == np.bincount(codes).argmax()], axis=0).astype(np.float32)


def strongest(colours: Colours) -> Colours:
    return np.maximum(np.maximum(colours[..., 0], colours[..., 1]), colours[..., 2])


def chroma(colours: Colours) -> Colours:
    return strongest(colours) + strongest(-colours)


def long_runs(mask: Mask, length: float, axis: int) -> Mask:
    size = int(length) | 1
    return ndimage.maximum_filter1d(ndimage.minimum_filter1d(mask, size, axis, mode="constant"), size, axis)


def find_frames(pixels: NDArray[np.uint8]) -> list[Box]:
    """In pixels, along the middle of the lines."""
    ink = pixels - ground_of(pixels)
    strength, length = strongest(np.abs(ink)), max(20, _SHORTEST_SIDE * min(pixels.shape[:2]))
    is_neutral = chroma(ink) < 0.5 * strength + 15
    found: list[Box] = []
    for contrast in _CONTRASTS:
        mask = (strength > contrast) & is_neutral
        # A curve of another colour that crosses a line does not break it.
        bridged = {axis: ndimage.maximum_filter1d(mask, 9, axis) & (strength > contrast) for axis in (1, 0)}
        lines = [long_runs(each, length, axis) for axis, each in bridged.items()]
        labels, _ = ndimage.label(ndimage.maximum_filter(lines[0] | lines[1], 3), TOUCHING)
        for number, part in enumerate(ndimage.find_objects(labels), start=1):
            own = labels[part] == number
            if min(own.shape) > 1.5 * length and (box := _frame(lines[0][part] & own, lines[1][part] & own)):
                top, left = part[0].start, part[1].start
                box = Box(box.left + left, box.top + top, box.right + left, box.bottom + top)
                if (
                    not any(boxes.likeness(box, other) > 0.5 or boxes.holds(box, other) for other in found)
                    or contrast == _CONTRASTS[0]
                ):
                    found.append(box)
        if any(boxes.area(box) > 0.2 * strength.size for box in found):
            break
    # A window's border holds the plot, and little else.
    found = [
        box
        for box in found
        if not any(o is not box and boxes.holds(box, o) and boxes.likeness(box, o) > 0.4 for o in found)
    ]
    return [part for box in found for row in _parted(strength, box) for part in _parted_across(strength, row)]


def _parted(strength: Colours, frame: Box) -> list[Box]:
    """Panels that touch are parted by a line like their frame's, which no curve crosses."""
    top = round(frame.top)
    inside = strength[top : round(frame.bottom) + 2, round(frame.left) + 3 : round(frame.right) - 3]
    levels = np.percentile(inside, 10, axis=1)
    lines = [part for (part,) in ndimage.find_objects(ndimage.label(levels > 25)[0])]
    margin = 0.12 * frame.height
    inner = [line for line in lines if margin < line.start < frame.height - margin]
    if not 0 < len(inner) <= _MOST_DIVIDERS or lines[-1].stop < frame.height - 1 or lines[0].start > 2:
        return [frame]
    for line in inner:
        # Ticks and grid lines are at the same places along the bottom.
        is_fixed = ndimage.maximum_filter1d(inside[lines[-1].start - 2] > 25, 3)
        above, below = ((inside[row] > 70) & ~is_fixed for row in (line.start - 2, line.stop + 1))
        is_crossed = (above & ndimage.maximum_filter1d(below, 31)).any()
        if is_crossed or not 0.7 < levels[line].sum() / levels[lines[-1]].sum() < 1.6:
            return [frame]
    edges = [frame.top, *(top + (line.start + line.stop) / 2 for line in inner), frame.bottom]
    return [frame._replace(top=upper, bottom=lower) for upper, lower in pairwise(edges)]


def _parted_across(strength: Colours, frame: Box) -> list[Box]:
    parts = _parted(strength.T, Box(frame.top, frame.left, frame.bottom, frame.right))
    return [Box(part.top, part.left, part.bottom, part.right) for part in parts]


def _frame(horizontal: Mask, vertical: Mask) -> Box | None:
    sides = []
    for lines, both in ((vertical, horizontal | vertical), (horizontal.T, (horizontal | vertical).T)):
        filled, extent = lines.mean(axis=0) > 0.7, np.flatnonzero(both.any(axis=0))
        if not filled.any():
            return None
        labels, _ = ndimage.label(filled)
        spans = [(part.start, part.stop) for (part,) in ndimage.find_objects(labels)]
        reach = _TICK_SHARE * len(filled) + 2
        (first, first_end), (last_start, last) = spans[0], spans[-1]
        # A wide span is no line, but the plot's own ground.
        low = (first + first_end) / 2 if first_end - first < reach else first
        high = (last_start + last) / 2 if last - last_start < reach else last
        sides.append(
            (low if first < reach else extent[0], high if last > len(filled) - reach else extent[-1] + 1)
        )
    (left, right), (top, bottom) = sides
    box = Box(float(left), float(top), float(right), float(bottom))
    return box if 0 < box.height < 8 * box.width < 64 * box.height else None


def is_bold(pixels: NDArray[np.uint8], frame: Box) -> bool:
    """Whether its bottom is more than a line of a pale grid."""
    row = round(frame.bottom)
    strip = pixels[max(row - 2, 0) : row + 2, round(frame.left) : round(frame.right)] - ground_of(pixels)
    return bool(np.median(strongest(np.abs(strip)).max(axis=0)) > 1.5 * _CONTRASTS[0])


def find_ticks(pixels: NDArray[np.uint8], frame: Box) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The places of the marks along the bottom and the left side, whether they point in or out."""
    found, ground = [], ground_of(pixels)
    for image, level, start, end in (
        (pixels, frame.bottom, frame.left, frame.right),
        (pixels.transpose(1, 0, 2), frame.left, frame.top, frame.bottom),
    ):
        first, top = max(int(start) - 3, 0), max(int(level) - 12, 0)
        strip = strongest(np.abs(image[top : int(level) + 13, first : int(end) + 4] - ground))
        line = np.flatnonzero(np.median(strip, axis=1) > 40)
        best: list[float] = []
        for rows in (strip[line[-1] + 1 :][:2], strip[: line[0]][-2:]) if line.size else ():
            profile = rows.min(axis=0, initial=255)
            labels, count = ndimage.label(profile > 50)
            centres = [
                first + place + 0.5
                for (place,) in ndimage.center_of_mass(profile, labels, range(1, count + 1))
            ]
            best = max(best, centres, key=len)
        found.append(tuple(map(float, best)))
    return found[0], found[1]
