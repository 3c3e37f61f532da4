"""How a level's decay enters its pole: the w in the propagator's denominator D = s − E₀² + iw.

With Γ the rest-frame rate of the level and spin, and s = P₀² − P_z² on the virtual line:

    "running"   w = E₀Γ max(s − 1, 0)/2nb    the usual width on the pole, and none for a soft photon
    "energy"    w = E₀Γ                      E → E − iΓ/2, Eq. (66) of arXiv:2603.26545
    "mass"      w = Γ                        m → m − iΓ/2, its Eq. (67)
    "none"      w = 0                        tree level

Kernels, interpolation and the breakpoints of averages all take w from here. To add a regulator, name it in
`REGULATORS`, and give it a case in `width_on_pole` and, if its width grows as s − 1, in `is_running`.
"""

from typing import Any

from physics.kernels.compiler.jit import shared_formula

REGULATORS = ("running", "energy", "mass", "none")
"""The values of the option `regulator`, the default first."""
RUNNING, ENERGY, MASS, NONE = map(REGULATORS.index, ("running", "energy", "mass", "none"))


@shared_formula
def width_on_pole(regulator: int, rest_energy: Any, rate: Any) -> Any:
    """w at s = E₀²."""
    if regulator == NONE:
        return 0 * rate
    if regulator == MASS:
        return rate
    return rest_energy * rate


@shared_formula
def is_running(regulator: int) -> bool:
    """Whether w is proportional to s − 1, and 0 below s = 1. Otherwise it is constant."""
    return regulator == RUNNING


@shared_formula
def width_coefficients(regulator: int, pole: Any, on_pole: Any) -> tuple[Any, Any]:
    """The constant and the slope of w = constant + slope · (s − 1), for a level whose E₀² − 1 is `pole`."""
    return (0 * on_pole, on_pole / pole) if is_running(regulator) else (on_pole, 0 * on_pole)


@shared_formula
def complex_pole(regulator: int, pole: Any, on_pole: Any) -> tuple[Any, Any]:
    """The centre and the half width in s − 1: D vanishes at centre − i · half width."""
    constant, slope = width_coefficients(regulator, pole, on_pole)
    return (pole - constant * slope) / (1 + slope * slope), (constant + slope * pole) / (1 + slope * slope)
