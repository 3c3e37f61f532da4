"""A lepton in Planck light."""

import math

import numpy as np
from scipy.special import zeta

from benchmarks.baseline.vertex import Array
from benchmarks.identities import situations
from benchmarks.identities.drawing import lifting_energy
from benchmarks.identities.judging import Trial, check
from benchmarks.identities.lines import narrowest_widths
from benchmarks.identities.quadrature import angle_at, integral, integrals, mesh, rapidity_of
from physics import Blackbody, Photon, compton, inverse_compton
from physics.units import THOMSON

_DEPTH = 50.0  # in kT: e^−50 outweighs the contrast of a line with its continuum
_BEAM = 12.0  # in rapidity: a share of e^−24 of the light is nearer to the axis


def _directions(light: Blackbody, own: float) -> Array:
    """Edges in the rapidity of the light's direction, for a lepton of rapidity `own`."""
    low, high = (float(rapidity_of(theta)) for theta in (light.theta_max, light.theta_min))
    return mesh(max(low, min(own, 0, high) - _BEAM), min(high, max(own, 0, low) + _BEAM), step=3)


@check(200)
def soft_light_scatters_as_thomson(trial: Trial) -> None:
    """Far below the line only the O mode scatters, with σ = sin²θ: it dips within 1/γ of the axis."""
    given = situations.planck_light(trial, 0)
    b, lepton, light, rtol = given["b"], given["lepton"], given["light"], trial.rtol()
    own = math.asinh(lepton.pz)
    # A fast lepton sees most of the light near the axis, where (ω/b)² vies with sin²θ.
    kT = (
        1e-3
        * rtol
        * min(b, 1)
        * trial.log(1e-2, 1)
        * math.exp(-2 * abs(own))
        * math.sin(min(light.theta_max, math.pi - light.theta_min, 1))
    )
    light = Blackbody(max(kT, 1e-30), light.theta_min, light.theta_max)
    shape = integral(lambda y: 1 / (np.cosh(y - own) * np.cosh(y) ** 3), _directions(light, own), 0.01 * rtol)
    expected = THOMSON / (2 * math.pi**2) * zeta(3) * light.kT**3 * shape / math.cosh(own)
    trial.agree(trial.ask(inverse_compton.rate, b, lepton, light, rtol=rtol), expected, rtol)


@check(100)
def inverse_compton_rate_integrates(trial: Trial) -> None:
    """Over the direction outside, and over the energy in the lepton's frame inside."""
    given = situations.planck_light(trial, 0, 0.04)
    b, lepton, light, rtol = given["b"], given["lepton"], given["light"], given["rtol"]
    own, options = math.asinh(lepton.pz), trial.pick({}, {"n_final": 0})
    found = trial.ask(inverse_compton.rate, b, lepton, light, **options, rtol=rtol)

    def over_energy(y: Array) -> Array:
        theta, doppler = angle_at(y - own), np.cosh(y - own) / np.cosh(y)
        seen_kT = light.kT * doppler

        def integrand(rows: Array, omega: Array) -> Array:
            photon = Photon(np.maximum(omega, 1e-30), theta[rows])
            sigma = compton.cross_section(b, type(lepton)(), photon, **options, rtol=min(0.03 * rtol, 1e-6))
            return omega**2 / np.expm1(omega / seen_kT[rows]) * sigma

        def edges(theta: float, top: float) -> Array:
            levels = np.arange(1, 2 + int(top * (2 + top * math.sin(theta) ** 2) / (2 * b)))
            lines = lifting_energy(b, 0, theta, levels)
            widths = narrowest_widths(b, levels) / (2 + 2 * lines * math.sin(theta) ** 2)
            return mesh(0, top, np.r_[0, lines], np.r_[top / 20, widths])

        inner = integrals(integrand, list(map(edges, theta, _DEPTH * seen_kT)), 0.03 * rtol)
        return inner / (doppler * np.cosh(y)) ** 2

    expected = integral(over_energy, _directions(light, own), 0.3 * rtol)
    trial.agree(found, THOMSON / (2 * math.pi**2) * expected / math.cosh(own), rtol)


@check(100)
def beams_add(trial: Trial) -> None:
    given = situations.planck_light(trial, 0)
    b, lepton, light, rtol = given["b"], given["lepton"], given["light"], given["rtol"]
    edges = _directions(light, math.asinh(lepton.pz))
    cut = float(np.clip(angle_at(trial.even(edges[0], edges[-1])), light.theta_min, light.theta_max))
    beams = Blackbody(
        light.kT, [light.theta_min, light.theta_min, cut], [light.theta_max, cut, light.theta_max]
    )
    function = trial.in_turn([inverse_compton.rate, inverse_compton.loss_rate, inverse_compton.spectrum])
    final = [given["omega_final"]] * (function is inverse_compton.spectrum)
    whole, *parts = trial.ask(function, b, lepton, beams, *final, rtol=rtol)
    trial.agree(whole, sum(parts), 0, 2 * rtol * np.abs(parts).sum())


@check(10)
def inverse_compton_spectrum_integrates(trial: Trial) -> None:
    """To the rate, and with ω′ as a weight to the loss, where the photons gain far more than they bring."""
    b, pz, rtol = trial.field(), trial.log(1e3, 1e6), 1e-3
    lepton, light = (
        trial.lepton(0, pz),
        Blackbody(min(b, 1) / pz * trial.log(0.01, 1), trial.even(0.3, 1.5), trial.even(1.6, math.pi)),
    )
    options = {"n_final": 0, "rtol": rtol}

    def moments(log_omega: Array) -> Array:
        omega = np.exp(log_omega)
        return inverse_compton.spectrum(b, lepton, light, omega, **options) * np.array([omega, omega**2])

    edge = math.log(2 * pz * b / (1 + 2 * b))
    softest = math.log(pz * pz * light.kT / (1 + b)) - 12
    top = min(math.log(160 * pz * pz * light.kT), math.log(pz))
    expected = integral(moments, mesh(softest, top, edge, 0.03, 4), rtol)
    found = [
        trial.ask(function, b, lepton, light, **options)
        for function in (inverse_compton.rate, inverse_compton.loss_rate)
    ]
    trial.agree(found, expected, 2 * rtol)
