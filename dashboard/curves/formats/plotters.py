"""The files of two plotting programs, Grace and QDP, whose commands say which columns are errors."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from dashboard.curves import limits
from dashboard.curves.columns.headers import guess
from dashboard.curves.model import Choice, Column, Table
from dashboard.curves.notes import Notes
from dashboard.curves.text.grid import Grid, report_faults
from dashboard.curves.text.headings import Heading
from dashboard.curves.text.rows import Row

GRACE = re.compile(r"(?im)^@\s*(?:type|target|version|s\d+ |[xy]axis )|^&[ \t]*$")


def read_grace(text: str, notes: Notes) -> list[Table]:
    """A set of type xydxdydy has x, y, the error of x, and those above and below y."""
    labels: dict[str, str] = {}
    sets: list[tuple[str, str, list[Row]]] = []
    graph, target, kind, is_open = "0", "", "xy", False
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if label := re.match(r'(?i)@\s*(s\d+|[xy]axis)\s+(?:legend|label)\s+"(.*)"', line):
            labels[f"g{graph}.{label[1].lower()}"] = re.sub(
                r"\\(?:[Nx0]|f\{.*?\})", "", label[2].replace("\\S", "^").replace("\\s", "_")
            )
        elif command := re.match(r"@\s*(?:with g(\d+)|target (\S+)|type (\w+))", line.lower()):
            graph, target, kind = command[1] or graph, command[2] or target, command[3] or kind
        elif line and line[0] not in "@#&" and not is_open:
            sets.append((target if "." in target else f"g{graph}.{target or f's{len(sets)}'}", kind, []))
            limits.check_curves(len(sets))
            target = ""
        if line[:1] not in "#":
            is_open = line[0] not in "@&"
            if is_open:
                sets[-1][2].append(Row(number, re.split(r"[\s,]+", line), line))
    tables = []
    for key, kind, rows in sets:
        graph, first = key.split(".")[0], int(re.sub(r"\D", "", key.split(".")[1]) or 0)
        grid, after_x = Grid(rows, Heading()), 2 + kind.count("dx")
        errors = list(range(after_x, min(after_x + kind.count("dy"), grid.width)))
        curves = [
            Choice(labels.get(f"{graph}.s{first + y - 1}", ""), 0, y, *errors[-1:], *errors[:1])
            for y in range(1, grid.width if kind in ("xy", "nxy") else min(2, grid.width))
        ]
        tables.append(
            _table(grid.values.T, curves, *(labels.get(f"{graph}.{axis}axis", "") for axis in "xy"))
        )
        if curves:
            report_faults(grid, list(range(grid.width)), tables[-1], True, notes)
    return tables


def read_qdp(text: str, read: Callable[[list[str]], Any], notes: Notes) -> list[Table]:
    """`read` is astropy's reader, which knows no command but READ, and so gets no other."""
    text = re.sub(r"(?m) -\n|,|!.*", " ", text)
    commands = [
        " ".join(words).upper() for words in re.findall(r"(?im)^ *(read) +([st]err)((?: +\d+)+)", text)
    ]
    labels = {
        axis.lower(): label.strip(' "') for axis, label in re.findall(r"(?im)^ *la\w* +([xy])\d* +(.*)", text)
    }
    blocks = [
        re.findall(r"(?im)^[ \t]*((?:[-+.\d]|n[oa]n?\b).*)", part)
        for part in re.split(r"(?im)^ *no(?: +no)* *$", text)
    ]
    limits.check_curves(len(blocks) - 1)
    tables = []
    for lines in filter(None, blocks):
        table = read([*commands, *map(str.upper, lines)])
        place = {name: index for index, name in enumerate(table.colnames)}
        curves = [
            Choice(
                "", 0, y, *(place.get(name + side, place.get(f"{name}_err")) for side in ("_nerr", "_perr"))
            )
            for name, y in place.items()
            if y and "_" not in name
        ]
        values = np.array(
            [np.ma.filled(np.ma.masked_array(v, dtype=float), np.nan) for v in table.itercols()]
        )
        if np.isnan(values).any():
            notes.add("Values given as NO or NaN were left out.")
        tables.append(_table(values, curves, labels.get("x", ""), labels.get("y", "")))
    return tables


def _table(values: np.ndarray, curves: list[Choice], x_label: str, y_label: str) -> Table:
    names = {0: x_label} | {curve.y: curve.name or y_label for curve in curves}
    columns = (Column(names.get(i, ""), v, guess(y_label if i else x_label)) for i, v in enumerate(values))
    return Table("", tuple(columns), tuple(curves))
