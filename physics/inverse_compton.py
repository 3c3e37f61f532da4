"""A lepton in `Blackbody` light: how often it scatters, how fast it cools, and the photons that it makes.

Rates are per time in the frame of the light. A fast lepton sees the light open 20 to 50 γkT/b levels, and
more than 400 are refused. ``n_final=0`` is much quicker, and reaches p_z = 10⁶ in any field, but it is only a
lower bound: it leaves out the scatterings that excite the lepton. They add about a tenth to the cooling at
γ = 20 b/kT, and nearly all of it far beyond, where `published.klein_nishina_loss` takes over.

The integral as the code has it is in `physics/_processes/averages/planck.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.docstrings import documented_with
from physics._processes.averages import inverse_compton as process
from physics._processes.averages import inverse_compton_spectrum
from physics._processes.two_vertex.virtual_lepton import checked_options
from physics.particles import Blackbody, Lepton

__all__ = ["loss_rate", "rate", "spectrum"]

_documented = documented_with(
    light="""light : Blackbody
        Unpolarised Planck light: its temperature in mc², and the two angles from B, in radians, between which
        it travels.""",
    warns="""ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1; if `rtol` is missed, or `n_virtual_max` is too low; and if the
        intermediate lepton can be real, as the incoming one is excited or the light can make pairs.""",
    dermer="""Dermer 1990, ApJ 360, 197, for the resonant Thomson limit.""",
)


@_documented
def rate(
    b: ArrayLike,
    lepton: Lepton,
    light: Blackbody,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The rate at which a lepton scatters Planck light.

    Parameters
    ----------
    $b $lepton $light $n_final $spin_final $mode_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        Scatterings per time, in mc²/ħ.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    Notes
    -----
    With σ that of `compton.cross_section` in σ_T, and n_B = 1/(exp(ω/kT) − 1)::

        Γ = (σ_T/2π²) ∫dcosθ (1 − v cosθ) ∫dω ω² n_B σ

    The code is in `physics/_processes/averages/inverse_compton.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    $dermer

    Examples
    --------
    In a weak field the resonance dominates, and Γ = −(αb kT/γ²) ln[1 − exp(−b/2γkT)]:

    >>> from math import exp, log
    >>> from physics import Blackbody, Electron, inverse_compton, units
    >>> b, gamma, kT = 1e-4, 100, 1e-6
    >>> given = b, Electron(pz=gamma), Blackbody(kT)
    >>> resonant = -units.ALPHA * b * kT / gamma**2 * log(1 - exp(-b / (2 * gamma * kT)))
    >>> round(inverse_compton.rate(*given, n_final=0, rtol=1e-3) / resonant, 2)
    1.0
    """
    options, finals = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        (n_final, spin_final, mode_final),
    )
    return process.rate(b, lepton, light, finals, of_loss=False, options=options)


@_documented
def loss_rate(
    b: ArrayLike,
    lepton: Lepton,
    light: Blackbody,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The energy that a lepton loses to Planck light per time.

    Parameters
    ----------
    $b $lepton $light $n_final $spin_final $mode_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        The power, in (mc²)²/ħ. It is negative for a slow lepton that the light heats.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    Notes
    -----
    In the notation of `rate`::

        −dE/dt = (σ_T/2π²) ∫dcosθ (1 − v cosθ) ∫dω ω² n_B ∫dσ (ω′ − ω)

    It counts only the scattered photon, not what an excited lepton radiates afterwards.
    The code is in `physics/_processes/averages/inverse_compton.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    $dermer

    Examples
    --------
    A resonant scattering takes γb on average:

    >>> from physics import Blackbody, Electron, inverse_compton
    >>> b, gamma, kT = 1e-4, 100, 1e-6
    >>> given = b, Electron(pz=gamma), Blackbody(kT)
    >>> loss = inverse_compton.loss_rate(*given, n_final=0, rtol=1e-3)
    >>> rate = inverse_compton.rate(*given, n_final=0, rtol=1e-3)
    >>> round(loss / rate / (gamma * b), 2)
    1.0
    """
    options, finals = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        (n_final, spin_final, mode_final),
    )
    return process.rate(b, lepton, light, finals, of_loss=True, options=options)


@_documented
def spectrum(
    b: ArrayLike,
    lepton: Lepton,
    light: Blackbody,
    omega_final: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The spectrum of the photons that a lepton scatters out of Planck light, in all directions.

    Parameters
    ----------
    $b $lepton $light
    omega_final : float or array_like
        The scattered photon's energy, in mc², above 0.
    $n_final $spin_final $mode_final $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        Photons per time (ħ/mc²) and unit of `omega_final` (mc²). Its integral is `rate`.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    Notes
    -----
    In the notation of `rate`::

        dΓ/dω′ = (σ_T/2π²) ∫dcosθ (1 − v cosθ) ∫dω ω² n_B dσ/dω′

    The code is in `physics/_processes/averages/inverse_compton_spectrum.py`.

    References
    ----------
    $paper
    Eq. (69) for the cross section that is averaged.

    $dermer

    Examples
    --------
    On resonance the lepton radiates as (3/8)(1 + μ²) per μ in its own frame, and ω′ = γb(1 + μ):

    >>> from physics import Blackbody, Electron, inverse_compton
    >>> b, gamma, kT = 1e-4, 100, 1e-6
    >>> given = b, Electron(pz=gamma), Blackbody(kT)
    >>> middle = inverse_compton.spectrum(*given, gamma * b, n_final=0, rtol=1e-3)
    >>> round(middle * gamma * b / inverse_compton.rate(*given, n_final=0, rtol=1e-3) / (3 / 8), 2)
    1.0
    """
    options, finals = (
        checked_options(regulator, widths, n_virtual_max, rtol),
        (n_final, spin_final, mode_final),
    )
    return inverse_compton_spectrum.spectrum(b, lepton, light, omega_final, finals, options=options)
