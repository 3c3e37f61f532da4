"""The library against published results, and against the paper claim by claim.

The dashboard and the tests both run these.

>>> from physics.comparisons import CLAIMS, COMPARISONS
>>> COMPARISONS["first-level-width"].compute().passed
True
>>> CLAIMS["widths"].test(n=2).verdict
'holds'
"""

from physics.comparisons import (
    _collisions,
    _compton,
    _decay,
    _ellipticity,
    _pairs,
    _polarisation,
    _thermal,
    _transfer,
    _vacuum,
)
from physics.comparisons._comparison import KNOWN_BAND, Comparison, Curve, Result
from physics.comparisons._paper import CLAIMS, UNTESTED
from physics.comparisons._paper.claim import Check, Claim, Feature, Finding, Setting, Untested

COMPARISONS: dict[str, Comparison] = {
    comparison.name: comparison
    for module in (
        _compton,
        _decay,
        _pairs,
        _thermal,
        _vacuum,
        _ellipticity,
        _polarisation,
        _collisions,
        _transfer,
    )
    for comparison in module.COMPARISONS
}
"""Every comparison, by name."""

__all__ = [
    "CLAIMS",
    "COMPARISONS",
    "KNOWN_BAND",
    "UNTESTED",
    "Check",
    "Claim",
    "Comparison",
    "Curve",
    "Feature",
    "Finding",
    "Result",
    "Setting",
    "Untested",
]
