"""Checks a whole request before any of it is computed."""

import contextlib
import math
from collections.abc import Container, Iterator
from dataclasses import replace

import numpy as np

from physics import WorkLimitError, collect_notes, watch_progress
from physics._processes.entries import Features
from physics.tables.axes import Array, is_discrete
from physics.tables.calls import Call, all_channels, goes_beyond
from physics.tables.computing import points_in_memory
from physics.tables.request import Request
from physics.tables.sampling import PROMISED_ERROR
from physics.tables.sampling.angles import check_beaming
from physics.tables.sampling.outcomes import with_needed_bins

_POLAR_ANGLES = ("theta", "colatitude", "inclination", "obliquity", "viewing_angle")
_POINTS_CHECKED_AT_ONCE = 2**16
_ROUNDED_UP = 1.001  # so that an rtol of just a tenth of `refine` passes
_FAR_PAST_THE_LIMITS = 100_000  # levels
_MOST_CURVES_SEARCHED = 1_000
_THRESHOLD_WIDTH = 1e-6  # relative: a step that is shorter does not count as stepping over one


class _Accepted(Exception):
    """The library has passed the arguments and would now start work."""


def _stop(fraction: float) -> None:
    raise _Accepted


def checked(request: Request) -> tuple[Request, list[str]]:
    """The request with its number of levels, and the library's notes. Raises whatever a later call would."""
    # The work only grows with the energies and with 1/b, so the ends of those axes stand for the rest.
    # Past the last level, though, a weak field has a gap that is refused.
    is_monotonic = not goes_beyond(request.options)
    monotonic = [name for name in request.grid if is_monotonic and (name == "b" or name.startswith("omega"))]
    corners = request.with_axes(
        **{n: np.unique([request.grid[n].min(), request.grid[n].max()]) for n in monotonic}
    )
    corners = replace(corners, level_count=_level_count(corners))
    any_state = False
    with collect_notes() as notes:
        for part in map(corners.part, corners.boxes(min(_POINTS_CHECKED_AT_ONCE, points_in_memory(corners)))):
            for rows, call in part.calls():
                any_state = True
                _let_library_check(part, rows, call)
                if part.cdf:
                    check_beaming(part, rows, call)
    if not any_state:
        raise ValueError("spin must be -1 for an electron on the lowest level, and 1 for a positron")
    _check_refinement(request)
    return with_needed_bins(replace(request, level_count=corners.level_count)), notes


def _let_library_check(part: Request, rows: Array, call: Call) -> None:
    """The call is stopped before its work. A refusal names the first point that is past its limits."""
    try:
        with contextlib.suppress(_Accepted), watch_progress(_stop):
            all_channels(part.process.kind, call)
    except WorkLimitError as error:
        first = rows[np.argwhere(~np.atleast_1d(error.within))[0, 0]]
        message = f"{error} One point past the limit is {part.place(np.unravel_index(first, part.shape))}."
        if "beyond" in part.options and part.resolved:
            message += " Past it no spin or final level is told apart, so none can be resolved."
        elif "beyond" in part.options and not goes_beyond(part.options):
            message += (
                " To go on approximately: --beyond quasi-classical, or beyond='quasi-classical' in Python."
            )
        error.args = (message,)
        raise


def _calls(request: Request) -> Iterator[Call]:
    return (call for box in request.boxes(_POINTS_CHECKED_AT_ONCE) for _, call in request.part(box).calls())


def _level_count(request: Request) -> int:
    """For arguments that the library is about to refuse, any count will do."""
    if (highest_level := request.process.kind.highest_level) is None:
        return 1
    if goes_beyond(request.options) and not request.resolved:
        return 1
    with np.errstate(all="ignore"):
        highest = max((np.max(call.make(highest_level)) for call in _calls(request)), default=0)
    return int(highest) + 1 if 0 <= highest < _FAR_PAST_THE_LIMITS else _FAR_PAST_THE_LIMITS


def _check_refinement(request: Request) -> None:
    if request.refine is None:
        return
    if request.grid[request.process.energy_axis].size < 2:
        raise ValueError(f"refine needs at least two values of {request.process.energy_axis}, for its range")
    if request.options.get("regulator") == "none":
        raise ValueError("refine needs lines of finite height: choose a regulator other than 'none'")
    if request.options.get("rtol", 0) > request.refine / 10 * _ROUNDED_UP:
        raise ValueError(f"refine = {request.refine:g} needs rtol = {request.refine / 10:g} or less")


