"""Recognising a ratio that is a matter of convention."""

import math

import numpy as np

from physics.units import ALPHA

_NEAR = 0.02
_FLAT = 0.05

_FACTORS = {
    "√2": (math.sqrt(2), "an amplitude against its root mean square"),
    "2": (2, "a sum against an average over spin or polarisation, or a half against a full width"),
    "ln 10": (math.log(10), "per decade against per e-fold"),
    "π": (math.pi, "the normalisation of a line profile"),
    "4": (4, "a sum against an average over two spins or polarisations"),
    "2π": (2 * math.pi, "per solid angle against per cosθ, or h against ħ"),
    "8": (8, "a sum against an average over spins and polarisations"),
    "8π/3": (8 * math.pi / 3, "units of the electron radius squared against the Thomson cross section"),
    "π²": (math.pi**2, "the normalisation of states"),
    "4π": (4 * math.pi, "per steradian against all directions, or Gaussian against Heaviside units"),
    "8π": (8 * math.pi, "per steradian and polarisation against the total"),
    "4π²": (4 * math.pi**2, "the normalisation of states"),
    "137": (1 / ALPHA, "a factor of α taken out"),
}


def convention_hint(ratios: np.ndarray) -> str:
    """A sentence if the ratio is a constant near a familiar factor or its inverse; otherwise nothing."""
    median = float(np.median(ratios)) if ratios.size >= 3 else 0.0
    # A few points on the flank of a line may stray.
    if median <= 0 or np.quantile(np.abs(ratios / median - 1), 0.8) > _FLAT:
        return ""
    size = max(median, 1 / median)
    power = round(math.log10(size))
    factors = _FACTORS | (
        {f"1e{power}" if power > 3 else f"{10**power}": (10.0**power, "a prefix of the unit")}
        if power
        else {}
    )
    name, (factor, cause) = min(factors.items(), key=lambda item: abs(size / item[1][0] - 1))
    if abs(size / factor - 1) > _NEAR:
        return ""
    if median < 1:
        name = f"1/{name}" if name.isdigit() or len(name) == 1 else f"1/({name})"
    return f"The ratio is a constant near {name}. That is usually a convention, such as {cause}."
