"""Synchrotron emission, e → e γ. Rates are in mc²/ħ."""

from functools import partial

from numpy.typing import ArrayLike

from physics import _arguments as check
from physics import _leptons, _threads, _widths
from physics._arguments import Array, Values
from physics._channels import Channels, check_options
from physics._validity import check_field, check_limits
from physics.kernels import synchrotron as kernels
from physics.particles import Lepton

__all__ = ["channels", "differential_channels", "differential_rate", "photon_energy", "rate", "widths"]

_AXES = ("n_final", "spin_final", "mode")


def rate(
    b: ArrayLike,
    lepton: Lepton,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode: str | None = None,
) -> Values:
    """The rate of emission, Γ = ∫ dcosθ α ω |J|² / (1 − v' cosθ). Options left at None are summed.

    >>> from physics import Electron, units
    >>> round(rate(1e-4, Electron(n=1, spin=-1)) / (4 / 3 * units.ALPHA * 1e-4**2), 2)  # the classical rate
    1.0
    """
    check_options(spin_final=spin_final, mode=mode)
    return _total(b, lepton, n_final, resolved=False).select(spin_final=spin_final, mode=mode)


def differential_rate(
    b: ArrayLike,
    lepton: Lepton,
    theta: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode: str | None = None,
) -> Values:
    """dΓ/dcosθ = α ω |J|² / (1 − v' cosθ), for a photon at `theta` radians from B.

    >>> from physics import Electron
    >>> differential_rate(1, Electron(n=2), 0.0, n_final=0)  # along B only the first harmonic is seen
    0.0
    """
    check_options(spin_final=spin_final, mode=mode)
    return _differential(b, lepton, theta, n_final, resolved=False).select(spin_final=spin_final, mode=mode)


def channels(b: ArrayLike, lepton: Lepton) -> Channels:
    """`rate` by n_final, spin_final and mode."""
    return _total(b, lepton, None, resolved=True)


def differential_channels(b: ArrayLike, lepton: Lepton, theta: ArrayLike) -> Channels:
    """`differential_rate` by n_final, spin_final and mode."""
    return _differential(b, lepton, theta, None, resolved=True)


def photon_energy(b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int) -> Values:
    """The energy of the photon emitted at `theta` in a fall to `n_final`, in mc²; 0 if that is no fall.

    >>> from math import pi
    >>> from physics import Electron
    >>> photon_energy(4, Electron(n=1), pi / 2, 0)
    2.0
    """
    _leptons.check_lepton(lepton)
    shape, points = check.broadcast(b=check.field("b", b), pz=lepton.pz, theta=check.angle("theta", theta))
    kernel = partial(kernels.photon_energies, lepton.n, min(check.level("n_final", n_final), lepton.n))
    return check.result(_threads.over_points(kernel, points, (1,), 0.02).reshape(shape))


def widths(b: ArrayLike, n_max: int) -> Array:
    """The rest-frame rates of the electron's levels 0 to `n_max`, with shape b.shape + (n_max + 1, 2).

    The last axis is spin −1 and +1; for a positron, reverse it.
    """
    return _widths.tables("synchrotron", b, n_max)


def _final_levels(shape: tuple[int, ...], b: Array, lepton: Lepton, n_final: int | None) -> tuple[int, int]:
    level = check.optional_level("n_final", n_final)
    check_limits(shape, (lepton.n, _leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(b, lepton.n)
    return (0, lepton.n) if level is None else (level, level + 1)


def _as_channels(lepton: Lepton, rates: Array, shape: tuple[int, ...]) -> Channels:
    by_spin = rates.reshape(*shape, rates.shape[1], 2, 2, 2)
    return Channels(
        _leptons.in_spin_order(lepton, _leptons.over_initial_spin(lepton, by_spin, -3), -2), _AXES
    )


def _total(b: ArrayLike, lepton: Lepton, n_final: int | None, resolved: bool) -> Channels:
    _leptons.check_lepton(lepton)
    fields = check.field("b", b)
    shape, points = check.broadcast(b=fields, pz=lepton.pz)
    kernel = partial(kernels.rates, *_final_levels(shape, fields, lepton, n_final))
    # p_z only slows the clock, so each b is computed once.
    at_rest = check.broadcast(b=fields, n=lepton.n)[1]
    size = max(lepton.n, 1) if resolved else 1
    rates = _threads.over_points(kernel, at_rest, (size, 8), _widths.level_cost(lepton.n), 1)
    slowing = _leptons.slowing(points[:, 0], lepton.n, points[:, 1]).reshape(*shape, 1, 1)
    return _as_channels(lepton, (rates.reshape(*fields.shape, size, 8) * slowing).reshape(-1, size, 8), shape)


def _differential(
    b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int | None, resolved: bool
) -> Channels:
    _leptons.check_lepton(lepton)
    shape, points = check.broadcast(b=check.field("b", b), pz=lepton.pz, theta=check.angle("theta", theta))
    kernel = partial(
        kernels.differential_rates, lepton.n, *_final_levels(shape, points[:, 0], lepton, n_final)
    )
    size = max(lepton.n, 1) if resolved else 1
    return _as_channels(
        lepton, _threads.over_points(kernel, points, (size, 8), _widths.level_cost(lepton.n) / 16), shape
    )
