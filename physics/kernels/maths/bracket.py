"""The root of a function that may be steep, or even jump. The caller drives the loop:

    found = bracket(x₀, f(x₀), x₁, f(x₁))
    while width(found) > wanted:
        found = narrowed(found, f(guess(found)), wanted)

This is Chandrupatla's method (Adv. Eng. Softw. 28, 145, 1997): inverse quadratic interpolation where the
last three values allow it, and bisection where they do not.
"""

from typing import NamedTuple

from physics.kernels.compiler.jit import formula


class Bracket(NamedTuple):
    newest: float
    f_newest: float
    other: float
    f_other: float
    share: float  # of the way from `newest` to `other`, where the next guess lies


@formula
def bracket(one: float, f_one: float, other: float, f_other: float) -> Bracket:
    return Bracket(one, f_one, other, f_other, min(max(f_one / (f_one - f_other), 0.02), 0.98))


@formula
def width(found: Bracket) -> float:
    return abs(found.other - found.newest) if found.f_newest else 0.0


@formula
def guess(found: Bracket) -> float:
    return found.newest + found.share * (found.other - found.newest)


@formula
def best(found: Bracket) -> float:
    return found.newest if abs(found.f_newest) <= abs(found.f_other) else found.other


@formula
def narrowed(found: Bracket, f: float, wanted: float) -> Bracket:
    """Takes in the function's value at `guess`. No step is shorter than half the `wanted` width."""
    x = guess(found)
    if (f > 0) == (found.f_newest > 0):
        other, f_other, old, f_old = found.other, found.f_other, found.newest, found.f_newest
    else:
        other, f_other, old, f_old = found.newest, found.f_newest, found.other, found.f_other
    along, rise, share = (x - other) / (old - other), (f - f_other) / (f_old - f_other), 0.5
    if rise * rise < along and (1 - rise) ** 2 < 1 - along:
        share = f / (f_other - f) * f_old / (f_other - f_old)
        share += (old - x) / (other - x) * f / (f_old - f) * f_other / (f_old - f_other)
    least = min(0.5 * wanted / abs(other - x), 0.5)
    return Bracket(x, f, other, f_other, min(max(share, least), 1 - least))
