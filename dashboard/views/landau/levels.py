"""The energies of the levels, and whether a photon lands on one."""

import math
from typing import NamedTuple

import numpy as np

from dashboard.model import (
    Axis,
    Diagram,
    Expr,
    LinePlot,
    Outline,
    Segment,
    TableColumn,
    TablePlot,
    Values,
    evaluate,
    lib,
    styles,
)
from dashboard.model.quantities import CROSS_SECTION, ENERGY, LEVEL, MOMENTUM, UNLABELLED, pretty
from dashboard.views.shared.controls import SPIN_NAMES, lepton, main_curve, photon
from dashboard.views.shared.landmarks import cyclotron_lines, is_along_field, line_energy, line_width
from dashboard.views.shared.marker import marked
from dashboard.views.shared.scattering import last_energy
from physics import SPINS, kinematics

LEPTON_ENERGY = ENERGY.called("energy of the lepton", "E", "E")
REST_ENERGY = ENERGY.called("energy at rest", "E₀", "E_0")

_FEWEST, _MOST_DRAWN, _HIGHEST = 4, 16, 2000  # levels
_LINES, _RUNGS, _POINTS = 5, 4, 81
_LEVEL, _OWN, _HIT = (
    styles.Style("grey", width=1.3),
    styles.TOTAL.but(width=2.2),
    styles.Style("sky", width=3.4),
)
_PHOTON = styles.Style("amber", width=2.6)


class Shot(NamedTuple):
    """The lepton's (p_z, E) before and after it takes the photon, and the level whose line is nearest."""

    start: tuple[float, float]
    end: tuple[float, float]
    level: int
    line: float
    is_hit: bool


def _state(p: Values) -> Values:
    return p.but(spin=None)


def _energy(p: Values, n: int, pz: float | Expr) -> Expr:
    return lib.landau.energy(p.b, lib.Electron(n, pz=pz))


def shot(p: Values) -> Shot:
    """It hits if the light's band and the line overlap, each with its full width."""
    q = _state(p)
    both = evaluate(lib.kinematics.system(q.b, lepton(q), photon(q)))
    passed = int(both.highest_level)
    if passed > _HIGHEST:
        raise ValueError(
            f"This photon reaches level {passed:,}, where the levels cannot be told apart. "
            "Choose a lower energy or a stronger field."
        )
    lines = {n: evaluate(line_energy(q, n)) for n in (passed, passed + 1) if n > p.n}
    level = min(lines, key=lambda n: abs(lines[n] - p.omega))
    width = max(evaluate([line_width(q, level, spin) for spin in SPINS]))
    is_hit = abs(lines[level] - p.omega) <= (p.band * p.omega + width) / 2
    return Shot((p.pz, evaluate(_energy(p, p.n, p.pz))), (both.pz, both.energy), level, lines[level], is_hit)


def _doubled(least: float, needed: float) -> float:
    """In steps, so that the frame stays put while the arrow moves."""
    return least * 2 ** math.ceil(math.log2(max(needed / least, 1)))


def _momenta(p: Values, found: Shot, top: int) -> tuple[float, float]:
    """Those that show the levels' bend; or, where the lepton is too fast for that, those near its own."""
    reach, kick = 0.6 * math.sqrt(2 * top * p.b), found.end[0] - p.pz
    if abs(p.pz) <= 2 * reach:
        reach = math.sqrt(_doubled(reach**2, (1.1 * max(abs(p.pz), abs(found.end[0]))) ** 2))
        return -reach, reach
    reach = _doubled(top * p.b / abs(p.pz) / 2, 1.1 * abs(kick))
    return p.pz - reach, p.pz + reach


def _arrow(p: Values, found: Shot) -> list[Segment]:
    start, end = np.array(found.start), np.array(found.end)
    near, far = (tuple(end + sign * p.band / 2 * (end - start)) for sign in (-1, 1))
    name = f"ω = {p.show(ENERGY, p.omega)}; it brings pz = {p.show(MOMENTUM, round(end[0] - start[0], 14))}"
    return [
        Segment(near, far, _PHOTON.but(width=12, alpha=0.4), name="The light’s bandwidth"),
        Segment(found.start, found.end, _PHOTON, arrow=True, name=name, legend="Photon"),
    ]


def _verdict(p: Values, found: Shot) -> str:
    if found.is_hit:
        return f"The photon hits level {found.level}"
    excess = p.omega / found.line - 1
    way = "overshoots" if excess > 0 else "falls short of"
    return f"The photon {way} level {found.level} by {pretty(100 * abs(excess), 2 + (abs(excess) > 0.99))}%"


