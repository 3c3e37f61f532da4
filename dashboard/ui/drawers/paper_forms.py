"""The markup round a paper's page: the way back, the axes, the list of curves and what to do next.

All that comes from the file or from the visitor goes through `escape`.
"""

from html import escape

import numpy as np

from dashboard.comparing.comparison import Comparison
from dashboard.comparing.paper import OpenPage, Paper
from dashboard.comparing.taking import Calibration, Taking
from dashboard.comparing.units import NO_UNIT, settle, unit_names
from dashboard.curves import Column
from dashboard.curves.columns import headers
from dashboard.model.links import shorten
from dashboard.model.quantities import Quantity, pretty
from dashboard.ui.parts import paragraphs

_CONFIRM = "Check the curves against the original. To drop a stray part, click it or drag a box round it."
_PICK = "Click a panel. If yours has no outline, drag a box along its frame."
_NONE_FOUND = "No plot was found on this page. If it has one, drag a box along its frame."


def sections(paper: Paper, comparison: Comparison) -> dict[str, str]:
    found = {"head": _head(paper), "pages": _pages(paper), "foot": _foot(paper)}
    found |= dict.fromkeys(("axes", "ranges", "curves"), "")
    if taking := paper.taking:
        plot, units = comparison.plot, comparison.live.page.settings.units
        shown = plot and comparison.live.window.shown(plot)
        for which, axis in taking.axes.items():
            unit = _unit(axis, getattr(shown, which).quantity, units) if shown else ""
            found["axes"] += f"<fieldset><legend>{which} axis</legend>{_scale(taking, axis)}{unit}</fieldset>"
        found["ranges"], found["curves"] = _ranges(taking) + paragraphs(taking.panel.notes), _curves(taking)
    elif paper.page:
        found["curves"] = _panels(paper.page)
    return found


def _button(label: str, action: str, value: object = "", attributes: str = "") -> str:
    sent = f'data-do="{action}" data-value="{value}"'
    return f'<button type="button" {sent} {attributes}>{escape(label)}</button>'


def _head(paper: Paper) -> str:
    page, steps = paper.page, []
    if page and paper.count > 1:
        steps += [
            _button("All pages", "all pages"),
            _turn("‹", "Previous page", page.number - 1, paper.count),
            f"<span>Page {page.number} of {paper.count}</span>",
            _turn("›", "Next page", page.number + 1, paper.count),
        ]
    steps += [_button("Whole page", "whole page")] * bool(paper.taking)
    return f"<h2>{escape(paper.file_name)}</h2><nav>{''.join(steps)}</nav>{_button('Close', 'close')}"


def _turn(sign: str, label: str, number: int, count: int) -> str:
    return _button(sign, "page", number, f'aria-label="{label}"' + " disabled" * (not 1 <= number <= count))


def _pages(paper: Paper) -> str:
    """`data-file` tells it from those of another file of as many pages."""
    buttons = (
        f'<button type="button" data-do="page" data-value="{number}"><img alt="">Page {number}</button>'
        for number in range(1, paper.count + 1)
    )
    return f'<div data-file="{paper.name}">{"".join(buttons)}</div>' * (paper.count > 1)


def _panels(page: OpenPage) -> str:
    rows = ""
    for index, panel in enumerate(page.sheet.panels):
        titles = f": {shorten(panel.y_title, 24)}" * bool(panel.y_title)
        rows += _button(f"Panel {index + 1}{titles} ({_count(len(panel.traces), 'curve')})", "panel", index)
    return f'<div class="panels">{rows}</div>{paragraphs(page.sheet.notes)}' * bool(rows or page.sheet.notes)


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def _foot(paper: Paper) -> str:
    taking, add = paper.taking, ""
    if taking:
        todo = taking.why_not_ready()
        if taking.awaited and not todo:
            todo = f"Click a labelled tick on the {taking.awaited[0]} axis."
        text, label = todo or _CONFIRM, f"Add {_count(len(taking.traces()), 'curve')}"
        add = _button(label, "add", attributes='class="primary"' + " disabled" * bool(taking.why_not_ready()))
    elif paper.page:
        text = _PICK if paper.page.sheet.panels else _NONE_FOUND
    else:
        text = "Click the page that has your figure."
    if paper.busy:
        return f'<p role="status">{paper.busy} <progress></progress></p>'
    return paragraphs([paper.failure or text], "alert" if paper.failure else "status") + add


