"""Photon splitting, γ → γγ, below the pair threshold. The daughters go on along the parent's path.

`selection="dispersion"` allows X → OO alone (Adler 1971); `"cp"` adds X → XX and O → OX, XO.
`low_frequency=True` takes the amplitude at ω → 0, at the full strength of the field.
"""

from collections import Counter
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._calls.validity import check_field
from physics._numerics.quadrature import Integral
from physics._processes.averages.batches import checked
from physics._processes.entries import TableKind
from physics._processes.loop import splitting
from physics._processes.pairs import photon_columns
from physics.particles import Photon

__all__ = ["rate", "spectrum"]


def rate(
    b: ArrayLike,
    photon: Photon,
    *,
    mode_1: str | None = None,
    mode_2: str | None = None,
    selection: str = "dispersion",
    low_frequency: bool = False,
    rtol: float = 1e-6,
) -> Values:
    """The rate in mc²/ħ, for ω sinθ < 2. At low frequency it is (α³/60π²) ω⁵ (b sinθ)⁶ M².

    Args:
        b: The field, in units of the critical one.
        photon: The parent: its energy in mc², its angle from the field in radians, and its mode.
        mode_1: The mode of one daughter; None sums over both.
        mode_2: That of the other.
        selection: "dispersion" or "cp", the rule for which channels are open.
        low_frequency: Whether to take the amplitude at ω → 0.
        rtol: The relative error allowed.

    >>> from physics import Photon
    >>> f"{rate(1, Photon(1, np.pi / 2, 'X')):.4e}"
    '3.0969e-13'
    """
    shape, b, omega, sine = photon_columns(b, photon)
    k, weights, depth = _prepare(b, omega * sine, photon, mode_1, mode_2, selection, low_frequency, rtol)
    if low_frequency:
        square = splitting.in_batches(partial(splitting.soft_square, weights=weights), b) / 30
    else:
        square = splitting.in_batches(partial(splitting.mean_square, weights=weights, depth=depth), b, k)
    ordinary = k * (_has_o_parent(weights) and not low_frequency)
    return _result(square * (b * sine) ** 6 * omega**5, ordinary, shape, rtol)


def spectrum(
    b: ArrayLike,
    photon: Photon,
    omega_1: ArrayLike,
    *,
    mode_1: str | None = None,
    mode_2: str | None = None,
    selection: str = "dispersion",
    low_frequency: bool = False,
    rtol: float = 1e-6,
) -> Values:
    """dR/dω₁ = (α³/2π²)(b sinθ)⁶ ω₁²ω₂² M², whose integral from 0 to ω is `rate`. It is 0 beyond ω.

    `omega_1` is the energy of daughter 1, in mc². The other arguments are those of `rate`.

    >>> from physics import Photon
    >>> soft, hard = spectrum(1, Photon(1, np.pi / 2, "X"), [0.25, 0.75])
    >>> bool(np.isclose(soft, hard, atol=0))
    True
    """
    shape, b, omega, sine, omega_1 = photon_columns(b, photon, omega_1=check.energy("omega_1", omega_1))
    k, weights, depth = _prepare(b, omega * sine, photon, mode_1, mode_2, selection, low_frequency, rtol)
    omega_1 = np.minimum(omega_1, omega)
    omega_2 = omega - omega_1
    if low_frequency:
        square = splitting.in_batches(partial(splitting.soft_square, weights=weights), b)
    else:
        square = splitting.in_batches(
            partial(splitting.square, weights=weights, depth=depth), b, k, omega_1 / omega, omega_2 / omega
        )
    values = square * (b * sine) ** 6 * (omega_1 * omega_2) ** 2
    ordinary = k if _has_o_parent(weights) else k * np.maximum(omega_1, omega_2) / omega
    return _result(values, ordinary * (not low_frequency), shape, rtol)


def _prepare(
    b: Array,
    k: Array,
    photon: Photon,
    mode_1: Any,
    mode_2: Any,
    selection: str,
    low_frequency: Any,
    rtol: float,
) -> tuple[Array, Counter[str], float]:
    modes = photon.mode, check.mode("mode_1", mode_1), check.mode("mode_2", mode_2)
    weights, depth = splitting.channel_weights(selection, *modes), splitting.depth_for(check.tolerance(rtol))
    check.flag("low_frequency", low_frequency)
    if check.largest(k) >= 2:
        raise ValueError(
            f"ω sinθ = {k.max():.6g}: splitting is computed only below the pair threshold, ω sinθ < 2. "
            "A photon can split above it too, but that rate is not computed."
        )
    check_field(b)
    return np.minimum(k, splitting.HIGHEST_K), weights, depth


def _has_o_parent(weights: Counter[str]) -> bool:
    return bool(weights["OXO"] or weights["OOX"])


def _result(values: Array, k: Array, shape: tuple[int, ...], rtol: float) -> Values:
    """`k` is the largest k⊥ of an O photon that limits the accuracy."""
    values = splitting.STRENGTH * values[None]
    return checked(Integral(values, values * splitting.rounding(k)), shape, rtol)


_EXAMPLE = {
    "b": 1.5,
    "photon": Photon(1.2, 1.0, phi=0.2),
    "omega_1": 0.4,
    "spectrum": {"low_frequency": True},
}
_TABLES = {
    "splitting": TableKind("photon splitting", "m c^2 / hbar", rate),
    "splitting-spectrum": TableKind("photon splitting, per energy of photon 1", "1 / hbar", spectrum),
}
