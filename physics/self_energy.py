"""The decay rate as the imaginary part of the lepton's one-loop self-energy. Rates are in mc²/ħ.

The formula, and the way to its kernel, are in `physics/_processes/loop/self_energy.py`.
"""

from numpy.typing import ArrayLike

from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels
from physics._calls.docstrings import documented
from physics._processes.averages import heat_bath
from physics._processes.loop import self_energy as process
from physics._processes.one_vertex import level_widths
from physics.particles import Lepton

__all__ = ["bath_rate", "rate", "spin_channels", "widths"]


@documented
def rate(
    b: ArrayLike,
    lepton: Lepton,
    *,
    p_parallel_squared: ArrayLike | None = None,
    kT: ArrayLike = 0,
    mu: ArrayLike = 0,
) -> Values:
    """The decay rate of a lepton, from the imaginary part of its self-energy.

    Parameters
    ----------
    $b $lepton
    p_parallel_squared : float or array_like, optional
        The lepton's p₀² − p_z² in (mc)², any real number. None is its value on the mass shell, 1 + 2nb.
    kT : float or array_like, default 0
        The temperature of a heat bath, in mc², 0 or more. With it or `mu` this is `bath_rate`.
    mu : float or array_like, default 0
        The bath's chemical potential for electrons, in mc², rest mass included.

    Returns
    -------
    float or ndarray
        The rate in mc²/ħ. Off the mass shell it can be negative.

    Raises
    ------
    ValueError
        If an argument is outside its range, or `p_parallel_squared` is given in a heat bath.
    $one_vertex_limit

    Warns
    -----
    $validity

    Notes
    -----
    With the coefficients of the self-energy as the paper names them, and for spin ±1::

        Γ = (2/E) Im[E₀² δv∥ − δm − 2nb δv⊥ ∓ E₀(ṽ − m̃)]

    On the mass shell this equals `synchrotron.rate`, with which it shares no vertex. Off the shell it depends
    on the gauge, here Feynman's, and is no probability. So only its value on the shell regulates resonances.
    The code is in `physics/_processes/loop/self_energy.py`.

    References
    ----------
    $paper
    Eq. (C12), which is the limit of zero temperature of Ghosh & Shovkovy 2024.

    Examples
    --------
    >>> from physics import Electron, self_energy, synchrotron
    >>> lepton = Electron(n=1, spin=+1)
    >>> round(self_energy.rate(1, lepton) / synchrotron.rate(1, lepton), 8)
    1.0

    A little above its mass shell, which is at 3, the rate is negative:

    >>> self_energy.rate(1, lepton, p_parallel_squared=3.5) < 0
    True
    """
    return process.rate(b, lepton, p_parallel_squared, kT, mu)


@documented
def spin_channels(b: ArrayLike, lepton: Lepton, *, p_parallel_squared: ArrayLike | None = None) -> Channels:
    """The decay rate in vacuum for both spins of the lepton, from one pass.

    Parameters
    ----------
    $b $lepton
    p_parallel_squared : float or array_like, optional
        The lepton's p₀² − p_z² in (mc)², any real number. None is its value on the mass shell, 1 + 2nb.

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
    Eq. (C12).

    Examples
    --------
    >>> from physics import Electron, self_energy, synchrotron
    >>> ours, emitted = (each.spin_channels(1, Electron(2)) for each in (self_energy, synchrotron))
    >>> (ours.values / emitted.values).round(8)
    array([1., 1.])
    """
    return process.spin_channels(b, lepton, p_parallel_squared)


@documented
def bath_rate(
    b: ArrayLike, lepton: Lepton, kT: ArrayLike, *, mu: ArrayLike = 0, part: str | None = None
) -> Values:
    """The rate at which a lepton's state relaxes among photons and pairs in equilibrium.

    Parameters
    ----------
    $b $lepton
    kT : float or array_like
        The bath's temperature, in mc², 0 or more. The bath is at rest.
    mu : float or array_like, default 0
        The electrons' chemical potential, in mc² and with the rest mass. That of the positrons is −mu.
    part : {"emission", "absorption", "annihilation"}, optional
        The one process to count. None sums all three.

    Returns
    -------
    float or ndarray
        The damping rate in mc²/ħ, to a relative 10⁻⁶.

    Raises
    ------
    $bad_input
    WorkLimitError
        If absorption needs a level above 4,000, or annihilation a partner above level 60,000.

    Warns
    -----
    $validity

    Notes
    -----
    The rate counts both the leptons that leave the state and those that fill it, so even the lowest level has
    one. Each part is the vacuum's process, weighted with the occupations n_B of the photon's state and n_F of
    the other lepton's::

        emission, e → e γ:  1 + n_B − n_F        absorption, e γ → e, and annihilation, e⁻e⁺ → γ:  n_B + n_F

    The code, with the integral, is in `physics/_processes/averages/heat_bath.py`.

    References
    ----------
    Ghosh & Shovkovy 2024.

    $paper
    Appendix C has the limit kT = 0.

    Examples
    --------
    In a weak field the lowest level absorbs at the rate (4/3)αb² n_B(b):

    >>> from math import expm1
    >>> from physics import Electron, self_energy, units
    >>> round(self_energy.bath_rate(1e-4, Electron(), 1e-4) * expm1(1) / (4 / 3 * units.ALPHA * 1e-8), 2)
    1.0
    """
    return heat_bath.damping_rate(b, lepton, kT, mu, part)


@documented
def widths(b: ArrayLike, n_max: int) -> Array:
    """The decay rates of all levels and both spins, on the mass shell and with no p_z.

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
    Each is the Γ of `rate`. Above level 40 they are interpolated in ln n, to 10⁻⁹. The code is in
    `physics/_processes/one_vertex/level_widths.py`.

    References
    ----------
    $paper
    Eq. (C12), and Section IV A.

    Examples
    --------
    >>> import numpy as np
    >>> from physics import self_energy, synchrotron
    >>> np.allclose(self_energy.widths(1, 10), synchrotron.widths(1, 10), rtol=1e-8, atol=0)
    True
    """
    return level_widths.tables("self-energy", b, n_max)
