"""The ladder of Landau levels, with an arrow for each way down from one of them."""

from collections.abc import Sequence

import numpy as np

from dashboard.model import Axis, Diagram, Segment, TableColumn, TablePlot, Values, evaluate, lib, styles
from dashboard.model.quantities import ENERGY, FINAL_LEVEL, RATE, SHARE, UNLABELLED, power_of_ten, pretty
from dashboard.views.shared.beyond import need_exact_level
from dashboard.views.shared.controls import SPIN_NAMES, lepton
from physics import SPINS, kinematics

LEVEL_ENERGY = ENERGY.called("energy of the level", "E₀", r"E_0 = \sqrt{1 + 2nb}")
GOES_ON = "The total rate, the events and the cascade go on quasi-classically."

_MOST_ARROWS, _BANDS = 12, 8
"""For each final spin."""
_MOST_RUNGS = 20
_LEFT_OUT = 1e-3
"""The ladder ends where the levels below take less than this share of the rate."""


def _percent(share: float) -> str:
    if share >= 1e-4:
        return f"{pretty(100 * share, 3 if share > 0.1 else 2)}%"
    digit, power = f"{100 * share:.0e}".split("e")
    return f"{digit}×{power_of_ten(int(power))}%"


def rungs(p: Values, levels: Sequence[int], stressed: int | None) -> list[Segment]:
    return [
        Segment(
            (0, energy),
            (1, energy),
            styles.TOTAL.but(width=2.4) if n == stressed else styles.Style("grey", width=1.0, alpha=0.7),
            name=f"Level {n}: E₀ = {p.show(ENERGY, energy, 6)}",
            label=f"n = {n}",
        )
        for n, energy in zip(levels, kinematics.rest_energy(p.b, levels).tolist(), strict=True)
    ]


def _groups(rates: np.ndarray, energies: np.ndarray) -> list[np.ndarray]:
    """The final levels of each arrow, from the top: one each if they are few, else even steps in energy."""
    top = len(rates)
    lowest = min(int(np.argmax(np.cumsum(rates) > _LEFT_OUT * rates.sum())), max(top - _BANDS, 0))
    levels = np.arange(top - 1, lowest - 1, -1)
    if levels.size <= _MOST_ARROWS:
        return list(levels[:, None])
    depths = (energies[top] - energies[levels]) / (energies[top] - energies[lowest])
    steps = np.ceil(depths * _BANDS - 1e-9)
    return [levels[steps == step] for step in np.unique(steps)]


def _arrow(
    p: Values, x: float, ends: tuple[float, float], levels: np.ndarray, spin: int, rate: float, total: float
) -> Segment:
    finals = f"{levels[-1]}…{levels[0]}" if levels.size > 1 else str(levels[0])
    return Segment(
        (x, ends[0]),
        (x, ends[1]),
        styles.SPIN[spin].but(width=1 + 9 * (rate / total) ** 0.5),
        arrow=True,
        name=f"{p.n} → {finals}, final spin {SPIN_NAMES[spin]}: Γ = {p.show(RATE, rate)}",
        label=_percent(rate / total),
        legend=f"to spin {SPIN_NAMES[spin]}",
    )


def _every_fall(p: Values) -> TablePlot:
    rates = lib.synchrotron.channels(p.b, lepton(p)).values.sum(axis=-1)[: p.n]
    levels = lib.np.repeat(lib.np.arange(p.n), 2)
    columns = [
        TableColumn(FINAL_LEVEL, levels),
        TableColumn("final spin", lib.np.tile(SPINS, p.n)),
        TableColumn(LEVEL_ENERGY, lib.kinematics.rest_energy(p.b, levels)),
        TableColumn(RATE, rates.ravel()),
        TableColumn(SHARE, rates.ravel() / rates.sum()),
    ]
    return TablePlot(f"Ways down from level {p.n}", columns)


def ladder(p: Values) -> Diagram:
    need_exact_level(p, GOES_ON)
    rates = evaluate(lib.synchrotron.channels(p.b, lepton(p))).values.sum(axis=-1)  # [level, spin]
    energies, total = kinematics.rest_energy(p.b, np.arange(p.n + 1)), rates.sum()
    groups = _groups(rates.sum(axis=1), energies)
    falls = [(levels, column) for column in (0, 1) for levels in groups if rates[levels, column].any()]
    arrows = []
    for place, (levels, column) in enumerate(falls):
        # The gaps before each spin's arrows make room for the labels.
        x = 0.09 + 0.14 * (column > falls[0][1]) + 0.75 * (place + 0.5) / len(falls)
        parts = rates[levels, column]
        ends = (energies[p.n], np.average(energies[levels], weights=parts))
        arrows.append(_arrow(p, x, ends, levels, SPINS[column], parts.sum(), total))
    lowest = groups[-1][-1]
    height = energies[p.n] - energies[lowest]
    note = "An arrow sums a band of levels, and ends at their mean."
    return Diagram(
        f"Level n = {p.n} decays at {p.show(RATE, total, 3)}",
        Axis(UNLABELLED, (-0.02, 1.17)),
        Axis(LEVEL_ENERGY, (energies[lowest] - 0.08 * height, energies[p.n] + 0.05 * height)),
        rungs(p, list(range(p.n, lowest - 1, (lowest - p.n) // _MOST_RUNGS)), p.n) + arrows,
        _every_fall(p),
        notes=[note] * any(levels.size > 1 for levels in groups),
    )
