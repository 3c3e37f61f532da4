"""The total energy and p_z of some particles, kept as E ± p_z so that fast ones keep their digits."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._calls.docstrings import documented
from physics._processes import leptons
from physics._processes.photons import light_cone
from physics.particles import Electron, Lepton, Photon, Positron

_EMITTED = check.Range("energy", 0, 1e30, "an energy from 0 to 1e30")


@dataclass(frozen=True, eq=False)
class System:
    """Particles taken together, as `system` returns them. Its values have the shape of its arguments.

    Attributes
    ----------
    b : float or ndarray
        The field, in B_Q.
    plus, minus : float or ndarray
        E + p_z and E − p_z, in mc².
    s_minus_m2 : float or ndarray
        E² − p_z² − 1, in (mc²)². It keeps its digits however soft a photon is.
    """

    b: Values
    plus: Values
    minus: Values
    s_minus_m2: Values

    @property
    def energy(self) -> Values:
        """E, in mc²."""
        return check.result(0.5 * (self.plus + self.minus))

    @property
    def pz(self) -> Values:
        """The momentum along B, in mc."""
        return check.result(0.5 * (self.plus - self.minus))

    @property
    def mass(self) -> Values:
        """√(E² − p_z²) in mc², which boosts along B keep; 0 if that is not real."""
        return check.result(np.sqrt(np.maximum(self.plus * self.minus, 0)))

    @property
    def velocity(self) -> Values:
        """p_z/E, in c."""
        return self.pz / self.energy

    @property
    def rapidity(self) -> Values:
        """artanh(p_z/E); infinite for light along B."""
        with np.errstate(divide="ignore"):
            return check.result(0.5 * (np.log(self.plus) - np.log(self.minus)))

    @property
    def highest_level(self) -> Values:
        """The highest Landau level on which one lepton can take all of it, as a float."""
        return check.result(np.floor(self.s_minus_m2 / (2 * self.b)))

    def flux_factor(self, theta: ArrayLike) -> Values:
        """1 − v cosθ, for light at `theta` from B, in radians from 0 to π."""
        along, against = light_cone(1.0, check.angle("theta", theta))
        return check.result((self.plus * against + self.minus * along) / (self.plus + self.minus))

    def photon_energy(self, theta: ArrayLike, n_final: int = 0) -> Values:
        """The energy in mc² of the photon at `theta` that leaves one lepton on `n_final`; 0 if none can.

        With Δ = s − 1 − 2n′b and D = E − p_z cosθ, it is Δ/(D + √(D² − Δ sin²θ)).
        """
        theta = check.angle("theta", theta)
        spare = np.maximum(self.s_minus_m2 - 2 * check.level("n_final", n_final) * self.b, 0)
        doppler = self.energy * self.flux_factor(theta)
        root = np.sqrt(np.maximum(doppler**2 - spare * leptons.sine(theta) ** 2, 0))
        is_open = (spare > 0) & (doppler > 0)
        return check.result(np.where(is_open, spare / np.where(is_open, doppler + root, 1), 0.0))

    def after_emitting(self, omega: ArrayLike, theta: ArrayLike) -> "System":
        """What is left after a photon of `omega` ≥ 0, in mc², has gone at `theta`, in radians."""
        return self._with(*light_cone(-_EMITTED("omega", omega), check.angle("theta", theta)))

    def _with(self, plus: Array, minus: Array) -> "System":
        change = self.plus * minus + self.minus * plus + plus * minus
        return System(
            self.b, *map(check.result, (self.plus + plus, self.minus + minus, self.s_minus_m2 + change))
        )


@documented
def system(b: ArrayLike, *particles: Lepton | Photon) -> System:
    """The total energy and momentum along B of some particles.

    Parameters
    ----------
    $b
    *particles : Electron, Positron or Photon
        One or more. Their continuous fields broadcast with `b`.

    Returns
    -------
    System
        It gives their energy, p_z, mass and rapidity, the levels that are open, and the photons that can
        leave.

    Notes
    -----
    A lepton has E = √(1 + 2nb + p_z²), and a photon E = ω and p_z = ω cosθ. One lepton can end on level n′
    if s = E² − p_z² ≥ 1 + 2n′b.

    References
    ----------
    O. Kiuru, arXiv:2603.26545, equations (3), (45), (90) and (91).

    Examples
    --------
    Along the field, a photon that is sent straight back obeys Compton's formula, ω′ = ω/(1 + 2ω):

    >>> import numpy as np
    >>> from physics import Electron, Photon, Positron, kinematics
    >>> round(kinematics.system(1, Electron(), Photon(0.5, 0)).photon_energy(np.pi), 12)
    0.25
    >>> round(kinematics.system(1, Electron(pz=0.75), Positron(pz=-0.75)).mass, 12)
    2.5
    """
    if not particles:
        raise ValueError("particles = (): there must be at least one.")
    fields = {"b": check.field("b", b)}
    for number, particle in enumerate(particles, 1):
        check.instance(f"particle {number}", particle, Electron, Positron, Photon)
        names = ("omega", "theta") if isinstance(particle, Photon) else ("pz",)
        fields |= {f"{name} of particle {number}": getattr(particle, name) for name in names}
    b = np.broadcast_to(fields["b"], check.broadcast(**fields)[0])
    # A lepton goes first, so that the −1 of s − 1 cancels exactly.
    first, *others = sorted(particles, key=lambda particle: isinstance(particle, Photon))
    plus, minus = (each + np.zeros_like(b) for each in _light_cone_of(b, first))
    s_minus_m2 = plus * minus - 1 if isinstance(first, Photon) else 2 * first.n * b
    total = System(*map(check.result, (b, plus, minus, s_minus_m2)))
    for particle in others:
        total = total._with(*_light_cone_of(b, particle))
    return total


def _light_cone_of(b: Array, particle: Lepton | Photon) -> tuple[Array, Array]:
    if isinstance(particle, Photon):
        return light_cone(particle.omega, particle.theta)
    mass = leptons.rest_energy(b, particle.n)
    larger = np.hypot(mass, particle.pz) + np.abs(particle.pz)
    smaller = np.where(particle.pz == 0, mass, mass * mass / larger)
    return np.where(particle.pz < 0, smaller, larger), np.where(particle.pz < 0, larger, smaller)
