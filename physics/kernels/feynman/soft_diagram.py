"""The `terms` for a soft photon on a lepton at rest, without their cancellations.

With P = p + K, the part p of the propagator's numerator is 1/ω times larger than K, and cancels between
the two virtual spins. Summed over them it is (E + τ_x μ_z), which vanishes exactly on a state of the
lowest level. So a term N₋/D₋ + N₊/D₊ is taken as (N₋ + N₊)/D₋ + N₊ (D₋ − D₊)/(D₋D₊), with the sum formed in
the basis of Σ_z.
"""

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lane_type import STRIPS
from physics.kernels.compiler.lanes import join, splat, split, strip
from physics.kernels.compiler.vectors import Lanes, Modes
from physics.kernels.feynman.diagram import FIRST, STOP, Diagram
from physics.kernels.feynman.kinematics import Momentum
from physics.kernels.feynman.propagator import (
    LEAST_WIDTH,
    Propagator,
    VirtualLine,
    damping,
    detuning,
    level_at,
    over_denominator,
    running_factor,
)
from physics.kernels.feynman.spinors import Level, Spinor
from physics.kernels.feynman.terms import Leg, emission_sign, store_term
from physics.kernels.feynman.vertex import Doublet, Polarised, Wave, reverse, vertex
from physics.kernels.maths.columns import overlaps_in
from physics.kernels.maths.laguerre import Overlaps


@formula
def _by_sigma_z(d: Overlaps, photon: Wave, state: Spinor) -> tuple[Polarised, Polarised]:
    return vertex(splat(1.0), splat(0.0), d, photon, state), vertex(splat(0.0), splat(1.0), d, photon, state)


@formula
def _propagate(kick: Momentum, sigma_z: float, own: Doublet, p_perp: Lanes, other: Doublet) -> Doublet:
    """One Σ_z component of (1 + K + τ_x μ_z) h, with μ_z = σ_z + p⊥ σ_x."""
    right, left = own.right + sigma_z * own.left, own.left + sigma_z * own.right
    return Doublet(
        right + (kick.plus * own.right + p_perp * other.left),
        left + (kick.minus * own.left + p_perp * other.right),
    )


@formula
def _propagate_modes(
    kick: Momentum, sigma_z: float, own: Polarised, p_perp: Lanes, other: Polarised
) -> Polarised:
    return _propagate(kick, sigma_z, own[0], p_perp, other[0]), _propagate(
        kick, sigma_z, own[1], p_perp, other[1]
    )


@formula
def _mix(of: Level, up: Doublet, down: Doublet) -> Doublet:
    return Doublet(of.cos * up.right + of.sin * down.right, of.cos * up.left + of.sin * down.left)


@formula
def _spin_up(of: Level, up: Polarised, down: Polarised) -> Polarised:
    """The part in the Sokolov–Ternov state +1."""
    return _mix(of, up[0], down[0]), _mix(of, up[1], down[1])


@formula
def _overlap(a: Doublet, b: Doublet) -> Lanes:
    return a.right * b.right + a.left * b.left


@formula
def _by_mode(out: Polarised, into: Polarised) -> Modes:
    """The two halves of a term, joined for each mode at the line's start and end."""
    ordinary = join(_overlap(out[0], into[0]), _overlap(out[1], into[0]))
    return join(ordinary, join(_overlap(out[0], into[1]), _overlap(out[1], into[1])))


@routine
def fill_soft_terms(
    diagram: Diagram,
    propagator: Propagator,
    line: VirtualLine,
    kick: Momentum,
    legs: tuple[Leg, Leg],
    states: tuple[Spinor, Spinor],
    added: Modes,
    swapped: bool,
) -> None:
    """As `fill_terms`, for an initial state at rest on the lowest level. `kick` is K."""
    (start, end), (i, f) = legs, states
    running = running_factor(propagator.settings, line)
    for n in range(diagram.window[FIRST], diagram.window[STOP]):
        virtual = level_at(propagator, n)
        p_perp = 2 * virtual.mass * virtual.sin * virtual.cos
        up, down = _by_sigma_z(overlaps_in(diagram.entry, n), start.photon, i)
        up, down = (
            _propagate_modes(kick, 1.0, up, p_perp, down),
            _propagate_modes(kick, -1.0, down, p_perp, up),
        )
        out_up, out_down = _by_sigma_z(overlaps_in(diagram.exit, n), reverse(end.photon), f)
        both = _by_mode(out_up, up) + _by_mode(out_down, down)
        plus = _by_mode(_spin_up(virtual, out_up, out_down), _spin_up(virtual, up, down))

        detuned, common = detuning(propagator.settings, line, n), added + LEAST_WIDTH
        w_minus, w_plus = damping(propagator, n, 0) * running, damping(propagator, n, 1) * running
        # N₋ + N₊ D₋/D₊ = both + i (w₋ − w₊) N₊/D₊
        x, y = split(over_denominator(plus * (w_minus - w_plus), 1.0, detuned, common + w_plus))
        real, imaginary = both - y, x
        sign = emission_sign(n, start, end)
        over_x, over_y = split(over_denominator(0 * both + 1, sign, detuned, common + w_minus))
        term = join(real * over_x - imaginary * over_y, real * over_y + imaginary * over_x)
        for part in range(STRIPS):
            store_term(diagram, n - diagram.window[FIRST], part, strip(term, part), swapped)
