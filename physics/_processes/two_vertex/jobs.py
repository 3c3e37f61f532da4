"""Runs a kernel with a virtual lepton: one field at a time, in chunks, and with the level widths it needs.

Such a kernel takes `Settings`, the levels' decay rates and the points, and fills values and errors. It
returns the highest level whose width mattered, and runs again if the rates ended before that.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array, largest
from physics._calls.estimate import TIGHTEST_RTOL
from physics._calls.validity import check_limits
from physics._processes.one_vertex.level_widths import WIDTH_LIMIT
from physics._processes.two_vertex.virtual_lepton import VIRTUAL_LIMIT, Options, decay_rates
from physics.kernels.feynman.propagator import ON_A_POLE, Settings
from physics.kernels.maths import interpolation

SHORTEST_CURVE = 12
"""Fewer points are not worth interpolating."""
LOOSEST_RTOL = 1e-3
"""Past this, error estimates mean little."""

_EVERY_LEVEL = 2 * VIRTUAL_LIMIT  # as `n_virtual_max`: past any level that a sum can reach
_SPARE_WIDTHS = 4  # so that a kernel that has run out of widths seldom does so twice
_PIECE_MICROSECONDS = 20_000  # a costlier point is split by final level, so that threads can share it
_CURVE_PIECES, _SHORTEST_PIECE_MICROSECONDS = 6, 500  # a curve is split into about so many, none shorter
_UNDAMPED_OVERRUN = 100  # near an undamped pole, refining can take this many times as long as planned

Kernel = Callable[[Settings, Array, Array, Array, Array], int]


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


def _run_piece(
    kernel: Kernel, settings: Settings, options: Options, known: int, points: Array, shape: tuple[int, int]
) -> Array:
    while True:
        both = np.zeros((2, len(points), *shape))
        needed = kernel(settings, decay_rates(options, settings.b, known), points, both[0], both[1])
        if needed <= known or not options.damped or settings.stop[0]:
            return both
        check_limits((), (needed, WIDTH_LIMIT, "level widths"))
        known = min(needed + _SPARE_WIDTHS, WIDTH_LIMIT)


def run(kernels: Sequence[Kernel], job: Job, options: Options, shape: tuple[int, int]) -> Array:
    """The mean over `kernels`, one for each incoming spin, and then its error: a `shape` for each point."""
    order, parts = threads.by_field(
        job.b, job.microseconds, interpolation.LONGEST if job.is_curve else job.multiple
    )
    job = job if order is None else job.only(order)
    highest = _EVERY_LEVEL if options.n_virtual_max is None else min(options.n_virtual_max, _EVERY_LEVEL)
    rtol = min(max(options.rtol, TIGHTEST_RTOL), LOOSEST_RTOL)
    out, stop = np.empty((2, len(job.points), *shape)), np.zeros(1)
    longest, costs = float(_PIECE_MICROSECONDS), []
    if job.is_curve:  # the threads share the final levels, not the points
        costs = [float(job.microseconds[part].sum()) for part in parts]
        longest = min(max(sum(costs) / _CURVE_PIECES, _SHORTEST_PIECE_MICROSECONDS), longest)

    def work(part: slice) -> None:
        b, known = float(job.b[part.start]), int(largest(job.damped_levels[part]))
        whole = job.microseconds[part].sum()
        cost = whole if job.is_curve else largest(job.microseconds[part])
        # An even number, or one of two threads would take the last piece alone.
        count = min(2 * int(0.5 * cost / longest + 0.5) or 1, job.most_pieces)
        pieces = [
            (kernel, Settings(b, options.regulator_index, highest, rtol, piece, count, stop))
            for kernel in kernels
            for piece in reversed(range(count))  # the first has the most work, and threads start at the end
        ]
        if count > 1:
            decay_rates(options, b, known)

        def run_piece(piece: tuple[Kernel, Settings]) -> Array:
            at_worst = whole if options.damped else _UNDAMPED_OVERRUN * whole
            return threads.attended(
                partial(_run_piece, *piece, options, known, job.points[part], shape), at_worst
            )

        results = threads.run(run_piece, pieces, count > 1)
        both = sum(results[1:], results[0]) / len(kernels)
        out[:, part if order is None else order[part]] = np.where(both > ON_A_POLE, np.inf, both)

    if len(parts) > 1 and job.b[0] == job.b[-1]:
        decay_rates(options, float(job.b[0]), int(job.damped_levels.max()))
    try:
        threads.run(work, parts, costs=costs)
    finally:
        stop[0] = 1
    return out
