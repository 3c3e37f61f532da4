"""The final levels and momenta of two leptons that collide, and the sum over them."""

from itertools import product
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits
from physics._numerics.quadrature import runs
from physics._processes import leptons
from physics._processes.collisions import photon_exchange as photon_line
from physics._processes.collisions.photon_exchange import Leg
from physics._processes.leptons import rest_energy
from physics._processes.pairs import highest_pair_level, per_flux, zero_momentum_frame
from physics._processes.two_vertex.virtual_lepton import OPEN_LIMIT
from physics.kernels.processes.collisions.legs import FIRST_SPIN_AXIS, SECOND_SPIN_AXIS, SPIN_DOWN, SPIN_UP
from physics.particles import Lepton

_ROWS_AT_ONCE = 50_000


class Finals(NamedTuple):
    """Each open pair of levels: its point, its levels, the momentum of each lepton and their flux."""

    point: Array
    n_1: Array
    n_2: Array
    pz: Array
    flux: Array


def ways(direction: Any) -> tuple[int, ...]:
    if direction is None:
        return 1, -1
    return (1,) if check.one_of("direction", direction, ("forward", "backward")) == "forward" else (-1,)


def level_range(highest: Array, chosen: int | None) -> tuple[Array, Array]:
    """Each index once for every level up to its `highest`, or for the chosen one; and those levels."""
    if chosen is None:
        return runs(highest + 1)
    owner = np.flatnonzero(highest >= chosen)
    return owner, np.full(owner.size, chosen)


