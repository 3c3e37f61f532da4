"""Many adaptive integrals at once, so that a kernel gets the nodes of all of them in one call."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array, table_of
from physics.kernels.maths import batched_quadrature as many_panels
from physics.kernels.maths.batched_quadrature import Breakpoints, Panel
from physics.kernels.maths.quadrature import LONGEST_IN_T, NODES

_MOST_ROUNDS, _MOST_HALVINGS = 40, 400
_AT_ONCE = 4000  # panels; more would take much memory, and keep a call from being cancelled
_FIRST_PASS = 0.6  # its usual share of the work
_PROBES = [0, 5, 9, 12, 15]
_IS_PROBE = np.isin(np.arange(NODES), _PROBES)

Integrand = Callable[[Array, Array], tuple[Array, Array | float]]
"""From the interval that each panel is in, and x [panel, node]: values [channel, panel, node], and errors."""


class Integral(NamedTuple):
    """By channel and integral."""

    value: Array
    error: Array


def runs(counts: Array) -> tuple[Array, Array]:
    """Each index as often as its count says, and 0, 1, 2, … within each."""
    counts = np.maximum(counts, 0).astype(int)
    owner = np.repeat(np.arange(counts.size), counts)
    return owner, np.arange(owner.size) - (np.cumsum(counts) - counts)[owner]


def finite_intervals(low: Array, high: Array, poles: Breakpoints) -> tuple[tuple[Array, Array], Array]:
    """The intervals, of which those that hold a pole without a width are emptied; and which those are."""
    is_inside = (
        (poles.width == 0) & (low[poles.interval] <= poles.centre) & (poles.centre <= high[poles.interval])
    )
    diverges = np.isin(np.arange(low.size), poles.interval[is_inside])
    return (low, np.where(diverges, low, high)), diverges


def thinly(costly: Callable[[Array], Array], x: Array, wanted: Array, rtol: float) -> Array:
    """A factor of an integrand and its error at the `wanted` x [panel, node], as `costly(wanted)` gives them.

    Where five nodes of a panel show that a cubic would do, the others are interpolated.
    """
    out, is_whole = np.zeros((2, *x.shape)), wanted.all(axis=1)
    first, whole = wanted & (_IS_PROBE | ~np.reshape(is_whole, (-1, 1))), np.flatnonzero(is_whole)
    out[0][first], out[1][first] = costly(first)
    # By node and then panel: NumPy is slow along a short last axis.
    places, (terms, noise) = x[whole].T.copy(), out[..., _PROBES][:, whole].swapaxes(1, 2).copy()
    probes, values, basis = places[_PROBES], terms[0], 1.0
    for order in range(1, len(_PROBES)):
        terms = np.diff(terms, axis=0) / (probes[order:] - probes[:-order])
        basis = basis * (places - probes[order - 1])
        values = values + terms[0] * basis
    errors = np.abs(terms * basis) + noise.max(axis=0)
    is_smooth = (errors <= rtol * np.abs(values)).all(axis=0)
    out[0][whole[is_smooth]], out[1][whole[is_smooth]] = values.T[is_smooth], errors.T[is_smooth]
    if not is_smooth.all():
        left = np.zeros_like(wanted)
        left[whole[~is_smooth]] = ~_IS_PROBE
        out[0][left], out[1][left] = costly(left)
    return out


def _graded(low: Array, high: Array, breakpoints: Iterable[Breakpoints]) -> Array:
    """A table of `Panel`s."""
    table = np.concatenate([np.empty((0, len(Breakpoints._fields))), *map(table_of, breakpoints)])
    out = np.empty((2 * (len(table) + low.size) + 1, len(Panel._fields)))
    panels = out[: many_panels.graded(table_of((low, high)), table, out)]
    whole = Panel(*panels.T)
    return _cut(panels, np.ceil((whole.end - whole.start) / LONGEST_IN_T))


def _cut(panels: Array, counts: Array) -> Array:
    parent, place = runs(counts)
    parts = panels.take(parent, axis=0)
    each = Panel(*parts.T)
    step = (each.end - each.start) / counts[parent]
    each.end[:], each.start[:] = each.start + (place + 1) * step, each.start + place * step
    return parts


def _rows(panels: Array) -> Array:
    return Panel(*panels.T).interval.astype(int)


def _close(panels: Array, integrand: Integrand, effort: Array) -> Array:
    """Each panel's integral, the rule's error, and the integrand's own."""
    if len(panels) > _AT_ONCE:
        parts = np.array_split(panels, -(-len(panels) // _AT_ONCE))
        work, costs = (
            partial(_close, integrand=integrand, effort=effort),
            [effort[_rows(p)].sum() for p in parts],
        )
        return np.concatenate(threads.run(work, parts, parallel=False, costs=costs), axis=-1)
    x, jacobian = np.empty((2, len(panels), NODES))
    many_panels.nodes(panels, x, jacobian)
    values, noise = integrand(_rows(panels), x)
    shape = len(values), *x.shape
    samples = (each if np.shape(each) == shape else np.full(shape, each) for each in (values, noise))
    values, noise = (np.require(each, float, ("C", "W")) for each in samples)
    many_panels.sums(values, noise, jacobian, out := np.empty((3, *shape[:2])))
    return out


def integrate(
    integrand: Integrand,
    ends: tuple[Array, Array],
    breakpoints: Iterable[Breakpoints],
    rtol: Any,
    *,
    channels: int = 1,
    floor: Any = 0.0,
    groups: tuple[Array, int] | None = None,
    effort: Any = 1.0,
) -> Integral:
    """Over each interval, to rtol × (its size + floor). `groups` are the sum that each goes into, and their
    number. `floor` may be a function of the first values. An interval whose ends are not in order gives 0.
    `effort` is the rough cost of a node in each interval, by which progress is told."""
    effort = np.broadcast_to(effort, ends[0].shape)
    group, count = groups or (np.arange(ends[0].size), ends[0].size)

    def totals(sums: Array, owner: Array) -> Array:
        flat = [np.bincount(owner, each, count) for each in sums.reshape(3 * channels, -1)]
        return np.array(flat, float).reshape(3, channels, count)

    with np.errstate(all="ignore"):
        panels, stages = _graded(*ends, breakpoints), threads.Stages()
        with stages.take(_FIRST_PASS):
            sums = _close(panels, integrand, effort) if len(panels) else np.zeros((3, channels, 0))
        owner = group[_rows(panels)]
        most = np.bincount(owner, minlength=count) * 4 + _MOST_HALVINGS
        if callable(floor):
            floor = floor(totals(sums, owner)[0])
        for _ in range(_MOST_ROUNDS):
            value, error, _ = totals(sums, owner)
            allowed, used = (
                np.maximum(rtol * (np.abs(value) + floor), 1e-290),
                np.bincount(owner, minlength=count),
            )
            enough = np.where((error > allowed) & (used < most), allowed / used, np.inf)[:, owner]
            rough = (sums[1] > np.maximum(enough, 0.3 * sums[2])).any(axis=0)
            if not rough.any():
                break
            halves = _cut(panels[rough], np.full(rough.sum(), 2))
            with stages.take(len(halves) / (len(halves) + 2 * len(panels))):
                sums = np.concatenate([sums[..., ~rough], _close(halves, integrand, effort)], axis=-1)
            panels = np.concatenate([panels[~rough], halves])
            owner = group[_rows(panels)]
        value, error, noise = totals(sums, owner)
    return Integral(value, error + noise)
