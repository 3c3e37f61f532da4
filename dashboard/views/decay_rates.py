"""How fast a Landau level decays, from synchrotron emission and from the self-energy."""

import math
from dataclasses import replace
from functools import partial
from typing import ClassVar

import numpy as np

from dashboard.model import (
    Along,
    Axis,
    Expr,
    Landmark,
    LinePlot,
    Number,
    Page,
    Series,
    Strip,
    Tab,
    TableColumn,
    TablePlot,
    Values,
    X,
    lib,
    styles,
)
from dashboard.model.quantities import ENERGY, FIELD, NUMBER, RATE, Quantity, Unit
from dashboard.views.shared import beyond, controls, feynman
from dashboard.views.shared.controls import SPIN_NAMES, lepton
from dashboard.views.shared.events import refuse
from dashboard.views.shared.marker import marked
from dashboard.views.shared.published import published_widths
from physics import SPINS, kinematics, units

DIFFERENCE = NUMBER.called("relative difference", "self-energy/synchrotron − 1", r"\Delta\Gamma/\Gamma")
MASS_SQUARED = Quantity(
    "parallel momentum squared",
    "p∥²",
    r"p_\parallel^2",
    "mass squared",
    Unit("m²c⁴", "m^2c^4"),
    Unit("MeV²", r"\mathrm{MeV}^2", (units.MC2_KEV / 1e3) ** 2),
)
LIFETIME = Quantity(
    "lifetime",
    "Lifetime",
    r"\tau",
    "time",
    Unit("ħ/mc²", r"\hbar/mc^2"),
    Unit("s", r"\mathrm{s}", 1 / units.RATE_PER_SECOND),
)
_SHELL_MARKS, _LEVELS_ABOVE = 60, 4000
_QUICK_LEVELS = 500
_IF_ZERO = {
    "emission": "the lowest level has none below it.",
    "absorption": "the bath is too cold.",
    "annihilation": "in so weak a field a pair needs two photons to annihilate.",
}


def _rate(p: Values, process: Expr, spin: int, **options: Expr) -> Expr:
    """The other spin's comes from the same call."""
    return process.spin_channels(p.b, lepton(p.but(spin=None)), **options).select(spin=spin)


@marked
def rates(p: Values) -> LinePlot:
    q, by_level = p.along(p.x), p.x == "n"
    is_past, is_wide = not by_level and p.n > beyond.LAST_LEVEL, by_level and beyond.needs_log_axis(p)

    def rate(process: Expr, spin: int) -> Expr:
        at = partial(_rate, process=process, spin=spin)
        return beyond.exact_by_level(at, q) if by_level else at(q)

    series, differences = [], []
    for spin, name in () if is_past else SPIN_NAMES.items():
        style, emitted, absorptive = (
            styles.SPIN[spin],
            rate(lib.synchrotron, spin),
            rate(lib.self_energy, spin),
        )
        series += [
            Series(
                f"Synchrotron, spin {name}",
                emitted,
                style.but(width=1.4),
                mark="line+points" if by_level else "line",
            ),
            Series(f"Self-energy, spin {name}", absorptive, style.but(dash="dashed", width=3.6, alpha=0.8)),
        ]
        differences.append(Series(f"Difference, spin {name}", absorptive / emitted - 1, style.but(width=1.2)))
    if by_level or is_past:
        series.append(beyond.quasi_classical(q, "Synchrotron"))
    return LinePlot(
        "Decay rate of each level" if by_level else f"Decay rate of level n = {p.n}",
        p.axis(p.x, {"b": (1e-3, 100), "n": (1, 30)}.get(p.x), log=is_wide or None),
        Axis(RATE, log=is_wide or not by_level),
        [replace(each, optional=True) for each in series],
        landmarks=beyond.join if by_level else None,
        below=None if is_past else Strip(Axis(DIFFERENCE), differences),
        if_empty=beyond.TOO_SLOW,
        overlays=published_widths(q, SPINS),
        points=120 if by_level or p.n <= _QUICK_LEVELS else 24,
    )


