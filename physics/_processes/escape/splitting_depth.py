"""The optical depth of a ray to photon splitting. With ω at infinity, and M as in `loop/splitting.py`,

    τ = (α³/60π²) ∫dl ω_local⁵ (b sinθ)⁶ ⟨M²⟩        ⟨M²⟩ = 30 ∫dx x²(1 − x)² Σ M²

A ray needs many rates, so ln⟨M²⟩ is fitted as a Chebyshev series in b and k⊥, for each strip of b. Its
degrees double until the last terms are below the tolerance. The fits are remembered, and change no result.

`kernels/processes/escape/splitting_depth.py` reads them, and splits the integral where k⊥ passes the pair
threshold. Beyond it an X photon keeps the amplitude that it has there, and an O photon takes its
low-frequency one.
"""

import math
from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np

from physics._calls import threads
from physics._calls.arguments import MODES, Array, largest
from physics._calls.memory import Store
from physics._calls.validity import warn
from physics._numerics.fits import chebyshev_series
from physics._processes import costs
from physics._processes.loop import splitting
from physics.kernels.processes.escape import escape as kernels
from physics.kernels.processes.escape.splitting_depth import Fit, field_at, k_at, strips_to

_LOOSEST_FIT = 1e-3
_TIGHTEST_FIT = {
    "O": 1e-8,
    "X": 1e-10,
}  # what rounding allows, which near the threshold is less for an O parent
_TINY = 1e-8  # a b or a k⊥ that stands in for 0
_AMPLITUDES = 25_000  # about what one piece costs
_MOST_CONCENTRATED = 2.5  # b over b_pole, anywhere outside the most compact star
_ACCEPTED_AT_LOW_FREQUENCY = 0.5  # whoever asks for that rate has accepted an error of its own size
_fits = Store(most=4096, most_bytes=2**23)


class _Piece(NamedTuple):
    """The fit of one parent's channels in one strip of b."""

    mode: str
    weights: tuple[tuple[str, float], ...]
    strip: int
    tolerance: float
    low_frequency: bool


def solve(
    photons: kernels.Emission,
    weights: splitting.Weights,
    low_frequency: bool,
    rtol: float,
    of_integral: float,
) -> Array:
    """The depths or the escape energies, and their errors. `of_integral` is the quadrature's tolerance.

    It warns if more of the depth than the tolerance allows builds up above the pair threshold.
    """
    pieces = _pieces(weights, _MOST_CONCENTRATED * largest(photons.b_pole), rtol, low_frequency)
    stages, fitting = threads.Stages(), sum(map(_microseconds, pieces))
    with stages.take(fitting / (fitting + costs.SPLITTING_DEPTH * max(photons.b_pole.size, 1))):
        fit, fit_error = _fit(pieces)
    kernel = partial(kernels.splitting, *fit, splitting.PREFACTOR * splitting.PHASE_SPACE, of_integral)
    with stages.take(1):
        values, errors, estimated = threads.over_points(kernel, photons, (3,), costs.SPLITTING_DEPTH, 1).T
    steepness = kernels.LOW_FREQUENCY_POWER if photons.omega is kernels.FIND_ENERGY else 1
    if (share := largest(estimated)) > (_ACCEPTED_AT_LOW_FREQUENCY if low_frequency else steepness * rtol):
        warn(
            "splitting above threshold",
            f"Up to {100 * share:.3g}% of the depth to splitting is only an estimate: it builds up above the "
            "pair threshold, ω sinθ = 2, where the exact rate is not computed.",
            worst=share,
        )
    return np.array([values, np.where(np.isfinite(values), values, 0) * (errors + fit_error) / steepness])


def _pieces(weights: splitting.Weights, strongest: float, rtol: float, low_frequency: bool) -> list[_Piece]:
    """Those that give these channels up to the field `strongest`, to `rtol`."""
    tightest = _TIGHTEST_FIT["O" if weights["OXO"] and not low_frequency else "X"]
    decade = 10.0 ** math.floor(math.log10(rtol) + 1e-9)  # so that calls share their fits
    return [
        _Piece(mode, own, strip, min(max(decade, tightest), _LOOSEST_FIT), low_frequency)
        for mode in MODES
        if (own := tuple(each for each in sorted(weights.items()) if each[0].startswith(mode)))
        for strip in range(strips_to(strongest))
    ]


def _microseconds(piece: _Piece) -> float:
    """Roughly, what it still takes to fit."""
    if piece.low_frequency or _fits.get(piece) is not None:
        return costs.SPLITTING_DEPTH
    return _AMPLITUDES * costs.splitting(splitting.e_folds_for(piece.tolerance))


def _fit(pieces: list[_Piece]) -> tuple[Fit, float]:
    """ln⟨M²⟩, and a bound on the relative error of ⟨M²⟩."""
    found = threads.run(_series, pieces, parallel=False, costs=[_microseconds(each) for each in pieces])
    strips = 1 + max((each.strip for each in pieces), default=0)
    shape = np.max([(1, 1), *(each.shape for each in found)], axis=0)
    whole = Fit(np.zeros((len(MODES), strips, *shape)), np.zeros((len(MODES), strips, 2), np.int64))
    for piece, series in zip(pieces, found, strict=True):
        mode = MODES.index(piece.mode)
        whole.series[mode, piece.strip, : len(series), : series.shape[1]] = series
        whole.terms[mode, piece.strip] = series.shape
    return whole, max((each.tolerance for each in pieces), default=0.0) / 2


def _series(piece: _Piece) -> Array:
    if (series := _fits.get(piece)) is None:
        with threads.open_ended():
            series = chebyshev_series(partial(_log_square, piece), piece.tolerance)
        _fits.keep(piece, series)
    return series


def _log_square(piece: _Piece, along_b: Array, along_k: Array) -> Array:
    b, k = np.maximum(field_at(piece.strip + along_b), _TINY), np.maximum(k_at(along_k), _TINY)
    weights = Counter(dict(piece.weights))
    if piece.low_frequency:
        return np.log(splitting.low_frequency_square(b, weights))
    integral = splitting.integrated_square(b, k, weights, splitting.e_folds_for(piece.tolerance))
    return np.log(integral / splitting.PHASE_SPACE)
