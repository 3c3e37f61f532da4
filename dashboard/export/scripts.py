"""A Python script that computes the numbers of a plot, in the units shown, and draws its figure."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from dashboard.comparing.picture import Picture
from dashboard.comparing.ratios import Ratio
from dashboard.drawing.sampled import SampledCurve
from dashboard.drawing.tables import heading, table_of
from dashboard.export import script_figure
from dashboard.export.statements import Script
from dashboard.export.variables import Variables
from dashboard.model import Expr, LinePlot, MapPlot, Plot, TablePlot, X, Y, lib
from dashboard.model.expressions import as_expr, at_x, walk
from dashboard.model.quantities import Quantity

_PRINT_CURVES = """
for name, (x, y) in curves.items():
    print("#", name)
    np.savetxt(sys.stdout, np.column_stack(np.broadcast_arrays(x, y)), footer=" ", comments="")
"""


def has_script(plot: Plot | None) -> bool:
    return isinstance(plot, LinePlot | MapPlot) or table_of(plot) is not None


def script(picture: Picture, units: str, caption: str = "", variables: Variables | None = None) -> str:
    """It leaves the numbers in `curves`, `values` (of a map) or `columns` (of a table), and prints them."""
    plot, text = picture.window.shown(picture.sampled.plot), Script(variables)
    if isinstance(plot, LinePlot):
        return _line_script(text, plot, picture, units, caption or plot.title)
    if isinstance(plot, MapPlot):
        return _map_script(text, plot, picture, units, caption or plot.title)
    if not (table := table_of(plot)):
        raise TypeError(f"this {type(plot).__name__} has no script")
    return _table_script(text, table, units, caption or table.title, picture.sampled.notes)


def _shown(value: Any, quantity: Quantity | str, units: str) -> Any:
    factor = 1 if isinstance(quantity, str) else quantity.unit(units).factor
    if factor == 1:
        return value
    return (value if isinstance(value, Expr) else lib.np.array(value)) * factor


def _table_script(text: Script, plot: TablePlot, units: str, caption: str, notes: list[str]) -> str:
    text.lines.append("columns = {}")
    text.assign((f"columns[{heading(c, units)!r}]", _shown(c.values, c.heading, units)) for c in plot.columns)
    ending = '\nprint(*columns, sep="\\t")\nfor row in zip(*columns.values()):\n    print(*row, sep="\\t")'
    return text.finish(
        [caption, "The library works in natural units; the columns are as headed.", *notes], ending
    )


class _Curves:
    """Statements that fill `curves`, grouped by their x so that they can share a library call."""

    def __init__(self, plot: LinePlot, units: str) -> None:
        self.groups: dict[str, tuple[Expr, list[tuple[str, Any]]]] = {}
        self._plot, self._units = plot, units
        self._keys: dict[SampledCurve, str] = {}
        self._taken: Counter[str] = Counter()

    def computed(self, name: str, curve: SampledCurve, quantity: Quantity) -> str:
        """Returns its key in `curves`. One that is on several panels is computed once."""
        if curve not in self._keys:
            is_theirs = curve.plot is None
            self._keys[curve] = (
                self.add(name, as_expr(curve.x), as_expr(curve.y), quantity)
                if is_theirs
                else self._by_formula(name, curve, quantity)
            )
        return self._keys[curve]

    def _by_formula(self, name: str, curve: SampledCurve, quantity: Quantity) -> str:
        x = as_expr(curve.grid) if curve.series.at is None else lib.np.array(curve.series.at, ndmin=1)
        y = as_expr(curve.series.y)
        is_level = curve.series.at is None and not any(node is X for node in walk(y))
        key = self.add(name, x, y + 0 * X if is_level else curve.series.y, quantity, curve.stretch)
        if curve.bins is not None:
            edges = curve.series.edges if curve.stretch == 1 else curve.series.edges * curve.stretch
            self.groups[x.text_][1].append(
                (f"edges[{key!r}]", _shown(edges, self._plot.x.quantity, self._units))
            )
        if curve.series.error is not None:
            self.groups[x.text_][1].append(
                (f"errors[{key!r}]", _shown(curve.series.error, quantity, self._units))
            )
        if not curve.valid.all():
            self.groups[x.text_][1].append((f"holds[{key!r}]", curve.series.valid))
        return key

    def add(self, name: str, x: Expr, y: Any, quantity: Quantity | str, stretch: float = 1) -> str:
        """Returns its key in `curves`."""
        self._taken[name] += 1
        key = name if self._taken[name] == 1 else f"{name} ({self._taken[name]})"
        across = _shown(X if stretch == 1 else X * stretch, self._plot.x.quantity, self._units)
        pair = (across, _shown(y, quantity, self._units))
        self.groups.setdefault(x.text_, (x, []))[1].append((f"curves[{key!r}]", pair))
        return key


def _frames(made: _Curves, plot: LinePlot, panel: Picture) -> Iterator[dict[str, SampledCurve]]:
    """The curves of a panel and of each strip under it, by their keys."""
    yield {made.computed(name, curve, plot.y.quantity): curve for name, curve in panel.visible()}
    if plot.below:
        yield {made.computed(c.series.label, c, plot.below.y.quantity): c for c in panel.below}
    if panel.lower and panel.lower.curves:
        yield {made.computed(c.series.label, c, panel.lower.y.quantity): c for c in panel.lower.curves}
    if panel.compared:
        yield dict(_ratio(made, panel, ratio) for ratio in panel.compared)


def _ratio(made: _Curves, picture: Picture, ratio: Ratio) -> tuple[str, SampledCurve]:
    ours, curve = ratio.ours, ratio.curve
    assert ours and ours.plot
    order = np.argsort(ours.x)
    known = ours.y[order[np.searchsorted(ours.x[order], curve.x)]]
    is_formula = ours.series.at is None and not ours.plot.x.whole
    divisor = (
        at_x(ours.series.y, X if ours.stretch == 1 else X / ours.stretch) if is_formula else as_expr(known)
    )
    name = f"{picture.name_of(curve)} ÷ {picture.name_of(ours)}"
    return made.add(name, as_expr(curve.x), as_expr(curve.y * known) / divisor, ""), curve


def _line_script(text: Script, plot: LinePlot, picture: Picture, units: str, caption: str) -> str:
    made, y = _Curves(plot, units), plot.y.quantity
    frames = [frame for panel in picture.panels() for frame in _frames(made, plot, panel)]
    text.lines.append("curves = {}")
    curves = [curve for frame in frames for curve in frame.values()]
    if any(curve.bins is not None or curve.series.error is not None for curve in curves):
        text.lines.append("edges, errors = {}, {}  # of a histogram's bins")
    if not all(curve.valid.all() for curve in curves):
        text.lines.append(
            "holds = {}  # elsewhere a curve is an estimate or outside its range, and is drawn faint"
        )
    for x, statements in made.groups.values():
        text.assign([("x", x)])
        text.assign(statements)
    drawing = script_figure.of_lines(picture, units, caption, frames)
    legend = f"{y.label(units)} against {plot.x.quantity.label(units)}"
    return text.finish([caption, legend, *picture.sampled.notes], _PRINT_CURVES + drawing)


def _map_script(text: Script, plot: MapPlot, picture: Picture, units: str, caption: str) -> str:
    sampled = picture.sampled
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
    return text.finish(
        [caption, legend, *sampled.notes],
        "\nnp.savetxt(sys.stdout, values)\n" + script_figure.of_map(picture, units, caption),
    )
