"""Numbers as people type them: 3×10^12, 0,5 or 37 keV."""

import math
import re

from dashboard.model.quantities import Quantity
from physics.units import B_Q_GAUSS, MC2_KEV

_PLAIN = str.maketrans("−–,⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "--.-+0123456789")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)\s*(?P<digits>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)??\s*"
    r"(?:(?(digits)[x×*·⋅]\s*)10\s*(?:\^|\*\*)\s*[({]?\s*(?P<power>[-+]?\d+(?:\.\d+)?)\s*[)}]?)?"
    r"\s*(?P<unit>(?![eE][-+\d])[^-+.\d\s×*·⋅^].*)?",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"[-+−–]?[1-9]\d{0,2}(?:,\d{3})+(?!\d)")
_PREFIXES: dict[str, float] = {"": 1, "m": 1e-3, "k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}
_ENERGIES = {f"{prefix}eV": size / 1e3 / MC2_KEV for prefix, size in _PREFIXES.items()}
_HERTZ = 4.135667696e-18 / MC2_KEV
# The size of each in natural units, or degrees.
_UNITS: dict[str, dict[str, float]] = {
    "energy": _ENERGIES
    | {"mc2": 1.0}
    | {f"{p}Hz": size * _HERTZ for p, size in _PREFIXES.items() if p != "m"},
    "momentum": _ENERGIES | {f"{name}/c": size for name, size in _ENERGIES.items()} | {"mc": 1.0},
    # An energy is that of the cyclotron line, ħω_B = b mc².
    "field": {"G": 1 / B_Q_GAUSS, "gauss": 1 / B_Q_GAUSS, "T": 1e4 / B_Q_GAUSS, "tesla": 1e4 / B_Q_GAUSS}
    | {"BQ": 1, "keV": _ENERGIES["keV"], "MeV": _ENERGIES["MeV"]},
    "angle": {"°": 1, "deg": 1, "degrees": 1, "rad": 180 / math.pi},
}


def _without_thousands(text: str) -> str:
    """A comma is a decimal mark, unless it can only be meant to set thousands apart."""
    found = _THOUSANDS.match(text)
    if not found:
        return text
    if found[0].count(",") == 1 and not (found[0].endswith(",000") or text[found.end() :].startswith(".")):
        raise ValueError(f"it could mean {found[0].replace(',', '')} or {found[0].replace(',', '.')}")
    return found[0].replace(",", "") + text[found.end() :]


def _split(text: str) -> tuple[float, str]:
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
    return value, re.sub(r"[\s_^]", "", found["unit"] or "")


def read_number(text: str) -> float:
    """A finite number without a unit."""
    value, unit = _split(text)
    if unit:
        raise ValueError("it is not a number")
    return value


def read_amount(text: str, quantity: Quantity, system: str) -> float:
    """In natural units. A number without a unit is in that of `system`."""
    value, unit = _split(text)
    if not unit:
        return value / quantity.unit(system).factor
    own = (quantity.natural, quantity.astro, *quantity.choices().values())
    sizes = {each.text.translate(_PLAIN): 1 / each.factor for each in own if each.text}
    sizes |= _UNITS.get(quantity.dimension, {})
    if "K" in sizes:
        sizes["MK"] = 1e6 * sizes["K"]
    alike = [name for name in sizes if name.lower() == unit.lower()]
    if unit not in sizes and len(alike) > 1:
        raise ValueError(f"it could mean {' or '.join(alike)}")
    size = sizes.get(unit) or next((sizes[name] for name in alike), None)
    if size is None:
        advice = f". Try {', '.join(dict.fromkeys(each.text for each in own if each.text))}" * bool(sizes)
        raise ValueError(f"it has no unit of {quantity.name}{advice}" if sizes else "it is not a number")
    return value * size
