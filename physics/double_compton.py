"""Double Compton scattering, e γ → e γγ. Cross sections are in σ_T.

The formula as the code has it, and the way to its kernel, are in
`physics/_processes/three_vertex/double_compton.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.channels import Channels
from physics._calls.docstrings import documented_with
from physics._processes.three_vertex import double_compton as process
from physics.particles import Lepton, Photon

__all__ = ["differential_channels", "differential_cross_section"]

_documented = documented_with(
    outgoing="""omega_1 : float or array_like
        The energy of outgoing photon 1, in mc², above 0. That of photon 2 follows from it on each final
        level.""",
    angles="""theta_1, theta_2 : float or array_like
        The outgoing photons' angles from B, in radians from 0 to π.""",
    azimuths="""phi_1, phi_2 : float or array_like
        Their azimuths, in radians.""",
    warns="""ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1; if rounding defeats `rtol`; if a virtual lepton is exactly on a level
        without a width, which gives inf; and if an intermediate lepton can be real, as level 1 is open, the
        lepton is excited or k⊥ ≥ 2. Compton scattering and the one-photon rates count that too.""",
    mandl="""Mandl & Skyrme 1952, for the six diagrams without a field.""",
)


@_documented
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
    """The cross section for a lepton to scatter one photon into two.

    Parameters
    ----------
    $b $lepton $photon $outgoing $angles $azimuths $n_final $spin_final $modes $regulator $rtol

    Returns
    -------
    float or ndarray
        dσ/(dω₁ dΩ₁ dΩ₂) in σ_T per mc² and steradian². The ½ for identical photons is included.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    See Also
    --------
    differential_channels : Every spin and mode from one pass.

    Notes
    -----
    With M the sum over the six orders of the photons, and states with ψ†ψ = 1::

        dσ/(dω₁ dΩ₁ dΩ₂) = σ_T (3α/64π³) ω₁ω₂ |M|²/[ω (1 − v cosθ)(1 − v′ cosθ₂)]

    Every excited virtual level has the regulator's width, and none has those of the external particles. A
    soft photon keeps its digits at any energy. Only a channel whose terms cancel can lose them, such as the X
    mode of a radio photon below ω ≈ 10⁻¹⁴/rtol. The code is in
    `physics/_processes/three_vertex/double_compton.py`.

    References
    ----------
    $paper
    Section II A has the Feynman rules. It leaves this process out.

    $mandl

    Examples
    --------
    A soft photon's spectrum goes as 1/ω₁:

    >>> from physics import Electron, Photon, double_compton
    >>> incoming, directions = (1, Electron(), Photon(0.3, 1.0, "O")), (1.2, 0.5, 2.0, 3.0)
    >>> soft, softer = double_compton.differential_cross_section(*incoming, [1e-5, 1e-6], *directions)
    >>> print(f"{softer / soft:.1f}")
    10.0
    """
    outgoing = omega_1, theta_1, phi_1, theta_2, phi_2
    return process.cross_section(
        b,
        lepton,
        photon,
        outgoing,
        n_final,
        regulator,
        rtol,
        spin_final=spin_final,
        mode_1=mode_1,
        mode_2=mode_2,
    )


@_documented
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
    """The differential cross section for every final level, spin and polarisation, from one pass.

    Parameters
    ----------
    $b $lepton $photon_in_both_modes $outgoing $angles $azimuths
    n_final : int, optional
        The only final level to compute; the others are left at 0. None computes all that are open.
    $by_level $regulator $rtol

    Returns
    -------
    Channels
        In σ_T per mc² and steradian², with the axes n_final, spin_final, mode, mode_1 and mode_2.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $warns

    Notes
    -----
    These are the terms of the sum in `differential_cross_section`, which gives the formula. The code is in
    `physics/_processes/three_vertex/double_compton.py`.

    References
    ----------
    $paper
    Section II A has the Feynman rules. It leaves this process out.

    $mandl

    Examples
    --------
    The lepton recoils along B, so a soft photon is in the O mode:

    >>> from physics import Electron, Photon, double_compton
    >>> incoming, directions = (1, Electron(), Photon(0.3, 1.0)), (1.2, 0.5, 2.0, 3.0)
    >>> sigma = double_compton.differential_channels(*incoming, 1e-5, *directions)
    >>> round(sigma.select(mode_1="O") / sigma.select(), 3)
    1.0
    """
    outgoing = omega_1, theta_1, phi_1, theta_2, phi_2
    return process.scatter(
        b, lepton, photon, outgoing, n_final, regulator, rtol, by_level=by_level
    ).channels()
