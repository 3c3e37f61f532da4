"""The library against published results. The validation page and the tests both run these.

>>> from physics.comparisons import COMPARISONS
>>> COMPARISONS["first-level-width"].compute().passed
True
"""

from physics.comparisons import _collisions, _compton, _decay, _pairs, _thermal, _vacuum
from physics.comparisons._comparison import KNOWN_BAND, Comparison, Curve, Result

COMPARISONS: dict[str, Comparison] = {
    comparison.name: comparison
    for module in (_compton, _decay, _pairs, _thermal, _vacuum, _collisions)
    for comparison in module.COMPARISONS
}
"""Every comparison, by name."""

__all__ = ["COMPARISONS", "KNOWN_BAND", "Comparison", "Curve", "Result"]
