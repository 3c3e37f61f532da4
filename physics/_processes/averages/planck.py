"""A lepton in Planck light: rates (σ_T/2π²E) ∫ ½ dk₊ dk₋ n_B(ω) (p·k) σ.

The outer variable is g = s − E₀², in which the lines lie at 2b, 4b, …; the inner is k₊, in which all is
smooth. B is turned so that the lepton moves up it.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array
from physics._numerics.quadrature import Breakpoints, Integral, finite_intervals, integrate, runs, thinly
from physics._processes import leptons
from physics._processes.averages.fitted_compton import Response, Scattering, live_lines, sharpness
from physics._processes.two_vertex.virtual_lepton import pole_widths
from physics.units import THOMSON

_WIEN = 60.0
"""ω/kT up to which the first line can outshine the continuum."""


class Beam(NamedTuple):
    """Flat arrays. `near` and `far` are sin²(θ/2) at the light's edges, and the others cos²(θ/2)."""

    b: Any
    p_plus: Array
    p_minus: Array
    kT: Array
    near: Array
    near_rest: Array
    far: Array
    far_rest: Array
    pz: Array
    excitation: Array  # E₀² − 1

    def only(self, b: float, rows: Array) -> "Beam":
        return Beam(b, *(column[rows] for column in self[1:]))  # type: ignore[index]

    def gain(self, omega: Array) -> Array:
        """At most this g comes from a photon of the beam with at most this energy."""
        return 2 * omega * np.maximum(*self.dopplers) + self.k_perp(omega) ** 2

    @property
    def dopplers(self) -> list[Array]:
        """p·k/ω on each edge."""
        return [self.p_plus * sine + self.p_minus * cosine for sine, cosine in self.edges]

    def k_perp(self, omega: Array) -> Array:
        widest = np.maximum(*(4 * s * c for s, c in self.edges))
        return omega * np.sqrt(np.where((self.near < 0.5) & (self.far > 0.5), 1, widest))

    @property
    def edges(self) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        return (self.near, self.near_rest), (self.far, self.far_rest)

    def k_plus(self, gain: Array, sine: Array, cosine: Array) -> Array:
        """Of the photon with this g, on the edge with these squares of half its angle."""
        doppler = self.p_plus * sine + self.p_minus * cosine
        return 2 * cosine * gain / (doppler + np.sqrt(doppler**2 + 4 * sine * cosine * gain))

    def hardest(self, rtol: float, lowest_gain: Any = 0.0) -> Array:
        """The highest ω that matters, if only collisions above `lowest_gain` do."""
        step = self.gain(self.kT) / self.kT
        line, tail = 2 * self.b / step, (math.log(1 / rtol) + 12) * self.kT
        first = np.where(line < _WIEN * self.kT, line + tail - 7 * self.kT, 0)
        steeper = np.minimum(line, 1.4 * tail)  # below the first line σ grows with ω
        return np.maximum(np.maximum(tail + np.minimum(lowest_gain / step, 700 * self.kT), first), steeper)


def beam_of(b: Array, n: int, pz: Array, kT: Array, theta_min: Array, theta_max: Array) -> Beam:
    plus = np.hypot(leptons.rest_energy(b, n), pz) + np.abs(pz)
    low, high = (np.sin(0.5 * np.array([theta, np.pi - theta])) ** 2 for theta in (theta_min, theta_max))
    near, near_rest = np.where(pz < 0, high[::-1], low)
    far, far_rest = np.where(pz < 0, low[::-1], high)
    return Beam(b, plus, (1 + 2 * n * b) / plus, kT, near, near_rest, far, far_rest, np.abs(pz), 2 * n * b)


def threshold(scattering: Scattering) -> float:
    return 2 * scattering.b * max(scattering.least_final - scattering.n, 0)


Inner = Callable[[Array, Array, Array, Array], tuple[Array, Array]]
"""From each panel's point and g, and the nodes' k₊ and k₋: (p·k) σ or what stands for it, and its error."""


