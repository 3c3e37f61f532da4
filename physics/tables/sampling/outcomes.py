"""The `cdf` of emission and of pair creation. It runs over two axes of bins, whose edges each point has anew.

A point that needs fewer bins than the table has leaves the last ones empty.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from physics import WorkLimitError
from physics.tables.axes import OUTCOME_AXES, Array
from physics.tables.calls import Call
from physics.tables.request import Request
from physics.tables.sampling import emission, pairs

HIGHEST_LEVEL = 10**15
"""The edges are doubles, which must tell neighbouring levels apart."""

_SAMPLERS: dict[str, Any] = {"synchrotron": emission, "one-photon-pair-creation": pairs}
_POINTS_AT_ONCE = 2**16


def with_needed_bins(request: Request) -> Request:
    """Those of the point that needs most. Refuses a level that is too high."""
    if request.outcomes is None:
        return request
    sampler, most = _SAMPLERS[request.name], np.ones(2, int)
    for box in request.boxes(_POINTS_AT_ONCE):
        for _, call in request.part(box).calls():
            if (highest := int(np.max(call.make(sampler.highest_level)))) > HIGHEST_LEVEL:
                message = f"A cdf takes levels up to {HIGHEST_LEVEL:.0e}, and this needs {highest:.3g}."
                raise WorkLimitError(message, highest, HIGHEST_LEVEL, np.zeros(request.shape, bool))
            most = np.maximum(most, np.max(call.make(sampler.bin_counts), axis=1))
    return replace(request, outcomes=request.outcomes._replace(needed=(int(most[0]), int(most[1]))))


def cumulative(request: Request, call: Call) -> dict[str, Array]:
    """By point: the cdf, and both edges of its bins."""
    assert request.outcomes
    sampler, variables, points = _SAMPLERS[request.name], request.variables, call.at["b"].size
    wanted = request.outcomes.wanted
    counts = np.full((points, 2), wanted) if wanted else np.transpose(call.make(sampler.bin_counts))
    names = [f"{axis}_{end}" for axis in OUTCOME_AXES[request.name] for end in ("from", "to")]
    found = {name: np.zeros((points, *request.sizes(variables[name].channels))) for name in ["cdf", *names]}
    for point, (weights, *both_edges) in enumerate(call.make(sampler.weights, counts=counts.astype(int))):
        if found["cdf"][point].ndim < weights.ndim:
            weights = weights.sum(axis=tuple(range(1, weights.ndim - 2)))  # over the spins
        found["cdf"][point, ..., : weights.shape[-2], : weights.shape[-1]] = weights
        for axis, edges in zip(OUTCOME_AXES[request.name], both_edges, strict=True):
            padded = np.pad(edges, (0, found[f"{axis}_to"].shape[1] + 1 - edges.size), "edge")
            found[f"{axis}_from"][point], found[f"{axis}_to"][point] = padded[:-1], padded[1:]
    incoming_modes = 2 if "omega" in request.grid else 1
    running = found["cdf"].reshape(points, incoming_modes, -1).cumsum(axis=-1)
    shares = np.divide(running, running[..., -1:], out=np.zeros_like(running), where=running[..., -1:] > 0)
    return found | {"cdf": shares.reshape(found["cdf"].shape)}
