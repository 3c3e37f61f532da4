"""Synchrotron emission, e → e γ. With ψ†ψ = 2E,

    Γ = (α/4E) Σ_{n′} ∫dy |J|²        dΓ/dcosθ = (α/4E) Σ_{n′} ω² |J|² / (p′·k)

Here y is the final lepton's rapidity, p′·k = E′ω − p′_z k_z, and J = ⟨f| α·ε e^{−ik·ρ} |i⟩ is the vertex.
This is Eq. (56) of arXiv:2603.26545. The public docstrings have ψ†ψ = 1, which divides |J|² by 4EE′.

A call is checked here and run by `threads.over_points`. Then, under `kernels/`:

    processes/one_vertex/synchrotron.py   the kinematics, ∫dy and the sum over n′
    feynman/vertex.py                     |J|², from `spinors.py` and `maths/laguerre.py`
    processes/quasi_classical.py          the spectrum past the last level, and its integral
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import MODES, Array, Values
from physics._calls.channels import Channels, check_options
from physics._calls.validity import check_field, check_limits, collect_notes
from physics._processes import beyond as past_the_limit
from physics._processes import costs, leptons
from physics._processes.entries import TableKind
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes import quasi_classical
from physics.kernels.processes.one_vertex import synchrotron as kernels
from physics.particles import Electron, Lepton

_FAST_GAMMA = 28.0
_ERRORS = {"rate": (0.006, 0.0005), "power": (0.012, 0.004)}
"""Of either mode past the last level: at the least γ, and from `_FAST_GAMMA` on."""


class Stokes(NamedTuple):
    """The Stokes parameters of light, in the unit of its intensity.

    Attributes
    ----------
    I : float or ndarray
        The sum of both modes.
    Q : float or ndarray
        The linear O mode less the X mode: positive for an electric vector along the projected field.
    U : float or ndarray
        The same for axes at 45° to those.
    V : float or ndarray
        Positive helicity less negative, which is "O" less "X" at the ellipticity π/4.
    """

    I: Values  # noqa: E741
    Q: Values
    U: Values
    V: Values


def rate(
    b: ArrayLike,
    lepton: Lepton,
    n_final: int | None,
    spin_final: int | None,
    mode: str | None,
    beyond: str,
    is_power: bool = False,
) -> Values:
    check_options(spin_final=spin_final, mode=mode)
    leptons.check_lepton(lepton)
    may_pass = past_the_limit.is_allowed(beyond)
    if lepton.n > leptons.ONE_VERTEX_LIMIT:
        return _quasi_classical(b, lepton, may_pass, n_final, spin_final, is_power).select(mode=mode)
    rates = channels(b, lepton, n_final, by_level=False, is_power=is_power)
    return rates.select(spin_final=spin_final, mode=mode)


def by_mode(b: ArrayLike, lepton: Lepton) -> Channels:
    """The rate on any level: quasi-classical past the last."""
    if lepton.n > leptons.ONE_VERTEX_LIMIT:
        return _quasi_classical(b, lepton, True, None, None, False)
    return channels(b, lepton, by_level=False)


def _quasi_classical(
    b: ArrayLike, lepton: Lepton, may_pass: bool, n_final: int | None, spin_final: int | None, is_power: bool
) -> Channels:
    b, n_final = check.field("b", b), check.optional_level("n_final", n_final)
    shape, _ = check.broadcast(b=b, pz=lepton.pz)
    fields, n = np.broadcast_to(b, shape), np.full(shape, lepton.n)
    states = {"spin": lepton.spin, "n_final": n_final, "spin_final": spin_final}
    if past_the_limit.check_levels(may_pass, fields, n, n, "Landau levels", **states).any():
        name = "power" if is_power else "rate"
        error = _ERRORS[name][bool(leptons.rest_energy(b.min(), lepton.n) >= _FAST_GAMMA)]
        past_the_limit.warn_of(f"the {name} is", f"it is good to about {100 * error:g}%", worst=error)
    check_field(b, lepton.n)
    kernel = partial(quasi_classical.emission_totals, float(lepton.n), is_power)
    totals = threads.over_points(kernel, (b,), (2,), costs.QUASI_CLASSICAL_RATE, 1).reshape(*b.shape, 2)
    return Channels(totals * _dilation(b, lepton, is_power)[..., None], ("mode",))


def differential_rate(
    b: ArrayLike,
    lepton: Lepton,
    theta: ArrayLike,
    n_final: int | None,
    spin_final: int | None,
    mode: str | None,
    ellipticity: ArrayLike = 0.0,
) -> Values:
    check_options(spin_final=spin_final, mode=mode)
    rates = differential_channels(b, lepton, theta, n_final, ellipticity, by_level=False)
    return rates.select(spin_final=spin_final, mode=mode)


def stokes(
    b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int | None, spin_final: int | None
) -> Stokes:
    check_options(spin_final=spin_final)

    def both_modes(ellipticity: float) -> list[Values]:
        rates = differential_channels(b, lepton, theta, n_final, ellipticity, by_level=False)
        return [rates.select(spin_final=spin_final, mode=mode) for mode in MODES]

    ordinary, extraordinary = both_modes(0.0)
    with collect_notes():  # the first pass has warned
        positive, negative = both_modes(np.pi / 4)
    # The two linear amplitudes are a quarter of a period apart, which leaves no U.
    return Stokes(ordinary + extraordinary, ordinary - extraordinary, 0 * ordinary, positive - negative)


def channels(
    b: ArrayLike, lepton: Lepton, n_final: int | None = None, *, by_level: bool = True, is_power: bool = False
) -> Channels:
    rates = _rates(b, lepton, n_final, by_level, is_power)
    return leptons.as_channels(lepton, rates, rates.shape[:-2])


def spin_channels(b: ArrayLike, lepton: Lepton) -> Channels:
    rates = _rates(b, lepton, None, by_level=False, is_power=False)
    return leptons.by_initial_spin(lepton, rates.reshape(*rates.shape[:-2], 2, 4).sum(axis=-1))


def _rates(b: ArrayLike, lepton: Lepton, n_final: int | None, by_level: bool, is_power: bool) -> Array:
    """By point, final level, and the kernels' eight channels."""
    leptons.check_lepton(lepton)
    b = check.field("b", b)
    shape, _ = check.broadcast(b=b, pz=lepton.pz)
    kernel = partial(kernels.rates, *_final_levels(shape, b, lepton, n_final), is_power)
    size = max(lepton.n, 1) if by_level else 1
    # p_z only dilates the time, so each b is computed once.
    rates = threads.over_points(kernel, kernels.AtRest(b=b, n=lepton.n), (size, 8), costs.decay(lepton.n), 1)
    return rates.reshape(*b.shape, size, 8) * _dilation(b, lepton, is_power)[..., None, None]


