"""Cyclotron absorption by a plasma, per lepton and without stimulated emission. For a thermal one,

    ⟨(1 − v cosθ) σ⟩ = (1/ωγZ) Σ_n g_n ∫dy e^{−(E − 1)/kT} (p·k) σ

is the average of `maxwellian.py`, where σ is the sum of line profiles in `one_vertex/absorption.py`: Eq. (64)
of arXiv:2603.26545, with a width for its δ function. No lepton sees a photon softer than k⊥, so the line from
level n to n′ ends at its cut-off, ω sinθ = E₀′ − E₀. Lines without a width are in `sharp_lines.py`.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls.arguments import MODES, Array
from physics._calls.estimate import Estimate
from physics._calls.validity import check_limits, collect_notes
from physics._numerics.batches import in_batches
from physics._numerics.quadrature import Integral
from physics._processes import leptons
from physics._processes.averages import sharp_lines
from physics._processes.averages.compton import photon_of
from physics._processes.averages.populations import photons_among
from physics._processes.averages.rapidity import KnownLines, Nodes, Photons, by_mode
from physics._processes.entries import Features, TableKind
from physics._processes.leptons import ONE_VERTEX_LIMIT, excitation_energy, rest_energy
from physics._processes.one_vertex import level_widths
from physics._processes.one_vertex.absorption import PROFILES, profiles
from physics._processes.one_vertex.cyclotron import Resonance, listed
from physics._processes.two_vertex.virtual_lepton import checked_options, pole_widths
from physics.particles import Electron, NonThermal, Photon, Population, Thermal

_LINE_WIDTHS = checked_options(
    "energy", "synchrotron", None, 1e-6
)  # the profiles have this regulator's poles


def cross_section(
    b: ArrayLike, thermal: Population, photon: Photon, profile: str, n_final: Any, rtol: float
) -> Estimate:
    profile = check.one_of("profile", profile, (*PROFILES, "sharp"))
    n_final, rtol = check.optional_level("n_final", n_final), check.tolerance(rtol)
    shape, points, _ = photons_among(b, thermal, photon)
    sharp_lines.check_levels(shape, points, n_final)

    def work(field: float, rows: Array) -> Integral:
        if profile == "sharp":
            return sharp_lines.absorption(points.only(field, rows), n_final)
        return _of_profiles(points.only(field, rows), profile, n_final, rtol)

    return by_mode(in_batches(work, points.b, len(MODES), points.at_once), shape, rtol)


def _of_profiles(points: Photons, profile: str, n_final: int | None, rtol: float) -> Integral:
    def at_rest(n: int, nodes: Nodes) -> tuple[Array, Array]:
        chi = nodes.ellipticity
        photon = photon_of(nodes.small, nodes.large, 0.0 if chi is None else chi)
        with collect_notes():
            sigma = profiles(points.b, Electron(n), photon, profile, n_final)
        values = (
            np.array([sigma.select(mode=mode) for mode in MODES]) * rest_energy(points.b, n) * photon.omega
        )
        return values, 0 * values

    widths = partial(pole_widths, _LINE_WIDTHS, points.b)
    lines = KnownLines(
        widths, n_final, has_threshold=False, has_crossed_poles=False, has_kinks=profile == "natural"
    )
    return points.average(lambda n: partial(at_rest, n), lines, rtol)


def cut_offs(b: float, theta: float, omega_max: float) -> list[Resonance]:
    """Of the lines from the lowest level, each with the width of its upper level's broader spin."""
    field = check.single("b", check.field("b", b))
    sine = check.single("theta", leptons.sine(check.angle("theta", theta)))
    k_perp = sine * check.single("omega_max", check.energy("omega_max", omega_max))
    highest = int(k_perp * (2 + k_perp) / (2 * field))
    check_limits((), (highest, ONE_VERTEX_LIMIT, "Landau levels"))
    rates = level_widths.table("synchrotron", field, highest)
    return [
        Resonance(n, -1, float(excitation_energy(field, n)) / sine, rates[n, 0] / sine)
        for n in range(1, highest + 1)
    ]


def cut_off_features(b: float, thermal: Thermal, photon: Photon, profile: str = "natural") -> Features:
    if profile == "sharp":
        return sharp_lines.features(b, thermal, photon)
    return Features(cut_offs(b, photon.theta, photon.omega))


def power_law_features(b: float, thermal: NonThermal, photon: Photon, profile: str = "natural") -> Features:
    """The spectrum has a step at each line of the slowest and the fastest leptons, and at each cut-off."""
    ends = (Electron(pz=pz) for pz in (thermal.pz_min, thermal.pz_max))
    steps = [
        line for end in ends for line in listed(b, end, photon.theta, photon.omega, with_lower_level=False)
    ]
    steps += cut_offs(b, photon.theta, photon.omega)
    return Features((), sorted({line.omega for line in steps})) if profile == "sharp" else Features(steps)


EXAMPLES = {"plasma.cut_offs": {"theta": 1.0, "omega_max": 4}}
TABLES = {
    "thermal-absorption": TableKind(
        "cyclotron absorption by a thermal plasma, per lepton",
        "sigma_T",
        "plasma.absorption_cross_section",
        features=cut_off_features,
        elliptical=True,
    )
}
TABLES["power-law-absorption"] = TABLES["thermal-absorption"]._replace(
    summary="cyclotron absorption by a power law of leptons, per lepton",
    features=power_law_features,
    power_law=True,
)
