"""Many adaptive integrals at once, so that a kernel gets the nodes of all of them in one call.

Each interval is cut into panels at its `Breakpoints`. A panel has 16 Gauss nodes in t, where
x = centre + width sinh t, and is halved until the errors meet the tolerance. The loops are compiled, in
`kernels/maths/batched_quadrature.py`. A kernel that integrates by itself uses `kernels/maths/quadrature.py`.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import threads
from physics._calls.arguments import Array, Values, table_of
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._numerics.batches import ragged_range, split_evenly
from physics.kernels.maths import batched_quadrature
from physics.kernels.maths.batched_quadrature import Breakpoints, Panel
from physics.kernels.maths.quadrature import LONGEST_IN_T, NEGLIGIBLE_ERROR, NODES

_MOST_ROUNDS = 40  # of halving, which takes a panel down to the rounding of its nodes
_MOST_GROWTH, _SPARE_PANELS = 4, 400  # an integral ends at this times its first panels, plus these
_PANELS_AT_ONCE = 10_000  # more would take much memory, and keep a call from being cancelled
_FIRST_PASS = 0.6  # its usual share of the work
_NOISE_SHARE = 0.3  # halving is of no use once the rule's error is this far under the integrand's own

Integrand = Callable[[Array, Array], tuple[Array, Array | float]]
"""From the interval that each panel is in, and x [panel, node]: values [channel, panel, node], and errors."""
Rule = Callable[[Array, Array, Array], Array]
"""From a table of `Panel`s and the integrand's results: the sums that `_panel_sums` describes."""


class Integral(NamedTuple):
    """By channel and interval."""

    value: Array
    error: Array


def checked(found: ArrayLike, shape: tuple[int, ...], rtol: float, channel: int = 0) -> Values:
    """One channel of an `Integral` in the caller's shape, with a warning if it misses `rtol`."""
    return Estimate(Channels(np.array(found)[:, channel].reshape(2, *shape), ()), rtol).select()


def finite_intervals(low: Array, high: Array, poles: Breakpoints) -> tuple[tuple[Array, Array], Array]:
    """The intervals, of which those that hold a pole without a width are emptied; and which those are."""
    is_inside = (low[poles.interval] <= poles.centre) & (poles.centre <= high[poles.interval])
    diverges = np.isin(np.arange(low.size), poles.interval[is_inside & (poles.width == 0)])
    return (low, np.where(diverges, low, high)), diverges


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
    rule: Rule | None = None,
) -> Integral:
    """Over each interval, to rtol × (its size + floor). One whose `ends` are not in order gives 0.

    `floor` may be a function of the first values. `groups` are the sum that each interval goes into, and the
    number of sums. `effort` is the rough cost of a node in each interval, by which progress is told.
    A `rule` takes the place of Gauss's.
    """
    effort = np.broadcast_to(effort, ends[0].shape)
    group, count = groups or (np.arange(ends[0].size), ends[0].size)

    def totals(sums: Array, owner: Array) -> Array:
        flat = [np.bincount(owner, each, count) for each in sums.reshape(3 * channels, -1)]
        return np.array(flat, float).reshape(3, channels, count)

    with np.errstate(all="ignore"):
        panels, stages = _first_panels(*ends, breakpoints), threads.Stages()
        with stages.take(_FIRST_PASS):
            sums = _panel_sums(panels, integrand, effort, rule) if len(panels) else np.zeros((3, channels, 0))
        owner = group[_intervals(panels)]
        most = np.bincount(owner, minlength=count) * _MOST_GROWTH + _SPARE_PANELS
        if callable(floor):
            floor = floor(totals(sums, owner)[0])
        for _ in range(_MOST_ROUNDS):
            value, error, _ = totals(sums, owner)
            allowed = np.maximum(rtol * (np.abs(value) + floor), NEGLIGIBLE_ERROR)
            used = np.bincount(owner, minlength=count)
            per_panel = np.where((error > allowed) & (used < most), allowed / used, np.inf).take(
                owner, axis=1
            )
            is_coarse = (sums[1] > np.maximum(per_panel, _NOISE_SHARE * sums[2])).any(axis=0)
            if not is_coarse.any():
                break
            halves = _subdivided(panels.compress(is_coarse, axis=0), np.full(is_coarse.sum(), 2))
            with stages.take(len(halves) / (len(halves) + 2 * len(panels))):
                finer = _panel_sums(halves, integrand, effort, rule)
            sums = np.concatenate([sums.compress(~is_coarse, axis=-1), finer], axis=-1)
            panels = np.concatenate([panels.compress(~is_coarse, axis=0), halves])
            owner = group[_intervals(panels)]
        value, error, noise = totals(sums, owner)
    return Integral(value, error + noise)


def _first_panels(low: Array, high: Array, breakpoints: Iterable[Breakpoints]) -> Array:
    """A table of `Panel`s."""
    table = np.concatenate([np.empty((0, len(Breakpoints._fields))), *map(table_of, breakpoints)])
    out = np.empty((2 * (len(table) + low.size) + 1, len(Panel._fields)))
    panels = out[: batched_quadrature.graded(table_of((low, high)), table, out)]
    whole = Panel(*panels.T)
    return _subdivided(panels, np.ceil((whole.end - whole.start) / LONGEST_IN_T))


def _subdivided(panels: Array, counts: Array) -> Array:
    parent, place = ragged_range(counts)
    parts = panels.take(parent, axis=0)
    each = Panel(*parts.T)
    step = (each.end - each.start) / counts[parent]
    each.end[:], each.start[:] = each.start + (place + 1) * step, each.start + place * step
    return parts


def _intervals(panels: Array) -> Array:
    return Panel(*panels.T).interval.astype(int)


def _panel_sums(panels: Array, integrand: Integrand, effort: Array, rule: Rule | None) -> Array:
    """Each panel's integral, the rule's error, and the integrand's own."""
    if len(panels) > _PANELS_AT_ONCE:
        parts = split_evenly(panels, _PANELS_AT_ONCE)
        work = partial(_panel_sums, integrand=integrand, effort=effort, rule=rule)
        costs = [effort[_intervals(part)].sum() for part in parts]
        return np.concatenate(threads.run(work, parts, parallel=False, costs=costs), axis=-1)
    x, jacobian = np.empty((2, len(panels), NODES))
    batched_quadrature.nodes(panels, x, jacobian)
    values, noise = integrand(_intervals(panels), x)
    if rule:
        return rule(panels, values, np.broadcast_to(noise, values.shape))
    shape = len(values), *x.shape
    samples = (each if np.shape(each) == shape else np.full(shape, each) for each in (values, noise))
    values, noise = (np.require(each, float, ("C", "W")) for each in samples)
    batched_quadrature.sums(values, noise, jacobian, out := np.empty((3, *shape[:2])))
    return out
