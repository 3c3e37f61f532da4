"""Computes one box of a table. This is the task that a cluster's workers run."""

import math

import numpy as np

from physics import absorption, collect_notes
from physics.tables.axes import Array
from physics.tables.calls import all_channels, arranged
from physics.tables.request import Request
from physics.tables.sampling import angles, outcomes

# Bounds the memory of a task, whatever the grid.
_MOST_VALUES = 2**21
# Of a box: enough to outweigh Python's share of a call, and few enough to lose little in a kill.
_FEWEST_POINTS, _MOST_COSTLY_POINTS, _MOST_POINTS = 16, 256, 8192


def points_in_memory(request: Request) -> int:
    """How many points the library may be asked for at once, given all the channels that it works out."""
    process = request.process
    needs_levels = process.is_costly or "n_electron" in request.resolved
    # Only one-photon pair creation is spared its two axes of levels when they are not asked for.
    channels = [
        name for name in process.resolvable if needs_levels or name not in ("n_electron", "n_positron")
    ]
    values = math.prod(request.sizes((*process.modes, *channels))) * (
        8 * request.cdf.cosines.size if request.cdf else 1
    )
    if request.outcomes:
        values += math.prod(request.sizes(request.variables["cdf"].channels))
    return max(1, _MOST_VALUES // values)


def points_per_box(request: Request, steps: int = 200) -> int:
    """Few enough for steady progress. It depends only on the request, so a resumed run has the same."""
    most = _MOST_COSTLY_POINTS if request.process.is_costly else _MOST_POINTS
    return min(max(_FEWEST_POINTS, math.prod(request.shape) // steps), most, points_in_memory(request))


def compute(request: Request) -> tuple[dict[str, Array], list[str]]:
    """Each variable on the request's grid, and the library's notes. A state that does not exist has 0."""
    variables = request.variables
    found = {
        name: np.zeros((math.prod(request.shape), *request.sizes(v.channels)))
        for name, v in variables.items()
    }
    with collect_notes() as notes:
        for rows, call in request.calls():
            main = arranged(all_channels(request.process.kind, call), call.channels, request.level_count)
            results = request.process.results
            for name, values in zip(results, np.split(main, len(results)), strict=True):
                found[name][rows] = np.degrees(values) if results[name].units == "degree" else values
            if "line_energy" in found:
                found["line_energy"][rows] = call.make(absorption.line_energy)
            if request.cdf:
                totals = main.reshape(rows.size, 2, -1).sum(axis=-1)
                found["cdf"][rows] = angles.cumulative(request, call, totals, notes)
            elif request.outcomes:
                for name, values in outcomes.cumulative(request, call).items():
                    found[name][rows] = values
    return {name: values.reshape(request.shape + values.shape[1:]) for name, values in found.items()}, notes
