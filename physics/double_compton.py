"""Double Compton scattering, e γ → e γγ, in σ_T. `regulator` and `rtol` are those of `compton`."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import Values, table_of
from physics._calls.channels import Channels, check_options
from physics._calls.estimate import Estimate
from physics._calls.validity import check_field, warn
from physics._processes import costs, leptons
from physics._processes.entries import TableKind
from physics._processes.one_vertex.level_widths import WIDTH_LIMIT
from physics._processes.two_vertex import jobs, virtual_lepton
from physics._processes.two_vertex.jobs import Job
from physics._processes.two_vertex.virtual_lepton import Options, highest_coupled_level
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.three_vertex import double_compton as kernels
from physics.kernels.processes.two_vertex.compton import States
from physics.particles import Electron, Lepton, Photon

__all__ = ["differential_channels", "differential_cross_section"]


def differential_cross_section(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    omega_1: ArrayLike,
    theta_1: ArrayLike,
    phi_1: ArrayLike,
    theta_2: ArrayLike,
    phi_2: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    rtol: float = 1e-6,
) -> Values:
    """dσ/(dω₁ dΩ₁ dΩ₂) = (3α/64π³) ω₁ω₂ |M|²/[ω (1 − v cosθ)(1 − v' cosθ₂)], the ½ for two photons included.

    Every excited virtual level has the regulator's width. A pole on level 0 is inf, with a warning.

    >>> from physics import Electron, Photon
    >>> arguments = 1, Electron(), Photon(0.3, 1.0, "O")
    >>> soft, softer = differential_cross_section(*arguments, [1e-5, 1e-6], 1.2, 0.5, 2.0, 3.0)
    >>> round(float(softer / soft), 1)
    10.0
    """
    picks = {"spin_final": spin_final, "mode_1": mode_1, "mode_2": mode_2}
    check_options(**picks)
    chosen = virtual_lepton.checked_options(regulator, "synchrotron", None, rtol)
    outgoing = omega_1, theta_1, phi_1, theta_2, phi_2
    both = _scatter(b, lepton, photon, outgoing, check.optional_level("n_final", n_final), chosen, False)
    return both.select(mode=photon.mode, **picks)


def differential_channels(
    b: ArrayLike,
    lepton: Lepton,
    photon: Photon,
    omega_1: ArrayLike,
    theta_1: ArrayLike,
    phi_1: ArrayLike,
    theta_2: ArrayLike,
    phi_2: ArrayLike,
    *,
    n_final: int | None = None,
    by_level: bool = True,
    regulator: str = "running",
    rtol: float = 1e-6,
) -> Channels:
    """`differential_cross_section` by n_final, spin_final, mode, mode_1 and mode_2."""
    chosen = virtual_lepton.checked_options(regulator, "synchrotron", None, rtol)
    outgoing = omega_1, theta_1, phi_1, theta_2, phi_2
    only, by_level = check.optional_level("n_final", n_final), check.flag("by_level", by_level)
    return _scatter(b, lepton, photon, outgoing, only, chosen, by_level).channels()


def _scatter(
    b: Any,
    lepton: Lepton,
    photon: Photon,
    outgoing: tuple[Any, ...],
    n_final: int | None,
    chosen: Options,
    by_level: bool,
) -> Estimate:
    leptons.check_lepton(lepton)
    check.instance("photon", photon, Photon)
    named = zip(("omega_1", "theta_1", "phi_1", "theta_2", "phi_2"), outgoing, strict=True)
    shape, (b, pz, omega, theta, phi, omega_1, theta_1, phi_1, theta_2, phi_2) = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        **{name: check.range_of(name)(name, value) for name, value in named},
    )
    n, k_perp = lepton.n, omega * leptons.sine(theta)
    reached = leptons.level_reached(b, n, pz, omega, theta)
    highest = reached if n_final is None else np.minimum(reached, n_final)
    beta = np.maximum(k_perp, leptons.rest_energy(b, reached + 1) - 1) / np.sqrt(2 * b)
    virtual = highest_coupled_level(np.maximum(highest, n), beta)
    virtual_lepton.check_size(shape, chosen, np.maximum(reached, n), virtual, virtual)
    check_field(b, n)
    if check.largest(reached) > 0 or check.largest(k_perp) >= 2:
        warn(
            "scatters first",
            "The lepton can be on a level between two photons: the result includes that two-step process, "
            "which Compton scattering and one-photon rates count too.",
        )
    top, turn = int(check.largest(highest)), -lepton.charge
    points = table_of(
        kernels.Point(pz, omega, theta, omega_1, theta_1, theta_2, turn * (phi_1 - phi), turn * (phi_2 - phi))
    )
    cost = (highest + 1 if n_final is None else 1) * costs.three_photons(virtual) / LANES
    # The chain follows its levels to rounding, and with too few widths it must run again.
    damped = np.minimum(1.8 * virtual, WIDTH_LIMIT)
    job = Job(b, points, damped, cost, LANES, top + 1 if n_final is None else 1)
    first, levels = min(n_final or 0, top + 1), (top + 1,) * by_level
    runs = [
        partial(kernels.differential, States(n, spin, first, top + 1))
        for spin in leptons.spin_indices(lepton)
    ]
    both = jobs.run(runs, job, chosen, (2 * (top + 1 if by_level else 1), 8))
    if np.isinf(both[0]).any():
        warn(
            "pole",
            "A virtual lepton is exactly on a level without a width, so the cross section is infinite.",
        )
    both = leptons.in_spin_order(lepton, both.reshape(2, *shape, *levels, 2, 2, 2, 2), -4)
    axes = ("n_final",) * by_level + ("spin_final", "mode", "mode_1", "mode_2")
    return Estimate(Channels(both, axes, ("mode",)), chosen.rtol)


_EXAMPLE = {
    "b": 1.5,
    "lepton": Electron(pz=0.3),
    "photon": Photon(0.7, 1.0, phi=0.2),
    "omega_1": 0.15,
    "theta_1": 1.3,
    "phi_1": 0.9,
    "theta_2": 2.1,
    "phi_2": 2.9,
}
_TABLES: dict[str, TableKind] = {}
