"""Turns bytes into clean text."""

import codecs
import re

from charset_normalizer import from_bytes

from dashboard.curves.model import CurveFileError
from dashboard.curves.notes import Notes

# UTF-32 first: its little-endian mark begins like that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT: dict[bytes | tuple[bytes, ...], str] = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook. Save it as plain xlsx or CSV",
    b"%PDF": "a PDF. Digitise its figure, with WebPlotDigitizer for one, or paste its table",
    (b"\x89PNG", b"\xff\xd8\xff"): "a picture. Digitise it first, with WebPlotDigitizer for one",
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"): "compressed with bzip2 or xz, or twice. Unpack it first",
    (b"\x80\x04", b"\x80\x05"): "a Python pickle, which could run code. Save it with numpy.save",
    b"{\\rtf": "rich text (RTF). Save it as plain text",
}
_ALPHABETS = ["cp1251", "cp1253", "koi8_r"]
_EAST_ASIAN = ["cp932", "gb18030", "euc_kr", "big5"]
_WESTERN = re.compile("[\xa0-\xff\u0391-\u03c9\u2010-\u2212]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\u202a-\u202c\x1a]")


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """The text in `data`. A code page, which no file declares, is guessed and noted."""
    for signature, what in _NOT_TEXT.items():
        if data.startswith(signature):
            raise CurveFileError(f"The file is {what}.")
    if encoding := encoding or _wide_encoding(data):
        try:
            return data.decode(encoding)
        except LookupError:
            raise CurveFileError(f"The encoding {encoding!r} is unknown. Try utf-8 or cp1252.") from None
        except UnicodeError as error:
            raise CurveFileError(f"The file is not valid {encoding}: {error}.") from None
    # C programs leave a NUL after a name; one among digits is a sign of damage.
    data = re.sub(rb"(?<![\d.\0])\0+(?=[,;\s\"])", b"", data.rstrip(b"\0")).removeprefix(codecs.BOM_UTF8)
    if b"\0" in data:
        raise CurveFileError("The file holds binary data, not text. Save the curve as CSV or xlsx.")
    text = data.decode("utf-8", errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if not strays:
        return text
    # A code page's bytes may be valid UTF-8 by chance, but hardly ever spell Latin, Greek or symbols.
    if strays <= len(_WESTERN.findall(text)):
        notes.add("The file is UTF-8 but for a few letters, which were read as cp1252.")
        return _STRAY_BYTE.sub(
            lambda found: bytes([ord(found[0]) - 0xDC00]).decode("cp1252", "replace"), text
        )
    page = _code_page(data)
    notes.add(f"The file is not UTF-8 and was read as {page}. If names look wrong, save it as UTF-8.")
    return data.decode(page, errors="replace")


def tidy(text: str) -> str:
    """Text with one kind of line end and no invisible marks. A code fence is blanked, so lines keep count."""
    text = re.sub(r"\r{1,2}\n|[\r\x85\u2028]", "\n", _INVISIBLE.sub("", text))
    return re.sub(r"(?m)^ *(```|~~~)\w* *$", "", text)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each digit.
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > 4 * even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > 4 * odd.count(0):
        return "utf-16-be"
    return None


def _code_page(data: bytes) -> str:
    # Western text has lone accented letters; other scripts have runs of high bytes.
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xfc]){2}", data):
        return "cp1252"
    foreign_lines = b"\n".join(line for line in data.splitlines() if not line.isascii())
    # Small Cyrillic and Greek letters lie from 0xE0 up, where few East Asian characters begin.
    high = re.findall(rb"[\x80-\xff]", foreign_lines[:10_000])
    is_alphabet = sum(byte >= b"\xe0" for byte in high) > 0.6 * len(high)
    best = from_bytes(
        foreign_lines[:10_000], cp_isolation=_ALPHABETS + _EAST_ASIAN * (not is_alphabet)
    ).best()
    return best.encoding if best else "cp1252"
