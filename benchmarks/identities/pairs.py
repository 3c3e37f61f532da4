"""Pair creation and annihilation."""

import math
from dataclasses import replace

import numpy as np

from benchmarks.baseline import pair_creation as baseline
from benchmarks.baseline.vertex import Array
from benchmarks.identities import situations
from benchmarks.identities.drawing import mass
from benchmarks.identities.judging import DEFAULT_RTOL, FAINTEST, ONE_PHOTON_RTOL, Trial, check
from benchmarks.identities.quadrature import integral, mesh
from physics import Electron, Photon, Positron, annihilation, pair_creation
from physics.units import ALPHA, THOMSON
from tests.physics.brute_force.common import pair_momenta
from tests.physics.helpers import boosted


@check(400)
def pair_rate_meets_the_baseline(trial: Trial) -> None:
    b, mode = trial.field(0.003), trial.pick("O", "X")
    photon = boosted(
        0, Photon(trial.pair_mass(b, trial.pick(10, 100, 600)), math.pi / 2, mode), trial.rapidity()
    )
    k = photon.omega * math.sin(min(photon.theta, math.pi - photon.theta))

    def expected(nudge: float) -> float:
        rates = baseline.one_photon_rate(b, np.array([k * nudge], np.longdouble), np.pi / 2)
        return float(rates["OX".index(mode), 0]) * k / photon.omega

    trial.agree(trial.ask(pair_creation.one_photon_rate, b, photon), expected, ONE_PHOTON_RTOL)


@check(200)
def thresholds_open_channels(trial: Trial) -> None:
    b, theta, levels = trial.field(0.01), trial.oblique(), trial.log(0.5, 30)
    top = 1 + float(mass(b, levels))
    found = trial.ask(pair_creation.thresholds, b, theta, top / math.sin(min(theta, math.pi - theta)))
    masses = mass(b, np.arange(31))
    trial.holds(len(found) == np.triu(np.add.outer(masses, masses) <= top).sum(), "every threshold is listed")
    n, m, omega = trial.pick(*found)
    trial.agree(trial.ask(pair_creation.threshold_energy, b, theta, m, n), omega, 1e-14)
    photon = Photon(omega * np.array([1 - 1e-12, 1 + 1e-12]), theta)
    below, above = trial.ask(pair_creation.one_photon_rate, b, photon, n_electron=n, n_positron=m)
    trial.holds(below == 0 < above, "the channel opens there")


@check(300)
def mean_pair_rate_is_closed_below_threshold(trial: Trial) -> None:
    b, mode = trial.field(), trial.pick("O", "X")
    k = (1 + float(mass(b, mode == "X"))) * trial.pick(trial.even(0, 1), 1 - trial.log(1e-9, 0.1))
    photon = boosted(0, Photon(k, math.pi / 2, mode), trial.even(-5, 5))
    found = trial.ask(pair_creation.one_photon_mean_rate, b, photon)
    trial.holds(found == 0, f"{found} is 0")


@check(200)
def mean_pair_rate_is_the_mean(trial: Trial) -> None:
    """Of ωΓ over ¾ of a threshold to either side, with the weight cos². The window ends at the first."""
    b, mode, count = trial.field(0.061), trial.pick("O", "X"), trial.log(0.01, 11)

    def counted(k: Array) -> Array:
        return (k * k / 4 - 1) / (2 * b)

    first = counted(1 + mass(b, mode == "X"))
    centre, half = first + count, min(count, 0.75)
    masses = mass(b, np.arange(60))

    def weighted(n: Array) -> Array:
        k = 2 * mass(b, n)
        rates = pair_creation.one_photon_rate(b, Photon(k, math.pi / 2, mode))
        return k * rates * np.cos(math.pi / 2 * (n - centre) / half) ** 2 / half

    edges = mesh(centre - half, centre + half, counted(np.add.outer(masses, masses)))
    photon = boosted(0, Photon(2 * mass(b, centre), math.pi / 2, mode), abs(trial.rapidity()))
    expected = integral(weighted, edges, 1e-7, singular=True) / photon.omega
    trial.agree(trial.ask(pair_creation.one_photon_mean_rate, b, photon), expected, DEFAULT_RTOL)


def _pairs_born(trial: Trial, b: float, total: float, pz: float) -> tuple[Electron, Positron, dict] | None:
    """Both pairs that one open pair of levels can hold, and the options that name it."""
    masses = mass(b, np.arange(400))
    open_levels = np.argwhere(np.add.outer(masses, masses) ** 2 < (total**2 - pz**2) * (1 - 1e-12))
    if not len(open_levels):
        return None
    n, m = open_levels[trial.random.integers(len(open_levels))].tolist()
    momenta = pair_momenta(b, n, m, total, pz)
    one, other = trial.pure_lepton(n, momenta, Electron), trial.pure_lepton(m, pz - momenta, Positron)
    return (
        one,
        other,
        {"n_electron": n, "spin_electron": one.spin, "n_positron": m, "spin_positron": other.spin},
    )


@check(500)
def one_photon_pairs_balance(trial: Trial) -> None:
    b, mode = trial.field(0.003), trial.pick("O", "X")
    k = max(trial.pair_mass(b, 300), trial.near(2.1))
    *pair, states = _pairs_born(trial, b, k, 0.0)
    reverse = trial.ask(annihilation.one_photon_cross_section, b, *pair, mode=mode).sum()

    def rate(nudge: float) -> float:
        return trial.ask(pair_creation.one_photon_rate, b, Photon(nudge * k, math.pi / 2, mode), **states)

    levels = {key: states[key] for key in ("n_electron", "n_positron")}
    floor = FAINTEST * pair_creation.one_photon_rate(b, Photon(k, math.pi / 2), **levels)
    trial.agree(b**2 / (4 * math.pi**2 * k) * reverse * THOMSON, rate, 2 * ONE_PHOTON_RTOL, floor)


