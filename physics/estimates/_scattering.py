"""Thermal scattering on the lowest level, also where the exact average would take minutes.

Past the first few lines it is a continuum plus resonances. The continuum is Klein–Nishina's, with the field's
classical correction. Each absorption is followed by one emission, so the resonances are the absorption lines.
"""

import numpy as np
import scipy

from physics import plasma, published
from physics._calls.arguments import Array
from physics._processes.averages.compton import quality_factor
from physics._processes.averages.maxwellian import TAIL, PhotonsInPlasma, photons_in_plasma
from physics._processes.leptons import ONE_VERTEX_LIMIT
from physics.estimates._bracket import EXACT_RTOL, Bracket, Rays
from physics.particles import Thermal
from physics.units import ALPHA

# The line up to which the exact average takes about a millisecond a point. Above k⊥ = 2 no fit helps it.
_EXACT_LINES, _EXACT_LINES_PAST_THRESHOLD = 4.5, 1.5
_AVERAGE_RTOL = 0.1 * EXACT_RTOL  # a value then hardly depends on the other points of its call
_MOST_NATURAL_LINES = 1000  # that the fastest leptons reach, for the same reason

# Measured against `compton.cross_section` and its thermal average, and then widened.
_RATIOS = (0.6, 1.7)  # of the exact result to the estimate
_BELOW_CONTINUUM, _ABOVE_CONTINUUM = 0.2, 20.0
_LINE_PEAK, _CROSSED_PEAK, _TWO_STEP_PEAK = 10.0, 10.0, 0.03

# Against the continuum, the bounds under which the lines, and the crossed pole, may be left out.
_FAINT_LINES, _FAINT_POLE = 0.1, 0.3
_BLENDED, _WING, _FAINT_PILE = 0.3, 0.35, 1e-3  # with these, sharp lines are within 15% of natural ones

_NODES = np.linspace(-1, 1, 25)[:, None]  # the trapezoid rule, which suits a Gaussian
_CONTINUUM_DEPTH = 14.0


def _in_plasma(rays: Rays, kT: Array) -> PhotonsInPlasma:
    return photons_in_plasma(rays.b, Thermal(kT), rays.photon)[1]


def _tallest_line(points: PhotonsInPlasma) -> Array:
    """A bound on the peaks that any lepton meets. Line n has the Poisson weight of n − 1 quanta at k⊥²/2b."""
    edge, mean = points.rapidity_at(0, TAIL), points.k_perp**2 / (2 * points.b)
    with np.errstate(divide="ignore"):
        softest = np.clip(0.5 * np.log(points.k_plus / points.k_minus), -edge, edge)
    quanta = np.maximum(np.floor(points.harmonic_at(0, softest)) - 1, np.floor(mean))
    weight = np.exp(-np.maximum(scipy.special.kl_div(quanta, mean), 0)) / np.sqrt(1 + quanta)
    is_reached = np.maximum(points.harmonic_at(0, edge), points.harmonic_at(0, -edge)) > 0.5
    return _LINE_PEAK * quality_factor(points.b) ** 2 * weight * is_reached


def _crossed_pole(rays: Rays) -> Array:
    """A bound, against Klein–Nishina, on the O mode's rise at k⊥ = 2, where a pair is nearly real."""
    k = rays.k_perp
    rise = 0.25 * k * k * np.exp(-k * k / rays.b) / (np.abs(2 - k) + np.spacing(2.0)) ** 1.5
    return _CROSSED_PEAK * rise * (rays.mode == "O")


def bounds(rays: Rays, kT: Array) -> Bracket:
    """No average passes the extremes of what its leptons see."""
    free, is_past = published.klein_nishina(rays.b, rays.omega, rays.theta), rays.is_past_threshold
    drift = np.minimum(rays.omega / rays.b, 1) ** 2
    continuum = drift + (rays.mode == "O") * (1 - drift) * np.sin(rays.theta) ** 2
    pairs = _crossed_pole(rays) + is_past * _TWO_STEP_PEAK / ALPHA**2
    low = np.where(is_past, 0.0, free * _BELOW_CONTINUUM * continuum)
    return Bracket.between(
        low, free * (_ABOVE_CONTINUUM * continuum + pairs) + _tallest_line(_in_plasma(rays, kT))
    )


