"""Processes of higher order in the limits in which simpler ones give them."""

import numpy as np
from numpy.typing import ArrayLike

from physics import annihilation, collisions, compton, kinematics, pair_creation, published
from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._calls.docstrings import documented
from physics.kernels.maths.gauss import legendre_rule
from physics.particles import Electron, Photon, Positron
from physics.units import ALPHA

_AT_REST = 1e-12  # of the photon's energy: a smaller recoil is rounding
_FREE = {"moller": published.free_moller, "bhabha": published.free_bhabha, "coulomb": published.mott}
_NODES = 24  # the window is a polynomial that vanishes at both of the formulas' singularities


@documented
def soft_photon_cross_section(
    b: ArrayLike, photon: Photon, omega_1: ArrayLike, theta_1: ArrayLike, theta_2: ArrayLike, phi_2: ArrayLike
) -> Values:
    """Double Compton scattering with a soft extra photon, off an electron at rest that stays on level 0.

    The electron radiates as a charge that is suddenly set moving along the field, so the photon is in the O
    mode.

    Parameters
    ----------
    $b
    photon : Photon
        The incoming one.
    omega_1 : float or array_like
        The energy of the extra photon in mc², above 0. The law holds while it is far below ω and b.
    theta_1, theta_2 : float or array_like
        The angles from B of the extra and of the scattered photon, in radians from 0 to π.
    phi_2 : float or array_like
        The azimuth of the scattered photon, in radians.

    Returns
    -------
    float or ndarray
        dσ/(dω₁ dΩ₁ dΩ₂) in σ_T/mc², as `double_compton.differential_cross_section` gives it. It is 0 where
        the extra photon cannot have so much energy.

    Notes
    -----
    It is dσ/dΩ₂ × α/(8π²ω₁) × [v′ sinθ₁/(1 − v′cosθ₁)]², with the ½ for two identical photons.

    References
    ----------
    The soft limit of the Feynman rules of O. Kiuru, arXiv:2603.26545, with dσ/dΩ₂ from equation (69).

    Examples
    --------
    >>> from physics import Electron, Photon, double_compton, estimates
    >>> photon = Photon(0.3, 1.0, "O")
    >>> law = estimates.soft_photon_cross_section(1, photon, 1e-6, 1.2, 2.0, 3.0)
    >>> exact = double_compton.differential_cross_section(1, Electron(), photon, 1e-6, 1.2, 0.5, 2.0, 3.0)
    >>> round(exact / law, 3)
    1.0
    """
    check.instance("photon", photon, Photon)
    omega_1, theta_1 = check.energy("omega_1", omega_1), check.angle("theta_1", theta_1)
    theta_2, phi_2 = check.angle("theta_2", theta_2), check.azimuth("phi_2", phi_2)
    check.broadcast(
        b=check.field("b", b), omega=photon.omega, omega_1=omega_1, theta_1=theta_1, theta_2=theta_2
    )
    before = kinematics.system(b, Electron(), photon)
    after = before.after_emitting(before.photon_energy(theta_2), theta_2)
    across = after.velocity * np.sin(theta_1)
    current = np.where(np.abs(across) > _AT_REST * photon.omega, across, 0) / after.flux_factor(theta_1)
    plain = compton.differential_cross_section(b, Electron(), photon, theta_2, phi_2, n_final=0)
    law = plain * ALPHA / (8 * np.pi**2 * omega_1) * current**2
    return check.result(np.where(omega_1 < before.photon_energy(theta_1), law, 0.0))


@documented
def bhabha_by_real_photon(b: ArrayLike, pz: ArrayLike) -> Values:
    """The part of Bhabha scattering that goes through one real photon, for a pair on the lowest level.

    A simulation that has one-photon annihilation and pair creation counts this part already.

    Parameters
    ----------
    $b
    pz : float or array_like
        The electron's momentum in mc, not 0. The positron has the opposite one.

    Returns
    -------
    float or ndarray
        The cross section, in σ_T.

    Notes
    -----
    It is σ₁γ (1 − Γ₀₀/2Γ), with Γ the rate at which the O photon makes any pair and Γ₀₀ that for the lowest
    levels. Half of those pairs come back just as they were, and that is no scattering.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (59) and (62).

    Examples
    --------
    While only the lowest levels are open, it is half of one-photon annihilation:

    >>> from physics import Electron, Positron, annihilation, estimates
    >>> one_photon = annihilation.one_photon_cross_section(30, Electron(pz=2), Positron(pz=-2))
    >>> round(estimates.bhabha_by_real_photon(30, 2) / one_photon, 9)
    0.5
    """
    pz = check.momentum("pz", pz)
    if not pz.all():
        raise ValueError("pz = 0: the two leptons must move, or they have no flux.")
    pair = Electron(pz=pz), Positron(pz=-pz)
    photon = Photon(kinematics.system(b, *pair).mass, np.pi / 2, "O")
    whole = np.asarray(pair_creation.one_photon_rate(b, photon))
    lowest = pair_creation.one_photon_rate(b, photon, n_electron=0, n_positron=0)
    unchanged = np.divide(lowest, 2 * whole, out=np.full(whole.shape, 0.5), where=whole > 0)
    return check.result(annihilation.one_photon_cross_section(b, *pair) * (1 - unchanged))


def large_angle_ratio(b: float, pz: float, process: str, *, rtol: float = 1e-3) -> float:
    """A collision's cross section at large angles in the field, over that without one. As b → 0 it is 1.

    Parameters
    ----------
    b : float
        The field in B_Q, above 0. The ratio differs from 1 in the first order of b/p_z².
    pz : float
        The electron's momentum in mc, above 0. It is on level 0, and so is a lepton that meets it head-on.
    process : {"moller", "bhabha", "coulomb"}
        Its partner is an electron, a positron or a proton.
    rtol : float
        The relative error allowed in the cross sections.

    Returns
    -------
    float
        The ratio.

    Notes
    -----
    It is Σ σₙ w(2nb/p²) over ∫dp⊥² w(p⊥²/p²) dσ/dp⊥², with n the electron's final level. The weight
    w(x) = [4x(1 − x)]⁴ = sin⁸2θ leaves out the forward divergence, and the threshold sawtooth at 90°.

    References
    ----------
    `published.free_moller`, `published.free_bhabha` and `published.mott` name the sources without a field.

    Examples
    --------
    >>> from physics import estimates
    >>> [round(estimates.large_angle_ratio(b, 0.9, "coulomb"), 1) for b in (0.01, 0.003)]
    [1.1, 1.0]
    """
    b, pz = check.single("b", check.field("b", b)), check.single("pz", check.energy("pz", pz))
    process = check.one_of("process", process, tuple(_FREE))
    partner = [] if process == "coulomb" else [(Electron if process == "moller" else Positron)(pz=-pz)]
    values = getattr(collisions, f"{process}_channels")(b, Electron(pz=pz), *partner, rtol=rtol).values
    by_level = values.reshape(len(values), -1).sum(axis=1)
    nodes, weights = legendre_rule(_NODES)
    shares = (1 + nodes) / 2
    free = (_FREE[process](b, pz, shares * pz**2) * _window(shares)) @ weights * pz**2 / 2
    return float(by_level @ _window(2 * b * np.arange(by_level.size) / pz**2) / free)


def _window(share: Array) -> Array:
    return np.maximum(4 * share * (1 - share), 0) ** 4
