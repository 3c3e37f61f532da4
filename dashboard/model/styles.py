"""One colour and dash for each meaning, on every page. The hues are Okabe and Ito's, which are safe for
colour-blind readers, made darker on white and lighter on black."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

_PALETTE = {
    # name: (light theme, dark theme)
    "ink": ("#1b1f24", "#e8eaed"),
    "grey": ("#6b7280", "#9aa3af"),
    "rule": ("#c9ced6", "#454c57"),
    "paper": ("#ffffff", "#171a1f"),
    "white": ("#ffffff", "#ffffff"),
    "night": ("#2c2a55", "#2c2a55"),
    "blue": ("#0072b2", "#56b4e9"),
    "vermilion": ("#d55e00", "#ff8a3d"),
    "green": ("#008a64", "#2fd0a0"),
    "purple": ("#b8568f", "#e79ac6"),
    "amber": ("#c98a00", "#f0c342"),
    "sky": ("#3fa0d8", "#a6dbf7"),
    "indigo": ("#4b3a9e", "#a99bf5"),
    "wine": ("#882255", "#f4756b"),
    "olive": ("#7d7d20", "#c5c56a"),
}

_SCALE = (
    # From the least value of a list to the greatest. It grows lighter all the way, in both themes, and
    # keeps clear of the marker's amber.
    ("#34126e", "#2f55b4", "#0f8a9c", "#2aa552", "#8db800"),
    ("#a070ff", "#5c9dff", "#22c7cf", "#5ee07a", "#d6f56b"),
)
_ON_SCALE = "scale:"

DASHES = {
    "solid": (),
    "dashed": (6, 4),
    "dotted": (2, 4),
    "dashdot": (6, 4, 2, 4),
    "dotdash": (2, 4, 6, 4),
    "long": (14, 4),
    "longdots": (12, 3, 2, 3, 2, 3),
    "sparse": (3, 9),
}
FAMILY_DASHES = ("solid", "dotted", "dashdot", "long", "dashed", "longdots", "sparse")
"""In the order in which the series of a family take them."""


@dataclass(frozen=True)
class Style:
    """A palette name or #rrggbb, a key of `DASHES`, a width in pixels and an opacity."""

    colour: str = "ink"
    dash: str = "solid"
    width: float = 1.8
    alpha: float = 1.0

    @property
    def pattern(self) -> list[float]:
        """Lengths of dashes and gaps in pixels, longer for a thick line."""
        return [part * max(self.width / 2, 1) for part in DASHES[self.dash]]

    def but(self, **changes: str | float) -> "Style":
        return replace(self, **changes)  # type: ignore[arg-type]


@cache
def colour(name: str, theme: str) -> str:
    if name.startswith(_ON_SCALE):
        stops = np.array([list(bytes.fromhex(stop[1:])) for stop in _SCALE[theme == "dark"]])
        share, places = float(name.removeprefix(_ON_SCALE)), np.linspace(0, 1, len(stops))
        return "#" + bytes(round(np.interp(share, places, channel)) for channel in stops.T).hex()
    return name if name.startswith("#") else _PALETTE[name][theme == "dark"]


def tint(style: Style, theme: str) -> str:
    """What the style's colour and opacity look like on the paper."""
    ink, paper = (bytes.fromhex(colour(name, theme)[1:]) for name in (style.colour, "paper"))
    return "#" + bytes(round(b + style.alpha * (a - b)) for a, b in zip(ink, paper, strict=True)).hex()


TOTAL = Style("ink")
REFERENCE = Style("grey", "dashed", 1.5)
GUIDE = Style("rule", "solid", 1.0)
EVENTS = Style("indigo", width=1.3)
MODE: dict[str | None, Style] = {"O": Style("blue"), "X": Style("vermilion"), None: TOTAL}
SPIN: dict[int | None, Style] = {-1: Style("green"), 1: Style("purple"), None: TOTAL}
SPLITTING = {"XOO": MODE["X"], "XXX": Style("indigo"), "OXO": MODE["O"]}
PROCESS = {"scattering": Style("sky"), "splitting": Style("green"), "pair creation": Style("purple")}

_SEQUENCE = ("indigo", "sky", "olive", "wine", "purple", "green")


def nth(index: int) -> Style:
    """For Landau levels and other numbered things; never the colour of a polarisation or the marker."""
    turn, place = divmod(index, len(_SEQUENCE))
    return Style(_SEQUENCE[place], list(DASHES)[turn % len(DASHES)])


def in_order(place: int, count: int) -> Style:
    """For one of the values of a list, from the least. Two get colours nearer than the scale's ends."""
    share = 0.1 + 0.7 * place if count < 3 else place / (count - 1)
    return Style(f"{_ON_SCALE}{share:.3f}", width=2.2)


def channel(mode: str, mode_final: str) -> Style:
    """The incoming mode's colour, dashed if the mode changes."""
    return MODE[mode] if mode == mode_final else MODE[mode].but(dash="dashed")
