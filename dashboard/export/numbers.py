"""The CSV file of any plot."""

from collections.abc import Iterator

import numpy as np

from dashboard import curves
from dashboard.comparing.picture import Picture
from dashboard.comparing.units import NO_UNIT, shown_unit
from dashboard.drawing.sampled import Sampled, SampledCurve
from dashboard.drawing.sampling import sample
from dashboard.drawing.tables import heading, shown_values, table_of
from dashboard.export.curve_file import Export, write_export, write_rows
from dashboard.export.typed_grid import on_grid, read_grid
from dashboard.model import LinePlot, MapPlot, Number, Page, Series, Values, evaluate
from dashboard.model.links import shorten, write_link
from dashboard.model.quantities import Quantity
from physics import grids


def csv_text(picture: Picture, page: Page, values: Values, grid: str = "") -> str:
    """Every curve on the plot, in the units shown: at the points drawn, or on a typed `grid`. A map is
    written as one curve for each of its columns."""
    if grid.strip() and isinstance(picture.sampled.plot, LinePlot):
        try:
            x_typed = read_grid(grid, picture, page.settings.units)
        except ValueError as error:
            raise ValueError(f"The points “{shorten(grid)}” cannot be used: {error}.") from None
        picture = on_grid(picture, x_typed, page.settings.units)
    sampled, plot, units = picture.sampled, picture.window.shown(picture.sampled.plot), page.settings.units
    title, used = f"{page.title}: {plot.title}", values.used()
    parameters = {name: _setting(page, name, value) for name, value in used.items() if name != "panels"}
    if table := table_of(plot):
        found = sampled.columns if table is plot else sample(table).columns
        columns = {
            heading(c, units): shown_values(c, v, units) for c, v in zip(table.columns, found, strict=True)
        }
        return write_rows(title, write_link(page), parameters, columns, sampled.notes)
    if isinstance(plot, MapPlot):
        x, y = plot.y.quantity, plot.z.quantity
        drawn = [(curve.series.label, curve) for curve in _map_columns(plot, sampled, units)]
    elif isinstance(plot, LinePlot):
        x, y, drawn = plot.x.quantity, plot.y.quantity, picture.visible()
    else:
        raise TypeError(f"a {type(plot).__name__} has no numbers")
    return write_export(
        Export(
            title,
            x.symbols(units)[0],
            _unit(x, units),
            y.symbols(units)[0],
            _unit(y, units),
            [_shown(name, curve, x.unit(units).factor, y.unit(units).factor) for name, curve in drawn],
            parameters,
            used.get("regulator", ""),
            write_link(page),
            [(at * x.unit(units).factor, column) for at, column in _strips(picture, y, units)],
            [*sampled.notes, *_faint_stretches(drawn, x, units)],
        )
    )


def _faint_stretches(drawn: list[tuple[str, SampledCurve]], x: Quantity, units: str) -> Iterator[str]:
    """A column cannot be faint, so the head says where the page draws it so."""
    for name, curve in drawn:
        edges = np.flatnonzero(np.diff(np.r_[False, ~curve.valid & np.isfinite(curve.y), False]))
        stretches = [
            f"from {x.equation(curve.x[start], units, 4)} to {x.equation(curve.x[stop - 1], units, 4)}"
            for start, stop in edges.reshape(-1, 2)
        ]
        if stretches:
            yield f"“{name}” is an estimate, or outside its range, {' and '.join(stretches)}."


def _strips(picture: Picture, y: Quantity, units: str) -> Iterator[tuple[np.ndarray, curves.Column]]:
    """The panels under the plot, and our values at the visitor's x."""
    own, plot = {curve.identity: curve for curve in picture.own}, picture.sampled.plot
    unit = f" [{_unit(y, units)}]" * bool(_unit(y, units))
    for ratio in picture.compared:
        theirs, ours = own[ratio.curve.identity], ratio.ours
        assert ours is not None
        name, against, kept = picture.name_of(theirs), picture.name_of(ours), np.isfinite(theirs.x + theirs.y)
        with np.errstate(all="ignore"):
            columns = {
                f"{against} at the x of {name}{unit}": ours.y * y.unit(units).factor,
                f"ratio: {name} ÷ {against}": theirs.y / ours.y,
            }
        yield from ((theirs.x[kept], curves.Column(label, v[kept])) for label, v in columns.items())
    if isinstance(plot, LinePlot) and plot.below:
        below = plot.below.y.quantity
        for curve in picture.below:
            yield (
                curve.x,
                curves.Column(
                    f"{curve.series.label}: {below.label(units)}", curve.y * below.unit(units).factor
                ),
            )
    for curve in picture.lower.curves if picture.lower else ():
        yield curve.x, curves.Column(curve.series.label, curve.y)


def _unit(quantity: Quantity, units: str) -> str:
    name = shown_unit(quantity, units)
    return "" if name == NO_UNIT else name + "/sr" * quantity.natural.text.endswith("/sr")


def _setting(page: Page, name: str, value: object) -> str:
    parameter = page.parameters[name]
    unit = parameter.quantity.natural.text if isinstance(parameter, Number) else ""
    return f"{parameter.write(value)} {unit}".strip()  # type: ignore[arg-type]


def _shown(name: str, curve: SampledCurve, x_factor: float, y_factor: float) -> curves.Curve:
    curve = curve.only(np.isfinite(curve.x) & np.isfinite(curve.y))
    below, above = (None, None) if curve.bars is None else np.abs(curve.bars - curve.y) * y_factor
    return curves.Curve(name, curve.x * x_factor, curve.y * y_factor, below, above)


def _map_columns(plot: MapPlot, sampled: Sampled, units: str) -> list[SampledCurve]:
    assert sampled.cells is not None and sampled.cell_spans is not None
    (rows, columns), (across, up) = sampled.cells.shape, sampled.cell_spans
    if sampled.cell_points:
        x = evaluate(sampled.cell_points[0])
        y = evaluate(sampled.cell_points[1], x)
    else:
        x, y = (
            grids.cells(*across, columns, **plot.x.spacing),
            grids.cells(*up, rows, log=plot.y.log)[:, None],
        )
    return [
        SampledCurve(
            Series(plot.x.quantity.equation(at, units, 12), None), heights, values, np.ones(rows, bool)
        )
        for at, heights, values in zip(x, np.broadcast_to(y, (rows, columns)).T, sampled.cells.T, strict=True)
    ]
