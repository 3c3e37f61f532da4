"""Compton scattering, e γ → e γ. Cross sections are in σ_T.

`b` is B/B_Q, and `lepton` and `photon` are the incoming particles, with energies in mc² and angles in radians
from B. `n_final`, `spin_final` and `mode_final` pick the outgoing lepton's level and spin, and the mode.

Every cross section takes the options of the virtual lepton:

- `regulator`: how a level's width enters the propagator; "running", "energy", "mass" or "none".
- `widths`: whether they come from "synchrotron" emission or from the "self-energy".
- `n_virtual_max`: the highest virtual level. None converges the sum; 0 is the lowest-level approximation.
  A sum that is cut short is compared with the whole one, and warns if it is more than 5% off.
- `rtol`: the relative tolerance. It is met, or a `ValidityWarning` says that it was not.
"""

from numpy.typing import ArrayLike

from physics import pair_creation
from physics._calls import leptons
from physics._calls.arguments import Values
from physics._calls.catalogue import Features, Table
from physics._calls.channels import Channels
from physics._processes.one_vertex import cyclotron
from physics._processes.one_vertex.cyclotron import Resonance
from physics._processes.two_vertex.scattering import channel_picks, direction, scatter
from physics._processes.two_vertex.truncation import warns_if_truncated
from physics._processes.two_vertex.two_vertex import options
from physics.particles import Electron, Lepton, Photon

__all__ = ["channels", "cross_section", "differential_channels", "differential_cross_section", "resonances"]


@warns_if_truncated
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
    chosen, picks = (
        options(regulator, widths, n_virtual_max, rtol),
        channel_picks(photon, spin_final, mode_final),
    )
    return scatter(b, lepton, photon, None, chosen, n_final, picks=picks).select(**picks)


@warns_if_truncated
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
    chosen, towards = options(regulator, widths, n_virtual_max, rtol), direction(theta_final, phi_final)
    picks = channel_picks(photon, spin_final, mode_final)
    return scatter(b, lepton, photon, towards, chosen, n_final, picks=picks).select(**picks)


@warns_if_truncated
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
    return scatter(b, lepton, photon, None, chosen, n_final, by_level=by_level).channels()


@warns_if_truncated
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
    chosen, towards = options(regulator, widths, n_virtual_max, rtol), direction(theta_final, phi_final)
    return scatter(b, lepton, photon, towards, chosen, n_final, by_level=by_level).channels()


def resonances(b: float, lepton: Lepton, theta: float, omega_max: float) -> list[Resonance]:
    """The resonances at the angle `theta` up to `omega_max`, one for each level and spin, by rising energy.

    Final level n opens at the energy of resonance n. Along B only the first has any strength. The widths are
    those of the "running" and "energy" regulators. Unlike `absorption.lines`, they leave out the decay of the
    incoming lepton.

    >>> from math import pi
    >>> from physics import Electron
    >>> [(line.n, line.spin, line.omega) for line in resonances(4, Electron(), pi / 2, 3)]
    [(1, -1, 2.0), (1, 1, 2.0)]
    """
    return cyclotron.listed(b, lepton, theta, omega_max, with_lower_level=False)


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
