"""Tables for simulation codes. Here, unlike in the rest of the library, angles are in degrees.

>>> widths = table("synchrotron", b="log:0.1:10:3", n=[1, 2])
>>> dict(widths.rate.sizes)
{'b': 3, 'n': 2, 'mode': 2}
"""

from physics.tables.checking import InterpolationWarning
from physics.tables.making import describe, table, write

__all__ = ["InterpolationWarning", "describe", "table", "write"]
