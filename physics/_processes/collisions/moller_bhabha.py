"""Møller and Bhabha scattering. In the frame of zero total p_z, with p the leptons' momentum and E their
total energy, and with ψ†ψ = 2E,

    σ/σ_T = (3b/16) Σ_{final states} W/(Ep · Ep′)

W is that of `photon_exchange.py`, which names the kernels. With ψ†ψ = 1 this is 3bW/(|v₁ − v₂||v₁′ − v₂′|).
A positron is a hole on the second line, so that the crossed diagram is annihilation. The forward channel in
which no level and no spin changes is no scattering, and is left out.
"""

from itertools import product
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.channels import from_kernel
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits
from physics._numerics.batches import split_by_size
from physics._processes import leptons
from physics._processes.collisions import photon_exchange
from physics._processes.collisions.legs import (
    ROWS_AT_ONCE,
    Leg,
    directions,
    final_levels,
    spin_pattern,
    state_axes,
)
from physics._processes.entries import TableKind
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy
from physics._processes.pairs import highest_pair_level, per_flux, zero_momentum_frame
from physics._processes.two_vertex.virtual_lepton import OPEN_LIMIT
from physics.kernels.processes.collisions.legs import FIRST_SPIN_AXIS, SECOND_SPIN_AXIS
from physics.particles import Electron, Lepton, Positron

_AT_THRESHOLD = 1e-15  # of the rise in mass: with less to spare, rounding decides, and a channel is closed


class _FinalStates(NamedTuple):
    """Each open pair of levels: its point, its levels, the momentum of each lepton and their flux Ep′."""

    point: Array
    n_1: Array
    n_2: Array
    pz: Array
    flux: Array


def moller(
    b: Any, one: Lepton, two: Lepton, levels: tuple[Any, Any], rtol: float, *, by_level: bool = False
) -> Estimate:
    """`levels` are the final ones asked for."""
    check.instance("lepton_1", one, Electron, Positron)
    check.instance("lepton_2", two, Electron, Positron)
    if one.charge != two.charge:
        raise ValueError("lepton_1 and lepton_2 have opposite charges: that is bhabha_cross_section.")
    # Identical leptons that turn round are the same state as those that go on.
    return _collide(b, (one, two), ("1", "2"), levels, directions("forward"), rtol, by_level)


def bhabha(
    b: Any,
    electron: Lepton,
    positron: Lepton,
    levels: tuple[Any, Any],
    direction: Any,
    rtol: float,
    *,
    by_level: bool = False,
) -> Estimate:
    check.instance("electron", electron, Electron)
    check.instance("positron", positron, Positron)
    return _collide(
        b, (electron, positron), ("electron", "positron"), levels, directions(direction), rtol, by_level
    )


def _collide(
    b: Any,
    pair: tuple[Lepton, Lepton],
    names: tuple[str, str],
    asked: tuple[Any, ...],
    signs: tuple[int, ...],
    rtol: float,
    by_level: bool,
) -> Estimate:
    """σ by the level and spin of each final lepton, summed over the directions with these `signs`."""
    one, two = pair
    asked = tuple(check.optional_level(f"n_{name}", n) for name, n in zip(names, asked, strict=True))
    rtol, by_level = check.tolerance(rtol), check.flag("by_level", by_level)
    shape, (b, pz_1, pz_2) = check.broadcast(b=check.field("b", b), pz_1=one.pz, pz_2=two.pz)
    frame = zero_momentum_frame(b, one.n, pz_1, two.n, pz_2)
    reached = np.maximum(highest_pair_level(b, frame.energy), one.n + two.n)
    highest_sum = reached if None in asked else np.minimum(reached, asked[0] + asked[1])
    external = np.maximum(reached if None in asked else np.minimum(reached, max(asked)), max(one.n, two.n))
    can_annihilate = one.charge != two.charge
    check_limits(
        shape,
        (external, OPEN_LIMIT, "open Landau levels"),
        # The width of a real photon is a sum over all the pairs that it can make.
        (reached * can_annihilate, ONE_VERTEX_LIMIT, "levels for the photon's width"),
    )
    check_field(b, one.n, two.n)
    pz, levels = np.abs(frame.pz), int(external.max(initial=0)) + 1 if by_level else 1
    spins = state_axes(*names, by_level=False)
    axes, out = (*(f"n_{name}" for name in names), *spins), np.zeros((2, b.size, levels, levels, 2, 2))

    def work(points: Array) -> None:
        final = _final_states(b[points], pz[points], (one.n, two.n), highest_sum[points], asked)
        at = points[final.point]
        if at.size and (can_annihilate or _has_real_photon(b[at], pz[at], pair, final)):
            photon_exchange.warn_of_real_photon()
        both = _mean_square(b[at], pz[at], pair, final, signs, rtol)
        fluxes = (frame.flux[at] * final.flux)[:, None, None]
        sigma = per_flux(3 / 16 * b[at, None, None] * both, fluxes, both[:1] > 0)
        places: Any = (slice(None), at, final.n_1 * by_level, final.n_2 * by_level)
        np.add.at(out, places, sigma)

    threads.run(work, split_by_size((highest_sum + 1) ** asked.count(None), ROWS_AT_ONCE), parallel=False)
    positrons = tuple(spin for spin, lepton in zip(spins, pair, strict=True) if lepton.charge > 0)
    both = out.reshape(2, *shape, *out.shape[2:])
    return Estimate(from_kernel(both, axes, state_axes(*names, by_level=by_level), flipped=positrons), rtol)


