"""The number that a tick's label or an axis's factor stands for."""

import math
import re

from dashboard.tracing.vector.fonts import UNKNOWN

_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−", "0123456789-+-")
_DECIMAL = r"(?:\d+\.?\d*|\.\d+)"
_POWER = r"10\^(?P<power>[-+]?\d{1,3}(?:\.\d+)?)"
_TIMES = f"[×x·*#{UNKNOWN}]"  # MATLAB's sign has no map, and reads as #
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?)(?:(?:(?P<digits>{_DECIMAL}){_TIMES}?)??{_POWER}"
    rf"|(?P<plain>{_DECIMAL}(?:[eE][-+]?\d{{1,3}})?)(?P<suffix>[kM°%]?)"
    rf"|(?P<base>[2e])\^(?P<exponent>-?\d{{1,3}})"
    rf"|(?P<turns>{_DECIMAL})?π(?:/(?P<parts>[1-9]\d*))?)"
)
_SUFFIXES = {"k": 1e3, "M": 1e6}
_FIGURES = rf"[-+\d.,^(){UNKNOWN}]"
_WITH_OPERATOR = re.compile(
    rf"(?i)[(\[]?(?:[×x·*#/÷+]\d{_FIGURES}*(?:(?:e|{_TIMES}){_FIGURES}+)*|{_FIGURES}+[×x]"
    rf"|-?[\d.]*e[-+]?\d[-+\d.,e]*|{UNKNOWN}10\^{_FIGURES}+|(?:in)?(?:thousands|[mb]illions))[)\]]?"
    rf"|[(\[]10\^{_FIGURES}+[)\]]"
)


def _plain(text: str) -> str:
    text = re.sub("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text).translate(_PLAIN).replace(" ", "")
    return re.sub(r"\^\((.*)\)$", r"^\1", text)


def values_of(labels: list[str]) -> list[float | None]:
    """The labels of one axis. Together they settle whether a comma parts thousands or decimals."""
    plain = list(map(_plain, labels))
    with_comma = [label for label in plain if "," in label]
    is_thousands = all(re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", label) for label in with_comma)
    if not any(label.endswith("k") for label in plain):  # 10M is ten masses, to a relativist
        plain = [label.replace("M", UNKNOWN) for label in plain]
    return [_value(label.replace(",", "" if is_thousands else ".")) for label in plain]


def has_doubtful_marks(labels: list[str], others: list[str]) -> bool:
    """In "2.500" a point may part thousands. So may a comma, unless the other axis has decimal commas."""
    marked = [label for label in map(_plain, labels) if re.search("[.,]", label)]
    has_decimal_comma = any(re.fullmatch(r"-?(?:0,\d+|\d+,\d\d?)", _plain(label)) for label in others)
    pattern = r"-?[1-9]\d{0,2}" + (r"[.,]\d{3}" if has_decimal_comma else r"\.\d\d0")
    return bool(marked) and all(re.fullmatch(pattern, label) for label in marked)


def _value(label: str) -> float | None:
    if not (found := _NUMBER.fullmatch(label)):
        return None
    if found["plain"]:
        value = float(found["plain"]) * _SUFFIXES.get(found["suffix"], 1)
    elif found["power"]:
        value = float(found["digits"] or 1) * 10 ** min(float(found["power"]), 308.0)
    elif found["base"]:
        value = (2 if found["base"] == "2" else math.e) ** min(float(found["exponent"]), 700.0)
    else:
        value = float(found["turns"] or 1) * math.pi / int(found["parts"] or 1)
    return (-value if found["sign"] == "-" else value) if math.isfinite(value) else None


def is_power(label: str) -> bool:
    return bool(re.fullmatch(f"-?{_POWER}", _plain(label)))


def factor_of(text: str) -> tuple[float, float] | None:
    """The factor and the offset in "1e−25", "×10⁻³" or "1e−5+1.2"."""
    factor_form = rf"{_TIMES}?(1[eE][-+]?\d+)|\(?{_TIMES}?(10\^[-+]?\d+)\)?"
    found = re.fullmatch(rf"(?:{factor_form})?(\+\d.*|-\d(?!\d).*)?", _plain(text))
    if not found or not any(found.groups()):
        return None
    factor, offset = _value(found[1] or found[2] or "1"), _value(found[3] or "0")
    return None if not factor or offset is None else (factor, offset)


def may_be_factor(text: str) -> bool:
    """Also where some of its letters are only shapes."""
    return bool(re.fullmatch(rf"(?:1e|{_TIMES}10|10\^)[-+\d^.e(){UNKNOWN}]+", _plain(text)))


def has_operator(text: str) -> bool:
    """A number that says by itself that it multiplies or shifts others, as "(×1000)" and "+2,450,000" do."""
    return bool(_WITH_OPERATOR.fullmatch(_plain(text)))


def is_numeric(text: str) -> bool:
    plain = _plain(text).replace("_", "")
    is_figures = re.search(r"\d", plain) and re.fullmatch(rf"(?!\(\d\)){_FIGURES}+", plain)
    return bool(is_figures) or values_of([text]) != [None]


def is_only_factor(text: str) -> bool:
    """Unlike "1e−5", which may also be a label."""
    return has_operator(text) and values_of([text]) == [None] and UNKNOWN not in text
