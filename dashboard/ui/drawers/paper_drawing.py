"""What is drawn over a page or a panel, as SVG in the page's own coordinates.

`data-click` and `data-drag` name the actions that `taking.js` sends for a click and for a dragged box.
"""

from html import escape

import numpy as np

from dashboard.comparing.paper import OpenPage, Paper
from dashboard.comparing.taking import Calibration, Taking
from dashboard.model.quantities import pretty
from dashboard.model.runs import runs_of
from dashboard.tracing import Box, Trace

_LETTER = 0.022  # the size of type, as a share of the view's longer side
_MOST_DRAWN = 30_000  # points


def overlay(paper: Paper) -> str:
    if paper.taking:
        return _over_panel(paper.taking)
    return _over_page(paper.page) if paper.page else ""


def _svg(view: Box, content: str, click: str, drag: str) -> str:
    return (
        f'<svg viewBox="{view.left} {view.top} {view.width} {view.height}" preserveAspectRatio="none" '
        f'font-size="{_letter(view):.4g}" data-click="{click}" data-drag="{drag}">{content}'
        '<rect class="dragged"/></svg>'
    )


def _letter(view: Box) -> float:
    return _LETTER * max(view.width, view.height)


def _rectangle(box: Box, attributes: str) -> str:
    return f'<rect x="{box.left}" y="{box.top}" width="{box.width}" height="{box.height}" {attributes}/>'


def _over_page(page: OpenPage) -> str:
    frames = (
        _rectangle(panel.frame, f'class="panel" data-do="panel" data-value="{index}"')
        + _badge(panel.frame.left, panel.frame.top, index + 1, "var(--accent)")
        for index, panel in enumerate(page.sheet.panels)
    )
    return _svg(page.sheet.box, "".join(frames), "", "frame")


def _badge(x: float, y: float, number: int, colour: str) -> str:
    return (
        f'<g class="badge" transform="translate({x:.2f} {y:.2f})">'
        f'<circle r="0.7em" style="stroke: {escape(colour)}"/><text>{number}</text></g>'
    )


def _over_panel(taking: Taking) -> str:
    panel, drawn, badges = taking.panel, "", ""
    every = sum(map(len, taking.kept)) // _MOST_DRAWN + 1
    for number, (trace, kept) in enumerate(zip(panel.traces, taking.kept, strict=True)):
        if taking.ticked[number]:
            drawn += _trace(number, trace, kept, every)
            if (points := np.concatenate(trace.pieces)[kept]).size:
                # Each at another place along its curve, since curves often run together.
                x, y = points[np.argsort(points[:, 0])[len(points) * (number + 1) // (len(panel.traces) + 1)]]
                badges += _badge(x, y - 1.2 * _letter(panel.view), number + 1, trace.colour)
    ticks = "".join(_ticks(axis, panel.frame, _letter(panel.view)) for axis in taking.axes.values())
    click, drag = ("tick", "") if taking.awaited else ("", "erase")
    return _svg(panel.view, _rectangle(panel.frame, 'class="veil"') + drawn + ticks + badges, click, drag)


def _trace(number: int, trace: Trace, kept: np.ndarray, every: int) -> str:
    """Each piece lies on a wide, pale line, which takes the clicks."""
    parts, start = [], 0
    for index, piece in enumerate(trace.pieces):
        stays, start = kept[start : start + len(piece)], start + len(piece)
        lines = (
            f'<path class="{kind}" d="{_path(piece, chosen, every)}"/>'
            for kind, chosen in (("halo", np.ones_like(stays)), ("line", stays), ("dropped", ~stays))
            if chosen.any()
        )
        parts.append(f'<g data-do="piece" data-value="{number} {index}">{"".join(lines)}</g>')
    kind = "markers" if trace.is_markers else "curve"
    return f'<g class="{kind}" data-trace="{number}" stroke="{escape(trace.colour)}">{"".join(parts)}</g>'


def _path(piece: np.ndarray, chosen: np.ndarray, every: int) -> str:
    runs = (piece[first : last + 1 : every] for first, last in runs_of(chosen))
    return "".join("M" + " ".join(f"{x:.2f} {y:.2f}" for x, y in run) + "h0" for run in runs)


def _ticks(axis: Calibration, frame: Box, letter: float) -> str:
    """Those that were read, with their values as read; or else the visitor's two, right across the frame."""
    if axis.read:
        marks = [(place, pretty(value, 4).removeprefix("1×")) for place, value in axis.read.ticks]
    else:
        marks = [(at, f"{axis.name}{n}") for at, n in zip(axis.places, "₁₂", strict=True) if at is not None]
    drawn, gap = "", letter / 2
    for place, text in marks:
        if axis.name == "x":
            line = f"M{place} {frame.bottom}v{-(gap if axis.read else frame.height)}"
            at = f'x="{place}" y="{frame.bottom - 2.2 * gap}" text-anchor="middle"'
        else:
            line = f"M{frame.left} {place}h{gap if axis.read else frame.width}"
            at = f'x="{frame.left + 1.4 * gap}" y="{place}"'
        drawn += f'<path d="{line}"/><text {at}>{text}</text>'
    return f'<g class="ticks">{drawn}</g>'