def curve_features(request: Request, most_curves: int | None = None) -> Iterator[tuple[str, Features]]:
    """For each curve along the energy axis, or for an even sample of them: where it is, and its features."""
    energy, find = request.process.energy_axis, request.process.kind.features
    if find is None:
        return
    ends = {"omega_least": float(request.grid[energy].min()), energy: float(request.grid[energy].max())}
    # The direction of the scattered photon, an azimuth and an ellipticity move no line.
    along = (energy, "theta_final", "delta_phi", "ellipticity")
    curves = request.with_axes(**{name: nodes[:1] for name, nodes in request.grid.items() if name in along})
    for curve in sampled_curves(curves, along, most_curves):
        for _, call in curve.calls():
            at = {name: value if is_discrete(name) else float(value[0]) for name, value in call.at.items()}
            with collect_notes():
                found = call._replace(at=at | ends).make(find)
            yield curve.place([0] * len(curve.grid), along), found


def sampled_curves(request: Request, along: Container[str], most: int | None) -> Iterator[Request]:
    """The curves along the `along` axes, which stay whole, or an even sample of `most` of them."""
    shape = [1 if name in along else nodes.size for name, nodes in request.grid.items()]
    count = math.prod(shape)
    for flat in _even_sample(count, most) if most and count > most else range(count):
        places = zip(request.grid, np.unravel_index(flat, shape), strict=True)
        yield request.part(tuple(slice(None) if name in along else slice(i, i + 1) for name, i in places))


def _even_sample(count: int, size: int) -> list[int]:
    """Steps of the golden ratio, which fall in with no axis of the grid."""
    return [count - 1, *(int(count * (index * 0.6180339887 % 1)) for index in range(size))]


def grid_warnings(request: Request) -> list[str]:
    """What a user should know before interpolating in this grid."""
    found = [
        f"{name} is in degrees, and its largest value is {nodes.max():g}. Was it meant in radians?"
        for name, nodes in request.grid.items()
        if name.startswith(_POLAR_ANGLES) and _looks_like_radians(nodes.max())
    ]
    if (
        "ellipticity" in request.grid
        and np.isclose(abs(request.grid["ellipticity"]).max(), [math.pi / 4, math.pi / 2], 1e-2).any()
    ):
        found.append("ellipticity is in degrees, where circular light has 45. Was it meant in radians?")
    if (bins := request.outcomes) and bins.wanted and bins.wanted < max(bins.needed):
        found.append(
            f"With {bins.wanted} bins a sampled mean may be off by more than {PROMISED_ERROR:.0%}: that "
            f"needs {max(bins.needed)}. Let the table choose them: cdf=True, or --cdf alone."
        )
    if request.refine is None and (step := _step_over_feature(request)):
        found.append(f"The grid steps over {step}, so interpolating in it will be wrong there.")
        if request.grid[request.process.energy_axis].size > 1:
            found[-1] += " Refine the energy axis: --refine 1e-3, or refine=1e-3 in Python."
    return found


def _looks_like_radians(largest: float) -> bool:
    """At most π, and no round number of degrees."""
    return bool(largest <= math.pi + 1e-3 and largest % 0.5)


def _step_over_feature(request: Request) -> str | None:
    name, counts = request.process.energy_axis, set()
    nodes = np.sort(request.grid.get(name, []))
    for where, (lines, thresholds) in curve_features(request, _MOST_CURVES_SEARCHED):
        features = [("a line", line.omega, line.width) for line in lines]
        features += [("a threshold", at, _THRESHOLD_WIDTH * at) for at in thresholds]
        for kind, position, width in features:
            index = np.searchsorted(nodes, position)
            if 0 < index < nodes.size and nodes[index] - nodes[index - 1] > width / 2:
                return f"{kind} at {name} = {position:.6g} ({where})"
        counts.add(len(features))
    moves = any(values.size > 1 for axis, values in request.grid.items() if not is_discrete(axis))
    has_states = any(values.size > 1 for axis, values in request.grid.items() if is_discrete(axis))
    if nodes.size == 1 and len(counts) > 1 and moves and not has_states:
        return f"a line or threshold, which moves across {name} = {nodes[0]:g}"
    return None
