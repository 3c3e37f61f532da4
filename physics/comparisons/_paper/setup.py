"""Section II: the expansion parameter, and boosts along the field."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from physics import (
    Electron,
    Photon,
    Positron,
    annihilation,
    compton,
    kinematics,
    pair_creation,
    published,
    synchrotron,
)
from physics.comparisons._comparison import EXACT, Array
from physics.comparisons._paper.claim import Check, Claim, Setting, Settings, Sides
from physics.comparisons._paper.measures import angle, deviation, deviations
from physics.units import ALPHA

_HIGHEST_LEVEL = 1000
_SAME_ORDER = 0.5  # an expansion parameter is defined only up to a factor near 1
_RAPIDITIES = (-4.0, 4.0)
_BOOSTED = ("Compton scattering", "two-photon creation", "one-photon annihilation")


def _loops(levels: Array, at: Settings) -> Sides:
    rates = [synchrotron.rate(at.b, Electron(n)) for n in levels.tolist()]
    yield kinematics.rest_energy(at.b, levels) * rates, ALPHA * at.b * np.cbrt(2 * levels)


def _loops_checks(at: Settings) -> Iterator[Check]:
    levels = np.array([48, _HIGHEST_LEVEL])
    ((loop, parameter),) = _loops(levels, at)
    for n, ratio in zip(levels, np.divide(loop, parameter).tolist(), strict=True):
        yield Check(f"Loop over parameter, n = {n:,}", ratio, 1, _SAME_ORDER)


def _seen_moving(rapidity: Array, omega: float, theta: float, phi: float = 0.0) -> Photon:
    """From the frame in which a lepton that was at rest has this rapidity."""
    doppler = np.cosh(rapidity) + np.sinh(rapidity) * np.cos(theta)
    return Photon(omega * doppler, kinematics.boosted_angle(theta, -rapidity), phi=phi)


def _boosts(rapidity: Array, at: Settings) -> Sides:
    eta, pair = np.append(rapidity, 0.0), np.arcsinh(0.5)
    head_on = _seen_moving(eta, 1.5, at.theta), _seen_moving(eta, 1.5, np.pi - at.theta, np.pi)
    photon = _seen_moving(eta, at.omega, at.theta)
    found: list[ArrayLike] = [
        compton.cross_section(at.b, Electron(pz=np.sinh(eta)), photon, rtol=EXACT / 10),
        pair_creation.two_photon_cross_section(at.b, *head_on, rtol=EXACT / 10),
        annihilation.one_photon_cross_section(
            at.b, Electron(pz=np.sinh(eta + pair)), Positron(pz=np.sinh(eta - pair))
        ),
    ]
    return [(each[:-1], each[-1]) for each in map(np.asarray, found)]


def _boosts_checks(at: Settings) -> Iterator[Check]:
    eta = np.linspace(*_RAPIDITIES, 9)
    yield from deviations(_BOOSTED, _boosts(eta, at))
    photon, out = _seen_moving(eta, at.omega, at.theta), _seen_moving(eta, 1.0, 2.0)
    moving = published.printed_amplitudes(at.b, photon.omega, photon.theta, out.theta, 1.0, pz=np.sinh(eta))
    at_rest = published.printed_amplitudes(at.b, at.omega, at.theta, 2.0, 1.0)
    # A solid angle shrinks by the square of the Doppler factor.
    yield Check("Deviation, the paper's amplitudes", deviation(moving / out.omega**2, at_rest))


CLAIMS = (
    Claim(
        name="loops",
        title="Loops grow with the field and the level",
        section="II A",
        place="Eqs. (18) to (21)",
        statement="If the Ritus–Narozhny conjecture carries over to a constant field, a loop on level n "
        "costs this factor, and not α. Where it passes 1, perturbation theory fails.",
        equation=r"\tilde\alpha = \alpha\,b\,(2n)^{1/3}",
        remark="E₀Γ is what one loop adds to the imaginary part of the mass squared, so it measures that "
        "loop's size. The conjecture is about all orders, and we test only the first.",
        settings={"b": Setting(30.0, 1, 300)},
        x_quantity="n",
        y_quantity="loop",
        channels=("spin average",),
        _span=(1, _HIGHEST_LEVEL),
        _sides=_loops,
        _checks=_loops_checks,
    ),
    Claim(
        name="boosts",
        title="A boost along B changes no cross section",
        section="II B",
        place="after Eq. (54)",
        statement="A boost along the field leaves the field as it is, and with it the amplitude, the flux "
        "and the phase space. So any such frame gives the same cross section.",
        equation=r"\sigma(\eta) = \sigma(0)",
        remark="The library works in a frame that the particles define, so its curves are flat by design. "
        "The last row is the sterner test: the paper's own terms, with the sign of App. D 3 reversed, in "
        "each frame. The pair has pz = ±0.5 mc, and the two photons 1.5 mc² each, head-on.",
        settings={"b": Setting(1.0, 0.5, 100), "omega": Setting(0.5, 0.01, 1.5), "theta": angle(60)},
        x_quantity="rapidity",
        y_quantity="cross section",
        channels=_BOOSTED,
        _span=_RAPIDITIES,
        _sides=_boosts,
        _checks=_boosts_checks,
    ),
)
