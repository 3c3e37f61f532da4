"""Constants, and the factors that turn natural units (m = c = ħ = 1) into laboratory ones.

Multiply a result by its unit here. The values are those of `scipy.constants`.

>>> from physics import units
>>> print(f"b = 0.07 is {0.07 * units.B_Q_GAUSS:.2g} G, with a line near {0.07 * units.MC2_KEV:.0f} keV")
b = 0.07 is 3.1e+12 G, with a line near 36 keV
"""

from scipy import constants

ALPHA: float = constants.fine_structure
"""The fine-structure constant."""

MC2_KEV: float = constants.value("electron mass energy equivalent in MeV") * 1e3
"""The unit of energy, mc², in keV."""

PROTON_MASS: float = constants.m_p / constants.m_e
"""The proton's mass, over the electron's."""

KELVIN: float = constants.m_e * constants.c**2 / constants.k
"""The unit of temperature, mc²/k, in K."""

B_Q_GAUSS: float = (constants.m_e * constants.c) ** 2 / (constants.e * constants.hbar) * 1e4
"""The unit of field, B_Q = m²c²/eħ, in gauss."""

SIGMA_T_CM2: float = constants.value("Thomson cross section") * 1e4
"""The unit of cross section, σ_T, in cm²."""

RATE_PER_SECOND: float = constants.m_e * constants.c**2 / constants.hbar
"""The unit of rate, mc²/ħ, in s⁻¹."""

LENGTH_CM: float = constants.hbar / (constants.m_e * constants.c) * 1e2
"""The unit of length, ħ/mc, in cm."""

THOMSON: float = 8 * constants.pi * ALPHA**2 / 3
"""σ_T in units of (ħ/mc)²."""
