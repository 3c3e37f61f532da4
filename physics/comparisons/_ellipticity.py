"""Elliptical photons against classical limits and Kirchhoff's law."""

from collections.abc import Iterator

import numpy as np

from physics import MODES, Electron, Photon, Thermal, absorption, compton, plasma, published, synchrotron
from physics.comparisons._comparison import EXACT, Array, Comparison, Curve
from physics.units import THOMSON

_THOMSON_FIELD = 1e-5
_ELLIPTICITIES = np.radians(np.arange(-90.0, 91, 6))


def _thomson(omega: Array) -> Iterator[Curve]:
    for mode in MODES:
        ours = compton.cross_section(
            _THOMSON_FIELD, Electron(), Photon(omega, 0.5, mode, ellipticity=np.pi / 4)
        )
        yield Curve(
            mode, ours, published.magnetic_thomson(_THOMSON_FIELD, omega, 0.5, mode, ellipticity=np.pi / 4)
        )


def _first_harmonic(theta: Array) -> Iterator[Curve]:
    light, cos = synchrotron.stokes(1e-6, Electron(1, -1), theta), np.cos(theta)
    yield Curve("V", light.V / light.I, 2 * cos / (1 + cos**2))


def _kirchhoff(ellipticity: Array) -> Iterator[Curve]:
    """From level 2 to the lowest, where the electron is then at rest."""
    b, theta = 1.0, 1.0
    omega = absorption.line_energy(b, Electron(), theta, 2)
    upper = Electron(2, -1, omega * np.cos(theta))
    flux = (1 + omega * np.sin(theta) ** 2) / (1 + omega)  # 1 − v cosθ of the upper state
    for mode in MODES:
        emitted = synchrotron.differential_rate(
            b, upper, theta, n_final=0, mode=mode, ellipticity=ellipticity
        )
        area = absorption.line_strength(
            b, Electron(), theta, 2, spin_final=-1, mode=mode, ellipticity=ellipticity
        )
        yield Curve(mode, emitted, omega**2 / (4 * np.pi**2) * flux * THOMSON * area)


def _doppler_core(ellipticity: Array) -> Iterator[Curve]:
    given = 1e-3, Thermal(0.01), Photon(1e-3, 1.0, "O", ellipticity=ellipticity)
    yield Curve(
        "O", plasma.scattering_cross_section(*given), plasma.absorption_cross_section(*given, profile="sharp")
    )


COMPARISONS = (
    Comparison(
        name="circular-thomson",
        title="Compton: magnetic Thomson limit, circular light",
        source=published.magnetic_thomson.source,
        conditions="b = 10⁻⁵, θ = 0.5, χ = π/4; the limit's own error is of order b",
        tolerance=1e-4,
        x_quantity="omega",
        y_quantity="cross section",
        x=_THOMSON_FIELD * np.r_[np.geomspace(0.01, 0.8, 20), np.linspace(1.2, 1.8, 4)],
        evaluate=_thomson,
        joined=False,
    ),
    Comparison(
        name="circular-first-harmonic",
        title="Synchrotron: circular polarisation of the first harmonic",
        source="A classical charge on a circle: V/I = 2cosθ/(1 + cos²θ)",
        conditions="b = 10⁻⁶, n = 1, spin −1, p_z = 0; the limit's own error is of order b",
        tolerance=1e-6,
        x_quantity="theta",
        y_quantity="Stokes parameter",
        x=np.radians(np.linspace(0, 180, 20)),
        evaluate=_first_harmonic,
        log_x=False,
        log_y=False,
    ),
    Comparison(
        name="elliptical-kirchhoff",
        title="Synchrotron: Kirchhoff's law for every ellipse",
        source="Einstein's relation dΓ/dcosθ = (ω²/4π²)(1 − v cosθ) ∫σ dω, with our own absorption line",
        conditions="b = 1, θ = 1, from n = 2 with spin −1 to an electron at rest on n = 0",
        tolerance=EXACT,
        x_quantity="ellipticity",
        y_quantity="rate",
        x=_ELLIPTICITIES,
        evaluate=_kirchhoff,
        log_x=False,
        log_y=False,
    ),
    Comparison(
        name="elliptical-thermal-line",
        title="Compton: a thermal line of elliptical light",
        source="In a line's Doppler core scattering is absorption, here our own in lines of no width",
        conditions="b = 0.001, kT = 0.01, ω = b, θ = 1; the limit's own error is the ratio of the widths",
        tolerance=1e-4,
        x_quantity="ellipticity",
        y_quantity="cross section",
        x=_ELLIPTICITIES[15:],
        evaluate=_doppler_core,
        log_x=False,
        log_y=False,
    ),
)
