"""The one way from plain text to markup."""

import re
from html import escape

_SUBSCRIPT = re.compile(r"(?<=σ)T\b|(?<=\bp)z\b|(?<=ω)(?:min|B)\b")


def typeset(text: str) -> str:
    """Plain text as HTML: escaped, with the subscripts that Unicode lacks lowered."""
    return _SUBSCRIPT.sub(r"<sub>\g<0></sub>", escape(text))
