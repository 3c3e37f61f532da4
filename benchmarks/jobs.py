"""The jobs on which the library races the NumPy baseline."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from benchmarks.baseline import annihilation as baseline_annihilation
from benchmarks.baseline import compton as baseline_compton
from benchmarks.baseline import pair_creation as baseline_pair_creation
from benchmarks.baseline import synchrotron as baseline_synchrotron
from benchmarks.baseline.vertex import Array
from benchmarks.measure import best_time, vector_width
from physics import (
    MODES,
    Channels,
    Electron,
    Photon,
    Positron,
    annihilation,
    compton,
    pair_creation,
    synchrotron,
)


@dataclass(frozen=True)
class Job:
    title: str
    rtol: float | None
    """None where the result is a finite sum."""
    goal: int
    """The least speed-up aimed for."""
    points: Callable[[float], Array]
    """The job's grid, with its number of points multiplied by the argument."""
    ours: Callable[[Array], Array]
    baseline: Callable[[Array], Array]
    """With the number of nodes at which it ran fastest while meeting `rtol`."""
    converged: Callable[[Array], Array]
    """The baseline, pushed far past `rtol`: the library is not its own judge."""


def _by_mode(channels: Channels) -> Array:
    return np.array([channels.select(mode=mode) for mode in MODES])


def _compton_spectrum(b: float, omega_max: float, rtol: float, goal: int, node_count: int) -> Job:
    theta = np.pi / 3

    def ours(omega: Array) -> Array:
        channels = compton.channels(b, Electron(), Photon(omega, theta), by_level=False, rtol=rtol)
        return _by_mode(channels)

    return Job(
        title=f"Compton total, O and X: b = {b:g}, θ = 60°, 1,000 ω from 0.01 to {omega_max:g}",
        rtol=rtol,
        goal=goal,
        points=lambda scale: np.geomspace(0.01, omega_max, int(1000 * scale)),
        ours=ours,
        baseline=lambda omega: baseline_compton.cross_section(b, omega, theta, rtol, node_count),
        converged=lambda omega: baseline_compton.cross_section(b, omega, theta, rtol / 1e4, 24),
    )


_MAP_ANGLES = np.radians(np.linspace(1, 90, 90))
_OMEGA_MIN = 1e-3

JOBS = {
    "compton": _compton_spectrum(
        b=0.1, omega_max=1, rtol=1e-5, goal=50 if "512" in vector_width() else 35, node_count=12
    ),
    "compton-pairs": _compton_spectrum(b=10, omega_max=20, rtol=1e-4, goal=20, node_count=18),
    "compton-map": Job(
        title="Compton map: b = 0.1, 200 ω from 0.01 to 1 × 90 θ from 1° to 90°",
        rtol=1e-3,
        goal=20,
        points=lambda scale: np.geomspace(0.01, 1, int(200 * scale))[:, None],
        ours=lambda omega: compton.cross_section(0.1, Electron(), Photon(omega, _MAP_ANGLES), rtol=1e-3),
        baseline=lambda omega: baseline_compton.cross_section(0.1, omega, _MAP_ANGLES, 1e-3, 8).mean(axis=0),
        converged=lambda omega: baseline_compton.cross_section(0.1, omega, _MAP_ANGLES, 1e-8, 16).mean(
            axis=0
        ),
    ),
    "widths": Job(
        title="Widths of levels 1 to 100, both spins: b = 1",
        rtol=1e-6,
        goal=20,
        points=lambda scale: np.linspace(1, 2, max(int(scale), 1)),
        ours=lambda fields: synchrotron.widths(fields, 100),
        baseline=lambda fields: np.array([baseline_synchrotron.widths(b, 100, 12) for b in fields]),
        converged=lambda fields: np.array([baseline_synchrotron.widths(b, 100, 40) for b in fields]),
    ),
    "pair-creation": Job(
        title="One-photon pair creation, O and X: b = 0.1, θ = 90°, 1,000 ω from 2 to 10",
        rtol=None,
        goal=20,
        points=lambda scale: np.linspace(2, 10, int(1000 * scale)),
        ours=lambda omega: _by_mode(
            pair_creation.one_photon_channels(0.1, Photon(omega, np.pi / 2), by_level=False)
        ),
        baseline=lambda omega: baseline_pair_creation.one_photon_rate(0.1, omega, np.pi / 2),
        converged=lambda omega: baseline_pair_creation.one_photon_rate(
            np.longdouble(0.1), omega.astype(np.longdouble), np.pi / 2
        ),
    ),
    "annihilation": Job(
        title="Two-photon annihilation total: b = 1, 100 momenta from 0.03 to 3, omega_min = 0.001",
        rtol=1e-4,
        goal=12,
        points=lambda scale: np.geomspace(0.03, 3, int(100 * scale)),
        ours=lambda p: annihilation.two_photon_cross_section(
            1, Electron(pz=p), Positron(pz=-p), omega_min=_OMEGA_MIN, rtol=1e-4
        ),
        baseline=lambda p: baseline_annihilation.two_photon_cross_section(1, p, _OMEGA_MIN, 1e-4, (14, 6)),
        converged=lambda p: baseline_annihilation.two_photon_cross_section(1, p, _OMEGA_MIN, 1e-16, (48, 20)),
    ),
}


def cold_spectrum_time() -> float:
    """The seconds of the first job, in which other jobs are counted."""
    job = JOBS["compton"]
    return best_time(lambda: job.ours(job.points(1)))
