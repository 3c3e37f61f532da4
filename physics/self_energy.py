"""The decay rate as the imaginary part of the lepton's one-loop self-energy. Rates are in mc²/ħ."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, Values
from physics._calls.validity import check_field, check_limits
from physics._processes import costs, leptons
from physics._processes.averages import heat_bath
from physics._processes.averages.batches import checked, in_batches
from physics._processes.entries import TableKind
from physics._processes.one_vertex import level_widths
from physics.kernels.processes.loop import self_energy as kernels
from physics.particles import Electron, Lepton

_KT = replace(check.temperature, low=0, allowed="a finite number, 0 or more")

__all__ = ["bath_rate", "rate", "widths"]


def rate(
    b: ArrayLike,
    lepton: Lepton,
    *,
    p_parallel_squared: ArrayLike | None = None,
    kT: ArrayLike = 0,
    mu: ArrayLike = 0,
) -> Values:
    """Γ = (2/E) Im[E₀² δv∥ − δm − 2nb δv⊥ ∓ E₀(ṽ − m̃)], from the appendix of arXiv:2603.26545.

    `p_parallel_squared` is p₀² − p_z² in (mc)², by default its value 1 + 2nb on the mass shell, where the
    rate equals that of synchrotron emission. Off the shell the rate depends on the gauge (here Feynman's)
    and can be negative. With a temperature `kT` or a chemical potential `mu` it is `bath_rate`, on the shell.

    >>> from physics import Electron, units
    >>> round(rate(1e-4, Electron(n=1, spin=-1)) / (4 / 3 * units.ALPHA * 1e-4**2), 2)  # the classical rate
    1.0
    >>> rate(1, Electron(n=1, spin=+1), p_parallel_squared=3.5) < 0
    True
    """
    leptons.check_lepton(lepton)
    if not (type(kT) is type(mu) is int and kT == mu == 0):
        if p_parallel_squared is None:
            return bath_rate(b, lepton, kT, mu=mu)
        if np.any(_KT("kT", kT)) or np.any(check.range_of("mu")("mu", mu)):
            raise ValueError(
                "p_parallel_squared must be None in a heat bath: only the rate on the shell is known."
            )
    fields, n = check.field("b", b), lepton.n
    on_shell = 1 + 2 * n * fields
    squared = (
        on_shell
        if p_parallel_squared is None
        else check.momentum_squared("p_parallel_squared", p_parallel_squared)
    )
    shape, (all_b, _, all_squared) = check.broadcast(b=fields, pz=lepton.pz, p_parallel_squared=squared)
    highest = np.maximum((all_squared - 1) // (2 * all_b), n) if p_parallel_squared is not None else n
    check_limits(shape, (highest, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    check_field(fields, n)
    # p_z only slows the clock, so it is left out of the points.
    point = kernels.Point(b=fields, n=n, off_shell=np.maximum(squared, 0) - on_shell)
    cost = costs.decay(n + np.maximum(point.off_shell, 0) / (2 * fields)).ravel()
    rates = threads.over_points(kernels.rates, point, (2,), cost, 1).reshape(*point.off_shell.shape, 2)
    return check.result(
        leptons.over_initial_spin(lepton, rates, -1) * leptons.inverse_gamma(fields, n, lepton.pz)
    )


def bath_rate(
    b: ArrayLike, lepton: Lepton, kT: ArrayLike, *, mu: ArrayLike = 0, part: str | None = None
) -> Values:
    """The rate at which a state relaxes among photons and pairs of temperature `kT` (Ghosh & Shovkovy 2024).

    `mu` is the electrons' chemical potential, rest mass included. The rate counts both the leptons that leave
    the state and those that fill it. A `part` is "emission", "absorption" or "annihilation"; None sums them.

    >>> from physics import Electron, units
    >>> round(bath_rate(1e-4, Electron(), 1e-4) * np.expm1(1).item() / (4 / 3 * units.ALPHA * 1e-8), 2)
    1.0
    """
    leptons.check_lepton(lepton)
    names = heat_bath.PARTS if part is None else [check.one_of("part", part, heat_bath.PARTS)]
    parts = [heat_bath.PARTS.index(name) for name in names]
    shape, (fields, pz, temperature, potential) = check.broadcast(
        b=check.field("b", b), pz=lepton.pz, kT=_KT("kT", kT), mu=check.range_of("mu")("mu", mu)
    )
    own = -lepton.charge * potential
    check_limits(shape, (lepton.n, leptons.ONE_VERTEX_LIMIT, "Landau levels"))
    highest = heat_bath.check(shape, heat_bath.highest_levels(fields, lepton.n, pz, temperature, own), parts)
    check_field(fields, lepton.n)
    found = in_batches(
        lambda field, rows: heat_bath.rate(field, lepton, pz[rows], temperature[rows], own[rows], parts),
        fields,
        1,
        max(int(20_000 / (1 + lepton.n + highest)), 1),
    )
    return checked(found, shape, 1e-6)


def widths(b: ArrayLike, n_max: int) -> Array:
    """The on-shell rest-frame rates of levels 0 to `n_max`, laid out as `synchrotron.widths`."""
    return level_widths.tables("self-energy", b, n_max)


_EXAMPLE = {"b": 1.5, "lepton": Electron(2, pz=0.3), "n_max": 2, "kT": 0.2}
_TABLES = {
    "self-energy": TableKind("decay rate from the self-energy", "m c^2 / hbar", rate, needs_level=True)
}
