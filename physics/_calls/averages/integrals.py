"""Many adaptive integrals at once, so that a kernel gets the nodes of all of them in one call.

The rule, the map towards each peak and the error estimate are those of `kernels.maths.quadrature`.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array
from physics.kernels.maths.quadrature import LONG_RULE, LONGEST_IN_T

_POSITIONS, _WEIGHTS = LONG_RULE
_MOST_ROUNDS, _MOST_HALVINGS = 40, 400
_BLOCK = 1000
_AT_ONCE = 4000  # panels; more would take much memory, and keep a call from being cancelled
_PROBES = [0, 5, 9, 12, 15]

Integrand = Callable[[Array, Array], tuple[Array, Array | float]]
"""From the interval that each panel is in, and x [panel, node]: values [channel, panel, node], and errors."""


class Marks(NamedTuple):
    """Peaks, steps and kinks, each in the interval `row`. An infinite `width` makes a plain panel's edge."""

    row: Any
    centre: Any
    width: Any

    def only(self, chosen: Array) -> "Marks":
        return Marks(*(column[chosen] for column in self))


class Result(NamedTuple):
    """By channel and integral."""

    value: Array
    error: Array


class _Panels(NamedTuple):
    """On each, x = centre + width sinh t."""

    row: Array
    centre: Array
    width: Array
    start: Array
    end: Array

    def only(self, chosen: Array | slice) -> "_Panels":
        return _Panels(*(column[chosen] for column in self))

    def cut(self, counts: Array) -> "_Panels":
        parent, place = runs(counts)
        whole = self.only(parent)
        step = (whole.end - whole.start) / counts[parent]
        return whole._replace(start=whole.start + place * step, end=whole.start + (place + 1) * step)


def runs(counts: Array) -> tuple[Array, Array]:
    """Each index as often as its count says, and 0, 1, 2, … within each."""
    counts = np.maximum(counts, 0).astype(int)
    owner = np.repeat(np.arange(counts.size), counts)
    return owner, np.arange(owner.size) - (np.cumsum(counts) - counts)[owner]


def finite_intervals(low: Array, high: Array, poles: Marks) -> tuple[tuple[Array, Array], Array]:
    """The intervals, of which those that hold a pole without a width are emptied; and which those are."""
    is_inside = (poles.width == 0) & (low[poles.row] <= poles.centre) & (poles.centre <= high[poles.row])
    diverges = np.isin(np.arange(low.size), poles.row[is_inside])
    return (low, np.where(diverges, low, high)), diverges


def thinly(costly: Callable[[Array], Array], x: Array, wanted: Array, rtol: float) -> Array:
    """A factor of an integrand and its error at the `wanted` x [panel, node], as `costly(wanted)` gives them.

    Where five nodes of a panel show that a cubic would do, the others are interpolated.
    """
    out, whole = np.zeros((2, *x.shape)), np.flatnonzero(wanted.all(axis=1))
    left = np.zeros_like(wanted)
    left[whole] = ~np.isin(np.arange(x.shape[1]), _PROBES)
    out[:, wanted & ~left] = costly(wanted & ~left)
    places, terms = x[whole], out[0, whole][:, _PROBES]
    probes = places[:, _PROBES]
    values, basis = terms[:, :1], 1.0
    for order in range(1, len(_PROBES)):
        terms = np.diff(terms) / (probes[:, order:] - probes[:, :-order])
        basis = basis * (places - probes[:, order - 1, None])
        values = values + terms[:, :1] * basis
    errors = np.abs(terms * basis) + out[1, whole].max(axis=1, keepdims=True)
    is_smooth = (errors <= rtol * np.abs(values)).all(axis=1)
    out[:, whole[is_smooth]], left[whole[is_smooth]] = (values[is_smooth], errors[is_smooth]), False
    if left.any():
        out[:, left] = costly(left)
    return out