def batches(sizes: Array) -> list[Array]:
    """Runs of points with a bounded number of rows."""
    starts = np.flatnonzero(np.diff(np.cumsum(sizes) // _ROWS_AT_ONCE)) + 1
    return np.split(np.arange(sizes.size), starts) if sizes.size else []


def _finals(b: Array, pz: Array, levels: tuple[int, int], highest: Array, chosen: tuple[Any, ...]) -> Finals:
    owner, n_1 = level_range(highest, chosen[0])
    within, n_2 = level_range(highest[owner] - n_1, chosen[1])
    point, n_1 = owner[within], n_1[within]
    b, pz = b[point], pz[point]
    before, after = [rest_energy(b, n) for n in levels], [rest_energy(b, n) for n in (n_1, n_2)]
    rise = sum(
        2 * b * (n - m) / (new + old)
        for n, m, new, old in zip((n_1, n_2), levels, after, before, strict=True)
    )
    excess = sum(pz * pz / (np.hypot(mass, pz) + mass) for mass in before) - rise
    is_open = (excess > 1e-15 * np.abs(rise)) | (rise == 0)
    total = after[0] + after[1] + excess
    squares = excess * (total + after[0] + after[1]) * (excess + 2 * after[0]) * (excess + 2 * after[1])
    flux = 0.5 * np.sqrt(np.where(is_open, squares, 0))
    return Finals(*(each[is_open] for each in (point, n_1, n_2, flux / total, flux)))


def _squares(
    b: Array, pz: Array, pair: tuple[Lepton, Lepton], finals: Finals, signs: tuple[int, ...], rtol: float
) -> Array:
    """W and its error, by row and final spins, summed over the ways and averaged over the initial spins."""
    one, two = pair

    def squared(case: tuple[int, ...]) -> Array:
        way, spin_1, spin_2 = case
        first = (
            Leg(one.n, pz, SPIN_UP if spin_1 else SPIN_DOWN),
            Leg(finals.n_1, way * finals.pz, FIRST_SPIN_AXIS),
        )
        second = (
            Leg(two.n, -pz, SPIN_UP if spin_2 else SPIN_DOWN),
            Leg(finals.n_2, -way * finals.pz, SECOND_SPIN_AXIS),
        )
        if one.charge != two.charge:
            second = second[1]._replace(hole=True), second[0]._replace(hole=True)
        both = photon_line.squared(b, (*first, *second), rtol).reshape(2, b.size, 2, 2)
        is_unscattered = (way > 0) & (finals.n_1 == one.n) & (finals.n_2 == two.n)
        both[:, is_unscattered, spin_1, spin_2] = 0
        return both

    cases = list(product(signs, *map(leptons.spin_indices, pair)))
    return np.sum(threads.run(squared, cases, parallel=False), axis=0) * len(signs) / len(cases)


def _has_real_photon(b: Array, pz: Array, pair: tuple[Lepton, Lepton], finals: Finals) -> bool:
    """Whether lepton 1 can give a timelike momentum to either final lepton."""
    n, falls = pair[0].n, np.zeros(b.size, bool)
    for n_final, other, way in ((finals.n_1, finals.n_2, 1), (finals.n_2, finals.n_1, -1)):
        before, after = (np.hypot(rest_energy(b, level), p) for level, p in ((n, pz), (n_final, finals.pz)))
        falls |= ((n - n_final) * (other - pair[1].n) > 0) & (
            np.abs(before - after) > np.abs(pz - way * finals.pz)
        )
    return bool(falls.any())


def collide(
    b: Any,
    pair: tuple[Lepton, Lepton],
    names: tuple[str, str],
    chosen: tuple[Any, ...],
    signs: tuple[int, ...],
    rtol: float,
    by_level: bool,
) -> Estimate:
    """σ = 3bW/(|v₁ − v₂||v₁′ − v₂′|) by the level and spin of each final lepton, summed over the ways."""
    one, two = pair
    chosen = tuple(check.optional_level(f"n_{name}", n) for name, n in zip(names, chosen, strict=True))
    rtol, by_level = check.tolerance(rtol), check.flag("by_level", by_level)
    shape, (b, pz_1, pz_2) = check.broadcast(b=check.field("b", b), pz_1=one.pz, pz_2=two.pz)
    frame = zero_momentum_frame(b, one.n, pz_1, two.n, pz_2)
    reached = np.maximum(highest_pair_level(b, frame.energy), one.n + two.n)
    highest = reached if None in chosen else np.minimum(reached, chosen[0] + chosen[1])
    external = np.maximum(highest if None in chosen else np.minimum(reached, max(chosen)), max(one.n, two.n))
    # The width of a real photon is a sum over all the pairs that it can make.
    is_real = one.charge != two.charge
    check_limits(
        shape,
        (external, OPEN_LIMIT, "open Landau levels"),
        (reached * is_real, leptons.ONE_VERTEX_LIMIT, "levels for the photon's width"),
    )
    check_field(b, one.n, two.n)
    side = int(external.max(initial=0)) + 1 if by_level else 1
    pz = np.abs(frame.pz)
    out = np.zeros((2, b.size, side, side, 2, 2))

    def work(points: Array) -> None:
        finals = _finals(b[points], pz[points], (one.n, two.n), highest[points], chosen)
        at = points[finals.point]
        if at.size and (is_real or _has_real_photon(b[at], pz[at], pair, finals)):
            photon_line.warn_of_real_photon()
        both = _squares(b[at], pz[at], pair, finals, signs, rtol)
        flux = (frame.flux[at] * finals.flux)[:, None, None]
        both = per_flux(3 / 16 * b[at, None, None] * both, flux, both[:1] > 0)
        np.add.at(
            np.moveaxis(out, 0, 3), (at, finals.n_1 * by_level, finals.n_2 * by_level), both.swapaxes(0, 1)
        )

    threads.run(work, batches((highest + 1) ** chosen.count(None)), parallel=False)
    values = leptons.in_spin_order(one, leptons.in_spin_order(two, out, -1), -2).swapaxes(-3, -2)
    axes = tuple(f"{kind}_{name}" for name in names for kind in ("n", "spin")[not by_level :])
    return Estimate(Channels(values.reshape(2, *shape, *((side, 2) if by_level else (2,)) * 2), axes), rtol)
