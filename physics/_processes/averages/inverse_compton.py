"""How often a lepton scatters Planck light, and the energy that it loses to it.

    rate = (σ_T/2π²E) ∫ ½ dk₊ dk₋ n_B(ω) (p·k) σ        loss = the same, with ∫(ω′ − ω) dσ for σ

σ is that of `two_vertex/compton.py`, Eq. (69) of arXiv:2603.26545. ω′ − ω is linear in the photons' k± in the
lepton's frame, so the loss needs only two more moments of σ there, which are fitted as σ itself is.
For fast leptons one integration gives the rate and the loss, and is remembered for a call of the other.

A call passes through `planck.py` (both integrals), `fitted_compton.py` and `compton.py`.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls.arguments import Array, Values
from physics._calls.memory import Store
from physics._numerics.batches import in_batches
from physics._numerics.quadrature import Integral, checked
from physics._processes.averages import planck
from physics._processes.averages.compton import ComptonAtRest, quality_factor
from physics._processes.averages.fitted_compton import FittedCompton
from physics._processes.averages.planck import LeptonsInLight
from physics._processes.entries import TableKind
from physics._processes.two_vertex.truncation import compared_with_whole_sum
from physics._processes.two_vertex.virtual_lepton import Options
from physics.particles import Blackbody, Electron, Lepton

_RATE, _LOSS = range(2)
_CROSS_SECTION_SHARE = 0.3  # of the tolerance
_MOST_CANCELLED = 1e-3  # the least share of gains and losses that is taken to be left in their sum
_LITTLE_CANCELLED = 0.4  # with more left, the loss costs hardly more than the rate alone
_FEW_LEVELS = 3
_POINTS_AT_ONCE = 128

_averages = Store(128, 10**6)


@compared_with_whole_sum
def rate(
    b: ArrayLike,
    lepton: Lepton,
    light: Blackbody,
    finals: tuple[Any, Any, Any],
    *,
    of_loss: bool,
    options: Options,
) -> Values:
    """Scatterings per time or, `of_loss`, the energy that the photons gain."""
    shape, points, _, compton_in = planck.leptons_in_light(b, lepton, light, finals, options)
    # A slow lepton's gains and losses cancel to order v² + kT, and so need more digits.
    rapidity = 0.5 * np.log(points.p_plus / points.p_minus)
    left = np.clip(0.1 * rapidity**2 + points.kT, _MOST_CANCELLED, 1)
    asked = _LOSS if of_loss else _RATE
    channels = (_RATE, _LOSS) if (left > _LITTLE_CANCELLED).all() else (asked,)
    tolerance = _CROSS_SECTION_SHARE * options.rtol * np.where(_LOSS in channels, left, 1)
    # Fits for many levels are costly, so their leptons go apart: a slower one would make them wider or finer.
    opens_many = points.largest_s_minus_m2(points.omega_max(options.rtol, 0.0)) > 2 * points.b * _FEW_LEVELS
    _, kinds = np.unique([points.b, opens_many * _decade(tolerance)], axis=1, return_inverse=True)

    def work(_: float, rows: Array) -> Array:
        field = float(points.b[rows[0]])
        own, compton = points.only(field, rows), compton_in(field)
        key = compton, channels, np.vstack(own[1:]).tobytes()
        if (found := _averages.get(key)) is None:
            _averages.keep(key, found := np.array(_in_one_field(own, compton, tolerance[rows], channels)))
        return found[:, [channels.index(asked)]]

    return checked(in_batches(work, kinds.ravel(), 1, _POINTS_AT_ONCE), shape, options.rtol)


def _decade(tolerance: Array) -> Array:
    """The tolerance of the fits: a power of 10, so that calls share them."""
    return 10 ** np.floor(np.log10(0.5 * tolerance))


def _in_one_field(
    points: LeptonsInLight, compton: ComptonAtRest, tolerance: Array, channels: tuple[int, ...]
) -> Integral:
    mass = compton.mass
    omega_max = points.omega_max(compton.options.rtol, compton.threshold, compton.rise)
    doppler = points.p_plus / mass
    # The kernel gives all three moments for the price of one.
    moments_at = FittedCompton(
        replace(compton.with_rtol(float(_decade(tolerance).min())), moments=3),
        points.largest_k_perp(omega_max).max(),
        points.largest_s_minus_m2(omega_max).max() / (2 * points.b),
        quality_factor(points.b),
    )

    def integrand(rows: Array, _: Array, k_plus: Array, k_minus: Array) -> tuple[Array, Array]:
        boost = doppler[rows, None]
        plus, minus = k_plus / boost, k_minus * boost
        values, errors = moments_at(np.minimum(plus, minus), np.maximum(plus, minus), tolerance[rows, None])
        if _LOSS in channels:
            values[_LOSS], errors[_LOSS] = _energy_gained(values, errors, plus, minus, boost, mass)
        return values[list(channels)], errors[list(channels)]

    over = partial(planck.average, points, compton, integrand, omega_max, channels=len(channels))
    if compton.n_final is None:
        return planck.sparing_tail(over, points, omega_max, compton.options.rtol)
    return Integral(*over()[:2])


def _energy_gained(
    moments: Array, errors: Array, plus: Array, minus: Array, boost: Array, mass: float
) -> tuple[Array, Array]:
    """(p·k) ∫(ω′ − ω) dσ in the laboratory and its error, for a photon with these k± in the lepton's frame.

    The `moments` are weighted with 1, with E′ − 1, and with the k′± on the side of the photon's smaller k±.
    """
    small = np.minimum(plus, minus)
    recoil, small_gained = moments[1] - (mass - 1) * moments[0], moments[2] - small * moments[0]
    # The photon's k₊ and k₋ gain amounts that add up to −2 × recoil.
    plus_gained = np.where(plus < minus, small_gained, -2 * recoil - small_gained)
    gamma_v, recoil_error = 0.5 * (boost - 1 / boost), errors[1] + (mass - 1) * errors[0]
    plus_error = errors[2] + small * errors[0] + 2 * recoil_error * (plus >= minus)
    return gamma_v * plus_gained - recoil / boost, gamma_v * plus_error + recoil_error / boost


EXAMPLES = {"inverse_compton.*": {"b": 1.5, "lepton": Electron(pz=5.0), "light": Blackbody(0.002, 0.4, 2.6)}}
TABLES = {
    "inverse-compton": TableKind(
        "scatterings of a lepton in Planck light", "m c^2 / hbar", "inverse_compton.rate"
    ),
    "inverse-compton-loss": TableKind(
        "energy lost by a lepton in Planck light", "(m c^2)^2 / hbar", "inverse_compton.loss_rate"
    ),
}