def _final_states(
    b: Array, pz: Array, initial: tuple[int, int], highest_sum: Array, asked: tuple[Any, ...]
) -> _FinalStates:
    owner, n_1 = final_levels(highest_sum, asked[0])
    within, n_2 = final_levels(highest_sum[owner] - n_1, asked[1])
    point, n_1 = owner[within], n_1[within]
    b, pz = b[point], pz[point]
    before, after = [rest_energy(b, n) for n in initial], [rest_energy(b, n) for n in (n_1, n_2)]
    changes = zip((n_1, n_2), initial, after, before, strict=True)
    rise = sum(2 * b * (n - m) / (new + old) for n, m, new, old in changes)
    kinetic = sum(pz * pz / (np.hypot(mass, pz) + mass) for mass in before) - rise  # of the final leptons
    is_open = (kinetic > _AT_THRESHOLD * np.abs(rise)) | (rise == 0)
    total = after[0] + after[1] + kinetic
    kallen = kinetic * (total + after[0] + after[1]) * (kinetic + 2 * after[0]) * (kinetic + 2 * after[1])
    flux = 0.5 * np.sqrt(np.where(is_open, kallen, 0))
    return _FinalStates(*(each[is_open] for each in (point, n_1, n_2, flux / total, flux)))


def _mean_square(
    b: Array, pz: Array, pair: tuple[Lepton, Lepton], final: _FinalStates, signs: tuple[int, ...], rtol: float
) -> Array:
    """W and its error, by row and final spins, summed over directions and averaged over initial spins."""
    one, two = pair

    def squared(case: tuple[int, ...]) -> Array:
        sign, spin_1, spin_2 = case
        first = Leg(one.n, pz, spin_pattern(spin_1)), Leg(final.n_1, sign * final.pz, FIRST_SPIN_AXIS)
        second = Leg(two.n, -pz, spin_pattern(spin_2)), Leg(final.n_2, -sign * final.pz, SECOND_SPIN_AXIS)
        if one.charge != two.charge:
            second = second[1]._replace(hole=True), second[0]._replace(hole=True)
        both = photon_exchange.squared(b, (*first, *second), rtol).reshape(2, b.size, 2, 2)
        is_unscattered = (sign > 0) & (final.n_1 == one.n) & (final.n_2 == two.n)
        both[:, is_unscattered, spin_1, spin_2] = 0
        return both

    cases = list(product(signs, *map(leptons.spin_indices, pair)))
    return np.sum(threads.run(squared, cases, parallel=False), axis=0) * len(signs) / len(cases)


def _has_real_photon(b: Array, pz: Array, pair: tuple[Lepton, Lepton], final: _FinalStates) -> bool:
    """Whether, in either diagram, one lepton falls, the other rises, and the transfer is timelike."""
    n, energy = pair[0].n, np.hypot(rest_energy(b, pair[0].n), pz)
    for n_final, other, sign in ((final.n_1, final.n_2, 1), (final.n_2, final.n_1, -1)):
        q_0, q_z = energy - np.hypot(rest_energy(b, n_final), final.pz), pz - sign * final.pz
        is_reabsorbed = (n - n_final) * (other - pair[1].n) > 0
        if (is_reabsorbed & (np.abs(q_0) > np.abs(q_z))).any():
            return True
    return False


EXAMPLES = {
    "collisions.moller_*": {"b": 1.5, "lepton_1": Electron(pz=2.1), "lepton_2": Electron(pz=-1.7)},
    "collisions.bhabha_*": {"b": 1.5, "electron": Electron(pz=2.1), "positron": Positron(pz=-1.7)},
}
# In these tables, levels and spins are those of the incoming leptons.
TABLES = {
    "moller": TableKind(
        "Moller scattering",
        "sigma_T",
        "collisions.moller_cross_section",
        fixed=dict.fromkeys(state_axes("1", "2")),
    ),
    "bhabha": TableKind(
        "Bhabha scattering",
        "sigma_T",
        "collisions.bhabha_cross_section",
        fixed=dict.fromkeys(state_axes("electron", "positron")),
    ),
}
