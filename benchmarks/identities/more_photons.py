"""Two-photon emission and double Compton scattering."""

import math

import numpy as np

from benchmarks.identities import situations
from benchmarks.identities.drawing import lifting_energy, mass
from benchmarks.identities.judging import FAINTEST, Trial, check
from benchmarks.identities.quadrature import integral, mesh
from physics import Electron, Photon, compton, double_compton, synchrotron
from physics.units import ALPHA
from tests.physics.brute_force.common import emitted_energy
from tests.physics.helpers import velocity


def _soft_factor(omega: float, theta: float, speed: float) -> float:
    """Photons per dω dΩ when a lepton at rest takes on this speed, with the ½ for identical photons."""
    return ALPHA / (8 * math.pi**2 * omega) * (math.sin(theta) * speed / (1 - speed * math.cos(theta))) ** 2


def _off_the_plane(trial: Trial) -> float:
    """An angle at which a photon has k_z, so that the lepton recoils along B."""
    return trial.pick(trial.even(0.05, 1.2), trial.even(math.pi - 1.2, math.pi - 0.05))


@check(300)
def soft_photon_beside_emission(trial: Trial) -> None:
    b, n, rtol = trial.field(), trial.whole(1, 20), trial.rtol(1e-6)
    lepton, theta_1, theta_2 = trial.lepton(n), trial.even(0.1, 3), _off_the_plane(trial)
    omega = synchrotron.photon_energy(b, lepton, theta_2, n - 1)
    speed = velocity(b, Electron(n - 1, pz=-omega * math.cos(theta_2)))
    # The lepton's gyration radiates too, with an amplitude that is ω₁/b times its speed across B.
    soft = 1e-3 * rtol * min(omega, 1) * abs(speed) * trial.log(1e-3, 1)
    found = trial.ask(
        synchrotron.two_photon_differential_rate,
        *(b, lepton, soft, theta_1, theta_2, trial.azimuth()),
        n_final=n - 1,
        rtol=rtol,
    )
    expected = synchrotron.differential_rate(b, lepton, theta_2, n_final=n - 1)
    trial.agree(found, expected * _soft_factor(soft, theta_1, speed), rtol)


@check(300)
def soft_photon_beside_scattering(trial: Trial) -> None:
    b, rtol, lepton = trial.field(), trial.rtol(1e-6), trial.lepton(0)
    theta, theta_1, theta_2 = trial.even(0.05, 1.2), trial.even(0.1, 3), trial.even(1.9, 3.1)
    omega = float(lifting_energy(b, 0, theta, 1)) * trial.pick(trial.log(1e-8, 0.9), trial.even(0.1, 0.9))
    photon, phi = Photon(min(omega, 1.9), theta, trial.mode()), trial.azimuth()
    omega, k_z = photon.omega, photon.omega * math.cos(theta)
    scattered = emitted_energy(1 + omega, k_z, omega * (2 + omega * math.sin(theta) ** 2), theta_2)
    speed = (k_z - scattered * math.cos(theta_2)) / (1 + omega - scattered)
    soft = 1e-3 * rtol * min(omega, 1) * abs(speed) * trial.log(1e-2, 1)
    found = trial.ask(
        double_compton.differential_cross_section,
        *(b, lepton, photon, max(soft, 1e-30), theta_1, trial.azimuth(), theta_2, phi),
        rtol=rtol,
    )
    expected = compton.differential_cross_section(b, lepton, photon, theta_2, phi, rtol=1e-9)
    trial.agree(found, expected * _soft_factor(max(soft, 1e-30), theta_1, speed), rtol)


def _exchanged(trial: Trial, function: object, given: dict, gained: float, k_z: float, excess: float) -> None:
    """The lepton has gained this energy, momentum and squared mass before it emits both photons."""
    b, n, omega_1, theta_1, theta_2 = (
        given["b"],
        given["lepton"].n,
        given["omega_1"],
        given["theta_1"],
        given["theta_2"],
    )
    total = mass(b, n) + gained
    n_final = trial.pick(max(n - 1, 0), n if gained else 0)
    excess += 2 * b * (n - n_final) - omega_1 * (
        2 * (total - k_z * math.cos(theta_1)) - omega_1 * math.sin(theta_1) ** 2
    )
    total, k_z = total - omega_1, k_z - omega_1 * math.cos(theta_1)
    found = trial.ask(function, **given).values
    if excess <= 0 or total < 0:
        trial.agree(found[n_final : n_final + 1].sum(), 0, 0)
        return
    omega_2 = float(emitted_energy(total, k_z, excess, theta_2))
    speed = (k_z - omega_2 * math.cos(theta_2)) / (total - omega_2)
    other = given | {"theta_1": theta_2, "theta_2": theta_1, "omega_1": omega_2}
    other |= {"phi_1": given["phi_2"], "phi_2": given["phi_1"]} if gained else {}
    other |= {"delta_phi": -given["delta_phi"]} if given.get("delta_phi") else {}
    jacobian = (1 - speed * math.cos(theta_1)) / (1 - speed * math.cos(theta_2))

    def expected(nudge: float) -> np.ndarray:
        values = trial.ask(function, **other | {"omega_1": nudge * omega_2}).values
        return jacobian * values[n_final].swapaxes(-1, -2)

    trial.agree(found[n_final], expected, 2 * given["rtol"], FAINTEST * found.sum())


@check(300)
def emitted_photons_exchange(trial: Trial) -> None:
    _exchanged(trial, synchrotron.two_photon_channels, situations.two_photon_emission(trial), 0, 0, 0)


@check(300)
def scattered_photons_exchange(trial: Trial) -> None:
    given = situations.double_scattering(trial)
    omega, theta = given["photon"].omega, given["photon"].theta
    excess = omega * (2 * mass(given["b"], given["lepton"].n) + omega * math.sin(theta) ** 2)
    _exchanged(trial, double_compton.differential_channels, given, omega, omega * math.cos(theta), excess)


@check(300)
def two_photon_azimuth_integrates(trial: Trial) -> None:
    given = situations.two_photon_emission(trial) | {"mode_1": trial.mode(), "mode_2": trial.mode()}
    function = synchrotron.two_photon_differential_rate
    around = trial.ask(function, **given | {"delta_phi": np.arange(160) * math.pi / 80})
    trial.agree(
        trial.ask(function, **given | {"delta_phi": None}), 2 * math.pi * around.mean(), 2 * given["rtol"]
    )


@check(30)
def two_photon_decay_grows_as_a_logarithm(trial: Trial) -> None:
    b, n, rtol = trial.field(), trial.whole(1, 6), trial.pick(1e-4, 1e-5)
    lepton = trial.lepton(n)

    def soft_photons(cosine: np.ndarray) -> np.ndarray:
        theta = np.arccos(cosine)
        speed = velocity(b, Electron(n - 1, pz=synchrotron.photon_energy(b, lepton, theta, n - 1) * cosine))
        share = np.where(speed < 1e-3, speed**2 / 3 + speed**4 / 5, np.arctanh(speed) / speed - 1)
        return 4 * ALPHA / math.pi * share * synchrotron.differential_rate(b, lepton, theta, n_final=n - 1)

    slope = integral(soft_photons, mesh(0, 1, step=0.2), 1e-8)
    least = rtol * 1e-2 * min(b, 1) ** 2 * np.array([1e-3, 1])
    softer, harder = trial.ask(
        synchrotron.two_photon_rate, b, lepton, omega_min=least, n_final=n - 1, rtol=rtol
    )
    trial.agree(softer - harder, slope * math.log(1e3), 0, 2 * rtol * softer)
