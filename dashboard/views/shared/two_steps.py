"""Where a virtual lepton can be real, which makes a narrow peak that no fixed grid would find."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from dashboard.model import Landmark, Values
from dashboard.views.shared.ranges import Span

UNRESOLVED = (
    "Real intermediate leptons make narrow peaks here, which the points of this plot can miss or cut short."
)


class Collision(NamedTuple):
    """The page's lepton and photon: E ± p_z of the photon, and of both together."""

    photon: tuple[float, float]
    total: tuple[float, float]

    @classmethod
    def of(cls, p: Values) -> "Collision":
        mass = math.sqrt(1 + 2 * p.n * p.b)
        boost = math.exp(math.asinh(p.pz / mass))
        plus, minus = (2 * p.omega * math.sin(math.radians(a) / 2) ** 2 for a in (180 - p.theta, p.theta))
        return cls((plus, minus), (mass * boost + plus, mass / boost + minus))

    @property
    def rapidity(self) -> float:
        return 0.5 * math.log(self.total[0] / self.total[1])

    def open_levels(self, b: float) -> int:
        return int((math.prod(self.total) - 1) / (2 * b))


def scattering_peaks(p: Values, span: Span) -> list[Landmark]:
    """The angles θ′ at which the crossed line of Compton scattering is on a level."""
    collision = Collision.of(p)
    (k_plus, k_minus), (plus, minus) = collision
    if p.n == 0 and k_plus * k_minus <= 4:
        return []
    top = collision.open_levels(p.b)
    final, virtual = np.indices((top + 1, top + 1)).reshape(2, -1)
    # With the final lepton at E + p_z = q, the line is on shell where k₋ q + k₊ E₀′²/q = `reach`.
    mass_squared, reach = 1 + 2 * final * p.b, 2 * (final - virtual) * p.b + k_plus * k_minus
    with np.errstate(all="ignore"):
        larger = (reach + np.sqrt(reach**2 - 4 * k_plus * k_minus * mass_squared)) / 2
        q = np.array([larger / k_minus, k_plus * mass_squared / larger])
        angles = np.degrees(2 * np.arctan2(np.sqrt(minus - mass_squared / q), np.sqrt(plus - q)))
    return [
        Landmark(
            float(angles[root, i]),
            kind="line",
            name=f"A real intermediate lepton, on level {virtual[i]} before {final[i]}",
        )
        for i, root in np.argwhere(((q > 0) & (angles > span[0]) & (angles < span[1])).T)
    ]


def cascade_edges(b: float, n: int, pz: float, total_energy: float) -> list[Landmark]:
    """The edges and peaks of an annihilation spectrum in which a lepton on level n radiates first."""
    energy, marks = math.sqrt(1 + 2 * n * b + pz**2), []
    for lower in range(n - 1, -1, -1):
        along_field = [(n - lower) * b / (energy + sign * pz) for sign in (-1, 1)]
        most = energy - math.sqrt(1 + 2 * lower * b)  # the photon takes all of p_z, if it can
        name = f"A cascade, whose first step is from level {n} to {lower}"
        for omega in along_field + [most] * (abs(pz) < most):
            marks += [Landmark(at, kind="line", name=name) for at in (omega, total_energy - omega)]
    return marks


def cascade_steps(b: float, n: int, pz: float, total_energy: float) -> list[Landmark]:
    """The edges of an annihilation pattern: where the second photon goes if the first leaves along B."""
    energy, marks = math.sqrt(1 + 2 * n * b + pz**2), []
    for lower, way in product(range(n), (-1, 1)):
        omega = (n - lower) * b / (energy - way * pz)
        if 2 * omega < total_energy:
            angle = math.degrees(math.acos(-way * omega / (total_energy - omega)))
            name = f"A cascade, whose first step is from level {n} to {lower}"
            marks.append(Landmark(angle, kind="line", name=name))
    return marks
