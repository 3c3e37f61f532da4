"""All shares of a Compton spectrum, against its total alone."""

from functools import partial

import numpy as np

from benchmarks.measure import best_time, duration, print_table
from physics import Electron, Photon, compton, set_threads

_POINTS, _GOAL = 1000, "≤ 5"
# b, the lepton, and the first and last energy. At the default rtol neither call interpolates.
_SPECTRA = {
    "b = 0.1, ten lines": (0.1, Electron(), (1e-3, 0.77)),
    "b = 0.01, 27 lines": (0.01, Electron(), (1e-3, 0.25)),
    "b = 10, below the first line": (10.0, Electron(), (1e-3, 2.0)),
    "b = 1, past the pair threshold": (1.0, Electron(), (0.01, 4.0)),
    "b = 0.3, from level 2": (0.3, Electron(2, 1), (1e-3, 1.0)),
}


def _row(name: str) -> list[object]:
    b, lepton, ends = _SPECTRA[name]
    given = b, lepton, Photon(np.geomspace(*ends, _POINTS), np.pi / 3)
    calls = partial(compton.cross_section, *given), partial(compton.contribution_channels, *given)
    # In turns, so that a slow spell of the machine does not fall on one side.
    total, every = np.min([[best_time(call, budget=0.1) for call in calls] for _ in range(3)], axis=0)
    shares = compton.contribution_channels(*given)
    error = np.max(abs((shares.select(diagram="s") + shares.select(diagram="u")) / calls[0]() - 1))
    return [name, duration(total), duration(every), f"**{every / total:.1f}**", _GOAL, f"{error:.0e}"]


def against_the_total() -> None:
    set_threads(1)
    header = ["Spectrum", "Total", "All shares", "Ratio", "Goal", "Their sum's error"]
    print_table(f"All shares of {_POINTS:,} energies, on one thread", header, map(_row, _SPECTRA))
    set_threads(None)
