"""One-photon pair creation, γ → e⁻e⁺. In the frame where the photon moves across B, and with ψ†ψ = 2E,

    ωΓ = (αb/2) Σ_{levels, spins} |J|² / (E₋E₊ |v₋ − v₊|)

J is the vertex between the positron's hole and the electron. The two roots for p_z are mirror images, and
both are counted. This is Eq. (59) of arXiv:2603.26545. The public docstrings have ψ†ψ = 1, which divides |J|²
by 4E₋E₊. ωΓ depends only on b and k⊥ = ω sinθ, so the kernels take those two, and a call divides by ω.

A call is checked here and run by `threads.over_points`. `_processes/pairs.py` lists the thresholds. Then,
under `kernels/`:

    processes/one_vertex/pair_creation.py   the sum over the open pairs of levels; `rates_into` is one term
    feynman/kinematics.py                   their thresholds, momenta and E₋E₊|v₋ − v₊|
    feynman/vertex.py                       |J|², from `spinors.py` and `maths/laguerre.py`

The two linear modes' interference cancels between the mirror images, level by level and spin by spin. So an
elliptical "O" has cos²χ Γ_O + sin²χ Γ_X.

The mean over the threshold sawtooth is in `pair_creation_mean.py`, beside the first of those. It is also the
rate past the last level. The integral of the `quasi_classical` spectrum is its limit for a large k⊥, but
is too high by exp(32/15bk⊥³): a quarter at b = 0.01 and k⊥ = 10.
"""

from contextlib import suppress
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, Values
from physics._calls.channels import Channels
from physics._calls.validity import WorkLimitError, check_field, check_limits, collect_notes
from physics._processes import beyond as past_the_limit
from physics._processes import costs, leptons, pairs
from physics._processes.entries import Features, TableKind
from physics._processes.pairs import ANY_PAIR, PairStates
from physics._processes.photons import check_elliptical, cos_and_sin
from physics.kernels.processes.one_vertex import pair_creation as kernels
from physics.kernels.processes.one_vertex import pair_creation_mean
from physics.kernels.processes.one_vertex.pair_creation import ANY_LEVEL, Decaying
from physics.particles import Photon

_ERROR = (
    "it is the mean over the sawtooth of the thresholds, good to 1%. The exact rate strays from it by "
    "about 3% at that level, and by more where b < 0.1 or just above a threshold"
)
_BEFORE = 1 - 1e-12  # a threshold


def rate(b: ArrayLike, photon: Photon, states: PairStates, beyond: str) -> Values:
    may_pass = past_the_limit.is_allowed(beyond)
    with suppress(WorkLimitError):  # it comes before any work
        return channels(b, photon, by_level=False, states=states).select(
            spin_electron=states.spin_electron, spin_positron=states.spin_positron, mode=photon.mode
        )
    return check.result(_joined(b, photon, states, may_pass, (photon.mode,))[..., 0])


def by_mode(b: ArrayLike, photon: Photon) -> Channels:
    """The rate at any energy: its mean past the last level."""
    return Channels(_joined(b, photon, ANY_PAIR, True, MODES), ("mode",), ("mode",))


def _joined(
    b: ArrayLike, photon: Photon, states: PairStates, may_pass: bool, modes: tuple[str | None, ...]
) -> Array:
    """By point and mode: the exact rate up to the last level, and its mean from there."""
    shape, columns = _columns(b, photon)
    b, omega, theta = columns[:3].reshape(3, *shape)
    highest, named = states.highest_level(b, omega * leptons.sine(theta)), states._asdict()
    is_past = past_the_limit.check_levels(
        may_pass, b, highest, highest, "open Landau levels", **named
    ).ravel()
    if is_past.any():
        past_the_limit.warn_of("the rate is", _ERROR)
    check_field(columns[0])
    rates, stages = np.empty((is_past.size, len(modes))), threads.Stages()
    with collect_notes():  # they are given above
        if not is_past.all():
            b, omega, theta, phi, ellipticity = columns[:, ~is_past]
            with stages.take(0.9 if is_past.any() else 1):
                exact = channels(b, Photon(omega, theta, None, phi, ellipticity), by_level=False)
            rates[~is_past] = np.transpose([exact.select(mode=mode) for mode in modes])
        b, omega, theta, phi, ellipticity = columns[:, is_past]
        for index, mode in enumerate(modes):
            with stages.take(1 / (len(modes) - index)):
                rates[is_past, index] = mean_rate(b, Photon(omega, theta, mode, phi, ellipticity))
    return rates.reshape(*shape, len(modes))


