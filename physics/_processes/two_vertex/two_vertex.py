"""What the processes with a virtual lepton share: their options, limits, warnings and way of running."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values, largest
from physics._calls.channels import Channels
from physics._calls.validity import check_limits, warn
from physics._processes.one_vertex import level_widths
from physics._processes.one_vertex.pairs import photon_widths
from physics.kernels.feynman.propagator import ON_A_POLE, Rules
from physics.kernels.maths import sweep

REGULATORS = ("running", "energy", "mass", "none")  # in the kernels' order

OPEN_LIMIT = 400
"""The highest level of an external lepton."""
VIRTUAL_LIMIT = 60_000
"""The highest level of a Laguerre function."""

SHORTEST_CURVE = 12
"""Fewer points are not worth interpolating."""

_TIGHTEST, _LOOSEST = 1e-12, 1e-3  # rounding sets the first; past the second, error estimates mean little
_FAINTEST = 1e-20  # of a sum of channels: a weaker one may be the square of an amplitude's rounding
_PIECE_MICROSECONDS = 20_000
_CURVE_PIECES, _SHORTEST_PIECE = 6, 500
_NO_WIDTHS = np.zeros((1, 2))

Kernel = Callable[[Rules, Array, Array, Array, Array], int]


@dataclass(frozen=True)
class Options:
    regulator: str
    widths: str
    n_virtual_max: int | None
    rtol: float

    @property
    def damped(self) -> bool:
        return self.regulator != "none"

    @property
    def strict(self) -> bool:
        """From the default tolerance down, every channel converges alone, so they add up to rounding.

        At a looser one, only the sum that was asked for must converge.
        """
        return self.rtol <= 1e-6


def options(regulator: Any, widths: Any, n_virtual_max: Any, rtol: Any) -> Options:
    return Options(
        check.one_of("regulator", regulator, REGULATORS),
        check.one_of("widths", widths, level_widths.SOURCES),
        check.optional_level("n_virtual_max", n_virtual_max),
        check.tolerance(rtol),
    )


class Job(NamedTuple):
    """The points of a call, and what each of them needs."""

    b: Array
    points: Array
    damped_levels: Array  # a guess at the highest level whose width matters; no external level is above it
    microseconds: Array
    multiple: int  # how many points the kernel takes at once
    most_pieces: int = 1  # into which the kernel can split one point
    is_curve: bool = False  # the kernel interpolates, and so wants long runs of points

    def only(self, wanted: Any) -> "Job":
        columns = ("b", "points", "damped_levels", "microseconds")
        return self._replace(**{name: getattr(self, name)[wanted] for name in columns})


def spread(n: Any, beta: Array) -> Array:
    """Roughly, the highest level that a photon of this β = k⊥/√(2b) connects with level n."""
    return np.ceil((n**0.5 + beta) ** 2 + 9 * (beta * (n**0.5 + beta)) ** 0.5 + 8)


def crossed_levels(chosen: Options, n: Any, beta: Array) -> Array:
    """The `damped_levels` of two crossed lines, where β is the geometric mean over the photons.

    It is generous: widths are cheap, and with too few the kernel must run again.
    """
    levels = spread(n, beta)
    if chosen.regulator == "running":  # no width below s = 1, which takes an excited level to pass
        levels = np.minimum(levels, 4 * n + 24 * (n > 0))
    return levels if chosen.n_virtual_max is None else np.maximum(np.minimum(levels, chosen.n_virtual_max), n)


def check_size(shape: tuple[int, ...], chosen: Options, external: Any, virtual: Array, damped: Array) -> None:
    check_limits(
        shape,
        (external, OPEN_LIMIT, "open Landau levels"),
        (virtual, VIRTUAL_LIMIT, "virtual Landau levels"),
        (damped if chosen.damped else 0, level_widths.WIDTH_LIMIT, "level widths"),
    )


def makes_pairs(b: Any, k_perp: Any, mode: str | None) -> Any:
    """Whether a photon can do so alone. The X mode cannot put both leptons on the lowest level."""
    return k_perp >= (1 + np.sqrt(1 + 2 * b) if mode == "X" else 2)


def check_two_step(excited: bool, k_perp: Array | None = None, b: Any = 0.0, mode: str | None = None) -> None:
    if excited:
        kind, cause = "radiates first", "An excited incoming lepton can radiate first"
    elif k_perp is not None and largest(makes_pairs(b, k_perp, mode)):
        kind, cause = "pair first", "Above k⊥ = 2 a photon can make a pair first"
    else:
        return
    warn(
        kind,
        f"{cause}: the result includes that real two-step process, and depends on how its pole is regulated.",
    )


@dataclass(frozen=True, eq=False)
class Estimate:
    """Channels with their values and errors along a first axis. Reading them checks the tolerance."""

    both: Channels
    rtol: float

    def select(self, **picks: Any) -> Values:
        values, errors = self.both.select(**picks)
        missed = np.asarray(errors > self.rtol * abs(values) + 1e-280)
        if self.rtol < _TIGHTEST:
            warn("rounding", f"rtol = {self.rtol:g} cannot be met: rounding allows about {_TIGHTEST:g}.")
        elif np.count_nonzero(missed):
            worst = np.max(np.asarray(errors)[missed] / np.maximum(np.abs(values)[missed], 1e-300))
            warn(
                "tolerance",
                f"rtol = {self.rtol:g} was not met at {missed.sum()} of {missed.size} points, "
                f"where the relative error may reach {worst:.1g}.",
                worst=worst,
            )
        return check.result(values)

    def channels(self) -> Channels:
        """The tolerance holds for each, unless its error is too faint to show in its incoming mode's sum."""
        (values, errors), axes = self.both.values, self.both.axes
        apart = "mode" if "mode" in self.both.incoming else None
        summed = tuple(index - len(axes) for index, name in enumerate(axes) if name != apart)
        whole = values.sum(axis=summed, keepdims=True)
        shown = np.where(errors > _FAINTEST * np.where(np.isfinite(whole), whole, 0), errors, 0)
        Estimate(Channels(np.array([values, shown]), ()), self.rtol).select()
        return replace(self.both, values=values.copy())


