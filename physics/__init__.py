"""QED rates and cross sections in a strong magnetic field, after O. Kiuru, arXiv:2603.26545.

Each process has a module, such as `compton`. Its functions take the field and the incoming particles:

>>> import numpy as np
>>> from physics import Electron, Photon, compton
>>> compton.cross_section(10, Electron(), Photon(np.geomspace(1e-3, 1, 100), np.pi / 3, "X")).shape
(100,)

**Units** are m = c = ħ = 1 and b = B/B_Q: energies in mc², angles in radians from B, rates in mc²/ħ and cross
sections in σ_T. `physics.units` converts them.

**Arrays.** The field, energies, momenta, temperatures and angles broadcast as in NumPy, and scalars give a
float. Levels, spins and modes are single values; one left at None is averaged if it comes in, and summed if
it goes out.

**Quantities.** An argument may also be an astropy quantity. Results are always plain numbers.

=============== ===========================================================================
Argument        Units that are converted
=============== ===========================================================================
The field       G, T
An energy       Any energy; Hz (as hν) or rad/s (as ħω); a wavelength; kayser or rad/m
kT, mu          A temperature, or an energy
pz              A momentum, or an energy (as p_z c)
An angle        Any angle
radius_km, x    Any length
=============== ===========================================================================

A bare 1/s or 1/m is ambiguous by 2π. It raises a ValueError that names the cause, as do any other unit, a
masked value, and the quantities of other libraries. xarray's `units` attribute does not follow arithmetic, so
it is never converted: it must name the library's own unit.

**Tolerance.** From the default `rtol` down to 10⁻¹², every channel meets it alone. At a looser one, what was
asked for does: the sum, or each channel of a call that returns `Channels`. An error below 10⁻²⁰ of the sum
over channels gets no warning. Processes with one photon take no tolerance: they are finite sums, or fixed
rules good to 10⁻⁹.
"""

from types import ModuleType

from physics import _catalogue, units
from physics._calls.arguments import MODES, SPINS
from physics._calls.channels import Channels
from physics._calls.memory import clear_caches
from physics._calls.threads import one_thread, part_of_progress, set_threads, watch_progress
from physics._calls.validity import ValidityWarning, WorkLimitError, collect_notes
from physics._catalogue import warm_up
from physics._processes.one_vertex.cyclotron import Resonance
from physics._processes.one_vertex.synchrotron import Stokes
from physics._processes.pairs import Threshold
from physics._processes.two_vertex.shares import Shares
from physics._processes.two_vertex.virtual_lepton import OPEN_LIMIT
from physics.kernels.compiler.cache import CACHE_FOLDER
from physics.kernels.feynman.regulators import REGULATORS
from physics.particles import Blackbody, Cold, Electron, NonThermal, Photon, Positron, Tabulated, Thermal

__version__ = "0.3.0"

__all__ = [
    "CACHE_FOLDER",
    "MODES",
    "OPEN_LIMIT",
    "REGULATORS",
    "SPINS",
    "Blackbody",
    "Channels",
    "Cold",
    "Electron",
    "NonThermal",
    "Photon",
    "Positron",
    "Resonance",
    "Shares",
    "Stokes",
    "Tabulated",
    "Thermal",
    "Threshold",
    "ValidityWarning",
    "WorkLimitError",
    "clear_caches",
    "collect_notes",
    "one_thread",
    "part_of_progress",
    "set_threads",
    "units",
    "warm_up",
    "watch_progress",
]

for _name in _catalogue.PROCESSES:
    _catalogue.process_module(_name)
    __all__.append(_name)
__all__ += _catalogue.ON_DEMAND


def __getattr__(name: str) -> ModuleType:
    if name not in _catalogue.ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _catalogue.process_module(name)
