"""Follows one curve from left to right through the pixels of its colour.

Each column's ink is a few runs. The curve is the chain of runs that has the most ink for the least jumping,
which joins dashes, and passes by ticks and scraps of text.
"""

import numpy as np

from dashboard.tracing.model import Points
from dashboard.tracing.raster.frames import Colours, Mask

# A column of ink earns 1, and these are the costs:
_PER_COLUMN_SKIPPED, _PER_ROW_JUMPED = 0.12, 0.2
_FOR_LEAVING = 12  # a stroke that goes on, or for entering one midway
_MOST_RUNS = 25_000
_PIECE_GAP = 0.06  # of the frame


def follow(mask: Mask, strength: Colours, dash_gap: float) -> tuple[list[Points], Mask]:
    """The curve's pieces, and the pixels that they use. A gap of up to `dash_gap` pixels costs little."""
    edges = np.diff(mask.T.astype(np.int8), axis=1, prepend=0, append=0)
    (columns, tops), (_, bottoms) = np.nonzero(edges == 1), np.nonzero(edges == -1)
    used = np.zeros_like(mask)
    if not 0 < len(columns) <= _MOST_RUNS:
        return [], used
    chain = _best_chain(columns, tops, bottoms, mask, dash_gap)
    columns, tops, bottoms = columns[chain], tops[chain], bottoms[chain]
    thickness, points = np.percentile(bottoms - tops, 20), []
    for index, (column, top, bottom) in enumerate(zip(columns, tops, bottoms, strict=True)):
        used[top:bottom, column] = True
        weights = strength[top:bottom, column] + 1
        y = top + 0.5 + weights @ np.arange(bottom - top) / weights.sum()
        if bottom - top > 2 * thickness and top > 0 and bottom < len(mask):
            # At a narrow peak or dip both flanks share a column, and the curve is at the run's far end.
            around = slice(max(index - int(thickness) - 1, 0), index + int(thickness) + 2)
            flanks = [around.start, min(around.stop, len(tops)) - 1]
            if top == tops[around].min() and (tops[flanks] > top + 1).all():
                y = top + thickness / 2
            elif bottom == bottoms[around].max() and (bottoms[flanks] < bottom - 1).all():
                y = bottom - thickness / 2
        points.append((column + 0.5, y))
    gaps = np.hypot(
        np.diff(columns), np.maximum(np.maximum(tops[1:] - bottoms[:-1], tops[:-1] - bottoms[1:]), 0)
    )
    pieces = np.split(np.array(points), np.flatnonzero(gaps > _PIECE_GAP * max(mask.shape)) + 1)
    return [piece for piece in pieces if np.ptp(piece, axis=0).max() > 0.025 * max(mask.shape)], used


def _best_chain(
    columns: np.ndarray, tops: np.ndarray, bottoms: np.ndarray, mask: Mask, dash_gap: float
) -> list[int]:
    width = mask.shape[1]
    starts = np.searchsorted(columns, np.arange(width + 1))
    ink = np.pad(mask, ((2, 1), (1, 1))).cumsum(axis=0)
    has_before, goes_on = (ink[bottoms + 2, columns + side] > ink[tops, columns + side] for side in (0, 2))
    gains = 1 + 0.25 * np.minimum(bottoms - tops, 40)
    scores, previous = gains.copy(), np.full(len(columns), -1)
    ends = np.flatnonzero(~goes_on)
    for column in np.unique(columns)[1:]:
        here = slice(starts[column], starts[column + 1])
        recent = starts[max(column - 12, 0)]
        before = np.concatenate(
            [ends[: ends.searchsorted(recent)][-300:], np.arange(recent, int(here.start))]
        )
        if not before.size:
            continue
        across = column - columns[before] - 1
        down = np.maximum(
            np.maximum(tops[here, None] - bottoms[before], tops[before] - bottoms[here, None]), 0
        )
        jumped = np.maximum(down - dash_gap, 0.1 * down)
        costs = _PER_COLUMN_SKIPPED * across + _PER_ROW_JUMPED * jumped
        breaks = goes_on[before].astype(int) + has_before[here, None]
        costs += (costs > 0) * (0.3 + breaks * np.minimum(_FOR_LEAVING, 0.5 * jumped))
        totals = scores[before] - costs
        best, total = totals.argmax(axis=1), totals.max(axis=1)
        previous[here] = np.where(total > 0, before[best], -1)
        scores[here] += np.maximum(total, 0)
    chain = [int(scores.argmax())]
    while previous[chain[-1]] >= 0:
        chain.append(previous[chain[-1]])
    return chain[::-1]
