"""The area of a cyclotron line above the continuum, from a window that holds nothing else."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from physics import absorption, compton, pair_creation
from physics._calls import arguments as check
from physics._calls.arguments import SPINS, Array
from physics._calls.docstrings import documented
from physics.kernels.maths.gauss import legendre_rule
from physics.particles import Lepton, Photon

_MOST_WIDTHS = 30  # on either side, beyond which the wings are pure 1/d² and 1/d⁴
_FEWEST_WIDTHS = 2.0  # in a narrower window, the wings cannot be told from the continuum
_NARROWER = 1.5  # the window that checks an area
_AGREEMENT = 5e-3
_NODES = 64  # in sinh⁻¹ of the distance, where a Lorentzian is smooth however narrow


class LineArea(NamedTuple):
    """A measured area.

    Attributes
    ----------
    value : float
        ∫σ dω above the continuum, in σ_T mc², or NaN.
    obstacle : str
        Why it is NaN: "a pair threshold" or "another line" lies too close. Otherwise it is empty.
    """

    value: float
    obstacle: str


@documented
def line_area(
    b: float,
    lepton: Lepton,
    theta: float,
    n_final: int,
    *,
    mode: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    rtol: float = 1e-6,
) -> LineArea:
    """The area of one line of `compton.cross_section`, to compare with `absorption.line_strength`.

    Parameters
    ----------
    $one_b
    lepton : Electron or Positron
        With one momentum.
    theta : float
        The photon's angle from B, in radians from 0 to π.
    n_final : int
        The line's upper level, above the lepton's.
    mode : {"O", "X", None}
        The photon's; None averages.
    regulator, widths : str
        As in `compton.cross_section`. With the regulator "none" the area is infinite.
    rtol : float
        Of each cross section. The area is good to about 0.5%.

    Returns
    -------
    LineArea
        The area, or what keeps it from being measured.

    Notes
    -----
    The window reaches 30 widths to either side, but only a third of the way to the next line and half way to
    a pair threshold. In it the curve is fitted at eight distances d by c₀ + c₂d² + w₂/d² + w₄/d⁴. The first
    two terms are taken away from the integral, and the tails of the others are added to it.

    The area counts only if the window holds two widths, and if one a third narrower agrees to 0.5%. An
    excited lepton that radiates first has lines of its own nearby, so a window that fails is tried again at
    three widths.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (64) and (66): the strength, and the width in the propagator.

    Examples
    --------
    >>> from physics import Electron, absorption, estimates
    >>> area = estimates.line_area(0.1, Electron(), 1.0, 1).value
    >>> round(area / absorption.line_strength(0.1, Electron(), 1.0, 1), 2)
    1.0
    """
    centre = check.single("b, theta or pz", np.asarray(absorption.line_energy(b, lepton, theta, n_final)))
    if not centre:
        raise ValueError(f"n_final = {n_final}: a line ends above the lepton's level, n = {lepton.n}.")

    def curve(distance: Array) -> Array:
        photon = Photon(centre + distance, theta, mode)
        return compton.cross_section(b, lepton, photon, regulator=regulator, widths=widths, rtol=rtol)

    if isinstance(regulator, str) and regulator.lower() == "none":
        return LineArea(np.inf, "")
    narrow, broad = sorted(
        absorption.line_width(b, lepton, theta, n_final, spin_final=spin) for spin in SPINS
    )
    reach = min(_MOST_WIDTHS * broad, (absorption.line_energy(b, lepton, theta, n_final + 1) - centre) / 3)
    steps = pair_creation.thresholds(b, theta, centre + 2 * reach)
    clear = min([reach, *(abs(step.omega - centre) / 2 for step in steps)])
    core, least = max(narrow, broad / 1e3) / 10, _FEWEST_WIDTHS * broad
    for window in (clear, _NARROWER * least):
        if least <= window <= clear:
            area, other = (_area(curve, each, core) for each in (window, window / _NARROWER))
            if abs(other - area) < _AGREEMENT * area:
                return LineArea(area, "")
    return LineArea(np.nan, "a pair threshold" if clear < reach else "another line")


def _area(curve: Callable[[Array], Array], window: float, core: float) -> float:
    """By Gauss's rule in t, where the distance is `core` × sinh t, and the fit in the wings."""
    (t, weights), end = legendre_rule(_NODES), np.arcsinh(window / core)
    far, powers = np.array([0.5, 0.65, 0.82, 1.0]), np.array([0, 2, -2, -4])
    far_weights = np.linalg.solve(far ** powers[:, None], -1 / (powers + 1))
    distances = np.r_[core * np.sinh(end * t), -window * far, window * far]
    weights = np.r_[end * core * np.cosh(end * t) * weights, window * far_weights, window * far_weights]
    return float(weights @ curve(distances))
