"""A file's pages, one at a time. A picture is a file of one page."""

import math
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

from dashboard.curves.model import CurveFileError
from dashboard.tracing import limits
from dashboard.tracing.child import ask, ask_each
from dashboard.tracing.model import Box, Panel, Sheet


def page_count(data: bytes) -> int:
    """Count a file's pages, without reading any.

    Parameters
    ----------
    data : bytes
        A PDF, PNG or JPEG.

    Returns
    -------
    int
        1 for a picture.

    Raises
    ------
    CurveFileError
        If the file is damaged, locked or past a limit.

    Examples
    --------
    >>> from pathlib import Path
    >>> from matplotlib.figure import Figure
    >>> from dashboard.tracing import page_count
    >>> Figure().savefig("figure.pdf")
    >>> page_count(Path("figure.pdf").read_bytes())
    1
    """
    return _all("count", data, [()])[0]


def read_page(data: bytes, page: int = 1) -> Sheet:
    """Find the panels on a page, with their axes and curves.

    Parameters
    ----------
    data : bytes
        A PDF, PNG or JPEG.
    page : int, optional
        Counted from 1.

    Returns
    -------
    Sheet
        Its panels. Those of a picture have no axes.

    Examples
    --------
    >>> from pathlib import Path
    >>> from matplotlib.figure import Figure
    >>> from dashboard.tracing import read_page
    >>> figure = Figure()
    >>> _ = figure.subplots(subplot_kw={"xlabel": "E [keV]"}).semilogy([1, 2, 3], [1, 500, 20])
    >>> figure.savefig("figure.pdf")
    >>> (panel,) = read_page(Path("figure.pdf").read_bytes()).panels
    >>> panel.x.title, panel.y.log, panel.curves()[0].y.round(2).tolist()
    ('E [keV]', True, [1.0, 500.0, 20.0])
    """
    return _all("sheet", data, [(page_number(page),)])[0]


def read_region(data: bytes, page: int, box: Sequence[float]) -> Panel:
    """Take the curves inside a frame of your own, where `read_page` finds none or the wrong one.

    Parameters
    ----------
    data : bytes
        A PDF, PNG or JPEG.
    page : int
        Counted from 1.
    box : Box
        The frame: left, top, right and bottom.

    Returns
    -------
    Panel
        Without axes.

    Examples
    --------
    >>> from pathlib import Path
    >>> from matplotlib.figure import Figure
    >>> from dashboard.tracing import read_region
    >>> figure = Figure(figsize=(4, 3))
    >>> _ = figure.add_axes((0, 0, 1, 1), frameon=False).plot([1, 2, 3], [1, 3, 2], "red")
    >>> figure.savefig("figure.pdf")
    >>> [each.colour for each in read_region(Path("figure.pdf").read_bytes(), 1, (0, 0, 288, 216)).traces]
    ['#ff0000']
    """
    return _all("region", data, [(page_number(page), _box(box))])[0]


def render(data: bytes, page: int = 1, box: Sequence[float] | None = None, size: int = 1200) -> bytes:
    """Draw a page, or a part of it.

    Parameters
    ----------
    data : bytes
        A PDF, PNG or JPEG.
    page : int, optional
        Counted from 1.
    box : Box, optional
        The part, which the result covers exactly. By default the whole page.
    size : int, optional
        The pixels along the longer side, up to 4,000.

    Returns
    -------
    bytes
        A PNG.

    Examples
    --------
    >>> from pathlib import Path
    >>> from matplotlib.figure import Figure
    >>> from dashboard.tracing import render
    >>> Figure().savefig("figure.pdf")
    >>> render(Path("figure.pdf").read_bytes(), size=100)[1:4]
    b'PNG'
    """
    return _all("png", data, [(page_number(page), None if box is None else _box(box), _size(size))])[0]


def render_pages(data: bytes, pages: Iterable[int], size: int = 240) -> list[bytes]:
    """Draw several pages small. This is quicker than a call of `render` for each.

    Parameters
    ----------
    data : bytes
        A PDF, PNG or JPEG.
    pages : list of int
        Counted from 1.
    size : int, optional
        The pixels along the longer side.

    Returns
    -------
    list of bytes
        A PNG for each. It is empty for a page that cannot be drawn, and for all after the third such.

    Examples
    --------
    >>> from pathlib import Path
    >>> from matplotlib.figure import Figure
    >>> from dashboard.tracing import render_pages
    >>> Figure().savefig("figure.pdf")
    >>> len(render_pages(Path("figure.pdf").read_bytes(), [1]))
    1
    """
    requests = [(page_number(page), None, _size(size)) for page in pages]
    drawn = [result if isinstance(result, bytes) else b"" for result in ask_each("png", data, requests)]
    return drawn + [b""] * (len(requests) - len(drawn))


def page_number(page: object) -> int:
    if isinstance(page, bool) or not isinstance(page, Integral):
        raise ValueError(f"page must be a whole number, counted from 1, not {page!r}")
    return int(page)


def _all(job: str, data: bytes, requests: list[tuple[Any, ...]]) -> list[Any]:
    results = ask(job, data, requests)
    if results and isinstance(results[-1], CurveFileError):
        raise results[-1]
    return results


def _box(sides: Sequence[float]) -> Box:
    left, top, right, bottom = map(float, sides)
    box = Box(min(left, right), min(top, bottom), max(left, right), max(top, bottom))
    if not (all(map(math.isfinite, sides)) and min(box.width, box.height) >= 1):
        raise CurveFileError("The frame has no width or no height.")
    return box


def _size(size: int) -> int:
    if not 1 <= size <= limits.MAX_RENDERED:
        raise ValueError(f"size must be from 1 to {limits.MAX_RENDERED:,} pixels, not {size!r}")
    return int(size)
