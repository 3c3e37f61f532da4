"""Elliptical photons, against linear ones in the same calls.

`python -m benchmarks.ellipticity FOLDER` also times the linear ones against the checkout in that folder.
"""

import itertools
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import against
from benchmarks.measure import duration, print_table
from physics import (
    Electron,
    Photon,
    Thermal,
    absorption,
    clear_caches,
    collect_notes,
    compton,
    one_thread,
    pair_creation,
    plasma,
    synchrotron,
)

_GOAL, _TURNS = "≤ 2", 5
_ELLIPTICITIES = (0.3, np.pi / 4)
_OMEGA, _ANGLES = np.geomspace(0.01, 0.35, 500), np.linspace(0, np.pi, 500)
_LINES = np.linspace(0.03, 0.25, 200)


def _spectrum(omega: Any = _OMEGA, theta: Any = 1.0, **chi: float) -> Photon:
    """At a positive ellipticity, X is the mode that hardly resonates."""
    return Photon(omega, theta, "X", **chi)


def _hot(theta: float, rtol: float, **chi: float) -> object:
    return plasma.scattering_cross_section(0.07, Thermal(0.01), _spectrum(_LINES, theta, **chi), rtol=rtol)


CALLS: dict[str, Callable[..., object]] = {
    "Compton, one point": lambda **chi: compton.cross_section(0.1, Electron(), _spectrum(0.15, **chi)),
    "Compton spectrum": lambda **chi: compton.cross_section(0.1, Electron(), _spectrum(**chi)),
    "Compton spectrum, rtol 1e-4": lambda **chi: compton.cross_section(
        0.1, Electron(), _spectrum(**chi), rtol=1e-4
    ),
    "Compton spectrum, 1° from B": lambda **chi: compton.cross_section(
        0.1, Electron(), _spectrum(theta=0.017, **chi)
    ),
    "Compton against θ, rtol 1e-4": lambda **chi: compton.cross_section(
        0.1, Electron(), _spectrum(0.25, _ANGLES, **chi), rtol=1e-4
    ),
    "Compton against p_z, rtol 1e-4": lambda **chi: compton.cross_section(
        0.1, Electron(pz=np.linspace(-1, 2, 500)), _spectrum(0.15, **chi), rtol=1e-4
    ),
    "Compton pattern": lambda **chi: compton.differential_cross_section(
        0.1, Electron(), _spectrum(0.35, **chi), _ANGLES
    ),
    "Compton shares": lambda **chi: compton.contribution_channels(0.1, Electron(), _spectrum(**chi)),
    "Absorption": lambda **chi: absorption.cross_section(0.1, Electron(), _spectrum(**chi)),
    "Synchrotron pattern": partial(synchrotron.differential_rate, 0.1, Electron(20), _ANGLES, mode="X"),
    "Pair creation": lambda **chi: pair_creation.one_photon_rate(0.5, _spectrum(30 * _OMEGA, **chi)),
    "Thermal scattering": partial(_hot, 1.0, 1e-6),
    "Thermal scattering, rtol 1e-3": partial(_hot, 1.0, 1e-3),
    "Thermal scattering, 10° from B": partial(_hot, 0.17, 1e-6),
    "Thermal scattering, 10° from B, rtol 1e-3": partial(_hot, 0.17, 1e-3),
    "Thermal absorption": lambda **chi: plasma.absorption_cross_section(
        0.07, Thermal(0.01), _spectrum(_LINES[::10], **chi)
    ),
    "Emissivity": lambda **chi: plasma.emissivity(
        0.07, Thermal(0.01, levels="thermal"), _spectrum(_LINES, **chi)
    ),
    "Redistribution": lambda **chi: plasma.redistribution(
        0.07, Thermal(0.01), _spectrum(0.07, **chi), _LINES[:, None] / 2, _ANGLES[::20]
    ),
}


def _seconds(calls: list[Callable[[], object]]) -> list[float]:
    """The least CPU time of each, in turns, on one thread and with nothing remembered."""

    def once(call: Callable[[], object]) -> float:
        clear_caches()
        start = time.process_time()
        call()
        return time.process_time() - start

    with one_thread(), collect_notes():
        return np.min([[once(call) for call in calls] for _ in range(_TURNS)], axis=0).tolist()


def _row(name: str) -> list[object]:
    linear, *others = _seconds(
        [CALLS[name], *(partial(CALLS[name], ellipticity=chi) for chi in _ELLIPTICITIES)]
    )
    return [name, duration(linear), *(f"**{each / linear:.2f}**" for each in others), _GOAL]


def against_linear_photons() -> None:
    header = ["Call", "Linear", "χ = 0.3, over that", "χ = π/4", "Goal"]
    print_table("Elliptical photons, by CPU time on one thread", header, map(_row, CALLS))


def serve() -> None:
    """Prints the time of each linear call that standard input numbers."""
    for line in sys.stdin:
        print(*_seconds([[*CALLS.values()][int(line)]]), flush=True)


def linear_photons_against(other: Path) -> None:
    here = Path(__file__).resolve().parents[1]
    script = f"import sys, physics; sys.path.insert(0, {str(here)!r}); "
    script += "from benchmarks.ellipticity import serve; serve()"
    with against.python(script, here, None) as ours, against.python(script, other.resolve(), None) as theirs:

        def row(index: int, name: str) -> list[object]:
            turns = [[against.answer(side, index) for side in (ours, theirs)] for _ in range(_TURNS)]
            one, another = np.min(turns, axis=0)
            return [name, duration(one), duration(another), f"**{one / another:.2f}**"]

        rows = itertools.starmap(row, enumerate(CALLS))
        print_table("Linear photons, by CPU time on one thread", ["Call", "Here", "There", "Ratio"], rows)


if __name__ == "__main__":
    against_linear_photons()
    for folder in sys.argv[1:]:
        linear_photons_against(Path(folder))
