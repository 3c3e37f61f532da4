"""What the processes with a virtual lepton share: their options, limits, widths and warnings.

Their amplitude is one, crossed. With V the vertex, H the Dirac Hamiltonian at the virtual lepton's p_z and Q
the projector on its level and spin,

    M = Σ_{photon orders} e^{∓i(k₁×k₂)_z/2b} Σ_{n, spin} ⟨f| V₂ Q (P₀ + H) V₁ |i⟩ / (s − E₀² + iw)

This is Eqs. (D27) and (D28) of arXiv:2603.26545 in factored form, with the sign of their √(2bn) terms
reversed. `kernels/feynman/amplitude.py` sums it, and `kernels/feynman/regulators.py` defines w.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from physics._calls import arguments as check
from physics._calls import threads
from physics._calls.arguments import Array, largest
from physics._calls.validity import check_limits, warn
from physics._processes.leptons import rest_energy
from physics._processes.one_vertex import level_widths
from physics._processes.one_vertex.pair_creation import photon_widths
from physics.kernels.feynman import regulators
from physics.kernels.feynman.kinematics import LOWEST_PAIR_THRESHOLD, mode_threshold
from physics.kernels.feynman.regulators import REGULATORS

OPEN_LIMIT = 400
"""The highest Landau level of a real lepton in a process with a virtual one."""
VIRTUAL_LIMIT = 60_000
"""The highest level of a Laguerre function."""

_DEFAULT_RTOL = 1e-6
_NO_WIDTHS = np.zeros((1, 2))


@dataclass(frozen=True)
class Options:
    regulator: str
    widths: str
    n_virtual_max: int | None
    rtol: float

    @property
    def regulator_index(self) -> int:
        """As `kernels.feynman.regulators` takes it."""
        return REGULATORS.index(self.regulator)

    @property
    def damped(self) -> bool:
        return self.regulator != "none"

    @property
    def strict(self) -> bool:
        """From the default tolerance down, every channel converges alone, so they add up to rounding.

        At a looser one, only the sum that was asked for must converge.
        """
        return self.rtol <= _DEFAULT_RTOL


def checked_options(regulator: Any, widths: Any, n_virtual_max: Any, rtol: Any) -> Options:
    return Options(
        check.one_of("regulator", regulator, REGULATORS),
        check.one_of("widths", widths, level_widths.SOURCES),
        check.optional_level("n_virtual_max", n_virtual_max),
        check.tolerance(rtol),
    )


def decay_rates(options: Options, b: float, n_max: int) -> Array:
    """The rest-frame Γ by level and spin, as a kernel takes them. Levels that are left out have none."""
    with threads.preparing():
        return level_widths.table(options.widths, b, n_max) if options.damped else _NO_WIDTHS


def pole_widths(options: Options, b: float, n_max: int) -> Array:
    """The w in s − E₀² + iw on the pole of each level up to `n_max`, by level and spin."""
    rates = np.broadcast_to(decay_rates(options, b, n_max), (n_max + 1, 2))
    return regulators.width_on_pole(
        options.regulator_index, rest_energy(b, np.arange(n_max + 1))[:, None], rates
    )


def pair_widths(options: Options, b: Array, k_perp: Array) -> Array:
    """ωΓ_pair of the photons in the O and in the X mode, which a crossed line adds to its width."""
    widths = np.zeros((2, *b.shape))
    if options.damped and largest(k_perp) > LOWEST_PAIR_THRESHOLD:
        above = k_perp > LOWEST_PAIR_THRESHOLD
        widths[:, above] = photon_widths(b[above], k_perp[above])
    return widths


def highest_coupled_level(n: Any, beta: Array) -> Array:
    """Roughly, the highest level that a photon of this β = k⊥/√(2b) connects with level n.

    The Laguerre function turns at (√n + β)². The other terms cover its tail, which is √(β(√n + β)) wide.
    """
    return np.ceil((n**0.5 + beta) ** 2 + 9 * (beta * (n**0.5 + beta)) ** 0.5 + 8)


def crossed_levels(options: Options, n: Any, beta: Array) -> Array:
    """The `damped_levels` of a `Job` with two crossed lines, where β is the geometric mean over the photons.

    It is generous: widths are cheap, and with too few the kernel must run again.
    """
    levels = highest_coupled_level(n, beta)
    if regulators.is_running(options.regulator_index):  # no width below s = 1, which only n > 0 can pass
        levels = np.minimum(levels, 4 * n + 24 * (n > 0))
    if options.n_virtual_max is None:
        return levels
    return np.maximum(np.minimum(levels, options.n_virtual_max), n)


def check_size(
    shape: tuple[int, ...], options: Options, external: Any, virtual: Array, damped: Array
) -> None:
    """Refuses points whose highest real, virtual or damped level is past its limit."""
    check_limits(
        shape,
        (external, OPEN_LIMIT, "open Landau levels"),
        (virtual, VIRTUAL_LIMIT, "virtual Landau levels"),
        (damped if options.damped else 0, level_widths.WIDTH_LIMIT, "level widths"),
    )


def check_two_step(excited: bool, k_perp: Array | None = None, b: Any = 0.0, mode: str | None = None) -> None:
    """Warns where a crossed line can be a real lepton, as an incoming lepton or photon can decay alone."""
    if excited:
        kind, cause = "radiates first", "An excited incoming lepton can radiate first"
    elif k_perp is not None and largest(k_perp >= mode_threshold(b, mode == "X")):
        kind, cause = "pair first", "Above k⊥ = 2 a photon can make a pair first"
    else:
        return
    warn(
        kind,
        f"{cause}: the result includes that real two-step process, and depends on how its pole is regulated.",
    )