def pair_widths(chosen: Options, b: Array, k_perp: Array) -> Array:
    """ωΓ_pair of the photons in the O and in the X mode, which a crossed line adds to its width."""
    widths = np.zeros((2, *b.shape))
    if chosen.damped and largest(k_perp) > 2:
        above = k_perp > 2
        widths[:, above] = photon_widths(b[above], k_perp[above])
    return widths


def _widths_to(chosen: Options, b: float, n: int) -> Array:
    with threads.preparing():
        return level_widths.table(chosen.widths, b, n) if chosen.damped else _NO_WIDTHS


def _run_piece(
    kernel: Kernel, rules: Rules, chosen: Options, known: int, points: Array, shape: tuple[int, int]
) -> Array:
    while True:
        both = np.zeros((2, len(points), *shape))
        needed = kernel(rules, _widths_to(chosen, rules.b, known), points, both[0], both[1])
        if needed <= known or not chosen.damped or rules.stop[0]:
            return both
        check_limits((), (needed, level_widths.WIDTH_LIMIT, "level widths"))
        known = min(needed + 4, level_widths.WIDTH_LIMIT)


def run(kernels: Sequence[Kernel], job: Job, chosen: Options, shape: tuple[int, int]) -> Array:
    """The mean over `kernels`, one for each incoming spin, and then its error: a `shape` for each point."""
    order, parts = threads.by_field(job.b, job.microseconds, sweep.LONGEST if job.is_curve else job.multiple)
    job = job if order is None else job.only(order)
    highest = (
        2 * VIRTUAL_LIMIT if chosen.n_virtual_max is None else min(chosen.n_virtual_max, 2 * VIRTUAL_LIMIT)
    )
    settings = REGULATORS.index(chosen.regulator), highest, min(max(chosen.rtol, _TIGHTEST), _LOOSEST)
    out, stop = np.empty((2, len(job.points), *shape)), np.zeros(1)
    longest, costs = float(_PIECE_MICROSECONDS), []
    if job.is_curve:  # the threads share the final levels, not the points
        costs = [float(job.microseconds[part].sum()) for part in parts]
        longest = min(max(sum(costs) / _CURVE_PIECES, _SHORTEST_PIECE), longest)

    def work(part: slice) -> None:
        b, known = float(job.b[part.start]), int(largest(job.damped_levels[part]))
        whole = job.microseconds[part].sum()
        cost = whole if job.is_curve else largest(job.microseconds[part])
        count = min(int(cost / longest) + 1, job.most_pieces)
        pieces = [
            (kernel, Rules(b, *settings, piece, count, stop)) for kernel in kernels for piece in range(count)
        ]
        if count > 1:
            _widths_to(chosen, b, known)

        def run_piece(piece: tuple[Kernel, Rules]) -> Array:
            # Near an undamped pole, refining can take a hundred times as long as planned.
            at_worst = whole if chosen.damped else 100 * whole
            return threads.attended(
                partial(_run_piece, *piece, chosen, known, job.points[part], shape), at_worst
            )

        results = threads.run(run_piece, pieces, count > 1)
        both = sum(results[1:], results[0]) / len(kernels)
        out[:, part if order is None else order[part]] = np.where(both > ON_A_POLE, np.inf, both)

    if len(parts) > 1 and job.b[0] == job.b[-1]:
        _widths_to(chosen, float(job.b[0]), int(job.damped_levels.max()))
    try:
        threads.run(work, parts, costs=costs)
    finally:
        stop[0] = 1
    return out
