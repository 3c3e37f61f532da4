"""Closed forms and limits from the literature, to lay over the library's results.

Nothing here uses the library's kernels, so agreement between the two is evidence. Each result is a
`Formula`: call it for values, and ask `holds` where they can be trusted.

The attributions are the customary ones. Apart from Kiuru 2026 we have not checked them against the original
papers, and so give no equation numbers.

>>> from physics.published import magnetic_thomson
>>> round(magnetic_thomson(b=1e-3, omega=1e-4, theta=1.0, mode="X"), 6)
0.010305
>>> magnetic_thomson.holds(b=1e-3, omega=[1e-4, 1.0], theta=1.0).tolist()
[True, False]
"""

from physics.published._along_field import along_field, along_field_differential
from physics.published._conversion import adiabatic_conversion
from physics.published._decay import first_level_width, quasi_classical_synchrotron, weak_field_width
from physics.published._formula import Formula
from physics.published._free_leptons import free_bhabha, free_moller, mott
from physics.published._lowest_level import lowest_level, lowest_level_differential
from physics.published._pairs import (
    breit_wheeler,
    dirac_annihilation,
    lowest_level_annihilation,
    lowest_level_pair_creation,
    quasi_classical_pair_creation,
)
from physics.published._printed import crossed_s_diagram, printed_amplitudes
from physics.published._proper_time import proper_time_differential
from physics.published._tabulated import (
    TabulatedMeans,
    TabulatedRates,
    tabulated_pair_creation,
    tabulated_rosseland_means,
)
from physics.published._thermal import (
    cool_rosseland_mean,
    klein_nishina_loss,
    resonant_thomson_loss,
    resonant_thomson_rate,
)
from physics.published._vacuum import strong_field_refractivity, weak_field_refractivity, weak_field_splitting
from physics.published._weak_field import (
    klein_nishina,
    klein_nishina_differential,
    magnetic_thomson,
    magnetic_thomson_differential,
)

FORMULAS: tuple[Formula, ...] = (
    klein_nishina,
    klein_nishina_differential,
    magnetic_thomson,
    along_field,
    along_field_differential,
    lowest_level,
    lowest_level_differential,
    proper_time_differential,
    first_level_width,
    weak_field_width,
    quasi_classical_synchrotron,
    lowest_level_pair_creation,
    quasi_classical_pair_creation,
    breit_wheeler,
    lowest_level_annihilation,
    dirac_annihilation,
    resonant_thomson_rate,
    resonant_thomson_loss,
    klein_nishina_loss,
    cool_rosseland_mean,
    weak_field_refractivity,
    strong_field_refractivity,
    weak_field_splitting,
    adiabatic_conversion,
    mott,
    free_moller,
    free_bhabha,
)
"""The formulas that the dashboard offers to lay over its plots."""

__all__ = [
    "FORMULAS",
    "Formula",
    "TabulatedMeans",
    "TabulatedRates",
    "crossed_s_diagram",
    "magnetic_thomson_differential",
    "printed_amplitudes",
    "tabulated_pair_creation",
    "tabulated_rosseland_means",
]
__all__ += [each.name for each in FORMULAS]
