"""Where pairs of Landau levels open along x, whichever quantity runs there."""

from typing import Any

import numpy as np

from dashboard.model import Expr, Landmark, Values, evaluate, lib, radians
from dashboard.model.plots import MOST_LANDMARKS
from dashboard.views.shared.ranges import spacing_over
from physics import grids

_PROBES = 257
_BISECTIONS = 30


def transverse_momentum(p: Values) -> Expr:
    """k⊥ of the page's photon, which is the mass of any pair that it makes alone."""
    return p.omega * lib.np.sin(radians(p.theta))


def highest_level(b: Any, mass: Any) -> Expr:
    """The level, not rounded, that one lepton of a pair of this mass reaches if the other is on n = 0."""
    return lib.np.maximum(mass * (mass - 2), 0) / (2 * b)


def mass_between(b: float, level: int) -> float:
    """The mass of a pair at which `level` is open and the next is half way to opening."""
    return 1 + float(np.sqrt(1 + 2 * (level + 0.5) * b))


def pair_thresholds(
    b: Any,
    mass: Expr,
    span: tuple[float, float],
    most: int = MOST_LANDMARKS + 1,
    *,
    apart: float = np.inf,
    mode: str | None = None,
) -> list[Landmark]:
    """The x at which √(1 + 2nb) + √(1 + 2n′b) = `mass`, for the `most` pairs of levels that lie lowest.

    Levels further `apart` are left out. The first that a photon of this `mode` can reach has a label.
    """
    probes = grids.plain(*span, _PROBES, **spacing_over(span))
    lower, upper, closed, opened = _brackets(b, mass, probes, most, apart)
    for _ in range(_BISECTIONS if lower.size else 0):
        middle = (closed + opened) / 2
        fields, masses = evaluate([b, mass], middle)
        is_open = masses > np.sqrt(1 + 2 * lower * fields) + np.sqrt(1 + 2 * upper * fields)
        closed, opened = np.where(is_open, closed, middle), np.where(is_open, middle, opened)
    return [
        Landmark(
            x,
            "pair threshold" if n + m == (mode == "X") else "",
            "threshold" if beyond > x else "closing",
            name=f"Pairs on levels {n} and {m} open",
        )
        for x, beyond, n, m in zip(*(each.tolist() for each in (closed, opened, lower, upper)), strict=True)
    ]


def photon_thresholds(b: Any, k_perp: Expr, span: tuple[float, float], most: int) -> list[Landmark]:
    """Where a photon of a two-vertex process can make a pair alone.

    The virtual lepton nears its mass shell just before the first of them, so that one has two steep sides.
    """
    marks = pair_thresholds(b, k_perp, span, most)
    return marks + [
        Landmark(mark.x, kind="closing" if mark.kind == "threshold" else "threshold")
        for mark in marks
        if mark.label
    ]


def _brackets(b: Any, mass: Expr, probes: np.ndarray, most: int, apart: float) -> tuple[np.ndarray, ...]:
    """Both levels of each threshold, and the probes on its closed and on its open side."""
    fields, masses, _ = np.broadcast_arrays(*evaluate([b, mass], probes), probes)
    # The lower of the two levels has at most half the mass.
    reach = (masses**2 / 4 - 1) / (2 * fields)
    levels = np.arange(np.clip(reach.max(), 0, most) + 1, dtype=int)[:, None]
    rest = np.maximum(masses - np.sqrt(1 + 2 * levels * fields), 0)
    first_closed = np.ceil((rest**2 - 1) / (2 * fields))
    partners = np.clip(first_closed, levels, levels + apart + 1).astype(int)
    found: list[tuple[int, int, int, int]] = []
    changes = np.diff(partners) != 0
    steps = np.argsort(first_closed[0, :-1] + first_closed[0, 1:], kind="stable")
    for step in steps[changes.any(axis=0)[steps]].tolist():
        for lower in np.flatnonzero(changes[:, step]).tolist():
            closed, opened = sorted((step, step + 1), key=lambda probe: partners[lower, probe])
            uppers = range(partners[lower, closed], partners[lower, opened])
            found += [(lower, upper, closed, opened) for upper in uppers[: most - len(found)]]
        if len(found) == most:
            break
    lowers, uppers_, closed_at, opened_at = np.array(found, int).reshape(-1, 4).T
    return lowers, uppers_, probes[closed_at], probes[opened_at]
