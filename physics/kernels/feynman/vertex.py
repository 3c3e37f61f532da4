"""The vertex V = α·ε e^{ik·ρ}, for a photon at φ = 0. Every process is built from it.

ρ points from the guiding centre to the lepton. J = ⟨f|V|i⟩ is four products of spinor coefficients with the
Laguerre `Overlaps`, as in Appendix B of arXiv:2603.26545. A process with one photon needs only
`all_currents`.

The vertex is formed for the linear modes e_O = θ̂ and e_X = φ̂. Both amplitudes are real, so those of an
elliptical pair of modes are the same two, `turned` by the ellipticity.
"""

import math
from typing import NamedTuple

from physics.kernels.compiler.jit import formula
from physics.kernels.compiler.lanes import any_lane, join, maximum, sin, splat, split, sqrt, where
from physics.kernels.compiler.vectors import Block, Lanes, Modes, Twin, Wide
from physics.kernels.feynman.kinematics import Momentum, energy, square
from physics.kernels.feynman.spinors import PARTICLE, Level, Spinor, scaled_spinor
from physics.kernels.maths.laguerre import Overlaps

ABSORBED, EMITTED = 1.0, -1.0
_CANCELLED = 2e-15  # of either term: a smaller sum is their rounding


class Wave(NamedTuple):
    """A photon as the vertex sees it. Emission is k → −k, which reverses ε_x against the overlaps."""

    beta: Lanes  # k⊥/√(2b)
    along: Lanes  # ε_z of the O mode
    across: Lanes  # ε_x of the O mode; the X mode has ε_y alone
    sign: float  # `ABSORBED` or `EMITTED`


class Ellipse(NamedTuple):
    """Of the ellipticity χ, for which "O" is cosχ e_O + i sinχ e_X and "X" is cosχ e_X + i sinχ e_O."""

    cos: Lanes
    sin: Lanes


class Doublet(NamedTuple):
    """The components of a state on the right and left movers of one level and spin."""

    right: Lanes
    left: Lanes


class Current(NamedTuple):
    """j⁰ is right + left, and j_z their difference. j_y is i times `y`."""

    right: Lanes
    left: Lanes
    x: Lanes
    y: Lanes


Polarised = tuple[Doublet, Doublet]
"""For the O and the X mode."""
Couplings = tuple[Lanes, Lanes, Lanes]


@formula
def wave(b: Lanes, k: Momentum, sign: float) -> Wave:
    k_perp, over_omega = sqrt(square(k)), 1 / maximum(energy(k), 1e-300)
    cos_theta = 0.5 * (k.plus - k.minus) * over_omega
    return Wave(k_perp / sqrt(2 * b), k_perp * over_omega, -sign * cos_theta, sign)


@formula
def ellipse_of(ellipticity: Lanes) -> Ellipse:
    """The cosine is exactly 0 at χ = ±π/2."""
    if not any_lane(ellipticity != 0):
        return Ellipse(splat(1.0), splat(0.0))
    return Ellipse(sin(0.5 * math.pi - abs(ellipticity)), sin(ellipticity))


@formula
def is_elliptical(ellipse: Ellipse) -> bool:
    return any_lane(ellipse.sin != 0)


@formula
def _sum(one: Wide, other: Wide) -> Wide:
    """Exactly 0 where they cancel: along B one helicity has no line at all, even on an undamped pole."""
    return where(abs(one + other) < _CANCELLED * abs(one), 0.0, one + other)


@formula
def turned(linear: Modes, ellipse: Ellipse) -> Modes:
    """An electron's amplitudes for "O" and "X", from the O and X mode's in the two halves of `linear`.

    It holds for absorption and for emission. A positron is an electron with −χ.
    """
    o, x = split(linear)
    return join(_sum(o * ellipse.cos, -x * ellipse.sin), _sum(o * ellipse.sin, x * ellipse.cos))


@formula
def reverse(photon: Wave) -> Wave:
    """The same vertex read from the other side: ⟨f|V|n⟩ = ⟨n|V reversed|f⟩."""
    return Wave(photon.beta, photon.along, -photon.across, -photon.sign)


