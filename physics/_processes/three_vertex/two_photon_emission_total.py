"""The total rate of two-photon emission, with both photons above ω_min in the lepton's rest frame:

    Γ = (E₀/E) Σ_{n′} ∫dcosθ₁ ∫dcosθ₂ ∫dω₁ ∫dΔφ dΓ/(dω₁ dcosθ₁ dcosθ₂ dΔφ)

The integrand, with its formula, is that of `two_photon_emission.py`, whose kernel also does ∫dΔφ. Each level
between n and n′ adds two lines to ∫dω₁, where either photon is the first of a cascade.
"""

from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels, check_options
from physics._numerics.batches import split_evenly
from physics._numerics.quadrature import Breakpoints, Integral, checked, integrate
from physics._processes import leptons
from physics._processes.entries import TableKind
from physics._processes.leptons import rest_energy
from physics._processes.three_vertex import two_photon_emission
from physics._processes.three_vertex.two_photon_emission import CHANNELS
from physics._processes.two_vertex.virtual_lepton import Options, checked_options, pole_widths
from physics.kernels.processes.three_vertex.two_photon_emission import Point
from physics.particles import Lepton
from physics.units import ALPHA

FALL_LIMIT = 20
"""The most levels that a total can fall: each one between adds two lines to a triple integral."""

_INTEGRAL_SHARE = 0.3  # of the tolerance, for each of the three
_TIGHTEST_RTOL = 1e-10  # to which they are refined
_INTEGRALS_AT_ONCE = 512
_TRIED_COSINES = np.linspace(-1, 1, 41)  # at which a cascade without a width is looked for


class _Fall(NamedTuple):
    """From rest to one level."""

    b: float
    lepton: Lepton
    n_final: int
    omega_min: float
    weights: Array  # of the kernel's channels
    options: Options

    @property
    def mass(self) -> float:
        return float(rest_energy(self.b, self.lepton.n))

    @property
    def cascade_levels(self) -> Array:
        return np.arange(self.n_final + 1, self.lepton.n)

    def energy(self, level: Any, cosine: Any, other: Any = 0.0, other_cosine: Any = 0.0) -> Array:
        """Of the photon that ends the fall to `level`, after one of energy `other`; 0 if none is left."""
        excess = 2 * self.b * (self.lepton.n - level) - other * (
            2 * self.mass - other * (1 - other_cosine**2)
        )
        excess = np.maximum(excess, 0) * (other < self.mass)
        doppler = np.maximum(self.mass - other * (1 - other_cosine * cosine), 1e-300)
        return excess / (doppler + np.sqrt(np.maximum(doppler**2 - excess * (1 - cosine**2), 0)))


def rate(
    b: Any, lepton: Lepton, omega_min: Any, n_final: Any, regulator: str, rtol: float, **picks: Any
) -> Values:
    check_options(**picks)
    leptons.check_lepton(lepton)
    options = checked_options(regulator, "synchrotron", None, max(check.tolerance(rtol), _TIGHTEST_RTOL))
    shape, (b, pz, omega_min) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, omega_min=check.energy("omega_min", omega_min)
    )
    finals, weights = (
        two_photon_emission.checked_final_levels(shape, b, lepton, n_final, FALL_LIMIT),
        _weights(lepton, picks),
    )
    distinct, which = np.unique(b + 1j * omega_min, return_inverse=True)
    falls = [
        _Fall(at.real, lepton, level, at.imag, weights, options)
        for at in distinct.tolist()
        for level in finals
    ]
    found = threads.run(
        _at_rest, falls, parallel=False, costs=[float(lepton.n - fall.n_final) ** 2 for fall in falls]
    )
    both = np.reshape(found, (distinct.size, len(finals), 2)).sum(axis=1)[which].T
    return checked((both * leptons.inverse_gamma(b, lepton.n, pz))[:, None], shape, rtol)


def _weights(lepton: Lepton, picks: dict[str, Any]) -> Array:
    """How often each of the kernel's channels counts: as it is, and with the photons exchanged."""
    each_alone = leptons.in_spin_order(lepton, np.eye(8).reshape(8, 2, 2, 2), 1)
    exchanged = ("spin_final", "mode_2", "mode_1")
    return sum(Channels(each_alone, axes).select(**picks) for axes in (CHANNELS, exchanged))  # type: ignore[return-value]


