"""Sorts the ink inside a frame by colour.

A line's soft edge is its colour mixed with the ground's. So what all its pixels have in common is the
direction, and not the length, of their difference from the ground.
"""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from dashboard.tracing.raster.frames import Colours, Mask, chroma, long_runs, strongest

FAINTEST = 45  # of 255: above JPEG's ripples, below a thin pale line
PALE = 130  # as a grid is
_SAME_HUE, _OWN_HUE, _SPOILT_HUE = np.cos(np.radians([7, 11, 20]))
_MOST_COLOURS = 16
_SAMPLE = 1500


def without_rules(ink: Colours) -> Colours:
    """Wipes the sides of the frame, grid lines and vertical rules, but not the curves that cross them."""
    ink = ink.copy()
    for view, is_vertical in ((ink, False), (ink.transpose(1, 0, 2), True)):
        strength = strongest(np.abs(view))
        # A level line in colour may be a constant, but an upright one is no curve.
        is_ink = (strength > 14) & (is_vertical | (chroma(view) < 0.35 * strength + 12))
        # A rule, even a dotted one, has ink in every part of its length.
        parts = np.array([part.mean(axis=1) for part in np.array_split(is_ink, 12, axis=1)])
        for row in np.flatnonzero(np.sort(parts, axis=0)[3 if is_vertical else 2] > 0.15):
            usual = np.median(view[row][is_ink[row]], axis=0)
            level = np.percentile(strength[row][is_ink[row]], 70)
            is_grey = chroma(usual) < 0.25 * level + 6
            is_whole = parts[:, row].min() > 0.15
            if (is_grey and (is_whole or level < PALE)) or (is_vertical and is_whole):
                is_alike = (
                    chroma(view[row] - usual * (strength[row] / max(strongest(np.abs(usual)), 1))[:, None])
                    < 40
                )
                view[row][is_alike & (strength[row] < 1.25 * level + 20)] = 0
    return ink


def layers(ink: Colours) -> Iterator[tuple[Colours, Mask, bool]]:
    """For each colour: the strength of its ink, its pixels, and whether it is black, white or grey."""
    ink = _without_shading(ink)
    strength = strongest(np.abs(ink))
    is_ink = (strength > FAINTEST) & (strength > 0.45 * ndimage.maximum_filter(strength, 3))
    if not is_ink.any():
        return
    # JPEG smears colour over two pixels or more, so hue is judged from a pixel's surroundings.
    smooth = np.stack(
        [ndimage.gaussian_filter(ink[..., k], 0.9, truncate=2.5)[is_ink] for k in range(3)], axis=1
    )
    hues = smooth / np.maximum(np.linalg.norm(smooth, axis=1, keepdims=True), 1e-6)
    is_core = (strength > 0.85 * ndimage.maximum_filter(strength, 5))[is_ink]
    modes = _modes(hues[is_core], fewest=0.03 * strength.shape[1])
    if not len(modes):
        return
    labels = np.full(strength.shape, -1)
    labels[is_ink] = (hues @ modes.T).argmax(axis=1)
    for group in _interleaved(labels, modes):
        yield strength, np.isin(labels, group), bool(np.ptp(modes[group[0]]) < 0.12)


def _without_shading(ink: Colours) -> Colours:
    """A band's own pixels go, and a line upon it stays."""
    size = int(max(9, 0.035 * min(ink.shape[:2]))) | 1
    if not long_runs(long_runs(strongest(np.abs(ink)) > FAINTEST / 2, size, 0), size, 1).any():
        return ink
    depth = np.abs(ink).astype(np.uint8)
    own = strongest((depth - ndimage.grey_opening(depth, (size, size, 1))).astype(np.float32))
    return ink * (own > FAINTEST)[..., None]


def _modes(hues: Colours, fewest: float) -> Colours:
    step = len(hues) // _SAMPLE + 1
    left, modes = hues[::step], list[Colours]()
    while len(left) and len(modes) < _MOST_COLOURS:
        alike = left @ left.T > _SAME_HUE
        members = alike[alike.sum(axis=1).argmax()]
        if members.sum() * step < fewest:
            break
        mean = left[members].mean(axis=0)
        modes.append(mean / np.linalg.norm(mean))
        left = left[(left @ modes[-1] < _OWN_HUE) & ~members]
    return np.array(modes)


def _interleaved(labels: np.ndarray, modes: Colours) -> list[list[int]]:
    """Two hues that take turns along one line are one colour, which compression has spoilt."""
    groups = [[0]]
    for index in range(1, len(modes)):
        own = labels == index
        around = ndimage.maximum_filter(own, 7)
        shares = []
        for group in groups:
            near = ndimage.maximum_filter(np.isin(labels, group) & around, 7)
            shares.append(
                near[own].mean() * (modes[group[0]] @ modes[index] > _SPOILT_HUE) if own.any() else 1
            )
        if max(shares) > 0.6:
            groups[int(np.argmax(shares))].append(index)
        else:
            groups.append([index])
    return groups
