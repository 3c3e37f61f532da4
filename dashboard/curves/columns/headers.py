"""Guesses from a column's name what unit its values are in, and whether they are logarithms."""

import re
import unicodedata
from dataclasses import replace

from dashboard.curves.columns import astropy_units
from dashboard.curves.model import Guess

_SPELLINGS = {"σ": "sigma", "ω": "omega", "θ": "theta", "ħ": "hbar", "μ": "mu", "°": " deg"}
_MC2 = r"m_?e? ?c ?\^?2"
# The first that matches wins, so compound units come before their parts.
_NAMED_UNITS = {
    "mc²/ħ": rf"{_MC2} ?/ ?hbar",
    "ħ/mc": r"hbar ?/ ?\(?m_?e? ?c\)?",
    "σ_T": r"sigma[_ ]?t(?:h|homson)?|thomson units",
    "ω/b": r"(?:omega|w|e|energy)(?:_?i)? ?/ ?(?:b|(?:omega|w|e)_?(?:b|c|cyc))",
    "B_Q": r"b_?(?:q|qed|c|cr|crit)",
    "cm²": r"cm ?\^?2",
    "mc²": rf"{_MC2}|m_e",
    "keV/c": "kev/c",
    "MeV/c": "mev/c",
    "keV": "kev|кэв",
    "MeV": "mev|мэв",
    "GeV": "gev(?:/c)?",
    "TeV": "tev",
    "eV": "ev",
    "s⁻¹": r"(?:(?:ph|photons?|ct|counts?)[ .])?s(?:ec)? ?\^?-1|1 ?/ ?s(?:ec)?|per[ _]s(?:ec(?:ond)?)?",
    "cm⁻¹": r"cm ?\^?-1|1 ?/ ?cm",
    "G": "gauss",
    "T": "tesla",
    "barn": "barns?",
    "degrees": "deg(?:rees?)?|grad|град",
    "rad": "rad(?:ians?)?",
}
# These are units only where a unit stands: in brackets, after a slash or "in", or as a suffix.
_SHORT_UNITS = {
    "G": "g",
    "T": "t",
    "m²": r"m ?\^?2",
    "mc": "m_?e? ?c",
    "barn": "b",
    "µb": "ub|mub",
    **{symbol: symbol for symbol in ("mb", "nb", "pb", "fb", "km", "cm", "m")},
}
_FACTOR = (
    r"(?:[x×*] ?)?(?:(?P<digits>\d(?:\.\d*)?)(?:e| ?[x×*·] ?10 ?\^? ?)|10 ?\^ ?|10(?=[+-]))"
    r"\(?(?P<power>[+-]?\d{1,3})\)?"
)
_POWER_OF_TEN = rf"(?:{_FACTOR}[ *x×·]*)?"
_BRACKET = re.compile(r"(?:\[([^\[\]]{2,}|\[[^\[\]]+\])\]|(?<![^\s])\(((?:[^()]|\([^()]*\)){2,})\))\s*$")
_LOG10 = re.compile(
    r"(?<![a-z])(?:log ?_?10|(?:lg|dex)(?![a-z])|log(?![a-z_]|\d)|log_(?![e2]\b))|^log(?=[a-z]$|sigma|omega)"
)
_OTHER_LOGARITHM = re.compile(r"(?<![a-z])(?:ln|log_e|log_?2)(?![a-z\d])")
# What may stand beside one of our units in a compound one.
_UNIT_FACTOR = (
    r"(?:(?:[kmgt]?ev|[ck]?m|[munpf]b|mub|barns?|s|sec|ergs?|sr|sigma_?t|k?g|hz|jy|hbar|m ?c|ph|photons?|cts?"
    r"|counts?)(?: ?\^?\(?-?\d\)?)?|[a-z]+ ?\^?\(?-\d\)?)"
)
_COSINE = re.compile(r"(?:cos[ _(]*(?:theta\S{0,7}|th)?\)?|mu)'?")
_OTHER_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–%1]|a\.? ?u\.?|arb.*|units?|(?:[kmun]|mu)?(?:m|s|g|hz|k|v|a|j|w)|sr|erg|counts"
)


def guess(name: str) -> Guess:
    """What a header says about its column. A unit that is part of a compound one is not reported.

    >>> guess("log10(B / 10^12 G)")
    Guess(unit='G', log10=True, scale=1000000000000.0)
    """
    text = _plain(_with_prefixes_as_powers(name))
    if _OTHER_LOGARITHM.search(text):
        return Guess(None, False)  # the values are in no unit of ours
    log10 = bool(_LOG10.search(text))
    text, written = _LOG10.sub(" ", text).strip(), unit_text(name)
    if factor := re.fullmatch(_FACTOR, _plain(written)):
        return replace(guess(_BRACKET.sub("", name[:200])), scale=_scale(factor))
    if written and not _is_own_spelling(written) and (found := astropy_units.guess(written)):
        if not found.unit:  # only the rest of the name can still give one, as in "E_keV (min)"
            rest = _BRACKET.sub("", name[:200]).strip()
            return replace(guess(rest) if len(rest) > 2 else Guess(), log10=log10 or found.log10)
        return replace(found, log10=log10 or found.log10)
    # "σ at 10 keV" and "θ = 30 deg" name a curve; they do not give its unit.
    text = re.sub(r"(?:[\w/]+ ?=|\bat\b|@) ?[-+\d.e^x×*]+ ?[a-z_]*\d?", " ", text).strip(" ,;")
    # The brackets of "σ_T / (m c^2)" and "(m c^2)^2" set no unit apart.
    text = re.sub(r"(?<=/) ?\(([^()]*)\)|\(([^()]*\d)\)(?=\^| ?/ ?hbar)", r"\1\2", text)
    for symbol, pattern in _NAMED_UNITS.items():
        for match in re.finditer(rf"(?<![a-z\d^.]){_POWER_OF_TEN}(?:{pattern})(?![a-z\d])", text):
            if _stands_alone(text, match):
                return Guess(symbol, log10, _scale(match))
    for symbol, pattern in _SHORT_UNITS.items():
        opening = (
            r"(?:[(\[] ?|\bin |^b ?[/_] ?|^)" if symbol in "GT" else r"(?:[(\[]|\bin |/ ?(?!b)|_(?![mb]$)|^)"
        )
        short = re.search(rf"{opening}{_POWER_OF_TEN}(?:{pattern})[)\]]*$", text.removeprefix("(").strip())
        is_part = short and re.search(rf"[(\[ ](?:{_UNIT_FACTOR}|w|j) ?/[^/]*$", text)
        if short and not is_part and (len(text) > 1 or name == "G") and _suits_short_unit(symbol, text):
            return Guess(symbol, log10, _scale(short))
    if _COSINE.fullmatch(text.strip("[]")):
        return Guess("cosθ", log10)
    return Guess("B_Q" if re.fullmatch(r"\(?b\)?", _LOG10.sub("", name).strip()) else None, log10)


