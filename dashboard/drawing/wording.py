"""The library's warnings, in words for a reader who sees no code, and in the units shown."""

import re
from collections.abc import Iterable

from dashboard.model.quantities import ENERGY, FIELD, pretty
from physics.tallies import Estimate

_K_PERP = re.compile(r"k⊥ = (\d+(?:\.\d+)?)")
_TWO_STEPS = (
    "The result includes both steps, which a simulation may count twice, and depends on the regulator."
)
_TWICE = "A simulation that has each of those two steps already would count them twice."
_WORDING = {
    "strong field": "Above {limit} the vacuum itself alters the O and X modes, which is left out.",
    "higher orders": (
        "At {field} and level {n:.0f}, higher orders of perturbation theory are no longer small."
    ),
    "lowest level": "The lowest-level approximation is more than 5% off in part or all of this range.",
    "truncated": "The cut sum over virtual levels is more than 5% off in part or all of this range.",
    "wide photon": "The lowest-level approximation is not meant for so much momentum across the field.",
    "radiates first": f"An excited lepton can radiate first. {_TWO_STEPS}",
    "pair first": f"Above ω sinθ = {{threshold}} the photon can make a pair first. {_TWO_STEPS}",
    "real photon": f"The photon in between can be real. {_TWICE}",
    "cascade": f"The lepton can stop on a level on its way down. {_TWICE}",
    "scatters first": f"The lepton can stop on a level between two photons. {_TWICE}",
    "large refractivity": "Where |n − 1| passes 0.1, one loop no longer gives the photon's dispersion.",
    "splitting above threshold": (
        "Where ω sinθ passes {threshold} along the ray, the rate of splitting is only an estimate."
    ),
    "tolerance": "Some points miss the tolerance: their relative error may reach {error}.",
}


def in_plain_words(warnings: Iterable[str], units: str) -> dict[str, str]:
    """By their kind. Of those that differ only in their numbers, the last is kept."""
    found = {}
    for note in warnings:
        kind, numbers = getattr(note, "kind", note), getattr(note, "numbers", {})
        found[kind] = _K_PERP.sub(lambda k: f"ω sinθ = {ENERGY.amount(float(k[1]), units)}", note)
        found[kind] = found[kind].replace("p_z", "pz")
        if kind in _WORDING:
            found[kind] = _WORDING[kind].format(
                limit=FIELD.equation(300, units, 2 if units == "astro" else 3),
                field=FIELD.equation(numbers.get("b", 0), units, 3),
                threshold=ENERGY.amount(2, units),
                error=pretty(numbers.get("worst", 0), 1),
                n=numbers.get("n", 0),
            )
    return found


def how_far(run: Estimate) -> str:
    photons, error = f"{run.result.photons:,} photons", f"a typical bin is good to {run.error:.1%}"
    if run.progress < 1:
        return f"{photons} so far: {error}."
    if run.is_precise:
        return f"Done after {photons}: {error}."
    return f"Stopped early, since the error asked for would take long. After {photons} {error}."
