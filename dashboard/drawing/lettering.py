"""Short texts in SVG, set as in a journal: symbols in italics, and indices raised or lowered."""

import re
from html import escape

_RAISED, _LOWERED = "⁻⁺", "₋₊₁₂"
_PLAIN = str.maketrans(_RAISED + _LOWERED, "−+−+12")
_SYMBOL = r"(?<![A-Za-zø’])[benstuNγ](?![A-Za-zø])"
_PARTS = re.compile(f"({_SYMBOL}|[{_RAISED}]|[{_LOWERED}])")
_SHIFT = {"raised": -0.38, "lowered": 0.22}  # in em
_INDEX_SIZE = 0.72
_LETTER = 0.47  # em: a little more than the mean of a serif face


def width_of(text: str, size: float) -> float:
    """Roughly, since the viewer chooses the font."""
    return _LETTER * size * len(text)


def lettered(text: str, size: float) -> str:
    """The contents of a <text>. Indices move by dy, which unlike baseline-shift every viewer knows."""
    spans, height = [], 0.0
    for part in filter(None, _PARTS.split(text)):
        shift = size * _SHIFT.get("raised" if part in _RAISED else "lowered" if part in _LOWERED else "", 0)
        options = f' dy="{shift - height:.1f}"' * (shift != height)
        options += f' font-size="{_INDEX_SIZE * size:.1f}"' * bool(shift)
        options += ' font-style="italic"' * bool(re.fullmatch(_SYMBOL, part))
        spans.append(f"<tspan{options}>{escape(part.translate(_PLAIN))}</tspan>")
        height = shift
    return "".join(spans)