def _over_photons(
    beam: Beam,
    scattering: Scattering,
    inner: Inner,
    hardest: Array,
    *,
    lowest: Any = 0.0,
    breakpoints: Callable[[Array, Array], list[Breakpoints]] = lambda rows, gain: [],
    steps: tuple[Breakpoints, ...] = (),
    floor: Any = 0.0,
) -> Integral:
    rtol = scattering.chosen.rtol

    def at_gain(rows: Array, gain: Array) -> tuple[Array, Array]:
        point, flat = np.repeat(rows, gain.shape[1]), gain.ravel()
        own = beam.only(beam.b, point)

        def at_k_plus(each: Array, k_plus: Array) -> tuple[Array, Array]:
            plus, minus, kT = (column[each, None] for column in own[1:4])  # type: ignore[index]
            k_minus = np.maximum(flat[each, None] - minus * k_plus, 0) / (plus + k_plus)
            weight = 0.5 / ((plus + k_plus) * np.expm1(0.5 * (k_plus + k_minus) / kT))
            with threads.open_ended():
                values, errors = inner(point[each], flat[each], k_plus, k_minus)
            return (weight * values)[None], (weight * errors)[None]

        # ω = (k₊ + k₋)/2 passes the hardest energy at about these k₊.
        low = own.k_plus(flat, own.far, own.far_rest)
        high = np.minimum(own.k_plus(flat, own.near, own.near_rest), 2 * hardest[point])
        scale = np.minimum(flat / own.p_plus, 4 * own.kT)
        every = [Breakpoints(np.arange(flat.size), low, scale), *breakpoints(point, flat)]

        def mean_share(values: Array) -> Array:
            """A g that adds little to its point's sum needs few digits."""
            spacing = np.abs(np.gradient(gain, axis=1)).ravel()
            mean = np.abs(np.bincount(point, values[0] * spacing)) / np.maximum(np.bincount(point), 1)
            return np.nan_to_num(0.5 * mean[point] / spacing, posinf=0.0)

        found = integrate(at_k_plus, (low, high), every, 0.2 * rtol, floor=mean_share)
        return found.value.reshape(1, *gain.shape), found.error.reshape(1, *gain.shape)

    top = beam.gain(hardest)
    low = np.minimum(np.maximum(threshold(scattering), lowest), top)
    poles = _poles(beam, scattering, hardest)
    ends, diverges = finite_intervals(low, top, poles)
    own_width = pole_widths(scattering.chosen, beam.b, scattering.n)[scattering.n].min()
    soft = own_width + 1e-6 * top if scattering.n else 0.1 * top
    # Planck's peak shows at the g of each edge. Within 1/γ of the axis that is γ² times lower, and the
    # O mode dips there. A feature at g holds about the share g/gain(kT) of the whole.
    softest = np.maximum(2 * beam.kT * np.minimum(*beam.dopplers), 0.1 * rtol * beam.gain(beam.kT))
    every = [poles, Breakpoints(np.arange(top.size), 0.0, np.minimum(soft, softest)), *steps]
    norm = THOMSON / (math.pi**2 * (beam.p_plus + beam.p_minus))
    found = integrate(at_gain, ends, every, 0.2 * rtol, floor=floor / norm)
    return Integral(np.where(diverges, np.inf, found.value * norm), found.error * norm)


def _poles(beam: Beam, scattering: Scattering, hardest: Array) -> Breakpoints:
    b, n, chosen = beam.b, scattering.n, scattering.chosen
    live = live_lines(b, n, beam.k_perp(hardest), 0.1 * chosen.rtol / sharpness(b)) + threshold(
        scattering
    ) / (2 * b)
    rows, m = runs(np.minimum(np.ceil(beam.gain(hardest) / (2 * b)), live))
    return Breakpoints(
        rows, 2 * b * (m + 1), pole_widths(chosen, b, n + 1 + int(m.max(initial=0)))[n + m + 1].min(axis=1)
    )


