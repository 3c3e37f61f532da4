"""Synchrotron emission, e → e γ and e → e γγ. Rates are in mc²/ħ."""

from functools import partial

from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels, check_options
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons
from physics._processes.entries import TableKind
from physics._processes.one_vertex import level_widths
from physics._processes.three_vertex import two_photon_emission
from physics.kernels.compiler.lane_type import LANES
from physics.kernels.processes.one_vertex import synchrotron as kernels
from physics.particles import Electron, Lepton

__all__ = [
    "channels",
    "differential_channels",
    "differential_rate",
    "photon_energy",
    "rate",
    "two_photon_channels",
    "two_photon_differential_rate",
    "two_photon_rate",
    "widths",
]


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
    shape, rays = _rays(b, lepton, theta)
    kernel = partial(kernels.photon_energies, lepton.n, min(check.level("n_final", n_final), lepton.n))
    return check.result(threads.over_points(kernel, rays, (1,), costs.KINEMATICS).reshape(shape))


def widths(b: ArrayLike, n_max: int) -> Array:
    """The rest-frame rates of the electron's levels 0 to `n_max`, with shape b.shape + (n_max + 1, 2).

    The last axis is spin −1 and +1; for a positron, reverse it.
    """
    return level_widths.tables("synchrotron", b, n_max)


def two_photon_differential_rate(
    b: ArrayLike,
    lepton: Lepton,
    omega_1: ArrayLike,
    theta_1: ArrayLike,
    theta_2: ArrayLike,
    delta_phi: ArrayLike | None,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    rtol: float = 1e-6,
) -> Values:
    """dΓ/(dω₁ dcosθ₁ dcosθ₂ dΔφ) = (α²/8π²) ω₁ω₂ |M|²/(1 − v' cosθ₂), the ½ for identical photons included.

    Δφ is φ₂ − φ₁, and None integrates over it. A fall by two levels or more includes the cascade through
    those between, which `rate` counts too, and warns of that.
    """
    picks = {"spin_final": spin_final, "mode_1": mode_1, "mode_2": mode_2}
    check_options(**picks)
    photons = omega_1, theta_1, theta_2, delta_phi
    return two_photon_emission.differential(b, lepton, photons, n_final, regulator, rtol, False).select(
        **picks
    )


def two_photon_channels(
    b: ArrayLike,
    lepton: Lepton,
    omega_1: ArrayLike,
    theta_1: ArrayLike,
    theta_2: ArrayLike,
    delta_phi: ArrayLike | None,
    *,
    regulator: str = "running",
    rtol: float = 1e-6,
) -> Channels:
    """`two_photon_differential_rate` by n_final, spin_final, mode_1 and mode_2."""
    photons = omega_1, theta_1, theta_2, delta_phi
    return two_photon_emission.differential(b, lepton, photons, None, regulator, rtol, True).channels()


def two_photon_rate(
    b: ArrayLike,
    lepton: Lepton,
    *,
    omega_min: ArrayLike,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_1: str | None = None,
    mode_2: str | None = None,
    regulator: str = "running",
    rtol: float = 1e-6,
) -> Values:
    """The total, with both photons above `omega_min` in the lepton's frame.

    It grows as ln(1/omega_min). A fall by more than 20 levels is refused: from a higher level, name an
    `n_final` within that reach.

    >>> from physics import Electron
    >>> share = two_photon_rate(1, Electron(1), omega_min=1e-3, rtol=1e-3) / rate(1, Electron(1))
    >>> 1e-4 < share < 1e-2
    True
    """
    picks = {"spin_final": spin_final, "mode_1": mode_1, "mode_2": mode_2}
    check_options(**picks)
    return two_photon_emission.total(b, lepton, omega_min, n_final, picks, regulator, rtol)


def _final_levels(shape: tuple[int, ...], b: Array, lepton: Lepton, n_final: int | None) -> tuple[int, int]:
    level = check.optional_level("n_final", n_final)
    check_limits(shape, (lepton.n, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(b, lepton.n)
    return (0, lepton.n) if level is None else (level, level + 1)


def _rays(b: ArrayLike, lepton: Lepton, theta: ArrayLike) -> tuple[tuple[int, ...], kernels.Ray]:
    leptons.check_lepton(lepton)
    shape, (b, pz, theta) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, theta=check.angle("theta", theta)
    )
    return shape, kernels.Ray(b=b, pz=pz, theta=theta)


def _total(b: ArrayLike, lepton: Lepton, n_final: int | None, resolved: bool) -> Channels:
    leptons.check_lepton(lepton)
    b = check.field("b", b)
    shape, _ = check.broadcast(b=b, pz=lepton.pz)
    kernel = partial(kernels.rates, *_final_levels(shape, b, lepton, n_final))
    size = max(lepton.n, 1) if resolved else 1
    # p_z only slows the clock, so each b is computed once.
    rates = threads.over_points(kernel, kernels.AtRest(b=b, n=lepton.n), (size, 8), costs.decay(lepton.n), 1)
    inverse_gamma = leptons.inverse_gamma(b, lepton.n, lepton.pz)[..., None, None]
    return leptons.as_channels(lepton, rates.reshape(*b.shape, size, 8) * inverse_gamma, shape)


def _differential(
    b: ArrayLike, lepton: Lepton, theta: ArrayLike, n_final: int | None, resolved: bool
) -> Channels:
    shape, rays = _rays(b, lepton, theta)
    kernel = partial(kernels.differential_rates, lepton.n, *_final_levels(shape, rays.b, lepton, n_final))
    size = max(lepton.n, 1) if resolved else 1
    rates = threads.over_points(kernel, rays, (size, 8), costs.decay(lepton.n) / (2 * LANES))
    return leptons.as_channels(lepton, rates, shape)


_EXAMPLE = {"b": 1.5, "lepton": Electron(2, pz=0.3), "theta": 1.0, "n_final": 1, "n_max": 2}
_EXAMPLE |= {"omega_1": 0.2, "theta_1": 1.0, "theta_2": 2.1, "delta_phi": 0.7, "omega_min": 0.05}
_EXAMPLE |= {name: {"lepton": Electron(1, pz=0.3)} for name in __all__ if name.startswith("two_photon")}
_RATE = TableKind(
    "synchrotron emission",
    "m c^2 / hbar",
    rate,
    channels,
    lambda lepton: max(lepton.n - 1, 0),
    needs_level=True,
)
_TABLES = {
    "synchrotron": _RATE,
    "synchrotron-differential": _RATE._replace(
        summary="synchrotron emission per cos(theta)",
        function=differential_rate,
        channels=differential_channels,
    ),
    "two-photon-emission": TableKind(
        "emission of two photons", "m c^2 / hbar", two_photon_rate, needs_level=True
    ),
}
