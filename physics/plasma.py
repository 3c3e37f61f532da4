"""A photon in a hot plasma: averages over leptons with a `Thermal` distribution, per lepton.

The options are those of `physics.compton`. A photon's `mode` of None is averaged, or summed for emission.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import Array, Values
from physics._calls.channels import Channels
from physics._calls.estimate import Estimate
from physics._calls.validity import WorkLimitError, check_field, check_limits
from physics._numerics.quadrature import Integral
from physics._processes import leptons
from physics._processes.averages import redistribution as between_photons
from physics._processes.averages import rosseland, sharp_lines
from physics._processes.averages import thermal_scattering as opacity
from physics._processes.averages.batches import checked, in_batches
from physics._processes.averages.fitted_compton import Scattering
from physics._processes.averages.maxwellian import DEPTH, Bath, bath_of, depths, light_cone
from physics._processes.entries import Features, TableKind
from physics._processes.one_vertex import level_widths
from physics._processes.one_vertex.absorption import PROFILES
from physics._processes.one_vertex.cyclotron import Resonance
from physics._processes.two_vertex.compton import channel_picks
from physics._processes.two_vertex.truncation import warns_if_truncated
from physics._processes.two_vertex.virtual_lepton import Options, checked_options
from physics.particles import Photon, Thermal
from physics.units import THOMSON

__all__ = [
    "absorption_cross_section",
    "cut_offs",
    "emissivity",
    "momentum_cdf",
    "redistribution",
    "rosseland_mean",
    "rosseland_means",
    "scattering_channels",
    "scattering_cross_section",
]

_BATCH = 2048
_DIRECTIONS = ("parallel", "perpendicular")


@warns_if_truncated
def scattering_cross_section(
    b: ArrayLike,
    thermal: Thermal,
    photon: Photon,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """⟨(1 − v cosθ) σ⟩ in σ_T. Times the density of leptons it is one over the mean free path.

    >>> from physics import Photon, Thermal
    >>> round(scattering_cross_section(10, Thermal(1e-6), Photon(1e-4, np.pi / 2, "O")), 3)
    1.0
    """
    chosen = checked_options(regulator, widths, n_virtual_max, rtol)
    picks = channel_picks(photon, spin_final, mode_final)
    finals = {"n_final": check.optional_level("n_final", n_final), **picks}
    return _scattering(b, thermal, photon, chosen, **finals).select(mode=photon.mode)


@warns_if_truncated
def scattering_channels(
    b: ArrayLike,
    thermal: Thermal,
    photon: Photon,
    *,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Channels:
    """`scattering_cross_section` of both modes from one pass; the photon's own mode is ignored."""
    return _scattering(b, thermal, photon, checked_options(regulator, widths, n_virtual_max, rtol)).channels()


def momentum_cdf(
    b: ArrayLike, thermal: Thermal, photon: Photon, pz: ArrayLike, *, rtol: float = 1e-6
) -> Values:
    """The probability that the lepton which scatters this photon has a momentum below `pz`, to within `rtol`.

    >>> from physics import Photon, Thermal
    >>> round(momentum_cdf(1, Thermal(0.01), Photon(0.1, np.pi / 2), 0.0), 6)
    0.5
    """
    check.instance("photon", photon, Photon)
    chosen = checked_options("running", "synchrotron", None, 0.5 * check.tolerance(rtol))
    below = _scattering(b, thermal, photon, chosen, upto=check.momentum("pz", pz), mode=photon.mode)
    whole = _scattering(b, thermal, photon, chosen, mode=photon.mode).select(mode=photon.mode)
    # A far tail need not have digits of its own, so its error is not read.
    return check.result(np.minimum(below.both.select(mode=photon.mode)[0] / whole, 1))


