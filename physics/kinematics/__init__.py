"""What energy and momentum allow in the field, before any amplitude is computed.

The field takes up momentum across itself, so only E and p_z are conserved. Particles that meet are therefore
described by those two alone: `system` adds them up, and tells which levels and photons can come out.
Energies are in mc², momenta in mc and angles in radians from B.

>>> import numpy as np
>>> from physics import Electron, Photon, kinematics
>>> collision = kinematics.system(0.1, Electron(), Photon(0.25, np.pi / 2))
>>> collision.highest_level, round(collision.photon_energy(np.pi / 2), 6)
(2.0, 0.25)
"""

from physics.kinematics._leptons import (
    boosted_angle,
    lines_along,
    momentum,
    resonant_momenta,
    rest_energy,
    thermal_momenta,
)
from physics.kinematics._pairs import (
    PairThreshold,
    highest_pair_level,
    pair_thresholds_along,
    transverse_momentum,
)
from physics.kinematics._real_intermediates import (
    Peak,
    annihilation_peak_angles,
    annihilation_peak_energies,
    scattering_peak_angles,
)
from physics.kinematics._system import System, system

__all__ = [
    "PairThreshold",
    "Peak",
    "System",
    "annihilation_peak_angles",
    "annihilation_peak_energies",
    "boosted_angle",
    "highest_pair_level",
    "lines_along",
    "momentum",
    "pair_thresholds_along",
    "resonant_momenta",
    "rest_energy",
    "scattering_peak_angles",
    "system",
    "thermal_momenta",
    "transverse_momentum",
]
