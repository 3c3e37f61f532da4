"""Compton scattering, single and double, and the emission of two photons."""

import math
from dataclasses import replace

import numpy as np

from benchmarks.baseline import compton as baseline
from benchmarks.identities import situations
from benchmarks.identities.drawing import RADIO, lifting_energy, mass
from benchmarks.identities.judging import FAINTEST, Trial, check
from benchmarks.identities.quadrature import integral, mesh
from physics import Electron, Photon, compton, published
from tests.physics.brute_force import compton as plain
from tests.physics.helpers import boosted

_POINTS_JUDGED = 8


@check(400)
def compton_integrates(trial: Trial) -> None:
    given = situations.scattering(trial, 12)
    b, lepton, photon = given["b"], given["lepton"], given["photon"]
    n_final = trial.pick(*plain.final_levels(b, lepton, photon) or [lepton.n])
    options = {"regulator": trial.pick("running", "energy", "mass"), "n_final": n_final}
    options |= trial.pick({}, {"spin_final": trial.spin(), "mode_final": trial.mode()})
    found = trial.ask(compton.cross_section, b, lepton, photon, **options, rtol=given["rtol"])

    def integrand(theta: np.ndarray) -> np.ndarray:
        return np.sin(theta) * compton.differential_cross_section(
            b, lepton, photon, theta, **options, rtol=1e-10
        )

    poles = plain.break_points(b, lepton, photon, n_final)
    has_poles = lepton.n > 0 or photon.omega * math.sin(photon.theta) > 1.9
    edges = mesh(0, math.pi, poles, 1e-9 if has_poles else 1e-2, 0.4)
    trial.agree(found, integral(integrand, edges, 0.03 * given["rtol"]), given["rtol"])


@check(400)
def compton_azimuth_integrates(trial: Trial) -> None:
    """The trapezoid rule is exact once it has more points than the amplitude has harmonics."""
    given = situations.scattering(trial, 12)
    b, lepton, photon, rtol = given["b"], given["lepton"], given["photon"], given["rtol"]
    arguments = b, lepton, photon, given["theta_final"]
    options = {"regulator": given["regulator"], "mode_final": trial.mode(), "rtol": rtol}
    around = trial.ask(
        compton.differential_cross_section, *arguments, np.arange(256) * math.pi / 128, **options
    )
    found = trial.ask(compton.differential_cross_section, *arguments, **options)
    trial.agree(found, 2 * math.pi * around.mean(), 2 * rtol)


@check(600)
def compton_balances(trial: Trial) -> None:
    """At tree level, since widths break the identity at order α²."""
    b, lepton, rtol = trial.field(), trial.pure_lepton(trial.level(30)), trial.rtol()
    photon, theta = trial.photon_seen(b, lepton.n, 30, trial.pick("O", "X")), trial.angle()
    n = trial.pick(lepton.n, trial.pick(*plain.final_levels(b, lepton, photon) or [lepton.n]))
    out = Photon(
        plain.final_energy(b, lepton, photon, n, theta), theta, trial.pick("O", "X"), trial.azimuth()
    )
    final = trial.pure_lepton(
        n, photon.omega * math.cos(photon.theta) - out.omega * math.cos(theta), type(lepton)
    )

    def one_way(before: Electron, coming: Photon, after: Electron, going: Photon) -> np.ndarray:
        picks = {"n_final": after.n, "spin_final": after.spin, "mode_final": going.mode}
        options = {"regulator": "none", "rtol": rtol}
        sigma = trial.ask(
            compton.differential_cross_section, b, before, coming, going.theta, going.phi, **picks, **options
        )
        return sigma * coming.omega / going.omega

    every = compton.differential_cross_section(b, lepton, replace(photon, mode=None), theta, n_final=n)
    trial.agree(
        one_way(final, out, lepton, photon),
        lambda nudge: one_way(lepton, replace(photon, omega=nudge * photon.omega), final, out),
        2 * rtol,
        FAINTEST * every * photon.omega / out.omega,
    )


