"""How well the Compton total's error estimate holds: random calls against the same calls run to 1e-10."""

from typing import Any

import numpy as np

from benchmarks.measure import print_table
from physics import REGULATORS, Electron, Photon, absorption, collect_notes, compton

_CASES = 5000
_TOLERANCES = (1e-3, 1e-4, 1e-5, 1e-6, 1e-8)


def _errors(random: np.random.Generator) -> list[float]:
    """Of one random call at each tolerance, in units of it; 0 where a warning owned up to a miss."""

    def pick(*options: Any) -> Any:
        return options[random.integers(len(options))]

    b, theta = np.exp(random.uniform(np.log(3e-3), np.log(100))), random.uniform(0, np.pi)
    n = pick(0, 0, random.integers(1, 3), random.integers(1, 10))
    lepton = Electron(n, pick(None, -1, 1) if n else None, pick(0.0, 2 * random.normal()))
    line = absorption.line_energy(b, lepton, theta, n + 1 + random.integers(pick(3, 12, 30)))
    photon = Photon(
        line * pick(10 ** random.uniform(-3, 0), random.uniform(0.5, 1)), theta, pick(None, *"OX")
    )
    channel = {
        "n_final": pick(None, random.integers(n + 4)),
        "spin_final": pick(None, -1, 1),
        "mode_final": pick(None, *"OX"),
    }
    options = {"regulator": pick(*REGULATORS[:3]), **pick({}, channel)}
    converged, errors = compton.cross_section(b, lepton, photon, rtol=1e-10, **options), []
    for rtol in _TOLERANCES:
        with collect_notes() as notes:
            value = compton.cross_section(b, lepton, photon, rtol=rtol, **options)
        warned = any("rtol" in note for note in notes)
        errors.append(0 if warned or converged < 1e-200 else abs(value / converged - 1) / rtol)
    return errors


def silent_misses() -> None:
    random = np.random.default_rng(0)
    errors = np.array([_errors(random) for _ in range(_CASES)]).T
    rows = (
        [f"{rtol:.0e}", np.count_nonzero(each > 1), f"{each.max():.2g}"]
        for rtol, each in zip(_TOLERANCES, errors, strict=True)
    )
    header = ["rtol", "Missed without a warning", "Worst error / rtol"]
    print_table(f"{_CASES:,} random Compton totals", header, rows)