def dispersion(p: Values) -> Diagram:
    found = shot(p)
    top = int(_doubled(_FEWEST, found.level + 1))
    stride = math.ceil(top / _MOST_DRAWN)
    levels = list(dict.fromkeys([found.level, p.n, *range(0, top + 1, stride)]))  # the first get labels first
    low, high = _momenta(p, found, top)
    momenta = lib.np.linspace(low, high, _POINTS)
    energies = {n: _energy(p, n, momenta) for n in sorted(levels)}
    pz, *curves = evaluate([momenta, *(energies[n] for n in levels)])
    outlines, labels = [], []
    for n, curve in zip(levels, curves, strict=True):
        is_hit = found.is_hit and n == found.level
        style = _HIT if is_hit else _OWN if n == p.n else _LEVEL
        legend = "Level that is hit" if is_hit else f"Level of the {p.particle}" * (n == p.n)
        outlines.append(Outline(pz, curve, style, legend=legend))
        labels.append(Segment((high, curve[-1]), (high, curve[-1]), style.but(alpha=0.0), label=f"n = {n}"))
    foot, head = np.min(curves), np.max(curves)
    notes = [f"One level in {stride} is drawn."] * (stride > 1)
    if found.is_hit and is_along_field(p) and found.level > p.n + 1:
        notes.append("Yet it is not absorbed: along the field a photon lifts a lepton by one level only.")
    columns = [TableColumn(LEPTON_ENERGY.called("energy", f"E, n = {n}", ""), E) for n, E in energies.items()]
    return Diagram(
        _verdict(p, found),
        Axis(MOMENTUM, (low, high + 0.16 * (high - low))),
        Axis(LEPTON_ENERGY, (foot - 0.05 * (head - foot), head + 0.05 * (head - foot))),
        labels + _arrow(p, found),
        TablePlot("Energies of the levels", [TableColumn(MOMENTUM, momenta), *columns]),
        outlines=outlines[::-1],
        notes=notes,
    )


def spins(p: Values) -> Diagram:
    """Each orbit, in the middle, gives one state to the level below it and one to that above."""
    lowered = -1 if p.particle == "electron" else 1
    energies = kinematics.rest_energy(p.b, np.arange(2 * _RUNGS + 1) / 2)
    rungs, places = [], {-1: (0.0, 0.22), 1: (0.78, 1.0)}
    for orbit in range(_RUNGS):
        middle = energies[2 * orbit + 1]
        style = styles.REFERENCE.but(dash="solid")
        rungs.append(Segment((0.39, middle), (0.61, middle), style, legend="orbit without spin"))
        for spin in SPINS:
            n, (left, right) = orbit + (spin != lowered), places[spin]
            energy, name = energies[2 * n], f"spin {SPIN_NAMES[spin]}"
            link = ((0.39, middle), (right, energy)) if spin < 0 else ((0.61, middle), (left, energy))
            described = f"Level {n}, {name}: E₀ = {p.show(ENERGY, energy, 6)}"
            rungs.append(Segment(*link, styles.SPIN[spin].but(dash="dotted", width=1.2)))
            rungs.append(
                Segment(
                    (left, energy),
                    (right, energy),
                    styles.SPIN[spin].but(width=3),
                    name=described,
                    legend=name,
                )
            )
    unseen = styles.REFERENCE.but(alpha=0.0)
    for n, energy in enumerate(energies[: 2 * _RUNGS : 2]):
        label = f"n = {n}: {'two states' if n else 'one state'}"
        rungs.append(Segment((1, energy), (1, energy), unseen, label=label))
    levels, height = lib.np.arange(_RUNGS), energies[-1] - 1
    columns = [
        TableColumn(LEVEL, levels),
        TableColumn(REST_ENERGY, lib.kinematics.rest_energy(p.b, levels)),
        TableColumn("spin states", lib.np.minimum(levels + 1, 2)),
    ]
    # The top rung's partner belongs to the next orbit, so the picture ends below it.
    return Diagram(
        "Two spins, but one ground state",
        Axis(UNLABELLED, (-0.04, 1.7)),
        Axis(REST_ENERGY, (1 - 0.1 * height, (energies[-1] + energies[-2]) / 2)),
        rungs,
        TablePlot("The lowest levels", columns),
    )


@marked
def absorbed(p: Values) -> LinePlot:
    p = _state(p).but(lines=_LINES)
    q, (first, last) = p.along("omega"), evaluate([line_energy(p, p.n + 1), last_energy(p)])
    return LinePlot(
        "Each hit is a line",
        Axis(ENERGY, (first / 3, last), bounds=(first / 1e3, 4 * last), picks="omega"),
        Axis(CROSS_SECTION, log=True),
        [main_curve(None, lib.absorption.cross_section(q.b, lepton(q), photon(q)), "Absorption")],
        landmarks=lambda *span: cyclotron_lines(q, 20 * _LINES, span),
    )
