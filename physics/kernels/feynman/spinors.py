"""Sokolov–Ternov states, in the basis where α_z (right, left) and Σ_z (up, down) are diagonal.

There H = p_z τ_z + τ_x + √(2nb) τ_y σ_y and μ_z = σ_z + √(2nb) τ_z σ_x, so a state factorises:

    ψ = right · R ⊗ (up, down) + left · L ⊗ (up, −down).

(up, down) depends on the level and spin alone. (right, left) is the spinor of a particle of mass
spin · E₀ in one dimension. All four are real, and ψ†ψ = 2E as in the paper.
"""

from typing import NamedTuple

from physics.kernels.compiler.jit import formula
from physics.kernels.compiler.lanes import sqrt
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman.kinematics import Momentum

PARTICLE, HOLE = 1.0, -1.0
"""The sign of a state's energy. A positron is the hole with the opposite spin."""


class Level(NamedTuple):
    """E₀, and the cosine and sine of half the angle between μ_z and Σ_z."""

    mass: Lanes
    cos: Lanes
    sin: Lanes


class Spinor(NamedTuple):
    up: Lanes
    down: Lanes
    right: Lanes
    left: Lanes


@formula
def level(b: Lanes, n: int) -> Level:
    mass = sqrt(1 + 2 * n * b)
    return Level(mass, sqrt((mass + 1) / (2 * mass)), sqrt(n * b / (mass * (mass + 1))))


@formula
def spin_count(n: int) -> int:
    """Spins are indexed 0 for −1 and 1 for +1; the lowest level has the first alone."""
    return 2 if n else 1


@formula
def orientation(of: Level, spin: int) -> tuple[Lanes, Lanes]:
    return (of.cos, of.sin) if spin else (-of.sin, of.cos)


@formula
def scaled_spinor(of: Level, spin: int, momentum: Momentum, kind: float) -> Spinor:
    """√p₊ times `spinor`, which spares a root and a division."""
    up, down = orientation(of, spin)
    return Spinor(up, down, momentum.plus, kind * (2 * spin - 1) * of.mass)


@formula
def spinor(of: Level, spin: int, momentum: Momentum, kind: float) -> Spinor:
    """The state of a `PARTICLE`, or of the `HOLE` whose positron has this momentum."""
    up, down = orientation(of, spin)
    right = sqrt(momentum.plus)
    return Spinor(up, down, right, kind * (2 * spin - 1) * (of.mass / right))
