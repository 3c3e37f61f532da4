"""The two normal modes of a cold plasma with the vacuum, and how they scatter.

With R, L, P, S, D, q and m of `dielectric.py`, s = sinθ, c = cosθ, A = Ss² + Pc² and r = 1 + ms²,

    W = (1 + m)SP − RL        G = 2DPc        t = G sign(W)/(|W|s² + √(W²s⁴ + rG²))
    tanχ_O = t                n_O² = (SP + Gt/2)/A
    tanχ_X = rt               n_X² = ((RLs² + SPc²)/r − Gt/2)/A

The unit field across the ray gains ℓ along it for O, and iℓ for X, with ℓ = −s((S − P)cx + Dy)/A. Here (x, y)
is (cosχ, sinχ) for O and (sinχ, −cosχ) for X. A mode scatters as a photon of its χ does on leptons at rest.
"""

from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import MODES, Array, Values, largest
from physics._calls.validity import warn
from physics._processes.entries import TableKind
from physics._processes.polarisation import dielectric
from physics._processes.polarisation.dielectric import PLASMA_ENERGY_SQUARED_CM3
from physics._processes.two_vertex import compton
from physics._processes.two_vertex.virtual_lepton import Options
from physics.particles import Cold, Electron, Lepton, Photon, Positron

_UNBOUNDED = 1e20  # an n² above this, on a cyclotron line, grows without limit there
_LARGEST_SHARE = 0.01  # of the plasma in R, L or P, up to which it scatters as single leptons do


class NormalMode(NamedTuple):
    """A wave that keeps its shape as it travels.

    Attributes
    ----------
    ellipticity : float or ndarray
        χ of its field across the ray, in radians, as `Photon` takes it with the same mode.
    longitudinal : float or ndarray
        ℓ, its field along the ray over that across it. For X it is a quarter of a period out of phase.
    refractivity : float or ndarray
        Re n − 1. It is −1 where the wave cannot travel.
    """

    ellipticity: Values
    longitudinal: Values
    refractivity: Values


class _Waves:
    """Both modes at the points of a call. Arrays by mode have O first."""

    def __init__(self, b: Any, cold: Cold, photon: Photon, vacuum: bool) -> None:
        check.instance("cold", cold, Cold)
        self.shape, self.medium, (self.omega, self.s, self.c, density) = dielectric.photon_in(
            b, photon, cold.positrons, cold.ion_mass, vacuum, density_cm3=cold.density_cm3
        )
        self.plasma = dielectric.susceptibilities(
            self.medium, self.omega, PLASMA_ENERGY_SQUARED_CM3 * density
        )
        self.P = 1 + self.medium.q + self.plasma.P
        self.r = 1 + self.medium.m * self.s**2
        self.G = 2 * self.plasma.D * self.P * self.c
        W = sum(dielectric.splitting_terms(self.medium, self.plasma))
        linear = np.abs(W) * self.s**2
        with np.errstate(invalid="ignore"):
            t = np.where(W < 0, -self.G, self.G) / (linear + np.hypot(linear, np.sqrt(self.r) * self.G))
        self.t = np.where(self.G == 0, 0.0, t)
        self.ellipticities = np.arctan([self.t, self.r * self.t])
        self.A = (1 + self.plasma.S) * self.s**2 + self.P * self.c**2

    def excess(self) -> Array:
        """n² − 1. The smaller comes from their product, as it cancels beside a line and where A = 0."""
        plasma, s2, c2, m = self.plasma, self.s**2, self.c**2, self.medium.m
        p, both, mixing = self.medium.q + plasma.P, plasma.R * plasma.L, 0.5 * self.G * self.t
        shared = self.P * plasma.S * c2
        times_A = np.array(
            [
                (1 + plasma.S) * p * s2 + shared + mixing,
                ((plasma.S + both - m * self.A) * s2 + shared) / self.r - mixing,
            ]
        )
        determinant = both * (p + c2) + s2 * (plasma.S * p - m * (plasma.S * (p + c2) + p * s2))
        other = times_A[::-1]
        return np.where(np.abs(times_A) < np.abs(other), determinant / (self.r * other), times_A / self.A)

    def longitudinal(self, mode: int, excess: Array) -> Array:
        """The wave equation along B also gives ℓ = sx(P − n²)/cP. The form that cancels less is taken."""
        chi, p = self.ellipticities[mode], self.medium.q + self.plasma.P
        x, y = (np.sin(chi), -np.cos(chi)) if mode else (np.cos(chi), np.sin(chi))
        first = np.array([(self.medium.q + self.plasma.anisotropy) * self.c * x, -self.plasma.D * y]) / self.A
        second = np.array([p, -excess]) * x / (self.c * self.P)
        return self.s * np.where(np.abs(second).sum(0) < np.abs(first).sum(0), second.sum(0), first.sum(0))


