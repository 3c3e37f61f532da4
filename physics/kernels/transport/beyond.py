"""Emission and pair creation past the last level, from the spectra of `processes/quasi_classical.py`.

The mode and the share of the energy are drawn by rejection, eight trials at a time. The angle and the spins
come from one comb. The levels are then rounded, and the exact kinematics give the momenta.
"""

import math

from physics.kernels.compiler.jit import formula, routine
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.compiler.lanes import lane, maximum, sin, splat, sqrt, where
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.feynman.kinematics import Momentum, at_rest, emit, pair_threshold
from physics.kernels.maths.elementary import exp
from physics.kernels.maths.macdonald import macdonald
from physics.kernels.maths.random_draws import Stream, pick_channel_and_tooth, teeth, uniforms
from physics.kernels.processes import quasi_classical
from physics.kernels.processes.quasi_classical import SOFT_LIMIT
from physics.kernels.transport.states import (
    LeptonState,
    PhotonState,
    boost_of,
    boosted_lepton,
    boosted_photon,
    channels_with,
    labels_of,
)

_E_FOLDS = 14.0  # by which |J|² has fallen at the ends of the comb


@formula
def _first_accepted(heights: Lanes, ordinary: Lanes, extraordinary: Lanes) -> tuple[int, int]:
    """The first lane whose height is under the two modes' stacked weights, and its mode; or −1."""
    for i in range(LANES):
        if lane(heights, i) < lane(ordinary + extraordinary, i):
            return i, int(lane(heights, i) >= lane(ordinary, i))
    return -1, 0


@routine
def _angle_and_spins(
    stream: Stream, z: float, total: float, difference: float, mode: int
) -> tuple[float, int, int]:
    """τ and both spins of `quasi_classical.currents`."""
    widest = math.sqrt(math.expm1(2 / 3 * math.log1p(_E_FOLDS / z)))
    tau = widest * (2 * teeth(stream.random()) - 1)
    currents = quasi_classical.currents(splat(z), tau, splat(total), splat(difference))
    channel, tooth = pick_channel_and_tooth(stream, currents, channels_with(2, mode))
    first, second, _ = labels_of(channel)
    return lane(tau, tooth), first, second


@routine
def _emission_z(stream: Stream, chi: float, gamma: float) -> tuple[float, int]:
    """z and the mode. In z^⅓ the spectrum lies under a constant up to `knee`, and under knee/z from there."""
    knee, (softest_o, softest_x) = min(1.0, 1 / (1.5 * chi)), quasi_classical.softest_z(gamma)
    while True:
        area = 1.5 * uniforms(stream)
        root = where(area < 1, area, 1 / sqrt(3 - 2 * area))  # of z/knee
        z = knee * root * root * root
        rest = 1 / (1 + 1.5 * chi * z)
        ordinary, extraordinary = quasi_classical.emission_brackets(macdonald(z), rest)
        factor = exp(-z) * knee ** (2 / 3) * (root * rest) * (root * rest)
        heights = 4 * SOFT_LIMIT * uniforms(stream) / maximum(root * root * root, 1.0)
        i, mode = _first_accepted(
            heights,
            where(z > softest_o, factor * ordinary, 0.0),
            where(z > softest_x, factor * extraordinary, 0.0),
        )
        if i >= 0:
            return lane(z, i), mode


@routine
def decay_beyond(stream: Stream, b: float, lepton: LeptonState) -> tuple[PhotonState, LeptonState]:
    """The lepton's spin is taken as open."""
    n, gamma = lepton.n, math.sqrt(1 + 2 * b * lepton.n)
    chi = quasi_classical.lepton_chi(b, float(n))
    z, mode = _emission_z(stream, chi, gamma)
    rest = 1 / (1 + 1.5 * chi * z)
    share = 1.5 * chi * z * rest
    tau, _, spin = _angle_and_spins(stream, z, 1 + rest, share, mode)
    cos_theta = tau / math.hypot(gamma, tau)
    drop = gamma * gamma * share * (1 + rest + share * cos_theta * cos_theta)  # in E₀²
    n_final = n - min(max(int(drop / (2 * b) + 0.5), 1), n)
    k, p = emit(
        at_rest(splat(gamma * gamma)),
        splat(1 + 2 * b * n_final),
        splat(2 * b * (n - n_final)),
        Momentum(splat(1 + cos_theta), splat(1 - cos_theta)),
    )
    boost = boost_of(b, lepton)
    photon = boosted_photon(k, 0, boost, mode, 2 * math.pi * stream.random())
    return photon, boosted_lepton(p, 0, boost, n_final, spin if n_final else 0)


@routine
def _pair_share(stream: Stream, chi: float, wanted: int) -> tuple[float, float, int]:
    """The smaller share ε, its z and the mode. In s² = 1/(4ε(1 − ε)) − 1 a Lorentzian lies over each mode."""
    least_z = 8 / (3 * chi)
    peak = 2 * lane(macdonald(splat(least_z)).two_thirds, 0)
    is_o, is_x = 1.0 * (wanted != 1), 1.0 * (wanted != 0)
    while True:
        angle = 0.5 * math.pi * uniforms(stream)
        cosine = sin(0.5 * math.pi - angle)
        s = sin(angle) / (cosine * math.sqrt(1 + least_z))
        cosh = sqrt(1 + s * s)
        share, z = 0.5 / (cosh * (cosh + s)), least_z * cosh * cosh
        ordinary, extraordinary = quasi_classical.pair_brackets(macdonald(z), share, 1 - share)
        factor = exp(-least_z * s * s) / (2 * cosh * cosh * cosh)  # with dε/ds
        heights = (is_o + is_x) * peak * cosine * cosine * uniforms(stream)
        i, mode = _first_accepted(heights, is_o * factor * ordinary, is_x * factor * extraordinary)
        if i >= 0:
            return lane(share, i), lane(z, i), mode


@formula
def _nearest_level(b: float, energy: float, pz: float) -> int:
    return int(max((energy * energy - pz * pz - 1) / (2 * b) + 0.5, 0.0))


@routine
def pair_beyond(stream: Stream, b: float, k_perp: float, mode: int) -> tuple[int, int, int, int]:
    """The level and the spin of the faster lepton, and then those of the slower one."""
    share, z, mode = _pair_share(stream, b * k_perp, mode)
    pz, crossed_spin, slow_spin = _angle_and_spins(stream, z, 1 - 2 * share, 1.0, mode)
    slow = _nearest_level(b, share * k_perp, pz)
    fast = _nearest_level(b, k_perp - math.sqrt(1 + 2 * b * slow + pz * pz), pz)
    if fast and pair_threshold(b, fast, slow) >= k_perp:  # rounding up has closed the pair
        fast -= 1
    return fast, 1 - crossed_spin if fast else 0, slow, slow_spin if slow else 0
