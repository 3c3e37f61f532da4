"""The option `beyond`: what may go on past the last level, and the warning that states its error."""

from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array
from physics._calls.validity import WorkLimitError, warn
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy
from physics.kernels.processes.quasi_classical import LEAST_GAMMA

EMISSION_ERROR = "the spectrum is averaged over the spin and good to about 1%, and the angle is approximate"
PAIR_ERROR = (
    "the shares of the energy are good to about 1% from k⊥ = 20 and to 5% below, and p_z and the spins are "
    "approximate"
)
_ROUNDING = 1 + 1e-12


def is_allowed(beyond: Any) -> bool:
    return check.one_of("beyond", beyond, ("refuse", "quasi-classical")) != "refuse"


def check_levels(
    may_pass: bool, b: Array, highest: Array, lowest: Array, kind: str, **states: int | None
) -> Array:
    """Which points are past the last level. Refuses them unless they may pass, and no state is named.

    `lowest` is the lowest level on which a point needs the quasi-classical spectrum, if on any.
    """
    is_past = np.asarray(highest > ONE_VERTEX_LIMIT)
    if not is_past.any():
        return is_past
    most, gamma = int(highest.max()), rest_energy(b, lowest.astype(float))
    is_slow = np.asarray(is_past & (gamma * _ROUNDING < LEAST_GAMMA))
    named = [f"{name} = {state}" for name, state in states.items() if state is not None]
    if not may_pass:
        refused = is_past
        reason = "A larger b or a lower energy needs fewer." * (kind != "Landau levels")
        reason += " With beyond='quasi-classical' it goes on approximately." * (not (named or is_slow.any()))
    elif named:
        refused = is_past
        reason = f"Past it no spin or final level is told apart, so {named[0]} must be None."
    elif is_slow.any():
        refused, first = is_slow, np.argmax(is_slow)
        reason = (
            f"Past it the quasi-classical spectrum needs γ = √(1 + 2nb) ≥ {LEAST_GAMMA:g}, and level "
            f"{int(lowest.flat[first])} has γ = {gamma.flat[first]:.3g} at b = {b.flat[first]:.4g}."
        )
    else:
        return is_past
    message = f"This needs {most} {kind}, and the limit is {ONE_VERTEX_LIMIT}. {reason.strip()}".strip()
    raise WorkLimitError(message, most, ONE_VERTEX_LIMIT, np.asarray(~refused))


def warn_of(subject: str, error: str, **numbers: float) -> None:
    warn("quasi-classical", f"Past level {ONE_VERTEX_LIMIT} {subject} quasi-classical: {error}.", **numbers)
