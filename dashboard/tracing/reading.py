"""From a whole file to its curves: by the PDF's own axes, or by ticks that the user gives."""

import os
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from dashboard.curves.columns.headers import has_unread_factor
from dashboard.curves.model import Curve, CurveFileError, CurveFileWarning, Table
from dashboard.curves.notes import Notes, quote
from dashboard.tracing import boxes, limits
from dashboard.tracing.child import MOST_FAILURES, ask_each
from dashboard.tracing.model import Axis, Box, Panel, Sheet
from dashboard.tracing.pages import page_count, page_number, read_page, read_region

_ASK_FOR_TICKS = "Give two ticks of each axis, on the page or to dashboard.tracing.trace."


def trace(
    path: str | os.PathLike[str],
    x: Sequence[Sequence[float]],
    y: Sequence[Sequence[float]],
    log_x: bool = False,
    log_y: bool = False,
    *,
    page: int = 1,
    frame: Sequence[float] | None = None,
) -> list[Curve]:
    """Trace the curves of a figure whose axes cannot be read, from two ticks on each.

    Parameters
    ----------
    path : str or path-like
        A PNG or JPEG of up to 25 megapixels, or a PDF.
    x, y : list of (float, float)
        Two ticks, each as its place and its value. Places count from the top left corner: in pixels, with
        the first pixel's centre at 0.5, or in points on a PDF's page.
    log_x, log_y : bool, optional
        Whether the axis is logarithmic.
    page : int, optional
        Of a PDF, counted from 1.
    frame : tuple of float, optional
        The left, top, right and bottom of the part to trace. By default, the frame that has the ticks.

    Returns
    -------
    list of Curve
        From a picture, one for each colour, with its dashes joined. From a PDF, the author's own points.

    Raises
    ------
    CurveFileError
        If the ticks give no scale, there is no curve, or the file is damaged or past a limit.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from dashboard.tracing import trace
    >>> figure = Figure(figsize=(5, 4), dpi=100)
    >>> _ = figure.add_axes((0.1, 0.1, 0.8, 0.8), xlim=(0, 2), ylim=(0, 10)).plot([0, 1, 2], [1, 8, 3])
    >>> figure.savefig("figure.png")
    >>> (curve,) = trace("figure.png", x=[(50, 0), (450, 2)], y=[(360, 0), (40, 10)])
    >>> round(float(curve.y.max()))
    8
    """
    x_axis, y_axis = Axis.from_ticks(x, log_x), Axis.from_ticks(y, log_y)
    with Path(path).expanduser().open("rb") as file:
        data = file.read(limits.MAX_FIGURE_BYTES + 1)
    panel = _panel_with(data, page, x_axis, y_axis) if frame is None else read_region(data, page, frame)
    if not panel.traces:
        raise CurveFileError(" ".join(["No curve was found inside the frame.", *panel.notes]))
    if panel.y and any(each.y for each in panel.traces):
        warnings.warn("Some curves belong to the right axis, and were read by it.", CurveFileWarning, 2)
        panel = replace(panel, y=y_axis)
    if panel.x and any(each.x for each in panel.traces):
        warnings.warn("Some curves belong to the top axis, and were read by it.", CurveFileWarning, 2)
        panel = replace(panel, x=x_axis)
    return panel.curves(x_axis, y_axis)


def _panel_with(data: bytes, page: int, x: Axis, y: Axis) -> Panel:
    """The smallest that has all the ticks."""
    sheet, (xs, ys) = read_page(data, page), ([place for place, _ in axis.ticks] for axis in (x, y))
    span = Box(min(xs), min(ys), max(xs), max(ys))
    if not boxes.holds(sheet.box, span, 1):
        size = f"{sheet.box.width:g} wide and {sheet.box.height:g} high"
        raise CurveFileError(f"A tick lies outside the page, which is {size}. Give each as (place, value).")
    slack = 0.02 * max(span.width, span.height) + 2
    fitting = [panel for panel in sheet.panels if boxes.holds(panel.frame, span, slack)]
    if fitting:
        return min(fitting, key=lambda panel: boxes.area(panel.frame))
    parts = [panel.frame for panel in sheet.panels if boxes.area(boxes.common(panel.frame, span))]
    if parts and boxes.holds(whole := boxes.union(parts), span, slack):
        return read_region(data, page, whole)  # a rule was taken for the line between two panels
    warnings.warn(
        "No frame was found, so only the part between the ticks was traced. To change that, give frame=.",
        CurveFileWarning,
        stacklevel=3,
    )
    return read_region(data, page, span)


def read_pdf(data: bytes, page: int | None, notes: Notes) -> list[Table]:
    """The curves of every panel whose axes can be read, on one page or on all."""
    pages = list(range(1, page_count(data) + 1)) if page is None else [page_number(page)]
    tables, has_unread = [], False
    for number, sheet in _sheets(data, pages, notes):
        for index, panel in enumerate(sheet.panels, start=1):
            parts = [f"page {number}"] * (len(pages) > 1) + [f"panel {index}"] * (len(sheet.panels) > 1)
            place, remarks = ", ".join(parts), list(panel.notes)
            if panel.x and panel.y:
                tables += [_placed(table, place) for table in panel.tables()]
                titles = filter(has_unread_factor, (panel.x_title, panel.y_title))
                remarks += [f"The factor in the title {quote(title)} was not applied." for title in titles]
            elif panel.traces:
                has_unread = True
                remarks.append("Its curves were left out.")
            if remarks and panel.traces:
                notes.add(f"{place.capitalize() or 'The figure'}: {' '.join(remarks)}")
    if not tables:
        where = "in the PDF" if page is None else f"on page {page}"
        cause = _ASK_FOR_TICKS if has_unread else "No plot with axes and curves was found."
        raise CurveFileError(" ".join([f"No curve could be read {where}.", *notes.all()[:3], cause]))
    if has_unread:
        notes.add(_ASK_FOR_TICKS)
    return tables


def _placed(table: Table, place: str) -> Table:
    """A curve that has only a number is named by where it is."""
    (choice,) = table.choices
    if place and re.fullmatch(r"curve \d+", choice.name):
        choice = replace(choice, name=f"{place}, {choice.name}")
    return replace(table, name=place, choices=(choice,))


def _sheets(data: bytes, pages: list[int], notes: Notes) -> Iterator[tuple[int, Sheet]]:
    """A page that cannot be read does not cost the others. Pictures are not traced: they have no axes."""
    results, failures = ask_each("sheet", data, [(number, False) for number in pages]), 0
    for number, result in zip(pages, results, strict=False):
        if isinstance(result, Sheet):
            for note in result.notes:
                notes.add(f"Page {number}: {note}")
            yield number, result
        elif len(pages) == 1:
            raise result
        elif (failures := failures + 1) == MOST_FAILURES:
            raise CurveFileError(f"Page {number} is the third that failed. {result} Or name one page.")
        else:
            notes.add(f"Page {number} was left out. {result}")
