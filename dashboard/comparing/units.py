"""Fits the unit of a visitor's column to the quantity on an axis."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dashboard import units
from dashboard.curves import Column, Guess
from dashboard.curves.columns import astropy_units, headers
from dashboard.curves.units import to_natural
from dashboard.model.quantities import UNIT_SYSTEMS, Quantity

NO_UNIT = "no unit"
NO_UNIT_NAMED = "The header names no unit"


def unit_names(quantity: Quantity) -> list[str]:
    return units.names_of(quantity.dimension) or list(_own_factors(quantity))


def _own_factors(quantity: Quantity) -> dict[str, float]:
    """For a quantity whose units are not in the table."""
    return {quantity.unit(system).text or NO_UNIT: quantity.unit(system).factor for system in UNIT_SYSTEMS}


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
    the header states another unit, which is never overruled."""

    guess: Guess
    origin: str
    is_assumed: bool = False
    fits: bool = True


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