def normal_mode(b: Any, cold: Cold, photon: Photon, vacuum: bool) -> NormalMode:
    waves = _Waves(b, cold, photon, vacuum)
    if photon.mode is None:
        raise ValueError("photon.mode = None: a normal mode must be named, as 'O' or 'X'.")
    mode = MODES.index(photon.mode)
    with np.errstate(divide="ignore", invalid="ignore"):  # in the forms that are not taken
        excess = waves.excess()[mode]
        longitudinal = waves.longitudinal(mode, excess)
    if np.any(excess < -1):
        warn("evanescent", f"n² < 0: the {photon.mode} mode cannot travel there, and n − 1 is given as −1.")
    excess = np.maximum(excess, -1)
    is_unbounded = dielectric.is_on_a_line(waves.medium, waves.omega) & (excess > _UNBOUNDED)
    refractivity = np.where(is_unbounded, np.inf, excess / (1 + np.sqrt(1 + excess)))
    found = waves.ellipticities[mode], longitudinal, refractivity
    return NormalMode(*(check.result(values.reshape(waves.shape)) for values in found))


def scattering_cross_section(
    b: Any, cold: Cold, photon: Photon, vacuum: bool, final_state: tuple[Any, ...], options: Options
) -> Values:
    """`final_state` is the level, the spin and the mode."""
    waves = _Waves(b, cold, photon, vacuum)
    if (share := largest(np.abs([waves.plasma.R, waves.plasma.L, waves.plasma.P]))) > _LARGEST_SHARE:
        warn(
            "dense plasma",
            f"The plasma changes the dielectric tensor by more than {_LARGEST_SHARE}, as it does below ten "
            "times its frequency and beside a cyclotron line. Scattering then errs by twice that change.",
            share=share,
        )
    positrons = waves.medium.positrons.reshape(waves.shape)
    leptons: dict[Lepton, Array] = {Electron(): 1 - positrons} | (
        {Positron(): positrons} if positrons.any() else {}
    )
    modes, total = MODES if photon.mode is None else (photon.mode,), np.zeros(waves.shape)
    for mode, (lepton, weight) in product(modes, leptons.items()):
        wave = replace(
            photon, mode=mode, ellipticity=waves.ellipticities[MODES.index(mode)].reshape(waves.shape)
        )
        sigma = compton.cross_section(b, lepton, wave, None, *final_state, options=options)
        total += weight * np.where(weight > 0, sigma, 0)
    return check.result(total / len(modes))


EXAMPLES = {
    "polarisation.*": {
        "b": 1.5,
        "cold": Cold(1e23, 0.1, 2.0),
        "photon": Photon(0.004, 1.0, "X", phi=0.2),
    },
}
TABLES = {
    "normal-modes": TableKind("shape and index of a cold plasma's modes", "1", "polarisation.normal_mode"),
    "mode-scattering": TableKind(
        "scattering of a cold plasma's modes, per lepton", "sigma_T", "polarisation.scattering_cross_section"
    ),
}
