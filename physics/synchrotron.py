"""Synchrotron emission, e → e γ and e → e γγ. Rates are in mc²/ħ.

The formula as the code has it, and the way to its kernel, are in
`physics/_processes/one_vertex/synchrotron.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels
from physics._calls.docstrings import documented
from physics._processes.one_vertex import level_widths
from physics._processes.one_vertex import synchrotron as process
from physics._processes.one_vertex.synchrotron import Stokes
from physics._processes.three_vertex import two_photon_emission, two_photon_emission_total
from physics.particles import Lepton

__all__ = [
    "channels",
    "differential_channels",
    "differential_rate",
    "photon_energy",
    "power",
    "rate",
    "spin_channels",
    "stokes",
    "two_photon_channels",
    "two_photon_differential_rate",
    "two_photon_rate",
    "widths",
]


@documented
def rate(
    b: ArrayLike,
    lepton: Lepton,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode: str | None = None,
    beyond: str = "refuse",
) -> Values:
    """The rate at which an excited lepton decays by emitting one photon.

    Parameters
    ----------
    $b $lepton $n_final $spin_final $mode $beyond_levels

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ, in the frame where the lepton has its p_z. It is 0 on the lowest level.

    Raises
    ------
    $bad_input $beyond_limit

    Warns
    -----
    $beyond_validity

    See Also
    --------
    widths : The rates of many levels at once.
    self_energy.rate : The same total, from the one-loop self-energy.

    Notes
    -----
    With v′ the final lepton's velocity along B, and J the vertex::

        Γ = Σ_n′ ∫ dcosθ α ω |J|² / (1 − v′ cosθ),    J = ⟨f| α·ε exp(−ik·ρ) |i⟩

    States have ψ†ψ = 1, and ρ points from the guiding centre to the lepton. Motion along B lowers the rate by
    E₀/E. The integral is a fixed rule, good to 10⁻⁹. The code is in
    `physics/_processes/one_vertex/synchrotron.py`.

    Past level 4,000 it is the integral of Baier and Katkov's spectrum, less the photons that this puts below
    the first harmonic. Each mode is good to 0.6% at γ = 9, and to 0.05% from γ = 28.

    References
    ----------
    $paper
    Eqs. (56) and (57). It agrees with Herold, Ruder & Wunner 1982.

    Examples
    --------
    In a weak field level 1 decays at the classical rate (4/3)αb², but with spin +1 it must flip, and lives
    2/b times as long:

    >>> from physics import Electron, synchrotron, units
    >>> classical = 4 / 3 * units.ALPHA * 1e-4**2
    >>> down, up = (synchrotron.rate(1e-4, Electron(1, spin)) for spin in (-1, +1))
    >>> round(down / classical, 2), round(down / up, -2)
    (1.0, 20000.0)
    """
    return process.rate(b, lepton, n_final, spin_final, mode, beyond)


@documented
def power(
    b: ArrayLike,
    lepton: Lepton,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode: str | None = None,
    beyond: str = "refuse",
) -> Values:
    """The energy that an excited lepton radiates per time.

    Parameters
    ----------
    $b $lepton $n_final $spin_final $mode $beyond_levels

    Returns
    -------
    float or ndarray
        The power in (mc²)²/ħ. It does not depend on p_z.

    Raises
    ------
    $bad_input $beyond_limit

    Warns
    -----
    $beyond_validity

    Notes
    -----
    It is the sum of `rate` with each photon weighted by its energy::

        P = Σ_n′ ∫ dcosθ ω dΓ/dcosθ

    Past level 4,000 it comes from Baier and Katkov's spectrum. Each mode is good to 1.2% at γ = 9, and to
    0.4% from γ = 28. The code is in `physics/_processes/one_vertex/synchrotron.py`.

    References
    ----------
    $paper
    Eq. (56).

    Examples
    --------
    While χ = b√(2nb) is small, it is Larmor's (2/3)αχ²:

    >>> from physics import Electron, collect_notes, synchrotron, units
    >>> b, n = 1e-6, 10**9
    >>> with collect_notes():
    ...     power = synchrotron.power(b, Electron(n), beyond="quasi-classical")
    >>> round(power / (2 / 3 * units.ALPHA * b**2 * 2 * n * b), 3)
    1.0
    """
    return process.rate(b, lepton, n_final, spin_final, mode, beyond, is_power=True)


@documented
def differential_rate(
    b: ArrayLike,
    lepton: Lepton,
    theta: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode: str | None = None,
    ellipticity: ArrayLike = 0.0,
) -> Values:
    """The rate of emission per cosθ of the photon.

    Parameters
    ----------
    $b $lepton $theta $n_final $spin_final $mode $ellipticity

    Returns
    -------
    float or ndarray
        dΓ/dcosθ in mc²/ħ, integrated over the azimuth.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    In the notation of `rate`, with each final level's own `photon_energy` ω::

        dΓ/dcosθ = Σ_n′ α ω |J|² / (1 − v′ cosθ)

    Along B only the first harmonic, n′ = n − 1, is emitted. The code is in
    `physics/_processes/one_vertex/synchrotron.py`.

    References
    ----------
    $paper
    Eq. (56).

    Examples
    --------
    A slow charge on a circle radiates as (3/8)(1 + cos²θ):

    >>> from math import pi
    >>> from physics import Electron, synchrotron, units
    >>> classical = 4 / 3 * units.ALPHA * 1e-4**2
    >>> (synchrotron.differential_rate(1e-4, Electron(1, -1), [0, pi / 2]) / classical).round(3)
    array([0.75 , 0.375])
    """
    return process.differential_rate(b, lepton, theta, n_final, spin_final, mode, ellipticity)


@documented
def stokes(
    b: ArrayLike,
    lepton: Lepton,
    theta: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
) -> Stokes:
    """The Stokes parameters of the photons that are emitted at an angle.

    Parameters
    ----------
    $b $lepton $theta $n_final $spin_final

    Returns
    -------
    Stokes
        I, Q, U and V, in photons per time (ħ/mc²) and cosθ. I is the `differential_rate`, and U is 0.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    With R(mode, χ) the `differential_rate` at an ellipticity::

        Q = R("O", 0) − R("X", 0)        V = R("O", π/4) − R("X", π/4)

    V > 0 is positive helicity, which an electron at rest sends up B and a positron down. Rounding leaves Q
    and V an error of about 10⁻¹⁵ I. The code is in `physics/_processes/one_vertex/synchrotron.py`.

    References
    ----------
    $paper
    Eq. (56).

    Examples
    --------
    The first harmonic of a slow electron has V/I = 2cosθ/(1 + cos²θ):

    >>> from math import pi
    >>> from physics import Electron, synchrotron
    >>> light = synchrotron.stokes(1e-6, Electron(1, -1), [0, pi / 3, pi])
    >>> (light.V / light.I).round(4)
    array([ 1. ,  0.8, -1. ])
    """
    return process.stokes(b, lepton, theta, n_final, spin_final)


@documented
def channels(b: ArrayLike, lepton: Lepton) -> Channels:
    """The rate of emission into every final level, spin and polarisation, from one pass.

    Parameters
    ----------
    $b $lepton

    Returns
    -------
    Channels
        In mc²/ħ, with the axes n_final, spin_final and mode.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    These are the terms of the sum in `rate`, which gives the formula.

    References
    ----------
    $paper
    Eq. (56).

    Examples
    --------
    Three quarters of classical cyclotron radiation are in the X mode:

    >>> from physics import Electron, synchrotron
    >>> rates = synchrotron.channels(1e-4, Electron(3, -1))
    >>> round(rates.select(mode="X") / rates.select(), 2)
    0.75
    """
    return process.channels(b, lepton)


@documented
def spin_channels(b: ArrayLike, lepton: Lepton) -> Channels:
    """The rate of emission for both spins of the lepton, from one pass.

    Parameters
    ----------
    $b $lepton

    Returns
    -------
    Channels
        In mc²/ħ, with the axis spin. The lepton's own spin is ignored. Level 0 has its only spin twice.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    Each is the Γ of `rate`, which gives the formula.

    References
    ----------
    $paper
    Eq. (56).

    Examples
    --------
    In a weak field, the first level's spin +1 must flip, and so decays b/2 times as fast:

    >>> from physics import Electron, synchrotron
    >>> rates = synchrotron.spin_channels(1e-4, Electron(1))
    >>> round(rates.select(spin=1) / rates.select(spin=-1) / 1e-4, 2)
    0.5
    """
    return process.spin_channels(b, lepton)


@documented
def differential_channels(
    b: ArrayLike, lepton: Lepton, theta: ArrayLike, *, ellipticity: ArrayLike = 0.0
) -> Channels:
    """The rate per cosθ into every final level, spin and polarisation, from one pass.

    Parameters
    ----------
    $b $lepton $theta $ellipticity

    Returns
    -------
    Channels
        dΓ/dcosθ in mc²/ħ, with the axes n_final, spin_final and mode.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    These are the terms of the sum in `differential_rate`, which gives the formula.

    References
    ----------
    $paper
    Eq. (56).

    Examples
    --------
    In a weak field the O mode has cos²θ times the X mode's rate:

    >>> from math import pi
    >>> from physics import Electron, synchrotron
    >>> rates = synchrotron.differential_channels(1e-4, Electron(1, -1), pi / 3)
    >>> round(rates.select(mode="O") / rates.select(mode="X"), 2)
    0.25
    """
    return process.differential_channels(b, lepton, theta, ellipticity=ellipticity)


@documented
def photon_energy(b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int) -> Values:
    """The energy of the photon that a lepton emits at a given angle.

    Parameters
    ----------
    $b $lepton $theta
    n_final : int
        The Landau level that the lepton falls to: 0, 1, 2, …

    Returns
    -------
    float or ndarray
        The energy in mc². It is 0 unless `n_final` is below the lepton's level.

    Raises
    ------
    $bad_input

    Notes
    -----
    Energy and p_z are conserved, and the field takes up the transverse momentum. With g = 2b (n − n′) and
    d = E − p_z cosθ::

        ω = g / (d + √(d² − g sin²θ))

    References
    ----------
    $paper
    Section III A.

    Examples
    --------
    Across B the photon takes the difference of the rest energies, here √(1 + 2b) − 1:

    >>> from math import pi
    >>> from physics import Electron, synchrotron
    >>> round(synchrotron.photon_energy(4, Electron(n=1), pi / 2, 0), 9)
    2.0
    """
    return process.photon_energy(b, lepton, theta, n_final)


@documented
def widths(b: ArrayLike, n_max: int) -> Array:
    """The decay rates of all levels and both spins, for a lepton with no p_z.

    Parameters
    ----------
    $b
    n_max : int
        The highest Landau level, from 0 to 4,000.

    Returns
    -------
    ndarray
        Rates in mc²/ħ, of shape ``b.shape + (n_max + 1, 2)``. The last axis is the electron's spin, −1 and
        +1; for a positron, reverse it.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    Each is the Γ of `rate`. These are the widths that regulate resonances. Above level 40 they are
    interpolated in ln n, to 10⁻⁹. The code is in `physics/_processes/one_vertex/level_widths.py`.

    References
    ----------
    $paper
    Eq. (56), and Section IV A.

    Examples
    --------
    In a weak field spin −1 has n times the classical rate, and spin +1 has n − 1 times:

    >>> from physics import Electron, synchrotron, units
    >>> classical = 4 / 3 * units.ALPHA * 1e-4**2
    >>> (synchrotron.widths(1e-4, 3) / classical).round(2).tolist()
    [[0.0, 0.0], [1.0, 0.0], [2.0, 1.0], [3.0, 2.0]]
    """
    return level_widths.tables("synchrotron", b, n_max)


@documented
def two_photon_differential_rate(
    b: ArrayLike,
    lepton: Lepton,
    omega_1: ArrayLike,
    theta_1: ArrayLike,
    theta_2: ArrayLike,
    delta_phi: ArrayLike | None,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    rtol: float = 1e-6,
) -> Values:
    """The rate at which a lepton emits two photons at once, e → e γγ.

    Parameters
    ----------
    $b $lepton
    omega_1 : float or array_like
        The energy of photon 1, in mc², above 0. That of photon 2 follows from it on each final level.
    theta_1, theta_2 : float or array_like
        The photons' angles from B, in radians from 0 to π.
    delta_phi : float or array_like or None
        φ₂ − φ₁, in radians. None integrates over it.
    $n_final $spin_final $modes $regulator $rtol

    Returns
    -------
    float or ndarray
        dΓ/(dω₁ dcosθ₁ dcosθ₂ dΔφ) in mc²/ħ per mc² and radian, or without the dΔφ. The ½ for identical
        photons is included.

    Raises
    ------
    $bad_input
    WorkLimitError
        If the lepton is above level 400.

    Warns
    -----
    ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1; if `rtol` is missed; and if the lepton can fall by two levels or more, as
        the result then includes the cascade through those between, which `rate` counts too.

    See Also
    --------
    two_photon_channels : All final states from one pass.
    two_photon_rate : The total.

    Notes
    -----
    With states that have ψ†ψ = 1, summed over the final levels::

        dΓ/(dω₁ dcosθ₁ dcosθ₂ dΔφ) = (α²/8π²) ω₁ω₂ |M|²/(1 − v′ cosθ₂)

    Only the levels between n and n′ get a width, since only they can be real.
    The code is in `physics/_processes/three_vertex/two_photon_emission.py`.

    References
    ----------
    $paper
    The amplitude is that of its Eqs. (D27) and (D28), crossed.

    Examples
    --------
    A soft photon's spectrum goes as 1/ω₁:

    >>> from physics import Electron, synchrotron
    >>> soft, softer = synchrotron.two_photon_differential_rate(1, Electron(1), [1e-5, 1e-6], 1.0, 2.5, None)
    >>> print(f"{softer / soft:.1f}")
    10.0
    """
    photons = omega_1, theta_1, theta_2, delta_phi
    return two_photon_emission.differential_rate(
        b, lepton, photons, n_final, regulator, rtol, spin_final=spin_final, mode_1=mode_1, mode_2=mode_2
    )


@documented
def two_photon_channels(
    b: ArrayLike,
    lepton: Lepton,
    omega_1: ArrayLike,
    theta_1: ArrayLike,
    theta_2: ArrayLike,
    delta_phi: ArrayLike | None,
    *,
    regulator: str = "running",
    rtol: float = 1e-6,
) -> Channels:
    """The differential rate of two-photon emission for every final level, spin and polarisation.

    Parameters
    ----------
    $b $lepton
    omega_1 : float or array_like
        The energy of photon 1, in mc², above 0. That of photon 2 follows from it on each final level.
    theta_1, theta_2 : float or array_like
        The photons' angles from B, in radians from 0 to π.
    delta_phi : float or array_like or None
        φ₂ − φ₁, in radians. None integrates over it.
    $regulator $rtol

    Returns
    -------
    Channels
        In the units of `two_photon_differential_rate`, with the axes n_final, spin_final, mode_1 and mode_2.

    Raises
    ------
    $bad_input
    WorkLimitError
        If the lepton is above level 400.

    Warns
    -----
    ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1; if `rtol` is missed; and if the lepton can fall by two levels or more, as
        the result then includes the cascade through those between, which `rate` counts too.

    Notes
    -----
    These are the terms of the sum in `two_photon_differential_rate`, which gives the formula.
    The code is in `physics/_processes/three_vertex/two_photon_emission.py`.

    References
    ----------
    $paper
    The amplitude is that of its Eqs. (D27) and (D28), crossed.

    Examples
    --------
    The lepton recoils along B, so a soft photon is in the O mode:

    >>> from physics import Electron, synchrotron
    >>> rates = synchrotron.two_photon_channels(1, Electron(1), 1e-5, 1.0, 2.5, None)
    >>> round(rates.select(mode_1="O") / rates.select(), 3)
    1.0
    """
    photons = omega_1, theta_1, theta_2, delta_phi
    return two_photon_emission.differential(
        b, lepton, photons, None, regulator, rtol, by_level=True
    ).channels()


@documented
def two_photon_rate(
    b: ArrayLike,
    lepton: Lepton,
    *,
    omega_min: ArrayLike,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    rtol: float = 1e-6,
) -> Values:
    """The total rate of two-photon emission, with both photons above some energy.

    Parameters
    ----------
    $b $lepton
    omega_min : float or array_like
        The least energy of either photon in the lepton's rest frame, in mc², above 0.
    $n_final $spin_final $modes $regulator $rtol

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ. With ``regulator="none"`` it is inf wherever a cascade is open.

    Raises
    ------
    $bad_input
    WorkLimitError
        If the lepton is above level 400, or would fall by more than 20 levels: then name an `n_final` within
        that reach. A fall by about 3 levels takes seconds.

    Warns
    -----
    ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1; if `rtol` is missed; and if the lepton can fall by two levels or more, as
        the result then includes the cascade through those between, which `rate` counts too.

    Notes
    -----
    The integrand is that of `two_photon_differential_rate`::

        Γ = ∫dω₁ ∫dcosθ₁ ∫dcosθ₂ ∫dΔφ dΓ/(dω₁ dcosθ₁ dcosθ₂ dΔφ)

    It grows as ln(1/omega_min), as one-photon emission plus a soft photon.
    The code is in `physics/_processes/three_vertex/two_photon_emission_total.py`.

    References
    ----------
    $paper
    The amplitude is that of its Eqs. (D27) and (D28), crossed.

    Examples
    --------
    Each further decade of soft photons adds the same:

    >>> from physics import Electron, synchrotron
    >>> rates = synchrotron.two_photon_rate(1, Electron(1), omega_min=[1e-4, 1e-5, 1e-6], rtol=1e-5)
    >>> print(f"{(rates[2] - rates[1]) / (rates[1] - rates[0]):.1f}")
    1.0
    """
    return two_photon_emission_total.rate(
        b, lepton, omega_min, n_final, regulator, rtol, spin_final=spin_final, mode_1=mode_1, mode_2=mode_2
    )
