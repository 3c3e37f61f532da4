"""Pair creation by one photon, by two, and by a lepton. Rates are in mc²/ħ and cross sections in σ_T.

The formulas as the code has them, and the ways to their kernels, are under `physics/_processes/`: in
`one_vertex/pair_creation.py`, `two_vertex/pair_creation.py` and `collisions/trident.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.channels import Channels, check_options
from physics._calls.docstrings import documented_with
from physics._processes import pairs
from physics._processes.collisions import trident
from physics._processes.one_vertex import pair_creation as one_photon
from physics._processes.pairs import Threshold
from physics._processes.two_vertex import pair_creation as two_photon
from physics._processes.two_vertex.virtual_lepton import checked_options
from physics.particles import Lepton, Photon

__all__ = [
    "one_photon_channels",
    "one_photon_mean_rate",
    "one_photon_rate",
    "threshold_energy",
    "thresholds",
    "trident_channels",
    "trident_rate",
    "trident_two_step_rate",
    "two_photon_channels",
    "two_photon_cross_section",
]

_documented = documented_with(
    pair_levels="""n_electron, n_positron : int, optional
        The Landau level of each lepton: 0, 1, 2, … None sums all that are open.""",
    pair_spins="""spin_electron, spin_positron : {-1, +1}, optional
        The spin of each. None sums both. On level 0 the electron has −1 and the positron +1.""",
    photons="""photon_1, photon_2 : Photon
        The incoming photons, with energies in mc² and angles in radians. A mode of None is averaged. Of the
        azimuths only the difference matters.""",
    two_photon_warnings="""ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1; if `rtol` is missed, or `n_virtual_max` is too low; and if a photon has
        k⊥ > 2, so that the intermediate lepton can be real.""",
)


@_documented
def one_photon_rate(
    b: ArrayLike,
    photon: Photon,
    *,
    n_electron: int | None = None,
    spin_electron: int | None = None,
    n_positron: int | None = None,
    spin_positron: int | None = None,
    beyond: str = "refuse",
) -> Values:
    """The rate at which a single photon turns into a pair.

    Parameters
    ----------
    $b $elliptical_photon $pair_levels $pair_spins $beyond_levels

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ. Its inverse is the mean free path in ħ/mc. It is 0 at and below the threshold.

    Raises
    ------
    $bad_input $beyond_limit

    Warns
    -----
    $beyond_validity

    See Also
    --------
    thresholds : Where the sawtooth has its peaks.
    one_photon_mean_rate : The mean over the sawtooth, for any number of levels.

    Notes
    -----
    With v∓ the leptons' velocities along B, and J the vertex of `synchrotron.rate` between them::

        Γ = (αb/ω) Σ |J|² / |v₋ − v₊|

    The sum is exact, over all open levels, their spins and both roots for p_z. Two levels open at
    ω sinθ = √(1 + 2nb) + √(1 + 2n′b). Just above most thresholds the rate diverges as an inverse square root,
    which makes it a sawtooth. The O mode starts at ω sinθ = 2, and the X mode at 1 + √(1 + 2b).
    The two do not interfere, so "O" with the ellipticity χ has cos²χ Γ_O + sin²χ Γ_X.
    The code is in `physics/_processes/one_vertex/pair_creation.py`.

    A photon that opens a level past 4,000 gets the `one_photon_mean_rate`. From b = 0.1 that is within 0.4%
    of the integral of Baier and Katkov's spectrum. Unlike that integral, it stays right in weaker fields.

    References
    ----------
    $paper
    Eq. (59). On the lowest level it is the rate of Daugherty & Harding 1983.

    Examples
    --------
    With only the lowest level open, the O mode has 4αb exp(−ω²/2b) / (ω² √(ω² − 4)) across B:

    >>> from math import exp, pi, sqrt
    >>> from physics import Photon, pair_creation, units
    >>> rate = pair_creation.one_photon_rate(10, Photon(3, pi / 2, "O"))
    >>> round(rate / (4 * units.ALPHA * 10 * exp(-9 / 20) / (9 * sqrt(5))), 9)
    1.0
    >>> pair_creation.one_photon_rate(10, Photon(3, pi / 2, "X"))
    0.0
    """
    states = pairs.checked_states(n_electron, spin_electron, n_positron, spin_positron)
    return one_photon.rate(b, photon, states, beyond)


@_documented
def one_photon_channels(b: ArrayLike, photon: Photon, *, by_level: bool = True) -> Channels:
    """The rate of one-photon pair creation for every level, spin and polarisation, from one pass.

    Parameters
    ----------
    $b $elliptical_photon_in_both_modes $by_level

    Returns
    -------
    Channels
        In mc²/ħ, with the axes n_electron, spin_electron, n_positron, spin_positron and mode. With N levels
        open, each point takes 64 N² bytes.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    These are the terms of the sum in `one_photon_rate`, which gives the formula.

    References
    ----------
    $paper
    Eq. (59).

    Examples
    --------
    Below the second threshold both leptons are on the lowest level, with its spins:

    >>> from math import pi
    >>> from physics import Photon, pair_creation
    >>> rates = pair_creation.one_photon_channels(10, Photon(3, pi / 2))
    >>> rates.select(n_electron=0, spin_electron=-1, n_positron=0, spin_positron=+1) / rates.select()
    1.0
    """
    return one_photon.channels(b, photon, by_level)


@_documented
def one_photon_mean_rate(b: ArrayLike, photon: Photon) -> Values:
    """The rate of one-photon pair creation, averaged over its threshold sawtooth.

    Parameters
    ----------
    $b $elliptical_photon

    Returns
    -------
    float or ndarray
        The mean rate in mc²/ħ. It is 0 where the photon's mode is closed. No number of levels is too many.

    Raises
    ------
    $bad_input

    Warns
    -----
    ValidityWarning
        If b > 300, outside the theory's validity.

    Notes
    -----
    Up to b = 0.06 this is `one_photon_rate` less its oscillating part. In a stronger field it is the mean of
    ωΓ over N ± ¾ with the weight cos², where N counts the thresholds::

        N = (ω² sin²θ/4 − 1) / 2b

    The window narrows so as to end at the mode's threshold. From N = 12 to 16 that mean passes into the first
    kind, from which it then differs by under 1%. The code is in
    `physics/_processes/one_vertex/pair_creation.py`.

    References
    ----------
    $paper
    Eq. (59). In a weak field it is the quasi-classical rate of Erber, and of Baier & Katkov.

    Examples
    --------
    For a small χ = bω it tends to (3/16) √(3/2) αb exp(−8/3χ). Here over a billion levels are open:

    >>> from math import exp, pi, sqrt
    >>> from physics import Photon, pair_creation, units
    >>> rate = pair_creation.one_photon_mean_rate(5e-5, Photon(400, pi / 2))
    >>> round(rate / (3 / 16 * sqrt(1.5) * units.ALPHA * 5e-5 * exp(-8 / (3 * 0.02))), 2)
    1.0
    """
    return one_photon.mean_rate(b, photon)


@_documented
def threshold_energy(b: ArrayLike, theta: ArrayLike, n_electron: int = 0, n_positron: int = 0) -> Values:
    """The energy above which one photon can make a pair on given levels.

    Parameters
    ----------
    $b $theta
    n_electron, n_positron : int, default 0
        The Landau level of each lepton: 0, 1, 2, …

    Returns
    -------
    float or ndarray
        The photon's energy in mc². It is inf along B.

    Raises
    ------
    $bad_input

    Notes
    -----
    The photon's k⊥ must reach the sum of the rest energies::

        ω = [√(1 + 2nb) + √(1 + 2n′b)] / sinθ

    References
    ----------
    $paper
    Section III B, with the energies of Eq. (3).

    Examples
    --------
    >>> from math import pi
    >>> from physics import pair_creation
    >>> pair_creation.threshold_energy(4, [pi / 2, pi / 6], 1, 0).round(9)
    array([4., 8.])
    """
    return pairs.threshold_energy(b, theta, n_electron, n_positron)


@_documented
def thresholds(b: float, theta: float, omega_max: float) -> list[Threshold]:
    """All thresholds of one-photon pair creation up to some energy.

    Parameters
    ----------
    $one_b $one_theta $omega_max

    Returns
    -------
    list of Threshold
        By rising energy, in mc². Each pair of levels is listed once, with n_electron ≤ n_positron.

    Raises
    ------
    $bad_input $one_vertex_limit

    Notes
    -----
    Each is a `threshold_energy`, which gives the formula. The code is in `physics/_processes/pairs.py`.

    References
    ----------
    $paper
    Section III B.

    Examples
    --------
    >>> from math import pi
    >>> from physics import pair_creation
    >>> [tuple(each) for each in pair_creation.thresholds(4, pi / 2, 5)]
    [(0, 0, 2.0), (0, 1, 4.0)]
    """
    return pairs.thresholds(b, theta, omega_max)


@_documented
def trident_rate(
    b: ArrayLike,
    lepton: Lepton,
    *,
    n_1: int | None = None,
    spin_1: int | None = None,
    n_2: int | None = None,
    spin_2: int | None = None,
    n_opposite: int | None = None,
    spin_opposite: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The rate at which an excited lepton makes a pair, e → e e⁻e⁺.

    Parameters
    ----------
    $b $lepton
    n_1, n_2, n_opposite : int, optional
        The Landau levels of the two outgoing leptons with the parent's charge, and of the one with the
        opposite charge: 0, 1, 2, … None sums all that are open.
    spin_1, spin_2, spin_opposite : {-1, +1}, optional
        Their spins. None sums both.
    $rtol

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ, with the ½ for identical leptons. It is 0 unless E₀ is above three lepton masses.

    Raises
    ------
    $bad_input
    WorkLimitError
        If a lepton could end above level 40. The work grows steeply, and takes seconds from about level 10.

    Warns
    -----
    ValidityWarning
        Whenever the rate is not 0, as nearly all of it is a real synchrotron photon that makes a pair, which
        the one-photon rates count too. Also if b > 300 or αb(2n)^⅓ > 1, or if `rtol` is missed.

    See Also
    --------
    trident_channels : All final states from one pass.
    trident_two_step_rate : The part with a real photon.

    Notes
    -----
    With W the squared amplitude of `collisions.moller_cross_section`, crossed::

        Γ = (α²b²/π) Σ ∫dp₁ W/|v₂ − v₊|

    The code is in `physics/_processes/collisions/trident.py`.

    References
    ----------
    $paper
    Section II A has the Feynman rules, and Eq. (42) the photon's propagator. It leaves this process out.

    Examples
    --------
    >>> from physics import Electron, collect_notes, pair_creation
    >>> with collect_notes():
    ...     whole = pair_creation.trident_rate(10, Electron(2))
    >>> round(whole / pair_creation.trident_two_step_rate(10, Electron(2)), 1)
    1.0
    """
    spins = {"spin_1": spin_1, "spin_2": spin_2, "spin_opposite": spin_opposite}
    check_options(**spins)
    return trident.decay(b, lepton, (n_1, n_2, n_opposite), rtol).select(**spins)


