"""Møller, Bhabha and Coulomb scattering, in σ_T.

The forward channel in which no level and no spin changes is no scattering, and is left out. `direction` is
"forward" if the electron, or the lone lepton, keeps its way in the frame of zero total p_z, "backward" if it
turns round, and None for both.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values, table_of
from physics._calls.channels import Channels, check_options
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons
from physics._processes.collisions import photon_exchange as photon_line
from physics._processes.collisions.moller_bhabha import batches, collide, level_range, ways
from physics._processes.collisions.photon_exchange import Leg
from physics._processes.entries import TableKind
from physics._processes.pairs import per_flux
from physics.kernels.processes.collisions import coulomb as kernels
from physics.kernels.processes.collisions.legs import FIRST_SPIN_AXIS, SECOND_SPIN_AXIS
from physics.particles import Electron, Lepton, Positron

__all__ = [
    "bhabha_channels",
    "bhabha_cross_section",
    "coulomb_channels",
    "coulomb_cross_section",
    "moller_channels",
    "moller_cross_section",
]


def moller_cross_section(
    b: ArrayLike,
    lepton_1: Lepton,
    lepton_2: Lepton,
    *,
    n_1: int | None = None,
    spin_1: int | None = None,
    n_2: int | None = None,
    spin_2: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """Of two electrons or two positrons. Final lepton 1 is the one that goes on in lepton 1's direction.

    >>> from physics import Electron
    >>> moller_cross_section(1, Electron(pz=[0.9, 1.0]), Electron(pz=[-0.9, -1.0])) > 0  # level 1 opens
    array([False,  True])
    """
    check_options(spin_1=spin_1, spin_2=spin_2)
    return _moller(b, lepton_1, lepton_2, (n_1, n_2), rtol, False).select(spin_1=spin_1, spin_2=spin_2)


def moller_channels(
    b: ArrayLike, lepton_1: Lepton, lepton_2: Lepton, *, by_level: bool = True, rtol: float = 1e-6
) -> Channels:
    """`moller_cross_section` by n_1, spin_1, n_2 and spin_2. `by_level=False` sums the levels."""
    return _moller(b, lepton_1, lepton_2, (None, None), rtol, by_level).channels()


def bhabha_cross_section(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    *,
    n_electron: int | None = None,
    spin_electron: int | None = None,
    n_positron: int | None = None,
    spin_positron: int | None = None,
    direction: str | None = None,
    rtol: float = 1e-6,
) -> Values:
    """Of an electron and a positron; the options name their final states.

    It includes annihilation into one real photon that makes a pair again, and warns of that.
    """
    check_options(spin_electron=spin_electron, spin_positron=spin_positron)
    both = _bhabha(b, electron, positron, (n_electron, n_positron), direction, rtol, False)
    return both.select(spin_electron=spin_electron, spin_positron=spin_positron)


def bhabha_channels(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    *,
    direction: str | None = None,
    by_level: bool = True,
    rtol: float = 1e-6,
) -> Channels:
    """`bhabha_cross_section` by n_electron, spin_electron, n_positron and spin_positron."""
    return _bhabha(b, electron, positron, (None, None), direction, rtol, by_level).channels()


def coulomb_cross_section(
    b: ArrayLike,
    lepton: Lepton,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    direction: str | None = None,
    ion_charge: ArrayLike = 1.0,
    rtol: float = 1e-6,
) -> Values:
    """On a fixed point charge, in the Born approximation: σ = 3bZ² ∫dx |j⁰|²/(k⊥² + q_z²)² / |vv′|.

    >>> from physics import Electron
    >>> round(coulomb_cross_section(2, Electron(pz=1)), 6)  # it can only turn round
    0.15137
    """
    check_options(spin_final=spin_final)
    return _coulomb(b, lepton, n_final, direction, ion_charge, rtol, False).select(spin_final=spin_final)


def coulomb_channels(
    b: ArrayLike,
    lepton: Lepton,
    *,
    direction: str | None = None,
    ion_charge: ArrayLike = 1.0,
    by_level: bool = True,
    rtol: float = 1e-6,
) -> Channels:
    """`coulomb_cross_section` by n_final and spin_final."""
    return _coulomb(b, lepton, None, direction, ion_charge, rtol, by_level).channels()


def _moller(
    b: Any, one: Lepton, two: Lepton, levels: tuple[Any, Any], rtol: float, by_level: bool
) -> Estimate:
    check.instance("lepton_1", one, Electron, Positron)
    check.instance("lepton_2", two, Electron, Positron)
    if one.charge != two.charge:
        raise ValueError("lepton_1 and lepton_2 have opposite charges: that is bhabha_cross_section.")
    return collide(b, (one, two), ("1", "2"), levels, (1,), rtol, by_level)


def _bhabha(
    b: Any,
    electron: Lepton,
    positron: Lepton,
    levels: tuple[Any, Any],
    direction: Any,
    rtol: float,
    by_level: bool,
) -> Estimate:
    check.instance("electron", electron, Electron)
    check.instance("positron", positron, Positron)
    return collide(b, (electron, positron), ("electron", "positron"), levels, ways(direction), rtol, by_level)


def _reached(b: Any, lepton: Lepton) -> Array:
    return lepton.n + np.floor(np.square(lepton.pz) / (2 * b))


def _deflections(b: Array, n: int, pz: Array, n_final: Array, way: int, depth: float) -> Array:
    """σ/Z² by row and by initial and final spin."""
    gained = 2 * b * (n - n_final)
    after = np.sqrt(np.maximum(pz * pz + gained, 0))
    q_z = gained / np.maximum(pz + after, 1e-300) if way > 0 else pz + after
    legs = Leg(n, pz, FIRST_SPIN_AXIS), Leg(n_final, way * after, SECOND_SPIN_AXIS)
    tables = [*(photon_line.external(b, leg) for leg in legs), table_of(kernels.Point(b=b, q_z=q_z))]
    out, highest = np.zeros((b.size, 2, 2)), int(n_final.max(initial=n))
    threads.run(
        lambda part: kernels.integrals(depth, highest, *(t[part] for t in tables), out[part].reshape(-1, 4)),  # type: ignore[call-arg]
        threads.chunks(costs.deflection(np.minimum(n, n_final)), b.size),
    )
    out[(way > 0) & (n_final == n)] *= 1 - np.eye(2)  # no scattering
    out[(n_final > n) & (after * after <= -1e-15 * gained)] = 0
    return per_flux(0.75 * b[:, None, None] * out, (pz * after)[:, None, None], out > 0)


def _coulomb(
    b: Any, lepton: Lepton, n_final: Any, direction: Any, ion_charge: Any, rtol: float, by_level: bool
) -> Estimate:
    leptons.check_lepton(lepton)
    chosen, signs = check.optional_level("n_final", n_final), ways(direction)
    depth, by_level = photon_line.depth_for(check.tolerance(rtol)), check.flag("by_level", by_level)
    shape, (b, pz, charge) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, ion_charge=check.real("ion_charge", ion_charge)
    )
    highest = np.broadcast_to(_reached(b.reshape(shape), lepton), shape).ravel()
    highest = highest if chosen is None else np.minimum(highest, chosen)
    check_limits(shape, (np.maximum(highest, lepton.n), leptons.ONE_VERTEX_LIMIT, "open Landau levels"))
    check_field(b, lepton.n)
    out = np.zeros((b.size, int(highest.max(initial=0)) + 1 if by_level else 1, 2))

    def work(points: Array) -> None:
        owner, levels = level_range(highest[points], chosen)
        at = points[owner]
        each_way = partial(_deflections, b[at], lepton.n, np.abs(pz[at]), levels, depth=depth)
        found = sum(threads.run(each_way, signs, parallel=False))
        np.add.at(out, (at, levels * by_level), leptons.over_initial_spin(lepton, found, 1))  # type: ignore[arg-type]

    threads.run(work, batches(highest + 1 if chosen is None else 0 * highest + 1), parallel=False)
    out[charge == 0] = 0
    values = leptons.in_spin_order(lepton, out, -1) * charge[:, None, None] ** 2
    values = values.reshape(*shape, *out.shape[1 if by_level else 2 :])
    both = np.array([values, photon_line.noise(depth) * values])
    return Estimate(Channels(both, ("n_final", "spin_final")[not by_level :]), rtol)


_EXAMPLE = {
    "b": 1.5,
    "lepton": Electron(pz=2.1),
    "lepton_1": Electron(pz=2.1),
    "lepton_2": Electron(pz=-1.7),
    "electron": Electron(pz=2.1),
    "positron": Positron(pz=-1.7),
}


def _totals(*names: str) -> dict[str, None]:
    """A table's levels and spins are those of the incoming leptons."""
    return dict.fromkeys(f"{kind}_{name}" for name in names for kind in ("n", "spin"))


_TABLES = {
    "moller": TableKind("Moller scattering", "sigma_T", moller_cross_section, fixed=_totals("1", "2")),
    "bhabha": TableKind(
        "Bhabha scattering", "sigma_T", bhabha_cross_section, fixed=_totals("electron", "positron")
    ),
    "coulomb": TableKind(
        "scattering on a fixed charge", "sigma_T", coulomb_cross_section, coulomb_channels, _reached
    ),
}
