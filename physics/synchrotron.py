"""Synchrotron emission, e → e γ and e → e γγ. Rates are in mc²/ħ.

The formula as the code has it, and the way to its kernel, are in
`physics/_processes/one_vertex/synchrotron.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels, check_options
from physics._calls.docstrings import documented
from physics._processes.entries import TableKind
from physics._processes.one_vertex import level_widths
from physics._processes.one_vertex import synchrotron as process
from physics._processes.three_vertex import two_photon_emission
from physics.particles import Electron, Lepton

__all__ = [
    "channels",
    "differential_channels",
    "differential_rate",
    "photon_energy",
    "rate",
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
) -> Values:
    """The rate at which an excited lepton decays by emitting one photon.

    Parameters
    ----------
    $b $lepton $n_final $spin_final $mode

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ, in the frame where the lepton has its p_z. It is 0 on the lowest level.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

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
    return process.rate(b, lepton, n_final, spin_final, mode)


@documented
def differential_rate(
    b: ArrayLike,
    lepton: Lepton,
    theta: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode: str | None = None,
) -> Values:
    """The rate of emission per cosθ of the photon.

    Parameters
    ----------
    $b $lepton $theta $n_final $spin_final $mode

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
    return process.differential_rate(b, lepton, theta, n_final, spin_final, mode)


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
def differential_channels(b: ArrayLike, lepton: Lepton, theta: ArrayLike) -> Channels:
    """The rate per cosθ into every final level, spin and polarisation, from one pass.

    Parameters
    ----------
    $b $lepton $theta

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
    return process.differential_channels(b, lepton, theta)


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
    """dΓ/(dω₁ dcosθ₁ dcosθ₂ dΔφ) = (α²/8π²) ω₁ω₂ |M|²/(1 − v' cosθ₂), the ½ for identical photons included.

    Δφ is φ₂ − φ₁, and None integrates over it. A fall by two levels or more includes the cascade through
    those between, which `rate` counts too, and warns of that.
    """
    picks = {"spin_final": spin_final, "mode_1": mode_1, "mode_2": mode_2}
    check_options(**picks)
    photons = omega_1, theta_1, theta_2, delta_phi
    return two_photon_emission.differential(b, lepton, photons, n_final, regulator, rtol, False).select(
        **picks
    )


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
    """`two_photon_differential_rate` by n_final, spin_final, mode_1 and mode_2."""
    photons = omega_1, theta_1, theta_2, delta_phi
    return two_photon_emission.differential(b, lepton, photons, None, regulator, rtol, True).channels()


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
    """The total, with both photons above `omega_min` in the lepton's frame.

    It grows as ln(1/omega_min). A fall by more than 20 levels is refused: from a higher level, name an
    `n_final` within that reach.

    >>> from physics import Electron
    >>> share = two_photon_rate(1, Electron(1), omega_min=1e-3, rtol=1e-3) / rate(1, Electron(1))
    >>> 1e-4 < share < 1e-2
    True
    """
    picks = {"spin_final": spin_final, "mode_1": mode_1, "mode_2": mode_2}
    check_options(**picks)
    return two_photon_emission.total(b, lepton, omega_min, n_final, picks, regulator, rtol)


_EXAMPLE = {"omega_1": 0.2, "theta_1": 1.0, "theta_2": 2.1, "delta_phi": 0.7, "omega_min": 0.05}
_EXAMPLE |= {name: {"lepton": Electron(1, pz=0.3)} for name in __all__ if name.startswith("two_photon")}
_TABLES = {
    "two-photon-emission": TableKind(
        "emission of two photons", "m c^2 / hbar", two_photon_rate, needs_level=True
    ),
}
