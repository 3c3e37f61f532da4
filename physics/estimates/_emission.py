"""The light of one fall, as an observer at one angle sees it: its line, and its continuum of two photons."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics import kinematics, synchrotron
from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.docstrings import documented
from physics._numerics.quadrature import Breakpoints, Integral, checked, integrate
from physics._processes import leptons
from physics.particles import Lepton


class EmissionLine(NamedTuple):
    """A Lorentzian in the photon's energy.

    Attributes
    ----------
    omega, width : float or ndarray
        Its centre and its full width at half maximum, in mc².
    height : float or ndarray
        dΓ/(dω dcosθ) at the centre, in 1/ħ.
    """

    omega: Values
    width: Values
    height: Values


@documented
def emission_line(b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int) -> EmissionLine:
    """The line of one fall, with the natural widths of both levels.

    Parameters
    ----------
    $b
    lepton : Electron or Positron
        Before the fall.
    theta : float or array_like
        The photon's angle from B, in radians from 0 to π.
    n_final : int
        The level after the fall, below the lepton's.

    Returns
    -------
    EmissionLine
        Its centre, width and height, for both polarisations together.

    Notes
    -----
    The width is (Γ + Γ′)/(1 − v′cosθ), and the area `synchrotron.differential_rate`. Where a spin is open
    the rates are averaged, so one Lorentzian stands for the two to four of the spin states.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (56) and (57).

    Examples
    --------
    In a weak field the first line is at b, and has the classical width 4αb²/3 if the spin does not flip:

    >>> import numpy as np
    >>> from physics import Electron, estimates, units
    >>> line = estimates.emission_line(1e-4, Electron(1, -1), np.pi / 2, 0)
    >>> round(line.omega / 1e-4, 3), round(line.width / (units.ALPHA * 1e-8), 2)
    (1.0, 1.33)
    """
    leptons.check_lepton(lepton)
    if check.level("n_final", n_final) >= lepton.n:
        raise ValueError(f"n_final = {n_final}: a fall ends below the lepton's level, n = {lepton.n}.")
    omega = synchrotron.photon_energy(b, lepton, theta, n_final)
    after = kinematics.system(b, lepton).after_emitting(omega, theta)
    decays = synchrotron.rate(b, lepton) + synchrotron.rate(b, type(lepton)(n_final, pz=after.pz))
    width = decays / after.flux_factor(theta)
    area = synchrotron.differential_rate(b, lepton, theta, n_final=n_final)
    return EmissionLine(omega, width, 2 * area / (np.pi * width))


@documented
def two_photon_continuum(
    b: ArrayLike,
    lepton: Lepton,
    omega: ArrayLike,
    theta: ArrayLike,
    *,
    mode: str | None = None,
    rtol: float = 1e-3,
) -> Values:
    """The photons of two-photon emission that reach one observer, in a fall by one level.

    Longer falls are left out: nearly all of those pass through a real lepton, and are two single emissions.

    Parameters
    ----------
    $b
    lepton : Electron or Positron
        Before the fall, on level 1 or higher.
    omega : float or array_like
        The energy of the photon that is seen, in mc², above 0.
    theta : float or array_like
        Its angle from B, in radians from 0 to π.
    mode : {"O", "X", None}
        Its polarisation; None sums.
    rtol : float
        The relative error allowed. A miss gives a `ValidityWarning`.

    Returns
    -------
    float or ndarray
        dΓ/(dω dcosθ) in 1/ħ, counting photons; 0 above the line.

    Notes
    -----
    It is 2 ∫dcosθ₂ ∫dΔφ of `synchrotron.two_photon_differential_rate`, since either photon can be the one
    that is seen.

    References
    ----------
    The Feynman rules of O. Kiuru, arXiv:2603.26545, equations (23) to (39).

    Examples
    --------
    Soft photons go as 1/ω:

    >>> from physics import Electron, estimates
    >>> soft, softer = estimates.two_photon_continuum(1, Electron(1), [1e-4, 1e-5], 1.0)
    >>> round(float(softer / soft), 1)
    10.0
    """
    leptons.check_lepton(lepton)
    if not lepton.n:
        raise ValueError("n = 0: the lowest level does not fall, so the lepton must be on level 1 or higher.")
    rtol, mode = check.tolerance(rtol), check.mode("mode", mode)
    shape, (b, pz, omega, theta) = check.broadcast(
        b=check.field("b", b),
        pz=lepton.pz,
        omega=check.energy("omega", omega),
        theta=check.angle("theta", theta),
    )
    # The other photon's angle is taken in the lepton's frame, where it is not beamed.
    rapidity = kinematics.system(b, type(lepton)(lepton.n, pz=pz)).rapidity

    def integrand(rows: Array, cosine: Array) -> tuple[Array, Array]:
        field, y = b[rows, None], rapidity[rows, None]
        theta_2 = kinematics.boosted_angle(np.arccos(cosine), -y)
        falling = type(lepton)(lepton.n, lepton.spin, pz[rows, None])
        first = omega[rows, None], theta[rows, None]
        with threads.open_ended():
            rates = synchrotron.two_photon_differential_rate(
                field, falling, *first, theta_2, None, n_final=lepton.n - 1, mode_1=mode, rtol=rtol / 2
            )
        doppler = 0.5 * (np.exp(y) * (1 + cosine) + np.exp(-y) * (1 - cosine))
        values = 2 * rates[None] / doppler**2
        return values, values * rtol / 2

    every = np.arange(b.size)
    found = integrate(
        integrand, (-np.ones(b.size), np.ones(b.size)), [Breakpoints(every, 0.0, np.inf)], rtol / 2
    )
    return checked(Integral(*found), shape, rtol)