def _graded(low: Array, high: Array, marks: Iterable[Marks]) -> _Panels:
    ends = (Marks(np.arange(low.size), end, np.inf) for end in (low, high))
    parts = [[each.ravel() for each in np.broadcast_arrays(*mark)] for mark in (*ends, *marks)]
    row, centre, width = map(np.concatenate, zip(*parts, strict=True))
    inside = np.clip(centre, low[row], high[row])
    # A peak beyond an end is, from within, a wider one on it.
    width = np.minimum(np.hypot(width, centre - inside), 4 * (high - low)[row])
    order = np.lexsort((inside, row))
    order = order[width[order] > 0]
    row, centre, width = row[order], inside[order], width[order]
    gap = np.where(row[1:] == row[:-1], np.diff(centre), np.inf)
    before = np.inf * width
    while (width < 0.9 * before).any():  # near a sharp mark, every other is as sharp
        before = width.copy()
        width[1:] = np.minimum(width[1:], width[:-1] + gap)
        width[:-1] = np.minimum(width[:-1], width[1:] + gap)
    left = np.flatnonzero((gap > 0) & (gap < np.inf))
    gap, near, far = gap[left], width[left], width[left + 1]
    # The narrower mark takes the whole gap, unless the other is sharp on that scale too.
    share = np.where(np.maximum(near, far) > 0.5 * gap, gap * (near <= far), 0.5 * (gap + far - near))
    sides = ((left, 0 * gap, share / near), (left + 1, (share - gap) / far, 0 * gap))
    mark, start, end = map(np.concatenate, zip(*sides, strict=True))
    panels = _Panels(row[mark], centre[mark], width[mark], np.arcsinh(start), np.arcsinh(end))
    return panels.cut(np.ceil((panels.end - panels.start) / LONGEST_IN_T))


def _weighted(values: Array) -> Array:
    """In short blocks: a long product wakes the BLAS threads, which then spin on the kernels' cores."""
    blocks = np.array_split(values, values.shape[-2] // _BLOCK + 1, axis=-2)
    return np.concatenate([block @ _WEIGHTS for block in blocks], axis=-2)


def _close(panels: _Panels, integrand: Integrand) -> Array:
    """Each panel's integral, the rule's error, and the integrand's own."""
    if panels.row.size > _AT_ONCE:
        parts = [panels.only(slice(start, start + _AT_ONCE)) for start in range(0, panels.row.size, _AT_ONCE)]
        return np.concatenate(
            threads.run(partial(_close, integrand=integrand), parts, parallel=False), axis=-1
        )
    radius = 0.5 * (panels.end - panels.start)[:, None]
    rising = np.exp(panels.start[:, None] + radius * (1 + _POSITIONS))
    falling, half = 1 / rising, 0.5 * panels.width[:, None]
    values, noise = integrand(panels.row, panels.centre[:, None] + half * (rising - falling))
    jacobian = half * radius * (rising + falling)
    sums = _weighted(values * jacobian)
    size, early, late = np.abs(sums[..., 0]), *(np.abs(sums[..., i : i + 4]).sum(-1) for i in (1, 5))
    decay = np.where(
        late < 0.05 * size, np.minimum(np.fmax(late / early, 0.55 * (late / size) ** 0.25), 1), 1
    )
    return np.array(
        [sums[..., 0], late * decay**2.5, np.einsum("...n,n", noise * jacobian, _WEIGHTS[:, 0]) + 0 * size]
    )


def integrate(
    integrand: Integrand,
    ends: tuple[Array, Array],
    marks: Iterable[Marks],
    rtol: Any,
    *,
    channels: int = 1,
    floor: Any = 0.0,
    groups: tuple[Array, int] | None = None,
) -> Result:
    """Over each interval, to rtol × (its size + floor). `groups` are the sum that each goes into, and their
    number. `floor` may be a function of the first values. An interval whose ends are not in order gives 0."""
    group, count = groups or (np.arange(ends[0].size), ends[0].size)

    def totals(sums: Array, owner: Array) -> Array:
        flat = [np.bincount(owner, each, count) for each in sums.reshape(3 * channels, -1)]
        return np.array(flat, float).reshape(3, channels, count)

    with np.errstate(all="ignore"):
        panels = _graded(*ends, marks)
        sums = _close(panels, integrand) if panels.row.size else np.zeros((3, channels, 0))
        most = np.bincount(group[panels.row], minlength=count) * 4 + _MOST_HALVINGS
        if callable(floor):
            floor = floor(totals(sums, group[panels.row])[0])
        for _ in range(_MOST_ROUNDS):
            owner = group[panels.row]
            value, error, _ = totals(sums, owner)
            allowed, used = (
                np.maximum(rtol * (np.abs(value) + floor), 1e-290),
                np.bincount(owner, minlength=count),
            )
            enough = np.where((error > allowed) & (used < most), allowed / used, np.inf)[:, owner]
            rough = (sums[1] > np.maximum(enough, 0.3 * sums[2])).any(axis=0)
            if not rough.any():
                break
            halves = panels.only(rough).cut(np.full(rough.sum(), 2))
            sums = np.concatenate([sums[..., ~rough], _close(halves, integrand)], axis=-1)
            panels = _Panels(*map(np.concatenate, zip(panels.only(~rough), halves, strict=True)))
        value, error, noise = totals(sums, group[panels.row])
    return Result(value, error + noise)
