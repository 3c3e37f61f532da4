"""Compton scattering against its published limits."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from physics import MODES, Electron, Photon, compton, published
from physics.comparisons._comparison import EXACT, Array, Comparison, Curve

_TREE_LEVEL: dict[str, Any] = {"n_final": 0, "regulator": "none", "rtol": EXACT / 10}
_FINAL_ANGLES = np.radians(np.arange(1, 180, 2))


def _klein_nishina(omega: Array) -> Iterator[Curve]:
    ours = compton.cross_section(0.03, Electron(), Photon(omega, 0.5), regulator="none", rtol=1e-4)
    yield Curve("unpolarised", ours, published.klein_nishina(0.03, omega, 0.5))


def _magnetic_thomson(omega: Array) -> Iterator[Curve]:
    for mode in MODES:
        ours = compton.cross_section(1e-4, Electron(), Photon(omega, 1.0, mode))
        yield Curve(mode, ours, published.magnetic_thomson(1e-4, omega, 1.0, mode))


def _along_field(omega: Array) -> Iterator[Curve]:
    for mode in MODES:
        ours = compton.cross_section(3, Electron(), Photon(omega, 0), mode_final=mode, **_TREE_LEVEL)
        yield Curve(mode, ours, published.along_field(3, omega, 0, mode))


def _along_field_differential(theta: Array) -> Iterator[Curve]:
    for mode in MODES:
        ours = compton.differential_cross_section(
            3, Electron(), Photon(5, 0), theta, mode_final=mode, **_TREE_LEVEL
        )
        yield Curve(mode, ours, published.along_field_differential(3, 5, 0, theta, mode))


def _lowest_level(omega: Array) -> Iterator[Curve]:
    ours = compton.cross_section(10, Electron(), Photon(omega, 1.0, "O"), n_virtual_max=0, **_TREE_LEVEL)
    yield Curve("O", ours, published.lowest_level(10, omega, 1.0, "O"))


def _proper_time(theta: Array) -> Iterator[Curve]:
    for mode, mode_final in product(MODES, MODES):
        photon = Photon(1.3, 1.0, mode)
        ours = compton.differential_cross_section(
            0.5, Electron(), photon, theta, mode_final=mode_final, **_TREE_LEVEL
        )
        theirs = published.proper_time_differential(0.5, 1.3, 1.0, theta, None, mode, mode_final)
        yield Curve(f"{mode} → {mode_final}", ours, theirs)


COMPARISONS = (
    Comparison(
        name="klein-nishina",
        title="Compton scattering: Klein–Nishina",
        source=published.klein_nishina.source,
        conditions="b = 0.03, θ = 0.5 rad, tree level; the field's own effect is of order (b/ω)²",
        tolerance=3e-3,
        x_quantity="omega",
        y_quantity="cross section",
        x=np.linspace(0.7, 1.5, 9),
        evaluate=_klein_nishina,
        log_x=False,
        log_y=False,
    ),
    Comparison(
        name="magnetic-thomson",
        title="Compton scattering: magnetic Thomson limit",
        source=published.magnetic_thomson.source,
        conditions="b = 0.0001, θ = 1 rad, below the second line; recoil adds about ω²/|ω − b|",
        tolerance=3e-3,
        x_quantity="omega",
        y_quantity="cross section",
        x=np.geomspace(3e-6, 1.7e-4, 50),
        evaluate=_magnetic_thomson,
    ),
    Comparison(
        name="along-field",
        title="Compton scattering along B",
        source=published.along_field.source,
        conditions="b = 3, θ = 0, n = 0 → 0, tree level, by final mode",
        tolerance=EXACT,
        x_quantity="omega",
        y_quantity="cross section",
        x=np.geomspace(0.03, 100, 90),
        evaluate=_along_field,
    ),
    Comparison(
        name="along-field-angles",
        title="Compton scattering along B: angular pattern",
        source=published.along_field_differential.source,
        conditions="b = 3, ω = 5, θ = 0, n = 0 → 0, tree level, by final mode",
        tolerance=EXACT,
        x_quantity="theta_final",
        y_quantity="cross section per cosine",
        x=_FINAL_ANGLES,
        evaluate=_along_field_differential,
        log_x=False,
    ),
    Comparison(
        name="lowest-level",
        title="Compton scattering: lowest-level approximation",
        source=published.lowest_level.source,
        conditions="b = 10, θ = 1 rad, real and virtual electrons on n = 0, up to the pair threshold",
        tolerance=EXACT,
        x_quantity="omega",
        y_quantity="cross section",
        x=np.linspace(0.02, 1.99, 80) / np.sin(1.0),
        evaluate=_lowest_level,
        log_x=False,
    ),
    Comparison(
        name="proper-time",
        title="Compton scattering: proper time against the sum over levels",
        source=published.proper_time_differential.source,
        conditions="b = 0.5, ω = 1.3, θ = 1 rad, n = 0 → 0, tree level",
        tolerance=EXACT,
        x_quantity="theta_final",
        y_quantity="cross section per cosine",
        x=_FINAL_ANGLES,
        evaluate=_proper_time,
        log_x=False,
    ),
)
