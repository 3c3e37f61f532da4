"""The option `beyond`: what may be drawn past the last level, and the warning that states its error."""

from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array
from physics._calls.validity import WorkLimitError, check_limits, warn
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy
from physics._transport.particles import HIGHEST_LEVEL
from physics.kernels.processes.quasi_classical import LEAST_GAMMA

_ROUNDING = 1 + 1e-12


def is_allowed(beyond: Any) -> bool:
    return check.one_of("beyond", beyond, ("refuse", "quasi-classical")) != "refuse"


def check_levels(b: Array, highest: Array, lowest: Array, kind: str, error: str | None) -> None:
    """Refuses levels past the last, unless they are allowed with a warning that states this `error`.

    `lowest` is the lowest level on which an event needs the quasi-classical spectrum, if on any.
    """
    is_past = highest > ONE_VERTEX_LIMIT
    if not is_past.any():
        return
    needed = f"This needs {int(highest.max())} {kind}, and the limit is {ONE_VERTEX_LIMIT}."
    if error is None:
        message = f"{needed} With beyond='quasi-classical' it goes on approximately."
        raise WorkLimitError(message, int(highest.max()), ONE_VERTEX_LIMIT, ~is_past)
    check_limits(highest.shape, (highest, HIGHEST_LEVEL, kind))
    gamma = rest_energy(b, lowest.astype(float))
    if (is_slow := is_past & (gamma * _ROUNDING < LEAST_GAMMA)).any():
        first = np.argmax(is_slow)
        message = (
            f"{needed} Past it the quasi-classical spectrum needs γ = √(1 + 2nb) ≥ {LEAST_GAMMA:g}, and "
            f"level {int(lowest[first])} has γ = {gamma[first]:.3g} at b = {b[first]:.4g}."
        )
        raise WorkLimitError(message, int(highest.max()), ONE_VERTEX_LIMIT, ~is_slow)
    warn("quasi-classical", f"Past level {ONE_VERTEX_LIMIT} the events are quasi-classical: {error}.")
