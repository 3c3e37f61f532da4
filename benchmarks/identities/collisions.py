"""Møller, Bhabha and Coulomb scattering, and the trident."""

import math
from dataclasses import replace

import mpmath
import numpy as np

from benchmarks.identities.drawing import FASTEST, mass
from benchmarks.identities.judging import FAINTEST, Trial, check
from benchmarks.identities.quadrature import integral
from physics import MODES, Electron, Positron, collisions, pair_creation, synchrotron
from physics.particles import Lepton


def _momentum_after(b: float, before: list[int], after: list[int], pz: float) -> float:
    """Of each of two leptons with no total p_z, without cancelling; 0 if the levels are closed."""
    with mpmath.workdps(50):
        total = sum(mpmath.sqrt(1 + 2 * n * mpmath.mpf(b) + mpmath.mpf(pz) ** 2) for n in before)
        one, two = (mpmath.sqrt(1 + 2 * n * mpmath.mpf(b)) for n in after)
        squares = (total**2 - (one + two) ** 2) * (total**2 - (one - two) ** 2)
        return float(mpmath.sqrt(squares) / (2 * total)) if total > one + two else 0.0


@check(600)
def collisions_balance(trial: Trial) -> None:
    """In one dimension the two fluxes are the same both ways, so the cross sections are equal."""
    b, rtol, is_bhabha = trial.field(), trial.rtol(), trial.seed % 2
    kinds = (Electron, Positron) if is_bhabha else (trial.pick(Electron, Positron),) * 2
    highest = trial.pick(2, 8, 40, 150)
    before, after = ([trial.pure_lepton(trial.level(highest), kind=kind) for kind in kinds] for _ in range(2))
    before, after = sorted([before, after], key=lambda pair: -sum(mass(b, each.n) for each in pair))
    fastest = (1 + float(mass(b, 3000))) / 2 - float(mass(b, highest)) if is_bhabha else FASTEST
    pz = math.sqrt(b) * trial.log(1e-2, 10) if trial.chance(0.5) else trial.log(1e-3, fastest)
    back = _momentum_after(b, *([each.n for each in pair] for pair in (before, after)), pz)
    names = ("electron", "positron") if is_bhabha else ("1", "2")
    options = {"direction": trial.pick("forward", "backward")} if is_bhabha else {}

    function = collisions.bhabha_cross_section if is_bhabha else collisions.moller_cross_section

    def moving(pair: list[Lepton], momentum: float) -> list[Lepton]:
        return [replace(each, pz=way * momentum) for each, way in zip(pair, (1, -1), strict=True)]

    def picks(pair: list[Lepton], *keys: str) -> dict:
        named = zip(names, pair, strict=True)
        return {f"{key}_{name}": getattr(each, key) for name, each in named for key in keys} | options

    def reverse(nudge: float) -> float:
        return trial.ask(function, b, *moving(after, nudge * back), **picks(before, "n", "spin"), rtol=rtol)

    found = trial.ask(function, b, *moving(before, pz), **picks(after, "n", "spin"), rtol=rtol)
    trial.agree(found, reverse, 2 * rtol, FAINTEST * function(b, *moving(before, pz), **picks(after, "n")))


@check(400)
def coulomb_scattering_balances(trial: Trial) -> None:
    b, rtol, kind = trial.field(), trial.rtol(), trial.pick(Electron, Positron)
    levels = sorted(trial.level(trial.pick(3, 30, 400, 3000)) for _ in range(2))
    pz = trial.pick(math.sqrt(b) * trial.log(1e-2, 30), trial.log(1e-4, FASTEST))
    upper = trial.pure_lepton(levels[1], pz, kind)
    lower = trial.pure_lepton(levels[0], -math.sqrt(pz * pz + 2 * b * (levels[1] - levels[0])), kind)
    options = {"direction": trial.pick("forward", "backward"), "ion_charge": trial.pick(1, 26), "rtol": rtol}

    def one_way(lepton: Lepton, final: Lepton, nudge: float = 1.0) -> float:
        moving = kind(lepton.n, lepton.spin, nudge * lepton.pz)
        return trial.ask(
            collisions.coulomb_cross_section, b, moving, n_final=final.n, spin_final=final.spin, **options
        )

    floor = FAINTEST * collisions.coulomb_cross_section(b, upper, n_final=lower.n, **options)
    trial.agree(one_way(upper, lower), lambda nudge: one_way(lower, upper, nudge), 2 * rtol, floor)


@check(200)
def coulomb_reflection_has_a_closed_form(trial: Trial) -> None:
    b, pz, rtol, charge = (
        trial.field(),
        trial.sign() * trial.log(1e-6, FASTEST),
        trial.rtol(),
        trial.pick(1, 26),
    )
    with mpmath.workdps(60):
        a = mpmath.mpf(2 * pz**2 / b)
        expected = float(3 * (1 / a - mpmath.exp(a) * mpmath.e1(a)) / (4 * b * pz**2)) * charge**2
    found = trial.ask(
        collisions.coulomb_cross_section, b, trial.lepton(0, pz), n_final=0, ion_charge=charge, rtol=rtol
    )
    trial.agree(found, expected, rtol)


@check(60)
def trident_steps_integrate(trial: Trial) -> None:
    """A photon that falls to a level has its largest k⊥ at 90°, so it is above threshold in a band there."""
    b, rtol = trial.field(0.05), trial.rtol()
    n = math.ceil(4 / b) + trial.level(20)
    lepton, rest, expected = trial.lepton(n), float(mass(b, n)), 0.0
    for mode in MODES:
        k = 1 + float(mass(b, mode == "X"))
        for final in np.flatnonzero(mass(b, np.arange(n)) < rest - k).tolist():
            edge = math.asin(2 * rest * k / (2 * b * (n - final) + k * k))
            expected += 2 * integral(
                lambda theta, final=final, mode=mode: (
                    np.sin(theta) * synchrotron.differential_rate(b, lepton, theta, n_final=final, mode=mode)
                ),
                np.linspace(edge, math.pi / 2, 4),
                0.01 * rtol,
            )
    trial.agree(trial.ask(pair_creation.trident_two_step_rate, b, lepton, rtol=rtol), expected, rtol)