def _continuum(rays: Rays, kT: Array) -> Array:
    y = _NODES * _in_plasma(rays, kT).rapidity_at(0, _CONTINUUM_DEPTH)
    leptons = np.exp(-2 * np.sinh(0.5 * y) ** 2 / kT) * np.cosh(y)
    flux = 1 - np.tanh(y) * np.cos(rays.theta)
    free = published.klein_nishina(rays.b, rays.omega, rays.theta, pz=np.sinh(y))
    classical = published.magnetic_thomson(rays.b, rays.omega, rays.theta, rays.mode)
    return classical * np.average(flux * free, axis=0, weights=leptons)


def _is_blended(rays: Rays, kT: Array, contrast: Array) -> Array:
    """Whether the lines' own widths are lost in Doppler's. All widths are in units of the lines' spacing.

    A line piles up at its cut-off, on the leptons that see the photon at 90°, and only its wing goes past.
    `contrast` is the tallest line over the continuum.
    """
    doppler = rays.omega / rays.b * (np.sqrt(kT) * np.abs(np.cos(rays.theta)) + kT)
    cut_offs = rays.k_perp * (2 + rays.k_perp) / (2 * rays.b)
    with np.errstate(divide="ignore"):
        share = np.exp((1 - 1 / np.sin(rays.theta)) / kT)  # those leptons' Boltzmann factor
    shown = np.minimum(share * contrast, 1)
    before = shown * ALPHA * np.sqrt(2 * rays.b * cut_offs)  # at most a line's width
    after = np.where(share * shown > _FAINT_PILE, _WING, before)
    return (doppler > _BLENDED) & (after <= cut_offs % 1) & (cut_offs % 1 < 1 - before)


def _estimate(rays: Rays, kT: Array) -> Bracket:
    """For photons above the first few lines."""
    points, sigma = _in_plasma(rays, kT), _continuum(rays, kT)
    contrast = _tallest_line(points) / sigma
    has_lines, is_blended = contrast > _FAINT_LINES, _is_blended(rays, kT, contrast)
    is_known = ~has_lines | (
        points.highest_reached(TAIL) < np.where(is_blended, ONE_VERTEX_LIMIT, _MOST_NATURAL_LINES)
    )
    for profile, applies in (("sharp", is_blended), ("natural", ~is_blended)):  # the first is far quicker
        if (rows := has_lines & is_known & applies).any():
            given = rays.b[rows], Thermal(kT[rows]), rays.only(rows).photon
            sigma[rows] += plasma.absorption_cross_section(*given, profile=profile, rtol=EXACT_RTOL)
    found = bounds(rays, kT)
    found.put(is_known, Bracket.around(sigma[is_known], _RATIOS))
    return found


def best(rays: Rays, kT: Array) -> Bracket:
    """The exact average where it is quick, or else the estimate where it holds, or else the bounds."""
    found, line = bounds(rays, kT), _in_plasma(rays, kT).harmonic_at(0, np.zeros(kT.size))
    is_exact = line <= np.where(rays.k_perp < 2, _EXACT_LINES, _EXACT_LINES_PAST_THRESHOLD)
    if is_exact.any():
        part = rays.only(is_exact)
        exact = plasma.scattering_cross_section(
            part.b, Thermal(kT[is_exact]), part.photon, rtol=_AVERAGE_RTOL
        )
        found.put(is_exact, Bracket.exactly(exact))
    if (rows := ~is_exact & ~rays.is_past_threshold & (_crossed_pole(rays) < _FAINT_POLE)).any():
        found.put(rows, _estimate(rays.only(rows), kT[rows]))
    return found
