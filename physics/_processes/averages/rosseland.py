"""The Rosseland mean of scattering, per lepton, in the plasma's own frame. With x = ω/kT and μ = cosθ,

    1/κ = ∫₀¹dμ s(μ) ∫dx (15/4π⁴) x⁴eˣ/(eˣ − 1)² ½ Σ_modes 1/σ(x kT, μ)

where s = 3μ² for a flux along B and (3/2)(1 − μ²) across it. Each mode diffuses by itself. σ is the average
of `thermal_scattering.py`. The outer variable is √(1 − μ): near the field, soft O photons give the integrand
a term in sinθ.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, Values
from physics._calls.validity import WorkLimitError
from physics._numerics.batches import in_batches, ragged_range, split_evenly
from physics._numerics.quadrature import Breakpoints, Integral, checked, integrate
from physics._processes.averages.compton import ComptonAtRest, quality_factor, visible_harmonics
from physics._processes.averages.maxwellian import TAIL, PhotonsInPlasma, tail_of
from physics._processes.averages.rapidity import POINTS_AT_ONCE
from physics._processes.averages.thermal_scattering import ThermalScattering, check_levels, default_options
from physics._processes.entries import TableKind
from physics._processes.two_vertex.virtual_lepton import Options
from physics.particles import Thermal

DIRECTIONS = ("parallel", "perpendicular")

# The error budget, in shares of the tolerance.
_ANGLE_SHARE, _ENERGY_SHARE, _CROSS_SECTION_SHARE = 0.2, 0.2, 0.4
_PEAK_X = 5.0  # past the weight's peak
_BULK, _LOOSEST_IN_TAIL = 0.02, 0.02  # there, under this weight, the tolerance of σ widens up to this
_DIP_WIDTH = 0.03  # of the lines' spacing: the least width that the dip of a line in 1/σ is given
_REACHED_EXPONENT = 25.0  # the (E − 1)/kT up to which leptons still show in a line
_BROAD_BEND = 0.01  # in kT
_TEMPERATURES_AT_ONCE = 8


def mean(b: ArrayLike, thermal: Thermal, direction: str, rtol: float) -> Values:
    index = DIRECTIONS.index(check.one_of("direction", direction, DIRECTIONS))
    return means(b, thermal, rtol)[index]


def means(b: ArrayLike, thermal: Thermal, rtol: float) -> tuple[Values, Values]:
    check.instance("thermal", thermal, Thermal)
    shape, (fields, kT, _) = check.broadcast(b=check.field("b", b), kT=thermal.kT, drift=thermal.drift)
    options, all_levels = default_options(rtol), thermal.levels == "thermal"
    _check_levels(shape, fields, kT, all_levels, options)

    def work(field: float, rows: Array) -> Integral:
        hardest = _photons(field, kT[rows], _last_x(rtol) + 0 * rows, 0 * rows, all_levels)
        compton = ComptonAtRest(field, options, thermal.charge).with_rtol(_CROSS_SECTION_SHARE * rtol)
        sigma = ThermalScattering(compton, math.inf, hardest.highest_reached(TAIL).max())
        return _over_angle(field, kT[rows], all_levels, sigma, rtol)

    found = in_batches(work, fields, len(DIRECTIONS), _TEMPERATURES_AT_ONCE)
    return checked(found, shape, rtol, 0), checked(found, shape, rtol, 1)


def _over_angle(b: float, kT: Array, all_levels: bool, sigma: ThermalScattering, rtol: float) -> Integral:
    """κ, by direction."""

    def integrand(rows: Array, root: Array) -> tuple[Array, Array]:
        versine = root**2
        found = _over_energy(
            b, np.repeat(kT[rows], versine.shape[1]), versine.ravel(), all_levels, sigma, rtol
        )
        cosine = 1 - versine
        projection = 2 * root * np.array([3 * cosine**2, 1.5 * versine * (1 + cosine)])
        return projection * found.value.reshape(versine.shape), projection * found.error.reshape(
            versine.shape
        )

    ends, breakpoints = (0 * kT, 0 * kT + 1), _angles(b, kT, rtol)
    inverse = integrate(integrand, ends, breakpoints, _ANGLE_SHARE * rtol, channels=len(DIRECTIONS))
    return Integral(1 / inverse.value, inverse.error / inverse.value**2)


def _angles(b: float, kT: Array, rtol: float) -> list[Breakpoints]:
    every, line = np.arange(kT.size), np.minimum(b / kT, 2 * _last_x(rtol))
    # Within an angle of ω/b from the field, the O mode is as free as the X mode. The weight peaks at 4kT.
    cone = Breakpoints(every, 0.0, np.maximum(4 * kT / b, math.sqrt(rtol)))
    # A line's Doppler width falls as μ √kT, and levels off at kT. In a hot plasma the nodes see that bend.
    bend = Breakpoints(every, np.ones(kT.size), np.sqrt(kT))
    return [cone, bend.only((kT < _BROAD_BEND) & (_weight(line) * line * kT**1.5 > 0.01 * rtol))]


def _over_energy(
    b: float, kT: Array, versine: Array, all_levels: bool, sigma: ThermalScattering, rtol: float
) -> Integral:
    def integrand(rows: Array, x: Array) -> tuple[Array, Array]:
        point = np.repeat(rows, x.shape[1])

        def opacities(part: Array) -> Integral:
            photons = _photons(b, kT[point[part]], x.flat[part], versine[point[part]], all_levels)
            return sigma(photons, _tolerance_at(x.flat[part], rtol))

        parts = threads.run(opacities, split_evenly(np.arange(x.size), POINTS_AT_ONCE), parallel=False)
        value, error = np.concatenate(parts, axis=-1).reshape(2, len(MODES), *x.shape)
        paths = _folded_weight(x, last) / value
        return paths.mean(axis=0)[None], (paths * error / value).mean(axis=0)[None]

    last = _last_x(rtol)
    ends = np.zeros(kT.size), np.full(kT.size, last)
    return integrate(integrand, ends, _lines(b, kT, versine, rtol), _ENERGY_SHARE * rtol)


def _weight(x: Array) -> Array:
    return 15 / (4 * math.pi**4) * (x * x / (2 * np.sinh(0.5 * x))) ** 2


def _folded_weight(x: Array, last: float) -> Array:
    """With the tail past `last` mirrored back. It cannot be dropped: where the lines stop most photons,
    those in the tail get over ten times as far as the mean."""
    return _weight(x) * (1 + np.exp(2 * (1 - 4 / last) * (x - last)))


def _last_x(rtol: float) -> float:
    """Beyond it lies a tenth of rtol of the weight, whose tail is 0.04 x⁴e⁻ˣ."""
    x = 20.0
    for _ in range(5):
        x = math.log(0.4 / rtol) + 4 * math.log(x)
    return x


def _tolerance_at(x: Array, rtol: float) -> Array:
    """Of σ. The photons in the tail need fewer digits."""
    widening = np.where(x > _PEAK_X, np.maximum(_BULK / _weight(x), 1), 1)
    return np.minimum(_CROSS_SECTION_SHARE * rtol * widening, max(_LOOSEST_IN_TAIL, rtol))


def _photons(b: Array | float, kT: Array, x: Array, versine: Array, all_levels: bool) -> PhotonsInPlasma:
    omega = x * kT
    return PhotonsInPlasma(
        b, kT + 0 * x, omega * (2 - versine), omega * versine, 0 * omega, omega, all_levels
    )


def _lines(b: float, kT: Array, versine: Array, rtol: float) -> list[Breakpoints]:
    """Each line is a dip in 1/σ. Above a cut-off that its leptons reach, that ends within its own width."""
    sine, spacing, last = np.sqrt(versine * (2 - versine)), b / kT, _last_x(rtol)
    row, below = ragged_range(np.floor(last * kT * (2 + last * kT * sine**2) / (2 * b)))
    kT, sine, spacing, s_minus_1 = kT[row], sine[row], spacing[row], 2 * b * (below + 1)
    centre = s_minus_1 / (np.sqrt(1 + s_minus_1 * sine**2) + 1) / kT
    width = _DIP_WIDTH * spacing + centre * np.sqrt(kT) * (1 - versine[row])
    carries_weight = _weight(centre) * np.minimum(spacing, 16 / spacing) > rtol
    is_visible = below < visible_harmonics(b, 0, centre * kT * sine, rtol / quality_factor(b))
    is_resolved = 3 * width < spacing
    cut_off = s_minus_1 / (np.sqrt(1 + s_minus_1) + 1) / (sine * kT)
    # A lepton sees the photon at its cut-off if it moves at v = cosθ.
    is_steep = ((1 / sine - 1) / kT < _REACHED_EXPONENT) & (_weight(cut_off) > 100 * rtol)
    dips, ends = Breakpoints(row, centre, width), Breakpoints(row, cut_off, _DIP_WIDTH * spacing)
    return [dips.only(carries_weight & is_visible & is_resolved), ends.only(is_steep)]


def _check_levels(shape: tuple[int, ...], b: Array, kT: Array, all_levels: bool, options: Options) -> None:
    """Refuses and warns as scattering does, for photons of four energies along B and across it."""
    x, versine = np.tile(np.linspace(0.25, 1, 4) * _last_x(options.rtol), 2), np.repeat([0, 1], 4)
    tried = *shape, x.size
    b, kT, x, versine = (each.ravel() for each in np.broadcast_arrays(b[:, None], kT[:, None], x, versine))
    photons = _photons(b, kT, x, versine, all_levels)
    try:
        check_levels(tried, photons, options, tail_of(photons, _tolerance_at(x, options.rtol)).lines, None)
    except WorkLimitError as error:
        error.within = np.asarray(error.within.all(axis=-1))
        raise


EXAMPLES = {"plasma.rosseland_mean*": {"thermal": Thermal(0.005, 0.3), "direction": "parallel"}}
TABLES = {
    "rosseland": TableKind("Rosseland mean of scattering, per lepton", "sigma_T", "plasma.rosseland_mean")
}
