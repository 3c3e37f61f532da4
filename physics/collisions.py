"""Møller, Bhabha and Coulomb scattering. Cross sections are in σ_T.

The forward channel in which no level and no spin changes is no scattering, and is left out. The formulas as
the code has them are in `physics/_processes/collisions/moller_bhabha.py` and the modules beside it.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.channels import Channels, check_options
from physics._calls.docstrings import documented_with
from physics._processes.collisions import coulomb, moller_bhabha
from physics.particles import Electron, Lepton, Positron

__all__ = [
    "bhabha_channels",
    "bhabha_cross_section",
    "coulomb_channels",
    "coulomb_cross_section",
    "moller_channels",
    "moller_cross_section",
]

_documented = documented_with(
    leptons="""lepton_1, lepton_2 : Electron or Positron
        The incoming leptons, of one charge: for each its level, its spin (None averages) and its p_z in
        mc.""",
    pair_direction="""direction : {"forward", "backward"}, optional
        Whether the electron keeps its direction along B, in the frame of zero total p_z, or turns round. None
        sums both.""",
    direction="""direction : {"forward", "backward"}, optional
        Whether the lepton keeps its direction along B or turns round. None sums both.""",
    ion_charge="""ion_charge : float or array_like, default 1
        Z, the fixed charge in units of e. Its sign does not enter.""",
    moller_raises="""ValueError
        If the charges differ, an argument is outside its range, or the shapes do not broadcast together.""",
    moller_limit="""WorkLimitError
        If a lepton would be above level 400. One pair of final levels can be had at any energy.""",
    moller_warns="""ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1; if `rtol` is missed; and if the photon can be real, as an excited lepton
        emits it and the other absorbs it. The one-photon rates count that two-step process too.""",
    bhabha_limit="""WorkLimitError
        If a lepton would be above level 400. One pair of final levels can be had as long as the photon, for
        its width, can make pairs on at most 4,000 levels.""",
    bhabha_warns="""ValidityWarning
        Always, as the pair can annihilate into one real photon that makes a pair again. The one-photon rates
        count that two-step process too, and from about b = 0.3 it dominates. Also if b > 300 or
        αb(2n)^⅓ > 1, or if `rtol` is missed.""",
    coulomb_warns="""ValidityWarning
        If b > 300 or αb(2n)^⅓ > 1, or if `rtol` is missed.""",
)


@_documented
def moller_cross_section(
    b: ArrayLike,
    lepton_1: Lepton,
    lepton_2: Lepton,
    *,
    n_1: int | None = None,
    spin_1: int | None = None,
    n_2: int | None = None,
    spin_2: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section for two electrons, or two positrons, to scatter off each other.

    Parameters
    ----------
    $b $leptons
    n_1, n_2 : int, optional
        The outgoing leptons' Landau levels: 0, 1, 2, … None sums all that are open. Lepton 1 is the one that
        goes on in the direction of `lepton_1`, in the frame of zero total p_z.
    spin_1, spin_2 : {-1, +1}, optional
        Their spins. None sums both.
    $rtol

    Returns
    -------
    float or ndarray
        The cross section in σ_T. A closed channel gives 0.

    Raises
    ------
    $moller_raises $moller_limit

    Warns
    -----
    $moller_warns

    See Also
    --------
    moller_channels : All final states from one pass.

    Notes
    -----
    With x = k⊥²/2b, one diagram is A(x) = j·j′/(k⊥² − q²), and B the same with the outgoing leptons
    exchanged. Summed over the guiding centres, with ν the sum of the incoming levels less that of the
    outgoing ones::

        σ/σ_T = 3bW/(|v₁ − v₂| |v₁′ − v₂′|)
        W = ∫dx |A|² + ∫dx |B|² − 2 Re ∫∫dx dy A*(x) B(y) J_ν(2√(xy))

    The code is in `physics/_processes/collisions/moller_bhabha.py`.

    References
    ----------
    $paper
    Section II A has the Feynman rules, and Eq. (42) the photon's propagator. It leaves this process out.

    Examples
    --------
    Far above threshold one electron lifts the other as a moving charge would, so σ grows as (3/b) ln p_z:

    >>> from math import log
    >>> from physics import Electron, collisions
    >>> def lifted(pz):
    ...     return collisions.moller_cross_section(1, Electron(pz=pz), Electron(pz=-pz), n_1=1, n_2=0)
    >>> round((lifted(1e5) - lifted(1e4)) / log(10), 2)
    3.0
    """
    check_options(spin_1=spin_1, spin_2=spin_2)
    return moller_bhabha.moller(b, lepton_1, lepton_2, (n_1, n_2), rtol).select(spin_1=spin_1, spin_2=spin_2)