def _mean_lifetime(p: Values) -> list[TableColumn]:
    refuse(beyond.why_too_slow(p.b, p.n))
    rate = lib.np.array([lib.synchrotron.rate(p.b, lepton(p.but(spin=None)), **beyond.GO_ON)])
    return [
        TableColumn("Spin", ["Average"]),
        TableColumn(RATE.called("rate", "Γ, quasi-classical", ""), rate, 3),
        TableColumn(LIFETIME, 1 / rate, 3),
    ]


def lifetimes(p: Values) -> TablePlot:
    title = f"Level n = {p.n} at {FIELD.equation(p.b, p.units)}"
    if p.n > beyond.LAST_LEVEL:
        return TablePlot(title, _mean_lifetime(p))
    emitted, absorptive = (
        lib.np.array([_rate(p, process, spin) for spin in SPINS])
        for process in (lib.synchrotron, lib.self_energy)
    )
    return TablePlot(
        title,
        [
            TableColumn("Spin", list(SPIN_NAMES.values())),
            TableColumn(RATE.called("rate", "Γ, synchrotron", ""), emitted, 9),
            TableColumn(RATE.called("rate", "Γ, self-energy", ""), absorptive, 9),
            TableColumn(LIFETIME, 1 / emitted, 4),
        ],
    )


def off_shell(p: Values) -> LinePlot:
    beyond.need_exact_level(p, "The first tab goes on quasi-classically.")
    shells = kinematics.rest_energy(p.b, np.arange(p.n + _LEVELS_ABOVE)) ** 2
    shell = float(shells[p.n])

    def landmarks(start: float, stop: float) -> list[Landmark]:
        opening = [n for n in np.flatnonzero(shells >= start)[:_SHELL_MARKS].tolist() if n != p.n]
        return [
            Landmark(shell, "mass shell", "threshold"),
            *(
                Landmark(float(shells[n]), kind="threshold", name=f"Decay to level {n} opens")
                for n in opening
            ),
        ]

    series = [
        Series(
            f"Spin {name}",
            _rate(p, lib.self_energy, spin, p_parallel_squared=X),
            styles.SPIN[spin].but(dash="dashed"),
        )
        for spin, name in SPIN_NAMES.items()
    ]
    series += [
        Series(
            f"Synchrotron, spin {name}",
            _rate(p, lib.synchrotron, spin),
            styles.SPIN[spin],
            mark="points",
            at=[shell],
        )
        for spin, name in SPIN_NAMES.items()
    ]
    return LinePlot(
        f"Self-energy rate of level n = {p.n}, off the mass shell",
        Axis(MASS_SQUARED, (1, shell + 0.5 * p.b), bounds=(1, math.inf)),
        Axis(RATE),
        series,
        landmarks=landmarks,
        points=200 if p.n <= _QUICK_LEVELS else 40,
    )


@marked
def heat_bath(p: Values) -> LinePlot:
    q = p.along(p.bath_x)
    state = lepton(q.but(n=p.bath_n, spin=p.spin))
    parts = {
        name: lib.self_energy.bath_rate(q.b, state, q.kT, mu=q.mu, part=name)
        for name in ("emission", "absorption", "annihilation")
    }
    series = [
        Series(name.capitalize(), rate, styles.nth(index), if_zero=_IF_ZERO[name])
        for index, (name, rate) in enumerate(parts.items())
    ]
    total = parts["emission"] + parts["absorption"] + parts["annihilation"]
    series.append(Series("Total", total, styles.TOTAL.but(width=1.1), is_main=True))
    if p.bath_n:
        series.append(Series("In vacuum", lib.self_energy.rate(q.b, state), styles.REFERENCE))
    spans = {"kT": (min(p.b, 1) / 30, min(3 * p.b**0.5, 1)), "b": (0.01, 100), "pz": (-30, 30)}
    return LinePlot(
        f"Damping of level n = {p.bath_n} in a heat bath",
        p.axis(p.bath_x, spans[p.bath_x]),
        Axis(RATE, log=True, decades=6),
        series,
        points=48,
    )


