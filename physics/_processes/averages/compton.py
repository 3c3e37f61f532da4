"""Compton scattering on a lepton at rest, as the averages read it, and what is known of its lines.

A photon is given as k± = ω ± k_z in that frame. Its line to level n + m lies at (s − E₀²)/2b = m, the
harmonic. The formulas are those of `two_vertex/compton.py`, times factors that make them invariant:

    cross_sections    (p·k) σ/σ_T
    transitions       (p·k)(p′·k′)(dσ/dcosθ′)/(σ_T ω′²) = 3⟨|M|²⟩/16, with ψ†ψ = 2E

The second has its own kernel, `kernels/processes/averages/compton_transitions.py`.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from physics._calls.arguments import MODES, Array
from physics._calls.validity import collect_notes
from physics._processes.one_vertex.level_widths import WIDTH_LIMIT
from physics._processes.two_vertex import compton
from physics._processes.two_vertex.virtual_lepton import Options, highest_coupled_level
from physics.particles import Electron, Photon, Positron
from physics.units import ALPHA

_SPARE_HARMONICS = 39  # past the coupled levels, where even a line's peak is fainter than any tolerance
_SOFTEST = 1e-30  # the least energy that a `Photon` takes


def quality_factor(b: Any) -> Any:
    """Roughly, a line's energy over its width. Its peak is the square of this above the continuum."""
    return 1 / (ALPHA * np.minimum(b, 1))


def e_folds_past_threshold(rise: Any, rtol: Any) -> Any:
    """By how many more an exponential tail counts, if the lepton must end so many levels higher.

    For a photon near B, σ then starts with up to the power 2 · rise + 1 of the energy to spare.
    """
    power = (2 * rise + 1) * (rise > 0)
    return power + np.sqrt(2 * power * np.log(1 / rtol))


def log_harmonic_factors(n: int, most: int) -> Array:
    """ln[(n + q)!/(n! q!²)] for q from 0 to `most`.

    Times (k⊥²/2b)^q, that factor bounds the strength of harmonic q + 1 of level n over that of the first.
    """
    q = np.arange(1, most + 1)
    return np.r_[0, np.cumsum(np.log((n + q) / q**2))]


def visible_harmonics(b: float, n: int, k_perp: Any, faintest: Any) -> Array:
    """How many lines above level n can be over `faintest` times the first."""
    coupled = highest_coupled_level(n, np.max(k_perp, initial=0) / math.sqrt(2 * b))
    q = np.arange(1, min(int(coupled) + _SPARE_HARMONICS, WIDTH_LIMIT) + 1)
    # The ln(k⊥²/2b) from which each is strong enough.
    size = np.log(np.min(faintest)) - log_harmonic_factors(n, q.size)[1:]
    needed = size / q
    for _ in range(0 if n else 3):  # the lowest level has the further factor e^{−k⊥²/2b}
        needed = np.minimum((size + np.exp(needed)) / q, np.log(q))
    with np.errstate(divide="ignore"):
        return 1 + np.searchsorted(np.maximum.accumulate(needed), np.log(np.square(k_perp) / (2 * b)))


def photon_of(small: Array, large: Array, ellipticity: Array | float) -> Photon:
    """From the smaller and the larger of its k±. It goes up B; one that goes down is mirrored, to −χ."""
    theta = 2 * np.arctan2(np.sqrt(small), np.sqrt(large))
    return Photon(np.maximum(0.5 * (small + large), _SOFTEST), theta, ellipticity=ellipticity)


@dataclass(frozen=True)
class ComptonAtRest:
    """Its channels are the two incoming modes, or else the first so many of `compton.moments`.

    It takes an ellipticity as an electron would feel it, so that both charges share their formulas.
    """

    b: float
    options: Options
    charge: int = -1
    n: int = 0
    spin: int | None = None
    n_final: int | None = None
    spin_final: int | None = None
    mode_final: str | None = None
    moments: int = 0

    @property
    def channels(self) -> int:
        return self.moments or len(MODES)

    @property
    def least_final(self) -> int:
        """The lowest level on which the lepton can end: level 0 has only one spin."""
        return self.n_final or int(self.spin_final == -self.charge)

    @property
    def rise(self) -> int:
        """By how many levels it must at least go up."""
        return max(self.least_final - self.n, 0)

    @property
    def threshold(self) -> float:
        """The s − E₀² at which that level opens."""
        return 2 * self.b * self.rise

    @property
    def lepton(self) -> Electron | Positron:
        return (Electron if self.charge < 0 else Positron)(self.n, self.spin)

    @property
    def mass(self) -> float:
        return math.sqrt(1 + 2 * self.n * self.b)

    @property
    def picks(self) -> dict[str, Any]:
        return {"spin_final": self.spin_final, "mode_final": self.mode_final}

    @property
    def is_partial(self) -> bool:
        """Whether only some final states count."""
        return any(each is not None for each in (self.n_final, self.spin_final, self.mode_final))

    def with_rtol(self, rtol: float) -> "ComptonAtRest":
        return replace(self, options=replace(self.options, rtol=rtol))

    def cross_sections(
        self, small: Array, large: Array, ellipticity: Array | float = 0.0, theta_final: Array | None = None
    ) -> Array:
        """(p·k) σ of photons that go up B, by value or error, photon and channel.

        With a `theta_final` it is per cosθ′.
        """
        towards = None if theta_final is None else (theta_final, None)
        given = self.b, self.lepton, photon_of(small, large, -self.charge * ellipticity)
        with collect_notes():  # the average has warned already, of the photons that count
            if self.moments:
                found = compton.moments(*given, self.options, self.n_final, **self.picks)[..., : self.moments]
            else:
                both = compton.scatter(*given, towards, self.options, self.n_final).both
                found = np.stack([both.select(mode=mode, **self.picks) for mode in MODES], axis=-1)
        # Not the photon's own `omega`, which stops at `_SOFTEST`.
        return found * (0.5 * self.mass * (small + large))[:, None]

    def with_interference(self, small: Array, large: Array, ellipticity: Array) -> Array:
        """The values of `cross_sections`, and as a third channel the two modes' interference."""
        photon = photon_of(small, large, -self.charge * ellipticity)
        with collect_notes():
            found = compton.with_interference(
                self.b, self.lepton, photon, self.options, self.n_final, **self.picks
            )
        return found * (0.5 * self.mass * (small + large))[:, None]

    def transitions(self, before: Array, after: Array, ellipticity: Array | float = 0.0) -> Array:
        """3⟨|M|²⟩/16 between photons with these k±, by value or error, incoming mode and pair of photons."""
        assert self.n_final is not None
        with collect_notes():
            found = compton.transitions(
                self.b,
                self.lepton,
                (before, after),
                self.options,
                self.n_final,
                -self.charge * ellipticity,
                **self.picks,
            )
        return found.swapaxes(1, 2)