@_documented
def trident_channels(b: ArrayLike, lepton: Lepton, *, by_level: bool = True, rtol: float = 1e-6) -> Channels:
    """The trident's rate for every set of final levels and spins, from one pass.

    Parameters
    ----------
    $b $lepton $by_level $rtol

    Returns
    -------
    Channels
        In mc²/ħ, with the axes n_1, spin_1, n_2, spin_2, n_opposite and spin_opposite.

    Raises
    ------
    $bad_input
    WorkLimitError
        If a lepton could end above level 40. The work grows steeply, and takes seconds from about level 10.

    Warns
    -----
    ValidityWarning
        Whenever the rate is not 0, as nearly all of it is a real synchrotron photon that makes a pair, which
        the one-photon rates count too. Also if b > 300 or αb(2n)^⅓ > 1, or if `rtol` is missed.

    Notes
    -----
    These are the terms of the sum in `trident_rate`, which gives the formula.
    The code is in `physics/_processes/collisions/trident.py`.

    References
    ----------
    $paper
    Section II A has the Feynman rules, and Eq. (42) the photon's propagator. It leaves this process out.

    Examples
    --------
    Leptons 1 and 2 are identical:

    >>> from physics import Electron, collect_notes, pair_creation
    >>> with collect_notes():
    ...     rates = pair_creation.trident_channels(6, Electron(3))
    >>> round(rates.select(n_1=1, n_2=0) / rates.select(n_1=0, n_2=1), 6)
    1.0
    """
    return trident.decay(b, lepton, (None, None, None), rtol, by_level=by_level).channels()


