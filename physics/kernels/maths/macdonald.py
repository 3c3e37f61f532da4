"""Macdonald's functions of the orders ⅓ and ⅔, by the trapezoid rule in

    K_ν(z) = ∫₀^∞ dt cosh νt exp(−z cosh t)

which is good to 10⁻¹⁰ at any z > 0.
"""

from typing import NamedTuple

from physics.kernels.compiler.jit import routine
from physics.kernels.compiler.lanes import any_lane, maximum, minimum, splat, sqrt
from physics.kernels.compiler.vectors import Lanes
from physics.kernels.maths.elementary import exp, expm1

_E_FOLDS = 30.0
_LARGEST = 1e100  # z is held between this and its inverse, so that the loop ends


class Macdonald(NamedTuple):
    """Each times eᶻ, so that none underflows."""

    third: Lanes
    two_thirds: Lanes
    tail: Lanes  # ∫ K_⅓ from z to ∞


@routine
def macdonald(z: Lanes) -> Macdonald:
    z = minimum(maximum(z, 1 / _LARGEST), _LARGEST)
    step = 1 / sqrt(7 + 1.6 * z)
    growth, cube_root_growth = expm1(step), exp(step / 3)
    rise, cube_root, exponent = splat(0.0), splat(1.0), splat(0.0)  # eᵗ − 1, and e^(t/3)
    third = two_thirds = tail = splat(0.5)
    while any_lane(exponent < _E_FOLDS):
        rise, cube_root = rise + growth + rise * growth, cube_root * cube_root_growth
        cosh_less_one, cosh_third = 0.5 * rise * rise / (1 + rise), 0.5 * (cube_root + 1 / cube_root)
        exponent = z * cosh_less_one
        fall = exp(-exponent)
        third += fall * cosh_third
        two_thirds += fall * (2 * cosh_third * cosh_third - 1)
        tail += fall * cosh_third / (1 + cosh_less_one)
    return Macdonald(step * third, step * two_thirds, step * tail)
