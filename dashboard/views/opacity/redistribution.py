"""Where a hot plasma sends the photons of one energy and angle."""

import math

import numpy as np

from dashboard.model import Axis, MapPlot, Series, Values, X, Y, lib, radians, styles
from dashboard.model.quantities import ENERGY, FINAL_ANGLE, FINAL_ENERGY, PER_ENERGY
from dashboard.views.opacity.lines import plasma
from dashboard.views.shared.controls import photon
from dashboard.views.shared.ranges import Span, beam

REDISTRIBUTION = PER_ENERGY.called("redistribution", "dσ/dω′dcosθ′", r"d\sigma/d\omega'\,d\cos\theta'")

_DEPTH = 7
"""The leptons that show have less than this E/kT."""
_MOST_RIDGES = 6


def _light_cone(p: Values, rapidity: float | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The photon's ω ± k_z, as a lepton with this rapidity sees it."""
    half, growth = math.radians(p.theta) / 2, np.exp(rapidity)
    return 2 * p.omega * math.cos(half) ** 2 / growth, 2 * p.omega * math.sin(half) ** 2 * growth


def _rapidities(p: Values, depth: float) -> Span:
    centre, reach = math.asinh(p.drift), math.acosh(1 + depth * p.kT)
    return centre - reach, centre + reach


def _energies(p: Values, angles: Span) -> Span:
    """What the leptons of the lowest level can give the photon, if they stay on it."""
    rapidity = np.linspace(*_rapidities(p, _DEPTH), 9)[:, None]
    plus, minus = _light_cone(p, rapidity)
    half = np.radians(np.linspace(*angles, 19)) / 2
    up, down = np.cos(half) ** 2 * np.exp(-rapidity), np.sin(half) ** 2 * np.exp(rapidity)
    gain, linear = plus + minus + plus * minus, up * (1 + minus) + down * (1 + plus)
    omega = gain / (linear + np.sqrt(np.maximum(linear**2 - 4 * up * down * gain, 0)))
    return 0.0 if gain[4, 0] > 3 * p.b else float(omega.min()), float(omega.max())


def _ridges(p: Values) -> list[Series]:
    """A lepton that resonates radiates as its upper level does: along one curve for each fall."""
    (low, high), (plus, minus) = _rapidities(p, 2 * _DEPTH), _light_cone(p, 0.0)
    ends = np.array(_light_cone(p, np.array([low, high]))).sum(axis=0)
    found = []
    for n in range(1, min(int((ends.max() + plus * minus) / (2 * p.b)), _MOST_RIDGES) + 1):
        roots = np.roots([minus, plus * minus - 2 * n * p.b, plus])
        for growth in roots.real[
            (roots.imag == 0) & (roots.real > math.exp(low)) & (roots.real < math.exp(high))
        ]:
            upper = lib.Electron(n, pz=0.5 * (growth - 1 / growth + plus - minus))
            found += [
                Series(
                    f"{n} → {final}",
                    lib.synchrotron.photon_energy(p.b, upper, radians(X), final),
                    styles.Style("white", "dotted", 1.0, 0.6),
                )
                for final in range(n)
            ]
    return found[:_MOST_RIDGES]


def scattered(p: Values) -> MapPlot:
    angles = beam(math.asinh(p.drift))
    return MapPlot(
        f"Where ω = {p.show(ENERGY, p.omega, 3)} goes",
        Axis(FINAL_ANGLE, angles, bounds=(0, 180)),
        Axis(FINAL_ENERGY, _energies(p, angles), bounds=(0, 1e12)),
        Axis(REDISTRIBUTION, log=True, decades=5),
        lib.plasma.redistribution(p.b, plasma(p), photon(p, p.mode), Y, radians(X), rtol=p.rtol),
        series=_ridges(p),
        ridges=True,
        cells=(60, 60) if p.levels == "lowest" else (30, 30),
    )