@_documented
def moller_channels(
    b: ArrayLike, lepton_1: Lepton, lepton_2: Lepton, *, by_level: bool = True, rtol: float = 1e-6
) -> Channels:
    """The Møller cross section for every pair of final levels and spins, from one pass.

    Parameters
    ----------
    $b $leptons $by_level $rtol

    Returns
    -------
    Channels
        In σ_T, with the axes n_1, spin_1, n_2 and spin_2.

    Raises
    ------
    $moller_raises $moller_limit

    Warns
    -----
    $moller_warns

    Notes
    -----
    These are the terms of the sum in `moller_cross_section`, which gives the formula.
    The code is in `physics/_processes/collisions/moller_bhabha.py`.

    References
    ----------
    $paper
    Section II A has the Feynman rules, and Eq. (42) the photon's propagator. It leaves this process out.

    Examples
    --------
    In a head-on collision either electron is as likely to be lifted:

    >>> from physics import Electron, collisions
    >>> sigma = collisions.moller_channels(1, Electron(pz=1.2), Electron(pz=-1.2))
    >>> round(sigma.select(n_1=1, n_2=0) / sigma.select(n_1=0, n_2=1), 5)
    1.0
    """
    return moller_bhabha.moller(b, lepton_1, lepton_2, (None, None), rtol, by_level=by_level).channels()


@_documented
def bhabha_cross_section(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    *,
    n_electron: int | None = None,
    spin_electron: int | None = None,
    n_positron: int | None = None,
    spin_positron: int | None = None,
    direction: str | None = None,
    rtol: float = 1e-6,
) -> Values:
    """The cross section for an electron and a positron to scatter off each other.

    Parameters
    ----------
    $b $electron $positron
    n_electron, n_positron : int, optional
        The outgoing leptons' Landau levels: 0, 1, 2, … None sums all that are open.
    spin_electron, spin_positron : {-1, +1}, optional
        Their spins. None sums both.
    $pair_direction $rtol

    Returns
    -------
    float or ndarray
        The cross section in σ_T. A closed channel gives 0.

    Raises
    ------
    $bad_input $bhabha_limit

    Warns
    -----
    $bhabha_warns

    See Also
    --------
    bhabha_channels : All final states from one pass.

    Notes
    -----
    The formula is that of `moller_cross_section`, crossed, so that B is the diagram of annihilation::

        σ/σ_T = 3bW/(|v₋ − v₊| |v₋′ − v₊′|)

    The O and X parts of its photon each have their rate of pair creation as a width.
    The code is in `physics/_processes/collisions/moller_bhabha.py`.

    References
    ----------
    $paper
    Section II A has the Feynman rules, and Eq. (42) the photon's propagator. It leaves this process out.

    Examples
    --------
    In a strong field the real photon dominates, and half of the pairs that it makes go backward:

    >>> from physics import Electron, Positron, annihilation, collect_notes, collisions
    >>> pair = Electron(pz=1), Positron(pz=-1)
    >>> with collect_notes():
    ...     backward = collisions.bhabha_cross_section(3, *pair, direction="backward")
    >>> round(backward / annihilation.one_photon_cross_section(3, *pair), 1)
    0.5
    """
    check_options(spin_electron=spin_electron, spin_positron=spin_positron)
    sigma = moller_bhabha.bhabha(b, electron, positron, (n_electron, n_positron), direction, rtol)
    return sigma.select(spin_electron=spin_electron, spin_positron=spin_positron)


