"""Fits the unit of a visitor's column to the quantity on an axis."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dashboard import units
from dashboard.curves import Column, Guess
from dashboard.curves.columns import astropy_units, headers
from dashboard.curves.columns.roles import PER_CENT
from dashboard.curves.units import to_natural
from dashboard.model.quantities import ANY_SCALE, UNIT_SYSTEMS, Quantity

NO_UNIT = "no unit"
NO_UNIT_NAMED = "The header names no unit"

_MEASURED_IN = {
    "share": {"fraction": 1.0, "%": 100.0},
    "phase": {"turns": 1.0, "degrees": 360.0, "rad": 2 * math.pi},
}
_LARGEST_FRACTION = 1.5  # that a noisy measurement may give


def unit_names(quantity: Quantity) -> list[str]:
    return units.names_of(quantity.dimension) or list(_own_factors(quantity))


def _own_factors(quantity: Quantity) -> dict[str, float]:
    """For a quantity whose units are not in the table."""
    shown = (quantity.unit(system) for system in UNIT_SYSTEMS)
    return _MEASURED_IN.get(quantity.dimension) or {unit.text or NO_UNIT: unit.factor for unit in shown}


def convert(values: np.ndarray, guess: Guess, quantity: Quantity, b: float) -> np.ndarray:
    """From the file's numbers to those of the axis: natural units, or degrees."""
    if units.DIMENSION.get(guess.unit or NO_UNIT) != quantity.dimension:
        return (
            to_natural(values, replace(guess, unit=None), b) / _own_factors(quantity)[guess.unit or NO_UNIT]
        )
    if guess.unit == "degrees":  # not by way of radians, whose rounding could take 180 out of range
        return to_natural(values, replace(guess, unit=None), b)
    natural = to_natural(values, guess, b)
    return np.degrees(natural) if quantity.dimension == "angle" else natural


def shown_unit(quantity: Quantity, system: str) -> str:
    """The name, among `unit_names`, of the unit on the axis."""
    factor = quantity.unit(system).factor
    if quantity.unit(system).is_relative:
        return "ω/b"
    return next(
        name
        for name in unit_names(quantity)
        if math.isclose(convert(np.array([factor]), Guess(name), quantity, math.nan)[0], 1)
    )


class Settled(NamedTuple):
    """A guess with a unit that fits the axis, and a sentence on where that came from. Unless it `fits`,
    the header states another unit, which is never overruled. One that `is_free` is scaled to our curve."""

    guess: Guess
    origin: str
    is_assumed: bool = False
    fits: bool = True
    is_free: bool = False


def _as_share(column: Column) -> Settled | None:
    """None if its header names a unit of something else. The "degree" of polarisation is no such unit."""
    if PER_CENT.search(column.name):
        return Settled(replace(column.guess, unit="%"), "The header says %.")
    if column.guess.unit and not re.search(r"(?i)(?<![(\[])degree(?!s)", column.name):
        return None
    unit = "%" if np.any(np.abs(column.values) > _LARGEST_FRACTION) else "fraction"
    origin = f"{NO_UNIT_NAMED}: going by the size of the numbers, {unit} is assumed."
    return Settled(replace(column.guess, unit=unit), origin, is_assumed=True)


def settle(column: Column, declared: str, quantity: Quantity, system: str) -> Settled:
    """`declared` is the unit that one of our own exports names."""
    names, guess = unit_names(quantity), column.guess
    # People give a momentum in units of energy.
    as_momentum = (
        {"mc²": "mc", "keV": "keV/c", "MeV": "MeV/c"}.get(guess.unit or "")
        if quantity.dimension == "momentum"
        else None
    )
    unit = next(
        (name for name in (declared.removesuffix("/sr"), guess.unit, as_momentum) if name in names), None
    )
    if quantity.dimension == ANY_SCALE and declared not in names:
        shown = replace(guess, unit=shown_unit(quantity, system))
        return Settled(shown, "Any unit will do: the curve is scaled to ours.", is_free=True)
    if not unit and quantity.dimension == "share" and (share := _as_share(column)):
        return share
    written = "" if unit or guess.unit else headers.unit_text(column.name)
    stated = astropy_units.parse(written) if written else None
    if stated is not None:
        unit = next((n for n in names if stated == astropy_units.parse(headers.unit_text(f"[{n}]"))), None)
    if unit:
        return Settled(replace(guess, unit=unit), f"The header says {unit}.")
    shown = replace(guess, unit=shown_unit(quantity, system))
    if guess.unit:
        return Settled(
            shown, f"The header says {guess.unit}, which is no unit of {quantity.name}.", fits=False
        )
    if stated is not None:
        return Settled(
            shown, f"The header says {written}, which we do not convert to {shown.unit}.", fits=False
        )
    if names == [NO_UNIT]:
        return Settled(shown, "")
    return Settled(shown, f"{NO_UNIT_NAMED}: {shown.unit} is assumed.", is_assumed=True)
