"""A narrow line on a map as a smooth band, over the staircase of cells that hold its values."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.scene import Look, Raster, Scale, Scene, Stroke
from dashboard.model.styles import Style

_WIDEST = 12
_FINER = 3


@cache
def _shades() -> list[str]:
    from matplotlib import colormaps, colors  # slow to import

    return [colors.to_hex(shade) for shade in colormaps["viridis"](np.linspace(0, 1, 48))]


def following(scene: Scene, raster: Raster, curves: Sequence[SampledCurve]) -> Raster:
    """Narrower columns, each a copy of the nearest one stretched so that its steps lie on the curves."""
    if not curves:
        return raster
    rows, columns = raster.values.shape
    across, up = replace(scene.x, low=raster.x[0], high=raster.x[1]), Scale(*raster.y, scene.y.log)
    wanted, centres = (np.arange(_FINER * columns) + 0.5) / _FINER, np.arange(rows) + 0.5
    places = np.r_[wanted, np.floor(wanted) + 0.5] / columns
    heights = [
        np.interp(places, across.share(scene.x.place(c.x)), up.share(scene.y.place(c.y))) for c in curves
    ]
    knots = np.sort(np.clip(np.nan_to_num(heights) * rows, -rows, 2 * rows), axis=0).T
    knots = np.pad(knots, ((0, 0), (1, 1)), constant_values=(-rows - 1, 2 * rows + 1))
    starts = 4 * (rows + 1) * np.arange(wanted.size)[:, None]  # the columns, laid end to end
    here, there = knots[: wanted.size] + starts, knots[wanted.size :]
    source = np.clip(np.interp(centres + starts, here.ravel(), there.ravel()), 0, rows - 1).astype(int)
    return replace(raster, values=np.ascontiguousarray(raster.values[source.T, wanted.astype(int)]))


def ridge_strokes(scene: Scene, raster: Raster, curve: SampledCurve, look: Look) -> list[Stroke]:
    """Coloured as the cells under the curve. None if those are so tall that a band would hide much."""
    rows, columns = raster.values.shape
    across, up = replace(scene.x, low=raster.x[0], high=raster.x[1]), Scale(*raster.y, scene.y.log)
    width = 2 * look.height * float(np.ptp(scene.y.share(raster.y))) / rows
    if width > _WIDEST:
        return []
    shares = np.linspace(0, 1, 2 * columns + 1)  # the edges and centres of the columns, in turn
    heights = np.interp(shares, across.share(scene.x.place(curve.x)), up.share(scene.y.place(curve.y)))
    inside = (heights[1::2] >= 0) & (heights[1::2] < 1)
    under = raster.values[(np.where(inside, heights[1::2], 0) * rows).astype(int), np.arange(columns)]
    levels = np.clip(raster.scale.share(under), 0, 1) * (len(_shades()) - 1)
    shades = np.where(inside & np.isfinite(levels), np.rint(levels), -1).astype(int)
    strokes = []
    for shade, run in itertools.groupby(range(columns), shades.__getitem__):
        members = list(run)
        part = slice(2 * members[0], 2 * members[-1] + 3, 2)
        if shade >= 0:
            x, y = [across.at(share) for share in shares[part]], [up.at(share) for share in heights[part]]
            strokes.append(Stroke(x, y, Style(_shades()[shade], width=width / look.zoom)))
    return strokes
