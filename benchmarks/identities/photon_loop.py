"""The vacuum's index and photon splitting."""

import math
from dataclasses import replace

import numpy as np

from benchmarks.baseline.vertex import Array
from benchmarks.identities import situations
from benchmarks.identities.drawing import RADIO, mass
from benchmarks.identities.judging import ONE_PHOTON_RTOL, Trial, check
from benchmarks.identities.quadrature import integral, mesh
from physics import Photon, pair_creation, published, splitting, vacuum
from tests.physics.helpers import boosted

_ACROSS = math.pi / 2
_LEVELS = 60  # of the dispersion integral: its subtractions leave little to the energies beyond


@check(40)
def index_is_the_transform_of_the_pair_rate(trial: Trial) -> None:
    """Kramers–Kronig, subtracted at four energies below the threshold. What it adds to them is judged."""
    b, mode = trial.field(0.2), trial.pick("O", "X")
    known, k = np.array([0.2, 1.0, 1.5, 1.8]), max(trial.pair_mass(b, 3), 1.9)
    top = 1 + float(mass(b, _LEVELS))
    masses = mass(b, np.arange(_LEVELS + 1))
    thresholds = np.unique(np.add.outer(masses, masses))

    def subtracted(q: Array) -> Array:
        rates = pair_creation.one_photon_rate(b, Photon(q, _ACROSS, mode))
        return rates / np.prod(q[:, None] ** 2 - known**2, axis=1)

    if np.abs(thresholds / k - 1).min() < 1e-5:
        k *= 1 + 2e-5  # the plain quadrature loses its digits nearer to a threshold
    at_pole = subtracted(np.array([k]))[0]
    cut = integral(
        lambda q: (subtracted(q) - at_pole) / (q * q - k * k),
        mesh(2, top, [*thresholds, k]),
        1e-6,
        singular=True,
    )
    cut += at_pole * math.log(abs((top - k) * (2 + k) / ((top + k) * (2 - k)))) / (2 * k)
    below = np.polynomial.Polynomial.fit(known**2, vacuum.refractivity(b, Photon(known, _ACROSS, mode)), 3)
    found = trial.ask(vacuum.refractivity, b, Photon(k, _ACROSS, mode))
    weight = np.prod(k * k - known**2) / math.pi
    beyond = 2 * abs(weight) * subtracted(np.linspace(0.9, 1, 50) * top).mean() * top / (top**2 - k * k)
    trial.agree(found - below(k * k), weight * cut, 1e-4, beyond + ONE_PHOTON_RTOL * abs(found))


@check(200)
def weak_field_gives_euler_and_heisenberg(trial: Trial) -> None:
    """The first corrections are of order b² and (bk)²."""
    b, k = trial.field(strongest=3e-3), trial.log(RADIO, 1.99)
    photon = boosted(0, Photon(k, _ACROSS, trial.mode()), abs(trial.rapidity()))
    expected = published.weak_field_refractivity(b, photon.omega, photon.theta, photon.mode)
    trial.agree(trial.ask(vacuum.refractivity, b, photon), expected, 10 * b * b)
    found = trial.ask(splitting.rate, b, replace(photon, mode="X"), rtol=1e-8)
    trial.agree(found, published.weak_field_splitting(b, photon.omega, photon.theta), 30 * b * b)


@check(200)
def splitting_spectrum_integrates(trial: Trial) -> None:
    given = situations.splitting_photon(trial)
    b, photon, rtol = given["b"], given["photon"], given["rtol"]
    options = {key: given[key] for key in ("selection", "low_frequency")} | {"mode_1": trial.mode()}
    k = photon.omega
    edges = mesh(0, k, [0, k], max(2 - k, 1e-4) / 3)
    expected = integral(
        lambda k_1: splitting.spectrum(b, photon, k_1, **options, rtol=0.01 * rtol), edges, 0.1 * rtol
    )
    trial.agree(trial.ask(splitting.rate, b, photon, **options, rtol=rtol), expected, rtol)


@check(200)
def soft_splitting_is_the_limit(trial: Trial) -> None:
    """The two amplitudes come from different integrals, and differ at order k²."""
    b, rtol, mode = trial.field(), trial.rtol(), trial.mode()
    photon = Photon(trial.log(RADIO, 0.1 * math.sqrt(rtol)), trial.oblique(), mode)
    options = {"selection": "cp", "mode_1": trial.mode(), "rtol": rtol}
    exact, soft = (
        trial.ask(splitting.rate, b, photon, **options, low_frequency=each) for each in (False, True)
    )
    trial.agree(exact, soft, 2 * rtol)
