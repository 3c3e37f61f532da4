"""A Python script that gives the numbers of a plot, in the units shown."""

import ast
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import physics
from dashboard.drawing.sampled import Sampled, Window
from dashboard.drawing.tables import heading
from dashboard.model import Expr, LinePlot, MapPlot, Table, X, Y, lib
from dashboard.model.expressions import as_expr, spell, walk
from dashboard.model.quantities import Quantity

_WIDTH = 100
_WORTH_A_NAME = 40

_PRINT_CURVES = """
for name, (x, y) in curves.items():
    print("#", name)
    np.savetxt(sys.stdout, np.column_stack(np.broadcast_arrays(x, y)), footer=" ", comments="")"""


class _Script:
    """Statements, in which whatever is needed twice is computed once and given a name."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._imports: set[str] = set()
        self._divides = False
        self._taken: Counter[str] = Counter()

    def assign(self, targets: Iterable[tuple[str, Any]]) -> None:
        statements = [(target, as_expr(value)) for target, value in targets]
        uses: Counter[str] = Counter()
        for _, value in statements:
            _count_uses(value, uses)
            self._imports |= {node.detail_ for node in walk(value) if node.kind_ == "name"}
            self._divides |= any(node.kind_ == "operator" and node.detail_ == "/" for node in walk(value))
        names: dict[str, str] = {}
        for target, value in statements:
            self._add(target, self._text(value, uses, names))

    def _text(self, node: Expr, uses: Counter[str], names: dict[str, str]) -> str:
        if node.text_ not in names and node.kind_ != "each":
            text = spell(node, [self._text(part, uses, names) for part in node.parts_])
            if uses[node.text_] < 2 or len(text) < _WORTH_A_NAME or node.kind_ == "attribute":
                return text
            names[node.text_] = self._new_name(node)
            self._add(names[node.text_], text)
        return names.get(node.text_, node.text_)

    def _new_name(self, node: Expr) -> str:
        called = node.parts_[0].detail_ if node.kind_ == "call" else None
        stem = called.lower() if isinstance(called, str) and called not in self._imports else "shared"
        self._taken[stem] += 1
        return stem if self._taken[stem] == 1 else f"{stem}_{self._taken[stem]}"

    def _add(self, target: str, text: str) -> None:
        tidy = ast.unparse(ast.parse(f"{target} = {text}"))
        # Every comma outside a text lies within brackets, so a line may break there.
        pieces = re.findall(r"""(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[^,])+,?|,""", tidy)
        self.lines.append(pieces[0])
        for piece in pieces[1:]:
            if len(self.lines[-1] + piece) > _WIDTH:
                self.lines.append("    " + piece.lstrip())
            else:
                self.lines[-1] += piece

    def finish(self, title: str, legend: str, ending: str) -> str:
        names = ", ".join(sorted(self._imports - {"np"}))
        head = [f"# {' '.join(title.split())}, from Magnetic QED {physics.__version__}", f"# {legend}"]
        head += ["import sys", ""] * ("sys." in ending) + ["import numpy as np"]
        head += [f"from physics import {names}"] * bool(names)
        head += ["", 'np.seterr(divide="ignore", invalid="ignore")  # a rate can be zero'] * self._divides
        return "\n".join([*head, "", *self.lines, ending, ""])


def _count_uses(node: Expr, uses: Counter[str]) -> None:
    uses[node.text_] += 1
    # A method gets no name, so each use of it is a use of its object.
    if node.kind_ == "attribute" or (uses[node.text_] == 1 and node.kind_ != "each"):
        for part in node.parts_:
            _count_uses(part, uses)


def _shown(value: Any, quantity: Quantity | str, units: str) -> Any:
    factor = 1 if isinstance(quantity, str) else quantity.unit(units).factor
    if factor == 1:
        return value
    return (value if isinstance(value, Expr) else lib.np.array(value)) * factor


def has_script(sampled: Sampled) -> bool:
    return isinstance(sampled.plot, LinePlot | MapPlot | Table)


def script(sampled: Sampled, units: str, window: Window | None = None) -> str:
    """It leaves the numbers in `curves`, `values` (of a map) or `columns` (of a table), and prints them."""
    plot = (window or sampled.window).shown(sampled.plot)
    if isinstance(plot, LinePlot):
        return _line_script(plot, sampled, units)
    if isinstance(plot, MapPlot):
        return _map_script(plot, sampled, units)
    if not isinstance(plot, Table):
        raise TypeError(f"a {type(plot).__name__} has no script")
    text = _Script()
    text.lines.append("columns = {}")
    text.assign((f"columns[{heading(c, units)!r}]", _shown(c.values, c.heading, units)) for c in plot.columns)
    ending = '\nprint(*columns, sep="\\t")\nfor row in zip(*columns.values()):\n    print(*row, sep="\\t")'
    return text.finish(plot.title, "The library works in natural units; the columns are as headed.", ending)


def _line_script(plot: LinePlot, sampled: Sampled, units: str) -> str:
    groups: dict[str, tuple[Expr, list[tuple[str, Any]]]] = {}
    labels: Counter[str] = Counter()
    upper = [(curve, plot.y.quantity) for curve in [*sampled.curves, *sampled.overlays]]
    for curve, quantity in upper + [(curve, plot.below.y.quantity) for curve in sampled.below if plot.below]:
        series = curve.series
        x = as_expr(sampled.grid) if series.at is None else lib.np.array(series.at, ndmin=1)
        labels[series.label] += 1
        label = series.label if labels[series.label] == 1 else f"{series.label} ({labels[series.label]})"
        pair = (_shown(X, plot.x.quantity, units), _shown(series.y, quantity, units))
        groups.setdefault(x.text_, (x, []))[1].append((f"curves[{label!r}]", pair))
    text = _Script()
    text.lines.append("curves = {}")
    for x, statements in groups.values():
        text.assign([("x", x)])
        text.assign(statements)
    return text.finish(
        plot.title, f"{plot.y.quantity.label(units)} against {plot.x.quantity.label(units)}", _PRINT_CURVES
    )


def _map_script(plot: MapPlot, sampled: Sampled, units: str) -> str:
    text = _Script()
    values = _shown(plot.values, plot.z.quantity, units)
    if sampled.cell_points is None:
        text.assign([("values", values)])
    else:
        text.assign([("x", sampled.cell_points[0])])
        text.assign([("y", sampled.cell_points[1])])
        text.lines += ["x, y = np.broadcast_arrays(x, y)", "values = np.full(x.shape, np.nan)"]
        text.assign([("keep", plot.limit.allowed if plot.limit else lib.np.ones(X.shape, dtype="bool"))])
        text.assign([("x, y", (X[Expr("variable", "keep")], Y[Expr("variable", "keep")]))])
        text.assign([("values[keep]", values)])
    x, y, z = plot.x.quantity, plot.y.quantity, plot.z.quantity
    legend = f"{z.label(units)}, with a row for each {y.symbol} and a column for each {x.symbol}"
    return text.finish(plot.title, legend, "\nnp.savetxt(sys.stdout, values)")