def absorption_cross_section(
    b: ArrayLike,
    thermal: Thermal,
    photon: Photon,
    *,
    profile: str = "natural",
    n_final: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """⟨(1 − v cosθ) σ⟩ of cyclotron absorption in σ_T, without stimulated emission, at the field b = B/B_Q.

    `profile` is "natural" or "lorentz", as in `absorption.cross_section`. "sharp" lines have no width of
    their own: each diverges at its cut-off, ω sinθ = E₀' − E₀, and is 0 above it. `n_final` picks the lines
    that end on one level.
    """
    profile = check.one_of("profile", profile, (*PROFILES, "sharp"))
    n_final, rtol = check.optional_level("n_final", n_final), check.tolerance(rtol)
    shape, bath, _ = bath_of(b, thermal, photon)
    _check_one_vertex(shape, bath, n_final)

    def work(field: float, rows: Array) -> Integral:
        if profile == "sharp":
            return sharp_lines.absorption(bath.only(field, rows), n_final)
        return opacity.absorption(bath.only(field, rows), profile, n_final, rtol)

    return _by_mode(in_batches(work, bath.b, 2, _BATCH), shape, rtol).select(mode=photon.mode)


def emissivity(b: ArrayLike, thermal: Thermal, photon: Photon) -> Values:
    """Photons per lepton, time (ħ/mc²), energy (mc²) and cosθ, in sharp lines, at the field b = B/B_Q.

    The plasma must have `levels="thermal"`. The upper level of each line is then e^{−ω/kT} times as full as
    the lower, which is Kirchhoff's law.
    """
    shape, bath, _ = bath_of(b, thermal, photon)
    if not bath.is_filled:
        raise ValueError(
            'levels = "lowest": a lepton on the lowest level cannot emit. '
            'For a plasma\'s emissivity, use Thermal(kT, levels="thermal").'
        )
    _check_one_vertex(shape, bath, None)
    sigma = in_batches(
        lambda field, rows: sharp_lines.absorption(bath.only(field, rows), None), bath.b, 2, _BATCH
    )
    boltzmann = np.exp(-0.5 * (bath.k_plus + bath.k_minus) / bath.kT)
    with np.errstate(invalid="ignore"):
        rates = np.where(
            boltzmann > 0, bath.omega**2 / (4 * math.pi**2) * THOMSON * boltzmann * sigma.value, 0
        )
    return Channels(rates.T.reshape(*shape, 2), ("mode",)).select(mode=photon.mode)


@warns_if_truncated
def redistribution(
    b: ArrayLike,
    thermal: Thermal,
    photon: Photon,
    omega_final: ArrayLike,
    theta_final: ArrayLike,
    *,
    n_final: int | None = None,
    spin_final: int | None = None,
    mode_final: str | None = None,
    regulator: str = "running",
    widths: str = "synchrotron",
    n_virtual_max: int | None = None,
    rtol: float = 1e-6,
) -> Values:
    """⟨(1 − v cosθ) dσ/dω'dcosθ'⟩ in σ_T/mc². It is infinite, but integrable, where the photon is unchanged.

    Detailed balance needs `levels="thermal"`, or `n_final=0`: on the lowest level alone, an excitation has no
    reverse. It is then exact under `regulator="none"`. With widths, on the lowest level and below k⊥ = 2, it
    holds to 0.3% of the sum over both photons' modes, and to 5×10⁻⁵ of it up to b = 0.1.
    """
    chosen = checked_options(regulator, widths, n_virtual_max, rtol)
    picks = channel_picks(photon, spin_final, mode_final)
    mode, n_final = picks.pop("mode"), check.optional_level("n_final", n_final)
    shape, bath, (omega, theta) = bath_of(
        b,
        thermal,
        photon,
        omega_final=check.energy("omega_final", omega_final),
        theta_final=check.angle("theta_final", theta_final),
    )
    final = np.array(light_cone(omega, theta, bath.rapidity))
    between_photons.check(shape, bath, final, chosen, n_final, mode)

    def work(field: float, rows: Array) -> Integral:
        scattering = Scattering(field, chosen, thermal.charge, n_final=n_final, **picks)
        return between_photons.cross_section(bath.only(field, rows), final[:, rows], omega[rows], scattering)

    return _by_mode(in_batches(work, bath.b, 2, 8 * _BATCH), shape, rtol).select(mode=mode)


def rosseland_mean(b: ArrayLike, thermal: Thermal, direction: str, *, rtol: float = 1e-5) -> Values:
    """The Rosseland mean of scattering in σ_T, for a flux "parallel" or "perpendicular" to B.

    It belongs to the plasma's own frame, so the drift does not enter.

    >>> from physics import Thermal
    >>> round(rosseland_mean(1, Thermal(1e-4), "parallel", rtol=1e-3) / (8 * np.pi**2 / 5 * 1e-8), 2)
    1.0
    """
    chosen = _DIRECTIONS.index(check.one_of("direction", direction, _DIRECTIONS))
    return rosseland_means(b, thermal, rtol=rtol)[chosen]


def rosseland_means(b: ArrayLike, thermal: Thermal, *, rtol: float = 1e-5) -> tuple[Values, Values]:
    """`rosseland_mean` parallel and perpendicular to B, from one pass."""
    check.instance("thermal", thermal, Thermal)
    shape, (fields, kT, _) = check.broadcast(b=check.field("b", b), kT=thermal.kT, drift=thermal.drift)
    chosen, is_filled = checked_options("running", "synchrotron", None, rtol), thermal.levels == "thermal"
    _check_rosseland(shape, fields, kT, is_filled, chosen)

    def work(field: float, rows: Array) -> Integral:
        top = rosseland.photons(field, kT[rows], rosseland.last_x(rtol) + 0 * rows, 0 * rows, is_filled)
        x = top.reached(DEPTH).max()
        sigma = opacity.Scatterer(
            Scattering(field, replace(chosen, rtol=0.4 * rtol), thermal.charge), math.inf, x
        )
        return rosseland.mean(field, kT[rows], is_filled, sigma, rtol)

    found = in_batches(work, fields, 2, 4)
    return checked(found, shape, rtol, 0), checked(found, shape, rtol, 1)


def cut_offs(b: float, theta: float, omega_max: float) -> list[Resonance]:
    """Where the lines of the lowest level end, ω sinθ = E₀' − 1, whatever the temperature and the drift.

    Each has the width over which it falls: that of the level's broader spin.

    >>> [round(each.omega, 9) for each in cut_offs(4, np.pi / 2, 3)]
    [2.0]
    """
    field = check.single("b", check.field("b", b))
    sine = check.single("theta", leptons.sine(check.angle("theta", theta)))
    k_perp = sine * check.single("omega_max", check.energy("omega_max", omega_max))
    highest = int(k_perp * (2 + k_perp) / (2 * field))
    check_limits((), (highest, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    rates = level_widths.table("synchrotron", field, highest)
    return [
        Resonance(n, -1, 2 * n * field / (math.sqrt(1 + 2 * n * field) + 1) / sine, rates[n, 0] / sine)
        for n in range(1, highest + 1)
    ]


def _by_mode(found: Integral, shape: tuple[int, ...], rtol: float) -> Estimate:
    both = np.moveaxis(np.array(found), 1, -1).reshape(2, *shape, 2)
    return Estimate(Channels(both, ("mode",), ("mode",)), rtol)


def _scattering(
    b: Any,
    thermal: Thermal,
    photon: Photon,
    chosen: Options,
    upto: Any = np.inf,
    mode: str | None = None,
    **finals: Any,
) -> Estimate:
    shape, bath, (last,) = bath_of(b, thermal, photon, pz=upto)
    n_final = finals.get("n_final")
    depth = depths(bath, chosen.rtol, n_final)[1]
    opacity.check_scattering(shape, bath, chosen, depth, n_final, mode)

    def work(field: float, rows: Array) -> Integral:
        part = bath.only(field, rows)
        x = part.reached(depth[rows]).max()
        sigma = opacity.Scatterer(Scattering(field, chosen, thermal.charge, **finals), part.k_perp.max(), x)
        return sigma(part, chosen.rtol, last[rows])

    return _by_mode(in_batches(work, bath.b, 2, _BATCH), shape, chosen.rtol)


def _check_one_vertex(shape: tuple[int, ...], bath: Bath, n_final: int | None) -> None:
    highest = bath.reached(DEPTH) if n_final is None else np.maximum(bath.highest_filled(DEPTH), n_final)
    check_limits(shape, (highest, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(bath.b, n_final)


def _check_rosseland(shape: tuple[int, ...], b: Array, kT: Array, is_filled: bool, chosen: Options) -> None:
    """Tries photons of several energies, along B and across it."""
    x, versine = np.tile(np.linspace(0.25, 1, 4) * rosseland.last_x(chosen.rtol), 2), np.repeat([0, 1], 4)
    columns = (each.ravel() for each in np.broadcast_arrays(b[:, None], kT[:, None], x, versine))
    b, kT, x, versine = columns
    bath = rosseland.photons(b, kT, x, versine, is_filled)
    try:
        opacity.check_scattering(
            (*shape, 8), bath, chosen, depths(bath, rosseland.tolerance_at(x, chosen.rtol))[1], None
        )
    except WorkLimitError as error:
        error.within = np.asarray(error.within.all(axis=-1))
        raise


def _features(b: float, thermal: Thermal, photon: Photon, profile: str = "natural") -> Features:
    if profile == "sharp":
        return _sharp_features(b, thermal, photon)
    return Features(cut_offs(b, photon.theta, photon.omega))


def _sharp_features(b: float, thermal: Thermal, photon: Photon) -> Features:
    """Every pair of levels has a cut-off, at which its line diverges."""
    _, bath, _ = bath_of(b, thermal, photon)
    lower, upper = np.ogrid[: int(bath.highest_filled(DEPTH)[0]) + 1, : int(bath.reached(DEPTH)[0]) + 2]
    k_perp = leptons.rest_energy(b, upper) - leptons.rest_energy(b, lower)
    below = k_perp[(k_perp > 0) & (k_perp < bath.k_perp[0])]
    return Features((), (below * photon.omega / bath.k_perp[0]).tolist())


_EXAMPLE = {
    "b": 1.5,
    "thermal": Thermal(0.05, 0.3),
    "photon": Photon(1.1, 1.0, phi=0.2),
    "omega_final": 1.05,
    "theta_final": 1.3,
    "direction": "parallel",
    "pz": 0.4,
    "theta": 1.0,
    "omega_max": 4,
    "emissivity": {"thermal": Thermal(0.05, 0.3, "thermal"), "photon": Photon(0.9, 1.0, phi=0.2)},
    **{name: {"thermal": Thermal(0.005, 0.3)} for name in ("rosseland_mean", "rosseland_means")},
}
_TABLES = {
    "thermal-scattering": TableKind(
        "Compton scattering by a thermal plasma, per lepton",
        "sigma_T",
        scattering_cross_section,
        features=_features,
    ),
    "thermal-absorption": TableKind(
        "cyclotron absorption by a thermal plasma, per lepton",
        "sigma_T",
        absorption_cross_section,
        features=_features,
    ),
    "thermal-emissivity": TableKind(
        "photons per lepton, time, energy and cos(theta)",
        "1 / hbar",
        emissivity,
        features=_sharp_features,
        needs_level=True,
    ),
    "redistribution": TableKind(
        "thermal scattering per omega_final and cos(theta_final)", "sigma_T / (m c^2)", redistribution
    ),
    "scatterer-momentum": TableKind("probability that the scattering lepton is below pz", "1", momentum_cdf),
    "rosseland": TableKind("Rosseland mean of scattering, per lepton", "sigma_T", rosseland_mean),
}
