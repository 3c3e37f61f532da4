"""Read curves from the files that people have: tables, digitiser projects, HEPData, spreadsheets.

>>> from dashboard.curves import read_text
>>> (curve,) = read_text("E (keV); σ/σ_T\\n1,5; 0,25\\n3; 0,5").curves
>>> curve.x.tolist(), curve.y.tolist(), curve.x_guess.unit
([1.5, 3.0], [0.25, 0.5], 'keV')
"""

from dashboard.curves.limits import MAX_BYTES, MAX_POINTS
from dashboard.curves.model import (
    Choice,
    Column,
    Curve,
    CurveFileError,
    CurveFileWarning,
    Guess,
    Reading,
    Table,
)
from dashboard.curves.reading import read_bytes, read_curves, read_file, read_text

__all__ = [
    "MAX_BYTES",
    "MAX_POINTS",
    "Choice",
    "Column",
    "Curve",
    "CurveFileError",
    "CurveFileWarning",
    "Guess",
    "Reading",
    "Table",
    "read_bytes",
    "read_curves",
    "read_file",
    "read_text",
]
