"""Where pairs of Landau levels open along x, whichever quantity runs there."""

from functools import partial
from typing import Any

from dashboard.model import Expr, Landmark, Values, evaluate, lib
from dashboard.model.plots import MOST_LANDMARKS
from dashboard.views.shared.controls import photon
from dashboard.views.shared.ranges import Span, spacing_over
from physics import kinematics

_LEAST_SINE = 1e-3  # nearer to B, an axis would have to reach beyond its slider


def transverse_momentum(p: Values) -> Expr:
    """k⊥ of the page's photon, which is the mass of any pair that it makes alone."""
    return lib.kinematics.transverse_momentum(photon(p))


def energy_for(p: Values, k_perp: float) -> float:
    """For the end of an axis: the ω at which the page's photon has this k⊥, or would have across B."""
    sine = evaluate(transverse_momentum(p.but(omega=1.0)))
    return k_perp / (max(sine, _LEAST_SINE) if sine else 1.0)


def highest_level(b: Any, mass: Any) -> Expr:
    """That one lepton of a pair of this mass reaches."""
    return lib.kinematics.highest_pair_level(b, mass)


def mass_between(b: float, level: int) -> float:
    """The mass of a pair at which `level` is open and the next is half way to opening."""
    return float(kinematics.rest_energy(b, [0, level + 0.5]).sum())


def openings(
    b: Any, mass: Expr, span: Span, most: int, apart: int | None = None
) -> list[kinematics.PairThreshold]:
    """The `most` that lie lowest. Levels further `apart` are left out."""
    along = partial(evaluate, [b, mass])
    return kinematics.pair_thresholds_along(along, *span, **spacing_over(span), most=most, apart=apart)


def threshold_mark(found: kinematics.PairThreshold, label: str, name: str) -> Landmark:
    return Landmark(found.x, label, "threshold" if found.opens_upwards else "closing", name=name)


def pair_thresholds(
    b: Any,
    mass: Expr,
    span: Span,
    most: int = MOST_LANDMARKS + 1,
    *,
    apart: int | None = None,
    mode: str | None = None,
) -> list[Landmark]:
    """The first that a photon of this `mode` can reach has a label.

    A rate diverges at most of them, so a peak has no true height: it is drawn up to 0.03% of the axis from
    its threshold, and grows with the zoom.
    """
    return [
        threshold_mark(
            each,
            "pair threshold" if each.n_lower + each.n_upper == (mode == "X") else "",
            f"Pairs on levels {each.n_lower} and {each.n_upper} open",
        )
        for each in openings(b, mass, span, most, apart)
    ]


def photon_thresholds(b: Any, k_perp: Expr, span: Span, most: int) -> list[Landmark]:
    """Where a photon of a two-vertex process can make a pair alone.

    The virtual lepton nears its mass shell just before those of level 0, so they have two steep sides.
    """
    other_sides = [
        Landmark(each.x, kind="closing" if each.opens_upwards else "threshold")
        for each in openings(b, k_perp, span, most)
        if each.n_lower == 0
    ]
    return pair_thresholds(b, k_perp, span, most) + other_sides