def _scale(taking: Taking, axis: Calibration) -> str:
    which, panel = axis.name, taking.panel
    options = [
        _button(f"The {side} axis", "y option", index, f'aria-pressed="{str(axis.read is option).lower()}"')
        for index, (side, option) in enumerate(zip(("left", "right"), panel.y_options, strict=False))
        if which == "y"
    ]
    choice = f"<div>Take {''.join(options)}</div>" * bool(options)
    if axis.read:
        said = f"{'Logarithmic' if axis.read.log else 'Linear'}, from {_count(len(axis.read.ticks), 'tick')}"
        return f"{choice}<div><span>{said}</span>{_button('Change', 'by hand', which)}</div>"
    rows = "".join(_tick(taking, axis, index) for index in (0, 1))
    scales = "".join(
        f'<label><input type="radio" name="{which}" value="{scale}" data-do="scale" data-value="{which}"'
        f"{' checked' * (axis.log is is_log)}>{label}</label>"
        for scale, label, is_log in (("linear", "Linear", False), ("log", "Logarithmic", True))
    )
    as_read = _button("As read", "as read", which) * bool(getattr(panel, which))
    return f"{choice}{rows}<div>{scales}{as_read}</div>"


def _tick(taking: Taking, axis: Calibration, index: int) -> str:
    tick, is_awaited = f"{axis.name}{index}", taking.awaited == (axis.name, index)
    state = "Click it now" if is_awaited else "Not set" if axis.places[index] is None else "Move"
    return (
        f"<div><label>{axis.name}{'₁₂'[index]} = "
        f'<input type="text" data-do="value" data-value="{tick}" value="{escape(axis.texts[index])}" '
        f'aria-label="Value of tick {index + 1} of {axis.name}" placeholder="such as 1e-3"></label>'
        + _button(state, "await", tick, f'aria-pressed="{str(is_awaited).lower()}"')
        + "</div>"
    )


def _unit(axis: Calibration, quantity: Quantity, system: str) -> str:
    names, title = unit_names(quantity), (axis.read and axis.read.title) or axis.title
    if names == [NO_UNIT]:
        return ""
    found = settle(Column(title, np.zeros(0), headers.guess(title)), "", quantity, system)
    usual = f"{found.guess.unit}, {'as on our plot' if found.is_assumed else 'from its title'}"
    options = "".join(
        f'<option value="{escape(name)}"{" selected" * (name == axis.unit)}>{escape(label)}</option>'
        for name, label in ({"": usual if found.fits else "Choose…"} | {n: n for n in names}).items()
    )
    attributes = f'data-do="unit" data-value="{axis.name}" aria-label="Unit of {axis.name}"'
    menu = f"<select {attributes}>{options}</select>"
    said = f"<div><span>Titled “{escape(shorten(title))}”</span></div>" * bool(title)
    misfit = f"Its title names no unit of {quantity.name}, which our plot has along {axis.name}."
    return f"{said}<div><label>Unit {menu}</label></div>" + paragraphs([misfit] * (not found.fits))


def _ranges(taking: Taking) -> str:
    """What the frame then spans, in which a wrong tick or scale shows at once."""
    frame, spans = taking.panel.frame, []
    for which, ends in (("x", (frame.left, frame.right)), ("y", (frame.bottom, frame.top))):
        try:
            axis = taking.axes[which].axis()
        except ValueError:
            continue
        values = axis.values(ends)
        if not axis.log:  # so that an end at 0 is not given as its rounding error
            values = np.round(values / np.ptp(values), 3) * np.ptp(values)
        spans.append("{} from {} to {}".format(which, *(pretty(value, 3) for value in values)))
    return f'<p class="spans">The frame has {", and ".join(spans)}.</p>' * bool(spans)


def _curves(taking: Taking) -> str:
    rows = ""
    for index, (trace, kept) in enumerate(zip(taking.panel.traces, taking.kept, strict=True)):
        rows += (
            f'<div data-trace="{index}"><label><input type="checkbox" data-do="take" data-value="{index}" '
            f'aria-label="Take curve {index + 1}"{" checked" * taking.ticked[index]}>'
            f'<b style="border-color: {escape(trace.colour)}">{index + 1}</b></label>'
            f'<input type="text" data-do="name" data-value="{index}" value="{escape(taking.names[index])}" '
            f'aria-label="Name of curve {index + 1}"><small>{_count(int(kept.sum()), "point")}</small></div>'
        )
    dropped = sum(int((~kept).sum()) for kept in taking.kept)
    back = _button(f"Bring back {_count(dropped, 'point')}", "bring back") * bool(dropped)
    return f"<fieldset><legend>Curves</legend>{rows}{back}</fieldset>" * bool(rows)
