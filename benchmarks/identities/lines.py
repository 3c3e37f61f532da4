"""Where the second methods cut their integrals: the cyclotron lines, from energy conservation alone."""

import numpy as np

from benchmarks.baseline.vertex import Array
from benchmarks.identities.drawing import mass
from physics import synchrotron


def narrowest_widths(b: float, levels: Array) -> Array:
    """Half the width in E² − p_z² of each level's narrower spin."""
    return mass(b, levels) * synchrotron.widths(b, int(np.max(levels, initial=0)))[levels].min(axis=-1)


def resonant_rapidities(b: float, n: int, k_perp: float, levels: Array) -> tuple[Array, Array]:
    """By how much a lepton's rapidity must differ from a photon's to lift it to these levels, and the widths.

    Past a line's cut-off it is 0, where the lepton comes nearest to the line.
    """
    scale = 2 * mass(b, n) * k_perp
    cosh, width = (2 * b * (levels - n) - k_perp**2) / scale, narrowest_widths(b, levels) / scale
    root = np.arccosh(cosh + 1j * width)
    return root.real, np.abs(root.imag)
