"""A Landau state itself: its density across the field, and its overlap with another."""

from typing import NamedTuple

from physics.kernels.compiler.jit import kernel
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import sqrt
from physics.kernels.compiler.rows import Array, Column, gather, scatter
from physics.kernels.feynman.spinors import level, orientation
from physics.kernels.maths.laguerre import oscillator_functions, overlaps


class Place(NamedTuple):
    b: Column
    x: Column  # from the guiding centre


class Kick(NamedTuple):
    x: Column  # k⊥²/2b


@kernel
def densities(n: int, points: Array, out: Array) -> None:
    """ψ†ψ by spin, with the integral 1. Motion along B drops out: it only weighs right against left."""
    for start in range(0, len(points), LANES):
        place = gather(Place, points, start)
        inverse_length, state = sqrt(place.b), level(place.b, n)
        below, own = oscillator_functions(n, place.x * inverse_length)
        for spin in range(2):
            up, down = orientation(state, spin)
            up, down = up * below, down * own
            scatter(out, start, spin, inverse_length * (up * up + down * down))


@kernel
def squared_overlaps(n: int, n_final: int, points: Array, out: Array) -> None:
    for start in range(0, len(points), LANES):
        overlap = overlaps(n_final, n, sqrt(gather(Kick, points, start).x)).down_down
        scatter(out, start, 0, overlap * overlap)
