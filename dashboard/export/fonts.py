"""Fonts for letters that a figure's own fonts lack."""

from contextlib import suppress
from functools import cache

from matplotlib import font_manager

_USUAL = ("STIXGeneral", "DejaVu Sans")


def families_for(text: str) -> list[str]:
    """The usual families, then those of this machine that have the other letters, then one for viewers."""
    families, missing = list(_USUAL), {ord(letter) for letter in text if letter.isprintable()}
    for family in _USUAL:
        missing -= _letters(font_manager.findfont(family))
    for path in _installed() if missing else ():
        with suppress(RuntimeError, OSError, NotImplementedError):  # a damaged font, or one of bitmaps
            if found := missing & _letters(path):
                font_manager.fontManager.addfont(path)
                families.append(font_manager.get_font(path).family_name)
                missing -= found
        if not missing:
            break
    return [*families, "serif"]


@cache
def _installed() -> list[str]:
    """Matplotlib's own list dates from its first run. Upright serif faces come first."""
    paths = [path for path in font_manager.findSystemFonts() if "lastresort" not in path.lower()]
    return sorted(
        paths, key=lambda p: (any(w in p.lower() for w in ("bold", "italic")), "serif" not in p.lower(), p)
    )


def _letters(path: str) -> set[int]:
    return set(font_manager.get_font(path).get_charmap())
