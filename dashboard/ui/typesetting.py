"""The one way from plain text to markup."""

import re
from html import escape

_SUBSCRIPT = re.compile(r"(?<=σ)T\b|(?<=\bp)z\b|(?<=ω)(?:min|B)\b|(?<=\bn)max\b|(?<=\bB)Q\b")
_BEFORE_A_UNIT = r"(?<=[\d⁰¹²³⁴-⁹]) (?=(?:[kMG]?eV|[kcmn]?m|G|s|mc²)\b)"


def typeset(text: str) -> str:
    """Plain text as HTML: escaped, with the subscripts that Unicode lacks lowered."""
    return _SUBSCRIPT.sub(r"<sub>\g<0></sub>", escape(text))


def prose(text: str) -> str:
    """As HTML, with "b = 10" and "10 km" each kept on one line."""
    return re.sub(_BEFORE_A_UNIT, "&nbsp;", re.sub(" ([=≈≪≫+]) ", r"&nbsp;\1&nbsp;", typeset(text)))
