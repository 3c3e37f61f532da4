"""Says when a sum over virtual levels that `n_virtual_max` has cut short is far from the whole sum.

No rule on the arguments could. The lowest level alone needs k⊥ < √b, but also ω ≪ b tanθ for each photon,
and it has no X mode; how much that matters depends on the channel and on the average. So it is measured.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial, wraps
from typing import Any, TypeVar, cast

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array
from physics._calls.channels import Channels
from physics._calls.estimate import UNDERFLOW
from physics._calls.validity import WorkLimitError, collect_notes, warn
from physics._processes.two_vertex.jobs import LOOSEST_RTOL
from physics._processes.two_vertex.virtual_lepton import Options
from physics.particles import Photon

Process = TypeVar("Process", bound=Callable[..., Any])

_NOTICEABLE = 0.05  # the relative error from which an approximation is worth a warning


def compared_with_whole_sum(function: Process) -> Process:
    """For a function with the keyword `options`: a call that sets `n_virtual_max` is also made without."""

    @wraps(function)
    def compared(*arguments: Any, options: Options, **keywords: Any) -> Any:
        highest, call = options.n_virtual_max, partial(function, *arguments, **keywords)
        if highest is None:
            return call(options=options)
        stages = threads.Stages()
        try:
            with collect_notes(), stages.take(0.5):
                whole = call(options=replace(options, n_virtual_max=None, rtol=LOOSEST_RTOL))
        except WorkLimitError:
            whole = None
        with stages.take(1):
            truncated = call(options=options)
        if not _compare(highest, truncated, whole) and highest == 0:
            _check_range(inspect.signature(function).bind_partial(*arguments, **keywords).arguments)
        return truncated

    return cast(Process, compared)


def _sums(result: Any) -> Array:
    """Channels are judged as their tolerance is: by their sum, in each mode of a single incoming photon."""
    if not isinstance(result, Channels):
        return np.array([result])
    picks = [{"mode": mode} for mode in MODES] if "mode" in result.incoming else [{}]
    return np.array([result.select(**each) for each in picks])


def _check_range(given: Mapping[str, Any]) -> None:
    """Past the paper's own bound, agreement with the whole sum is luck."""
    b = check.field("b", given["b"])
    photons = (each for each in given.values() if isinstance(each, Photon))
    if any(np.any((photon.omega * np.sin(photon.theta)) ** 2 > b) for photon in photons):
        warn("wide photon", "The lowest-level approximation (n_virtual_max = 0) does not hold at k⊥ > √b.")


def _compare(highest: int, truncated: Any, whole: Any) -> bool:
    """Whether it warned."""
    name = "The sum up to this virtual level" if highest else "The lowest-level approximation"
    subject, kind = f"{name} (n_virtual_max = {highest})", "truncated" if highest else "lowest level"
    if whole is None:
        warn(kind, f"{subject} may be far off: the whole sum needs more levels than the library takes.")
        return True
    is_off = ~np.isclose(_sums(truncated), _sums(whole), rtol=_NOTICEABLE, atol=UNDERFLOW).all(axis=0)
    if is_off.any():
        warn(
            kind,
            f"{subject} is more than {_NOTICEABLE:.0%} off the whole sum at {is_off.sum()} of "
            f"{is_off.size} points.",
        )
    return bool(is_off.any())
