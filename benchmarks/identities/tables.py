"""The distribution that a simulation samples, against quadrature of the differential cross section."""

import math
import warnings

import numpy as np

from benchmarks.baseline.vertex import Array
from benchmarks.identities.judging import Trial, check
from benchmarks.identities.quadrature import angle_at, integral, mesh
from physics import Electron, Photon, compton, tables
from tests.physics.helpers import boosted

_MOMENTS_RTOL = 0.01  # what the docs promise of the default bins


def _mean_and_spread(mean: float, mean_square: float) -> list[float]:
    """A spread below 10⁻⁴ of the mean is beyond the digits of the two moments."""
    return [mean, math.sqrt(max(mean_square - mean**2, (1e-4 * mean) ** 2))]


@check(100)
def sampled_photons_have_the_right_energy(trial: Trial) -> None:
    b, pz, mode = trial.field(), trial.momentum(1e5), trial.pick("O", "X")
    own = math.asinh(pz)
    photon = boosted(0, trial.photon_seen(b, 0, 3, mode), own)
    degrees = math.degrees(photon.theta)
    photon = Photon(float(photon.omega), math.radians(degrees), mode)
    seen = boosted(0, photon, -own)
    k_z, gain = seen.omega * math.cos(seen.theta), seen.omega * (2 + seen.omega * math.sin(seen.theta) ** 2)

    def final_energy(n: Array, theta: Array) -> Array:
        ray = boosted(0, Photon(1.0, theta), -own)
        excess, linear = np.maximum(gain - 2 * b * n, 0), 1 + seen.omega - k_z * np.cos(ray.theta)
        return excess / (linear + np.sqrt(linear**2 - excess * np.sin(ray.theta) ** 2)) / ray.omega

    with warnings.catch_warnings(action="ignore"):  # of small angles in degrees, and of two-step processes
        table = trial.ask(tables.table, "compton", b=b, omega=photon.omega, theta=degrees, pz=pz, cdf=True)
    cdf = table.cdf.sel(mode=mode).squeeze(["b", "omega", "theta", "pz"])
    trial.holds(np.diff(cdf.values.ravel()) >= 0, "the cdf never falls")
    cosines, shares = table.cos_theta_final.values, np.diff(cdf.values).sum(axis=1)
    within = cosines[:-1, None] + np.diff(cosines)[:, None] * (np.arange(16) + 0.5) / 16
    energies = final_energy(np.arange(len(shares))[:, None, None], np.arccos(within))
    found = [np.sum(shares * np.mean(energies**power, axis=-1)) for power in (1, 2)]

    def moments(y: Array) -> Array:
        channels = compton.differential_channels(b, Electron(pz=pz), photon, angle_at(y))
        levels = np.arange(channels.values.shape[1])
        sigma = channels.values[..., "OX".index(mode), :].sum(axis=(-1, -2)) / np.cosh(y)[:, None] ** 2
        return np.array(
            [np.sum(sigma * final_energy(levels, angle_at(y)[:, None]) ** power, -1) for power in range(3)]
        )

    total, *expected = integral(moments, mesh(own - 9, own + 9, step=0.5), 1e-5)
    trial.agree(_mean_and_spread(*found), _mean_and_spread(*np.array(expected) / total), _MOMENTS_RTOL)
