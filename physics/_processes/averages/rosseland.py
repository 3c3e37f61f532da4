"""1/κ = (15/4π⁴) ∫dx x⁴eˣ/(eˣ − 1)² ∫dμ s(μ) ½ Σ 1/σ(x kT, μ), over the modes."""

import math
from collections.abc import Callable

import numpy as np

from physics._calls import threads
from physics._calls.arguments import Array
from physics._numerics.quadrature import Breakpoints, Integral, integrate, runs
from physics._processes.averages.fitted_compton import live_lines, sharpness
from physics._processes.averages.maxwellian import Bath

_LOOSEST = 0.02
_MOST_AT_ONCE = 2048


def last_x(rtol: float) -> float:
    """Beyond it lies a tenth of rtol of the weight."""
    x = 20.0
    for _ in range(5):
        x = math.log(0.4 / rtol) + 4 * math.log(x)
    return x


def _weight(x: Array) -> Array:
    return 15 / (4 * math.pi**4) * (x * x / (2 * np.sinh(0.5 * x))) ** 2


def tolerance_at(x: Array, rtol: float) -> Array:
    """The photons in the tail need fewer digits."""
    return np.minimum(0.4 * rtol * np.where(x > 5, np.maximum(0.02 / _weight(x), 1), 1), max(_LOOSEST, rtol))


def photons(b: Array | float, kT: Array, x: Array, versine: Array, is_filled: bool) -> Bath:
    omega = x * kT
    return Bath(b, kT + 0 * x, omega * (2 - versine), omega * versine, 0 * omega, omega, is_filled)


def mean(
    b: float,
    kT: Array,
    is_filled: bool,
    sigma: Callable[[Bath, Array], Integral],
    rtol: float,
) -> Integral:
    """Along B, and across it."""
    top = last_x(rtol)

    def over_energy(rows: Array, versine: Array) -> tuple[Array, Array]:
        kTs, flat = np.repeat(kT[rows], versine.shape[1]), versine.ravel()

        def integrand(inner: Array, x: Array) -> tuple[Array, Array]:
            point = np.repeat(inner, x.shape[1])

            def opacities(part: Array) -> Integral:
                bath = photons(b, kTs[point[part]], x.flat[part], flat[point[part]], is_filled)
                return sigma(bath, tolerance_at(x.flat[part], rtol))

            batches = np.array_split(np.arange(x.size), -(-x.size // _MOST_AT_ONCE))
            parts = threads.run(opacities, batches, parallel=False)
            value, error = np.concatenate(parts, axis=-1).reshape(2, 2, *x.shape)
            return (_weight(x) / value).mean(axis=0)[None], (_weight(x) * error / value**2).mean(axis=0)[None]

        ends = np.zeros(flat.size), np.full(flat.size, top)
        found = integrate(integrand, ends, _lines(b, kTs, flat, top, rtol), 0.2 * rtol)
        cosine = 1 - versine
        shape = np.array([3 * cosine**2, 1.5 * versine * (1 + cosine)])
        return shape * found.value.reshape(versine.shape), shape * found.error.reshape(versine.shape)

    # Within ω/b of the field the O mode is as free as the X mode.
    cone = Breakpoints(np.arange(kT.size), 0.0, np.maximum((4 * kT / b) ** 2, rtol))
    inverse = integrate(over_energy, (0 * kT, 0 * kT + 1), [cone], 0.2 * rtol, channels=2)
    return Integral(1 / inverse.value, inverse.error / inverse.value**2)


def _lines(b: float, kT: Array, versine: Array, top: float, rtol: float) -> list[Breakpoints]:
    """Each line is a dip in 1/σ. Above a cut-off that its leptons reach, that ends within its own width."""
    sine, spacing = np.sqrt(versine * (2 - versine)), b / kT
    row, m = runs(np.floor(top * kT * (2 + top * kT * sine**2) / (2 * b)))
    kT, sine, spacing, gain = kT[row], sine[row], spacing[row], 2 * b * (m + 1)
    centre = gain / (np.sqrt(1 + gain * sine**2) + 1) / kT
    width = 0.03 * spacing + centre * np.sqrt(kT) * (1 - versine[row])
    matters = _weight(centre) * np.minimum(spacing, 16 / spacing) > rtol
    shows = (m < live_lines(b, 0, centre * kT * sine, rtol / sharpness(b))) & (3 * width < spacing)
    cut_off = gain / (np.sqrt(1 + gain) + 1) / (sine * kT)
    is_steep = ((1 / sine - 1) / kT < 25) & (_weight(cut_off) > 100 * rtol)
    dips, ends = Breakpoints(row, centre, width), Breakpoints(row, cut_off, 0.03 * spacing)
    return [dips.only(matters & shows), ends.only(is_steep)]
