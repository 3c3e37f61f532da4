"""Numbers as people type them: 3×10^12, 0,5, 1 000 000 or 37 keV."""

import math
import re
import unicodedata
from collections.abc import Collection

from dashboard import units
from dashboard.model.quantities import TEMPERATURE, Quantity

_LOOKALIKES = {
    "-": "−–—‐‑‒⁻",
    "^": "ˆ∧\N{COMBINING CIRCUMFLEX ACCENT}",
    "×": "*·⋅∙•∗✕✖⨯",
    "'": "’‘ʼ´`\N{ARABIC THOUSANDS SEPARATOR}",
    ".": "\N{ARABIC DECIMAL SEPARATOR}",
    "°": "º˚",
    "e": "ᴇ",
}
_PLAIN = str.maketrans({other: sign for sign, others in _LOOKALIKES.items() for other in others})
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)?? ?"
    r"(?:(?(digits)[x×] ?)10 ?(?:\^+|××) ?[({]? ?(?P<power>[-+]?\d+(?:\.\d+)?) ?[)}]?)?"
    r" ?(?P<unit>(?!e[-+\d])[^-+.\d ×^].*)?",
    re.IGNORECASE,
)
_LONGEST = 400  # letters
_THOUSANDS = re.compile(r"[-+]? ?[1-9]\d{0,2}(?P<mark>[ ,.'_])\d{3}(?:(?P=mark)\d{3})*(?!\d)")
_THOUSANDTHS = re.compile(r"\.\d{3}(?:[ '_]\d{3})*[ '_]\d{1,3}(?!\d)")
_OTHER_SPELLINGS = {"G": ("gauss",), "T": ("tesla",), "degrees": ("°", "deg", "degree"), "rad": ("radians",)}
# Units that no axis offers, as multiples of one that it does.
_MULTIPLES = {
    "eV": {"meV": 1e-3, "erg": 1e12 / 1.602176634, "J": 1e19 / 1.602176634},
    "G": {"kG": 1e3, "MG": 1e6, "GG": 1e9, "TG": 1e12},
    "T": {"kT": 1e3, "MT": 1e6, "GT": 1e9},
    "m": {"mm": 1e-3, "µm": 1e-6, "um": 1e-6, "nm": 1e-9, "Å": 1e-10, "pm": 1e-12, "fm": 1e-15},
    "s": {"ms": 1e-3, "µs": 1e-6, "us": 1e-6, "ns": 1e-9, "ps": 1e-12, "fs": 1e-15, "as": 1e-18},
    "rad": {"mrad": 1e-3},
}
# A photon may be given by its frequency, and a field by the energy of its cyclotron line, ħω_B = b mc².
_ALSO_GIVEN_AS = {"energy": "frequency", "momentum": "energy", "field": "energy"}


def _plain(text: str) -> str:
    """One sign for all that keyboards, phones and word processors give for it, and one kind of space."""
    visible = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    raised = re.sub(r"(?<=\d)\s*(?=[⁻⁺⁰¹²³⁴-⁹])", "^", visible)
    return " ".join(unicodedata.normalize("NFKC", raised.translate(_PLAIN)).split())


def _without_thousands(text: str) -> str:
    """A comma or a point is a decimal mark, unless it can only be meant to set thousands apart."""
    found = _THOUSANDS.match(text)
    if not found:
        return text
    mark, rest = found["mark"], text[found.end() :]
    whole = found[0].replace(mark, "")
    if found[0].count(mark) == 1:
        if mark == "." and not re.match(r",\d", rest):
            return text
        if mark == "," and not (found[0].endswith(",000") or rest.startswith(".")):
            raise ValueError(f"it could mean {whole} or {found[0].replace(',', '.')}")
    return whole + rest


def number_and_unit(text: str) -> tuple[float, str]:
    if len(text) > _LONGEST:
        raise ValueError("it is not a number")
    text = _without_thousands(re.sub(r"(?<=[\d.]) ?(?: 1)?/ ?(s|cm)$", r" \1-1", _plain(text)))
    text = _THOUSANDTHS.sub(lambda found: re.sub("[ '_]", "", found[0]), text.replace(",", "."))
    found = _NUMBER.fullmatch(re.sub(r"(?i)(?<=[\d.]) ?[ed] ?(?=[-+]?\d)", "e", text))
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
    return value, as_typed(found["unit"] or "")


def as_typed(unit: str) -> str:
    """What all ways to write a unit have in common."""
    return re.sub("[ _^×]", "", _plain(unit)).replace("sigma", "σ").replace("hbar", "ħ")


def unit_factors(quantity: Quantity, *other_dimensions: str) -> dict[str, float]:
    """Of every unit that can measure it, by spelling."""
    found = {
        spelling: units.named(name).factor
        for name in units.names_of(quantity.dimension, *other_dimensions)
        if name not in units.NO_FIXED_SIZE
        for spelling in (name, *_OTHER_SPELLINGS.get(name, ()))
    }
    found |= {each.text: each.factor for each in (quantity.natural, quantity.astro) if each.text}
    for base in _MULTIPLES.keys() & found:
        found |= {name: found[base] / size for name, size in _MULTIPLES[base].items()}
    if quantity.dimension == "momentum":
        found = {f"{name}/c": factor for name, factor in found.items() if name.endswith("eV")} | found
    return {as_typed(spelling): factor for spelling, factor in found.items()}


def _could_mean(typed: str, spelling: str) -> bool:
    """Case is forgiven, but one who writes mHz or Mb has told milli from mega."""
    minds_case = not (typed.islower() or typed.isupper()) and typed[0] in "mM"
    return typed.lower() == spelling.lower() and not (minds_case and typed[0] != spelling[0])


def meaning_of(unit: str, spellings: Collection[str]) -> str | None:
    """The one that a typed unit stands for, if any. ValueError: there are several."""
    meanings = [unit] if unit in spellings else sorted(each for each in spellings if _could_mean(unit, each))
    if len(meanings) > 1:
        raise ValueError(f"it could mean {' or '.join(meanings)}")
    return meanings[0] if meanings else None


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
    also = [_ALSO_GIVEN_AS.get(quantity.dimension, ""), "temperature" * (quantity.name == TEMPERATURE.name)]
    factors = unit_factors(quantity, *also)
    if not factors:
        raise ValueError("it is not a number")
    if not (meaning := meaning_of(unit, factors)):
        own = (quantity.natural, quantity.astro, *quantity.choices().values())
        advice = ", ".join(dict.fromkeys(each.text for each in own if each.text))
        raise ValueError(f"it has no unit of {quantity.name}. Try {advice}")
    return value / factors[meaning]