@_documented
def bhabha_channels(
    b: ArrayLike,
    electron: Electron,
    positron: Positron,
    *,
    direction: str | None = None,
    by_level: bool = True,
    rtol: float = 1e-6,
) -> Channels:
    """The Bhabha cross section for every pair of final levels and spins, from one pass.

    Parameters
    ----------
    $b $electron $positron $pair_direction $by_level $rtol

    Returns
    -------
    Channels
        In σ_T, with the axes n_electron, spin_electron, n_positron and spin_positron.

    Raises
    ------
    $bad_input $bhabha_limit

    Warns
    -----
    $bhabha_warns

    Notes
    -----
    These are the terms of the sum in `bhabha_cross_section`, which gives the formula.
    The code is in `physics/_processes/collisions/moller_bhabha.py`.

    References
    ----------
    $paper
    Section II A has the Feynman rules, and Eq. (42) the photon's propagator. It leaves this process out.

    Examples
    --------
    By charge conjugation, the electron is as likely to be lifted as the positron:

    >>> from physics import Electron, Positron, collect_notes, collisions
    >>> with collect_notes():
    ...     sigma = collisions.bhabha_channels(1, Electron(pz=1.2), Positron(pz=-1.2))
    >>> round(sigma.select(n_electron=1) / sigma.select(n_positron=1), 5)
    1.0
    """
    return moller_bhabha.bhabha(
        b, electron, positron, (None, None), direction, rtol, by_level=by_level
    ).channels()


@_documented
def coulomb_cross_section(
    b: ArrayLike,
    lepton: Lepton,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    direction: str | None = None,
    ion_charge: ArrayLike = 1.0,
    rtol: float = 1e-6,
) -> Values:
    """The cross section for a lepton to scatter off a fixed point charge, in the Born approximation.

    Parameters
    ----------
    $b $lepton $n_final $spin_final $direction $ion_charge $rtol

    Returns
    -------
    float or ndarray
        The cross section in σ_T. A closed channel gives 0.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $coulomb_warns

    See Also
    --------
    coulomb_channels : All final states from one pass.

    Notes
    -----
    With x = k⊥²/2b, q_z = p_z − p_z′, and j⁰ = ⟨f|exp(ik·ρ)|i⟩ the time component of the vertex::

        σ/σ_T = 3bZ² ∫dx |j⁰|²/(k⊥² + q_z²)² / |v v′|

    The code is in `physics/_processes/collisions/coulomb.py`.

    References
    ----------
    $paper
    Section II A has the states and the vertex. It leaves this process out.

    Examples
    --------
    A lepton that stays on the lowest level can only turn round. With a = 2p_z²/b, which is 1 here, that has
    σ/σ_T = 3[1/a − eᵃE₁(a)]/(4b p_z²):

    >>> from math import e
    >>> from scipy.special import exp1
    >>> from physics import Electron, collisions
    >>> print(f"{collisions.coulomb_cross_section(2, Electron(pz=1)):.5f} {3 * (1 - e * exp1(1)) / 8:.5f}")
    0.15137 0.15137
    """
    check_options(spin_final=spin_final)
    return coulomb.scatter(b, lepton, n_final, direction, ion_charge, rtol).select(spin_final=spin_final)


@_documented
def coulomb_channels(
    b: ArrayLike,
    lepton: Lepton,
    *,
    direction: str | None = None,
    ion_charge: ArrayLike = 1.0,
    by_level: bool = True,
    rtol: float = 1e-6,
) -> Channels:
    """The Coulomb cross section for every final level and spin, from one pass.

    Parameters
    ----------
    $b $lepton $direction $ion_charge $by_level $rtol

    Returns
    -------
    Channels
        In σ_T, with the axes n_final and spin_final.

    Raises
    ------
    $bad_input $one_vertex_limit

    Warns
    -----
    $coulomb_warns

    Notes
    -----
    These are the terms of the sum in `coulomb_cross_section`, which gives the formula.
    The code is in `physics/_processes/collisions/coulomb.py`.

    References
    ----------
    $paper
    Section II A has the states and the vertex. It leaves this process out.

    Examples
    --------
    Levels are open up to p_z²/2b, and going forward on the lowest is no scattering:

    >>> from physics import Electron, collisions
    >>> sigma = collisions.coulomb_channels(1, Electron(pz=2.2), direction="forward")
    >>> [sigma.select(n_final=n) > 0 for n in range(4)]
    [False, True, True, False]
    """
    return coulomb.scatter(b, lepton, None, direction, ion_charge, rtol, by_level=by_level).channels()
