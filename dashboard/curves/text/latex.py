"""Takes the typesetting out of a LaTeX table, so that its cells can be read like any others."""

import re

_ARGUMENT = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+)\}"
_DEEPER = rf"\{{((?:[^{{}}]|{_ARGUMENT.replace('((?:', '(?:(?:', 1)})*+)\}}"
_HEAD = re.compile(rf"\\tablehead\s*{_DEEPER}")
_DRESSED = re.compile(rf"\\(?:d?colhead|text(?:bf|it|sc)|emph|thead|mbox|makecell)\s*{_ARGUMENT}")
_SPANNING = re.compile(rf"\\(?:multicolumn\s*\{{(\d\d?)\}}\s*\{{[^{{}}]*\}}|twocolhead)\s*{_ARGUMENT}")
_TITLE = re.compile(rf"\\(?:cutinhead|sidehead)\s*{_ARGUMENT}(?: *\\\\)?")
_NOT_CELLS = re.compile(
    rf"\\(?:table(?:caption|comments|refs|width|num|columns|typesize|notemark|notetext\{{\w*\}})|caption|label"
    rf"|nocolhead)\s*{_ARGUMENT}|\\(?:startdata|enddata|colnumbers|decimals|centering|tableline|ph[nds])(?![a-z])"
    r"|\\(?:hline|(?:top|mid|bottom)rule)(?![a-z])"
)


def plain(text: str) -> str:
    """Lines keep their numbers."""
    if "&" not in text or "\\" not in text:
        return text
    text = _NOT_CELLS.sub(lambda found: "\n" * found[0].count("\n"), text)
    text = _SPANNING.sub(lambda found: found[2] + " &" * (int(found[1] or 2) - 1), text)
    text = _DRESSED.sub(r"\1", _DRESSED.sub(r"\1", text))
    text = _HEAD.sub(_one_line, _TITLE.sub(r"% \1", text))
    return re.sub(r"\\(?:nodata|[lc]?dots)\b", "...", text)


def _one_line(head: re.Match[str]) -> str:
    """AASTeX's header may break a row over lines, and put the row of units on the same line as the names."""
    rows = [row.split("&") for row in re.split(r"\\\\(?:\[[^]]*\])?", re.sub(r"(?<!\\)%.*", "", head[1]))]
    rows = [row for row in rows if len(row) > 1 and not re.match(r"\W*\(1\)\W*\(2\)", " ".join(row))]
    width = max(map(len, rows), default=0)
    names = (" ".join(" ".join(row[i] for row in rows if i < len(row)).split()) for i in range(width))
    return " & ".join(re.sub(r" \((.*)\)$", r" [\1]", name) for name in names) + "\n" * head[0].count("\n")
