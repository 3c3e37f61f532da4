"""The label of a curve for an elliptical photon, and the name that it keeps at any ellipticity."""

import re

_SHAPES: dict[float, str] = {45: "circular", 90: "turned by 90°"}
_SHAPE = re.compile(rf" \((?:elliptical|{'|'.join(_SHAPES.values())})\)")


def with_shape(label: str, ellipticity: float | None) -> str:
    """As in "O mode (circular)". The ellipticity is in degrees, and None where it varies."""
    return f"{label} ({_SHAPES.get(abs(ellipticity or 0), 'elliptical')})"


def without_shape(label: str) -> str:
    """What a visitor's choices and a fit know the curve by, so that they outlast a move of the slider."""
    return _SHAPE.sub("", label)
