"""The ladder of Landau levels, with an arrow for each way down from one of them."""

import numpy as np

from dashboard.model import Axis, Diagram, Segment, Values, evaluate, lib, styles
from dashboard.model.quantities import ENERGY, RATE, UNLABELLED, pretty
from dashboard.views._controls import SPIN_NAMES, lepton
from physics import SPINS

LEVEL_ENERGY = ENERGY.called("energy of the level", "E₀", r"E_0 = \sqrt{1 + 2nb}")

_MOST_ARROWS = 8
"""For each final spin."""
_MOST_RUNGS = 40


def _percent(share: float) -> str:
    return f"{pretty(100 * share, 3 if share > 0.1 else 2)}%" if share >= 1e-5 else pretty(share, 1)


def _rungs(p: Values, energies: np.ndarray, lowest: int) -> list[Segment]:
    stride = -((lowest - p.n) // _MOST_RUNGS) or 1
    return [
        Segment(
            (0, energies[n]),
            (1, energies[n]),
            styles.TOTAL.but(width=2.4) if n == p.n else styles.Style("grey", width=1.0),
            name=f"Level {n}: E₀ = {p.show(ENERGY, energies[n], 6)}",
            label=f"n = {n}",
        )
        for n in range(p.n, lowest - 1, -stride)
    ]


def ladder(p: Values) -> Diagram:
    rates = evaluate(lib.synchrotron.channels(p.b, lepton(p))).values.sum(axis=-1)  # [level, spin]
    energies, total = np.sqrt(1 + 2 * p.b * np.arange(p.n + 1)), rates.sum()
    finals = np.sort(np.argsort(rates.sum(axis=1))[-_MOST_ARROWS:])[::-1].tolist()
    falls = [(n, column) for column in range(len(SPINS)) for n in finals if rates[n, column] > 0]
    arrows = []
    for place, (n, column) in enumerate(falls):
        x, share, spin = (
            (place + 0.5 + column / 2) / (len(falls) + 0.8),
            rates[n, column] / total,
            SPINS[column],
        )
        arrows.append(
            Segment(
                (x, energies[p.n]),
                (x, energies[n]),
                styles.SPIN[spin].but(width=1 + 9 * share**0.5),
                arrow=True,
                name=f"{p.n} → {n}, final spin {SPIN_NAMES[spin]}: Γ = {p.show(RATE, rates[n, column])}",
                label=_percent(share),
                legend=f"to spin {SPIN_NAMES[spin]}",
            )
        )
    lowest = 0 if p.n <= 2 * _MOST_ARROWS else finals[-1]
    height, shown = energies[p.n] - energies[lowest], rates[finals].sum() / total
    note = f"The arrows to the {_MOST_ARROWS} likeliest levels carry {_percent(shown)} of the rate."
    return Diagram(
        f"Level n = {p.n} decays at {p.show(RATE, total, 3)}",
        Axis(UNLABELLED, (-0.02, 1.15)),
        Axis(LEVEL_ENERGY, (energies[lowest] - 0.08 * height, energies[p.n] + 0.05 * height)),
        _rungs(p, energies, lowest) + arrows,
        notes=[note] * (p.n > _MOST_ARROWS),
    )
