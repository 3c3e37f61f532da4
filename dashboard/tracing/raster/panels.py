"""Puts a picture's frames and the curves in them together."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PIL import Image
from scipy import ndimage

from dashboard.tracing import boxes
from dashboard.tracing.model import Box, Panel, Points, Trace
from dashboard.tracing.raster import clutter, colours, frames
from dashboard.tracing.raster.following import follow
from dashboard.tracing.raster.frames import Colours, Mask

_PLAIN, _LEAST_GROUND = 12, 0.3  # a frame with less of its ground than this holds a map or a photograph
_VIVID, _LEAST_VIVID_GROUND = 60, 0.85  # a map may be mostly of its lowest colour
# As shares of the frame:
_SHORTEST_CURVE = 0.08
_SHORTEST_FURTHER_CURVE = 0.4  # in a colour that already has one
_MOST_OF_A_COLOUR = 6
_MOST_PANELS = 24


class Pixels:
    """A picture, and the box that it covers on the page."""

    def __init__(self, image: Image.Image, box: Box) -> None:
        self.array, self.box = np.asarray(image), box
        self._origin, self._scale = np.array(box[:2]), np.array([box.width, box.height]) / image.size

    def on_page(self, points: Points) -> Points:
        return self._origin + points * self._scale

    def in_pixels(self, box: Box) -> Box:
        return Box(*((np.reshape(box, (2, 2)) - self._origin) / self._scale).ravel().tolist())


def find_panels(pixels: Pixels) -> list[Panel]:
    found = sorted(frames.find_frames(pixels.array), key=boxes.area, reverse=True)[:_MOST_PANELS]
    # What lies inside a frame is its legend, or an inset if it has ticks.
    found = [
        box
        for box in found
        if not any(other is not box and boxes.holds(other, box) for other in found)
        or (min(map(len, frames.find_ticks(pixels.array, box))) > 2 and frames.is_bold(pixels.array, box))
    ]
    panels = []
    for index in boxes.reading_order(found):
        insets = [other for other in found if other is not found[index] and boxes.holds(found[index], other)]
        frame = Box(*pixels.on_page(np.reshape(found[index], (2, 2))).ravel().tolist())
        panels.append(panel_in(pixels, frame, insets))
    return panels


def panel_in(pixels: Pixels, frame: Box, insets: list[Box] | None = None) -> Panel:
    """`insets` are in pixels."""
    box = pixels.in_pixels(frame)
    left, top, right, bottom = (max(round(side), 0) for side in box)
    inside = pixels.array[top:bottom, left:right]
    x_ticks, y_ticks = (
        tuple(pixels.on_page(np.array([ticks, ticks]).T)[:, axis].tolist())
        for axis, ticks in enumerate(frames.find_ticks(pixels.array, box))
    )
    panel = Panel(frame, boxes.view_of(frame, pixels.box), (), x_ticks=x_ticks, y_ticks=y_ticks)
    if min(inside.shape[:2]) < 16:
        return replace(panel, notes=("The frame is too small to trace.",))
    ink = inside - (ground := frames.ground_of(inside))
    least = _LEAST_VIVID_GROUND if frames.chroma(ground) > _VIVID else _LEAST_GROUND
    if (frames.strongest(np.abs(ink)) < _PLAIN).mean() < least:
        return replace(panel, notes=("It is filled with colour, as a map or a photograph is.",))
    for inset in insets or ():
        x0, y0, x1, y1 = (max(round(side), 0) for side in np.subtract(boxes.grown(inset, 4), (left, top) * 2))
        ink[y0:y1, x0:x1] = 0
    traces = []
    for number, (pieces, is_markers) in enumerate(_curves(colours.without_rules(ink)), start=1):
        columns, rows = np.concatenate(pieces).astype(int).T
        strength = np.abs(ink[rows, columns]).sum(axis=1)
        colour = np.median(inside[rows, columns][strength >= np.percentile(strength, 70)], axis=0)
        on_page = tuple(pixels.on_page(piece + np.array([left, top])) for piece in pieces)
        traces.append(
            Trace(f"curve {number}", "#" + bytes(colour.astype(np.uint8)).hex(), on_page, is_markers)
        )
    pixel = frame.width / box.width
    return replace(panel, traces=tuple(replace(trace, pixel=pixel) for trace in traces))


def _curves(ink: Colours) -> Iterator[tuple[list[Points], bool]]:
    shape, layers = ink.shape[:2], []
    for strength, mask, is_neutral in colours.layers(ink):
        mask = clutter.without_boxes(mask)[0] if is_neutral else mask
        layers.append((strength, clutter.blots_of(mask), is_neutral))
    words = [word for _, blots, _ in layers for word in clutter.find_text(blots, shape)]
    taken = np.zeros(shape, bool)
    for strength, blots, is_neutral in layers:
        blots = [
            b
            for b in blots
            if not clutter.is_in_legend(b, words, shape) and not (is_neutral and clutter.is_tick(b, shape))
        ]
        if (centres := clutter.marker_centres(blots, shape)) is not None:
            yield list(centres[:, None]), True
            continue
        mask, dash_gap = _bridged(blots, shape)
        for count in range(_MOST_OF_A_COLOUR):
            pieces, used = follow(mask, strength, dash_gap)
            shortest = _SHORTEST_FURTHER_CURVE if count else _SHORTEST_CURVE * (1 + is_neutral)
            if not _is_curve(pieces, used, taken, shortest):
                break
            if not (is_neutral and _is_grid_line(pieces, strength[used])):
                yield pieces, False
            taken |= ndimage.maximum_filter(used, 5)
            mask &= ~ndimage.maximum_filter(used, 3)


def _bridged(blots: list[clutter.Blot], shape: tuple[int, ...]) -> tuple[Mask, float]:
    """Their pixels, and the gap between dashes. The many dashes in one column of a flank are joined."""
    mask, narrow = np.zeros(shape, bool), np.zeros(shape, bool)
    thickness = float(np.median([blot.thickness for blot in blots[:50]] or [1]))
    for blot in blots:
        mask[blot.part] |= blot.mask
        narrow[blot.part] |= blot.mask & (blot.box.width <= 2 * thickness + 4)
    gap = 3 * thickness + 5
    return mask | ~frames.long_runs(~np.pad(narrow, ((99, 99), (0, 0))), min(gap, 99), 0)[99:-99], gap


def _is_grid_line(pieces: list[Points], strengths: Colours) -> bool:
    """What is left of one that a legend covers, or that a curve runs along."""
    rows = np.concatenate(pieces)[:, 1]
    level = np.mean(np.abs(rows - np.median(rows)) < 1)
    return bool(level > (0.8 if np.median(strengths) < colours.PALE else 0.97))


def _is_curve(pieces: list[Points], used: Mask, taken: Mask, shortest: float) -> bool:
    """Not a scrap, nor the fringe of another curve."""
    if not pieces or taken[used].mean() > 0.7:
        return False
    extents = sum(np.ptp(piece, axis=0) for piece in pieces) / np.array(used.shape[::-1])
    columns = sum(map(len, pieces))
    return bool(
        max(extents[0], 0.6 * extents[1]) > shortest and columns > max(6, 0.15 * extents[0] * used.shape[1])
    )
