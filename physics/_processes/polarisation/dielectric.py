"""How a cold plasma and the magnetised vacuum respond to a wave: Stix's R, L and P.

With f the positrons' share and μ the electron's mass over the ions' per charge, the three species have the
weights and cyclotron energies (w, g) = (1 − f, −b), (f, b) and ((1 − 2f)μ, μb). With ω_p² = 4πα × density,

    R, L = 1 − ω_p² Σ w/[ω(ω ± g)]        P = 1 + q − ω_p² Σ w/ω²        S, D = (R ± L)/2

The vacuum adds q = 2(n_O − 1) to P, and m = −2(n_X − 1) to the inverse permeability along B. Both are those
of `loop/vacuum.py`, across the field and at ω → 0. Its isotropic part, a relative O(α), is left out.

The sums over species are taken in closed form, since they cancel far below the ions' line.
"""

from typing import Any, NamedTuple

import numpy as np

from physics._calls import arguments as check
from physics._calls.arguments import Array, largest
from physics._calls.validity import check_field, collect_notes, warn
from physics._processes.leptons import sine
from physics._processes.loop import vacuum
from physics.particles import Photon
from physics.units import ALPHA, LENGTH_CM, PROTON_MASS

PLASMA_ENERGY_SQUARED_CM3 = 4 * np.pi * ALPHA * LENGTH_CM**3
"""ω_p² of one lepton per cm³."""

_STATIC = Photon(1e-8, np.pi / 2)
_HARDEST = 0.3  # the ω from which the static index can be 2% off
_JUST_BELOW = 1e-60  # a line, as a share of its energy: all that has a limit there has reached it


class Medium(NamedTuple):
    """All but the density."""

    b: Array
    positrons: Array  # f
    mass_ratio: Array  # μ
    q: Array
    m: Array


class Susceptibilities(NamedTuple):
    """The plasma's shares of R, L, P, S and D, and of P − S, each with its own digits."""

    R: Array
    L: Array
    P: Array
    S: Array
    D: Array
    anisotropy: Array


def vacuum_terms(b: Array) -> tuple[Array, Array]:
    """q and m."""
    fields, places = np.unique(b, return_inverse=True)
    with collect_notes():  # the caller judges the field
        ordinary, extraordinary = vacuum.channels(fields, _STATIC).values[places].T
    return 2 * ordinary, -2 * extraordinary


def medium_of(
    b: Any, positrons: Any, ion_mass: Any, has_vacuum: bool = True, **others: Any
) -> tuple[tuple[int, ...], Medium, list[Array]]:
    """Checks the arguments. Returns their shape, the medium, and the `others` as flat arrays."""
    ions = {"ion_mass": np.inf} if ion_mass is None else check.in_range(ion_mass=ion_mass)
    shape, (b, f, mass, *rest) = check.broadcast(
        **check.in_range(b=b, positrons=positrons), **ions, **check.in_range(**others)
    )
    check_field(b)
    q, m = vacuum_terms(b) if check.flag("vacuum", has_vacuum) else np.zeros((2, b.size))
    mass_ratio = np.where(f < 0.5, 1 / (PROTON_MASS * mass), 0)  # pure pairs have no ions' line
    return shape, Medium(b, f, mass_ratio, q, m), rest


def photon_in(
    b: Any, photon: Photon, positrons: Any, ion_mass: Any, has_vacuum: bool = True, **others: Any
) -> tuple[tuple[int, ...], Medium, list[Array]]:
    """As `medium_of`, with the photon's ω, sinθ and cosθ before the `others`."""
    check.instance("photon", photon, Photon)
    numbers = {name: value for name, value in vars(photon).items() if name != "mode"}
    shape, medium, (omega, theta, _, _, *rest) = medium_of(
        b, positrons, ion_mass, has_vacuum, **numbers, **others
    )
    if has_vacuum:
        check_soft(omega)
    return shape, medium, [omega, sine(theta), np.sin(0.5 * np.pi - theta), *rest]


def check_soft(omega: Array) -> None:
    if (most := largest(omega)) > _HARDEST:
        warn(
            "static index",
            f"The photon's energy reaches ω = {most:.3g}: above {_HARDEST}, the vacuum's index at ω → 0, "
            "which is used here, can be more than 2% off.",
        )


def is_on_a_line(medium: Medium, omega: Array) -> Array:
    return (omega == medium.b) | (omega == medium.mass_ratio * medium.b)


def susceptibilities(medium: Medium, omega: Array, plasma_squared: Any = 1.0) -> Susceptibilities:
    """At ω_p² = `plasma_squared`. On a cyclotron line they are those just below it."""
    b, f, mu = medium.b, medium.positrons, medium.mass_ratio
    charged, ion_line = 1 - 2 * f, mu * b
    less_b, less_ion = (np.where(omega == line, -_JUST_BELOW * omega, omega - line) for line in (b, ion_line))
    leptons, ions = plasma_squared / (less_b * (omega + b)), 1 / (less_ion * (omega + ion_line))
    return Susceptibilities(
        R=-leptons * (2 * f + charged * (1 + mu) * (omega + b) / (omega + ion_line)),
        L=-leptons * (2 * f + charged * (1 + mu) * less_b / less_ion),
        P=-plasma_squared * (1 + charged * mu) / omega**2,
        S=-leptons - plasma_squared * charged * mu * ions,
        D=-charged * (1 - mu * mu) * b * omega * leptons * ions,
        anisotropy=(leptons * b**2 + plasma_squared * charged * mu * ions * ion_line**2) / omega**2,
    )


def splitting_terms(medium: Medium, plasma: Susceptibilities) -> tuple[Array, Array, Array]:
    """The terms of W = (1 + m)SP − RL that have no, one and two powers of the density.

    W is what parts the two linear modes. The vacuum resonance is at W = 0.
    """
    q, m = medium.q, medium.m
    of_vacuum = q + m + q * m
    return (
        of_vacuum,
        plasma.anisotropy + m * plasma.P + of_vacuum * plasma.S,
        (1 + m) * plasma.S * plasma.P - plasma.R * plasma.L,
    )
