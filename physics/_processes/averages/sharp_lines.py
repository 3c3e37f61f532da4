"""A plasma's absorption and emission in lines of no width, per lepton.

The δ function of Eq. (64) of arXiv:2603.26545 does the integral of `maxwellian.py`, and leaves a sum over
pairs of levels, spins, and the two leptons that resonate. With ψ†ψ = 2E,

    ⟨(1 − v cosθ) σ⟩ = (π²α/ωγZ) Σ e^{−(E − 1)/kT} |J|²/|p_z ω − k_z E|

Emission follows by Kirchhoff's law, where ω̃ is the photon's energy in the plasma's frame:

    dΓ/(dω dcosθ) = (ω²/4π²) e^{−ω̃/kT} ⟨(1 − v cosθ) σ⟩

`kernels/processes/averages/sharp_lines.py` takes the sum along each harmonic, one step of the Laguerre
recurrence a term, until the Boltzmann factor leaves nothing to add. J is that of `feynman/vertex.py`.

Other leptons are all on level 0. With the line strength S, and the photon's ω̂ and θ̂ in the lepton's frame,

    ⟨(1 − v cosθ) σ⟩ = (1/ω) Σ f S (1 + ω̂ sin²θ̂)/|cosθ̂|
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import threads
from physics._calls.arguments import MODES, Array, table_of
from physics._calls.channels import Channels
from physics._calls.validity import check_field, check_limits, collect_notes
from physics._numerics.batches import in_batches
from physics._numerics.quadrature import Integral
from physics._processes import costs
from physics._processes.averages.maxwellian import TAIL, PhotonsInPlasma, photons_in_plasma
from physics._processes.averages.populations import PhotonsInPopulation
from physics._processes.averages.rapidity import POINTS_AT_ONCE, Photons
from physics._processes.entries import Features, TableKind
from physics._processes.leptons import ONE_VERTEX_LIMIT, rest_energy
from physics._processes.one_vertex.absorption import line_strength
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.averages import sharp_lines as kernels
from physics.particles import Electron, Photon, Thermal
from physics.units import ALPHA, THOMSON

_SPINS = 4  # initial × final


def emissivity(b: ArrayLike, thermal: Thermal, photon: Photon) -> Channels:
    shape, points, _ = photons_in_plasma(b, thermal, photon)
    if not points.all_levels:
        raise ValueError(
            'levels = "lowest": a lepton on the lowest level cannot emit. '
            'For a plasma\'s emissivity, use Thermal(kT, levels="thermal").'
        )
    check_levels(shape, points, None)
    sigma, _ = in_batches(
        lambda field, rows: absorption(points.only(field, rows), None), points.b, len(MODES), POINTS_AT_ONCE
    )
    boltzmann = np.exp(-0.5 * (points.k_plus + points.k_minus) / points.kT)
    with np.errstate(invalid="ignore"):
        rates = np.where(boltzmann > 0, points.omega**2 / (4 * math.pi**2) * THOMSON * boltzmann * sigma, 0)
    return Channels(rates.T.reshape(*shape, len(MODES)), ("mode",))


def absorption(points: Photons, n_final: int | None) -> Integral:
    """In σ_T, by mode. The sum has converged to rounding, so its error is 0."""
    if isinstance(points, PhotonsInPlasma):
        sigma = _in_plasma(points, n_final)
    else:
        assert isinstance(points, PhotonsInPopulation)
        sigma = _in_population(points, n_final)
    return Integral(sigma / points.norm(), np.zeros_like(sigma))


def _in_population(points: PhotonsInPopulation, n_final: int | None) -> Array:
    total, k_squared = np.zeros((len(MODES), points.size)), points.k_plus * points.k_minus
    chi = np.zeros(points.size) if points.ellipticity is None else points.ellipticity

    def add(n: int) -> None:
        omega = n * points.b - 0.5 * k_squared
        with np.errstate(all="ignore"):
            kz = np.where(omega > 0, np.sqrt(omega * omega - k_squared), np.nan)
            # One lepton sees the photon go up B, and one down.
            y = np.log([points.k_plus / (omega + kz), (omega + kz) / points.k_minus])
        density = points.density(np.arange(points.size), y)
        side, rows = np.nonzero(density)
        theta, felt = np.arctan2(np.sqrt(k_squared[rows]), kz[rows]), chi[rows] * (1 - 2 * side)
        for index, mode in enumerate(MODES * bool(rows.size)):
            with collect_notes(), np.errstate(all="ignore"):
                strength = line_strength(points.b, Electron(), theta, n, None, mode, felt)
                terms = strength * density[side, rows] * ((omega + k_squared) / kz)[rows]
            np.add.at(total[index], rows, np.where(strength > 0, terms, 0))

    levels = range(1, int(points.highest_reached(np.inf).max()) + 1) if n_final is None else [n_final]
    threads.run(add, levels, parallel=False)
    return total


def _in_plasma(points: PhotonsInPlasma, n_final: int | None) -> Array:
    ellipticity = 0.0 if points.ellipticity is None else points.ellipticity
    table, is_wanted = table_of(kernels.Point(points.kT, points.k_plus, points.k_minus, ellipticity)), True
    filled, final = points.highest_filled(TAIL), kernels.ALL_LEVELS if n_final is None else n_final
    harmonics = points.highest_reached(TAIL) - filled + 1

    def work(part: slice) -> Array:
        own, expected = table[part], harmonics[part].max()
        state = np.zeros(-(-len(own) // LANES))
        sums = np.zeros((state.size, _SPINS, len(MODES), LANES))
        while is_wanted and not kernels.sharp_lines(points.b, points.all_levels, final, own, state, sums):
            threads.report(np.where(state == kernels.FINISHED, 1, np.minimum(state / expected, 0.9)).mean())
        return sums.sum(axis=1).swapaxes(0, 1).reshape(len(MODES), -1)[:, : len(own)]

    parts = threads.chunks(costs.SHARP_LINE * (filled + 1) * harmonics, len(table), LANES)
    try:
        sums = np.concatenate(threads.run(work, parts), axis=1)
    finally:
        is_wanted = False  # stops the other threads, if this one was interrupted
    return math.pi**2 * ALPHA / THOMSON * sums


def check_levels(shape: tuple[int, ...], points: Photons, n_final: int | None) -> None:
    """Refuses lines that start or end on too high a level, and warns of too strong a field."""
    last = points.LAST_EXPONENT
    highest = (
        points.highest_reached(last) if n_final is None else np.maximum(points.highest_filled(last), n_final)
    )
    check_limits(shape, (highest, ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(points.b, n_final)


def features(b: float, thermal: Thermal, photon: Photon) -> Features:
    """Every pair of levels has a cut-off, at which its line diverges."""
    _, point, _ = photons_in_plasma(b, thermal, photon)
    lower, upper = np.ogrid[
        : int(point.highest_filled(TAIL)[0]) + 1, : int(point.highest_reached(TAIL)[0]) + 2
    ]
    k_perp = rest_energy(b, upper) - rest_energy(b, lower)
    below = k_perp[(k_perp > 0) & (k_perp < point.k_perp[0])]
    return Features((), (below * photon.omega / point.k_perp[0]).tolist())


EXAMPLES = {
    "plasma.emissivity*": {"thermal": Thermal(0.05, 0.3, "thermal"), "photon": Photon(0.9, 1.0, phi=0.2)}
}
TABLES = {
    "thermal-emissivity": TableKind(
        "photons per lepton, time, energy and cos(theta)",
        "1 / hbar",
        "plasma.emissivity",
        features=features,
        needs_level=True,
        elliptical=True,
    )
}
