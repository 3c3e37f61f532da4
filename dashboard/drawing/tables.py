"""The cells of a table, as text."""

import math
from collections.abc import Sequence

from dashboard.model import Diagram, Plot, TableColumn, TablePlot
from dashboard.model.quantities import pretty


def table_of(plot: Plot | None) -> TablePlot | None:
    """The plot itself, or the numbers behind a diagram."""
    return plot.numbers if isinstance(plot, Diagram) else plot if isinstance(plot, TablePlot) else None


def heading(column: TableColumn, units: str) -> str:
    return column.heading if isinstance(column.heading, str) else column.heading.label(units)


def shown_values(column: TableColumn, values: Sequence, units: str) -> list[str | float]:
    factor = 1.0 if isinstance(column.heading, str) else column.heading.unit(units).factor
    return [value if isinstance(value, str) else float(value) * factor for value in values]


def table_texts(plot: TablePlot, columns: Sequence, units: str) -> tuple[list[str], list[tuple[str, ...]]]:
    """The headings and the rows."""
    texts = [
        [_text(value, column.digits) for value in shown_values(column, values, units)]
        for column, values in zip(plot.columns, columns, strict=True)
    ]
    return [heading(column, units) for column in plot.columns], list(zip(*texts, strict=True))


def _text(value: str | float, digits: int) -> str:
    if isinstance(value, str):
        return value
    return "–" if math.isnan(value) else pretty(value, digits)
