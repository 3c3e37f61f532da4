"""The HTML of titles, legends, tables and status lines. Every text is escaped here."""

import re
from collections.abc import Sequence
from html import escape

from dashboard.drawing.histograms import FILL
from dashboard.drawing.scene import Key
from dashboard.model.links import shorten
from dashboard.model.styles import DASHES, colour
from dashboard.ui.parts import paragraphs
from dashboard.ui.typesetting import typeset

_MOST_KEYS = 24
_OUTLINES = {
    "circle": "M8.5 5a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "square": "M8.5 1.5h7v7h-7z",
    "triangle": "M12 1l4.2 7.5h-8.4z",
    "diamond": "M12 .5l3.2 4.5-3.2 4.5-3.2-4.5z",
    "inverted_triangle": "M12 9l4.2-7.5h-8.4z",
}
_WORD = re.compile("[A-Za-z]{2}")
_VALUE = re.compile(r"(?<== )[-−]?\d[\d.]*(,\d{3})*(×10[⁻⁰¹²³⁴-⁹]+)?")


def title(text: str, *, outdated: bool) -> str:
    """It asks for the same room whatever its values are, or a slider would move the tools from row to row.
    An `outdated` one is shown without them."""
    room, shown = escape(_VALUE.sub("0.000", text)), typeset(_VALUE.sub("…", text) if outdated else text)
    return f'<h2 data-room="{room}"><span>{shown}</span></h2>' if text else ""


def legend(keys: Sequence[Key], theme: str) -> str:
    """A row of curves, and under it one of pins."""
    if not keys:
        return ""
    curves, pins = (
        [_entry(key, theme) for key in keys if bool(key.marker) == is_pin] for is_pin in (False, True)
    )
    if len(curves) > _MOST_KEYS:
        curves[_MOST_KEYS:] = [f"<li>and {len(curves) - _MOST_KEYS} more</li>"]
    pinned = f'<ul class="pins" aria-label="Pins">{"".join(pins)}</ul>' * bool(pins)
    return f'<div class="keys"><ul aria-label="Legend">{"".join(curves)}</ul>{pinned}</div>'


def _entry(key: Key, theme: str) -> str:
    shown, name = f"{_swatch(key, theme)}<span>{typeset(shorten(key.label, 90))}</span>", escape(key.name)
    label = escape(key.label)
    names = f'title="Open its page" aria-label="Open the page of {label}"'
    onward = f'<button class="lead" data-do="lead" data-value="{label}" {names}>↗</button>' * bool(key.lead)
    if not key.name:
        return f"<li>{shown}{onward}</li>"
    advice = escape(f"{key.label}: click to {'show' if key.hidden else 'hide'}")
    state = f'aria-pressed="{str(not key.hidden).lower()}" title="{advice}"'
    entry = f'<button data-do="hide" data-value="{name}" {state}>{shown}</button>'
    if key.marker:
        label = escape("Unpin" if key.label == "pinned" else f"Unpin {key.label}")
        entry += f'<button class="unpin" data-do="unpin" data-value="{name}" aria-label="{label}">×</button>'
    return f"<li>{entry}{onward}</li>"


def _swatch(key: Key, theme: str) -> str:
    ink = colour(key.style.colour, theme)
    dashes = " ".join(map(str, DASHES[key.style.dash])) or "none"
    width = 8 if key.mark == "bars" else key.style.width + 0.4
    line = f'<path d="M0 5H24" stroke="{ink}" stroke-width="{width}" stroke-dasharray="{dashes}"/>'
    dot = f'<circle cx="12" cy="5" r="3.2" fill="{ink}"/>'
    steps = f'<path d="M1 10V6H8V1H16V4H23V10" stroke="{ink}" stroke-width="1.3" fill="{ink}" fill-opacity'
    binned = {"histogram": f'{steps}="{FILL}"/>', "steps": f'{steps}="0"/>' if dashes == "none" else line}
    shape = {"points": dot, "line+points": line + dot, "stems": line + dot, **binned}.get(key.mark, line)
    if key.marker:
        fill = colour("paper" if key.hollow else "ink", theme)
        shape += f'<path d="{_OUTLINES[key.marker]}" fill="{fill}" stroke="{colour("ink", theme)}"/>'
    return f'<svg viewBox="0 0 24 10" opacity="{key.style.alpha}" aria-hidden="true">{shape}</svg>'


def notes(texts: Sequence[str], why_empty: str) -> str:
    """A strip of fixed height, which unfolds under the pointer. `why_empty` lies on the frame."""
    rest = paragraphs(text for text in texts if text != why_empty)
    centred = f'<div class="why">{paragraphs([why_empty])}</div>' * (why_empty in texts)
    strip = f'<div class="slot" tabindex="0" role="group" aria-label="Notes"><div>{rest}</div></div>'
    return centred + strip * bool(rest)


Values = Sequence[tuple[str, str]]
"""Curves' names, each with its value."""


def readout(markers: Sequence[tuple[str, Values]], y_label: str, failure: str) -> str:
    """One line: for each marker, where it is and the values there."""
    if failure:
        return f"<p>No values at the marker: {typeset(failure)}</p>"
    parts = [
        f'<span class="at">{typeset(f"{y_label} at {where}")}</span> '
        + (" ".join(f"<span>{typeset(name)}: <b>{value}</b></span>" for name, value in values) or "none here")
        for where, values in markers
    ]
    return f"<p>{' '.join(parts)}</p>" * bool(parts)


def places(found: Sequence[tuple[str, str, Values]], y_label: str) -> str:
    """A small table for each place, under its name and its x."""
    return "".join(
        f"<table><caption>{typeset(name)}</caption>"
        f'<tr><th class="text">{typeset(where)}</th><th>{typeset(y_label)}</th></tr>'
        + "".join(
            f'<tr><td class="text">{typeset(curve)}</td><td>{value}</td></tr>' for curve, value in values
        )
        + "</table>"
        for name, where, values in found
    )


def table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Columns with words in them are set flush left, and numbers flush right."""
    kinds = [
        "text" if any(_WORD.search(row[index]) for row in rows) else "figures"
        for index in range(len(headings))
    ]

    def line(tag: str, cells: Sequence[str]) -> str:
        pairs = zip(kinds, cells, strict=True)
        return (
            "<tr>"
            + "".join(f'<{tag} class="{kind}">{typeset(cell)}</{tag}>' for kind, cell in pairs)
            + "</tr>"
        )

    head = f"<thead>{line('th', headings)}</thead>" if "".join(headings).strip() else ""
    whole = f"<table>{head}<tbody>{''.join(line('td', row) for row in rows)}</tbody></table>"
    return f'<div class="scroll" tabindex="0" role="group" aria-label="Table">{whole}</div>'


def progress(fraction: float | None, compiling: bool, *, aside: bool = False) -> str:
    """`aside` is for where the middle holds a picture."""
    if compiling:
        return '<span role="status">Compiling the kernels. Only the first time takes long…</span>'
    if fraction is None:
        return ""
    bar = f'<progress value="{fraction:.2f}"></progress>'
    return f'<span role="status" class="{"aside" * aside}">Computing {bar}</span>'
