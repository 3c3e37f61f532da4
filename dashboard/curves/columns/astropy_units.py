"""Units in any spelling that astropy knows. It is slow to import, so the usual ones do not come here."""

import math
import re
from contextlib import suppress
from typing import Any

from dashboard.curves.model import Guess
from dashboard.curves.notes import damaged
from dashboard.units import names_of

_IN_ASTROPY = {"degrees": "deg", "s⁻¹": "1/s", "cm⁻¹": "1/cm"}
_IN_ASTROPY |= {f"{prefix}b": f"{prefix.replace('µ', 'u')}barn" for prefix in "mµnpf"}
_NOT_IN_ASTROPY = ("mc²", "ω/b", "B_Q", "σ_T", "mc²/ħ", "ħ/mc", "cosθ")
_SPELLED = {
    name: _IN_ASTROPY.get(name, name)
    for name in names_of("energy", "field", "cross section", "rate", "length", "angle")
    if name not in _NOT_IN_ASTROPY
}


def parse(text: str) -> Any:
    """The astropy unit, or None."""
    from astropy import units

    with damaged("unit"):
        for style in ("generic", "cds", "ogip"):
            with suppress(ValueError, TypeError, ArithmeticError):
                return units.Unit(re.sub(r"^[x×*] ?| ?[x×](?= ?10)", " ", text).strip(), format=style)
    return None


def guess(text: str) -> Guess | None:
    """In the nearest of our units, with /sr left out. None if astropy does not know it."""
    if (unit := parse(text)) is None:
        return None
    log10, unit = str(unit).startswith("dex("), getattr(unit, "physical_unit", unit)
    fits = [
        (abs(math.log(scale)) * (ours not in unit.bases), name, float(f"{scale:.14g}"))
        for name, ours in ((name, parse(spelled)) for name, spelled in _SPELLED.items())
        for whole in (unit, unit * parse("sr"))
        if whole.is_equivalent(ours) and (scale := whole.to(ours)) > 0
    ]
    _, name, scale = min(fits, default=(0, "", 1))
    return Guess(name, log10, scale) if name else Guess(None, log10)
