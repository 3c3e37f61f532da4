"""Our styles as Matplotlib's keywords, for a saved figure and for a script."""

from typing import Any

from dashboard.model.styles import Style, colour

POINT = 0.75
"""Points in a pixel of the page."""

MARKERS = {
    "circle": "o",
    "triangle": "^",
    "dash": "_",
    "square": "s",
    "diamond": "d",
    "inverted_triangle": "v",
}


def pen(style: Style, joined: bool = True) -> dict[str, Any]:
    dashes = (0, [part * POINT for part in style.pattern]) if style.pattern else "solid"
    return {
        "color": colour(style.colour, "light"),
        "linewidth": round(style.width * POINT, 3),
        "linestyle": dashes if joined else "none",
        "alpha": round(style.alpha, 3),
    }


def printable(text: str) -> str:
    """On one line, and without control characters."""
    return "".join(filter(str.isprintable, " ".join(text.split())))