@formula
def _transitions(up: Lanes, down: Lanes, d: Overlaps, state: Spinor, z: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """The overlaps of `state` with the orientation (up, down): Σ_z kept (times `z`), raised and lowered."""
    kept = up * (z * state.up * d.up_up) + down * (z * state.down * d.down_down)
    return kept, up * (state.down * d.up_down), down * (state.up * d.down_up)


@formula
def four_current(f: Spinor, d: Overlaps, i: Spinor, sign: float) -> Current:
    """⟨f|(1, α) e^{ik·ρ}|i⟩ for k⊥ along `sign` times x, leaving out sign^{n−m}."""
    kept, raised, lowered = _transitions(f.up, f.down, d, i, splat(1.0))
    tau_x = sign * (f.right * i.left + f.left * i.right)
    return Current(
        kept * (f.right * i.right),
        kept * (f.left * i.left),
        tau_x * (raised + lowered),
        tau_x * (raised - lowered),
    )


@formula
def couplings(up: Lanes, down: Lanes, d: Overlaps, photon: Wave, state: Spinor) -> Couplings:
    """The z, x and y of V = z τ_z + x τ_x (O mode) and V = y τ_x (X mode), where τ acts on right and left.

    They lead from `state` to the level and spin with orientation (up, down). An emission leaves out the
    factor (−1)^{n−m}.
    """
    kept, raised, lowered = _transitions(up, down, d, state, photon.along)
    return kept, photon.across * (raised + lowered), raised - lowered


@formula
def vertex(up: Lanes, down: Lanes, d: Overlaps, photon: Wave, state: Spinor) -> Polarised:
    """V|state⟩ for the O and the X mode."""
    z, x, y = couplings(up, down, d, photon, state)
    ordinary = Doublet(z * state.right + x * state.left, x * state.right - z * state.left)
    return ordinary, Doublet(y * state.left, y * state.right)


@formula
def matrix_element(f: Spinor | Doublet, coupled: Couplings, i: Spinor, is_oblique: bool) -> Twin:
    """⟨f|V|i⟩ for the O and the X mode, joined."""
    z, x, y = coupled
    tau_z, tau_x = f.right * i.right - f.left * i.left, f.right * i.left + f.left * i.right
    return join(z * tau_z + x * tau_x if is_oblique else z * tau_z, y * tau_x)


@formula
def _currents(f: Spinor, d: Overlaps, photon: Wave, i: Spinor, is_oblique: bool) -> Twin:
    return matrix_element(f, couplings(f.up, f.down, d, photon, i), i, is_oblique)


@formula
def scaled_currents(
    final: Level,
    p_final: Momentum,
    d: Overlaps,
    photon: Wave,
    initial: Level,
    p: Momentum,
    kind: float,
    is_oblique: bool,
) -> Block:
    """√(p₊p₊′) J, in the order of `all_currents`. A photon that is not oblique moves across B."""
    i_down, i_up = scaled_spinor(initial, 0, p, kind), scaled_spinor(initial, 1, p, kind)
    f_down, f_up = scaled_spinor(final, 0, p_final, PARTICLE), scaled_spinor(final, 1, p_final, PARTICLE)
    return join(
        join(
            _currents(f_down, d, photon, i_down, is_oblique), _currents(f_up, d, photon, i_down, is_oblique)
        ),
        join(_currents(f_down, d, photon, i_up, is_oblique), _currents(f_up, d, photon, i_up, is_oblique)),
    )


@formula
def _squared(scaled: Block, p: Momentum, p_final: Momentum) -> Block:
    return scaled * (scaled * (1 / (p.plus * p_final.plus)))


@formula
def all_currents(
    final: Level, p_final: Momentum, d: Overlaps, photon: Wave, initial: Level, p: Momentum, kind: float
) -> Block:
    """|J|² by initial spin, final spin and mode, from a `PARTICLE` or `HOLE` to a particle.

    The spin that the lowest level lacks comes out as 0, since its overlaps vanish.
    """
    return _squared(scaled_currents(final, p_final, d, photon, initial, p, kind, True), p, p_final)


@formula
def _each_spin_turned(by_spin: Modes, ellipse: Ellipse) -> Modes:
    down, up = split(by_spin)
    return join(turned(down, ellipse), turned(up, ellipse))  # type: ignore[return-value]


@formula
def elliptical_currents(
    final: Level, p_final: Momentum, d: Overlaps, photon: Wave, initial: Level, p: Momentum, ellipse: Ellipse
) -> Block:
    """`all_currents` of an electron, for the two modes of this ellipse."""
    currents = scaled_currents(final, p_final, d, photon, initial, p, PARTICLE, True)
    if is_elliptical(ellipse):
        from_down, from_up = split(currents)
        currents = join(_each_spin_turned(from_down, ellipse), _each_spin_turned(from_up, ellipse))
    return _squared(currents, p, p_final)