@_documented
def trident_two_step_rate(b: ArrayLike, lepton: Lepton, *, rtol: float = 1e-6) -> Values:
    """The rate of those synchrotron photons that lie above the pair threshold of their mode.

    Parameters
    ----------
    $b $lepton $rtol

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ. It is nearly all of `trident_rate`, and far quicker.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1, or if `rtol` is missed.

    Notes
    -----
    With dΓ/dcosθ that of `synchrotron.differential_rate`::

        Γ = Σ_{n′, modes} ∫dcosθ dΓ/dcosθ        over ω sinθ > 2 for O, and > 1 + √(1 + 2b) for X

    The code is in `physics/_processes/collisions/trident.py`.

    References
    ----------
    $paper
    Eq. (56) for the emission.

    Examples
    --------
    The first level is heavier than three leptons from b = 4:

    >>> from physics import Electron, pair_creation
    >>> pair_creation.trident_two_step_rate([3.9, 4.1], Electron(1)) > 0
    array([False,  True])
    """
    return trident.two_step_rate(b, lepton, rtol)


@_documented
def two_photon_cross_section(
    b: ArrayLike,
    photon_1: Photon,
    photon_2: Photon,
    *,
    n_electron: int | None = None,
    spin_electron: int | None = None,
    n_positron: int | None = None,
    spin_positron: int | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section for two photons to make a pair.

    Parameters
    ----------
    $b $photons $pair_levels $pair_spins $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    float or ndarray
        The cross section in σ_T. It is 0 below the threshold, and inf for parallel photons above it.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    With θ₁₂ the angle between the photons, v∓ the leptons' velocities along B, and ψ†ψ = 1::

        σ = 2πα² b Σ |M|² / [|v₋ − v₊| ω₁ω₂ (1 − cosθ₁₂)]

    M is the amplitude of `compton.cross_section`, crossed. The sum is over all open levels, their spins and
    both roots for p_z. Two levels open where √(E² − p_z²) of the photons together reaches the sum of the
    rest energies. A result that is exponentially small, as in a weak field below the field-free threshold,
    can miss `rtol` by rounding, and warns. The code is in `physics/_processes/two_vertex/pair_creation.py`.

    References
    ----------
    $paper
    Eq. (108).

    Examples
    --------
    Explicit Dirac matrices give 0.2535992 here:

    >>> from physics import Photon, pair_creation
    >>> photons = Photon(1.1428, 0.6924, "X"), Photon(1.2862, 2.717, "X", phi=4.906)
    >>> round(pair_creation.two_photon_cross_section(0.43238, *photons, regulator="none"), 5)
    0.2536
    """
    states = pairs.checked_states(n_electron, spin_electron, n_positron, spin_positron)
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.cross_section(b, photon_1, photon_2, states, options=options)


@_documented
def two_photon_channels(
    b: ArrayLike,
    photon_1: Photon,
    photon_2: Photon,
    *,
    by_level: bool = True,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """The cross section of two-photon pair creation for every level, spin and polarisation, from one pass.

    Parameters
    ----------
    $b
    photon_1, photon_2 : Photon
        The incoming photons, with energies in mc² and angles in radians. Their modes are ignored.
    $by_level $regulator $widths $n_virtual_max $rtol

    Returns
    -------
    Channels
        In σ_T, with the axes n_electron, spin_electron, n_positron, spin_positron, mode_1 and mode_2.

    Raises
    ------
    $bad_input $two_vertex_limit

    Warns
    -----
    $two_photon_warnings

    Notes
    -----
    These are the terms of the sum in `two_photon_cross_section`, which gives the formula.

    References
    ----------
    $paper
    Eq. (108).

    Examples
    --------
    The example of `two_photon_cross_section` is one sum of them:

    >>> from physics import Photon, pair_creation
    >>> photons = Photon(1.1428, 0.6924), Photon(1.2862, 2.717, phi=4.906)
    >>> sigma = pair_creation.two_photon_channels(0.43238, *photons, regulator="none")
    >>> round(sigma.select(mode_1="X", mode_2="X"), 5)
    0.2536
    """
    options = checked_options(regulator, widths, n_virtual_max, rtol)
    return two_photon.channels(b, photon_1, photon_2, by_level, options=options)