def channels(b: ArrayLike, photon: Photon, by_level: bool, states: PairStates = ANY_PAIR) -> Channels:
    """All spins and modes, for the levels that `states` allows."""
    check.flag("by_level", by_level)
    shape, columns = _columns(b, photon)
    b, omega, theta, _, ellipticity = (
        columns if shape else columns.ravel()
    )  # scalars are quicker than arrays of one
    k_perp = omega * leptons.sine(theta)
    highest = states.highest_level(b, k_perp)
    check_limits(shape, (highest, leptons.ONE_VERTEX_LIMIT, "open Landau levels"))
    check_field(b, states.n_electron, states.n_positron)
    rates = _omega_gamma(Decaying(b=b, k_perp=k_perp), highest, states, by_level)
    rates /= omega.reshape(-1, 1, 1, 1, 1, 1)
    if check.is_nonzero(photon.ellipticity):
        own, other = np.square(cos_and_sin(ellipticity.reshape(-1, 1, 1, 1, 1, 1)))
        rates = own * rates + other * rates[..., ::-1]
    return pairs.as_channels(rates.reshape(*shape, *rates.shape[1:]), ("mode",), by_level)


def mean_rate(b: ArrayLike, photon: Photon) -> Values:
    shape, (b, omega, theta, _, ellipticity) = _columns(b, photon)
    check_field(b)
    own, other = np.square(cos_and_sin(ellipticity))
    shares = {"O": (own, other), "X": (other, own), None: (0.5, 0.5)}[photon.mode]
    point = pair_creation_mean.Mixed(b, omega * leptons.sine(theta), *shares)
    means = threads.over_points(pair_creation_mean.creation, point, (), costs.MEAN_PAIR_RATE, 1)
    return check.result((means / omega).reshape(shape))


def _columns(b: ArrayLike, photon: Photon) -> tuple[tuple[int, ...], Array]:
    check_elliptical(photon)
    return check.broadcast(
        b=check.field("b", b),
        omega=photon.omega,
        theta=photon.theta,
        phi=photon.phi,
        ellipticity=photon.ellipticity,
    )


def photon_widths(b: Array, k_perp: Array) -> Array:
    """ωΓ into any pair, by mode and point: the photon's width in other processes, before their main work."""
    with threads.preparing():
        rates = _omega_gamma(
            Decaying(b=b, k_perp=k_perp), pairs.highest_pair_level(b, k_perp), ANY_PAIR, False
        )
    return rates.reshape(-1, 4, 2).sum(axis=1).T


def _omega_gamma(photons: Decaying, highest: Array, states: PairStates, by_level: bool) -> Array:
    """ωΓ by point, `pairs.KERNEL_AXES` and mode. Unless `by_level`, the levels' axes hold their sum alone."""
    size = int(highest.max(initial=0)) + 1
    side = size if by_level else 1
    n_electron, n_positron = (ANY_LEVEL if n is None else n for n in (states.n_electron, states.n_positron))
    kernel = partial(kernels.creation, n_electron, n_positron, size)
    rates = threads.over_points(kernel, photons, (side * side, 8), costs.pair_rate(highest))
    return rates.reshape(len(rates), side, side, 2, 2, 2)


def _features(b: float, photon: Photon, omega_least: float) -> Features:
    """The thresholds up to the last level. The next is the join, where the sawtooth ends."""
    join = pairs.threshold_energy(b, photon.theta, leptons.ONE_VERTEX_LIMIT + 1, 0)
    if omega_least > join:
        return Features()
    thresholds = pairs.threshold_energies(b, photon.theta, min(photon.omega, join * _BEFORE))
    return Features(thresholds=[*thresholds, *[join] * bool(photon.omega >= join)])


_EXAMPLE = {"b": 1.5, "photon": Photon(5.2, 1.0, phi=0.2), "theta": 1.0, "omega_max": 4}
EXAMPLES = {"pair_creation.one_photon_*": _EXAMPLE, "pair_creation.threshold*": _EXAMPLE}
TABLES = {
    "one-photon-pair-creation": TableKind(
        "pair creation by one photon",
        "m c^2 / hbar",
        "pair_creation.one_photon_rate",
        "pair_creation.one_photon_channels",
        highest_level=lambda b, photon: pairs.highest_level_from(b, photon),
        features=_features,
        by_mode=by_mode,
        elliptical=True,
    )
}
