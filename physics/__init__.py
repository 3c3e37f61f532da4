"""QED rates and cross sections in a strong magnetic field, after O. Kiuru, arXiv:2603.26545.

Units are m = c = ħ = 1 and b = B/B_Q: energies in mc², angles in radians from B, rates in mc²/ħ and cross
sections in σ_T. `physics.units` converts them.
"""

from physics import _catalogue, units
from physics._calls.arguments import MODES, SPINS
from physics._calls.channels import Channels
from physics._calls.memory import clear_caches
from physics._calls.threads import one_thread, set_threads, watch_progress
from physics._calls.validity import ValidityWarning, WorkLimitError, collect_notes
from physics._catalogue import warm_up
from physics._processes.one_vertex.cyclotron import Resonance
from physics._processes.pairs import Threshold
from physics._processes.two_vertex.virtual_lepton import OPEN_LIMIT
from physics.kernels.compiler.cache import CACHE_FOLDER
from physics.kernels.feynman.regulators import REGULATORS
from physics.particles import Blackbody, Electron, Photon, Positron, Thermal

__version__ = "0.3.0"

__all__ = [
    "CACHE_FOLDER",
    "MODES",
    "OPEN_LIMIT",
    "REGULATORS",
    "SPINS",
    "Blackbody",
    "Channels",
    "Electron",
    "Photon",
    "Positron",
    "Resonance",
    "Thermal",
    "Threshold",
    "ValidityWarning",
    "WorkLimitError",
    "clear_caches",
    "collect_notes",
    "one_thread",
    "set_threads",
    "units",
    "warm_up",
    "watch_progress",
]

for _name in _catalogue.PROCESSES:
    _catalogue.process_module(_name)
    __all__.append(_name)
