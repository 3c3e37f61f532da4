"""Turns bytes into clean text."""

import codecs
import re

from charset_normalizer import from_bytes

from dashboard.curves.model import CurveFileError
from dashboard.curves.notes import Notes

_NOT_TEXT: dict[bytes | tuple[bytes, ...], str] = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook. Save it as plain xlsx or CSV",
    b"%PDF": "a PDF, and not text",
    (b"%!PS", b"%!\n", b"%!\r", b"\xc5\xd0\xd3\xc6", b"\x1b%-12345X"): (
        "PostScript, whose numbers are places on the paper. Convert it to PDF first"
    ),
    b"#FIG ": "a drawing of Xfig. Convert it to PDF first",
    (b"\x89PNG", b"\xff\xd8\xff"): (
        "a picture. Give two ticks of each axis, on the page or to dashboard.tracing.trace"
    ),
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"): "compressed with bzip2 or xz, or twice. Unpack it first",
    (b"\x80\x04", b"\x80\x05"): "a Python pickle, which could run code. Save it with numpy.save",
    b"{\\rtf": "rich text (RTF). Save it as plain text",
}
# Each East Asian code page would take Western headers such as "cm²" for its own.
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252", "cp1251", "cp1253", "koi8_r"]
# The default of 0.2 suits prose. A header full of symbols scores up to 1, and UTF-16 taken for UTF-8 about 4.
_MOST_MESS = 2.0
_BINARY = "The file holds binary data, not text. Save the curve as CSV or xlsx."
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\u202a-\u202c\x1a]")


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """The text in `data`. A code page, which no file declares, is guessed and noted."""
    start = data[:100].removeprefix(codecs.BOM_UTF8).lstrip(b"\x04 \t\r\n")
    for signature, what in _NOT_TEXT.items():
        if start.startswith(signature):
            raise CurveFileError(f"The file is {what}.")
    if encoding:
        try:
            return data.decode(encoding)
        except LookupError:
            raise CurveFileError(f"The encoding {encoding!r} is unknown. Try utf-8 or cp1252.") from None
        except UnicodeError as error:
            raise CurveFileError(f"The file is not valid {encoding}: {error}.") from None
    matches = from_bytes(data, cp_isolation=_ENCODINGS, steps=1, threshold=_MOST_MESS)
    # They come best first, but as prose "cosÎ¸" ranks above "cosθ".
    best = max(matches, key=lambda match: match.encoding == "utf_8", default=None)
    if best is None or (b"\0" in data and not re.search("[0-9]", str(best))):
        raise CurveFileError(_BINARY)
    if not best.encoding.startswith("utf"):
        notes.add(
            f"The file is not UTF-8 and was read as {best.encoding}. If names look wrong, save it as UTF-8."
        )
    return str(best)


def tidy(text: str) -> str:
    """Text with one kind of line end and no invisible marks. A code fence is blanked, so lines keep count."""
    # C programs leave a NUL after a name; one among digits is a sign of damage.
    text = re.sub(r"(?<![\d.\0])\0+(?=[,;\s\"])", "", text.rstrip("\0"))
    if "\0" in text:
        raise CurveFileError(_BINARY)
    text = re.sub(r"\r{1,2}\n|[\r\x85\u2028]", "\n", _INVISIBLE.sub("", text))
    return re.sub(r"(?m)^ *(```|~~~)\w* *$", "", text)
