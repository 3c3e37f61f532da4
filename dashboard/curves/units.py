"""From the units that a file's header names to natural units."""

import numpy as np

from dashboard import units
from dashboard.curves.model import Guess, Values


def to_natural(values: Values, guess: Guess, b: Values | float) -> Values:
    """Convert the values of a column to the library's units.

    Parameters
    ----------
    values : ndarray
        The numbers as the file has them, such as a curve's `x`.
    guess : Guess
        What the header says of them, such as that curve's `x_guess`.
    b : float or ndarray
        The field, in units of B_Q. Only the unit ω/b needs it.

    Returns
    -------
    ndarray
        In natural units, with angles in radians. A cosine beyond ±1 gives NaN, and a logarithm beyond 308
        gives inf. Without a unit, only the guess's logarithm and factor are undone.

    Examples
    --------
    >>> import numpy as np
    >>> from dashboard.curves import Guess
    >>> to_natural(np.array([0.0, 1.0]), Guess("ω/b", log10=True), b=0.5).tolist()
    [0.5, 5.0]
    """
    with np.errstate(over="ignore", invalid="ignore"):
        values = guess.scale * (10.0**values if guess.log10 else values)
        if not guess.unit:
            return values
        if guess.unit == "cosθ":
            return np.arccos(values)
        if guess.unit == "ω/b":
            return values * b
        library_unit = units.named("rad").factor if units.DIMENSION[guess.unit] == "angle" else 1
        return values * (library_unit / units.named(guess.unit).factor)
