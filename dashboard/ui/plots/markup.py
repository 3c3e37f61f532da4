"""The HTML of legends, tables and status lines. Every text is escaped here."""

import re
from collections.abc import Sequence

from dashboard.drawing.scene import Key
from dashboard.model.links import shorten
from dashboard.model.styles import DASHES, colour
from dashboard.ui.parts import typeset

_MOST_KEYS = 24
_WORD = re.compile("[A-Za-z]{2}")


def legend(keys: Sequence[Key], theme: str) -> str:
    entries = [
        f"<li>{_swatch(key, theme)}<span>{typeset(shorten(key.label, 90))}</span></li>"
        for key in keys[:_MOST_KEYS]
    ]
    if len(keys) > _MOST_KEYS:
        entries.append(f"<li>and {len(keys) - _MOST_KEYS} more</li>")
    return f"<ul>{''.join(entries)}</ul>" if entries else ""


def _swatch(key: Key, theme: str) -> str:
    ink = colour(key.style.colour, theme)
    dashes = " ".join(map(str, DASHES[key.style.dash])) or "none"
    width = 8 if key.mark == "bars" else key.style.width + 0.4
    line = f'<path d="M0 5H24" stroke="{ink}" stroke-width="{width}" stroke-dasharray="{dashes}"/>'
    dot = f'<circle cx="12" cy="5" r="3.2" fill="{ink}"/>'
    shape = {"points": dot, "line+points": line + dot, "stems": line + dot}.get(key.mark, line)
    return f'<svg viewBox="0 0 24 10" opacity="{key.style.alpha}" aria-hidden="true">{shape}</svg>'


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
    return f'<div class="scroll" tabindex="0">{whole}</div>'


def progress(fraction: float | None, compiling: bool) -> str:
    if compiling:
        return '<span role="status">Compiling the kernels. Only the first start takes long…</span>'
    if fraction is None:
        return ""
    return f'<span role="status">Computing <progress value="{fraction:.2f}"></progress></span>'
