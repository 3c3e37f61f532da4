"""Which of a plot's parameters a script can have as variables, for its reader to change."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from dashboard.drawing.families import Described
from dashboard.drawing.tables import table_of
from dashboard.model import Expr, LinePlot, MapPlot, Plot, Values
from dashboard.model.expressions import as_expr
from dashboard.model.page import View
from dashboard.model.values import Traced

_NUDGE = 1 - 1e-9


@dataclass(frozen=True)
class Variables:
    """Those `names` of the `values`. Numbers that come from other values, a pin's say, stay numbers."""

    values: Values | None = None
    names: Collection[str] = ()

    def put_into(self, expression: Any, used: dict[str, Traced] | None = None) -> Expr:
        """`used` gets those that it holds."""
        node = as_expr(expression)
        number = node.detail_ if node.kind_ == "constant" else None
        if isinstance(number, Traced) and self.values and number.is_from(self.values):
            if number.name in self.names:
                (used if used is not None else {})[number.name] = number
                return Expr("variable", number.name)
        elif node.parts_:
            return Expr(node.kind_, node.detail_, *(self.put_into(part, used) for part in node.parts_))
        return node


def variables_of(view: View, values: Values) -> Variables:
    """A view may have worked a parameter into other numbers, which a variable would leave behind. So it is
    asked again with the parameter nudged, and must give the same formulas."""
    plain = values.unread().among_lists()
    names: list[str] = []
    with suppress(ValueError):
        plot = Described.by(view, plain).plot
        traced = [name for name in plain.used() if isinstance(getattr(plain, name), Traced)]
        for name in traced:
            nudged = values.unread().among_lists(**{name: plain.peek(name) * _NUDGE or 1 - _NUDGE})
            with suppress(ValueError):
                if _texts(Described.by(view, nudged).plot, nudged, name) == _texts(plot, plain, name):
                    names.append(name)
    return Variables(values, [name for name in names if name not in values.lists()])


def _texts(plot: Plot, values: Values, name: str) -> list[str]:
    return [Variables(values, [name]).put_into(formula).text_ for formula in _formulas(plot)]


def _formulas(plot: Plot) -> Iterator[Any]:
    if isinstance(plot, LinePlot):
        overlays = (series for overlay in plot.overlays for series in overlay.series)
        for series in (*plot.series, *overlays, *(plot.below.series if plot.below else ())):
            yield series.y, series.at, series.valid
    elif isinstance(plot, MapPlot):
        yield plot.values
    elif table := table_of(plot):
        yield from (column.values for column in table.columns)
