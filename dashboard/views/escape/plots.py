"""Escape energies, and the optical depth along one ray."""

import math
from typing import Any

import numpy as np

from dashboard.model import Axis, Expr, Landmark, LinePlot, Series, Values, X, evaluate, lib, radians, styles
from dashboard.model.quantities import DEPTH, ENERGY, NUMBER
from dashboard.views.shared.marker import marked
from physics import collect_notes, escape

ESCAPE_ENERGY = ENERGY.called("escape energy", "ωₑ", r"\omega_\mathrm{esc}")
HEIGHT = NUMBER.called("height in stellar radii", "h/R", "h/R")

_RTOL, _DEPTH_RTOL = 1e-3, 1e-2
_BENDS_BACK = 0.55  # past this compactness, rays from near the equator stay low, and the curve dips there
_CANNOT_SPLIT = "an O photon cannot split, unless all the channels that CP allows are kept."


def _options(p: Values, process: str, compactness: float) -> dict[str, Any]:
    rule = {"selection": p.selection} if process == "splitting" else {}
    return {"process": process, "compactness": compactness, "radius_km": p.radius, **rule}


def _energy(p: Values, process: str, compactness: float, rtol: float = _RTOL) -> Expr:
    return lib.escape.energy(
        p.b, radians(p.colatitude), p.mode, **_options(p, process, compactness), rtol=rtol
    )


@marked
def escape_energy(p: Values) -> LinePlot:
    q, series = p.along(p.x), []
    spaces = {"": p.compactness, ", flat space": 0.0} if p.compactness else {"": 0.0}
    for suffix, compactness in spaces.items():
        energies = {process: _energy(q, process, compactness) for process in escape.PROCESSES}
        series += [
            Series(
                process.capitalize() + suffix,
                lib.np.where(energy < math.inf, energy, math.nan),
                styles.PROCESS[process].but(**{"dash": "dashed", "width": 1.3} if suffix else {"width": 2.4}),
                valid=energy <= energies["pair creation"] if process == "splitting" else True,
                if_zero=_CANNOT_SPLIT,
            )
            for process, energy in energies.items()
        ]
    x = p.axis("b", (1e-2, 300)) if p.x == "b" else p.axis("colatitude", log=True)
    has_dip = p.x != "b" and p.compactness > _BENDS_BACK
    return LinePlot(
        f"Escape energy of the {p.mode} mode",
        x,
        Axis(ESCAPE_ENERGY, log=True),
        series,
        landmarks=(lambda *span: [Landmark(87, kind="line", width=2)]) if has_dip else None,
        points=56,
    )


def ray_energy(p: Values) -> float:
    """Of the photon that is followed. Just above the escape energy, since the depth can jump there."""
    with collect_notes():
        pairs = _energy(p, "pair creation", p.compactness, 1e-5)
        lowest = min(evaluate([_energy(p, "splitting", p.compactness), pairs]))
    return float(f"{p.excess * lowest * (1 + 2e-5):.7g}")


def depths(p: Values, omega: float, height: Any) -> dict[str, Expr]:
    where = p.b, radians(p.colatitude), omega, p.mode
    return {
        process: lib.escape.optical_depth(
            *where, height=height, **_options(p, process, p.compactness), rtol=_DEPTH_RTOL
        )
        for process in escape.PROCESSES
    }


def reach(p: Values, omega: float) -> float:
    """The height below which nearly all photons that are lost have been."""
    heights = np.geomspace(1e-3, 300, 56)
    with collect_notes():
        lost = -np.expm1(-sum(evaluate(list(depths(p, omega, X).values()), heights)))
    return float(heights[np.argmax(lost >= 0.97 * lost[-1])]) if lost[-1] else 1.0


def depth(p: Values) -> LinePlot:
    omega = ray_energy(p)
    series = [
        Series(process.capitalize(), value, styles.PROCESS[process], if_zero="this photon is safe from it.")
        for process, value in depths(p, omega, X).items()
    ]
    top = 1.5 * reach(p, omega)
    with collect_notes():
        totals = evaluate([each.y for each in series], top)
    felt = [each for each, total in zip(series, totals, strict=True) if total > 1e-4 * max(totals)]
    return LinePlot(
        f"Depth along the ray, at ω = {p.show(ENERGY, omega, 3)}",
        Axis(HEIGHT, (0, top), bounds=(0, 1e6)),
        Axis(DEPTH, (0, 3) if max(totals) > 30 else None),
        felt or series,
        if_empty="Nothing stops this photon.",
        points=100,
    )