class DecayRates(Page):
    slug, title, order = "decay-rates", "Decay rates", 30
    group = "Transitions"

    x = Along({"b": "Field b", "n": "Level n", "pz": "Momentum pz"}, picks=True)
    particle = controls.particle()
    n = controls.level(1, 1, beyond.HIGHEST_LEVEL, "The level that decays; n = 0 is stable.", span=(1, 50))
    pz = controls.momentum()
    bath_x = Along({"kT": "Temperature kT", "b": "Field b", "pz": "Momentum pz"}, picks=True)
    bath_n = controls.level(1, doc="In a heat bath even n = 0 has a width.")
    spin = controls.spin()
    kT = controls.temperature(0.05, "Of the photons and pairs around the lepton.")
    mu = Number(
        0.0,
        ENERGY.called("chemical potential", "μ", r"\mu"),
        (-5, 5),
        doc="Of the electrons, rest mass included; 0 means as many positrons.",
    )

    tabs: ClassVar = {
        "rates": Tab(
            "Two routes to one rate",
            rates,
            below=(lifetimes,),
            summary="The rate of synchrotron emission equals the imaginary part of the self-energy, "
            "computed apart.",
            formula=r"\Gamma = \sum_{n',\,\mathrm{spin},\,\mathrm{mode}} \int d\cos\theta\;"
            r"\frac{\alpha\,\omega\,|J|^2}{1 - v_f\cos\theta} \;=\; -\frac{1}{E}\,\mathrm{Im}\,(\bar "
            r"u\,\Sigma\,u)",
            graphs=feynman.decay,
            explanation="The optical theorem says that the two agree; the lower panel shows how well "
            "they do.",
            controls={"Field": ("b",), "Plot": ("x",), "Lepton": ("particle", "n", "pz")},
            first=("b", "n", "x"),
        ),
        "off-shell": Tab(
            "Off the mass shell",
            off_shell,
            summary="Off the mass shell the self-energy rate depends on the gauge, and can be negative. "
            "On it, it is the width.",
            formula=r"p_\parallel^2 = E^2 - p_z^2, \qquad p_\parallel^2 = 1 + 2nb "
            r"\;\;\text{on the mass shell}",
            graphs=feynman.self_energy,
            explanation="A decay to level n′ opens at p∥² = 1 + 2n′b. The rate is in Feynman gauge. "
            "Only its on-shell value regulates a resonance.",
            controls={"Field": ("b",), "Lepton": ("particle", "n", "pz")},
        ),
        "heat-bath": Tab(
            "In a heat bath",
            heat_bath,
            summary="Among hot photons and pairs a lepton can also absorb, or annihilate.",
            formula=r"\Gamma = \sum \Gamma_\mathrm{emit}\,(1 + n_B - n_F) "
            r"+ \sum (\Gamma_\mathrm{absorb} + \Gamma_\mathrm{annihilate})\,(n_B + n_F)",
            symbols={
                "n_B": "occupation of the photon's state",
                "n_F": "occupation of the other lepton's state",
            },
            graphs=feynman.heat_bath,
            explanation="This is the rate at which the state relaxes: it counts the leptons that leave it "
            "and those that fill it (Ghosh & Shovkovy 2024).",
            controls={
                "Field": ("b",),
                "Bath": ("kT", "mu"),
                "Lepton": ("bath_n", "spin", "particle", "pz"),
                "Plot": ("bath_x",),
            },
            first=("b", "kT", "bath_n", "bath_x"),
        ),
    }

    def disabled(self) -> dict[str, str]:
        return super().disabled() | ({} if self.bath_n else {"spin": "The lowest level has only one spin."})