def _at_rest(fall: _Fall) -> Integral:
    first = fall.energy(fall.cascade_levels[:, None, None], _TRIED_COSINES)
    second = fall.energy(fall.n_final, _TRIED_COSINES[:, None], first, _TRIED_COSINES)
    has_cascade = (np.minimum(first, second) > fall.omega_min).any() and fall.weights.any()
    if has_cascade and not fall.options.damped:
        return Integral(np.full((1, 1), np.inf), np.zeros((1, 1)))
    return _over_directions(fall)


def _over_directions(fall: _Fall) -> Integral:
    """Mirrors and the exchange of the photons leave a quarter to do: |cosθ₂| < cosθ₁."""
    mass_ratio, rtol = (
        float(rest_energy(fall.b, fall.n_final)) / fall.mass,
        _INTEGRAL_SHARE * fall.options.rtol,
    )

    def breakpoints(count: int) -> list[Breakpoints]:
        found = []
        if mass_ratio < 0.5:  # the photons' energies change within this of 90°
            found.append(Breakpoints(np.arange(count), 0.0, mass_ratio))
        if fall.cascade_levels.size:  # both photons can be on their lines at once if they leave along B
            found.append(Breakpoints(np.arange(count), 1.0, ALPHA))
        return found

    def over_second(rows: Array, nodes: Array) -> tuple[Array, Array]:
        cosine_1 = nodes.ravel()

        def integrand(rows: Array, cosine_2: Array) -> tuple[Array, Array]:
            pairs = np.array([np.repeat(cosine_1[rows], cosine_2.shape[1]), cosine_2.ravel()])
            parts = split_evenly(pairs, _INTEGRALS_AT_ONCE, axis=1)
            found = threads.run(lambda part: _over_energy(fall, *part), parts, parallel=False)
            value, error = np.concatenate(found, axis=-1).reshape(2, 1, *cosine_2.shape)
            return value, error

        value, error = integrate(integrand, (-cosine_1, cosine_1), breakpoints(cosine_1.size), rtol)
        return 2 * value.reshape(1, *nodes.shape), 2 * error.reshape(1, *nodes.shape)

    return integrate(over_second, (np.zeros(1), np.ones(1)), breakpoints(1), rtol)


def _over_energy(fall: _Fall, cosine_1: Array, cosine_2: Array) -> Integral:
    """The integrals over ω₁ and Δφ at these cosines.

    A soft photon's energy cannot be had as what the other leaves. So the upper half of the range is taken
    with the photons exchanged.
    """
    count, finals = cosine_1.size, range(fall.n_final, fall.n_final + 1)
    middle, low = 0.5 * fall.energy(fall.n_final, cosine_1), np.full(2 * count, fall.omega_min)
    halfway = np.r_[middle, fall.energy(fall.n_final, cosine_2, middle, cosine_1)]
    own, other = np.r_[cosine_1, cosine_2], np.r_[cosine_2, cosine_1]

    def integrand(rows: Array, omega: Array) -> tuple[Array, Array]:
        point = Point(0.0, omega, np.arccos(own[rows, None]), np.arccos(other[rows, None]), np.nan)
        both = (
            two_photon_emission.run(fall.b, fall.lepton, finals, point, fall.options, 1)[:, :, 0]
            @ fall.weights
        )
        values, errors = 2 * np.pi * both.reshape(2, 1, *omega.shape)
        return values, errors

    ends, every = (low, np.minimum(halfway, fall.energy(fall.n_final, own, low, other))), np.arange(2 * count)
    breakpoints = [Breakpoints(every, 0.0, 0.0), *_cascade_lines(fall, own, other)]  # first the pole at ω = 0
    return integrate(
        integrand, ends, breakpoints, _INTEGRAL_SHARE * fall.options.rtol, groups=(every % count, count)
    )


def _cascade_lines(fall: _Fall, cosine_1: Array, cosine_2: Array) -> list[Breakpoints]:
    """Along ω₁: where either photon is that of a cascade's first step."""
    levels, rows = fall.cascade_levels[:, None], np.arange(cosine_1.size)
    if not levels.size:
        return []
    on_pole = pole_widths(fall.options, fall.b, fall.lepton.n - 1)[fall.cascade_levels]
    width, omega_2 = on_pole.min(axis=1, keepdims=True) / (2 * fall.mass), fall.energy(levels, cosine_2)
    centre, beside = (fall.energy(fall.n_final, cosine_1, omega_2 + shift, cosine_2) for shift in (0, -width))
    return [
        Breakpoints(rows, fall.energy(levels, cosine_1), width),
        Breakpoints(rows, centre, np.abs(beside - centre)),
    ]


TABLES = {
    "two-photon-emission": TableKind(
        "emission of two photons", "m c^2 / hbar", "synchrotron.two_photon_rate", needs_level=True
    )
}