def unit_text(name: str) -> str:
    """What stands in a header's last brackets, with plain powers. The "(10 keV)" of a label is no unit."""
    found = _BRACKET.search(name[:200])
    text = _ascii_powers(found[1] or found[2]).replace("\\times", "×") if found else ""
    text = re.sub(r"\\(?:mathrm|rm|text)\b ?|[${}]", "", text).replace("\\,", " ").strip()
    return "" if found and found[2] and re.match(r"[\d.]+ ?[^\d.e^x×*/+-]", text) else text


def is_unit(text: str) -> bool:
    """Whether a cell is a unit and nothing else."""
    return _is_own_spelling(text) or bool(_OTHER_UNIT.fullmatch(_plain(text)))


def has_unread_factor(name: str) -> bool:
    """In "σ ×10²⁵", people disagree on whether the numbers have been multiplied or are to be."""
    return bool(re.search(r"^10\^\S+ \D|(?<![\d ]) ?[×x*] ?10\^", _plain(name))) and guess(name).scale == 1


def _is_own_spelling(text: str) -> bool:
    patterns = "|".join([*_NAMED_UNITS.values(), *_SHORT_UNITS.values()])
    plain = _plain(_with_prefixes_as_powers(text))
    return bool(re.fullmatch(f"{_POWER_OF_TEN}(?:{patterns})(?:/sr)?", plain))


def _ascii_powers(text: str) -> str:
    text = re.sub("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text).replace("º", "°").replace("**", "^")
    return unicodedata.normalize("NFKC", text).replace("−", "-")


def _with_prefixes_as_powers(name: str) -> str:
    """Without their case, meV and Mb would pass for MeV and mb. B₁₂ is the field in 10¹² G."""
    name = re.sub(r"\bmeV\b", "1e-3 eV", re.sub(r"\bMb(?:arn)?\b", "1e6 barn", name[:200]))
    return re.sub(r"(?<!\w)B_?\{?(1[2-5]|₁[₂-₅])\}?(?=[$)]*$)", r"B/1e\1 G", name)


def _plain(name: str) -> str:
    """Lower-case text with Greek spelled out, and the powers of TeX, Fortran and Unicode written with ^."""
    text = _ascii_powers(name[:200]).lower().translate(str.maketrans(_SPELLINGS)).replace("\\times", "×")
    text = re.sub(r"\^?\{?\\circ", " deg", text)
    text = re.sub(r"\\(?:mathrm|rm|text|left|right)\b ?|[\\${}]", "", re.sub(r"\\[,; ]|~", " ", text))
    return " ".join(text.split())


def _stands_alone(text: str, match: re.Match[str]) -> bool:
    """False for the keV of "1/keV", "keV⁻¹" and "cm² keV", and for the "10 keV" that names a curve."""
    start = max(text.rfind("(", 0, match.start()), text.rfind("[", 0, match.start())) + 1
    before, after = text[start : match.start()], re.split(r"[)\],]", text[match.end() :])[0]
    after = re.sub(r"^ ?(?:/ ?(?:sr|ster)|sr ?\^?-1)", "", after)
    is_followed = re.match(rf" ?[\^/]|-\d|[ *·._]+(?:per[ _])?{_UNIT_FACTOR}(?![a-z])", after)
    # The "ph" of "E_ph/keV" is a subscript.
    factor = rf"(?<![a-z_]){_UNIT_FACTOR}[ *·/.]+|(?<![a-z]){_UNIT_FACTOR}(?<=\d)[ *·/._]+"
    follows = re.search(rf"(?:(?:^|[\s/])[\d.]+ ?/? ?|per[ _]|{factor})$", before)
    is_after_name = not start and re.fullmatch(r"[smg] ?/ ?", before)
    return not (is_followed or (follows and not is_after_name))


def _suits_short_unit(symbol: str, text: str) -> bool:
    """In "σ(b)", "f(t)" and "mass (g)" the brackets hold no unit of ours."""
    if symbol in ("G", "T"):
        return bool(re.match(r"\(?(?:b(?![a-z])|h\b|magnetic|.*field|[\[\d]|[gt]\)?$)", text))
    return symbol != "barn" or bool(re.search(r"\[b\]| \(b\)", text) and re.search("sigma|cross", text))


def _scale(match: re.Match[str]) -> float:
    return float(f"{match['digits'] or 1}e{match['power'] or 0}")