def sweep(trial: Trial, omega: float, theta: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """p_z, ω and θ, with one of them along a curve. In the lepton's frame no photon is above this ω."""
    count, along = trial.pick(13, 60, 361, 1000), trial.pick("omega", "theta", "theta", "pz")
    order = slice(None, None, trial.sign())
    if along == "pz":
        reach = trial.log(0.01, 14)
        return (
            np.sinh(np.linspace(trial.pick(0, -reach), reach, count))[order],
            omega * math.exp(-reach),
            theta,
        )
    pz = trial.pick(0.0, trial.momentum())
    if along == "theta":
        grazing = np.geomspace(trial.log(1e-9, 1e-2), 1, count)
        thetas = trial.pick(
            np.linspace(0, math.pi, count), np.linspace(0, math.pi / 2, count), grazing, math.pi - grazing
        )
        return pz, omega * math.exp(-abs(math.asinh(pz))), thetas[order]
    omegas = trial.pick(
        np.geomspace(trial.log(1e-6, 0.9), 1, count), np.linspace(trial.even(0.01, 0.9), 1, count)
    )
    photon = boosted(0, Photon(omega * omegas[order], theta), math.asinh(pz))
    return pz, photon.omega, photon.theta


@check(800)
def compton_curves_reach_thomson(trial: Trial) -> None:
    """Far below mc² and the line, σ_X = (ω/b)² and σ_O = sin²θ + (ω/b)² cos²θ in the lepton's frame."""
    b, rtol, mode = trial.field(), trial.rtol(), trial.pick("O", "X")
    # The first corrections are of order ω and ω/b.
    hardest = trial.log(RADIO, max(0.01 * rtol * min(b, 1), 2 * RADIO))
    pz, omega, theta = sweep(trial, hardest, trial.angle())
    options = {"regulator": trial.pick("running", "running", "none"), "rtol": rtol}
    found = trial.ask(compton.cross_section, b, trial.lepton(0, pz), Photon(omega, theta, mode), **options)
    seen = boosted(0, Photon(omega, theta), -np.arcsinh(pz))
    k_perp = omega * np.sin(np.minimum(theta, math.pi - theta))
    sine = k_perp / seen.omega
    expected = (seen.omega / b) ** 2 * (1 if mode == "X" else 1 - sine**2) + sine**2 * (mode == "O")
    # A running width shifts the (ω/b)² by the square of the line's width over its energy.
    shift = (2 * mass(b, 1) * published.first_level_width(b, -1) / b) ** 2 * (options["regulator"] != "none")
    trial.agree(found, expected + 0 * found, rtol, shift * (seen.omega / b) ** 2)


@check(600)
def soft_photons_scatter_as_sine_squared(trial: Trial) -> None:
    """Along θ the invariants of so soft a photon hardly change, which tries the interpolation most."""
    b, rtol, omega = trial.field(0.01), trial.pick(1e-3, 1e-4), trial.log(1e-12, 1e-7)
    theta = np.linspace(0, math.pi, trial.pick(181, 361, 1000))[1:-1]
    found = trial.ask(compton.cross_section, b, trial.lepton(0), Photon(omega, theta, "O"), rtol=rtol)
    trial.agree(found, np.sin(theta) ** 2 + (omega / b * np.cos(theta)) ** 2, rtol)


@check(300)
def compton_curves_meet_the_baseline(trial: Trial) -> None:
    """Long arrays are interpolated. Some of their points are computed again by the formulas in NumPy."""
    b, rtol, theta = trial.field(), trial.rtol(1e-6), trial.oblique()
    hardest = lifting_energy(b, 0, theta, trial.log(0.1, 8))
    pz, omega, theta = sweep(trial, float(min(hardest, lifting_energy(b, 0, math.pi / 2, 12))), theta)
    mode = trial.pick("O", "X")
    found = trial.ask(compton.cross_section, b, trial.lepton(0, pz), Photon(omega, theta, mode), rtol=rtol)
    seen = boosted(0, Photon(omega, theta), -np.arcsinh(pz))
    omega, theta = np.broadcast_arrays(seen.omega, seen.theta, found)[:2]
    # The baseline does not cancel its terms at low energy, and needs a photon off the axis.
    usable = np.flatnonzero((omega > 1e-4 * max(b, 1) ** 0.5 * min(b, 1) ** 0.5) & (np.sin(theta) > 1e-6))
    if usable.size:
        rows = np.unique(usable[np.r_[0, -1, trial.random.integers(usable.size, size=_POINTS_JUDGED)]])

        def expected(nudge: float) -> np.ndarray:
            return baseline.cross_section(b, nudge * omega[rows], theta[rows], 1e-10, 16)["OX".index(mode)]

        trial.agree(found[rows], expected, rtol)


@check(300)
def compton_along_the_field(trial: Trial) -> None:
    """Gonthier's closed form is exact for 0 → 0, here up to 10⁴ times the line's energy.

    Its integral has seven digits there.
    """
    b, pz, theta, rtol = trial.field(), trial.momentum(), trial.pick(0.0, math.pi), trial.rtol(1e-6)
    seen = trial.pick(b * trial.log(1e-3, 1e4), trial.near(b, 1e-5))
    omega, mode_final = boosted(0, Photon(seen, theta), math.asinh(pz)).omega, trial.mode()
    options = {"n_final": 0, "mode_final": mode_final, "regulator": "none", "rtol": rtol}
    found = trial.ask(
        compton.cross_section, b, trial.lepton(0, pz), Photon(omega, theta, trial.mode()), **options
    )
    trial.agree(found, lambda nudge: published.along_field(b, nudge * omega, theta, mode_final, pz=pz), rtol)


@check(300)
def lowest_level_holds_or_warns(trial: Trial) -> None:
    """The warning is due from 5% on."""
    b, theta = trial.field(), trial.angle()
    rapidity = trial.pick(0.0, trial.rapidity())
    photon = Photon(
        float(lifting_energy(b, 0, theta, 1)) * trial.log(1e-3, 1), theta, trial.pick("O", trial.mode())
    )
    lepton, photon = (boosted(b, each, rapidity) for each in (Electron(), photon))
    rough = trial.ask(compton.cross_section, b, lepton, photon, n_virtual_max=0, n_final=0)
    whole = compton.cross_section(b, lepton, photon)
    is_fair = abs(rough / whole - 1) < 0.06 or trial.warned_of("lowest level")
    trial.holds(is_fair, f"{rough:.4g} is near {whole:.4g}, or there is a warning")


@check(200)
def compton_is_finite_or_warns(trial: Trial) -> None:
    """A radio photon is beside the pole of an excited lepton's decay, but never on it."""
    b, lepton = trial.field(), trial.lepton(trial.whole(1, 10))
    photon = Photon(trial.log(0.01 * RADIO, 1e-8), trial.oblique(), trial.mode())
    found = trial.ask(compton.cross_section, b, lepton, photon, regulator=trial.regulator())
    trial.holds(0 < found < math.inf, f"{found} is positive and finite")
