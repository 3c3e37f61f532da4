"""What a letter is, in fonts that come without a map to Unicode."""

import re
import unicodedata

UNKNOWN = "□"
"""Stands for a letter that is only a shape."""

_GREEK_CAPITALS = dict(enumerate("ΓΔΘΛΞΠΣΥΦΨΩ"))
# TeX's math fonts, by the codes of Knuth's tables. Digits and Latin letters of the italic are as in ASCII.
_MATH_ITALIC = {
    **dict(enumerate("ΓΔΘΛΞΠΣΥΦΨΩαβγδεζηθικλμνξπρστυφχψωεθπρσφ")),
    **dict(zip(b":;=@`", ".,/∂ℓ", strict=True)),
}
_MATH_SYMBOLS = {
    **dict(enumerate("−·×∗÷⋄±∓⊕⊖⊗⊘⊙○°•≍≡⊆⊇≤≥⪯⪰∼≈")),
    **dict(zip(b"!/01?fghijkp", "→∝′∞⊥{}⟨⟩|∥√", strict=True)),
}
_LARGE_BRACKETS = {
    code + side: pair[side]
    for pair, codes in {"()": (0, 16, 18, 32), "[]": (2, 20, 34, 104)}.items()
    for code in codes
    for side in (0, 1)
}
_SYMBOL = dict(
    zip(b"abgdezhqiklmnxprstufcywGDQLPSFYW-\xb4", "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΠΣΦΨΩ−×", strict=True)
)
_TEX_FONTS = [
    (re.compile(r"(?i)cmex\d|lmmathextension|txex"), _LARGE_BRACKETS),
    (re.compile(r"(?i)cmmib?\d|lmmathitalic|txmi|mtmi"), _MATH_ITALIC),
    (re.compile(r"(?i)cmb?sy\d|lmmathsymbols|txsy(?![a-c])|mtsy"), _MATH_SYMBOLS),
    (re.compile(r"(?i)cm(?:r|bx|ss)\d"), _GREEK_CAPITALS),
]
# Mathematica's own fonts, until version 10, have their brackets at the codes of letters.
_MATHEMATICA_BRACKETS = dict(zip(b"HL@D8<\x90\xea", "()[]{}//", strict=True))
_ALIKE = str.maketrans(
    {"–": "−", "‐": "-", "‑": "-", "\xad": "-", "⋅": "·", "∙": "·", "◦": "°", "∘": "°", "⨯": "×"}
)


def decoded(code: int, font: str, is_unmapped: bool) -> str:
    """`code` is Unicode's, or the font's own if that has no map."""
    for pattern, table in _TEX_FONTS:
        if pattern.search(font):
            # The TrueType versions move the first 33 codes up, past the control characters.
            own = code - 161 if 161 <= code <= 170 else code - 163 if 173 <= code <= 195 else code
            is_moved = own != code and chr(code) not in "°±·µ"
            if (is_unmapped or code < 128 or is_moved) and own in table and chr(code) not in ".,/|{}":
                return table[own]
    if "Mathematica2" in font and code in _MATHEMATICA_BRACKETS:
        return _MATHEMATICA_BRACKETS[code]
    if re.search("Symbol(?:MT)?$|Mathematica1", font) and code % 0xF000 in _SYMBOL:
        return _SYMBOL[code % 0xF000]
    letter = chr(code) if code < 0x110000 else UNKNOWN
    if letter.isspace() and code >= 32:
        return " "
    if unicodedata.category(letter := letter.translate(_ALIKE))[0] == "C" or (is_unmapped and code > 126):
        return UNKNOWN
    return unicodedata.normalize("NFKC", letter) if code > 0xFAFF or letter == "ℎ" else letter
