"""A lepton's way down to the lowest level, and the light of many such cascades."""

import itertools
import math

import numpy as np

from dashboard.model import (
    Axis,
    Diagram,
    Expr,
    LinePlot,
    Outline,
    Segment,
    Series,
    TableColumn,
    TablePlot,
    Values,
    evaluate,
    lib,
    styles,
)
from dashboard.model.quantities import ANGLE, ENERGY, FINAL_LEVEL, MOMENTUM, NUMBER, UNLABELLED
from dashboard.views.shared import beyond, events
from dashboard.views.shared.controls import rapidity
from dashboard.views.synchrotron.falls import radiating
from dashboard.views.synchrotron.levels import LEVEL_ENERGY, rungs
from physics import MODES, kinematics, tallies

PHOTONS = NUMBER.called("photons of one lepton", "dN/dlnω", r"dN/d\ln\omega")

_MOST_ARROWS, _MOST_RUNGS, _SPACED_RUNGS = 60, 20, 8
_BINS = 72
_MOST_PHOTONS = 500_000
_SHORTEST_ARROW = 0.03  # of the ladder: a shorter one has no room for a head
_LEFT, _RIGHT = 0.04, 0.96


def why_no_cascade(p: Values) -> str:
    """It must stay quasi-classical down to the last exact level."""
    return beyond.why_too_slow(p.b, min(p.n, beyond.LAST_LEVEL + 1))


def _radiating(p: Values) -> tuple[Expr, dict[str, str]]:
    events.refuse(why_no_cascade(p))
    return radiating(p)


def _every_photon(drawn: Expr) -> TablePlot:
    columns = [
        TableColumn(FINAL_LEVEL, drawn.lepton.n),
        TableColumn("final spin", drawn.lepton.spin),
        TableColumn(MOMENTUM, drawn.lepton.pz),
        TableColumn(ENERGY, drawn.photon.omega),
        TableColumn(ANGLE, lib.np.degrees(drawn.photon.theta)),
        TableColumn("mode", lib.np.array(MODES)[drawn.photon.mode]),
    ]
    return TablePlot("The photons of one cascade", columns)


def _stairs(p: Values, drawn: Expr) -> tuple[list[Segment], Outline]:
    """A step for each photon: with an arrow if they are few."""
    photons, leptons, _ = evaluate(drawn)
    levels, count = np.r_[p.n, leptons.n], leptons.n.size
    energies = kinematics.rest_energy(p.b, levels)
    x = _LEFT + (_RIGHT - _LEFT) * (np.arange(count) + 0.5) / count
    path = Outline(
        np.r_[0, np.repeat(x, 2), 1],
        np.repeat(energies, 2),
        styles.TOTAL.but(width=2.0),
        legend=f"the lepton, in {count:,} fall{'s' * (count > 1)}",
    )
    if count > _MOST_ARROWS:
        return [], path
    arrows = [
        Segment(
            (x[step], energies[step]),
            (x[step], energies[step + 1]),
            styles.MODE[MODES[mode]].but(width=3.0),
            arrow=energies[step] - energies[step + 1] > _SHORTEST_ARROW * (energies[0] - 1),
            name=f"{levels[step]} → {levels[step + 1]}, {MODES[mode]} mode: ω = {p.show(ENERGY, omega)}, "
            f"θ = {p.show(ANGLE, math.degrees(theta), 3)}",
            legend=f"{MODES[mode]} photon",
        )
        for step, (omega, theta, mode) in enumerate(
            zip(photons.omega, photons.theta, photons.mode, strict=True)
        )
    ]
    return arrows, path


def one_cascade(p: Values) -> Diagram:
    source, options = _radiating(p)
    top = kinematics.rest_energy(p.b, p.n)
    x, y = Axis(UNLABELLED, (-0.02, 1.22)), Axis(LEVEL_ENERGY, (1 - 0.06 * (top - 1), 1 + 1.06 * (top - 1)))
    ladder = rungs(p, _rung_levels(p.b, p.n), stressed=None)
    if options:
        join = kinematics.rest_energy(p.b, beyond.LAST_LEVEL)
        ladder.insert(0, Segment((0, join), (1, join), styles.REFERENCE, legend=f"exact below {beyond.JOIN}"))
    if not p.count:
        return Diagram("No cascade yet", x, y, ladder, notes=[events.NOT_YET], if_empty=events.NOT_YET)
    # The count is in the seed, so that each press shows another lepton.
    drawn = lib.events.cascade(p.b, source, **options, seed=lib.np.random.default_rng([p.seed, p.count]))
    arrows, path = _stairs(p, drawn)
    return Diagram("One lepton's cascade", x, y, ladder + arrows, _every_photon(drawn), outlines=[path])


def _rung_levels(b: float, top: int) -> list[int]:
    """All if they are few, and else round ones at nearly even steps in energy."""
    if top <= _MOST_RUNGS:
        return list(range(top, -1, -1))
    rounded = (digit * 10**power for power in range(len(str(top))) for digit in range(1, 10))
    levels = np.array([0, *(level for level in rounded if level < top), top])
    energies = kinematics.rest_energy(b, levels)
    nearest = np.abs(energies[:, None] - np.linspace(1, energies[-1], _SPACED_RUNGS)).argmin(axis=0)
    return np.unique(levels[nearest])[::-1].tolist()


def cascade_spectrum(p: Values) -> LinePlot:
    source, options = _radiating(p)
    affordable = _MOST_PHOTONS / min(p.n, 20 + 2 / p.b)  # about the length of a cascade
    most = max(itertools.takewhile(lambda end: end <= affordable, tallies.round_ends()))
    q = p.but(count=min(p.count, most))
    # No photon lies outside these energies, however the lepton recoils.
    top, doppler = kinematics.rest_energy(p.b, p.n), math.exp(abs(rapidity(p)))
    span = 0.9 * p.b / (top * doppler), 1.1 * (top - 1) * doppler
    edges, drawn = lib.np.geomspace(*span, _BINS + 1), events.drawn(q, lib.events.cascade, source, **options)
    found = lib.tallies.histogram(lib.np.log(drawn.photon.omega), lib.np.log(edges), trial=drawn.parent)
    return LinePlot(
        f"The light of many, N = {q.count:,}",
        Axis(ENERGY, span, log=True),
        Axis(PHOTONS, log=True, decades=5),
        [Series.binned("All photons", found.density, edges, styles.EVENTS, error=found.error)]
        * (q.count > 0),
        notes=[f"From so high a level, at most {most:,} cascades are drawn."] * (p.count > most),
        if_empty=events.NOT_YET,
    )
