"""Tells text, legends, ticks and markers from the strokes of curves."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Points
from dashboard.tracing.raster.frames import TOUCHING, Mask, long_runs

# As shares of the frame:
_TALLEST_LETTER = 0.1
_LONGEST_TICK = 0.045
_LONGEST_STRETCH = 3  # of letters like dashes, such as "l" and "=", by which a word grows
_MOST_BLOTS = 4000


@dataclass(eq=False)
class Blot:
    """Pixels that touch. `breadth` is their extent across their longest direction."""

    part: tuple[slice, slice]
    mask: Mask
    box: Box
    breadth: float
    thickness: float


def blots_of(mask: Mask) -> list[Blot]:
    labels, _ = ndimage.label(mask, TOUCHING)
    largest = np.argsort(-np.bincount(labels.ravel())[1:], kind="stable")[:_MOST_BLOTS]
    parts, blots = ndimage.find_objects(labels), []
    for index in largest:
        own = labels[part := parts[index]] == index + 1
        places = np.argwhere(own)
        offsets = places - places.mean(axis=0)
        across, along = np.sqrt(12 * np.abs(np.linalg.eigvalsh(offsets.T @ offsets / len(places))) + 1)
        outline = (
            np.abs(np.diff(own, axis=0, prepend=0, append=0)).sum()
            + np.abs(np.diff(own, axis=1, prepend=0, append=0)).sum()
        )
        box = Box(part[1].start, part[0].start, part[1].stop, part[0].stop)
        blots.append(
            Blot(
                part, own, box, across, max(2 * len(places) / outline, min(across, len(places) / along) / 1.5)
            )
        )
    return blots


def without_boxes(mask: Mask) -> tuple[Mask, list[Box]]:
    """Wipes the outlines of a legend's or an inset's box, and says where they are."""
    shortest = max(12, 0.05 * min(mask.shape))
    lines = long_runs(mask, shortest, 0) | long_runs(mask, shortest, 1)
    labels, _ = ndimage.label(ndimage.maximum_filter(lines, 7))  # corners may be rounded
    found, mask = [], mask.copy()
    for part in ndimage.find_objects(labels):
        own = lines[part]
        if min(own.shape) < shortest or own.size > 0.6 * mask.size:
            continue
        if all(side.any(axis=0).mean() > 0.7 for side in (own[:7], own[-7:], own.T[:7], own.T[-7:])):
            inner = mask[part][7:-7, 7:-7].copy()
            mask[part] = False
            mask[part][7:-7, 7:-7] = inner
            found.append(Box(part[1].start, part[0].start, part[1].stop, part[0].stop))
    return mask, found


def find_text(blots: list[Blot], shape: tuple[int, ...]) -> list[Box]:
    """Words grow from letters that no curve could be part of, and take in the small blots beside them."""
    tallest = _TALLEST_LETTER * max(shape[0], 0.6 * shape[1])
    small = [b for b in blots if b.box.height < tallest and b.box.width < 8 * b.box.height + 6]
    words: list[Box] = []
    alone: list[Box] = []
    for letter in sorted(filter(_is_letter, small), key=lambda blot: blot.box.left):
        if any(boxes.holds(word, letter.box) for word in words[-40:]):
            continue
        word, height = letter.box, letter.box.height
        row = [b.box for b in small if _is_beside(letter.box, b.box, 30) and b.box.height < 1.8 * height]
        row = [box for box in row if box.width < 1.5 * max(height, box.height)]
        for _ in range(_LONGEST_STRETCH):
            word = boxes.union([word, *(box for box in row if _is_beside(word, box, height / word.height))])
        (alone if word == letter.box and word.width < 1.4 * height else words).append(word)
    sizes = Counter((box.width // 2, box.height // 2) for box in alone)
    # Several of one size, each by itself, are open markers.
    is_marked = len(alone) > 3 and max(sizes.values()) > 2
    return words + alone * (not is_marked)


def _is_letter(blot: Blot) -> bool:
    """A curve has one run of ink in each column. Most letters have more, and are dense."""
    runs = (np.diff(blot.mask, axis=0, prepend=False) & blot.mask).sum(axis=0)
    is_dense = blot.mask.mean() > 0.2 and blot.breadth > 1.6 * blot.thickness
    return bool(blot.box.height >= 5 and is_dense and (runs > 1).sum() >= max(2, 0.25 * len(runs)))


def _is_beside(word: Box, box: Box, spaces: float = 1.0) -> bool:
    shared = boxes.common(word, box)
    return shared.height > 0.4 * min(word.height, box.height) and -shared.width < spaces * max(
        word.height, box.height
    )


def is_in_legend(blot: Blot, words: list[Box], shape: tuple[int, ...]) -> bool:
    """A letter, or a sample: a flat stroke or a marker, level with a word and close to it."""
    box = blot.box
    for word in words:
        if boxes.holds(word, box, 0.35 * word.height):
            return True
        reach = min(7 * word.height, 0.3 * shape[1])
        is_near = box.left > word.left - reach and box.right < word.right + reach
        is_level = abs(boxes.centre(box)[1] - boxes.centre(word)[1]) < 0.35 * word.height + 1
        if is_near and is_level and box.height < 1.3 * word.height and _is_symmetric(blot):
            return True
    return False


def _is_symmetric(blot: Blot) -> bool:
    return bool((blot.mask == blot.mask[:, ::-1]).mean() > 0.75)


def is_tick(blot: Blot, shape: tuple[int, ...]) -> bool:
    box, longest = blot.box, _LONGEST_TICK * max(shape)
    is_upright = (box.top < 3 or box.bottom > shape[0] - 3) and box.height < longest
    is_flat = (box.left < 3 or box.right > shape[1] - 3) and box.width < longest
    return (is_upright or is_flat) and max(box.width, box.height) < longest and blot.mask.mean() > 0.6


def marker_centres(blots: list[Blot], shape: tuple[int, ...]) -> Points | None:
    """If most of a colour's ink is in like blots that are as wide as high, perhaps on error bars."""
    found = []
    for blot in blots:
        if blot.box.width > 0.12 * shape[1]:
            continue
        solid = ndimage.binary_fill_holes(blot.mask)
        depth = ndimage.distance_transform_edt(np.pad(solid, 1))[1:-1, 1:-1]
        is_cross = abs(blot.box.width - blot.box.height) <= 1 and blot.breadth > 0.7 * blot.box.width >= 4
        body = solid if is_cross else ndimage.binary_opening(solid, np.ones((int(depth.max()),) * 2))
        rows, columns = np.nonzero(body)
        if (
            rows.size
            and (is_cross or depth.max() >= 2.5)
            and 0.7 < (np.ptp(rows) + 1) / (np.ptp(columns) + 1) < 1.4
        ):
            x, y = (columns.min() + columns.max() + 1) / 2, (rows.min() + rows.max() + 1) / 2
            found.append((blot.box.left + x, blot.box.top + y, np.ptp(columns) + 1, blot.mask.sum()))
    if len(found) < 4:
        return None
    table = np.array(sorted(found))
    table = table[np.abs(table[:, 2] - np.median(table[:, 2])) <= 0.25 * np.median(table[:, 2]) + 1]
    is_most = table[:, 3].sum() > 0.5 * sum(blot.mask.sum() for blot in blots)
    return table[:, :2] if is_most and len(table) >= 4 else None
