"""Read the curves of a published figure: from a PDF's own points, or from a picture's pixels.

A place is measured from the page's top left corner, with y downwards: in points on a PDF's page, and in
pixels in a picture. Files are parsed in a child process, so each call blocks for some tenths of a second.

>>> from dashboard.tracing import Axis
>>> Axis.from_ticks([(100, 1), (300, 100)], log=True).values([200]).tolist()
[10.0]
"""

from dashboard.tracing.limits import MAX_FIGURE_BYTES, kind_of
from dashboard.tracing.model import Axis, Box, Panel, Sheet, Trace
from dashboard.tracing.pages import page_count, read_page, read_region, render, render_pages
from dashboard.tracing.reading import trace

__all__ = [
    "MAX_FIGURE_BYTES",
    "Axis",
    "Box",
    "Panel",
    "Sheet",
    "Trace",
    "kind_of",
    "page_count",
    "read_page",
    "read_region",
    "render",
    "render_pages",
    "trace",
]