def rate(beam: Beam, scattering: Scattering, *, of_loss: bool) -> Integral:
    """Scatterings per time or, `of_loss`, the energy that the photons gain."""
    rtol, mass = scattering.chosen.rtol, scattering.mass
    hardest, growth = beam.hardest(rtol, threshold(scattering)), beam.p_plus / mass
    # A slow lepton's gains and losses nearly cancel, and so need more digits.
    tolerance = (
        0.3 * rtol * (np.clip(0.1 * np.log(growth) ** 2 + beam.kT, 1e-3, 1) if of_loss else 1 + 0 * growth)
    )
    tight = replace(scattering.chosen, rtol=10 ** math.floor(math.log10(0.5 * tolerance.min())))
    fitted = replace(scattering, chosen=tight, moments=3 if of_loss else 1)
    respond = Response(
        fitted, beam.k_perp(hardest).max(), beam.gain(hardest).max() / (2 * beam.b), sharpness(beam.b)
    )

    def inner(rows: Array, gain: Array, k_plus: Array, k_minus: Array) -> tuple[Array, Array]:
        boost = growth[rows, None]
        along, against = k_plus / boost, k_minus * boost
        small = np.minimum(along, against)
        values, errors = respond(small, np.maximum(along, against), tolerance[rows, None])
        if not of_loss:
            return values[0], errors[0]
        recoil, turned = values[1] - (mass - 1) * values[0], values[2] - small * values[0]
        # In the lepton's frame the photon's k₊ and k₋ gain amounts that add up to −2 × recoil.
        forward = np.where(along < against, turned, -2 * recoil - turned)
        speed = 0.5 * (boost - 1 / boost)
        error = errors[1] + (mass - 1) * errors[0]
        noise = speed * (errors[2] + small * errors[0] + 2 * error * (along >= against)) + error / boost
        return speed * forward - recoil / boost, noise

    return _over_photons(beam, scattering, inner, hardest)


def _least_gain(beam: Beam, omega_final: Array, k_plus: Any) -> Array:
    """No smaller g gives a photon with this k₊ the final energy: it would have to leave along B."""
    with np.errstate(divide="ignore"):
        room = beam.p_plus + k_plus - 2 * omega_final
        return np.where(room > 0, np.maximum(2 * omega_final / room - beam.excitation, 0), np.inf)


def hardest_for(beam: Beam, omega_final: Array, threshold: Any, rtol: float) -> Array:
    """The highest ω that matters for a final energy. Its g lies between those for the most k₊ and none."""
    least, most = (
        beam.hardest(rtol, np.maximum(_least_gain(beam, omega_final, k_plus), threshold))
        for k_plus in (2 * _WIEN * beam.kT, 0.0)
    )
    return np.minimum(most, 2 * least)


def spectrum(beam: Beam, scattering: Scattering, omega_final: Array) -> Integral:
    """Photons per time and final energy, one final level after another."""
    total, b, n = np.zeros((2, 1, omega_final.size)), beam.b, scattering.n
    hardest = hardest_for(beam, omega_final, threshold(scattering), scattering.chosen.rtol)
    highest = n + int((beam.gain(hardest) / (2 * b)).max())
    levels = range(highest + 1) if scattering.n_final is None else [scattering.n_final]
    stages = threads.Stages()
    for done, n_final in enumerate(levels):
        one = replace(scattering, n_final=n_final)
        with stages.take(1 / (len(levels) - done)):
            total += _to_one_level(beam, one, omega_final, hardest, total[0] / (4 + highest))
    return Integral(*total)


