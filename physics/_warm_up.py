"""Compiles the kernels, or loads them from the cache, ahead of their first use."""

from collections.abc import Callable

from physics import _arguments as check
from physics import absorption, annihilation, compton, pair_creation, self_energy, synchrotron
from physics._validity import collect_notes
from physics.particles import Electron, Photon, Positron

_PHOTON, _EXCITED, _PAIR = Photon(3, 1), Electron(1), (Electron(pz=1), Positron())
_CALLS: dict[str, Callable[[], object]] = {
    "compton": lambda: (
        compton.resonances(9, Electron(), 1, 9),
        compton.cross_section(9, Electron(), _PHOTON),
        compton.differential_cross_section(9, Electron(), _PHOTON, 1),
    ),
    "synchrotron": lambda: (
        synchrotron.rate(9, _EXCITED),
        synchrotron.differential_rate(9, _EXCITED, 1),
        synchrotron.photon_energy(9, _EXCITED, 1, 0),
    ),
    "self_energy": lambda: self_energy.rate(9, _EXCITED),
    "absorption": lambda: (
        absorption.lines(9, Electron(), 1, 9),
        absorption.line_strength(9, Electron(), 1, 1),
        absorption.cross_section(9, Electron(), _PHOTON, n_final=1),
    ),
    "pair_creation": lambda: pair_creation.two_photon_cross_section(9, _PHOTON, Photon(1, 2)),
    "annihilation": lambda: (
        annihilation.one_photon_cross_section(9, *_PAIR),
        annihilation.two_photon_differential_cross_section(9, *_PAIR, 1, 1),
        annihilation.two_photon_cross_section(9, *_PAIR, omega_min=0.5, rtol=1e-2),
    ),
}


def warm_up(process: str | None = None) -> None:
    """Makes the kernels of one process module, such as "compton", or of all, ready to run."""
    with collect_notes():
        for name in _CALLS if process is None else [check.one_of("process", process, list(_CALLS))]:
            _CALLS[name]()
