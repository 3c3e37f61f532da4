"""Turns values that carry a unit into plain numbers. astropy is imported only for one of its own."""

from typing import Any

import numpy as np

from physics import units

# Other libraries' units are mere labels to us, so only those that need no conversion are accepted.
_NO_UNIT = ("", "1", "dimensionless")
_LABELS = {
    "field": ("B_Q",),
    "energy": ("m c^2",),
    "temperature": ("m c^2",),
    "momentum": ("m c",),
    "momentum squared": ("(m c)^2",),
    "radians": ("rad", "radian", "radians"),
    "degrees": ("deg", "degree", "degrees"),
    "length": ("hbar / (m c)",),
    "kilometres": ("km", "kilometer", "kilometre"),
    "centimetres": ("cm", "centimeter", "centimetre"),
    "number density": ("cm^-3",),
}
_EXAMPLES = {
    "field": "a magnetic field, such as G or T",
    "energy": "a photon energy, such as keV, GHz, rad/s or nm",
    "temperature": "a temperature or an energy, such as K or keV",
    "momentum": "a momentum, such as keV/c",
    "momentum squared": "a squared momentum or energy, such as MeV²",
    "radians": "an angle",
    "degrees": "an angle",
    "length": "a length",
    "kilometres": "a length",
    "centimetres": "a length",
    "number density": "a number density, such as 1/cm³",
    "number": "a pure number",
}


def unit_of(value: Any) -> Any:
    """None for a value without one. xarray keeps a quantity in `data`."""
    for holder in (value, value.data) if hasattr(value, "attrs") and hasattr(value, "data") else (value,):
        for attribute in ("unit", "units"):
            if (unit := getattr(holder, attribute, None)) is not None:
                return unit
    return None


def without_unit(name: str, value: Any, dimension: str) -> Any:
    """`value` in the library's unit of that dimension."""
    unit = unit_of(value)
    if unit is None:
        return value
    if type(unit).__module__.startswith("astropy."):
        return _converted(name, value.data if hasattr(value, "attrs") else value, dimension)
    if str(unit) not in (*_NO_UNIT, *_LABELS.get(dimension, ())):
        raise ValueError(
            f"{name} has the unit “{unit}”, and only astropy's units are converted: pass an astropy "
            f"quantity, or plain numbers in {_LABELS.get(dimension, ('no unit',))[0]}."
        )
    return getattr(value, "magnitude", value)


def _converted(name: str, value: Any, dimension: str) -> Any:
    from astropy import constants
    from astropy import units as u

    mc2, mc = units.MC2_KEV * u.keV, units.MC2_KEV * u.keV / constants.c
    sizes = {
        "field": [units.B_Q_GAUSS * u.G],
        "energy": [mc2],
        "temperature": [mc2],
        "momentum": [mc, mc2],
        "momentum squared": [mc**2, mc2**2],
        "radians": [1 * u.rad],
        "degrees": [1 * u.deg],
        "length": [units.LENGTH_CM * u.cm],
        "kilometres": [1 * u.km],
        "centimetres": [1 * u.cm],
        "number density": [1 / u.cm**3],
        "number": [],
    }
    try:
        held = getattr(value, "quantity", value)  # of a model's parameter, or a table's column
        quantity = u.Quantity(held, subok=True, dtype=complex if np.iscomplexobj(held) else float)
    except TypeError:
        raise ValueError(f"{name} = {value!r}: it has a unit, but is no quantity of numbers.") from None
    quantity = getattr(quantity, "physical", quantity)  # of a logarithm, such as dex(keV)
    if dimension == "energy":
        _refuse_ambiguous(name, quantity.unit)
    angular = [(u.rad / u.s, u.J, lambda omega: constants.hbar.value * omega)]
    equivalencies = {"energy": [*u.spectral(), *angular], "temperature": u.temperature_energy()}.get(
        dimension, []
    )
    for size in (*sizes[dimension], 1 * u.one):
        if quantity.unit.is_equivalent(size.unit, equivalencies):
            return quantity.to_value(size.unit, equivalencies) / size.value
    raise ValueError(f"{name} has the unit “{value.unit}”, which is not that of {_EXAMPLES[dimension]}.")


def _refuse_ambiguous(name: str, unit: Any) -> None:
    """To astropy 1/s is Hz, but eB/m comes out in 1/s and is an angular frequency. So it is with ω/c."""
    from astropy import units as u

    for cyclic, choices in (
        (u.Hz, "a frequency ν in Hz (`.to(u.Hz)`), or an angular frequency ω in rad/s (`* u.rad`)"),
        (u.kayser, "1/λ in kayser (`.to(u.kayser)`), or a wavenumber 2π/λ in rad/m (`* u.rad`)"),
    ):
        is_named = any(each.endswith(cyclic.long_names[-1]) for base in unit.bases for each in base.names)
        if unit.is_equivalent(cyclic) and not is_named:
            raise ValueError(f"{name} has the unit “{unit}”, which is ambiguous by 2π: give {choices}.")
