"""Compton scattering, e γ → e γ. Cross sections are in σ_T.

Every function takes the options of the virtual lepton:

- `regulator`: how a level's width enters the propagator; "running", "energy", "mass" or "none".
- `widths`: whether they come from "synchrotron" emission or from the "self-energy".
- `n_virtual_max`: the highest virtual level. None converges the sum; 0 is the lowest-level approximation.
- `rtol`: the relative tolerance. It is met, or a `ValidityWarning` says that it was not.
"""

import itertools
import math
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics import pair_creation
from physics._calls import arguments as check
from physics._calls import costs, cyclotron, leptons, two_vertex
from physics._calls.arguments import MODES, SPINS, Array, Values, table_of
from physics._calls.catalogue import Features, Table
from physics._calls.channels import Channels
from physics._calls.cyclotron import Resonance
from physics._calls.two_vertex import Estimate, Job, Options, options, spread
from physics._calls.validity import check_field
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes import compton, compton_total
from physics.particles import Electron, Lepton, Photon

__all__ = ["channels", "cross_section", "differential_channels", "differential_cross_section", "resonances"]


def cross_section(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """σ = ∫ dΩ' α² (ω'/ω) |M|² / [(1 − v cosθ)(1 − v' cosθ')], summed over the final states left at None.

    >>> from physics import Electron, Photon
    >>> round(cross_section(10, Electron(), Photon(1e-3, 1.0, "X")) / (1e-3 / 10) ** 2, 2)  # (ω/b)²
    1.0
    """
    chosen, picks = options(regulator, widths, n_virtual_max, rtol), _picks(photon, spin_final, mode_final)
    return _scatter(b, lepton, photon, None, chosen, n_final, picks=picks).select(**picks)


def differential_cross_section(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    theta_final: ArrayLike,
    phi_final: ArrayLike | None = None,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """dσ/dΩ' towards (`theta_final`, `phi_final`), in radians; without `phi_final`, dσ/dcosθ'.

    >>> from math import pi
    >>> from physics import Electron, Photon
    >>> round(differential_cross_section(10, Electron(), Photon(1e-4, pi / 2, "O"), pi / 2), 2)
    0.75
    """
    chosen, towards = options(regulator, widths, n_virtual_max, rtol), _towards(theta_final, phi_final)
    picks = _picks(photon, spin_final, mode_final)
    return _scatter(b, lepton, photon, towards, chosen, n_final, picks=picks).select(**picks)


def channels(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    *,
    n_final: int | None = None,
    by_level: bool = True,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """`cross_section` by n_final, spin_final, mode and mode_final, from one pass.

    The photon's own mode is ignored. With `n_final`, the other levels are left at 0. With
    `by_level=False` the levels are summed and have no axis, which saves memory and time.
    """
    chosen = options(regulator, widths, n_virtual_max, rtol)
    return _scatter(b, lepton, photon, None, chosen, n_final, by_level=by_level).channels()


def differential_channels(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    theta_final: ArrayLike,
    phi_final: ArrayLike | None = None,
    *,
    n_final: int | None = None,
    by_level: bool = True,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """`differential_cross_section`, resolved as in `channels`."""
    chosen, towards = options(regulator, widths, n_virtual_max, rtol), _towards(theta_final, phi_final)
    return _scatter(b, lepton, photon, towards, chosen, n_final, by_level=by_level).channels()


def resonances(b: float, lepton: Lepton, theta: float, omega_max: float) -> list[Resonance]:
    """The resonances up to `omega_max`, one for each level and spin, by rising energy.

    Final level n opens at the energy of resonance n. The widths are those of the "running" and "energy"
    regulators. Unlike `absorption.lines`, they leave out the decay of the incoming lepton.

    >>> from math import pi
    >>> from physics import Electron
    >>> [(line.n, line.spin, line.omega) for line in resonances(4, Electron(), pi / 2, 3)]
    [(1, -1, 2.0), (1, 1, 2.0)]
    """
    return cyclotron.listed(b, lepton, theta, omega_max, with_lower_level=False)


class _Direction(NamedTuple):
    """Of the outgoing photon; without `phi` the result is integrated over it."""

    theta: Array
    phi: Array | None


def _towards(theta_final: ArrayLike, phi_final: ArrayLike | None) -> _Direction:
    phi = None if phi_final is None else check.azimuth("phi_final", phi_final)
    return _Direction(check.angle("theta_final", theta_final), phi)


def _picks(photon: Photon, spin_final: Any, mode_final: Any) -> dict[str, Any]:
    check.instance("photon", photon, Photon)
    spin_final, mode_final = check.spin("spin_final", spin_final), check.mode("mode_final", mode_final)
    return {"spin_final": spin_final, "mode": photon.mode, "mode_final": mode_final}


def _scatter(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    towards: _Direction | None,
    chosen: Options,
    n_final: int | None,
    *,
    picks: dict[str, Any] | None = None,
    by_level: bool = False,
) -> Estimate:
    """Runs the kernel. With `picks`, only that sum of channels need meet a loose tolerance."""
    leptons.check_lepton(lepton)
    check.instance("photon", photon, Photon)
    n_final = check.optional_level("n_final", n_final)
    shape, job, highest = _plan(b, lepton, photon, towards, chosen, n_final)
    kernel: Any = compton.differential
    if towards is None:
        sharing, ignored = compton_total.LEVELS_SHARE, np.zeros(8)
        if chosen.strict or by_level:
            sharing = compton_total.NONE_SHARE
        elif picks:
            sharing, ignored = compton_total.ALL_SHARE, _left_out(lepton.charge, **picks)
        kernel = partial(compton_total.cross_sections, ignored, sharing)
    first, levels = min(n_final or 0, highest + 1), (highest + 1,) if by_level else ()
    kernels = [
        partial(kernel, compton.States(n=lepton.n, spin=spin, first_final=first, stop_final=highest + 1))
        for spin in leptons.spin_indices(lepton)
    ]
    both = two_vertex.run(kernels, job, chosen, (math.prod(levels), 8)).reshape(2, *shape, *levels, 2, 2, 2)
    if towards is not None and towards.phi is None:
        both *= 2 * np.pi
    axes = ("n_final",) * by_level + ("spin_final", "mode", "mode_final")
    return Estimate(Channels(leptons.in_spin_order(lepton, both, -3), axes, ("mode",)), chosen.rtol)


@cache
def _left_out(charge: int, spin_final: int | None, mode: str | None, mode_final: str | None) -> Array:
    """1 for each of the kernel's channels that a sum does not take."""
    picks = (None if spin_final is None else -charge * spin_final, mode, mode_final)
    states = itertools.product(SPINS, MODES, MODES)
    return np.array(
        [any(p not in (None, s) for p, s in zip(picks, each, strict=True)) for each in states], float
    )


def _plan(
    b: Any, lepton: Lepton, photon: Photon, towards: _Direction | None, chosen: Options, n_final: int | None
) -> tuple[tuple[int, ...], Job, int]:
    """The broadcast shape, the job and its highest final level. Refuses or warns before any work."""
    theta_final, phi_final = (0.0, None) if towards is None else towards
    shape, columns = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        theta_final=theta_final,
        phi_final=np.nan if phi_final is None else phi_final,
    )
    # Scalars are quicker than arrays of one.
    b, pz, omega, theta, phi, theta_final, phi_final = columns if shape else columns.ravel()
    n, k_perp = lepton.n, omega * leptons.sine(theta)
    reached = leptons.level_reached(b, n, pz, omega, theta)
    highest = reached if n_final is None else np.minimum(reached, n_final)
    # β' is largest when the lepton ends on the lowest level and the photon leaves across B.
    beta = np.maximum(k_perp, leptons.rest_energy(b, reached + 1) - 1) / np.sqrt(2 * b)
    external, virtual = np.maximum(highest, n), spread(n, beta)
    damped = np.maximum(virtual, external + 4)
    if chosen.n_virtual_max is not None:
        damped = np.maximum(np.minimum(damped, chosen.n_virtual_max), external)
    two_vertex.check_size(shape, chosen, external, np.maximum(virtual, reached), damped)
    top = int(check.largest(highest))
    check_field(b, n, n_final if n_final == top else 0)
    two_vertex.check_approximation(chosen, b, k_perp)
    two_vertex.check_two_step(n > 0 and 0 not in shape, k_perp)

    pair_o, pair_x = two_vertex.pair_widths(chosen, b, k_perp)
    delta_phi = lepton.charge * (phi - phi_final)
    point = compton.Point(
        pz=pz,
        omega=omega,
        theta=theta,
        pair_o=pair_o,
        pair_x=pair_x,
        theta_final=theta_final,
        delta_phi=delta_phi,
    )
    crossed_poles = n + 2 * (k_perp > 2)
    rows_of_nodes = (2 + beta) * (1 + crossed_poles**0.5) if towards is None else 1 / LANES
    cost = (highest + 1 if n_final is None else 1) * rows_of_nodes * costs.scattering(damped)
    job = Job(
        b=np.array(b, ndmin=1),
        points=table_of(point, np.shape(b)),
        damped_levels=np.array(damped, ndmin=1),
        microseconds=np.array(cost, ndmin=1),
        multiple=1 if towards is None else LANES,
        most_pieces=top + 1 if n_final is None else 1,
    )
    return shape, job, top


def _features(b: float, lepton: Lepton, photon: Photon) -> Features:
    """Above the pair threshold the photon's own width, with its sawtooth, regulates the crossed line."""
    steps = [found.omega for found in pair_creation.thresholds(b, photon.theta, photon.omega)]
    return Features(resonances(b, lepton, photon.theta, photon.omega), steps)


_EXAMPLE = {
    "b": 1.5,
    "lepton": Electron(pz=0.3),
    "photon": Photon(1.1, 1.0, phi=0.2),
    "theta_final": 2.3,
    "phi_final": 1.4,
    "theta": 1.0,
    "omega_max": 4,
}
_TOTAL = Table("Compton scattering", "sigma_T", cross_section, channels, leptons.highest_level, _features)
_TABLES = {
    "compton": _TOTAL,
    "compton-differential": _TOTAL._replace(
        summary="Compton scattering per cos(theta_final) or, with delta_phi, per steradian",
        function=differential_cross_section,
        channels=differential_channels,
    ),
}
