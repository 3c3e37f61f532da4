"""Adds nodes to the energy axis until interpolation between them meets a tolerance on every curve."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from physics._numerics.batches import ragged_range
from physics.tables.axes import MOST_NODES, Array
from physics.tables.checking import curve_features
from physics.tables.computing import compute, points_per_box
from physics.tables.request import Request

THRESHOLD_GAP = 1e-7
"""A rate diverges or jumps at a threshold, so no grid can follow it closer than some relative distance."""

_PROBES = np.array([0.0, 0.25, 0.5, 0.75, 1.0])
# Between the probes the error can be a little larger than at them.
_MARGIN = 0.8
_NARROWEST = 1e-13  # relative: an interval that still fails holds a jump
_MOST_PIECES = 6  # of one interval in a round: a large error does not yet fall as the width squared
_UNMEASURED = -1.0


class RefinedAxis(NamedTuple):
    """Nodes, and the error measured from each to the next: NaN across a threshold, and 0 for the last."""

    nodes: Array
    errors: Array

    @property
    def unmeasured(self) -> Array:
        return np.flatnonzero(self.errors == _UNMEASURED)

    @property
    def worst_error(self) -> float:
        return float(np.nanmax(self.errors))


def seeded(request: Request) -> RefinedAxis:
    """The requested nodes, with more across each line and on both sides of each threshold."""
    nodes = np.sort(request.grid[request.process.energy_axis])
    start, stop, thresholds = nodes[0], nodes[-1], np.empty(0)
    for _, found in curve_features(request):
        thresholds = np.union1d(thresholds, found.thresholds)
        # Probes that land on the wings of a line show where the rest of its nodes are needed.
        seeds = [line.omega + line.width * np.array([-1.0, 0.0, 1.0]) for line in found.lines]
        seeds += [np.outer(found.thresholds, [1 - THRESHOLD_GAP, 1 + THRESHOLD_GAP]).ravel()]
        nodes = np.union1d(nodes, np.clip(np.concatenate(seeds), start, stop))
        _check_count(nodes.size)
    middles = (nodes[:-1] + nodes[1:]) / 2
    below, above = (np.searchsorted(thresholds, middles * (1 + sign * THRESHOLD_GAP)) for sign in (-1, 1))
    return RefinedAxis(nodes, np.append(np.where(below < above, np.nan, _UNMEASURED), 0.0))


def probes(request: Request, axis: RefinedAxis) -> Iterator[tuple[tuple[Array, int], Request]]:
    """Tasks for `measure`, each with the intervals that it covers and their number over all its curves."""
    name, intervals = request.process.energy_axis, axis.unmeasured
    indexed = replace(request.with_axes(**{name: intervals}), cdf=None, outcomes=None)
    for box in indexed.boxes(max(1, points_per_box(indexed, steps=8) // 2)):
        part = indexed.part(box)
        low, high = axis.nodes[part.grid[name], None], axis.nodes[part.grid[name] + 1, None]
        energies = (low * (1 - _PROBES) + high * _PROBES).ravel()
        yield (part.grid[name], math.prod(part.shape)), part.with_axes(**{name: energies})


def measure(request: Request) -> Array:
    """The worst relative error in each probed interval, of linear and of log-log interpolation."""
    process, name = request.process, request.process.energy_axis
    energies, inverse = np.unique(request.grid[name], return_inverse=True)
    probed = request.with_axes(**{name: energies})
    values = compute(probed)[0][process.variable]
    if (poles := np.argwhere(~np.isfinite(values))).size:
        where = probed.place(poles[0, : len(probed.grid)])
        raise ValueError(f"the {process.variable} is infinite at {where}, so no axis can be refined for it")
    # A channel that has only just opened counts by its share of the whole.
    outgoing = tuple(range(values.ndim - len(request.resolved), values.ndim))
    whole = np.broadcast_to(values.sum(axis=outgoing, keepdims=True), values.shape)
    y, scale = (
        np.moveaxis(array, list(request.grid).index(name), -1)[..., inverse.reshape(-1, _PROBES.size)]
        for array in (values, whole)
    )
    x = request.grid[name].reshape(-1, _PROBES.size)
    first, last = y[..., :1], y[..., -1:]
    changes_sign = (y.min(axis=-1, keepdims=True) < 0) & (y.max(axis=-1, keepdims=True) > 0)
    scale = np.where(changes_sign, np.abs(y).max(axis=-1, keepdims=True), np.abs(scale))
    with np.errstate(all="ignore"):
        linear = first + (last - first) * (x - x[:, :1]) / (x[:, -1:] - x[:, :1])
        power_law = first * (last / first) ** (np.log(x / x[:, :1]) / np.log(x[:, -1:] / x[:, :1]))
        power_law = np.where((first > 0) & (last > 0), power_law, linear)
        errors = np.maximum(np.abs(linear - y), np.abs(power_law - y)) / np.maximum(scale, 1e-200)
    return np.moveaxis(errors, -2, 0).reshape(len(x), -1).max(axis=1)


def subdivided(axis: RefinedAxis, tolerance: float) -> RefinedAxis:
    """Split each failing interval as finely as its error calls for, which falls as the width squared."""
    low, high = axis.nodes, np.append(axis.nodes[1:], axis.nodes[-1])
    failing = (axis.errors > _MARGIN * tolerance) & (high - low > _NARROWEST * high)
    needed = np.ceil(np.sqrt(np.where(failing, axis.errors, 0) / (_MARGIN * tolerance)))
    pieces = np.where(failing, np.clip(needed, 2, _MOST_PIECES), 1).astype(int)
    _check_count(pieces.sum())
    parent, place = ragged_range(pieces)
    nodes = low[parent] * (high / low)[parent] ** (place / pieces[parent])
    return RefinedAxis(nodes, np.where(failing, _UNMEASURED, axis.errors)[parent])


def probe_count(request: Request, axis: RefinedAxis) -> int:
    """The number of intervals that a round measures, over all curves."""
    return math.prod(request.with_axes(**{request.process.energy_axis: axis.unmeasured}).shape)


def _check_count(count: int) -> None:
    if count > MOST_NODES:
        raise ValueError(
            f"the refined energy axis would need more than {MOST_NODES:,} nodes to follow the lines "
            "of every curve: allow a larger error, or make one table for each b or angle"
        )