@check(400)
def two_photon_pairs_balance(trial: Trial) -> None:
    """At tree level, since widths break the identity at order α²."""
    given = situations.two_photons(trial)
    b, tree = given["b"], {"regulator": "none", "rtol": given["rtol"]}
    one, other = (replace(given[key], mode=trial.pick("O", "X")) for key in ("photon_1", "photon_2"))
    drift = math.atanh(sum(k.omega * math.cos(k.theta) for k in (one, other)) / (one.omega + other.omega))
    one, other = (boosted(b, k, -drift) for k in (one, other))
    # Annihilation gives this photon what is left, and on the axis rounding could leave it nothing.
    one = replace(one, theta=np.clip(one.theta, 1e-4, math.pi - 1e-4))
    born = _pairs_born(
        trial, b, one.omega + other.omega, sum(k.omega * math.cos(k.theta) for k in (one, other))
    )
    if born is None:
        return
    *pair, states = born
    apart = 2 * math.sin((one.theta - other.theta) / 2) ** 2
    apart += 2 * math.sin(one.theta) * math.sin(other.theta) * math.sin(other.phi / 2) ** 2
    options = {"mode_1": other.mode, "mode_2": one.mode, **tree}

    def reverse(nudge: float) -> float:
        photon = nudge * other.omega, other.theta, -other.phi
        sigma = trial.ask(annihilation.two_photon_differential_cross_section, b, *pair, *photon, **options)
        return 4 * math.pi * b**2 * sigma.sum() / (other.omega**2 * one.omega * apart)

    found = trial.ask(pair_creation.two_photon_cross_section, b, one, other, **states, **tree)
    every = pair_creation.two_photon_cross_section(b, replace(one, mode=None), replace(other, mode=None))
    trial.agree(found, reverse, 2 * given["rtol"], FAINTEST * every)


def _meeting(trial: Trial) -> tuple[tuple, dict, float, float]:
    given = situations.annihilation_total(trial)
    b, electron, positron = given["b"], given["electron"], given["positron"]
    options = {"regulator": given["regulator"], "mode_1": trial.mode(), "mode_2": trial.mode()}
    total = sum(math.hypot(mass(b, each.n), each.pz) for each in (electron, positron))
    return (b, electron, positron), options | {"omega_min": given["omega_min"]}, total, given["rtol"]


@check(200)
def annihilation_spectrum_integrates(trial: Trial) -> None:
    """Photon 2 takes the remaining energy and p_z, which bounds photon 1's cosine."""
    pair, options, total, rtol = _meeting(trial)
    least = options.pop("omega_min")
    omega = trial.pick(
        trial.log(least, total / 2),
        trial.even(least, total - least),
        total - trial.log(max(least, 1e-5), total / 2),
    )
    found = trial.ask(annihilation.two_photon_spectrum, *pair, omega, omega_min=least, **options, rtol=rtol)

    def integrand(cosine: np.ndarray) -> np.ndarray:
        return annihilation.two_photon_differential_cross_section(
            *pair, omega, np.arccos(cosine), **options, rtol=1e-9
        )

    widest = min((total - omega) / omega, 1)
    edges = mesh(-widest, widest, [-widest, widest], 1e-4 * widest, widest / 8)
    trial.agree(found, integral(integrand, edges, 0.01 * rtol), rtol)


@check(100)
def annihilation_total_integrates(trial: Trial) -> None:
    pair, options, total, rtol = _meeting(trial)
    found = trial.ask(annihilation.two_photon_cross_section, *pair, **options, rtol=rtol)
    least, fine = options["omega_min"], {"rtol": 0.01 * rtol}
    if trial.seed % 2:
        edges = mesh(least, total - least, [0, total / 2, total], [least, 0.01, least])
        expected = integral(
            lambda w: annihilation.two_photon_spectrum(*pair, w, **options, **fine), edges, 0.1 * rtol
        )
    else:
        pattern = annihilation.two_photon_angular_distribution
        edges = mesh(0, math.pi, [0, math.pi / 2, math.pi], [0.02, least, 0.02])
        expected = integral(
            lambda theta: np.sin(theta) * pattern(*pair, theta, **options, **fine), edges, 0.1 * rtol
        )
    trial.agree(found, expected, rtol)


@check(100)
def annihilation_curves_grow_as_a_logarithm(trial: Trial) -> None:
    """Long arrays are interpolated. Lowering `omega_min` adds one-photon annihilation with a soft photon."""
    b, rtol, top = trial.field(0.3), trial.rtol(1e-6), trial.log(0.3, 5)
    pz = np.geomspace(top * trial.log(1e-3, 0.8), top, trial.pick(13, 60))[:: trial.sign()]
    pair, v = (Electron(pz=pz), Positron(pz=-pz)), pz / np.hypot(1, pz)
    softer, harder = (
        trial.ask(annihilation.two_photon_cross_section, b, *pair, omega_min=least, rtol=rtol)
        for least in (1e-20, 1e-9)
    )
    slope = (
        2
        * ALPHA
        / math.pi
        * ((1 + v**2) / v * np.arctanh(v) - 1)
        * annihilation.one_photon_cross_section(b, *pair)
    )
    trial.agree(softer - harder, slope * math.log(1e11), 0, 2 * rtol * softer)
