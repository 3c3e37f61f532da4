"""QED rates and cross sections in a strong magnetic field, after O. Kiuru, arXiv:2603.26545.

Units are m = c = ħ = 1 and b = B/B_Q: energies in mc², angles in radians from B, rates in mc²/ħ and cross
sections in σ_T. `physics.units` converts them.
"""

from physics import absorption, annihilation, compton, pair_creation, self_energy, synchrotron, units
from physics._arguments import MODES, SPINS
from physics._channels import Channels
from physics._lines import Resonance
from physics._threads import set_threads, watch_progress
from physics._two_vertex import OPEN_LIMIT, REGULATORS
from physics._validity import ValidityWarning, WorkLimitError, collect_notes
from physics._warm_up import warm_up
from physics._widths import clear_caches
from physics.pair_creation import Threshold
from physics.particles import Electron, Photon, Positron

__version__ = "0.2.0"

__all__ = [
    "MODES",
    "OPEN_LIMIT",
    "REGULATORS",
    "SPINS",
    "Channels",
    "Electron",
    "Photon",
    "Positron",
    "Resonance",
    "Threshold",
    "ValidityWarning",
    "WorkLimitError",
    "absorption",
    "annihilation",
    "clear_caches",
    "collect_notes",
    "compton",
    "pair_creation",
    "self_energy",
    "set_threads",
    "synchrotron",
    "units",
    "warm_up",
    "watch_progress",
]
