"""Quick answers that are built on the exact rates: which process wins, limits, and measured line shapes.

`contest` weighs thermal scattering against splitting and pair creation, over more energies than any one exact
calculation reaches. Each of its rates is a `Bracket`: exact where that is quick, an estimate where its error
has been measured, and otherwise only bounded.

The other functions give a process in a limit where simpler ones describe it, or a line as an observer sees
it.
"""

from physics.estimates._bracket import Bracket
from physics.estimates._contest import (
    ESCAPES,
    PROCESSES,
    Contest,
    contest,
    scattering_cross_section,
    splitting_rate,
)
from physics.estimates._emission import EmissionLine, emission_line, two_photon_continuum
from physics.estimates._limits import bhabha_by_real_photon, large_angle_ratio, soft_photon_cross_section
from physics.estimates._line_area import LineArea, line_area
from physics.estimates._vacuum import PAIR_LEVELS

__all__ = [
    "ESCAPES",
    "PAIR_LEVELS",
    "PROCESSES",
    "Bracket",
    "Contest",
    "EmissionLine",
    "LineArea",
    "bhabha_by_real_photon",
    "contest",
    "emission_line",
    "large_angle_ratio",
    "line_area",
    "scattering_cross_section",
    "soft_photon_cross_section",
    "splitting_rate",
    "two_photon_continuum",
]
