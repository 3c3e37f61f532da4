"""Numbers as people type them: 3×10^12, 0,5 or 37 keV."""

import math
import re

from dashboard import units
from dashboard.model.quantities import TEMPERATURE, Quantity

_PLAIN = str.maketrans("−–,⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "--.-+0123456789")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)\s*(?P<digits>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)??\s*"
    r"(?:(?(digits)[x×*·⋅]\s*)10\s*(?:\^|\*\*)\s*[({]?\s*(?P<power>[-+]?\d+(?:\.\d+)?)\s*[)}]?)?"
    r"\s*(?P<unit>(?![eE][-+\d])[^-+.\d\s×*·⋅^].*)?",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"[-+−–]?[1-9]\d{0,2}(?:,\d{3})+(?!\d)")
_OTHER_SPELLINGS = {"G": ("gauss",), "T": ("tesla",), "degrees": ("°", "deg")}
# A photon may be given by its frequency, and a field by the energy of its cyclotron line, ħω_B = b mc².
_ALSO_GIVEN_AS = {"energy": "frequency", "momentum": "energy", "field": "energy"}


def _without_thousands(text: str) -> str:
    """A comma is a decimal mark, unless it can only be meant to set thousands apart."""
    found = _THOUSANDS.match(text)
    if not found:
        return text
    if found[0].count(",") == 1 and not (found[0].endswith(",000") or text[found.end() :].startswith(".")):
        raise ValueError(f"it could mean {found[0].replace(',', '')} or {found[0].replace(',', '.')}")
    return found[0].replace(",", "") + text[found.end() :]


def number_and_unit(text: str) -> tuple[float, str]:
    text = re.sub("(?<=10)(?=[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])", "^", _without_thousands(text.strip())).translate(_PLAIN)
    found = _NUMBER.fullmatch(text) if len(text) < 400 else None
    if not (found and (found["digits"] or found["power"])):
        raise ValueError(
            "it is not a finite number" if re.search("inf|nan", text, re.I) else "it is not a number"
        )
    power = float(found["power"] or 0)
    value = float(found["sign"] + (found["digits"] or "1"))
    if power:  # rounded, so that 1.1×10^12 is exactly 1.1e12
        value = float(f"{value * 10**power:.15g}") if power < 300 else math.inf
    if not math.isfinite(value):
        raise ValueError("it is not a finite number")
    return value, _as_typed(found["unit"] or "")


def _as_typed(unit: str) -> str:
    return re.sub(r"[\s_^]", "", unit.translate(_PLAIN))


def _factors(quantity: Quantity) -> dict[str, float]:
    """Of every unit that its box takes, by spelling."""
    dimensions = [quantity.dimension, _ALSO_GIVEN_AS.get(quantity.dimension, "")]
    dimensions += ["temperature"] * (quantity.name == TEMPERATURE.name)
    found = {
        spelling: units.named(name).factor
        for name in units.names_of(*dimensions)
        if name not in units.NO_FIXED_SIZE
        for spelling in (name, *_OTHER_SPELLINGS.get(name, ()))
    }
    if "eV" in found:
        found["meV"] = 1e3 * found["eV"]
    if quantity.dimension == "momentum":
        found |= {f"{name}/c": factor for name, factor in found.items() if name.endswith("eV")}
    own = {each.text: each.factor for each in (quantity.natural, quantity.astro) if each.text}
    return {_as_typed(spelling): factor for spelling, factor in (found | own).items()}


def _could_mean(typed: str, spelling: str) -> bool:
    """Case is forgiven, but one who writes mHz or Mb has told milli from mega."""
    minds_case = not (typed.islower() or typed.isupper()) and typed[0] in "mM"
    return typed.lower() == spelling.lower() and not (minds_case and typed[0] != spelling[0])


def read_number(text: str) -> float:
    """A finite number without a unit."""
    value, unit = number_and_unit(text)
    if unit:
        raise ValueError("it is not a number")
    return value


def read_amount(text: str, quantity: Quantity, system: str) -> float:
    """In natural units. A number without a unit is in that of `system`."""
    value, unit = number_and_unit(text)
    if not unit:
        return value / quantity.unit(system).factor
    factors = _factors(quantity)
    meanings = [unit] if unit in factors else sorted(each for each in factors if _could_mean(unit, each))
    if len(meanings) > 1:
        raise ValueError(f"it could mean {' or '.join(meanings)}")
    if not factors:
        raise ValueError("it is not a number")
    if not meanings:
        own = (quantity.natural, quantity.astro, *quantity.choices().values())
        advice = ", ".join(dict.fromkeys(each.text for each in own if each.text))
        raise ValueError(f"it has no unit of {quantity.name}. Try {advice}")
    return value / factors[meanings[0]]
