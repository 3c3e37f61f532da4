"""The states of a lepton in the field: their energies, their size, and how a photon couples two of them.

Energies are in mc² and lengths in ħ/mc. The formulas, and the way to their kernels, are in
`physics/_processes/landau.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Values
from physics._calls.docstrings import documented_with
from physics._processes import landau as process
from physics.particles import Lepton

__all__ = ["density", "energy", "overlap"]

_documented = documented_with(
    state="""lepton : Electron or Positron
        The state: its level, its spin (None averages) and its p_z in mc.""",
    limit="""WorkLimitError
        If a level is above 60,000.""",
)


@_documented
def energy(b: ArrayLike, lepton: Lepton) -> Values:
    """The energy of a lepton on a Landau level.

    Parameters
    ----------
    $b $state

    Returns
    -------
    float or ndarray
        E in mc², rest mass included.

    Raises
    ------
    $bad_input

    Warns
    -----
    $validity

    Notes
    -----
    Both spins of a level have the same energy::

        E = √(1 + 2nb + p_z²)

    References
    ----------
    $paper
    Eq. (3).

    Examples
    --------
    >>> from physics import Electron, landau
    >>> landau.energy(4, Electron(n=1, pz=[0, 4])).tolist()
    [3.0, 5.0]
    """
    return process.energy(b, lepton)


@_documented
def density(b: ArrayLike, lepton: Lepton, x: ArrayLike) -> Values:
    """The probability per length of finding a lepton at a distance from its guiding centre.

    Parameters
    ----------
    $b $state
    x : float or array_like
        The distance across B, in ħ/mc and of either sign. The magnetic length is 1/√b.

    Returns
    -------
    float or ndarray
        ψ†ψ in mc/ħ. Its integral over `x` is 1.

    Raises
    ------
    $bad_input $limit

    Warns
    -----
    $validity

    Notes
    -----
    The states are those of the paper's gauge, A = (0, Bx, 0): confined along x, and plane waves along y and
    z. With φ the harmonic oscillator's normalised functions of x√b, an electron has, whatever its p_z::

        ψ†ψ = √b [½(1 + spin/E₀) φ²ₙ₋₁ + ½(1 − spin/E₀) φ²ₙ]

    A positron has the density of an electron with the opposite spin.

    References
    ----------
    $paper
    Section II.

    Examples
    --------
    The lowest level is a Gaussian, with √(b/π) at its centre:

    >>> import numpy as np
    >>> from physics import Electron, landau
    >>> round(landau.density(4 * np.pi, Electron(), 0), 12)
    2.0
    """
    return process.density(b, lepton, x)


@_documented
def overlap(n: int, n_final: int, x: ArrayLike) -> Values:
    """The probability that a kick across the field takes an orbit from one level to another.

    Parameters
    ----------
    n, n_final : int
        The Landau levels before and after: 0, 1, 2, …
    x : float or array_like
        k⊥²/2b, 0 or more, for a photon with the momentum k⊥ = ω sinθ across B.

    Returns
    -------
    float or ndarray
        I², a pure number. It is symmetric in the two levels, and its sum over `n_final` is 1.

    Raises
    ------
    $bad_input $limit

    Notes
    -----
    With l the lower of the two levels, h the higher and L a Laguerre polynomial::

        I² = (l!/h!) x^(h − l) e^(−x) [L_l^(h − l)(x)]²

    The mean of `n_final` is n + x, and its variance (2n + 1)x. Every vertex is a sum of four such I, between
    n or n − 1 and `n_final` or `n_final` − 1. No factorial or polynomial is formed, so high levels keep their
    digits.

    References
    ----------
    $paper
    Its functions I of two levels, squared.

    Examples
    --------
    From the lowest level it is Poisson's distribution:

    >>> from math import exp
    >>> from physics import landau
    >>> [round(landau.overlap(0, n, 2) * exp(2), 9) for n in range(4)]
    [1.0, 2.0, 2.0, 1.333333333]
    """
    return process.overlap(n, n_final, x)
