"""A claim's settings as parameters of the page. Each claim has its own, so none disturbs another."""

import math
from typing import Any

from dashboard.model import Number, Switch, Values, radians
from dashboard.model.quantities import ANGLE, AZIMUTH, ENERGY, FIELD, FINAL_LEVEL, LEVEL, MOMENTUM, NUMBER
from physics.comparisons import Claim

_PRINTED = "as_printed"
_MEANINGS = {
    "b": (FIELD, "b = 1 is the critical field, 4.41×10¹³ G."),
    "omega": (ENERGY, "The energy of the incoming photon."),
    "omega_min": (
        ENERGY.called("softest photon", "ωmin", r"\omega_\mathrm{min}"),
        "Softer ones are left out.",
    ),
    "omega_over_b": (
        NUMBER.called("energy over the line's", "ω/ωB", r"\omega/\omega_B"),
        "The line is at 1.",
    ),
    "theta": (ANGLE, "The incoming photon's. 0° is along the field, 90° across it."),
    "delta_phi": (AZIMUTH, "Of the scattered photon, round the field from the incoming one."),
    "pz": (MOMENTUM, "The electron's; the positron has −pz."),
    "n": (LEVEL, "The electron's level; 0 is the ground state."),
    "n_final": (FINAL_LEVEL, "The level on which the electron ends."),
}
_ANGLES = ("theta", "delta_phi")
_WIDE = 10  # a range of more than this factor gets a logarithmic slider


def names(claim: Claim) -> dict[str, str]:
    """The page's name for each setting, as in `mass_shift_b`. The printed sign has one switch for all."""
    prefix = claim.name.replace("-", "_")
    return {name: name if name == _PRINTED else f"{prefix}_{name}" for name in claim.settings}


def parameter(claim: Claim, name: str) -> Number | Switch:
    if name == _PRINTED:
        return Switch("Use the sign as printed", doc="Off, the one sign on which we differ is reversed.")
    default, low, high = (round(math.degrees(v), 9) if name in _ANGLES else v for v in claim.settings[name])
    (quantity, doc), whole = _MEANINGS[name], name.startswith("n")
    log = not whole and name not in _ANGLES and high >= _WIDE * low
    return Number(default, quantity, (low, high), doc=doc, whole=whole, log=log)


def arguments(claim: Claim, p: Values) -> dict[str, Any]:
    """For the claim's methods, in an expression."""
    values = {name: getattr(p, own) for name, own in names(claim).items()}
    return {name: radians(value) if name in _ANGLES else value for name, value in values.items()}