def _to_one_level(beam: Beam, scattering: Scattering, omega: Array, hardest: Array, floor: Array) -> Integral:
    b, rtol, mass = beam.b, scattering.chosen.rtol, scattering.mass
    assert scattering.n_final is not None
    final_mass, climb = math.sqrt(1 + 2 * scattering.n_final * b), 2 * b * (scattering.n_final - scattering.n)
    smoothness = 0.1 * rtol * (scattering.n == 0)  # an excited lepton's crossed line has poles along k₊

    def inner(rows: Array, gain: Array, k_plus: Array, k_minus: Array) -> tuple[Array, Array]:
        plus, minus, own, energy = (each[rows, None] for each in (beam.p_plus, beam.p_minus, beam.pz, omega))
        # The change of p_z² comes from g, which is exact: ω − ω' would round a slow lepton's recoil away.
        k_z, twice = 0.5 * (k_plus - k_minus), k_plus + k_minus
        change = gain[:, None] - climb - (plus + minus) * energy
        change = change + k_z * (2 * own + k_z) - energy * (twice - energy)
        given = (change + climb) / (plus + minus + 0.5 * twice - energy)  # ω − ω'
        pz = np.sqrt(own * own + change)
        larger, out = 0.5 * (plus + minus) + given + pz, np.zeros((2, *k_plus.shape))
        # The p₋ that the lepton loses as it leaves up B or down it, in forms that soft photons do not round.
        losses = (minus * (given + change / (own + pz)) - climb) / larger, -(own + given + pz)

        def squared(after_minus: Array, real: Array) -> Array:
            node = np.flatnonzero(real)
            panel, final = node // real.shape[1], after_minus.take(node)
            growth = plus.take(panel) / mass
            before = np.array([k_plus.take(node) / growth, k_minus.take(node) * growth])
            after = np.array([(2 * energy.take(panel) - final) / growth, final * growth])
            ordinary, extraordinary = scattering.between(before, after).swapaxes(0, 1)
            return 0.5 * (ordinary + extraordinary)

        for loss in losses:
            after_minus = k_minus + loss
            real = (after_minus > 0) & (after_minus < 2 * energy) & (larger > 0) & (pz > 0)
            if real.any():
                found = thinly(partial(squared, after_minus), k_plus, real, smoothness)
                out += np.where(real, found / pz, 0)
        return out[0], out[1]

    def breakpoints(rows: Array, gain: Array) -> list[Breakpoints]:
        """Where the photon leaves along B either way, and the inverse square root where the lepton stops."""
        excess, every = gain - climb, np.arange(gain.size)
        plus, own, energy = beam.p_plus[rows], beam.pz[rows], omega[rows]
        down = (excess - 2 * energy * plus) / (2 * energy)
        up = (2 * energy * mass**2 - excess * plus + 2 * energy * gain) / excess
        edges = [Breakpoints(every, at, np.inf) for at in (down, up)]
        # It stops at P₊ = E₀' + ω' ± root. Written so that soft photons and slow leptons keep their digits.
        root = np.sqrt(2 * final_mass * energy - excess + energy**2 + 0j)
        centre = energy + climb / (final_mass + mass) - own - own * own / (plus - own + mass)
        near = max(1e-2 * rtol**2, 1e-13) * np.minimum(gain / beam.p_minus[rows], beam.kT[rows])
        matters = np.abs(root) < 1.5 * energy + beam.kT[rows]
        stops = (Breakpoints(every, at.real, np.abs(at.imag) + near) for at in (centre + root, centre - root))
        return edges + [stop.only(matters) for stop in stops]

    lowest = _least_gain(beam, omega, 2 * hardest)
    steps = _steps(beam, omega, climb, rtol) + _stops(beam, omega, mass, climb, rtol)
    return _over_photons(
        beam, scattering, inner, hardest, lowest=lowest, breakpoints=breakpoints, steps=steps, floor=floor
    )


def _steps(beam: Beam, omega_final: Array, climb: float, rtol: float) -> tuple[Breakpoints, ...]:
    """The g at which a photon from an edge of the beam gives ω' along B: (P± − 2ω') P∓ = E₀'²."""
    found, mass_squared = [], beam.p_plus * beam.p_minus
    with np.errstate(all="ignore"):
        for (sine, cosine), doppler in zip(beam.edges, beam.dopplers, strict=True):
            square = 4 * sine * cosine
            for p, k in ((beam.p_minus, sine), (beam.p_plus, cosine)):
                half, rest = doppler - 2 * omega_final * k, climb + 2 * omega_final * p
                omega = rest / (half + np.sqrt(half**2 + square * rest))
                gain = omega * (2 * doppler + square * omega)
                # For a fast lepton the light's whole spread in k₊ moves it by very little.
                width = np.maximum(
                    beam.kT * (mass_squared + gain) / beam.p_plus * np.minimum(gain, 1), 1e-3 * rtol * gain
                )
                rows = np.flatnonzero(np.isfinite(gain) & (omega > 0))
                found.append(Breakpoints(rows, gain[rows], width[rows]))
    return tuple(found)


def _stops(beam: Beam, omega_final: Array, mass: float, climb: float, rtol: float) -> tuple[Breakpoints, ...]:
    """The g at which a slow lepton is left at rest by a photon from an edge of the beam, or by one that
    leaves across B. The integrand has a square root there, on the scale of the recoil ω'²."""
    final_mass, every = math.sqrt(mass**2 + climb), np.arange(omega_final.size)
    omega = omega_final + climb / (final_mass + mass) - beam.pz**2 / (beam.p_plus - beam.pz + mass)
    gains = [
        omega * (2 * doppler + 4 * sine * cosine * omega)
        for (sine, cosine), doppler in zip(beam.edges, beam.dopplers, strict=True)
    ]
    gains.append(climb + omega_final * (2 * final_mass + omega_final))
    can_stop, width = (omega > 0) & (beam.pz < omega + omega_final), 0.1 * rtol**0.5 * omega_final**2
    return tuple(Breakpoints(every, gain, width).only(can_stop) for gain in gains)
