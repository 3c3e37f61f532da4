"""Which files are figures, and how much they may hold and cost."""

import re

from dashboard.curves.model import CurveFileError

MAX_FIGURE_BYTES = 30 * 2**20
"""The largest PDF or picture that is read."""
MAX_PAGES = 300
MAX_PIXELS = 25_000_000
MAX_SECONDS = 20.0  # for one page: twenty times the usual, so that a busy server still reads it
MAX_MEMORY = 2**30  # a picture at the limit takes about half of this
MAX_RENDERED = 4000  # pixels along a side

_PDF = re.compile(rb"%PDF-\d\.\d\s*(?:%|\d+\s+\d+\s+obj)|\A\s*%PDF")
_PDF_HEADER_WITHIN = 1024  # viewers allow a mail's or a server's leavings before it


def kind_of(data: bytes) -> str | None:
    """Tell a figure from its first bytes.

    Parameters
    ----------
    data : bytes
        A file's content, or its first kilobyte.

    Returns
    -------
    str or None
        "PDF", "picture" for a PNG or JPEG, and else None.

    Examples
    --------
    >>> from dashboard.tracing import kind_of
    >>> kind_of(b"%PDF-1.7"), kind_of(b"x,y")
    ('PDF', None)
    """
    if data.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        return "picture"
    return "PDF" if _PDF.search(data[:_PDF_HEADER_WITHIN]) else None


def check_file(data: bytes) -> None:
    if not (kind := kind_of(data)):
        raise CurveFileError("The file is not a PDF, a PNG or a JPEG. Save the figure as one of them.")
    if len(data) > MAX_FIGURE_BYTES:
        raise CurveFileError(f"The {kind} is larger than the limit of 30 MB. Save the figure by itself.")


def check_pages(count: int) -> None:
    if count > MAX_PAGES:
        raise CurveFileError(
            f"The PDF has {count:,} pages, and the limit is {MAX_PAGES}. Save the figure's page by itself."
        )


def check_page(page: int, count: int) -> None:
    if not 1 <= page <= count:
        pages = "one page" if count == 1 else f"{count} pages"
        raise CurveFileError(f"There is no page {page}: the file has {pages}, counted from 1.")


def too_many_pixels() -> CurveFileError:
    return CurveFileError("The picture is larger than the limit of 25 megapixels. Crop it, or scale it down.")
