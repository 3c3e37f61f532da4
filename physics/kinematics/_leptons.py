"""One lepton: its energy, its frame, where it resonates, and the momenta that are common in a plasma."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from physics import grids
from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._calls.docstrings import documented
from physics._processes import leptons
from physics.kinematics._system import light_cone
from physics.particles import Photon, Thermal

_LEVELS = check.Range("number", 0, 1e30, "a Landau level, from 0 to 1e30")
_RAPIDITY = check.Range("number", -300, 300, "a rapidity, from -300 to 300")
_E_FOLDS = check.Range("number", 0, 1e30, "a number of e-folds, from 0 to 1e30")


@documented
def rest_energy(b: ArrayLike, n: ArrayLike) -> Values:
    """The energy of a lepton on a Landau level, at rest along the field.

    Parameters
    ----------
    $b
    n : float or array_like
        The level, 0 or more. A fraction gives an energy between two levels.

    Returns
    -------
    float or ndarray
        E₀, in mc².

    Notes
    -----
    E₀ = √(1 + 2nb).

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equation (3).

    Examples
    --------
    >>> from physics import kinematics
    >>> kinematics.rest_energy(4, [0, 1, 3]).tolist()
    [1.0, 3.0, 5.0]
    """
    shape, (b, n) = check.broadcast(b=check.field("b", b), n=_LEVELS("n", n))
    return check.result(leptons.rest_energy(b, n).reshape(shape))


@documented
def momentum(b: ArrayLike, energy: ArrayLike, n: int = 0) -> Values:
    """The momentum along the field that gives a lepton this energy.

    Parameters
    ----------
    $b
    energy : float or array_like
        In mc², at least the level's `rest_energy`. On level 0 it is the Lorentz factor.
    n : int
        The Landau level.

    Returns
    -------
    float or ndarray
        p_z ≥ 0, in mc.

    Notes
    -----
    p_z = √(E² − 1 − 2nb).

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equation (3).

    Examples
    --------
    >>> from physics import kinematics
    >>> kinematics.momentum(4, 5, n=1)
    4.0
    """
    shape, (b, energy) = check.broadcast(b=check.field("b", b), energy=check.energy("energy", energy))
    mass = leptons.rest_energy(b, check.level("n", n))
    if (short := energy < mass).any():
        raise ValueError(
            f"energy = {energy[short][0]:g}: on level {n} it must be at least {mass[short][0]:g}."
        )
    return check.result(np.sqrt((energy - mass) * (energy + mass)).reshape(shape))


def boosted_angle(theta: ArrayLike, rapidity: ArrayLike) -> Values:
    """The direction of a photon, as an observer who moves along the field sees it.

    Parameters
    ----------
    theta : float or array_like
        The photon's angle from B, in radians from 0 to π.
    rapidity : float or array_like
        The observer's, artanh v, from −300 to 300. `System.rapidity` is that of a lepton.

    Returns
    -------
    float or ndarray
        The angle from B in the observer's frame, in radians.

    Notes
    -----
    tan(θ′/2) = exp(y) tan(θ/2), which is cosθ′ = (cosθ − v)/(1 − v cosθ).

    References
    ----------
    The aberration of light. A boost along B leaves the field as it is: O. Kiuru, arXiv:2603.26545,
    equation (57).

    Examples
    --------
    >>> import numpy as np
    >>> from physics import kinematics
    >>> round(float(np.cos(kinematics.boosted_angle(np.pi / 2, np.arctanh(0.6)))), 12)
    -0.6
    """
    shape, (theta, rapidity) = check.broadcast(
        theta=check.angle("theta", theta), rapidity=_RAPIDITY("rapidity", rapidity)
    )
    along, against = np.sqrt(light_cone(1.0, theta))
    return check.result(2 * np.arctan2(against * np.exp(rapidity), along).reshape(shape))


@documented
def resonant_momenta(b: ArrayLike, photon: Photon, n_final: int) -> tuple[Values, Values]:
    """The momenta at which a lepton on the lowest level sees a photon on a cyclotron line.

    Parameters
    ----------
    $b
    photon : Photon
        Its energy and angle broadcast with `b`.
    n_final : int
        The level to which it lifts the lepton.

    Returns
    -------
    lesser, greater : float or ndarray
        p_z in mc. Both are NaN above the line's cut-off, ω sinθ = √(1 + 2n′b) − 1. Along the field one is
        infinite.

    Notes
    -----
    They solve 2ω(E − p_z cosθ) + ω² sin²θ = 2n′b, a quadratic in E + p_z.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (90) and (91).

    Examples
    --------
    >>> import numpy as np
    >>> from physics import Photon, kinematics
    >>> [round(pz, 9) for pz in kinematics.resonant_momenta(1.75, Photon(1, np.pi / 2), 1)]
    [-0.75, 0.75]
    """
    check.instance("photon", photon, Photon)
    shape, (b, omega, theta) = check.broadcast(b=check.field("b", b), omega=photon.omega, theta=photon.theta)
    plus, minus = light_cone(omega, theta)
    half = check.level("n_final", n_final) * b - 0.5 * plus * minus
    with np.errstate(divide="ignore", invalid="ignore"):
        larger = np.where(half > 0, half + np.sqrt(half * half - plus * minus), np.nan)
        lesser, greater = np.sinh(np.log([plus / larger, larger / minus]))
    return check.result(lesser.reshape(shape)), check.result(greater.reshape(shape))


def thermal_momenta(thermal: Thermal, e_folds: ArrayLike) -> tuple[Values, Values]:
    """The momenta between which nearly all of a plasma's leptons on the lowest level lie.

    Parameters
    ----------
    thermal : Thermal
        Its temperature and drift broadcast with `e_folds`.
    e_folds : float or array_like
        By how many, 0 or more, the distribution has fallen from its peak at these momenta.

    Returns
    -------
    least, greatest : float or ndarray
        p_z in mc.

    Notes
    -----
    p_z = sinh(y₀ ∓ Δ), with sinh y₀ the drift and cosh Δ = 1 + kT × e_folds.

    References
    ----------
    The Maxwell–Jüttner distribution of `Thermal`.

    Examples
    --------
    >>> from physics import Thermal, kinematics
    >>> [round(pz, 9) for pz in kinematics.thermal_momenta(Thermal(0.05), 5)]
    [-0.75, 0.75]
    """
    check.instance("thermal", thermal, Thermal)
    shape, (kT, drift, e_folds) = check.broadcast(
        kT=thermal.kT, drift=thermal.drift, e_folds=_E_FOLDS("e_folds", e_folds)
    )
    reach = 2 * np.arcsinh(np.sqrt(0.5 * kT * e_folds))
    least, greatest = np.sinh(np.arcsinh(drift) + np.array([-reach, reach]))
    return check.result(least.reshape(shape)), check.result(greatest.reshape(shape))


def lines_along(
    detuning: Callable[[Array], ArrayLike],
    width: Callable[[Array], ArrayLike],
    start: float,
    stop: float,
    *,
    log: bool = False,
    asinh: bool = False,
) -> list[tuple[float, float]]:
    """Where a line lies along any quantity x, and how wide it is there: the `lines` of `grids.resolved`.

    Parameters
    ----------
    detuning : callable
        Takes an array of x, and returns the line's energy less the photon's.
    width : callable
        Takes an array of x, and returns the line's width, in the same unit.
    start, stop : float
        The range of x, with `start` < `stop`.
    log, asinh : bool
        How the range is probed, as in `grids.plain`.

    Returns
    -------
    list of (float, float)
        Each place, ascending, with the width along x.

    Notes
    -----
    The places are the `grids.crossings` of the detuning, and a width is divided by its slope.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equation (65), for the cyclotron lines.

    Examples
    --------
    The field in which a photon of 2 mc² across B meets the first line, whose width is 0.03 mc²:

    >>> import numpy as np
    >>> from physics import Electron, absorption, kinematics
    >>> detuning = lambda b: absorption.line_energy(b, Electron(), np.pi / 2, 1) - 2
    >>> np.round(kinematics.lines_along(detuning, lambda b: 0.03, 1, 10), 6).tolist()
    [[4.0, 0.09]]
    """
    places, slopes = np.reshape(grids.crossings(detuning, start, stop, log=log, asinh=asinh), (-1, 2)).T
    widths = np.divide(width(places), np.abs(slopes), out=np.zeros(places.size), where=slopes != 0)
    return list(zip(places.tolist(), widths.tolist(), strict=True))