def differential_channels(
    b: ArrayLike,
    lepton: Lepton,
    theta: ArrayLike,
    n_final: int | None = None,
    ellipticity: ArrayLike = 0.0,
    *,
    by_level: bool = True,
) -> Channels:
    shape, point = _point(b, lepton, theta, check.ellipticity("ellipticity", ellipticity))
    kernel = partial(kernels.differential_rates, lepton.n, *_final_levels(shape, point.b, lepton, n_final))
    size = max(lepton.n, 1) if by_level else 1
    rates = threads.over_points(kernel, point, (size, 8), costs.decay(lepton.n) / (2 * LANES))
    return leptons.as_channels(lepton, rates, shape)


def photon_energy(b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int) -> Values:
    shape, point = _point(b, lepton, theta)
    kernel = partial(kernels.photon_energies, lepton.n, min(check.level("n_final", n_final), lepton.n))
    return check.result(threads.over_points(kernel, point, (1,), costs.KINEMATICS).reshape(shape))


def _dilation(b: Array, lepton: Lepton, is_power: bool) -> Array:
    """Motion along B slows a rate. It leaves the power, for the light has no mean k_z in the rest frame."""
    inverse_gamma = leptons.inverse_gamma(b, lepton.n, lepton.pz)
    return np.ones_like(inverse_gamma) if is_power else inverse_gamma


def _final_levels(shape: tuple[int, ...], b: Array, lepton: Lepton, n_final: int | None) -> tuple[int, int]:
    """The first, and one past the last. Refuses too high a lepton, and warns of too strong a field."""
    level = check.optional_level("n_final", n_final)
    check_limits(shape, (lepton.n, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(b, lepton.n)
    return (0, lepton.n) if level is None else (level, level + 1)


def _point(
    b: ArrayLike, lepton: Lepton, theta: ArrayLike, ellipticity: Array | float = 0.0
) -> tuple[tuple[int, ...], kernels.Emission]:
    leptons.check_lepton(lepton)
    shape, (b, pz, theta, chi) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, theta=check.angle("theta", theta), ellipticity=ellipticity
    )
    return shape, kernels.Emission(b=b, pz=pz, theta=theta, ellipticity=-lepton.charge * chi)


EXAMPLES = {
    "synchrotron.*": {"b": 1.5, "lepton": Electron(2, pz=0.3), "theta": 1.0, "n_final": 1, "n_max": 2}
}
WARM_UPS = {"synchrotron.rate": {"lepton": Electron(10**6), "beyond": "quasi-classical"}}
_RATE = TableKind(
    "synchrotron emission",
    "m c^2 / hbar",
    "synchrotron.rate",
    "synchrotron.channels",
    highest_level=lambda lepton: max(lepton.n - 1, 0),
    needs_level=True,
)
TABLES = {
    "synchrotron": _RATE._replace(by_mode=by_mode),
    "synchrotron-differential": _RATE._replace(
        summary="synchrotron emission per cos(theta)",
        function="synchrotron.differential_rate",
        channels="synchrotron.differential_channels",
    ),
    "synchrotron-stokes": TableKind(
        "Stokes parameters of synchrotron emission, per cos(theta)",
        _RATE.units,
        "synchrotron.stokes",
        needs_level=True,
        fields={
            "I": "Stokes I: photons per time and cos(theta)",
            "Q": "Stokes Q: mode O less mode X",
            "U": "Stokes U, which is 0",
            "V": "Stokes V: positive helicity less negative",
        },
    ),
}
