"""The decay rate as the imaginary part of the lepton's one-loop self-energy. Rates are in mc²/ħ."""

import numpy as np
from numpy.typing import ArrayLike

from physics import _arguments as check
from physics import _leptons, _threads, _widths
from physics._arguments import Array, Values
from physics._validity import check_field, check_limits
from physics.kernels import self_energy as kernels
from physics.particles import Lepton

__all__ = ["rate", "widths"]


def rate(b: ArrayLike, lepton: Lepton, *, p_parallel_squared: ArrayLike | None = None) -> Values:
    """Γ = (2/E) Im[E₀² δv∥ − δm − 2nb δv⊥ ∓ E₀(ṽ − m̃)], from the appendix of arXiv:2603.26545.

    `p_parallel_squared` is p₀² − p_z² in (mc)², by default its value 1 + 2nb on the mass shell, where the
    rate equals that of synchrotron emission. Off the shell the rate depends on the gauge (here Feynman's)
    and can be negative.

    >>> from physics import Electron, units
    >>> round(rate(1e-4, Electron(n=1, spin=-1)) / (4 / 3 * units.ALPHA * 1e-4**2), 2)  # the classical rate
    1.0
    >>> rate(1, Electron(n=1, spin=+1), p_parallel_squared=3.5) < 0
    True
    """
    _leptons.check_lepton(lepton)
    fields, n = check.field("b", b), lepton.n
    on_shell = 1 + 2 * n * fields
    squared = (
        on_shell
        if p_parallel_squared is None
        else check.momentum_squared("p_parallel_squared", p_parallel_squared)
    )
    shape, full = check.broadcast(b=fields, pz=lepton.pz, p_parallel_squared=squared)
    highest = np.maximum((full[:, 2] - 1) // (2 * full[:, 0]), n) if p_parallel_squared is not None else n
    check_limits(shape, (highest, _leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(fields, n)
    # p_z only slows the clock, so it is left out of the points.
    at_rest, points = check.broadcast(b=fields, n=n, off_shell=np.maximum(squared, 0) - on_shell)
    cost = _widths.level_cost(n + np.maximum(points[:, 2], 0) / (2 * points[:, 0]))
    rates = _threads.over_points(kernels.rates, points, (2,), cost, 1).reshape(*at_rest, 2)
    return check.result(
        _leptons.over_initial_spin(lepton, rates, -1) * _leptons.slowing(fields, n, lepton.pz)
    )


def widths(b: ArrayLike, n_max: int) -> Array:
    """The on-shell rest-frame rates of levels 0 to `n_max`, laid out as `synchrotron.widths`."""
    return _widths.tables("self-energy", b, n_max)
